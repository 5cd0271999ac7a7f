/* A whole library to a model; docs/reference/libraries.md gives the rules. */
#ifndef GLOOO_MODELLING_BUILDER_BUILD_H
#define GLOOO_MODELLING_BUILDER_BUILD_H

#include "base/log.h"
#include "model/model.h"
#include "modelling/builder/build_options.h"
#include "sample_library/library.h"

/* Takes a library that has passed library_probe, and leaves the pitch, dynamic and state of every
 * entry as the model has them. Shows its progress, and reports what it leaves out. */
MUST_CHECK Model *build_model(Library *library, const BuildOptions *options, const Log *log,
                              Error *error);

/* The same without measuring the transitions. If no sound is usable, `model` is NULL and that is
 * no failure. */
MUST_CHECK bool build_rehearse(Library *library, const BuildOptions *options, const Log *log,
                               Model **model, Error *error);

/* What the player chose for a note, as the analysis measures it. */
typedef struct {
    float pitch;
    float intensity;
    float vibrato_cents;
    float vibrato_hz;
} Playing;

/* Makes no model, but fills `playings`, one for each entry, where the entry stays ENTRY_WANTED. */
MUST_CHECK bool build_survey(Library *library, const BuildOptions *options, const Log *log,
                             Playing *playings, Error *error);

#endif
