/* A sound's partials at another pitch. */
#ifndef GLOOO_MODEL_MIX_SPECTRAL_ENVELOPE_H
#define GLOOO_MODEL_MIX_SPECTRAL_ENVELOPE_H

#include "model/model.h"

#define FAINT 1e-15F /* lets the weights decide where all levels are 0 */

/* A sound's mean levels side by side, where they are quicker to read than in its components. */
typedef struct {
    size_t partial_count;
    float levels[COMPONENT_LIMIT + 1]; /* 0 one place after the last partial */
    float partial_squares;
    float rms;
} SpectralEnvelope;

void spectral_envelope_init(SpectralEnvelope *spectrum, const Sound *sound);

/* At `pitch`, partial k reads the sound's envelope at partial number k times this factor. */
float spectral_envelope_stretch(const Sound *sound, float pitch, Interpolation interpolation);

/* How many partials the sound has at that stretch. */
size_t spectral_envelope_reach(const SpectralEnvelope *spectrum, float stretch);

/* At another pitch, a partial falls between two of a sound's partials. Their attack, fluctuation
 * and release are weighted by the level that each supplies, since a faint partial's deep
 * fluctuation would be far too much for a strong one. */
typedef struct {
    int32_t lowers[COMPONENT_LIMIT];     /* the sound's component below each */
    float upper_shares[COMPONENT_LIMIT]; /* of the one after it */
} Origins;

/* Writes the mean levels of the noise bands and of `count` partials, and their origins. The count
 * must cover the reach. They have the sound's own power times the square of `gain`, are continuous
 * in the stretch, and are the sound's own at 1. */
void spectral_envelope_read(const SpectralEnvelope *spectrum, float stretch, float gain,
                            size_t count, float *levels, Origins *origins);

/* Of the noise bands and the partials together. */
float levels_total_rms(const float *levels, size_t partial_count);

/* "frequency" or "partial". */
const char *interpolation_name(Interpolation interpolation);

#endif
