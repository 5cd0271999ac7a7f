#include "model/mix/spectral_envelope.h"

#include "dsp/curves.h"
#include "dsp/vectorised.h"

#include <math.h>

/* Keeps the fundamental audible however far up a sound is transposed. */
static const float LEAST_FUNDAMENTAL = 0.1F;

const char *interpolation_name(Interpolation interpolation) {
    return interpolation == INTERPOLATION_BY_FREQUENCY ? "frequency" : "partial";
}

float spectral_envelope_stretch(const Sound *sound, float pitch, Interpolation interpolation) {
    return interpolation == INTERPOLATION_BY_FREQUENCY
               ? exp2f(sound_transposition(sound, pitch) / 12.0F)
               : 1.0F;
}

VECTORISED float levels_total_rms(const float *levels, size_t partial_count) {
    const float bands = squares_of(levels, BAND_COUNT);
    return sqrtf(bands + 0.5F * squares_of(&levels[BAND_COUNT], partial_count));
}

void spectral_envelope_init(SpectralEnvelope *spectrum, const Sound *sound) {
    const size_t count = sound->partial_count;
    spectrum->partial_count = count;
    for (size_t c = 0; c < BAND_COUNT + count; c++) {
        spectrum->levels[c] = sound->components[c].level.mean;
    }
    spectrum->levels[BAND_COUNT + count] = 0.0F;
    spectrum->partial_squares = squares_of(&spectrum->levels[BAND_COUNT], count);
    spectrum->rms = levels_total_rms(spectrum->levels, count);
}

size_t spectral_envelope_reach(const SpectralEnvelope *spectrum, float stretch) {
    return (size_t)clamp(ceilf((float)(spectrum->partial_count + 1) / stretch) - 1.0F, 1.0F,
                         PARTIAL_LIMIT);
}

/* The envelope is level below the first partial, and falls to 0 one place after the last. Only
 * fetching its points cannot be vectorised, so that has a loop of its own. */
VECTORISED void spectral_envelope_read(const SpectralEnvelope *spectrum, float stretch, float gain,
                                       size_t count, float *restrict levels,
                                       Origins *restrict origins) {
    for (int32_t band = 0; band < BAND_COUNT; band++) {
        levels[band] = gain * spectrum->levels[band];
        origins->lowers[band] = band;
        origins->upper_shares[band] = 0.0F;
    }
    int32_t *const lowers = &origins->lowers[BAND_COUNT];
    float *const shares = &origins->upper_shares[BAND_COUNT];
    float *const amplitudes = &levels[BAND_COUNT];
    const size_t point_count = spectrum->partial_count + 1;
    for (int32_t k = 0; k < (int32_t)count; k++) {
        const TablePlace place =
            table_place(partial_frequency(stretch, (size_t)k, 1.0F) - 1.0F, point_count);
        lowers[k] = BAND_COUNT + (int32_t)place.index;
        shares[k] = place.share;
    }
    float pairs[PARTIAL_LIMIT][2];
    for (size_t k = 0; k < count; k++) {
        memcpy(pairs[k], &spectrum->levels[lowers[k]], sizeof pairs[k]);
    }
    for (size_t k = 0; k < count; k++) {
        amplitudes[k] = (1.0F - shares[k]) * pairs[k][0] + shares[k] * pairs[k][1];
        shares[k] *= (pairs[k][1] + FAINT) / (amplitudes[k] + FAINT);
    }
    amplitudes[0] = at_least(amplitudes[0], LEAST_FUNDAMENTAL * spectrum->levels[BAND_COUNT]);

    const float scale = sqrtf(spectrum->partial_squares) /
                        sqrtf(at_least(squares_of(amplitudes, count), 1e-30F)) * gain;
    for (size_t k = 0; k < count; k++) {
        amplitudes[k] *= scale;
    }
}
