/* Numbered jobs on the performance's threads, with a progress bar. */
#ifndef GLOOO_PERFORMANCE_JOBS_H
#define GLOOO_PERFORMANCE_JOBS_H

#include "glooo/performance/material.h"

typedef bool JobFunction(void *context, size_t index, Error *error);

/* The error is that of the first job that failed, on any number of threads. */
MUST_CHECK bool jobs_run(const Performance *performance, const char *activity,
                         JobFunction *function, void *context, size_t count, Error *error);

#endif
