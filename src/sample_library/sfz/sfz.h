/* SFZ instruments; docs/reference/libraries.md says how they are read. */
#ifndef GLOOO_SAMPLE_LIBRARY_SFZ_SFZ_H
#define GLOOO_SAMPLE_LIBRARY_SFZ_SFZ_H

#include "sample_library/library.h"
#include "sample_library/selection.h"

/* Adds each selected note once, however many regions play it, and wants one articulation. */
MUST_CHECK bool sfz_read(Library *library, const Selection *selection, const Log *log,
                         Error *error);

#endif
