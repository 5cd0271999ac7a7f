/* Measures a held note of a model against its recording. */
#ifndef GLOOO_EVALUATION_HELD_CRITERIA_H
#define GLOOO_EVALUATION_HELD_CRITERIA_H

#include "evaluation/note_pair.h"
#include "report/comparison.h"

/* Sets tuning, partials, noise and attack, and the movement if the note is long enough. */
MUST_CHECK bool held_criteria_measure(const NotePair *pair, float values[CRITERION_COUNT],
                                      Error *error);

#endif
