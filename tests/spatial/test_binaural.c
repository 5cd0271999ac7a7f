/* Against the responses of the system's SOFA file, as libmysofa itself looks them up. */
#include "base/memory.h"
#include "dsp/units.h"
#include "spatial/binaural.h"
#include "spatial/decoder.h"
#include "support/plain_model.h"
#include "support/take.h"
#include "support/test.h"

#include <mysofa.h> /* has a member named I, so it comes before complex.h */

#include <complex.h>
#include <stdlib.h>

enum {
    TAPS = 2048
};

typedef struct {
    double rate_hz;
    float ears[EAR_COUNT][TAPS];
} Responses;

static Responses measured(Direction direction) {
    Responses responses = {.rate_hz = 44100.0};
    int length = 0;
    int status = 0;
    struct MYSOFA_EASY *const sofa =
        mysofa_open("/usr/share/libmysofa/default.sofa", 44100.0F, &length, &status);
    assert_non_null(sofa);
    assert_in_range(length, 1, TAPS);
    float delays[EAR_COUNT];
    mysofa_getfilter_float(sofa, direction.front, direction.left, direction.up, responses.ears[0],
                           responses.ears[1], &delays[0], &delays[1]);
    mysofa_close(sofa);
    return responses;
}

static Responses rendered(Binaural *binaural, uint32_t rate_hz, Direction direction) {
    static float frames[HARMONIC_LIMIT * FRAME_LIMIT];
    Responses responses = {.rate_hz = rate_hz};
    const size_t length = frame_length(rate_hz);
    float gains[HARMONIC_LIMIT];
    harmonics_at(direction, gains);
    for (size_t frame = 0; frame <= BINAURAL_FRAMES; frame++) {
        memset(frames, 0, sizeof frames);
        for (size_t h = 0; frame == 0 && h < HARMONIC_LIMIT; h++) {
            frames[h * length + length / 2] = gains[h];
        }
        binaural_run(binaural, frames,
                     (float *const[]){&responses.ears[0][frame * length],
                                      &responses.ears[1][frame * length]});
    }
    return responses;
}

static double complex response_at(const Responses *responses, size_t ear, double hz) {
    double complex sum = 0.0;
    for (size_t n = 0; n < TAPS; n++) {
        sum +=
            responses->ears[ear][n] * cexp(-2.0 * M_PI * I * hz * (double)n / responses->rate_hz);
    }
    return sum;
}

/* Left over right, in the octave from `hz` up. */
static double level_difference_db(const Responses *responses, double hz) {
    double powers[EAR_COUNT] = {0};
    for (size_t i = 0; i < 32; i++) {
        const size_t step = i / EAR_COUNT;
        powers[i % EAR_COUNT] +=
            pow(cabs(response_at(responses, i % EAR_COUNT, hz * exp2((double)step / 16.0))), 2.0);
    }
    return 10.0 * log10(powers[0] / powers[1]);
}

static double left_lead_us(const Responses *responses) {
    const double hz = 500.0;
    return 1e6 * carg(response_at(responses, 0, hz) / response_at(responses, 1, hz)) /
           (2.0 * M_PI * hz);
}

static void test_level_and_time_differences_are_close_to_the_files_own(void **state) {
    (void)state;
    Error error;
    Hrtf *const hrtf = hrtf_load("", &error);
    assert_non_null(hrtf);
    const uint32_t rates_hz[] = {44100, 96000};
    const float places[][2] = {{90, 0}, {-90, 0}, {0, 0}, {30, 0}, {-130, 30}};
    for (size_t r = 0; r < COUNT_OF(rates_hz); r++) {
        Binaural *const binaural = binaural_new(hrtf, rates_hz[r], &error);
        assert_non_null(binaural);
        for (size_t p = 0; p < COUNT_OF(places); p++) {
            const Direction direction = scene_direction(places[p][0], places[p][1], (Offset){0});
            const Responses own = measured(direction);
            const Responses ours = rendered(binaural, rates_hz[r], direction);
            for (int octave = 0; octave < 6; octave++) {
                const double hz = 250.0 * exp2(octave);
                assert_near(level_difference_db(&ours, hz), level_difference_db(&own, hz),
                            p < 2 ? 2.0 : 3.0);
            }
            assert_near(left_lead_us(&ours), left_lead_us(&own), 10.0);
        }
        binaural_free(binaural);
    }
    free(hrtf);
}

static void test_the_ears_get_each_harmonic_convolved_with_its_filter(void **state) {
    (void)state;
    enum {
        RATE_HZ = 16000,
        LENGTH = 40, /* less than half of its transform */
        FILTER_TAPS = BINAURAL_FRAMES * LENGTH,
        FRAMES = 2 * BINAURAL_FRAMES + 1,
    };
    static float taps[EAR_COUNT * HARMONIC_LIMIT * FILTER_TAPS];
    static float frames[FRAMES][HARMONIC_LIMIT * LENGTH];
    float ears[EAR_COUNT][FRAMES * LENGTH];
    Error error;
    Hrtf *const hrtf = hrtf_load("", &error);
    assert_non_null(hrtf);
    assert_int_equal(frame_length(RATE_HZ), LENGTH);
    assert_true(decoder_design(hrtf, RATE_HZ, FILTER_TAPS, taps, &error));
    Binaural *const binaural = binaural_new(hrtf, RATE_HZ, &error);
    assert_non_null(binaural);
    Random random = {1};
    for (size_t frame = 0; frame < FRAMES; frame++) {
        for (size_t n = 0; n < COUNT_OF(frames[frame]); n++) {
            frames[frame][n] = random_normal(&random);
        }
        binaural_run(binaural, frames[frame],
                     (float *const[]){&ears[0][frame * LENGTH], &ears[1][frame * LENGTH]});
    }
    for (size_t ear = 0; ear < EAR_COUNT; ear++) {
        for (size_t n = 0; n < COUNT_OF(ears[ear]); n++) {
            double sum = 0.0;
            for (size_t h = 0; h < HARMONIC_LIMIT; h++) {
                const float *const filter = &taps[(ear * HARMONIC_LIMIT + h) * FILTER_TAPS];
                for (size_t tap = 0; tap < FILTER_TAPS && tap <= n; tap++) {
                    sum +=
                        filter[tap] * frames[(n - tap) / LENGTH][h * LENGTH + (n - tap) % LENGTH];
                }
            }
            assert_near(ears[ear][n], sum, 1e-5);
        }
    }
    binaural_free(binaural);
    free(hrtf);
}

static void
test_the_binaural_monitor_has_a_source_on_the_left_louder_there_and_dies_out(void **state) {
    (void)state;
    Error error;
    Hrtf *const hrtf = hrtf_load("", &error);
    Model *const model = plain_model(&(PlainSound){69, 0, 20, 0.1F, 0.0F}, 1);
    Take take = take_record(
        (TakePlan){model, "0 /spatial/azimuth 90;0 /spatial/spread 0;0 /note 69 127;0.3 /panic",
                   0.4, .hrtf = hrtf});
    const double left = signal_rms(take_monitor(&take, 1));
    const double right = signal_rms(take_monitor(&take, 2));
    const Responses own = measured((Direction){0.0F, 1.0F, 0.0F});
    for (int k = 1; k <= 3; k++) {
        const double hz = 440.0 * k;
        assert_near(gain_to_db(signal_amplitude(take_monitor(&take, 1), hz) /
                               signal_amplitude(take_monitor(&take, 2), hz)),
                    gain_to_db(cabs(response_at(&own, 0, hz) / response_at(&own, 1, hz))), 1.5);
    }
    assert_near(gain_to_db(hypot(left, right) / signal_rms(take_mono(&take))), 0.0, 3.0);
    assert_true(take.silent_at_end);
    take_free(&take);
    model_free(model);
    free(hrtf);
}

static void test_a_file_that_is_no_sofa_is_named(void **state) {
    (void)state;
    Error error;
    assert_null(hrtf_load("LICENSE", &error));
    assert_non_null(strstr(error.message, "LICENSE: not a SOFA file"));
    assert_null(hrtf_load("missing.sofa", &error));
    assert_non_null(strstr(error.message, "missing.sofa"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_level_and_time_differences_are_close_to_the_files_own),
        cmocka_unit_test(test_the_ears_get_each_harmonic_convolved_with_its_filter),
        cmocka_unit_test(
            test_the_binaural_monitor_has_a_source_on_the_left_louder_there_and_dies_out),
        cmocka_unit_test(test_a_file_that_is_no_sofa_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
