/* Encodes a short sound as MP3, in memory. */
#ifndef GLOOO_IO_MP3_ENCODER_H
#define GLOOO_IO_MP3_ENCODER_H

#include "base/error.h"

#include <stdint.h>

enum {
    MP3_RATE_HZ = 44100
};

typedef struct {
    uint8_t *bytes; /* release with free() */
    size_t size;
} Mp3;

/* One channel at MP3_RATE_HZ. The bit rate is constant, so equal lengths give equal sizes. For one
 * thread at a time. */
MUST_CHECK bool mp3_encode(const float *samples, size_t count, Mp3 *mp3, Error *error);

#endif
