/* What a model keeps of one sustain trajectory's level and fast fluctuation.
 *
 * Both tables are indexed by a normal score: a value's rank in its trajectory, expressed as the
 * point of a standard normal distribution with the same rank. The 21 points are evenly spaced from
 * -SCORE_LIMIT (the 1st percentile) to +SCORE_LIMIT (the 99th). A score says nothing about absolute
 * size, so one chain can walk through the tables of loud and soft neighbours alike. */
#ifndef GLOOO_MODEL_STATISTICS_H
#define GLOOO_MODEL_STATISTICS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    TABLE_POINTS = 21,
    STATE_COUNT = 21,
    /* Transitions hold scores as whole numbers: 0 is -SCORE_LIMIT, SCORE_CODE_MAX is
     * +SCORE_LIMIT, and state s lies at s * CODES_PER_STATE. */
    CODES_PER_STATE = 12,
    SCORE_CODE_MAX = (STATE_COUNT - 1) * CODES_PER_STATE,
    /* These play their tables. Higher partials and the noise bands play a process with the same
     * standard deviation, skew and correlation, which is far cheaper. */
    TABLED_PARTIALS = 12,
};

#define SCORE_LIMIT 2.3263479F

typedef struct {
    float mean;
    float median;
    /* Of the fast fluctuation, as a share of the mean. 0 means that the trajectory stands still:
     * its tables are then those of statistics_still(). */
    float deviation;
    float correlation;             /* between the scores of successive steps, -1 to 1 */
    float quantiles[TABLE_POINTS]; /* value / mean - 1; never falling, never below -1 */
    uint8_t transitions[STATE_COUNT][TABLE_POINTS]; /* per state, quantiles of the next score */
} Statistics;

/* A trajectory that stays at `value`. */
void statistics_still(Statistics *statistics, float value);

/* The score of table point or state `index`, and the share of values below it. */
float statistics_point_score(size_t index);
double statistics_point_rank(size_t index);

/* Without its tables, a fluctuation is this parabola in a normal score (Cornish and Fisher). */
static inline float statistics_parabola(float deviation, float skew, float score) {
    return deviation * score + skew * (score * score - 1.0F);
}

/* The skew that suits the table of quantiles. */
float statistics_skew(const Statistics *statistics);

/* The same in the steps of a file: INT8_MAX is the largest that the standard deviation allows. */
int8_t statistics_skew_code(const Statistics *statistics);

/* Sets both tables to those of the parabola and of a first-order normal process. A file then needs
 * only the skew to restore them. */
void statistics_simplify(Statistics *statistics, int8_t skew_code);
bool statistics_is_simple(const Statistics *statistics);

/* Widens the ends of the transitions until the chain can leave every state in both directions. */
void statistics_open_traps(Statistics *statistics);
bool statistics_has_trap(const Statistics *statistics);

#endif
