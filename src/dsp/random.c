#include "dsp/random.h"

#include "dsp/vectorised.h"

/* A hash of the counter, so that no word waits for the one before. */
static inline uint32_t word_at(uint64_t key, uint32_t counter) {
    uint32_t word = (uint32_t)key + counter * 0x9E3779B9U;
    word = (word ^ (word >> 16U)) * 0x85EBCA6BU + (uint32_t)(key >> 32U);
    word = (word ^ (word >> 13U)) * 0xC2B2AE35U;
    return word ^ (word >> 16U);
}

VECTORISED void random_evens(Random *random, float *values, size_t count) {
    const uint64_t key = random_bits(random);
    for (uint32_t i = 0; i < (uint32_t)count; i++) {
        values[i] = (float)(int32_t)word_at(key, i) * (3.4641016F * 0x1p-32F);
    }
}

/* The sum of four bytes. */
VECTORISED void random_normals(Random *random, float *values, size_t count) {
    const uint64_t key = random_bits(random);
    for (uint32_t i = 0; i < (uint32_t)count; i++) {
        const uint32_t word = word_at(key, i);
        const uint32_t pairs = (word & 0x00FF00FFU) + (word >> 8U & 0x00FF00FFU);
        values[i] =
            (float)((int32_t)((pairs & 0xFFFFU) + (pairs >> 16U)) - 2 * 255) * (1.7320508F / 256);
    }
}
