/* One period of audio: all that the audio thread does, apart from asking JACK for buffers. */
#ifndef GLOOO_DAEMON_CYCLE_H
#define GLOOO_DAEMON_CYCLE_H

#include "glooo/daemon/ring.h"
#include "glooo/engine/engine.h"

/* All that the audio thread touches. Other threads write to the ring and read the atomics. */
typedef struct {
    Engine *engine;
    Ring events;
    _Atomic uint32_t active_voices;
    _Atomic bool is_silent;
} Cycle;

/* Fills `count` samples of every port; `start` is the first one's time on the sample clock. An
 * event is applied one period after its arrival, so events keep their distances. Never allocates,
 * locks or makes a system call. */
void cycle_run(Cycle *cycle, float *const *ports, uint32_t start, uint32_t count);

#endif
