/* Plays every note of a library with a model, and measures the two against each other. */
#ifndef GLOOO_EVALUATION_COMPARE_H
#define GLOOO_EVALUATION_COMPARE_H

#include "base/log.h"
#include "model/model.h"
#include "report/listening.h"
#include "sample_library/selection.h"

typedef struct {
    const char *library_path;
    Selection selection; /* the model decides the kind of notes */
    size_t thread_count; /* 0 for all cores; the result does not depend on it */
} CompareRequest;

/* The model is packed. Unless `listening` is NULL, it gets a spread of the notes. Fails if no note
 * can be compared. The caller clears both results in either case. */
MUST_CHECK bool compare(const Model *model, const CompareRequest *request, const Log *log,
                        Comparison *comparison, Listening *listening, Error *error);

#endif
