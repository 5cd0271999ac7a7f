/* Gathers some of an engine's ports, block by block, into a sound file. */
#ifndef GLOOO_RENDER_PORT_FILE_H
#define GLOOO_RENDER_PORT_FILE_H

#include "engine/settings.h"
#include "io/sound_writer.h"

typedef struct {
    const char *path;
    uint32_t rate_hz;
    size_t first_port;
    size_t port_count;
    bool adds_up; /* to one channel */
    size_t block_length;
} PortFilePlan;

typedef struct {
    PortFilePlan plan;
    SoundWriter *writer;
    float *ports[ENGINE_PORT_LIMIT]; /* those that are wanted point into `planes` */
    float *planes;
    float *interleaved;
    size_t capacity; /* in samples of one port, as is the next */
    size_t filled;
    float peak;
} PortFile;

/* Takes a zeroed file, which must be cleared even after a failure. */
MUST_CHECK bool port_file_open(PortFile *file, const PortFilePlan *plan, Error *error);
void port_file_clear(PortFile *file);

/* How many samples are left of the present block. */
static inline size_t port_file_room(const PortFile *file) {
    return file->plan.block_length - file->filled % file->plan.block_length;
}

/* After `count` samples have been written to the ports, from `filled` on. */
MUST_CHECK bool port_file_advance(PortFile *file, size_t count, Error *error);

/* Until then, nothing appears at the path. */
MUST_CHECK bool port_file_commit(PortFile *file, Error *error);

#endif
