/* Several instruments in one engine. */
#include "dsp/units.h"
#include "support/take.h"
#include "support/test.h"

#include <fenv.h>
#include <stdio.h>
#include <string.h>

enum {
    COUNT = 4,
    PORTS = 4 + BAND_COUNT,
    SCORE_SIZE = 2048,
    SEED = 7,
};

/* Runs, chords, a slur, a rest and a section, so that voices pass from one to another. */
static const struct {
    double time_s;
    int instrument;
    const char *message;
} LINES[] = {
    {0, 1, "/model violin"},
    {0, 2, "/model tenor-sax"},
    {0, 3, "/players 3"},
    {0, 2, "/disp_mode uniform"},
    {0, 1, "/disp_mode bark"},
    {0, 0, "/release_scale 0.1"},
    {0, 0, "/note 48 90"},
    {0.05, 1, "/note 67 90"},
    {0.1, 0, "/note 48 0"},
    {0.1, 3, "/note 60 80"},
    {0.2, 1, "/note 69 90"},
    {0.25, 2, "/voice/1/note 55 70"},
    {0.3, 3, "/note 60 0"},
    {0.3, 3, "/note 62 100"},
    {0.3, 2, "/voice/2/note 59 70"},
    {0.4, 1, "/sound_off 0"},
    {0.45, 0, "/voice/9/note 50 60"},
    {0.5, 1, "/note 72 110"},
};

/* With `alone` from 0, only that instrument's lines, played by the only one. */
static Take play_with(TaskRunner runner, int alone, const char *ending) {
    char score[SCORE_SIZE] = "";
    for (size_t i = 0; i < sizeof LINES / sizeof *LINES; i++) {
        if (alone < 0 || alone == LINES[i].instrument) {
            (void)snprintf(score + strlen(score), SCORE_SIZE - strlen(score),
                           "%g /instrument/%d%s;", LINES[i].time_s,
                           alone < 0 ? LINES[i].instrument + 1 : 1, LINES[i].message);
        }
    }
    (void)snprintf(score + strlen(score), SCORE_SIZE - strlen(score), "%s", ending);
    return take_record((TakePlan){.shipped = "cello",
                                  .score = score,
                                  .duration_s = 0.8,
                                  .rate_hz = 24000,
                                  .has_auto_voices = true,
                                  .runner = runner,
                                  .seed = SEED + (alone < 0 ? 0 : (uint64_t)alone),
                                  .instrument_count = alone < 0 ? COUNT : 1});
}

static Take play(int alone, const char *ending) {
    return play_with((TaskRunner){0}, alone, ending);
}

static bool has_same_ports(const Take *a, size_t in_a, const Take *b, size_t in_b) {
    assert_true(signal_rms(take_port(a, in_a * PORTS)) > 1e-5);
    return memcmp(take_port(a, in_a * PORTS).samples, take_port(b, in_b * PORTS).samples,
                  PORTS * a->sample_count * sizeof(float)) == 0;
}

static void each_instrument_gives_port_for_port_what_it_gives_alone(void **state) {
    (void)state;
    Take all = play(-1, "");
    for (int i = 0; i < COUNT; i++) {
        Take alone = play(i, "");
        assert_true(has_same_ports(&all, (size_t)i, &alone, 0));
        take_free(&alone);
    }
    take_free(&all);
}

static void a_change_of_one_model_leaves_the_others_untouched(void **state) {
    (void)state;
    Take before = play(-1, "");
    Take after = play(-1, "0.55 /instrument/3/model violin");
    for (size_t i = 0; i < COUNT; i++) {
        assert_int_equal(has_same_ports(&before, i, &after, i), i != 2);
    }
    take_free(&before);
    take_free(&after);
}

/* As another thread would: in another order, and with denormals not flushed. */
static void run_backwards(void *most_tasks, RoundTask *task, void *context, size_t task_count) {
    *(size_t *)most_tasks = larger(*(size_t *)most_tasks, task_count);
    fenv_t callers;
    assert_int_equal(fegetenv(&callers), 0);
    assert_int_equal(fesetenv(FE_DFL_ENV), 0);
    while (task_count > 0) {
        task(context, --task_count);
    }
    assert_int_equal(fesetenv(&callers), 0);
}

static void a_runner_changes_no_sample(void **state) {
    (void)state;
    static const char DENORMAL[] = "0.55 /instrument/3/volume 1e-37;0.55 /tonal_volume 1e-37";
    size_t most_tasks = 0;
    Take plain = play(-1, DENORMAL);
    Take run = play_with((TaskRunner){run_backwards, &most_tasks}, -1, DENORMAL);
    assert_int_equal(most_tasks, COUNT);
    assert_memory_equal(plain.samples, run.samples,
                        engine_port_count(&run.settings) * run.sample_count * sizeof(float));
    take_free(&plain);
    take_free(&run);
}

static Take play_two(const char *score, uint32_t voice_count) {
    return take_record((TakePlan){.shipped = "tenor-sax",
                                  .score = score,
                                  .duration_s = 1,
                                  .rate_hz = 16000,
                                  .voice_count = voice_count,
                                  .instrument_count = 2,
                                  .ambisonics_order = 1});
}

static double level_at(Signal signal, double pitch) {
    return signal_amplitude(signal_part(signal, 0.7, 1), pitch_to_hz(pitch));
}

#define BOTH UNPHRASED "0 /instrument/2/phrasing 0;0 /note 57 90;0.1 /instrument/2/note 64 90;"

static void each_instrument_sounds_from_its_own_direction(void **state) {
    (void)state;
    Take take = play_two("0 /spatial/azimuth 90;0 /instrument/2/spatial/azimuth 0;" BOTH, 0);
    assert_near(level_at(take_ambi(&take, 1), 57) / level_at(take_ambi(&take, 0), 57), 1, 0.01);
    assert_near(level_at(take_ambi(&take, 1), 64) / level_at(take_ambi(&take, 0), 64), 0, 0.01);
    assert_near(level_at(take_ambi(&take, 3), 64) / level_at(take_ambi(&take, 0), 64), 1, 0.01);
    take_free(&take);
}

static void volume_is_one_instruments_and_master_volume_and_panic_are_everyones(void **state) {
    (void)state;
    Take plain = play_two(BOTH, 0);
    Take soft = play_two(BOTH "0.2 /master_volume 0.5;0.2 /instrument/2/volume 0.5", 0);
    Take stopped = play_two(BOTH "0.5 /panic", 0);
    assert_near(level_at(take_mono(&soft), 57) / level_at(take_mono(&plain), 57), 0.5, 0.01);
    assert_near(level_at(take_mono(&soft), 64) / level_at(take_mono(&plain), 64), 0.25, 0.01);
    assert_true(stopped.silent_at_end);
    take_free(&plain);
    take_free(&soft);
    take_free(&stopped);
}

static void instruments_steal_from_one_pool(void **state) {
    (void)state;
    Take take = play_two(BOTH "0.3 /instrument/2/voice/1/note 67 90;0.5 /pitch 58", 2);
    assert_near(signal_peak(signal_part(take_partial(&take, 1), 0.35, 1)), 0, 0);
    assert_true(level_at(take_mono(&take), 64) > 0.003);
    assert_true(level_at(take_mono(&take), 67) > 0.003);
    take_free(&take);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_instrument_gives_port_for_port_what_it_gives_alone),
        cmocka_unit_test(a_change_of_one_model_leaves_the_others_untouched),
        cmocka_unit_test(a_runner_changes_no_sample),
        cmocka_unit_test(each_instrument_sounds_from_its_own_direction),
        cmocka_unit_test(volume_is_one_instruments_and_master_volume_and_panic_are_everyones),
        cmocka_unit_test(instruments_steal_from_one_pool),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
