/* Label files of Sonic Visualiser and Audacity; docs/making-a-model.md describes them. */
#ifndef GLOOO_LIBRARY_LABELS_H
#define GLOOO_LIBRARY_LABELS_H

#include "glooo/base/error.h"
#include "glooo/library/markers.h"

enum {
    LABELS_LIMIT_MIB = 1
};

/* Errors name the file and, where there is one, the line. */
MUST_CHECK bool labels_read(const char *path, Markers *markers, Error *error);

/* Fails if the markers do not lie within the recording. An end that is rounded up is put right. */
MUST_CHECK bool labels_fit(Markers *markers, double duration_s, Error *error);

#endif
