/* A model with one common factor, fitted by the centroid method: if components follow the factor
 * with correlations c, two of them correlate with c_i * c_j. */
#include "shared.h"

#include "glooo/base/memory.h"
#include "glooo/dsp/curves.h"

#include "series.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEADER_LIMIT = 16
};

static const float LEADER_SHARE = 0.03F; /* of the strongest partial's amplitude */
/* Slower terms are few and large, so they would decide everything, and by chance. */
static const double SLOWEST_HZ = 1.0;
static const double LEAST_CORRELATION = 0.03;

static void normalise(const Decomposer *decomposer, float *terms) {
    for (size_t term = 0; term < decomposer->term_count; term++) {
        if (decompose_term_hz(decomposer, term) < SLOWEST_HZ) {
            terms[term] = 0.0F;
        }
    }
    const float scale =
        (float)(1.0 / sqrt(series_dot(terms, terms, decomposer->term_count) + 1e-30));
    for (size_t term = 0; term < decomposer->term_count; term++) {
        terms[term] *= scale;
    }
}

/* The lowest strong partials define the common movement. */
static size_t choose_leaders(const Sound *sound, bool leads[COMPONENT_LIMIT]) {
    const size_t end = BAND_COUNT + sound->partial_count;
    float strongest = 0.0F;
    for (size_t c = BAND_COUNT; c < end; c++) {
        strongest = at_least(strongest, sound->components[c].level.mean);
    }
    size_t count = 0;
    for (size_t c = BAND_COUNT; c < end && count < LEADER_LIMIT; c++) {
        leads[c] = sound->components[c].level.mean >= LEADER_SHARE * strongest;
        count += leads[c];
    }
    return count;
}

bool shared_measure(Sound *sound, const Decomposer *decomposer, float *terms, Error *error) {
    const size_t length = decomposer->term_count;
    const size_t component_count = BAND_COUNT + (size_t)sound->partial_count;
    float *const sum = memory_new(length, sizeof(float), error);
    if (sum == NULL) {
        return false;
    }
    bool leads[COMPONENT_LIMIT] = {0};
    const double leaders = (double)choose_leaders(sound, leads);
    for (size_t c = 0; c < component_count; c++) {
        normalise(decomposer, &terms[c * length]);
        for (size_t term = 0; leads[c] && term < length; term++) {
            sum[term] += terms[c * length + term];
        }
    }
    const double among_leaders =
        leaders > 1.0 ? (series_dot(sum, sum, length) - leaders) / (leaders * (leaders - 1.0))
                      : 1.0;
    for (size_t c = 0; c < component_count; c++) {
        const double self = leads[c] && leaders > 1.0 ? 1.0 : 0.0;
        const double with_leaders =
            (series_dot(sum, &terms[c * length], length) - self) / (leaders - self);
        sound->components[c].shared = clamp(
            (float)(with_leaders / sqrt(fmax(among_leaders, LEAST_CORRELATION))), -1.0F, 1.0F);
    }
    free(sum);
    return true;
}
