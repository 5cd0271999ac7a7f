/* The stereo mix of the component ports, for the speakers. */
#ifndef GLOOO_ENGINE_MONITOR_H
#define GLOOO_ENGINE_MONITOR_H

#include "glooo/dsp/limiter.h"

#include "bus.h"
#include "stage.h"

typedef struct {
    float gains[COMPONENT_LIMIT][MONITOR_CHANNELS];
    Limiter limiter;
} Monitor;

void monitor_init(Monitor *monitor, const EngineSettings *settings);

/* Reads the bus's component ports and writes its last two. */
void monitor_mix(Monitor *monitor, const Stage *stage, Bus *bus);

#endif
