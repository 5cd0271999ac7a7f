/* Label files of Sonic Visualiser and Audacity; docs/reference/libraries.md describes them. */
#ifndef GLOOO_SAMPLE_LIBRARY_LABELS_LABELS_H
#define GLOOO_SAMPLE_LIBRARY_LABELS_LABELS_H

#include "base/error.h"
#include "sample_library/markers.h"

#include <limits.h>

/* Fails if the markers do not lie within a recording of that duration; an end that was rounded up
 * is clamped to it. Errors name the file and, where there is one, the line. */
MUST_CHECK bool labels_read_for(const char *path, double duration_s, Markers *markers,
                                Error *error);

/* Whether a file is meant as a note's labels, perhaps with faults: most of its rows are labels, and
 * of two kinds at least. */
bool labels_are_meant(const char *path);

/* Whether the extension is one that the editors export. */
bool labels_have_extension(const char *path);

/* Looks for such a file as NAME.wav.txt, then NAME.txt, and likewise for the editors' other
 * extensions. */
bool labels_find_beside(const char *sound_path, char path[static PATH_MAX]);

/* As points, which both editors import. */
MUST_CHECK bool labels_write(const char *path, const Markers *markers, Error *error);

#endif
