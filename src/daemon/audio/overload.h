/* Decides from the load of each period how much the engine sheds: upper partials first, and voices
 * if that is not enough. It reads no clock. */
#ifndef GLOOO_DAEMON_AUDIO_OVERLOAD_H
#define GLOOO_DAEMON_AUDIO_OVERLOAD_H

#include "engine/shedding.h"

#include <stddef.h>

enum {
    OVERLOAD_PERIODS = 3,       /* in a row; fewer may just have been preempted */
    OVERLOAD_FEWEST_VOICES = 4, /* so few are never the cause, and are left alone */
};

typedef struct {
    float load; /* the share of its time that the period's work took */
    float duration_s;
    uint32_t voice_count;
} PeriodLoad;

/* Zeroed, it sheds nothing. */
typedef struct {
    PeriodLoad recent[OVERLOAD_PERIODS];
    size_t next;
    float depth;       /* from 0, for no shedding, to 1, for all the partials that may go */
    float deepest_s;   /* for how long it has been 1 */
    float calm_s;      /* with time to spare, since the last overload */
    float voice_limit; /* 0 for none */
} Overload;

void overload_step(Overload *overload, PeriodLoad period);

Shedding overload_shedding(const Overload *overload);

#endif
