#include "daemon/audio/overload.h"

#include "base/limits.h"
#include "dsp/curves.h"
#include "dsp/units.h"

#include <float.h>

/* Shedding rises above the high load and falls below the low one. */
static const float HIGH_LOAD = 0.8F;
static const float TARGET_LOAD = 0.7F;
static const float LOW_LOAD = 0.6F;

/* Of the partials that go, against the loudest voice. */
static const float SHALLOWEST_DB = -66.0F;
static const float DEEPEST_DB = -36.0F;

static const float RISE_S = 0.1F;        /* from no depth to all, while periods are still in time */
static const float SETTLE_S = 0.02F;     /* for partials to fade, so that the load shows the gain */
static const float PARTIALS_GAIN = 2.0F; /* the most that the load is expected to fall by that */
static const float HOLD_S = 2.0F;
static const float FALL_S = 4.0F;

/* Preemption only ever adds time, so the lowest load is the engine's own. */
static float lowest_load(const Overload *overload) {
    float load = overload->recent[0].load;
    for (size_t i = 1; i < OVERLOAD_PERIODS; i++) {
        load = at_most(load, overload->recent[i].load);
    }
    return load;
}

/* Voices that are fading out count in both the load and the number, so none is shed twice. */
static float affordable_voices(PeriodLoad period) {
    return (float)period.voice_count * TARGET_LOAD / at_least(period.load, FLT_EPSILON);
}

static float most_affordable_voices(const Overload *overload) {
    float count = 0.0F;
    for (size_t i = 0; i < OVERLOAD_PERIODS; i++) {
        count = at_least(count, affordable_voices(overload->recent[i]));
    }
    return count;
}

static void shed_more(Overload *overload, float load, PeriodLoad period) {
    overload->calm_s = 0.0F;
    overload->depth =
        load >= 1.0F ? 1.0F : at_most(overload->depth + period.duration_s / RISE_S, 1.0F);
    const float hoped_gain = overload->deepest_s < SETTLE_S ? PARTIALS_GAIN : 1.0F;
    const float limit =
        at_least(hoped_gain * most_affordable_voices(overload), OVERLOAD_FEWEST_VOICES);
    if (limit < (float)period.voice_count &&
        (overload->voice_limit == 0.0F || limit < overload->voice_limit)) {
        overload->voice_limit = limit;
    }
}

/* Notes cost most as they begin, and a voice that is shed is lost. So the limit rises as soon as
 * there is room, while partials come back slowly. */
static void shed_less(Overload *overload, PeriodLoad period) {
    if (overload->voice_limit > 0.0F) {
        overload->voice_limit =
            clamp(affordable_voices(period), overload->voice_limit, VOICE_LIMIT);
    }
    overload->calm_s = at_most(overload->calm_s + period.duration_s, HOLD_S);
    if (overload->calm_s >= HOLD_S) {
        overload->depth = at_least(overload->depth - period.duration_s / FALL_S, 0.0F);
    }
    if (overload->depth == 0.0F) {
        overload->voice_limit = 0.0F;
    }
}

void overload_step(Overload *overload, PeriodLoad period) {
    overload->recent[overload->next] = period;
    overload->next = (overload->next + 1) % OVERLOAD_PERIODS;
    overload->deepest_s = overload->depth < 1.0F ? 0.0F : overload->deepest_s + period.duration_s;
    const float load = lowest_load(overload);
    if (load > HIGH_LOAD && period.voice_count > OVERLOAD_FEWEST_VOICES) {
        shed_more(overload, load, period);
    } else if (load < LOW_LOAD || period.voice_count == 0) {
        shed_less(overload, period);
    }
}

Shedding overload_shedding(const Overload *overload) {
    if (overload->depth == 0.0F) {
        return (Shedding){0};
    }
    return (Shedding){(float)db_to_gain(mix(SHALLOWEST_DB, DEEPEST_DB, overload->depth)),
                      (uint32_t)overload->voice_limit};
}
