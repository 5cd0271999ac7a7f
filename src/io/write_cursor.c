#include "io/write_cursor.h"

static sf_count_t cursor_length(void *context) {
    return ((const WriteCursor *)context)->length;
}

static sf_count_t cursor_tell(void *context) {
    return ((const WriteCursor *)context)->position;
}

static sf_count_t cursor_seek(sf_count_t offset, int whence, void *context) {
    WriteCursor *const cursor = context;
    if (whence != SEEK_SET) {
        offset += whence == SEEK_CUR ? cursor->position : cursor->length;
    }
    cursor->position = offset;
    return offset;
}

SF_VIRTUAL_IO write_cursor_io(sf_vio_write write) {
    return (SF_VIRTUAL_IO){cursor_length, cursor_seek, NULL, write, cursor_tell};
}

void write_cursor_advance(WriteCursor *cursor, sf_count_t size) {
    cursor->position += size;
    if (cursor->position > cursor->length) {
        cursor->length = cursor->position;
    }
}
