/* The compiler's generic vectors, of as many lanes as VECTOR_LANES says. */
#ifndef GLOOO_DSP_VECTOR_H
#define GLOOO_DSP_VECTOR_H

#include <stdint.h>
#include <string.h>

typedef float Floats __attribute__((vector_size(VECTOR_LANES * sizeof(float))));
typedef int32_t Integers __attribute__((vector_size(sizeof(Floats))));
typedef uint32_t Unsigneds __attribute__((vector_size(sizeof(Floats))));

static inline Floats load(const float *source) {
    Floats vector;
    memcpy(&vector, source, sizeof vector);
    return vector;
}

static inline void store(float *target, Floats vector) {
    memcpy(target, &vector, sizeof vector);
}

static inline Floats lane_numbers(void) {
    static const float NUMBERS[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load(NUMBERS);
}

static inline Floats signed_floats(Unsigneds words) {
    return __builtin_convertvector((Integers)words, Floats);
}

typedef struct {
    Floats gains;
    float rise; /* from one vector to the next */
} Ramp;

static inline Ramp ramp_of(const float ends[2], float per_sample) {
    const float slope = (ends[1] - ends[0]) * per_sample;
    return (Ramp){ends[0] + slope * lane_numbers(), slope * VECTOR_LANES};
}

static inline void add_ramped(float *output, Ramp *ramp, Floats signal) {
    store(output, load(output) + ramp->gains * signal);
    ramp->gains += ramp->rise;
}

#endif
