/* The times of attacks and releases, with a model whose sound is known. */
#include "base/memory.h"
#include "dsp/units.h"
#include "support/plain_model.h"
#include "support/take.h"
#include "support/test.h"

#include <stdio.h>

static Model *slow_model(void) {
    Model *const model = plain_model(&(PlainSound){81, 0, 3, 0.1F, 1e-4F}, 1);
    model->sounds[0].attack_s = 0.4F;
    return model;
}

static double peak_at(const Take *take, double time_s) {
    return signal_peak(signal_part(take_partial(take, 1), time_s - 0.001, time_s + 0.001));
}

/* How long after `from_s` partial 1 passes half of its level. */
static double halfway_s(const Take *take, double from_s) {
    const bool rises = peak_at(take, from_s + 0.001) < 0.05;
    int ms = 1;
    while (ms < 1500 && (peak_at(take, from_s + 1e-3 * ms) < 0.05) == rises) {
        ms++;
    }
    return 1e-3 * ms;
}

static void test_attack_and_release_are_scaled_each_by_its_own_control(void **state) {
    (void)state;
    Model *const model = slow_model();
    model->sounds[0].release_s = 0.4F;
    model->sounds[0].components[BAND_COUNT].release_lambda = 0.0F;
    const double scales[][2] = {{1, 1}, {0.25, 1}, {1, 0.25}, {3, 0.5}, {0.5, 4}};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        char score[256];
        (void)snprintf(
            score, sizeof score,
            UNPHRASED "0 /variation 0;0 /release_mode fixed;0 /attack_scale %g;0 /release_scale %g;"
                      "0 /note 81 127;1.5 /note 81 0",
            scales[i][0], scales[i][1]);
        Take take = take_record((TakePlan){model, score, .duration_s = 3.1});
        assert_near(halfway_s(&take, 0.0), 0.2 * scales[i][0], 0.006);
        assert_near(halfway_s(&take, 1.5), 0.2 * scales[i][1], 0.006);
        take_free(&take);
    }
    model_free(model);
}

static void test_a_legato_during_the_attack_goes_on_with_it(void **state) {
    (void)state;
    Model *const model = slow_model();
    Take take = take_record((TakePlan){
        model, UNPHRASED "0 /variation 0;0 /note 81 127;0.05 /note 83 127", .duration_s = 0.5});
    for (int ms = 150; ms < 400; ms += 50) {
        assert_near(peak_at(&take, 1e-3 * ms), 0.1 * ms / 400.0, 0.003);
    }
    take_free(&take);
    model_free(model);
}

/* Until it speaks, a recording's pitch is whatever the tracker made of its noise. */
static void test_the_contour_keeps_pace_with_an_attack_that_is_sped_up(void **state) {
    (void)state;
    Model *const model = slow_model();
    Sound *const sound = &model->sounds[0];
    sound->attack_speed = 4.0F;
    for (size_t point = 0; attack_point_time((float)point) < 0.5F; point++) {
        sound->attack_cents[point] = 300.0F;
    }
    Take take = take_record(
        (TakePlan){model, UNPHRASED "0 /variation 0;0 /note 81 127", .duration_s = 0.2});
    const Signal partial = take_partial(&take, 1);
    assert_near(hz_to_pitch(signal_frequency(signal_part(partial, 0.02, 0.04), 1046.0)), 84.0, 0.1);
    assert_near(hz_to_pitch(signal_frequency(signal_part(partial, 0.06, 0.09), 880.0)), 81.0, 0.1);
    take_free(&take);
    model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_attack_and_release_are_scaled_each_by_its_own_control),
        cmocka_unit_test(test_the_contour_keeps_pace_with_an_attack_that_is_sped_up),
        cmocka_unit_test(test_a_legato_during_the_attack_goes_on_with_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
