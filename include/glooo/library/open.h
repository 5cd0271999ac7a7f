/* Decides what kind of library a path is, and reads it. */
#ifndef GLOOO_LIBRARY_OPEN_H
#define GLOOO_LIBRARY_OPEN_H

#include "glooo/base/log.h"
#include "glooo/library/library.h"
#include "glooo/library/selection.h"

/* Gives a library of at least one entry. The log is told what was passed over. */
MUST_CHECK Library *library_open(const char *path, const Selection *selection, const Log *log,
                                 Error *error);

#endif
