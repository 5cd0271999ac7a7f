/* Where libsndfile is in an output that we write for it. */
#ifndef GLOOO_IO_WRITE_CURSOR_H
#define GLOOO_IO_WRITE_CURSOR_H

#include <sndfile.h>

/* It must be the first member of the context that sf_open_virtual is given. */
typedef struct {
    sf_count_t position;
    sf_count_t length;
} WriteCursor;

/* The callbacks of such an output. `write` calls write_cursor_advance. */
SF_VIRTUAL_IO write_cursor_io(sf_vio_write write);

void write_cursor_advance(WriteCursor *cursor, sf_count_t size);

#endif
