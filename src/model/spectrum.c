#include "glooo/model/spectrum.h"

#include "glooo/dsp/curves.h"

#include <math.h>

/* However far up a sound is moved, its note remains. */
static const float LEAST_FUNDAMENTAL = 0.1F;

const char *interpolation_name(Interpolation interpolation) {
    return interpolation == INTERPOLATION_BY_FREQUENCY ? "frequency" : "partial";
}

float spectrum_stretch(const Sound *sound, float pitch, Interpolation interpolation) {
    return interpolation == INTERPOLATION_BY_FREQUENCY ? exp2f((pitch - sound->pitch) / 12.0F)
                                                       : 1.0F;
}

size_t spectrum_at(const Sound *sound, float pitch, Interpolation interpolation,
                   float amplitudes[PARTIAL_LIMIT]) {
    /* The envelope is level below the first partial, and falls to 0 one place after the last. */
    float envelope[PARTIAL_LIMIT + 1];
    for (size_t k = 0; k < sound->partial_count; k++) {
        envelope[k] = sound->components[BAND_COUNT + k].level.mean;
    }
    envelope[sound->partial_count] = 0.0F;
    const size_t point_count = sound->partial_count + 1;

    const float ratio = spectrum_stretch(sound, pitch, interpolation);
    const size_t count =
        (size_t)clamp(ceilf((float)point_count / ratio) - 1.0F, 1.0F, PARTIAL_LIMIT);
    memset(amplitudes, 0, PARTIAL_LIMIT * sizeof *amplitudes);
    float positions[PARTIAL_LIMIT];
    for (int32_t k = 0; k < (int32_t)count; k++) {
        positions[k] = (float)(k + 1) * ratio - 1.0F;
    }
    table_read_many(envelope, 0, point_count, positions, count, amplitudes);
    amplitudes[0] = at_least(amplitudes[0], LEAST_FUNDAMENTAL * envelope[0]);

    const float scale = sqrtf(squares_of(envelope, sound->partial_count)) /
                        sqrtf(at_least(squares_of(amplitudes, count), 1e-30F));
    for (size_t k = 0; k < count; k++) {
        amplitudes[k] *= scale;
    }
    return count;
}
