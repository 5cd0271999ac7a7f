/* A note's trajectories over a whole recording, measured and written piece by piece. */
#ifndef GLOOO_ANALYSIS_TRACE_H
#define GLOOO_ANALYSIS_TRACE_H

#include "glooo/analysis/note.h"
#include "glooo/base/batch.h"

typedef struct {
    size_t partial_count;
    double tonal_share; /* of the recording's energy */
} TraceSummary;

/* Needs the same memory for a note of any length, besides the recording. */
MUST_CHECK bool trace_write(const Job *job, const Recording *recording, const Note *note,
                            bool resynth, TraceSummary *summary, Error *error);

#endif
