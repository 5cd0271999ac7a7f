/* Trains chains on known processes, and reads what the engine makes of them from its ports. */
#include "analysis/fit/training.h"
#include "dsp/order.h"
#include "dsp/units.h"
#include "support/plain_model.h"
#include "support/take.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    TRAINING_COUNT = 6000,
    PLAYED_COUNT = 12000,
    RATE_HZ = 12000,
    FRAME = 32
};

/* A carrier at a quarter of the rate shows its amplitude in any two successive samples. */
#define CARRIER_PITCH ((float)hz_to_pitch(RATE_HZ / 4.0))

/* Skewed, as real amplitudes are. */
static float *skewed_process(double correlation, uint64_t seed) {
    float *const values = first_order_process(TRAINING_COUNT, correlation, seed);
    for (size_t i = 0; i < TRAINING_COUNT; i++) {
        values[i] = 0.1F * (values[i] + 0.15F * (values[i] * values[i] - 1.0F));
    }
    return values;
}

static void teach(Sound *sound, const float *process) {
    Statistics *const level = &sound->components[BAND_COUNT].level;
    Error error;
    assert_true(statistics_train(level, level->mean, process, TRAINING_COUNT, 1, &error));
    assert_false(statistics_has_trap(level));
}

/* The first partial's amplitude / mean - 1 at the start of each frame, from 0.27 s on. */
static float *excursions_in(const Model *model, const char *score, float mean) {
    const size_t lead = 100;
    Take take =
        take_record((TakePlan){model, score, (double)(lead + PLAYED_COUNT) * FRAME / RATE_HZ,
                               .rate_hz = RATE_HZ, .group_count = 1});
    const float *const samples = take_partial(&take, 1).samples + lead * FRAME;
    float *const values = calloc(PLAYED_COUNT, sizeof *values);
    assert_non_null(values);
    for (size_t i = 0; i < PLAYED_COUNT; i++) {
        values[i] = hypotf(samples[i * FRAME], samples[i * FRAME + 1]) / mean - 1.0F;
    }
    take_free(&take);
    return values;
}

static float *played_excursions(const Model *model, const char *mode, float intensity, float mean) {
    char score[128];
    (void)snprintf(score, sizeof score, "0 /part_amp_mode %s;0 /pitch %.6f;0 /intensity %f", mode,
                   CARRIER_PITCH, intensity);
    return excursions_in(model, score, mean);
}

static double lag_one(const float *values, size_t count) {
    return correlation_of(values, values + 1, count - 1);
}

/* Sorts both. The tolerance is in deviations. */
static void assert_same_distribution(float *played, float *trained) {
    const double deviation = deviation_of(trained, TRAINING_COUNT);
    assert_near(deviation_of(played, PLAYED_COUNT) / deviation, 1.0, 0.1);
    sort_floats(played, PLAYED_COUNT);
    sort_floats(trained, TRAINING_COUNT);
    const double ranks[] = {0.05, 0.25, 0.5, 0.75, 0.95};
    for (size_t i = 0; i < 5; i++) {
        assert_near(sorted_quantile(played, PLAYED_COUNT, ranks[i]),
                    sorted_quantile(trained, TRAINING_COUNT, ranks[i]), 0.2 * deviation);
    }
}

static void check_one_sound(const char *mode, double correlation, float step_hz) {
    Model *const model = plain_model(&(PlainSound){CARRIER_PITCH, 0, 1, 0.1F, 0.0F}, 1);
    float *const trained = skewed_process(correlation, 7);
    teach(&model->sounds[0], trained);
    model->sounds[0].step_hz = step_hz;
    float *const played = played_excursions(model, mode, 1.0F, 0.1F);
    if (mode[0] == 's') {
        assert_between(lag_one(played, PLAYED_COUNT), 0.8, 1.0); /* it is smoothed */
    } else if (step_hz == (float)FRAMES_PER_SECOND) {
        assert_near(lag_one(played, PLAYED_COUNT), lag_one(trained, TRAINING_COUNT), 0.04);
    }
    assert_same_distribution(played, trained);
    free(played);
    free(trained);
    model_free(model);
}

static void test_a_chain_keeps_distribution_and_lag_one_correlation(void **state) {
    (void)state;
    const double correlations[] = {-0.4, 0.0, 0.6, 0.95};
    for (size_t i = 0; i < 4; i++) {
        check_one_sound("markov", correlations[i], (float)FRAMES_PER_SECOND);
    }
}

static void test_the_curve_through_slower_steps_keeps_the_distribution(void **state) {
    (void)state;
    check_one_sound("markov", -0.4, 70.0F);
    check_one_sound("markov", 0.6, 70.0F);
}

/* Only partial 20 sounds, at the carrier's frequency. */
static void test_a_high_partial_keeps_distribution_and_correlation_without_tables(void **state) {
    (void)state;
    const float pitch = (float)hz_to_pitch(RATE_HZ / 4.0 / 20);
    const double correlations[] = {-0.4, 0.6, 0.95}; /* the last has too few slow steps to judge */
    for (size_t i = 0; i < 5; i++) {
        Model *const model = plain_model(&(PlainSound){pitch, 0, 20, 0.0F, 0.0F}, 1);
        float *const trained = skewed_process(correlations[i % 3], 7);
        const float offset = (float)mean_of(trained, TRAINING_COUNT);
        for (size_t n = 0; n < TRAINING_COUNT; n++) {
            trained[n] -= offset; /* a fast fluctuation has no mean */
        }
        Error error;
        assert_true(statistics_train(&model->sounds[0].components[BAND_COUNT + 19].level, 0.1F,
                                     trained, TRAINING_COUNT, 1, &error));
        model->sounds[0].step_hz = i < 3 ? (float)FRAMES_PER_SECOND : 170.0F;
        char score[64];
        (void)snprintf(score, sizeof score, "0 /pitch %.6f;0 /intensity 1", pitch);
        float *const played = excursions_in(model, score, 0.1F);
        if (i < 3) {
            assert_near(lag_one(played, PLAYED_COUNT), lag_one(trained, TRAINING_COUNT), 0.04);
        }
        assert_same_distribution(played, trained);
        free(played);
        free(trained);
        model_free(model);
    }
}

static void test_the_stateless_mode_is_smooth_and_keeps_the_distribution(void **state) {
    (void)state;
    check_one_sound("stateless", 0.95, (float)FRAMES_PER_SECOND);
}

static void test_midway_between_neighbours_20_db_apart_a_chain_keeps_both(void **state) {
    (void)state;
    const PlainSound sounds[] = {{CARRIER_PITCH, 0, 1, 0.01F, 0.0F},
                                 {CARRIER_PITCH, 1, 1, 0.1F, 0.0F}};
    Model *const model = plain_model(sounds, 2);
    float *const soft = skewed_process(0.9, 3);
    float *const loud = skewed_process(0.9, 4);
    teach(&model->sounds[0], soft);
    teach(&model->sounds[1], loud);
    float *const played = played_excursions(model, "markov", 0.75F, 0.055F);
    assert_near(lag_one(played, PLAYED_COUNT), lag_one(loud, TRAINING_COUNT), 0.02);
    assert_same_distribution(played, loud);
    free(played);
    free(loud);
    free(soft);
    model_free(model);
}

static void test_the_tables_of_a_lively_layer_do_not_follow_a_voice_to_a_still_one(void **state) {
    (void)state;
    const PlainSound sounds[] = {{CARRIER_PITCH, 0, 1, 0.05F, 0.0F},
                                 {CARRIER_PITCH, 1, 1, 0.1F, 0.0F}};
    Model *const model = plain_model(sounds, 2);
    float *const lively = skewed_process(0.0, 3);
    teach(&model->sounds[0], lively);
    model->sounds[0].step_hz = model->sounds[1].step_hz = 70.0F;
    const char *const ways[] = {
        "0.1 /intensity 1",
        "0.06 /part_amp_mode mean;0.15 /intensity 1;0.3 /part_amp_mode markov",
    };
    for (size_t i = 0; i < 2; i++) {
        char score[160];
        (void)snprintf(score, sizeof score, "0 /pitch %.6f;0 /intensity 0.5;%s", CARRIER_PITCH,
                       ways[i]);
        float *const played = excursions_in(model, score, 0.1F);
        assert_between(deviation_of(played, 100), 0.0, 1e-4);
        free(played);
    }
    free(lively);
    model_free(model);
}

static void test_a_trajectory_that_only_rises_does_not_trap_the_chain(void **state) {
    (void)state;
    Model *const model = plain_model(&(PlainSound){CARRIER_PITCH, 0, 1, 0.1F, 0.0F}, 1);
    static float ramp[TRAINING_COUNT];
    for (size_t i = 0; i < TRAINING_COUNT; i++) {
        ramp[i] = 0.4F * ((float)i / TRAINING_COUNT - 0.5F);
    }
    teach(&model->sounds[0], ramp);
    float *const played = played_excursions(model, "markov", 1.0F, 0.1F);
    assert_between(deviation_of(played + PLAYED_COUNT / 2, PLAYED_COUNT / 2), 0.005, 0.2);
    free(played);
    model_free(model);
}

static void test_mean_and_median_modes_stand_still_at_their_values(void **state) {
    (void)state;
    Model *const model = plain_model(&(PlainSound){CARRIER_PITCH, 0, 1, 0.1F, 0.0F}, 1);
    float *const trained = skewed_process(0.0, 7);
    teach(&model->sounds[0], trained);
    const char *const modes[] = {"mean", "median"};
    const double expected[] = {0.0, median_in_place(trained, TRAINING_COUNT)};
    assert_between(expected[1], -0.02, -0.01);
    for (size_t i = 0; i < 2; i++) {
        float *const played = played_excursions(model, modes[i], 1.0F, 0.1F);
        assert_near(mean_of(played, PLAYED_COUNT), expected[i], 1e-4);
        assert_between(deviation_of(played, PLAYED_COUNT), 0.0, 1e-4);
        free(played);
    }
    free(trained);
    model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_chain_keeps_distribution_and_lag_one_correlation),
        cmocka_unit_test(test_the_curve_through_slower_steps_keeps_the_distribution),
        cmocka_unit_test(test_a_high_partial_keeps_distribution_and_correlation_without_tables),
        cmocka_unit_test(test_the_stateless_mode_is_smooth_and_keeps_the_distribution),
        cmocka_unit_test(test_midway_between_neighbours_20_db_apart_a_chain_keeps_both),
        cmocka_unit_test(test_the_tables_of_a_lively_layer_do_not_follow_a_voice_to_a_still_one),
        cmocka_unit_test(test_a_trajectory_that_only_rises_does_not_trap_the_chain),
        cmocka_unit_test(test_mean_and_median_modes_stand_still_at_their_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
