/* The 24 critical bands in which noise is measured and played. */
#ifndef GLOOO_DSP_BARK_H
#define GLOOO_DSP_BARK_H

#include <stddef.h>

enum {
    BAND_COUNT = 24,
    AIR_BANDS = 3, /* above the last critical band */
};

/* Band b reaches from edge b to edge b + 1. */
extern const float BARK_EDGES_HZ[BAND_COUNT + 1];

extern const float AIR_EDGES_HZ[AIR_BANDS + 1];

float bark_centre_hz(size_t band);

static inline float bark_width_hz(size_t band) {
    return BARK_EDGES_HZ[band + 1] - BARK_EDGES_HZ[band];
}

#endif
