/* Measures a struck note of a model against its recording. */
#ifndef GLOOO_EVALUATION_STRUCK_CRITERIA_H
#define GLOOO_EVALUATION_STRUCK_CRITERIA_H

#include "evaluation/note_pair.h"
#include "report/comparison.h"

/* Sets attack and decay, and tuning and partials if the recording has spectral peaks. */
MUST_CHECK bool struck_criteria_measure(const NotePair *pair, float values[CRITERION_COUNT],
                                        Error *error);

#endif
