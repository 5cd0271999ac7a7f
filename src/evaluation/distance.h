/* Differences in level between the two sides of a note. */
#ifndef GLOOO_EVALUATION_DISTANCE_H
#define GLOOO_EVALUATION_DISTANCE_H

#include "evaluation/note_pair.h"

#define HIGHEST_COMPARED_HZ 10000.0F

/* The mean difference in dB between two lists of powers, each relative to its note's. Powers below
 * `floor_db` count as that, and those that lie there on both sides do not count. */
float distance_db(const float *recorded, const float *played, size_t count, double floor_db);

/* The same for partials, which it first scales to a sum of 1 on each side. */
float distance_of_partials_db(float *recorded, float *played, size_t count);

/* The same for the spectrum over the first `duration_s`, relative to each side's `powers`. */
MUST_CHECK bool distance_of_attacks(const NotePair *pair, const double powers[SIDE_COUNT],
                                    float duration_s, float *db, Error *error);

#endif
