/* The TU-Note violin library as it is published; docs/reference/libraries.md gives the rules. */
#ifndef GLOOO_SAMPLE_LIBRARY_TU_NOTE_TU_NOTE_H
#define GLOOO_SAMPLE_LIBRARY_TU_NOTE_TU_NOTE_H

#include "base/log.h"
#include "sample_library/library.h"
#include "sample_library/selection.h"

#include <limits.h>

/* Whether a folder's entries include a single sound with its list, and the library's top folder. */
bool tu_note_find_root(const Library *library, char root[static PATH_MAX]);

/* Keeps the single sounds of one microphone, gives them what the list and the labels say, and adds
 * the two-note sequences. */
MUST_CHECK bool tu_note_apply(Library *library, const char *root, const Selection *selection,
                              const Log *log, Error *error);

#endif
