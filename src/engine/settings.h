/* What is fixed for the life of an engine, and the ports that follow from it. */
#ifndef GLOOO_ENGINE_SETTINGS_H
#define GLOOO_ENGINE_SETTINGS_H

#include "base/limits.h"
#include "base/task_runner.h"
#include "spatial/harmonics.h"
#include "spatial/hrtf.h"
#include "spatial/scene.h"

enum {
    TUNING_MIN_HZ = 220,
    TUNING_MAX_HZ = 880,
    MONITOR_CHANNELS = 2,
    ENGINE_PORT_LIMIT = COMPONENT_PORT_LIMIT + MONITOR_CHANNELS + HARMONIC_LIMIT,
    VOICES_AUTO = 0,
};

/* Of the first instrument. A macro, so that the config can spell it. */
#define DEFAULT_PARTIAL_GROUPS 80

/* The component ports of one instrument. */
typedef struct {
    PortCounts counts;
    uint8_t group_of_partial[PARTIAL_LIMIT]; /* both from 0; past the last means the last */
} InstrumentPorts;

typedef struct {
    uint32_t rate_hz; /* RATE_MIN_HZ to RATE_MAX_HZ */
    /* Of all instruments together, 1 to VOICE_LIMIT. VOICES_AUTO allows what their players need. */
    uint32_t voice_count;
    uint32_t expected_players; /* of all instruments; VOICES_AUTO reserves voices for so many */
    bool is_offline; /* nothing waits for the sound: VOICES_AUTO allows all voices, and their memory
                        is taken as they are used */
    uint32_t partial_count;    /* the most partials of a voice, 0 to PARTIAL_LIMIT */
    uint32_t instrument_count; /* 1 to INSTRUMENT_LIMIT */
    InstrumentPorts instruments[INSTRUMENT_LIMIT];
    float tuning_hz;           /* of A4, from TUNING_MIN_HZ to TUNING_MAX_HZ */
    uint64_t seed;             /* of the first instrument; each next one has 1 more */
    uint32_t ambisonics_order; /* 0 for none, to AMBISONICS_ORDER_LIMIT */
    const Hrtf *hrtf;          /* makes the monitor binaural; only engine_new reads it */
    /* Plays the instruments side by side, to the same samples. Zeroed for none. */
    TaskRunner runner;
} EngineSettings;

/* 48 kHz, automatic voices, all partials, A4 at 440 Hz, seed 1, and one instrument with 80 direct
 * partial groups and all noise bands. Further ones have 8 and 2 groups. */
EngineSettings engine_default_settings(void);

/* Fails for a value outside the ranges above. */
MUST_CHECK bool engine_check_settings(const EngineSettings *settings, Error *error);

/* The ports are, in order: each instrument's partial groups and noise groups, the monitor, and the
 * Ambisonics channels. */
static inline size_t engine_first_port(const EngineSettings *settings, size_t instrument) {
    size_t first = 0;
    for (size_t i = 0; i < instrument; i++) {
        first += port_count(settings->instruments[i].counts);
    }
    return first;
}

static inline size_t engine_component_port_count(const EngineSettings *settings) {
    return engine_first_port(settings, settings->instrument_count);
}

static inline size_t engine_port_count(const EngineSettings *settings) {
    return engine_component_port_count(settings) + MONITOR_CHANNELS +
           harmonic_count(settings->ambisonics_order);
}

#endif
