#include "base/memory.h"
#include "dsp/units.h"
#include "model/mix/prediction.h"
#include "model/mix/spectral_envelope.h"
#include "model/mix/timbre.h"
#include "support/plain_model.h"
#include "support/test.h"
#include "support/varied_model.h"

#include <stdlib.h>

static const Timbre *timbre_at(const Model *model, float pitch, float intensity) {
    static Timbre timbre;
    timbre_mix(&timbre,
               &(TimbrePoint){packed(model), pitch, intensity, .partial_limit = PARTIAL_LIMIT});
    return &timbre;
}

static double partial_at(const Model *model, float pitch, float intensity, size_t number) {
    return timbre_at(model, pitch, intensity)->levels[BAND_COUNT + number - 1];
}

/* The soft layer has a hole at 52, and ends before the loud one. */
static Model *uneven_model(void) {
    const PlainSound sounds[] = {{48, 0, 4, 0.01F, 0},
                                 {60, 0, 4, 0.04F, 0},
                                 {48, 1, 4, 0.1F, 0},
                                 {52, 1, 4, 0.2F, 0},
                                 {72, 1, 4, 0.4F, 0}};
    return plain_model(sounds, COUNT_OF(sounds));
}

static void test_four_neighbours_are_mixed_with_bilinear_weights(void **state) {
    (void)state;
    Model *const model = uneven_model();
    assert_near(partial_at(model, 52, 1.0F, 1), 0.2, 1e-6);
    assert_near(partial_at(model, 52, 0.5F, 1), 0.02, 1e-6);
    assert_near(partial_at(model, 51, 0.625F, 2), (0.75 * 0.0175 + 0.25 * 0.175) / 2, 1e-6);
    model_free(model);
}

static void test_beyond_the_range_the_edge_sound_is_transposed(void **state) {
    (void)state;
    Model *const model = uneven_model();
    assert_near(partial_at(model, 20, 1.0F, 3), 0.1 / 3, 1e-6);
    assert_near(partial_at(model, 100, 0.75F, 1), 0.22, 1e-6);
    model_free(model);
}

static void test_beyond_its_range_a_layer_has_the_next_ones_timbre_at_its_own_level(void **state) {
    (void)state;
    const PlainSound sounds[] = {{48, 0, 2, 0.01F, 0},
                                 {96, 0, 2, 0.01F, 0},
                                 {60, 1, 4, 0.1F, 0},
                                 {72, 1, 4, 0.1F, 0},
                                 {84, 2, 1, 0.4F, 0}};
    Model *const model = plain_model(sounds, COUNT_OF(sounds));
    assert_near(partial_at(model, 66, 1.0F, 4) / partial_at(model, 66, 1.0F, 1), 0.25, 1e-5);
    assert_near(partial_at(model, 84, 1.0F, 1), 0.4, 1e-6);
    for (int pitch = 48; pitch <= 96; pitch += 48) { /* where only the softest layer reaches */
        const double first = partial_at(model, (float)pitch, 1.0F, 1);
        assert_near(first, 0.4 / sqrt(1.25), 1e-5);
        assert_near(partial_at(model, (float)pitch, 1.0F, 2), first / 2, 1e-5);
    }
    double before = partial_at(model, 40, 1.0F, 1);
    for (int step = 400; step < 1040; step++) {
        const float pitch = (float)step / 10;
        assert_near(timbre_at(model, pitch, 1.0F)->rms, 0.4 * M_SQRT1_2, 1e-5);
        assert_near(partial_at(model, pitch, 1.0F, 1), before, 0.002);
        before = partial_at(model, pitch, 1.0F, 1);
    }
    model_free(model);
}

static void test_below_the_softest_layer_the_sound_fades_and_darkens(void **state) {
    (void)state;
    Model *const model = uneven_model();
    const double first = partial_at(model, 48, 0.25F, 1);
    assert_near(partial_at(model, 48, 0.25F, 4) / first, 1.0 / 4 / 2, 1e-5); /* 3 dB an octave */
    assert_near(first * sqrt(1.0 + 1.0 / 8 + 1.0 / 27 + 1.0 / 64),
                0.005 * sqrt(1.0 + 1.0 / 4 + 1.0 / 9 + 1.0 / 16), 1e-6); /* half of the RMS */
    assert_true(partial_at(model, 48, 0.0F, 1) == 0.0);
    model_free(model);
}

static double body(double hz) {
    return 0.01 + 0.1 * exp(-pow((hz - 2000.0) / 500.0, 2.0));
}

/* Notes a fourth apart, through one resonance or with their even partials missing. */
static Model *instrument(bool hollow) {
    const PlainSound sounds[] = {
        {45, 0, 60, 0, 0}, {50, 0, 60, 0, 0}, {55, 0, 60, 0, 0}, {60, 0, 60, 0, 0}};
    Model *const model = plain_model(sounds, COUNT_OF(sounds));
    for (size_t i = 0; i < model->sound_count; i++) {
        for (size_t k = 1; k <= 60; k++) {
            const double odd = (k % 2 == 1 ? 0.1 : 0.005) / (double)k;
            statistics_still(
                &model->sounds[i].components[BAND_COUNT + k - 1].level,
                (float)(hollow ? odd : body((double)k * pitch_to_hz(sounds[i].pitch))));
        }
    }
    model->interpolation = prediction_best_interpolation(model);
    return model;
}

static void test_a_resonance_stays_in_place_between_and_beyond_the_notes(void **state) {
    (void)state;
    Model *const model = instrument(false);
    assert_int_equal(model->interpolation, INTERPOLATION_BY_FREQUENCY);
    const size_t numbers[] = {40, 12, 4};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        const float pitch = (float)hz_to_pitch(2000.0 / (double)numbers[i]);
        assert_near(partial_at(model, pitch, 1.0F, numbers[i]) / partial_at(model, pitch, 1.0F, 1),
                    body(2000.0) / body(0.0), 1.0);
    }
    model_free(model);
}

static void test_an_instrument_without_even_partials_keeps_them_out(void **state) {
    (void)state;
    Model *const model = instrument(true);
    assert_int_equal(model->interpolation, INTERPOLATION_BY_PARTIAL);
    assert_near(prediction_errors(model, INTERPOLATION_BY_PARTIAL).between_db, 0.0, 1e-3);
    assert_near(partial_at(model, 52.5F, 1.0F, 6), 0.005 / 6, 1e-6);
    model_free(model);
}

static void test_a_sound_moved_above_all_its_partials_keeps_its_level(void **state) {
    (void)state;
    Model *const model = plain_model(&(PlainSound){48, 0, 1, 0.1F, 0}, 1);
    model->interpolation = INTERPOLATION_BY_FREQUENCY;
    assert_near(partial_at(model, 84, 1.0F, 1), 0.1, 1e-6);
    model_free(model);
}

/* An octave down, partial 2 takes the strong partial's place and partial 4 the faint one's. */
static void test_attack_and_fluctuation_travel_with_the_level_that_they_belong_to(void **state) {
    (void)state;
    Model *const model = plain_model(&(PlainSound){60, 0, 2, 0.1F, 0}, 1);
    model->interpolation = INTERPOLATION_BY_FREQUENCY;
    Component *const faint = &model->sounds[0].components[BAND_COUNT + 1];
    statistics_still(&faint->level, 0.001F);
    faint->attack[10] = 10.0F;
    faint->drift[0] = 0.5F;
    const Timbre *const timbre = timbre_at(model, 48, 1.0F);
    float gains[COMPONENT_LIMIT];
    timbre_attack(timbre, 10, gains);
    assert_between(gains[BAND_COUNT + 1], 0.1, 0.11);
    assert_between(gains[BAND_COUNT + 2], 0.1, 0.21);
    assert_near(gains[BAND_COUNT + 3], 10.0, 1e-4);
    assert_near(timbre->drift[0][BAND_COUNT + 1], 0.0, 1e-4);
    assert_near(timbre->drift[0][BAND_COUNT + 3], 0.5, 1e-4);
    model_free(model);
}

static const Timbre *timbre_of(TimbrePoint point) {
    static Timbre timbre;
    point.partial_limit = PARTIAL_LIMIT;
    point.model = packed(point.model);
    point.other = packed(point.other);
    timbre_mix(&timbre, &point);
    return &timbre;
}

static void test_brightness_tilts_or_follows_what_was_learned_at_the_same_level(void **state) {
    (void)state;
    Model *const model = plain_model(&(PlainSound){60, 0, 4, 0.1F, 0}, 1);
    const float *partials =
        &timbre_of((TimbrePoint){model, 60, 1.0F, .brightness = 1.0F})->levels[BAND_COUNT];
    assert_near(partials[3] / partials[0], 2.0 / 4, 1e-4);
    assert_near(partials[0] * sqrt(1.0 + 1.0 / 2 + 1.0 / 3 + 1.0 / 4),
                sound_rms(model->sounds) * M_SQRT2, 1e-5);

    model->sounds[0].has_brightness = true;
    model->sounds[0].components[BAND_COUNT + 1].brightness = 2.0F;
    Model *const loaded = saved_and_loaded(model);
    partials = &timbre_of((TimbrePoint){loaded, 60, 1.0F, .brightness = -0.5F})->levels[BAND_COUNT];
    assert_near(partials[1] / partials[0], exp(-1.0) / 2, 1e-4);
    assert_near(partials[3] / partials[0], 1.0 / 4, 1e-4);
    model_free(loaded);
    model_free(model);
}

static void assert_same_fluctuations(const Fluctuations *found, const Fluctuations *expected,
                                     size_t count) {
    assert_memory_equal(found->medians, expected->medians, count * sizeof(float));
    assert_memory_equal(found->deviations, expected->deviations, count * sizeof(float));
    assert_memory_equal(found->skews, expected->skews, count * sizeof(float));
    assert_memory_equal(found->correlations, expected->correlations, count * sizeof(float));
    for (size_t i = 0; i < smaller(count, TABLED_PARTIALS); i++) {
        assert_int_equal(found->blends[i].count, expected->blends[i].count);
        assert_memory_equal(found->blends[i].sources, expected->blends[i].sources,
                            found->blends[i].count * sizeof(BlendSource));
    }
}

static void assert_same_statistics(const Timbre *found, const Timbre *expected) {
    const size_t count = expected->partial_count;
    const size_t size = (BAND_COUNT + count) * sizeof(float);
    for (ParameterKind kind = 0; kind < PARAMETER_KIND_COUNT; kind++) {
        assert_same_fluctuations(&found->fluctuations[kind], &expected->fluctuations[kind],
                                 kind == PARAMETER_NOISE ? BAND_COUNT : count);
    }
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        assert_memory_equal(found->drift[band], expected->drift[band], size);
    }
    assert_memory_equal(found->ratios, expected->ratios, count * sizeof(float));
    assert_memory_equal(found->shared, expected->shared, size);
    assert_memory_equal(found->release_lambdas, expected->release_lambdas, size);
    assert_memory_equal(found->release_deviations, expected->release_deviations, size);
}

/* Whenever the move comes, even to other sounds and before the sketch is complete. */
static void
test_after_a_move_the_attack_is_exact_at_once_and_all_else_after_its_slices(void **state) {
    (void)state;
    Model *const model = varied_model();
    const TimbrePoint from = {model, 20, 0.1F, .partial_limit = 1};
    const TimbrePoint to = {model, model->sounds[1].pitch - 1.0F, 0.9F,
                            .partial_limit = PARTIAL_LIMIT};
    const Timbre *const expected = timbre_of(to);
    const size_t count = BAND_COUNT + expected->partial_count;
    static Timbre timbre;
    for (size_t turns_before = 0; turns_before <= START_SLICES; turns_before++) {
        timbre_start(&timbre, &from);
        for (size_t turn = 0; turn < turns_before; turn++) {
            const bool was_complete = timbre.is_complete;
            assert_true(timbre_update_slice(&timbre) != was_complete);
        }
        timbre_move(&timbre, &to);
        float gains[2][COMPONENT_LIMIT];
        timbre_attack(&timbre, 7, gains[0]);
        timbre_attack(expected, 7, gains[1]);
        assert_memory_equal(timbre.levels, expected->levels, count * sizeof(float));
        assert_memory_equal(gains[0], gains[1], count * sizeof(float));
        assert_true(timbre_update_slice(&timbre));
        for (size_t turn = 1; turn < MOVE_SLICES; turn++) {
            (void)timbre_update_slice(&timbre);
        }
        assert_false(timbre_update_slice(&timbre));
        assert_true(timbre.is_complete);
        assert_same_statistics(&timbre, expected);
    }
    model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_four_neighbours_are_mixed_with_bilinear_weights),
        cmocka_unit_test(test_beyond_the_range_the_edge_sound_is_transposed),
        cmocka_unit_test(test_beyond_its_range_a_layer_has_the_next_ones_timbre_at_its_own_level),
        cmocka_unit_test(test_below_the_softest_layer_the_sound_fades_and_darkens),
        cmocka_unit_test(test_a_resonance_stays_in_place_between_and_beyond_the_notes),
        cmocka_unit_test(test_an_instrument_without_even_partials_keeps_them_out),
        cmocka_unit_test(test_a_sound_moved_above_all_its_partials_keeps_its_level),
        cmocka_unit_test(test_attack_and_fluctuation_travel_with_the_level_that_they_belong_to),
        cmocka_unit_test(test_brightness_tilts_or_follows_what_was_learned_at_the_same_level),
        cmocka_unit_test(
            test_after_a_move_the_attack_is_exact_at_once_and_all_else_after_its_slices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
