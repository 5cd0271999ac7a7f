/* A harmonic tone whose pitch, level and brightness are known at every sample. */
#ifndef GLOOO_TESTS_SUPPORT_SINGER_H
#define GLOOO_TESTS_SUPPORT_SINGER_H

#include <stddef.h>

typedef struct {
    double rate_hz;
    double pitch;
    double rms;
    double fall;        /* harmonic k has the amplitude k^-fall, up to 6 kHz */
    double fundamental; /* a factor on the first */
    double cycles;
} Singer;

/* The fields may change between calls; the phase goes on. */
void singer_sing(Singer *singer, float *samples, size_t count);

#endif
