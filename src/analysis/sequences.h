/* A model's glissando and legato, from a library's two-note sequences. */
#ifndef GLOOO_ANALYSIS_SEQUENCES_H
#define GLOOO_ANALYSIS_SEQUENCES_H

#include "glooo/analysis/build.h"

/* Sets the medians over the usable sequences, and leaves alone what none of them shows. */
MUST_CHECK bool sequences_measure(const Library *library, const BuildOptions *options,
                                  const Log *log, Model *model, Error *error);

#endif
