/* Library tables; docs/reference/libraries.md describes them. */
#ifndef GLOOO_SAMPLE_LIBRARY_TABLE_TABLE_H
#define GLOOO_SAMPLE_LIBRARY_TABLE_TABLE_H

#include "sample_library/library.h"

/* Gives a library of at least one entry. Errors name the file and the line. */
MUST_CHECK Library *library_table_read(const char *path, Error *error);

#endif
