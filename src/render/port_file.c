#include "render/port_file.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK_LENGTH = 1024, /* samples gathered for one write, unless a block is longer */
    PLANE_SKEW = 16,     /* keeps the planes from sharing their cache sets */
};

static size_t channel_count_of(const PortFilePlan *plan) {
    return plan->adds_up ? 1 : plan->port_count;
}

bool port_file_open(PortFile *file, const PortFilePlan *plan, Error *error) {
    const size_t block = plan->block_length;
    file->plan = *plan;
    file->capacity = (CHUNK_LENGTH + block - 1) / block * block;
    const size_t stride = file->capacity + PLANE_SKEW;
    file->planes = memory_new(plan->port_count * stride, sizeof(float), error);
    file->interleaved = memory_new(channel_count_of(plan) * file->capacity, sizeof(float), error);
    if (!file->planes || !file->interleaved) {
        return false;
    }
    for (size_t p = 0; p < plan->port_count; p++) {
        file->ports[plan->first_port + p] = &file->planes[p * stride];
    }
    file->writer =
        sound_writer_open(plan->path, plan->rate_hz, (uint32_t)channel_count_of(plan), error);
    return file->writer != NULL;
}

void port_file_clear(PortFile *file) {
    sound_writer_free(file->writer);
    free(file->interleaved);
    free(file->planes);
}

static bool flush(PortFile *file, Error *error) {
    const size_t channel_count = channel_count_of(&file->plan);
    const size_t length = file->filled;
    float *samples = file->interleaved;
    memset(samples, 0, length * channel_count * sizeof *samples);
    for (size_t p = 0; p < file->plan.port_count; p++) {
        const float *plane = file->ports[file->plan.first_port + p];
        float *channel = &samples[file->plan.adds_up ? 0 : p];
        for (size_t i = 0; i < length; i++) {
            channel[i * channel_count] += plane[i];
        }
    }
    for (size_t i = 0; i < length * channel_count; i++) {
        file->peak = fabsf(samples[i]) > file->peak ? fabsf(samples[i]) : file->peak;
    }
    file->filled = 0;
    return sound_writer_write(file->writer, samples, length, error);
}

bool port_file_advance(PortFile *file, size_t count, Error *error) {
    file->filled += count;
    return file->filled < file->capacity || flush(file, error);
}

bool port_file_commit(PortFile *file, Error *error) {
    return flush(file, error) && sound_writer_commit(file->writer, error);
}
