/* A text file that is printed with stdio, with the promises of output.h. */
#ifndef GLOOO_BASE_PRINTOUT_H
#define GLOOO_BASE_PRINTOUT_H

#include "glooo/base/error.h"

#include <stdio.h>

/* It need not check its writes. */
typedef void Printer(FILE *stream, const void *context);

MUST_CHECK bool printout_save(const char *path, Printer *print, const void *context, Error *error);

#endif
