/* Every kernel at every level of this CPU, against plain C in double precision. */
#include "dsp/curves.h"
#include "dsp/kernels.h"
#include "dsp/units.h"
#include "support/test.h"

#include <complex.h>
#include <stdlib.h>

static void on_every_level(void (*check)(const Kernels *)) {
    assert_non_null(kernels_at(CPU_PORTABLE));
    for (CpuLevel level = CPU_PORTABLE; level < CPU_LEVEL_COUNT; level++) {
        if (kernels_at(level) != NULL) {
            check(kernels_at(level));
        }
    }
}

static double plain_tone(const Tone *tone, size_t length, size_t sample) {
    const double n = (double)sample;
    const double u = n / (double)length;
    const double cycles = tone->phase / PHASE_STEPS + tone->frequency[0] * n +
                          0.5 * ((double)tone->frequency[1] - tone->frequency[0]) * n * u;
    return ((1.0 - u) * tone->amplitude[0] + u * tone->amplitude[1]) * sin(2.0 * M_PI * cycles);
}

static ToneBank bank_of(const Tone *tone, float tolerance) {
    return (ToneBank){1,
                      &tone->phase,
                      {&tone->amplitude[0], &tone->amplitude[1]},
                      {&tone->frequency[0], &tone->frequency[1]},
                      {1.0F, 1.0F},
                      tolerance};
}

/* Returns the RMS of the error. */
static double error_of(const Kernels *kernels, const Tone *tone, size_t length, float tolerance) {
    float output[FRAME_LIMIT + 1] = {1.0F};
    const ToneBank bank = bank_of(tone, tolerance);
    kernels->add_bank(&bank, (float *[]){output}, length);
    assert_near(output[0], 1.0 + plain_tone(tone, length, 0), 1e-5);
    assert_true(output[length] == 0.0F);
    double error = 0.0;
    for (size_t n = 1; n < length; n++) {
        error += pow(output[n] - plain_tone(tone, length, n), 2.0) / (double)length;
    }
    return sqrt(error);
}

static const size_t LENGTHS[] = {24, 120, 128, FRAME_LIMIT};

static Tone random_tone(float bend, Random *random) {
    const float from = 0.49F * powf(random_uniform(random), 3.0F);
    const float to = from + bend * (0.49F * random_uniform(random) - from);
    const uint32_t phase = (uint32_t)random_bits(random);
    return (Tone){phase, {1.0F, random_uniform(random)}, {from, to}};
}

static void check_tones(const Kernels *kernels) {
    const float bends[] = {0.0F, 1e-4F, 0.03F, 1.0F};
    Random random = {1};
    for (size_t run = 0; run < 1600; run++) {
        const Tone tone = random_tone(bends[run / 4 % 4], &random);
        assert_between(gain_to_db(error_of(kernels, &tone, LENGTHS[run % 4], 0.0F) / M_SQRT1_2),
                       -300.0, -90.0);
    }
}

static void check_tolerance(const Kernels *kernels) {
    Random random = {1};
    for (size_t run = 0; run < 3200; run++) {
        const Tone tone = random_tone(powf(10.0F, -7.0F * random_uniform(&random)), &random);
        const float tolerance = powf(10.0F, -1.0F - 3.0F * random_uniform(&random));
        assert_between(error_of(kernels, &tone, LENGTHS[run % 4], tolerance), 0.0, 0.6 * tolerance);
    }
    for (size_t run = 0; run < 400; run++) {
        const Tone steady = random_tone(0.0F, &random);
        assert_between(gain_to_db(error_of(kernels, &steady, 128, 1.0F)), -300.0, -70.0);
    }
}

static void test_a_cheaper_oscillator_keeps_within_the_tolerance(void **state) {
    (void)state;
    on_every_level(check_tolerance);
}

/* Loud, faint and silent tones in turn, first on outputs of their own and then on one. */
static void check_bank(const Kernels *kernels) {
    enum {
        COUNT = 23,
        PORTS = 10,
        LENGTH = 120
    };
    const float levels[] = {1.0F, 0.01F, 0.0F, 0.02F, 0.01F};
    uint32_t phases[COUNT];
    float amplitudes[2][COUNT];
    float frequencies[COUNT];
    float ports[PORTS][LENGTH + 1] = {0};
    float *outputs[COUNT];
    Random random = {1};
    for (size_t k = 0; k < COUNT; k++) {
        phases[k] = (uint32_t)random_bits(&random);
        amplitudes[0][k] = levels[k % 5] * (float)(k % 2);
        amplitudes[1][k] = levels[k % 5] * random_uniform(&random);
        frequencies[k] = 0.02F * (float)(k + 1);
        outputs[k] = ports[smaller(k, PORTS - 1)];
    }
    const ToneBank bank = {
        COUNT,        phases, {amplitudes[0], amplitudes[1]}, {frequencies, frequencies},
        {0.5F, 0.9F}, 1e-4F};
    kernels->add_bank(&bank, outputs, LENGTH);
    for (size_t k = 0; k < COUNT; k++) {
        const Tone tone = tone_of(&bank, k);
        for (size_t n = 0; n < LENGTH; n++) {
            outputs[k][n] -= (float)plain_tone(&tone, LENGTH, n);
        }
    }
    for (size_t i = 0; i < (size_t)PORTS * (LENGTH + 1); i++) {
        assert_near(ports[i / (LENGTH + 1)][i % (LENGTH + 1)], 0.0, 3e-5);
    }
}

static void test_each_tone_of_a_bank_reaches_its_own_output(void **state) {
    (void)state;
    on_every_level(check_bank);
}

static void test_oscillators_are_90_db_clean_while_they_ramp(void **state) {
    (void)state;
    on_every_level(check_tones);
}

static double ramp_at(const float ends[2], size_t length, size_t sample) {
    return ends[0] + ((double)ends[1] - ends[0]) * (double)sample / (double)length;
}

static void check_sends(const Kernels *kernels) {
    enum {
        LENGTH = 120
    };
    float outputs[BANDPASS_LANES][LENGTH + 1] = {0};
    float lanes[LENGTH][BANDPASS_LANES];
    Send sends[BANDPASS_LANES] = {0};
    Random random = {1};
    float modulation[LENGTH];
    random_evens(&random, modulation, LENGTH);
    for (size_t lane = 0; lane < BANDPASS_LANES - 1; lane++) {
        sends[lane] = (Send){outputs[lane],
                             {random_uniform(&random), random_uniform(&random)},
                             lane % 2 == 1 ? modulation : NULL};
    }
    for (size_t i = 0; i < (size_t)LENGTH * BANDPASS_LANES; i++) {
        lanes[i / BANDPASS_LANES][i % BANDPASS_LANES] = random_normal(&random);
    }
    kernels->send_lanes(lanes[0], sends, LENGTH);
    for (size_t lane = 0; lane < BANDPASS_LANES; lane++) {
        for (size_t n = 0; n < LENGTH; n++) {
            assert_near(outputs[lane][n],
                        ramp_at(sends[lane].gain, LENGTH, n) * lanes[n][lane] *
                            (lane % 2 == 1 ? modulation[n] : 1.0F),
                        2e-5);
        }
        assert_true(outputs[lane][LENGTH] == 0.0F);
    }
}

static void test_the_noise_lanes_reach_their_outputs_with_ramped_gains(void **state) {
    (void)state;
    on_every_level(check_sends);
}

static void test_phase_stays_exact_for_a_day(void **state) {
    (void)state;
    const uint64_t frames = (uint64_t)375 * 86400;
    Tone tone = {.frequency = {440.0F / 48000, 440.0F / 48000}};
    for (uint64_t frame = 0; frame < frames; frame++) {
        tone.phase += phase_advance(tone.frequency[0], tone.frequency[1], 128);
    }
    const double cycles = fmod((double)tone.frequency[0] * 128 * (double)frames, 1.0);
    assert_near(tone.phase / PHASE_STEPS, cycles, 1e-6);
}

static void check_mix(const Kernels *kernels) {
    enum {
        LENGTH = 120
    };
    float a[LENGTH];
    float b[LENGTH];
    Random random = {1};
    for (size_t n = 0; n < LENGTH; n++) {
        a[n] = random_normal(&random);
        b[n] = random_normal(&random);
    }
    const float *const inputs[] = {a, b};
    const float from[] = {0.25F, -1.0F};
    const float to[] = {0.75F, 2.0F};
    float still[LENGTH];
    float moving[LENGTH];
    kernels->mix_down(&(Mix){2, inputs, from, from}, still, LENGTH);
    kernels->mix_down(&(Mix){2, inputs, from, to}, moving, LENGTH);
    for (size_t n = 0; n < LENGTH; n++) {
        const double u = (double)n / LENGTH;
        assert_near(still[n], 0.25 * a[n] - b[n], 1e-6);
        assert_near(moving[n], (0.25 + 0.5 * u) * a[n] + (3.0 * u - 1.0) * b[n], 3e-6);
    }
}

static void test_mixing_sums_the_inputs_with_ramped_gains(void **state) {
    (void)state;
    on_every_level(check_mix);
}

/* The textbook design: the bilinear transform of each analogue pole, as complex one-pole sections
 * with a zero at 0 Hz or at Nyquist. */
static void plain_bandpass(double *signal, size_t count, double low, double high) {
    const double width = tan(M_PI * high) - tan(M_PI * low);
    double complex poles[6];
    for (size_t i = 0; i < 3; i++) {
        const double complex half = 0.5 * width * cexp(I * M_PI * (double)(i + 2) / 3.0);
        const double complex root = csqrt(half * half - tan(M_PI * high) * tan(M_PI * low));
        poles[2 * i] = half + root;
        poles[2 * i + 1] = half - root;
    }
    double complex inputs[6] = {0};
    double complex outputs[6] = {0};
    for (size_t n = 0; n < count; n++) {
        double complex x = signal[n];
        for (size_t i = 0; i < 6; i++) {
            const double complex top = i % 2 == 0 ? x - inputs[i] : width * (x + inputs[i]);
            inputs[i] = x;
            x = outputs[i] = (top + (1.0 + poles[i]) * outputs[i]) / (1.0 - poles[i]);
        }
        signal[n] = creal(x) / sqrt(2.0 * (high - low) * M_PI / 3.0);
    }
}

static void plain_noise(double *signal, size_t count, uint32_t bits) {
    for (size_t n = 0; n < count; n++) {
        bits ^= bits << 13U;
        bits ^= bits >> 17U;
        bits ^= bits << 5U;
        signal[n] = (int32_t)bits * sqrt(12.0) / PHASE_STEPS;
    }
}

static void check_noise_band(const Kernels *kernels, size_t band, double rate_hz) {
    enum {
        COUNT = 8192
    };
    static float lanes[COUNT][BANDPASS_LANES];
    static float input[COUNT];
    static double expected[COUNT];
    const size_t lane = band % BANDPASS_LANES;
    Bandpasses filters[BARK_GROUPS];
    BandpassState filter_state = {0};
    bandpass_design_bark(filters, rate_hz);
    bandpass_seed(&filter_state, &(Random){band});
    plain_noise(expected, COUNT, filter_state.noise[lane]);
    for (size_t n = 0; n < COUNT; n++) {
        input[n] = (float)expected[n];
    }
    plain_bandpass(expected, COUNT, BARK_EDGES_HZ[band] / rate_hz,
                   BARK_EDGES_HZ[band + 1] / rate_hz);

    const Bandpasses *const group = &filters[band / BANDPASS_LANES];
    kernels->filter_noise(group, &filter_state, 1, lanes[0], 100);
    kernels->filter_noise(group, &filter_state, 1, lanes[100], COUNT - 100);
    double energy = 0.0;
    double error = 0.0;
    for (size_t n = 0; n < COUNT; n++) {
        energy += expected[n] * expected[n];
        error += pow(lanes[n][lane] - expected[n], 2.0);
    }
    assert_between(10.0 * log10(error / energy), -300.0, -70.0);

    float energies[BANDPASS_LANES];
    kernels->band_energies(group, &(BandpassState){0}, input, COUNT, energies);
    assert_near(energies[lane] / energy, 1.0, 1e-3);
}

static void check_noise(const Kernels *kernels) {
    for (size_t band = 0; band < BAND_COUNT; band++) {
        check_noise_band(kernels, band, 44100.0);
        check_noise_band(kernels, band, 192000.0);
    }
}

static void test_noise_filters_are_sixth_order_butterworth_band_passes(void **state) {
    (void)state;
    on_every_level(check_noise);
}

static void test_a_lower_level_can_be_forced(void **state) {
    (void)state;
    assert_int_equal(setenv("GLOOO_CPU", "portable", 1), 0);
    assert_ptr_equal(kernels_best(), kernels_at(CPU_PORTABLE));
    assert_int_equal(unsetenv("GLOOO_CPU"), 0);
    CpuLevel highest = CPU_LEVEL_COUNT - 1;
    while (kernels_at(highest) == NULL) {
        highest--;
    }
    assert_ptr_equal(kernels_best(), kernels_at(highest));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_oscillators_are_90_db_clean_while_they_ramp),
        cmocka_unit_test(test_the_noise_lanes_reach_their_outputs_with_ramped_gains),
        cmocka_unit_test(test_a_cheaper_oscillator_keeps_within_the_tolerance),
        cmocka_unit_test(test_each_tone_of_a_bank_reaches_its_own_output),
        cmocka_unit_test(test_phase_stays_exact_for_a_day),
        cmocka_unit_test(test_mixing_sums_the_inputs_with_ramped_gains),
        cmocka_unit_test(test_noise_filters_are_sixth_order_butterworth_band_passes),
        cmocka_unit_test(test_a_lower_level_can_be_forced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
