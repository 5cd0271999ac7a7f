#include "engine/output/bus.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

bool bus_init(Bus *bus, size_t port_count, size_t length, Error *error) {
    *bus = (Bus){
        .port_count = port_count,
        .length = length,
        .samples = memory_new_aligned(port_count * length, sizeof(float), error),
    };
    return bus->samples != NULL;
}

void bus_clear(Bus *bus) {
    free(bus->samples);
    *bus = (Bus){0};
}

void bus_silence(Bus *bus) {
    memset(bus->sounding, 0, sizeof bus->sounding);
}

bool bus_is_silent(const Bus *bus) {
    return memchr(bus->sounding, true, bus->port_count) == NULL;
}

float *bus_open(Bus *bus, size_t port) {
    float *const samples = bus->samples + port * bus->length;
    if (!bus->sounding[port]) {
        memset(samples, 0, bus->length * sizeof *samples);
        bus->sounding[port] = true;
    }
    return samples;
}

void bus_copy(const Bus *bus, size_t start, size_t count, float *const *ports, size_t offset) {
    for (size_t port = 0; port < bus->port_count; port++) {
        const float *const samples = bus_read(bus, port);
        if (ports[port] == NULL) {
            continue;
        }
        if (samples != NULL) {
            memcpy(ports[port] + offset, samples + start, count * sizeof(float));
        } else {
            memset(ports[port] + offset, 0, count * sizeof(float));
        }
    }
}
