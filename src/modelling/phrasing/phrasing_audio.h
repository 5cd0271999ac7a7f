/* The sound files that --phrasing names. */
#ifndef GLOOO_MODELLING_PHRASING_PHRASING_AUDIO_H
#define GLOOO_MODELLING_PHRASING_PHRASING_AUDIO_H

#include "cli/command.h"
#include "sample_library/library.h"

/* Lists and probes these files, and those in these folders. `output_path` may be NULL. */
MUST_CHECK Library *phrasing_audio_open(const TextList *paths, const char *output_path,
                                        const Log *log, Error *error);

#endif
