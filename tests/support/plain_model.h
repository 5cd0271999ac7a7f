/* Models whose sound can be worked out by hand. */
#ifndef GLOOO_TESTS_SUPPORT_PLAIN_MODEL_H
#define GLOOO_TESTS_SUPPORT_PLAIN_MODEL_H

#include "model/model.h"

typedef struct {
    float pitch;
    uint32_t layer; /* the layers lie at 1/L to 1 */
    uint32_t partial_count;
    float amplitude; /* partial k has 1/k of it */
    float band_rms;
} PlainSound;

/* The sounds are in the model's order. Nothing moves, and interpolation is by partial. */
Model *plain_model(const PlainSound *sounds, uint32_t count);

/* Gives every component fast and slow movement, and every sound pitch jitter. */
void plain_model_enliven(Model *model);

/* Packs a model that a test has made or changed, and returns it. It may be NULL. */
const Model *packed(const Model *model);

/* A first-order normal process with mean 0 and variance 1. Release it with free(). */
float *first_order_process(size_t count, double correlation, uint64_t seed);

#endif
