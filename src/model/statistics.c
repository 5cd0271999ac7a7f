#include "model/statistics.h"

#include "dsp/curves.h"

#include <math.h>

enum {
    LAST_POINT = TABLE_POINTS - 1,
    TAIL_POINT = 3, /* the 5th percentile */
};

/* Of the standard deviation. With more, the parabola would turn back within the scores' range. */
static const float LARGEST_SKEW = 0.2F;

void statistics_still(Statistics *statistics, float value) {
    *statistics = (Statistics){.mean = value, .median = value};
    for (size_t state = 0; state < STATE_COUNT; state++) {
        for (size_t point = 0; point < TABLE_POINTS; point++) {
            statistics->transitions[state][point] = (uint8_t)(point * CODES_PER_STATE);
        }
    }
}

float statistics_point_score(size_t index) {
    return SCORE_LIMIT * (2.0F * (float)index / LAST_POINT - 1.0F);
}

double statistics_point_rank(size_t index) {
    return 0.5 * erfc(-statistics_point_score(index) / M_SQRT2);
}

float statistics_skew(const Statistics *statistics) {
    const float *const quantiles = statistics->quantiles;
    const float score = statistics_point_score(TAIL_POINT);
    const float tails = quantiles[TAIL_POINT] + quantiles[LAST_POINT - TAIL_POINT];
    const float largest = LARGEST_SKEW * statistics->deviation;
    return clamp((0.5F * tails - quantiles[LAST_POINT / 2]) / (score * score), -largest, largest);
}

static uint8_t code_below(size_t state) {
    return (uint8_t)(state > 0 ? (state - 1) * CODES_PER_STATE : SCORE_CODE_MAX);
}

static uint8_t code_above(size_t state) {
    return (uint8_t)(state + 1 < STATE_COUNT ? (state + 1) * CODES_PER_STATE : 0);
}

void statistics_open_traps(Statistics *statistics) {
    for (size_t state = 0; state < STATE_COUNT; state++) {
        uint8_t *const row = statistics->transitions[state];
        if (row[0] > code_below(state)) {
            row[0] = code_below(state);
        }
        if (row[LAST_POINT] < code_above(state)) {
            row[LAST_POINT] = code_above(state);
        }
    }
}

bool statistics_has_trap(const Statistics *statistics) {
    for (size_t state = 0; state < STATE_COUNT; state++) {
        const uint8_t *const row = statistics->transitions[state];
        if (row[0] > code_below(state) || row[LAST_POINT] < code_above(state)) {
            return true;
        }
    }
    return false;
}
