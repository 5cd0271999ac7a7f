#include "glooo/library/open.h"

#include "glooo/library/table.h"

Library *library_open(const char *path, const Log *log, Error *error) {
    (void)log;
    return table_read(path, error);
}
