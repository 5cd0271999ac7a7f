/* What the steps from a library to a model share. build.c runs them in order. */
#ifndef GLOOO_MODELLING_BUILDER_BUILD_STATE_H
#define GLOOO_MODELLING_BUILDER_BUILD_STATE_H

#include "analysis/assemble/strike_summary.h"
#include "analysis/assemble/variation.h"
#include "base/log.h"
#include "modelling/builder/build_options.h"
#include "modelling/builder/cache.h"
#include "modelling/builder/spool.h"

#include <math.h>

enum {
    SHAPE_PARTIALS = 12
};

/* What stays in memory of an analysed sound. */
typedef struct {
    float pitch;    /* as measured; NAN if the sound is unusable or was not analysed */
    float force_db; /* how hard it was played, by its level and brightness */
    float flaw_db;  /* a penalty, in the units of a difference in timbre */
    float shape_db[SHAPE_PARTIALS];
    AttackProfile attack;
    Harmonicity harmonicity; /* of a struck sound */
    SpoolItem spooled;
    bool was_analyzed; /* even if it proved unusable */
    bool contradicts;  /* its stated pitch */
    bool is_chosen;
} Take;

typedef struct {
    Library *library;
    const BuildOptions *options;
    const Log *log;
    Take *takes;          /* one for each entry */
    size_t guessed_count; /* of the dynamics that come from the sound */
    /* Frequencies in names mostly come from a pitch detector, with its octave errors. */
    bool names_are_measured;
    Cache cache;
    Spool spool;
    atomic_size_t cached_count; /* of the analyses that the cache had */
} BuildState;

static inline bool build_is_usable(const BuildState *build, size_t index) {
    return build->library->entries[index].state == ENTRY_WANTED;
}

/* Valid once the takes are chosen. */
static inline bool build_is_spare(const BuildState *build, size_t index) {
    return build_is_usable(build, index) && !build->takes[index].is_chosen;
}

static inline bool build_is_struck(const BuildState *build) {
    return build->library->note_kind == NOTES_STRUCK;
}

/* Whether a struck sound's pitch is beyond doubt, as a string's is and a bell's is not. */
static inline bool take_shows_pitch(const Take *take) {
    return take->harmonicity.share > 0.85F;
}

/* Players miss a note by up to a quarter tone, and a little more. */
static inline bool take_agrees(const Take *take, double pitch) {
    return fabs(take->pitch - pitch) < 0.75;
}

#endif
