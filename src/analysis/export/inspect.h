/* The first steps of the analysis as files; docs/reference/libraries.md describes them. */
#ifndef GLOOO_ANALYSIS_EXPORT_INSPECT_H
#define GLOOO_ANALYSIS_EXPORT_INSPECT_H

#include "cli/batch.h"

typedef struct {
    bool force;   /* labels beside the sound are ignored, and may be replaced */
    bool resynth; /* tonal and residual audio go with the trajectories */
} InspectOptions;

/* Both are BatchTasks, and take InspectOptions. */
MUST_CHECK bool inspect_segments(const Job *job, const void *options, Error *error);
MUST_CHECK bool inspect_trajectories(const Job *job, const void *options, Error *error);

#endif
