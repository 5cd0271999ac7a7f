/* The kernels that mix many signals into many, at every level of this CPU, against plain C in
 * double precision. */
#include "base/memory.h"
#include "dsp/kernels.h"
#include "dsp/units.h"
#include "support/test.h"

#include <complex.h>
#include <string.h>

enum {
    INPUTS = 37, /* more than one pass of the longer frames */
    OUTPUTS = 15,
    BINS = 3 * FILTER_BLOCK,
};

static void fill(float *values, size_t count, Random *random) {
    for (size_t i = 0; i < count; i++) {
        values[i] = random_normal(random);
    }
}

static void check_matrix(const Kernels *kernels, size_t output_count, size_t length, bool moves) {
    static float samples[INPUTS][FRAME_LIMIT];
    static float before[(OUTPUTS + 1) * FRAME_LIMIT];
    static float after[COUNT_OF(before)];
    float gains[INPUTS][OUTPUTS];
    float changes[INPUTS][OUTPUTS];
    MatrixInput inputs[INPUTS];
    Random random = {1};
    for (size_t i = 0; i < INPUTS; i++) {
        fill(samples[i], length, &random);
        fill(gains[i], OUTPUTS, &random);
        fill(changes[i], OUTPUTS, &random);
        inputs[i] = (MatrixInput){samples[i], gains[i], changes[i]};
    }
    fill(before, (output_count + 1) * length, &random);
    memcpy(after, before, sizeof after);
    kernels->add_matrix_mix(&(MatrixMix){inputs, INPUTS, output_count, moves}, after, length);
    for (size_t o = 0; o <= output_count; o++) { /* the one past the last must stay as it was */
        for (size_t n = 0; n < length; n++) {
            const double to_come = moves ? 1.0 - (double)n / (double)length : 0.0;
            double sum = before[o * length + n];
            for (size_t i = 0; o < output_count && i < INPUTS; i++) {
                sum += (gains[i][o] - to_come * changes[i][o]) * samples[i][n];
            }
            assert_near(after[o * length + n], sum, 2e-5);
        }
    }
}

static void test_every_input_reaches_every_output_with_its_ramped_gain(void **state) {
    (void)state;
    const size_t lengths[] = {24, 120, FRAME_LIMIT};
    for (CpuLevel level = CPU_PORTABLE; level < CPU_LEVEL_COUNT; level++) {
        for (size_t i = 0; kernels_at(level) != NULL && i < COUNT_OF(lengths); i++) {
            check_matrix(kernels_at(level), 2, lengths[i], i % 2 == 0);
            check_matrix(kernels_at(level), OUTPUTS, lengths[i], false);
            check_matrix(kernels_at(level), OUTPUTS, lengths[i], true);
        }
    }
}

static void check_filters(const Kernels *kernels) {
    static float complex spectra[INPUTS][BINS];
    static float complex filters[INPUTS * OUTPUTS * BINS];
    float complex sums[OUTPUTS][BINS];
    double complex expected[OUTPUTS][BINS];
    const float *inputs[INPUTS];
    float *outputs[OUTPUTS];
    const FilterMix mix = {inputs, INPUTS, outputs, OUTPUTS, BINS, (const float *)filters};
    Random random = {2};
    for (size_t i = 0; i < INPUTS; i++) {
        fill((float *)spectra[i], (size_t)2 * BINS, &random);
        inputs[i] = (const float *)spectra[i];
    }
    for (size_t o = 0; o < OUTPUTS; o++) {
        outputs[o] = (float *)sums[o];
        fill(outputs[o], (size_t)2 * BINS, &random);
        for (size_t bin = 0; bin < BINS; bin++) {
            expected[o][bin] = sums[o][bin];
            for (size_t i = 0; i < INPUTS; i++) {
                float complex *const gain = &filters[filter_mix_place(&mix, i, o, bin)];
                fill((float *)gain, 2, &random);
                expected[o][bin] += (double complex)spectra[i][bin] * *gain;
            }
        }
    }
    kernels->add_filter_mix(&mix);
    for (size_t o = 0; o < OUTPUTS; o++) {
        for (size_t bin = 0; bin < BINS; bin++) {
            assert_near(cabs(sums[o][bin] - expected[o][bin]), 0.0, 2e-5);
        }
    }
}

static void test_every_spectrum_reaches_every_output_through_its_filter(void **state) {
    (void)state;
    for (CpuLevel level = CPU_PORTABLE; level < CPU_LEVEL_COUNT; level++) {
        if (kernels_at(level) != NULL) {
            check_filters(kernels_at(level));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_input_reaches_every_output_with_its_ramped_gain),
        cmocka_unit_test(test_every_spectrum_reaches_every_output_through_its_filter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
