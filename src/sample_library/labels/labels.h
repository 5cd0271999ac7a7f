/* Label files of Sonic Visualiser and Audacity; docs/reference/libraries.md describes them. */
#ifndef GLOOO_SAMPLE_LIBRARY_LABELS_LABELS_H
#define GLOOO_SAMPLE_LIBRARY_LABELS_LABELS_H

#include "base/error.h"
#include "sample_library/markers.h"

#include <limits.h>

/* Errors name the file and, where there is one, the line. */
MUST_CHECK bool labels_read(const char *path, Markers *markers, Error *error);

/* Fails if the markers do not lie within the recording. An end that was rounded up is clamped to
 * the duration. */
MUST_CHECK bool labels_fit(Markers *markers, double duration_s, Error *error);

/* labels_read, then labels_fit. */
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
