#include "dsp/random.h"
#include "modelling/performance/cwm.h"
#include "support/test.h"

#include <math.h>

enum {
    ROWS = 1500,
    PROBES = 400,
};

static const float SIDE = 6.0F;
static const float NOISE = 0.1F;
static const CwmSettings SETTINGS = {.cluster_count = 30, .least_deviation = 0.05F, .ridge = 0.02F};

static void truth(const float x[2], float y[2]) {
    y[0] = sinf(x[0]) * cosf(x[1]);
    y[1] = tanhf(2.0F * (x[0] - x[1]));
}

static void draw_point(Random *random, float x[2]) {
    x[0] = SIDE * random_uniform(random);
    x[1] = SIDE * random_uniform(random);
}

static Cwm *train(CwmSettings settings) {
    float inputs[2 * ROWS];
    float outputs[2 * ROWS];
    Random random = {1};
    for (size_t i = 0; i < 2 * (size_t)ROWS; i += 2) {
        draw_point(&random, &inputs[i]);
        truth(&inputs[i], &outputs[i]);
        outputs[i] += NOISE * random_normal(&random);
        outputs[i + 1] += NOISE * random_normal(&random);
    }
    Error error;
    Cwm *const cwm = cwm_train(&(CwmData){ROWS, 2, 2, inputs, outputs}, &settings, &error);
    assert_non_null(cwm);
    return cwm;
}

/* RMS against the function without noise, at new points. */
static double error_with(CwmSettings settings) {
    Cwm *const cwm = train(settings);
    Random random = {2};
    double squares = 0.0;
    for (size_t i = 0; i < PROBES; i++) {
        float x[2];
        draw_point(&random, x);
        float expected[2];
        float y[2];
        truth(x, expected);
        cwm_predict(cwm, x, y);
        squares += pow(y[0] - expected[0], 2.0) + pow(y[1] - expected[1], 2.0);
    }
    cwm_free(cwm);
    return sqrt(squares / (2 * PROBES));
}

static void a_nonlinear_function_is_recovered_from_under_noise(void **state) {
    (void)state;
    const double linear = error_with(SETTINGS);
    const double plane = error_with((CwmSettings){.least_deviation = 0.05F, .ridge = 0.02F});
    print_message("one plane %.3f, local planes %.3f\n", plane, linear);
    assert_near(plane, 0.47, 0.01);
    assert_between(linear, 0.0, 0.056);
}

static void slopes_of_local_planes_follow_the_derivatives(void **state) {
    (void)state;
    Cwm *const cwm = train(SETTINGS);
    Random random = {3};
    double squares = 0.0;
    for (size_t i = 0; i < PROBES; i++) {
        float x[2];
        draw_point(&random, x);
        float slopes[2];
        cwm_slopes(cwm, x, 0, slopes);
        squares += pow(slopes[0] - cosf(x[0]) * cosf(x[1]), 2.0);
        cwm_slopes(cwm, x, 1, slopes);
        squares += pow(slopes[0] + sinf(x[0]) * sinf(x[1]), 2.0);
    }
    assert_between(sqrt(squares / (2 * PROBES)), 0.0, 0.2); /* their own RMS is 0.5 */
    cwm_free(cwm);
}

static void far_from_the_data_the_outputs_level_off(void **state) {
    (void)state;
    Cwm *const cwm = train(SETTINGS);
    float far[2];
    float farther[2];
    cwm_predict(cwm, (float[]){100.0F, -100.0F}, far);
    cwm_predict(cwm, (float[]){1e6F, -1e6F}, farther);
    assert_memory_equal(far, farther, sizeof far);
    assert_between(far[1], 0.0, 3.0);
    cwm_free(cwm);
}

static void the_seed_decides_and_the_threads_do_not(void **state) {
    (void)state;
    CwmSettings settings = SETTINGS;
    settings.thread_count = 1;
    const double alone = error_with(settings);
    settings.thread_count = 3;
    assert_true(error_with(settings) == alone);
    settings.seed = 7;
    assert_true(error_with(settings) != alone);
}

static void identical_rows_leave_clusters_empty_and_harmless(void **state) {
    (void)state;
    const CwmData data = {3, 1, 1, (float[]){5.0F, 5.0F, 5.0F}, (float[]){2.0F, 2.0F, 2.0F}};
    Error error;
    Cwm *const cwm = cwm_train(&data, &SETTINGS, &error);
    float y = 0.0F;
    cwm_predict(cwm, (float[]){9.0F}, &y);
    assert_near(y, 2.0, 1e-5);
    cwm_free(cwm);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_nonlinear_function_is_recovered_from_under_noise),
        cmocka_unit_test(slopes_of_local_planes_follow_the_derivatives),
        cmocka_unit_test(far_from_the_data_the_outputs_level_off),
        cmocka_unit_test(the_seed_decides_and_the_threads_do_not),
        cmocka_unit_test(identical_rows_leave_clusters_empty_and_harmless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
