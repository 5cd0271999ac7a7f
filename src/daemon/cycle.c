#include "glooo/daemon/cycle.h"

/* An event that seems further ahead than this was stamped before the clock jumped. */
enum {
    PLAUSIBLE_PERIODS = 4
};

/* The event's sample in this period; `count` or more if it belongs to a later one. */
static uint32_t due_offset(const TimedEvent *timed, uint32_t start, uint32_t count) {
    const uint32_t offset = timed->arrival + count - start; /* huge if the event is late */
    return offset < PLAUSIBLE_PERIODS * count ? offset : 0;
}

void cycle_run(Cycle *cycle, float *const *ports, uint32_t start, uint32_t count) {
    uint32_t done = 0;
    /* Only what waits now: a flood of events cannot keep the cycle from ending. */
    for (size_t waiting = ring_waiting(&cycle->events); waiting > 0; waiting--) {
        const TimedEvent *timed = ring_peek(&cycle->events);
        const uint32_t offset = due_offset(timed, start, count);
        if (offset >= count) {
            break;
        }
        if (offset > done) {
            engine_render(cycle->engine, ports, done, offset - done);
            done = offset;
        }
        engine_apply(cycle->engine, &timed->event);
        ring_pop(&cycle->events);
    }
    engine_render(cycle->engine, ports, done, count - done);
    atomic_store(&cycle->active_voices, engine_active_voices(cycle->engine));
    atomic_store(&cycle->is_silent, engine_is_silent(cycle->engine));
}
