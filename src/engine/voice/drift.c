#include "engine/voice/drift.h"

#include "base/memory.h"
#include "dsp/vectorised.h"

#include <math.h>

static const float LARGEST_LOG_GAIN = 1.4F; /* 12 dB */

/* The lanes go round `band_count` bands from the first. */
static void design_lanes(Bandpasses *filters, size_t first_band, size_t band_count, float step_s) {
    for (size_t lane = 0; lane < BANDPASS_LANES; lane++) {
        const float *const edges_hz = &FLUCTUATION_EDGES_HZ[first_band + lane % band_count];
        bandpass_design(filters, lane, edges_hz[0] * step_s, edges_hz[1] * step_s);
    }
}

void drift_design(DriftFilters *filters, float step_s) {
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        design_lanes(&filters->levels[band], band, 1, DRIFT_FRAMES * step_s);
    }
    design_lanes(&filters->shared, 0, DRIFT_BANDS, DRIFT_FRAMES * step_s);
    design_lanes(&filters->pitch, 0, JITTER_BANDS, step_s);
}

void drift_start(Drift *drift, Random *random) {
    *drift = (Drift){0};
    for (size_t c = 0; c < COMPONENT_LIMIT; c++) {
        drift->gains[c] = 1.0F;
    }
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        for (size_t i = 0; i < COUNT_OF(drift->levels); i++) {
            bandpass_seed(&drift->levels[i][band], random);
        }
    }
    bandpass_seed(&drift->shared, random);
    bandpass_seed(&drift->pitch, random);
    /* So that the voices of a chord do not all find their points in the same frame. */
    drift->frames_left = 1 + random_bits(random) % DRIFT_FRAMES;
}

/* Deals a band's signals out to `count` components: to the noise bands, and then to each block of
 * partials, each time turned by another number of places and with the other sign. */
static inline void deal_signals(const float twice[2 * DRIFT_SIGNALS], size_t band, size_t count,
                                float *restrict own) {
    for (size_t block = 0, c = 0; c < count; c = BAND_COUNT + DRIFT_SIGNALS * block++) {
        const float *const signals = &twice[block * (band + 1) % DRIFT_SIGNALS];
        for (size_t i = 0; i < DRIFT_SIGNALS; i++) {
            own[c + i] = (block + band) % 2 == 0 ? signals[i] : -signals[i];
        }
    }
}

VECTORISED static void find_next_points(Drift *drift, const DriftFilters *filters,
                                        const Kernels *kernels, const Timbre *timbre, float depth) {
    _Static_assert((int)BAND_COUNT <= (int)DRIFT_SIGNALS && PARTIAL_LIMIT % DRIFT_SIGNALS == 0,
                   "whole blocks");
    const size_t count = whole_vectors(BAND_COUNT + timbre->partial_count);
    float shared_noise[BANDPASS_LANES];
    float own_noise[DRIFT_BANDS][COMPONENT_LIMIT];
    kernels->filter_noise(&filters->shared, &drift->shared, 1, shared_noise, 1);
    float signals[COUNT_OF(drift->levels)][DRIFT_BANDS][BANDPASS_LANES];
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        kernels->filter_noise(filters->levels, drift->levels[i], DRIFT_BANDS, (float *)signals[i],
                              1);
    }
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        float twice[2 * DRIFT_SIGNALS];
        for (size_t i = 0; i < 2 * COUNT_OF(signals); i++) {
            memcpy(&twice[i * BANDPASS_LANES], signals[i % COUNT_OF(signals)][band],
                   sizeof signals[0][0]);
        }
        deal_signals(twice, band, count, own_noise[band]);
    }
    float *restrict const slopes = drift->slopes;
    for (size_t c = 0; c < count; c++) {
        float common = 0.0F;
        float own = 0.0F;
        float variance = 0.0F;
        for (size_t band = 0; band < DRIFT_BANDS; band++) {
            const float deviation = depth * timbre->drift[band][c];
            common += deviation * shared_noise[band];
            own += deviation * own_noise[band][c];
            variance += deviation * deviation;
        }
        const float shared = timbre->shared[c];
        const float log_gain =
            shared * common + sqrtf(at_least(1.0F - shared * shared, 0.0F)) * own;
        const float next = fast_exp(at_most(log_gain - variance, LARGEST_LOG_GAIN));
        slopes[c] = (next - drift->gains[c]) / DRIFT_FRAMES;
    }
    memset(&slopes[count], 0, (COMPONENT_LIMIT - count) * sizeof(float));
}

VECTORISED void drift_levels(Drift *drift, const DriftFilters *filters, const Kernels *kernels,
                             const Timbre *timbre, float depth) {
    if (drift->frames_left == 0) {
        find_next_points(drift, filters, kernels, timbre, depth);
        drift->frames_left = DRIFT_FRAMES;
    }
    drift->frames_left--;
    for (size_t c = 0; c < whole_vectors(BAND_COUNT + timbre->partial_count); c++) {
        drift->gains[c] = at_least(drift->gains[c] + drift->slopes[c], 0.0F);
    }
}

float drift_pitch_cents(Drift *drift, const DriftFilters *filters, const Kernels *kernels,
                        const Timbre *timbre, float slow_share) {
    float noise[BANDPASS_LANES];
    kernels->filter_noise(&filters->pitch, &drift->pitch, 1, noise, 1);
    float cents = 0.0F;
    for (size_t band = 0; band < JITTER_BANDS; band++) {
        cents +=
            (band < DRIFT_BANDS ? slow_share : 1.0F) * timbre->jitter_cents[band] * noise[band];
    }
    return cents;
}
