/* Paths that were written on systems where letter case does not matter. */
#ifndef GLOOO_LIBRARY_LOCATE_H
#define GLOOO_LIBRARY_LOCATE_H

#include "glooo/base/error.h"

/* As path_beside, but backslashes are slashes, and each name that is not there as written is
 * replaced by one that differs only in letter case or in how its accents are stored, if there is
 * one. */
MUST_CHECK char *locate_beside(const char *anchor, const char *relative, Error *error);

#endif
