/* A whole library to a model. */
#ifndef GLOOO_ANALYSIS_BUILD_H
#define GLOOO_ANALYSIS_BUILD_H

#include "glooo/base/log.h"
#include "glooo/library/library.h"
#include "glooo/model/model.h"

typedef struct {
    const char *name;
    const char *credit;
    size_t thread_count; /* 0 for all cores; the model does not depend on it */
    bool strict;         /* an unusable sound is an error, not a warning */
    bool keep_levels;
} BuildOptions;

/* Takes a library that has passed library_probe. Shows its progress, and warns of each sound that
 * it skips. */
MUST_CHECK Model *build_model(const Library *library, const BuildOptions *options, const Log *log,
                              Error *error);

#endif
