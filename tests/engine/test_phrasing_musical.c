/* Whatever a style adds, the music stays what was played. */
#include "base/memory.h"
#include "dsp/units.h"
#include "support/phrased.h"
#include "support/plain_model.h"
#include "support/test.h"

#include <stdlib.h>

typedef enum {
    LINE_TOUCHING,
    LINE_OVERLAPPING,
    KEYS_TOUCHING,
    KEYS_OVERLAPPING,
    FINGERING_COUNT,
} Fingering;

typedef struct {
    const int *keys; /* over and over */
    size_t key_count;
    size_t note_count;
    double note_s;
    Fingering fingering;
    int amount; /* of /phrasing */
    int first_velocity;
    int velocity_step;
} Passage;

static const int MELODY[] = {64, 66, 67, 71, 69, 62, 74, 72, 65};

static int key_of(const Passage *passage, size_t note) {
    return passage->keys[note % passage->key_count];
}

static Take play(const Model *model, const Passage *passage) {
    char score[PHRASED_SCORE_SIZE] = "";
    score_append(score, "0 /phrasing %d;", passage->amount);
    const Fingering fingering = passage->fingering;
    const char *const address = fingering >= KEYS_TOUCHING ? "midi 0x90" : "/note";
    for (size_t i = 0; i < passage->note_count; i++) {
        const double at_s = (double)i * passage->note_s;
        if (i > 0 && (fingering == LINE_TOUCHING || fingering == KEYS_TOUCHING)) {
            score_append(score, "%.3f %s %d 0;", at_s, address, key_of(passage, i - 1));
        }
        score_append(score, "%.3f %s %d %d;", at_s, address, key_of(passage, i),
                     passage->first_velocity + (int)i * passage->velocity_step);
        if (i > 0 && (fingering == LINE_OVERLAPPING || fingering == KEYS_OVERLAPPING)) {
            score_append(score, "%.3f %s %d 0;", at_s + 0.02, address, key_of(passage, i - 1));
        }
    }
    return phrased_take(model, score, (double)passage->note_count * passage->note_s);
}

/* Without the time in which the note before still sounds, or the longest glide lasts. */
static double worst_cents(const Model *model, const Passage *passage) {
    Take take = play(model, passage);
    const double join_s = passage->fingering == LINE_OVERLAPPING ? 0.4 : 0.05;
    double worst = 0.0;
    for (size_t i = 0; i < passage->note_count; i++) {
        const double at_s = (double)i * passage->note_s;
        const double pitch = take_pitch(&take, at_s + join_s, at_s + passage->note_s);
        assert_true(isfinite(pitch));
        worst = fmax(worst, 100.0 * fabs(pitch - key_of(passage, i)));
    }
    take_free(&take);
    return worst;
}

/* Each note is on its own here, so that all of it can be measured. */
static double worst_whole_note_cents(const Model *model, double note_s, int amount) {
    const size_t count = 36;
    const double period_s = note_s + 0.06;
    char score[PHRASED_SCORE_SIZE] = "";
    score_append(score, "0 /phrasing %d;0 /release_scale 0.1;", amount);
    for (size_t i = 0; i < count; i++) {
        const int key = MELODY[i % COUNT_OF(MELODY)];
        score_append(score, "%.3f /note %d 90;%.3f /note %d 0;", (double)i * period_s, key,
                     (double)i * period_s + note_s, key);
    }
    Take take = phrased_take(model, score, (double)count * period_s);
    double worst = 0.0;
    for (size_t i = 0; i < count; i++) {
        const double at_s = (double)i * period_s;
        const double pitch = take_pitch(&take, at_s + 0.005, at_s + note_s);
        assert_true(isfinite(pitch));
        worst = fmax(worst, 100.0 * fabs(pitch - MELODY[i % COUNT_OF(MELODY)]));
    }
    take_free(&take);
    return worst;
}

static void test_each_note_is_in_tune(void **state) {
    const double lengths_s[] = {0.12, 0.25, 0.5, 1.5};
    for (int amount = 1; amount <= 2; amount++) {
        double worst = 0.0;
        for (size_t i = 0; i < COUNT_OF(lengths_s); i++) {
            const double cents = worst_whole_note_cents(*state, lengths_s[i], amount);
            print_message("/phrasing %d, %.2f s: %.1f cents\n", amount, lengths_s[i], cents);
            worst = fmax(worst, cents);
        }
        assert_between(worst, 1.0, 10.0 * amount);
    }
}

static void test_a_short_note_after_a_long_one_is_in_tune(void **state) {
    const int count = 40;
    char score[PHRASED_SCORE_SIZE] = "";
    for (int i = 0; i < count; i++) {
        score_append(score, "%d /note 69 90;%d.88 /note 69 0;%d.88 /note 71 90;%d /note 71 0;", i,
                     i, i, i + 1);
    }
    Take take = phrased_take(*state, score, count);
    for (int i = 0; i < count; i++) { /* from when the long note has fallen silent */
        assert_near(100.0 * take_pitch(&take, i + 0.905, i + 1.0), 7100.0, 10.0);
    }
    take_free(&take);
}

static void test_joined_notes_are_in_tune(void **state) {
    for (Fingering fingering = 0; fingering < FINGERING_COUNT; fingering++) {
        const Passage passage = {MELODY, COUNT_OF(MELODY), 18, 1.2, fingering, 1, 90, 0};
        assert_between(worst_cents(*state, &passage), 1.0, 10.0);
    }
}

/* Renders note by note, as ten minutes of every port would fill the memory. */
static void test_the_level_does_not_drift_in_ten_minutes(void **state) {
    enum {
        NOTE_SAMPLES = PHRASED_RATE_HZ / 2,
        NOTES_A_PART = 240,
        PART_COUNT = 5,
    };
    EngineSettings settings = engine_default_settings();
    settings.rate_hz = PHRASED_RATE_HZ;
    settings.instruments[0].counts.partial_groups = 1;
    Error error;
    Engine *const engine = engine_new(packed(*state), &settings, &error);
    float *const samples = calloc(engine_port_count(&settings) * NOTE_SAMPLES, sizeof(float));
    assert_non_null(engine);
    assert_non_null(samples);
    float *ports[ENGINE_PORT_LIMIT] = {0};
    for (size_t port = 0; port < engine_port_count(&settings); port++) {
        ports[port] = samples + port * NOTE_SAMPLES;
    }
    double parts_db[PART_COUNT] = {0};
    for (size_t i = 0; i < (size_t)PART_COUNT * NOTES_A_PART; i++) {
        const float key = (float)MELODY[i % COUNT_OF(MELODY)];
        engine_apply(engine, &(Event){CONTROL_NOTE, 0, .values = {key, 90}});
        engine_render(engine, ports, 0, NOTE_SAMPLES);
        if (i % 3 != 0) {
            engine_apply(engine, &(Event){CONTROL_NOTE, 0, .values = {key, 0}});
        }
        const double rms = signal_rms((Signal){samples, NOTE_SAMPLES, PHRASED_RATE_HZ});
        parts_db[i / NOTES_A_PART] += gain_to_db(rms) / NOTES_A_PART;
    }
    print_message("last two minutes against the first: %.2f dB\n",
                  parts_db[PART_COUNT - 1] - parts_db[0]);
    assert_between(parts_db[0], -45.0, -20.0);
    for (size_t part = 1; part < PART_COUNT; part++) {
        assert_near(parts_db[part], parts_db[0], 0.75);
    }
    free(samples);
    engine_free(engine);
}

static void test_a_crescendo_rises(void **state) {
    for (int amount = 1; amount <= 2; amount++) {
        for (Fingering fingering = 0; fingering < FINGERING_COUNT; fingering++) {
            const Passage passage = {MELODY, COUNT_OF(MELODY), 9, 0.6, fingering, amount, 40, 10};
            Take take = play(*state, &passage);
            double levels_db[9];
            for (size_t i = 0; i < COUNT_OF(levels_db); i++) {
                levels_db[i] = gain_to_db(signal_rms(
                    signal_part(take_mono(&take), 0.6 * (double)i + 0.1, 0.6 * (double)(i + 1))));
            }
            const size_t span = 2 * (size_t)amount;
            for (size_t i = span; i < COUNT_OF(levels_db); i++) {
                assert_between(levels_db[i] - levels_db[i - span], 0.0, 30.0);
            }
            take_free(&take);
        }
    }
}

static double key_db(const Take *take, int key, double from_s, double to_s) {
    const Signal part = signal_part(take_partial(take, 1), from_s, to_s);
    return gain_to_db(signal_amplitude(part, pitch_to_hz(key)));
}

/* In its second half each note is near the plain level, and well above the note before. */
static void assert_no_note_lost(const Model *model, Passage passage) {
    Take take = play(model, &passage);
    const int amount = passage.amount;
    passage.amount = 0;
    Take plain = play(model, &passage);
    for (size_t i = 1; i < passage.note_count; i++) {
        const double to_s = (double)(i + 1) * passage.note_s;
        const double from_s = to_s - 0.6 * passage.note_s;
        const double own_db = key_db(&take, key_of(&passage, i), from_s, to_s);
        assert_near(own_db - key_db(&plain, key_of(&passage, i), from_s, to_s), 0.0, 6.0 * amount);
        assert_between(own_db - key_db(&take, key_of(&passage, i - 1), from_s, to_s), 6.0, 400.0);
    }
    take_free(&take);
    take_free(&plain);
}

static void test_no_note_is_lost_in_a_run_or_a_trill(void **state) {
    static const int RUN[] = {72, 74, 76, 77, 79, 81, 83, 84, 83, 81, 79, 77, 76, 74};
    static const int TRILL[] = {79, 81};
    for (int amount = 1; amount <= 2; amount++) {
        for (Fingering fingering = 0; fingering < FINGERING_COUNT; fingering++) {
            assert_no_note_lost(*state,
                                (Passage){RUN, COUNT_OF(RUN), 42, 0.1, fingering, amount, 90, 0});
            assert_no_note_lost(
                *state, (Passage){TRILL, COUNT_OF(TRILL), 42, 0.07, fingering, amount, 90, 0});
        }
    }
}

static void test_a_long_note_stays_alive(void **state) {
    for (int amount = 1; amount <= 2; amount++) {
        Take take = play(*state, &(Passage){MELODY, 1, 1, 30.0, LINE_TOUCHING, amount, 90, 0});
        /* A taper comes only once, so it is no measure of the movement that must go on. */
        const double early_s = ((const Model *)*state)->phrasing.taper_db > 0.0F ? 6.0 : 1.0;
        const Movement early = take_movement(&take, early_s, early_s + 5.0);
        /* A late swell takes seconds, so a shorter window would measure that. */
        assert_near(take_level_db(&take, 15.0, 30.0), take_level_db(&take, 0.0, 15.0),
                    2.0 * amount);
        for (int from_s = 5; from_s < 30; from_s += 5) {
            const Movement now = take_movement(&take, from_s, from_s + 5);
            assert_between(now.level_db, fmax(0.1, 0.4 * early.level_db), 4.0 * amount);
            assert_between(now.cents, fmax(1.0, 0.4 * early.cents), 70.0 * amount);
            assert_near(take_pitch(&take, from_s, from_s + 5), MELODY[0], 0.1 * amount);
        }
        take_free(&take);
    }
}

/* As uneven as a wind instrument in a room. The run's upper pitches were never played. */
static void add_learned_levels(Phrasing *phrasing) {
    for (size_t key = 60; key < 80; key++) {
        phrasing->pitch_levels_db[key] = 4.0F * sinf(2.0F * (float)key);
    }
    phrasing->pitch_spread_db = 2.8F;
    phrasing->means[FIGURE_STEP] = logf(0.8F);
    phrasing->taper_db = 6.0F;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_each_note_is_in_tune),
        cmocka_unit_test(test_a_short_note_after_a_long_one_is_in_tune),
        cmocka_unit_test(test_joined_notes_are_in_tune),
        cmocka_unit_test(test_the_level_does_not_drift_in_ten_minutes),
        cmocka_unit_test(test_a_crescendo_rises),
        cmocka_unit_test(test_no_note_is_lost_in_a_run_or_a_trill),
        cmocka_unit_test(test_a_long_note_stays_alive),
    };
    Model *const learned = phrased_model(STYLE_REED);
    add_learned_levels(&learned->phrasing);
    const int failures = run_with_each_style(tests, COUNT_OF(tests)) +
                         run_with_model("learned", learned, tests, COUNT_OF(tests));
    model_free(learned);
    return failures;
}
