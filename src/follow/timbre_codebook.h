/* A codebook of the timbres that a model can make at the present pitch and loudness, searched by
 * spectral shape. A few entries are recomputed in each frame, to keep up with pitch and model. */
#ifndef GLOOO_FOLLOW_TIMBRE_CODEBOOK_H
#define GLOOO_FOLLOW_TIMBRE_CODEBOOK_H

#include "follow/levels.h"
#include "model/mix/timbre.h"

enum {
    FORCE_STEPS = 3,
    BRIGHTNESS_STEPS = 5,
    MORPH_STEPS = 3,
    NOISE_STEPS = 3,
    CODEBOOK_LIMIT = FORCE_STEPS * BRIGHTNESS_STEPS * MORPH_STEPS * NOISE_STEPS,
};

typedef enum {
    AXIS_FORCE, /* how many dB harder it is played than it sounds */
    AXIS_BRIGHTNESS,
    AXIS_MORPH,
    AXIS_NOISE, /* dB */
    AXIS_POWER, /* what that noise does to the power of the whole, as a factor */
    AXIS_COUNT,
} TimbreAxis;

typedef struct {
    float at[AXIS_COUNT];
} TimbreSetting;

typedef struct {
    TimbreSetting settings[CODEBOOK_LIMIT];
    SpectralShape shapes[CODEBOOK_LIMIT];
    size_t count;
} Codewords;

/* Zeroed, it is empty. It keeps no model. */
typedef struct {
    Codewords ready; /* whitened */
    Codewords next;
    float next_pitch;
    float next_rms;
    Timbre timbre;
} TimbreCodebook;

static inline TimbreSetting neutral_setting(void) {
    return (TimbreSetting){.at[AXIS_POWER] = 1.0F};
}

/* Once a frame. */
void timbre_codebook_update(TimbreCodebook *codebook, const Levels *levels, float rms);

/* The settings nearest to a whitened shape, blended so that the result is continuous in it. */
TimbreSetting timbre_codebook_nearest(const TimbreCodebook *codebook, const SpectralShape *shape);

#endif
