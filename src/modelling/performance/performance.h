/* Unsegmented monophonic playing or singing to a model; docs/internals/method.md gives the
 * method. */
#ifndef GLOOO_MODELLING_PERFORMANCE_PERFORMANCE_H
#define GLOOO_MODELLING_PERFORMANCE_PERFORMANCE_H

#include "modelling/performance/training_set.h"

/* Shows its progress, and says how much of the playing it could use. */
MUST_CHECK Model *performance_model(const Performance *performance, const char *name,
                                    const char *credit, bool keep_levels, Error *error);

#endif
