#include "model/statistics.h"

#include "dsp/curves.h"
#include "dsp/vectorised.h"

#include <float.h>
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

int8_t statistics_skew_code(const Statistics *statistics) {
    const float largest = at_least(LARGEST_SKEW * statistics->deviation, FLT_MIN);
    return (int8_t)lroundf(INT8_MAX * (statistics_skew(statistics) / largest));
}

VECTORISED void statistics_simplify(Statistics *statistics, int8_t skew_code) {
    const float deviation = statistics->deviation;
    const float skew = LARGEST_SKEW * deviation * at_least((float)skew_code / INT8_MAX, -1.0F);
    const float memory = clamp(statistics->correlation, -1.0F, 1.0F);
    const float renewal = sqrtf(1.0F - memory * memory);
    const float middle = 0.5F * SCORE_CODE_MAX;
    float draws[TABLE_POINTS];
    for (size_t point = 0; point < TABLE_POINTS; point++) {
        const float score = statistics_point_score(point);
        statistics->quantiles[point] = at_least(statistics_parabola(deviation, skew, score), -1.0F);
        draws[point] = score * (middle / SCORE_LIMIT);
    }
    int32_t codes[STATE_COUNT * TABLE_POINTS];
    for (size_t state = 0; state < STATE_COUNT; state++) {
        for (size_t point = 0; point < TABLE_POINTS; point++) {
            const float code = middle + memory * draws[state] + renewal * draws[point];
            codes[state * TABLE_POINTS + point] =
                (int32_t)(clamp(code, 0.0F, SCORE_CODE_MAX) + 0.5F);
        }
    }
    uint8_t *const transitions = (uint8_t *)&statistics->transitions;
    for (size_t i = 0; i < sizeof statistics->transitions; i++) {
        transitions[i] = (uint8_t)codes[i];
    }
    statistics_open_traps(statistics);
}

bool statistics_is_simple(const Statistics *statistics) {
    Statistics simple = *statistics;
    statistics_simplify(&simple, statistics_skew_code(statistics));
    bool is_same =
        memcmp(simple.transitions, statistics->transitions, sizeof simple.transitions) == 0;
    for (size_t point = 0; point < TABLE_POINTS; point++) {
        is_same &= simple.quantiles[point] == statistics->quantiles[point];
    }
    return is_same;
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
