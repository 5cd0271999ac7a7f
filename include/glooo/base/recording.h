/* A sound file in memory, as one channel. */
#ifndef GLOOO_BASE_RECORDING_H
#define GLOOO_BASE_RECORDING_H

#include "glooo/base/error.h"

#include <stdint.h>

typedef struct {
    float *samples; /* all finite */
    size_t sample_count;
    uint32_t rate_hz;
} Recording;

/* Reads any format that libsndfile knows. Channels are averaged; where that would cancel the
 * sound, the strongest channel is taken instead. */
MUST_CHECK bool recording_read(const char *path, Recording *recording, Error *error);

void recording_free(Recording *recording);

#endif
