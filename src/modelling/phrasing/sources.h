/* Gives a new model its phrasing from all that is at hand, and says where it came from. */
#ifndef GLOOO_MODELLING_PHRASING_SOURCES_H
#define GLOOO_MODELLING_PHRASING_SOURCES_H

#include "cli/command.h"
#include "model/model.h"
#include "model/styles.h"
#include "modelling/builder/build_options.h"
#include "modelling/performance/training_set.h"
#include "sample_library/library.h"

typedef struct {
    bool sets_style; /* otherwise it is inferred */
    Style style;
    TextList audio; /* files and folders of playing */
} PhrasingOptions;

/* A model with neither a library nor a performance is a converted one. */
typedef struct {
    const PhrasingOptions *options;
    const BuildOptions *build;
    const char *path; /* of the library, the original model or the first file of playing */
    const Library *library;
    const Performance *performance;
    const Library *audio; /* from phrasing_audio_open */
} PhrasingSources;

/* Each source replaces the figures that it shows: style, library, performance, audio. */
MUST_CHECK bool phrasing_give(Model *model, const PhrasingSources *sources, const Log *log,
                              Error *error);

#endif
