/* Library tables; docs/making-a-model.md describes them. */
#ifndef GLOOO_LIBRARY_TABLE_H
#define GLOOO_LIBRARY_TABLE_H

#include "glooo/library/library.h"

/* Gives a library of at least one entry. Errors name the file and the line. */
MUST_CHECK Library *table_read(const char *path, Error *error);

#endif
