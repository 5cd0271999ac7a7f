#include "base/memory.h"
#include "control/state.h"
#include "dsp/fft.h"
#include "dsp/units.h"
#include "engine/engine.h"
#include "follow/follower.h"
#include "model/file/model_file.h"
#include "support/plain_model.h"
#include "support/singer.h"
#include "support/struck_model.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    FRAME = 128,
    WINDOW_FRAMES = 32,
    STEPS = 8,
};

static const double DARKEST_FALL = 2.4;
static const double BRIGHTEST_FALL = 0.8;
static const double PITCHES[] = {43, 57, 69};

typedef struct {
    Model *cello;
    Model *sax;
} Models;

/* A singer and the engine that follows, without its random movement. */
typedef struct {
    Singer singer;
    Follower *follower;
    Engine *engine;
    ControlState state;
    size_t attack_count;
    float window[WINDOW_FRAMES * FRAME];
} Duo;

typedef struct {
    double level_db;
    double centroid_hz;
} Heard;

static void apply(void *context, const Event *event) {
    Duo *duo = context;
    duo->attack_count += event->control == CONTROL_INTENSITY && event->values[0] > 0 &&
                         duo->state.intensities[0] == 0;
    engine_apply(duo->engine, event);
    control_state_apply(&duo->state, event);
}

static void set(Duo *duo, ControlId control, float value) {
    const Event event = {control, 0, .values = {value}};
    apply(duo, &event);
    follower_observe(duo->follower, &event);
}

static void play(Duo *duo, size_t frame_count) {
    const EngineSettings settings = engine_default_settings();
    for (size_t n = 0; n < frame_count; n++) {
        float samples[FRAME];
        float *ports[ENGINE_PORT_LIMIT] = {0};
        ports[engine_component_port_count(&settings)] = duo->window;
        engine_render(duo->engine, ports, n % WINDOW_FRAMES * FRAME, FRAME);
        singer_sing(&duo->singer, samples, FRAME);
        follower_process(duo->follower, samples, FRAME, false);
    }
}

static Heard listen(Duo *duo) {
    play(duo, WINDOW_FRAMES);
    Fft fft;
    Error error;
    assert_true(fft_init(&fft, COUNT_OF(duo->window), &error));
    for (size_t i = 0; i < fft.size; i++) {
        fft.input[i] = duo->window[i] * (float)pow(sin(M_PI * (double)i / (double)fft.size), 2);
    }
    fft_run(&fft);
    double power = 0;
    double moment = 0;
    for (size_t bin = 0; bin < fft.bin_count; bin++) {
        power += bin_power(fft.bins[bin]);
        moment += bin_power(fft.bins[bin]) * 48000.0 * (double)bin / (double)fft.size;
    }
    fft_clear(&fft);
    return (Heard){10 * log10(power), moment / power};
}

static Heard settle_and_listen(Duo *duo) {
    play(duo, 80);
    return listen(duo);
}

/* The singer has shown all of the range, and now rests in its middle. */
static Duo *new_duo(const Model *model, const Model *other, FollowMode mode, double pitch) {
    Error error;
    const EngineSettings settings = engine_default_settings();
    Duo *duo = memory_new(1, sizeof *duo, &error);
    assert_non_null(duo);
    duo->engine = engine_new(packed(model), &settings, &error);
    duo->follower = follower_new(apply, duo, &error);
    assert_true(duo->engine && duo->follower);
    control_state_init(&duo->state, 0);
    engine_set_model(duo->engine, (ModelSlot){0, ROLE_MORPH}, packed(other));
    follower_configure(duo->follower, &(FollowSettings){.gate_db = -70, .continuity = 10});
    follower_start(duo->follower, settings.rate_hz, settings.tuning_hz);
    follower_set_models(duo->follower, model, other);
    set(duo, CONTROL_DRIFT_DEPTH, 0);
    set(duo, CONTROL_RANDOM_DEPTH, 0);
    set(duo, CONTROL_SPREAD, 0);
    set(duo, CONTROL_FOLLOW, (float)mode);
    duo->singer = (Singer){48000, pitch, .fundamental = 1};
    for (int n = 0; n < 400; n++) {
        duo->singer.rms = db_to_gain(-30 + 10 * sin(n / 20.0));
        duo->singer.fall = DARKEST_FALL + (BRIGHTEST_FALL - DARKEST_FALL) * n / 400;
        play(duo, 1);
    }
    set(duo, CONTROL_LEARN, 0);
    duo->singer.rms = db_to_gain(-30);
    duo->singer.fall = 1.5;
    return duo;
}

static void free_duo(Duo *duo) {
    engine_free(duo->engine);
    free(duo->follower);
    free(duo);
}

static void in_every_setting(const Models *models, void (*check)(Duo *)) {
    for (size_t n = 0; n < 3 * COUNT_OF(PITCHES); n++) {
        Duo *duo = new_duo(models->cello, n % 3 == 2 ? models->sax : NULL,
                           n % 3 == 0 ? FOLLOW_FEATURES : FOLLOW_TIMBRE, PITCHES[n / 3]);
        check(duo);
        free_duo(duo);
    }
}

static void check_brighter(Duo *duo) {
    duo->singer.fall = DARKEST_FALL;
    const Heard first = settle_and_listen(duo);
    Heard last = first;
    for (int step = 1; step <= STEPS; step++) {
        duo->singer.fall = DARKEST_FALL + (BRIGHTEST_FALL - DARKEST_FALL) * step / STEPS;
        const Heard heard = settle_and_listen(duo);
        assert_between(heard.centroid_hz / last.centroid_hz, 1, 2);
        assert_near(heard.level_db, first.level_db, 1);
        last = heard;
    }
    assert_between(last.centroid_hz / first.centroid_hz, 1.2, 10);
}

static void a_brighter_input_gives_a_brighter_output_of_the_same_level(void **models) {
    in_every_setting(*models, check_brighter);
}

/* The singer darkens too, so that the search moves. */
static void check_softer(Duo *duo) {
    double last_db = INFINITY;
    for (int step = 0; step <= 2 * STEPS; step++) {
        duo->singer.rms = db_to_gain(-20 - 2 * step);
        duo->singer.fall = BRIGHTEST_FALL + 0.1 * step;
        const double level_db = settle_and_listen(duo).level_db;
        assert_between(last_db - level_db, 0, step > 0 ? 3.5 : INFINITY);
        last_db = level_db;
    }
}

static void a_softer_input_never_gives_a_louder_output(void **models) {
    in_every_setting(*models, check_softer);
}

/* In two seconds from dark and soft to bright and loud. */
static void check_smooth(Duo *duo) {
    static const ControlId MOVED[] = {CONTROL_BRIGHTNESS, CONTROL_MORPH, CONTROL_TONAL_VOLUME,
                                      CONTROL_NOISE_VOLUME};
    for (int n = 0; n < 750; n++) {
        duo->singer.fall = DARKEST_FALL + (BRIGHTEST_FALL - DARKEST_FALL) * n / 750;
        duo->singer.rms = db_to_gain(-40 + 20.0 * n / 750);
        play(duo, n == 0 ? 100 : 0);
        const ControlState before = duo->state;
        play(duo, 1);
        assert_near(duo->state.intensities[0], before.intensities[0], 0.02);
        for (size_t i = 0; i < COUNT_OF(MOVED); i++) {
            assert_near(duo->state.values[MOVED[i]], before.values[MOVED[i]], 0.02);
        }
    }
}

static void a_smooth_input_gives_a_smooth_output(void **models) {
    in_every_setting(*models, check_smooth);
}

static void a_legato_is_one_note_and_silence_ends_it(void **models) {
    Duo *duo = new_duo(((Models *)*models)->cello, NULL, FOLLOW_FEATURES, 57);
    static const double TUNE[] = {59, 64, 52, 36, 72, 71};
    for (size_t n = 0; n < COUNT_OF(TUNE); n++) {
        duo->singer.pitch = TUNE[n];
        play(duo, 60);
        assert_near(duo->state.pitches[0], TUNE[n], 0.05);
        assert_int_equal(engine_active_voices(duo->engine), 1);
    }
    assert_int_equal(duo->attack_count, 1);
    duo->singer.rms = 0;
    play(duo, 750);
    assert_true(engine_is_silent(duo->engine));
    free_duo(duo);
}

/* This note's recorded attack lasts 0.6 s. */
static void a_slow_recorded_attack_does_not_hold_a_note_back(void **models) {
    Duo *duo = new_duo(((Models *)*models)->cello, NULL, FOLLOW_FEATURES, 51);
    set(duo, CONTROL_FOLLOW, FOLLOW_OFF);
    play(duo, 400);
    set(duo, CONTROL_FOLLOW, FOLLOW_FEATURES);
    const double early_db = listen(duo).level_db;
    play(duo, 400);
    assert_near(early_db, listen(duo).level_db, 1);
    free_duo(duo);
}

static void switching_off_ends_the_note_and_gives_the_controls_back(void **state) {
    const Models *models = *state;
    Duo *duo = new_duo(models->cello, models->sax, FOLLOW_TIMBRE, 57);
    set(duo, CONTROL_NOISE_VOLUME, 0.5F);
    set(duo, CONTROL_MORPH, 0.25F);
    play(duo, 50);
    set(duo, CONTROL_FOLLOW, FOLLOW_OFF);
    play(duo, 750);
    const float *values = duo->state.values;
    assert_true(engine_is_silent(duo->engine));
    assert_true(values[CONTROL_NOISE_VOLUME] == 0.5F && values[CONTROL_TONAL_VOLUME] == 1 &&
                values[CONTROL_MORPH] == 0.25F && values[CONTROL_BRIGHTNESS] == 0 &&
                values[CONTROL_ATTACK_MODE] == ATTACK_MODE_ORIGINAL);
    free_duo(duo);
}

static void a_panic_lasts_until_the_next_note(void **models) {
    Duo *duo = new_duo(((Models *)*models)->cello, NULL, FOLLOW_FEATURES, 57);
    set(duo, CONTROL_PANIC, 0);
    play(duo, 100);
    assert_int_equal(engine_active_voices(duo->engine), 0);
    duo->singer.rms = 0;
    play(duo, 50);
    duo->singer.rms = 0.05;
    play(duo, 20);
    assert_int_equal(engine_active_voices(duo->engine), 1);
    free_duo(duo);
}

static void features_from_elsewhere_lead_until_they_stop(void **models) {
    Duo *duo = new_duo(((Models *)*models)->cello, NULL, FOLLOW_FEATURES, 57);
    duo->singer.rms = 0;
    follower_take_features(duo->follower, &(LiveFeatures){64, -30, 1000, 0, false, {0}});
    play(duo, 90);
    assert_true(duo->state.pitches[0] == 64 && duo->state.intensities[0] > 0);
    play(duo, 10);
    assert_true(duo->state.intensities[0] == 0);
    free_duo(duo);
}

static void a_struck_model_is_followed_by_features_in_either_mode(void **state) {
    const Models *models = *state;
    Model *const bar =
        struck_model(&(PlainStrike){57, {{1, 0.3F, 1}, {3.9F, 0.1F, 1}}, 0, 0.2F}, 1);
    Duo *duo = new_duo(models->cello, models->sax, FOLLOW_TIMBRE, 57);
    const Heard held = settle_and_listen(duo);
    assert_true(duo->state.values[CONTROL_TONAL_VOLUME] != 1);
    engine_set_model(duo->engine, (ModelSlot){0, ROLE_MAIN}, packed(bar));
    follower_set_models(duo->follower, bar, models->sax);
    play(duo, 1);
    assert_near(duo->state.values[CONTROL_TONAL_VOLUME], 1, 0);
    assert_near(duo->state.values[CONTROL_MORPH], 0, 0);
    follower_let_go(duo->follower);
    play(duo, 300);
    assert_near(settle_and_listen(duo).level_db, held.level_db - 1, 3);
    free_duo(duo);
    model_free(bar);
}

static int load_models(void **state) {
    static Models models;
    Error error;
    models.cello = model_load("models/cello.glooo", &error);
    models.sax = model_load("models/tenor-sax.glooo", &error);
    *state = &models;
    return !models.cello || !models.sax;
}

static int free_models(void **state) {
    const Models *models = *state;
    model_free(models->cello);
    model_free(models->sax);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_brighter_input_gives_a_brighter_output_of_the_same_level),
        cmocka_unit_test(a_softer_input_never_gives_a_louder_output),
        cmocka_unit_test(a_smooth_input_gives_a_smooth_output),
        cmocka_unit_test(a_legato_is_one_note_and_silence_ends_it),
        cmocka_unit_test(a_slow_recorded_attack_does_not_hold_a_note_back),
        cmocka_unit_test(switching_off_ends_the_note_and_gives_the_controls_back),
        cmocka_unit_test(a_panic_lasts_until_the_next_note),
        cmocka_unit_test(features_from_elsewhere_lead_until_they_stop),
        cmocka_unit_test(a_struck_model_is_followed_by_features_in_either_mode),
    };
    return cmocka_run_group_tests(tests, load_models, free_models);
}
