/* One frame of every port. Ports that nothing was written to cost no work. */
#ifndef GLOOO_ENGINE_OUTPUT_BUS_H
#define GLOOO_ENGINE_OUTPUT_BUS_H

#include "engine/settings.h"

typedef struct {
    size_t port_count;
    size_t length;
    float *samples;
    bool sounding[ENGINE_PORT_LIMIT];
} Bus;

MUST_CHECK bool bus_init(Bus *bus, size_t port_count, size_t length, Error *error);
void bus_clear(Bus *bus);

/* Begins a frame of silence. */
void bus_silence(Bus *bus);

bool bus_is_silent(const Bus *bus);

/* The port's samples, to add to. Several threads may each open ports of their own. */
float *bus_open(Bus *bus, size_t port);

/* NULL for a silent port. */
static inline const float *bus_read(const Bus *bus, size_t port) {
    return bus->sounding[port] ? bus->samples + port * bus->length : NULL;
}

/* Copies `count` samples from `start` on to ports[p][offset], for the ports that are not NULL. */
void bus_copy(const Bus *bus, size_t start, size_t count, float *const *ports, size_t offset);

#endif
