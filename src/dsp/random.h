/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef GLOOO_DSP_RANDOM_H
#define GLOOO_DSP_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state; /* any value is a good seed */
} Random;

static inline uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
}

/* From 0 to below 1. */
static inline float random_uniform(Random *random) {
    return (float)(random_bits(random) >> 40U) * 0x1p-24F;
}

/* Mean 0 and variance 1, evenly spread and so within 1.74. */
static inline float random_even(Random *random) {
    return 3.4641016F * (random_uniform(random) - 0.5F);
}

/* Mean 0 and variance 1, close to normal and within 4.3: the sum of six 10-bit fields. */
static inline float random_normal(Random *random) {
    const uint64_t bits = random_bits(random);
    int32_t sum = 0;
    for (uint32_t shift = 0; shift < 60; shift += 10) {
        sum += (int32_t)((bits >> shift) & 1023U);
    }
    return (float)(sum - 3 * 1023) * (1.41421356F / 1024.0F);
}

/* Many of either at once. These normal ones stay within 3.5. */
void random_evens(Random *random, float *values, size_t count);
void random_normals(Random *random, float *values, size_t count);

#endif
