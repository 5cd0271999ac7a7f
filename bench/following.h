/* The cost of following an input, without the engine. */
#ifndef GLOOO_BENCH_FOLLOWING_H
#define GLOOO_BENCH_FOLLOWING_H

#include "model/model.h"

MUST_CHECK bool print_following(const Model *model, Error *error);

#endif
