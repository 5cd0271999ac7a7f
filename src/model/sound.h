/* One note of a model: the statistics of its partials and noise bands. */
#ifndef GLOOO_MODEL_SOUND_H
#define GLOOO_MODEL_SOUND_H

#include "base/error.h"
#include "base/limits.h"
#include "dsp/bark.h"
#include "dsp/curves.h"
#include "model/statistics.h"

#include <math.h>

enum {
    /* A sound's components are its noise bands followed by its partials. */
    COMPONENT_LIMIT = BAND_COUNT + PARTIAL_LIMIT,
    ATTACK_POINTS = 32,
    DRIFT_BANDS = 4,
    JITTER_BANDS = 5,
    PULSE_HARMONICS = 6,
    FIRST_PULSED_BAND = 12, /* from 1720 Hz; lower bands are too narrow to follow a period */
};

#define RISE_S 0.7F /* which the points of a sound's rise span */

/* Fluctuation band b reaches from edge b to edge b + 1. Levels drift in the first DRIFT_BANDS. */
extern const float FLUCTUATION_EDGES_HZ[JITTER_BANDS + 1];

/* One partial or noise band of one sound. What a voice mixes comes first, to share cache lines. */
typedef struct {
    float drift[DRIFT_BANDS]; /* standard deviation of the level's natural logarithm */
    float shared;             /* correlation of the drift with the sound's common one, -1 to 1 */
    float release_lambda;     /* of (1 - u) exp(-lambda u); at least 0 */
    float release_deviation;
    float brightness; /* what /brightness 1 adds to the level's natural logarithm, if learned */
    Statistics level; /* a partial's peak amplitude, a band's RMS */
    /* Level over its mean. The first point is 0 and the last is 1. See attack_point_time. */
    float attack[ATTACK_POINTS];
} Component;

/* What only a partial has. */
typedef struct {
    Statistics ratio;   /* frequency over k * f0 */
    float phase_cycles; /* of a sine, at one moment of the sustain; 0 to 1 */
} Partial;

/* The gain of the noise within a period: a sine at each multiple of f0, plus the constant that
 * makes its mean square 1. */
typedef struct {
    float depths[PULSE_HARMONICS];
    float phases_cycles[PULSE_HARMONICS]; /* at the moment of the partials' phases */
} Pulse;

typedef enum {
    RELEASE_MEASURED,
    RELEASE_BORROWED, /* from other sounds of the model */
    RELEASE_DEFAULT,
} ReleaseSource;

/* Optional; replay.h reads and writes it. The sound owns the codes, even if it is pooled. */
typedef struct {
    uint32_t frame_count;
    uint32_t loop_first;
    float frame_s;
    uint16_t *codes; /* NULL if the trajectories were not kept */
} Replay;

typedef struct {
    char *name;      /* the recording's file name, without folders */
    float pitch;     /* as measured: decimal MIDI with A4 at 440 Hz */
    float key_cents; /* from there to the note that was meant; see sound_transposition */
    uint32_t layer;
    float recorded_db; /* RMS of the recorded sustain in dBFS, before any levelling */
    float sustain_s;   /* how much steady sound the statistics rest on */
    float attack_s;    /* until the level has risen */
    float settling_s;  /* for which the attack's envelopes go on after that */
    float attack_cents[ATTACK_POINTS]; /* the pitch's contour; it ends at 0 */
    float attack_fluctuation;          /* the fast fluctuation at the start, over the sustain's */
    /* The level over the sustain's with which a note starts, whatever its envelopes add up to. It
     * ends at 1. If it is all 0, the envelopes decide. */
    float rise[ATTACK_POINTS];
    float attack_speed; /* at which the envelopes are played until the level has risen */
    float release_s;
    ReleaseSource release_source;
    float step_hz;                    /* steps a second of this sound's chains */
    float jitter_cents[JITTER_BANDS]; /* standard deviation of the pitch */
    float vibrato_cents;              /* of the recording, 0 for none; only phrasing plays it */
    float vibrato_hz;
    Pulse pulse;
    float air[AIR_BANDS]; /* the RMS of each, over that of the last noise band */
    /* A second source that beats with the first: its distance, and its amplitude over the first's.
     * The components' levels are those of both together. */
    float second_cents;
    float second_level;
    float ensemble;         /* 1 if many sources make each partial's frequency wander on its own */
    float struck;           /* 1 if it is struck or plucked, as struck.h describes; else 0 */
    bool has_brightness;    /* the components have a learned brightness; else it is a tilt */
    uint32_t partial_count; /* 1 to PARTIAL_LIMIT */
    Component *components;  /* BAND_COUNT + partial_count */
    Partial *partials;      /* partial_count */
    bool pooled;            /* both arrays lie in the model's pool, and go with the model */
    Replay replay;
    const struct PackedSound *packed; /* see model_pack */
} Sound;

/* The frequency of partial k, from 0, in the unit of the fundamental. Every frequency of a model's
 * partial comes from here. A `ratio` of 1 gives the nominal frequency. */
static inline float partial_frequency(float fundamental, size_t k, float ratio) {
    return fundamental * (float)(int32_t)(k + 1) * ratio; /* int32_t lets loops vectorise */
}

/* In semitones, for playing it at `pitch`. From its measured pitch to its key a sound is only
 * retuned, so that a key plays its own recording even if the player missed the note. */
static inline float sound_transposition(const Sound *sound, float pitch) {
    const float distance = pitch - sound->pitch;
    const float to_key = 0.01F * sound->key_cents;
    return distance - clamp(distance, at_most(to_key, 0.0F), at_least(to_key, 0.0F));
}

static inline float pulse_constant(const float depths[PULSE_HARMONICS]) {
    return sqrtf(at_least(1.0F - 0.5F * squares_of(depths, PULSE_HARMONICS), 0.0F));
}

/* The share of attack and settling at which a point of the attack's tables lies, and the way back.
 * The onset gets the finest steps. */
static inline float attack_point_time(float point) {
    const float position = clamp(point / (ATTACK_POINTS - 1), 0.0F, 1.0F);
    return position * position;
}

static inline TablePlace attack_place(float time) {
    return table_place(sqrtf(time) * (ATTACK_POINTS - 1), ATTACK_POINTS);
}

/* Gives a zeroed sound silent, still components, harmonic partials, a straight attack of 50 ms, the
 * default release, and chains that step once a frame. `pitch` shapes the default release. */
MUST_CHECK bool sound_init(Sound *sound, const char *name, float pitch, uint32_t partial_count,
                           Error *error);

/* Releases what the sound owns and zeroes it. */
void sound_clear(Sound *sound);

/* The mean frequency of a sound's partial, from 0. */
double sound_partial_hz(const Sound *sound, size_t k);

/* The power of the components from `first` to before `end`, at a time after the note's start. */
float sound_attack_power(const Sound *sound, size_t first, size_t end, float time_s);

/* When the attack first comes within 25 dB of the sustain, to the nearest of its points. */
float sound_speaking_s(const Sound *sound);

/* RMS of the mean levels of all components, without the model's gain. */
float sound_rms(const Sound *sound);

#endif
