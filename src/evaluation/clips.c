#include "evaluation/clips.h"

#include "base/memory.h"
#include "dsp/units.h"

#include <stdlib.h>

static const double SINC_ZEROS = 24.0; /* to each side */
static const double FADE_IN_S = 0.001;
static const double FADE_OUT_S = 0.25;
static const double LOUDNESS_RMS = 0.1;
static const double HIGHEST_PEAK = 0.8; /* leaves room for the encoder's overshoot */
/* The K-weighting of ITU-R BS.1770, in first-order sections. */
static const double RUMBLE_HZ = 38.0;
static const double SHELF_HZ = 1500.0;
static const double SHELF_GAIN = 0.585; /* +4 dB */

/* By a sinc under a Hann window. */
static float resampled(const Recording *sound, size_t index) {
    if (sound->rate_hz == MP3_RATE_HZ) {
        return sound->samples[index];
    }
    const double step = (double)sound->rate_hz / MP3_RATE_HZ;
    const double width = fmax(step, 1.0) / 0.92;
    const double centre = (double)index * step;
    const double reach = SINC_ZEROS * width;
    const size_t end = smaller((size_t)(centre + reach) + 1, sound->sample_count);
    float sum = 0.0F;
    for (size_t n = (size_t)fmax(ceil(centre - reach), 0.0); n < end; n++) {
        const float zeros = (float)(((double)n - centre) / width);
        const float window = 0.5F + 0.5F * fast_sine(0.25F + zeros / (float)(2.0 * SINC_ZEROS));
        sum += sound->samples[n] * window * (float)sinc(zeros);
    }
    return sum / (float)width;
}

static void copy_faded(const Recording *sound, float *samples, size_t length) {
    const double fade_out = fmin(FADE_OUT_S * MP3_RATE_HZ, 0.25 * (double)length);
    for (size_t n = 0; n < length; n++) {
        const double share =
            fmin((double)n / (FADE_IN_S * MP3_RATE_HZ), (double)(length - 1 - n) / fade_out);
        samples[n] = resampled(sound, n) * smoothstep((float)fmin(share, 1.0));
    }
}

static double high_pass(double *low, double sample, double hz) {
    const double high = sample - *low;
    const double rise = high * 2.0 * M_PI * hz / (MP3_RATE_HZ + M_PI * hz);
    *low += rise;
    return high - 0.5 * rise;
}

static double weighted_rms(const float *samples, size_t length) {
    double lows[3] = {0};
    double squares = 1e-20;
    for (size_t n = 0; n < length; n++) {
        const double clean =
            high_pass(&lows[1], high_pass(&lows[0], samples[n], RUMBLE_HZ), RUMBLE_HZ);
        const double weighted = clean + SHELF_GAIN * high_pass(&lows[2], clean, SHELF_HZ);
        squares += weighted * weighted;
    }
    return sqrt(squares / (double)length);
}

bool clips_make(const Recording *sounds, size_t count, double longest_s, Mp3 *clips, Error *error) {
    const size_t length = (size_t)(fmin(recording_duration_s(sounds), longest_s) * MP3_RATE_HZ);
    float *const samples = memory_new(count * length, sizeof *samples, error);
    if (samples == NULL) {
        return false;
    }
    double loudness[SIDE_COUNT];
    double target = LOUDNESS_RMS;
    for (size_t i = 0; i < count; i++) {
        float *const clip = &samples[i * length];
        copy_faded(&sounds[i], clip, length);
        loudness[i] = weighted_rms(clip, length);
        for (size_t n = 0; n < length; n++) {
            target = fmin(target, HIGHEST_PEAK * loudness[i] / (fabsf(clip[n]) + 1e-20));
        }
    }
    bool done = true;
    for (size_t i = 0; done && i < count; i++) {
        float *const clip = &samples[i * length];
        for (size_t n = 0; n < length; n++) {
            clip[n] *= (float)(target / loudness[i]);
        }
        done = mp3_encode(clip, length, &clips[i], error);
    }
    free(samples);
    return done;
}
