/* The phrasing that a library of notes shows: its vibrato and its slurs. */
#ifndef GLOOO_MODELLING_PHRASING_LIBRARY_PHRASING_H
#define GLOOO_MODELLING_PHRASING_LIBRARY_PHRASING_H

#include "modelling/builder/build_options.h"
#include "modelling/phrasing/learn.h"
#include "sample_library/library.h"

/* Both take the library's model, with a style's phrasing. */

/* Learns only if at least half of the sounds were recorded with vibrato. The analysis has taken it
 * out of them, so the phrasing alone plays it. */
MUST_CHECK bool library_learn_vibrato(const Library *library, const BuildOptions *options,
                                      const Log *log, Model *model, LearnedFigures *learned,
                                      Error *error);

/* A legato sample that cannot be read is skipped with a warning, unless the build is strict. */
MUST_CHECK bool library_learn_slurs(const Library *library, const BuildOptions *options,
                                    const Log *log, Model *model, LearnedFigures *learned,
                                    Error *error);

#endif
