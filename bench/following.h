/* What following costs, in CPU time. */
#ifndef GLOOO_BENCH_FOLLOWING_H
#define GLOOO_BENCH_FOLLOWING_H

#include "glooo/model/model.h"

/* Prints a row for the analyser alone and one for each mode with it, all without the engine: the
 * median microseconds of 256 samples at 48 kHz, and the share of a core. */
MUST_CHECK bool bench_following(const Model *model, Error *error);

#endif
