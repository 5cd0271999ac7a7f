#include "io/mp3_encoder.h"

#include "base/memory.h"
#include "io/write_cursor.h"

#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

enum {
    PADDING_BYTES = 16384
};

static const double COMPRESSION = 0.667; /* 128 kbit/s, which is under half a byte a sample */

typedef struct {
    WriteCursor cursor;
    uint8_t *bytes;
    sf_count_t capacity;
    bool overflowed;
} Mp3Buffer;

static sf_count_t buffer_write(const void *bytes, sf_count_t size, void *context) {
    Mp3Buffer *const buffer = context;
    if (buffer->cursor.position < 0 || size > buffer->capacity - buffer->cursor.position) {
        buffer->overflowed = true;
        return 0;
    }
    memcpy(buffer->bytes + buffer->cursor.position, bytes, (size_t)size);
    write_cursor_advance(&buffer->cursor, size);
    return size;
}

static bool encode(const float *samples, sf_count_t count, Mp3Buffer *buffer, Error *error) {
    SF_VIRTUAL_IO io = write_cursor_io(buffer_write);
    SF_INFO info = {.samplerate = MP3_RATE_HZ,
                    .channels = 1,
                    .format = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III};
    SNDFILE *const file = sf_open_virtual(&io, SFM_WRITE, &info, buffer);
    if (file == NULL) {
        return error_set_code(error, GLOOO_ERROR_SYSTEM, "cannot encode MP3: %s",
                              sf_strerror(NULL));
    }
    int mode = SF_BITRATE_MODE_CONSTANT;
    double compression = COMPRESSION;
    (void)sf_command(file, SFC_SET_BITRATE_MODE, &mode, sizeof mode);
    (void)sf_command(file, SFC_SET_COMPRESSION_LEVEL, &compression, sizeof compression);
    const bool written = sf_write_float(file, samples, count) == count;
    return (sf_close(file) == 0 && written && !buffer->overflowed) ||
           error_set_code(error, GLOOO_ERROR_SYSTEM, "cannot encode MP3");
}

bool mp3_encode(const float *samples, size_t count, Mp3 *mp3, Error *error) {
    const size_t capacity = count / 2 + PADDING_BYTES;
    Mp3Buffer buffer = {.bytes = memory_new(capacity, 1, error), .capacity = (sf_count_t)capacity};
    if (buffer.bytes == NULL || !encode(samples, (sf_count_t)count, &buffer, error)) {
        free(buffer.bytes);
        return false;
    }
    *mp3 = (Mp3){buffer.bytes, (size_t)buffer.cursor.length};
    return true;
}
