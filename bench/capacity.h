/* The most voices that play in time, from a single pass of each number that is tried. */
#ifndef GLOOO_BENCH_CAPACITY_H
#define GLOOO_BENCH_CAPACITY_H

#include "cast.h"

MUST_CHECK bool print_capacity(const Cast *cast, Error *error);

#endif
