/* How a player shapes and joins notes: a distribution for each of a few figures, from which every
 * note draws afresh. docs/internals/phrasing.md describes them. */
#ifndef GLOOO_MODEL_PHRASING_H
#define GLOOO_MODEL_PHRASING_H

#include "dsp/random.h"

#include <stdbool.h>

typedef enum {
    FIGURE_DIP,
    FIGURE_JOIN,
    FIGURE_JOIN_NOISE,
    FIGURE_SLUR_DIP,
    FIGURE_SLUR,
    FIGURE_STEP,
    FIGURE_RISE,
    FIGURE_SWELL,
    FIGURE_TUNING,
    FIGURE_SCOOP,
    FIGURE_WANDER,
    FIGURE_VIBRATO,
    FIGURE_VIBRATO_RATE,
    FIGURE_VIBRATO_DELAY,
    FIGURE_DEPTH_WAVER,
    FIGURE_RATE_WAVER,
    FIGURE_SHIMMER,
    FIGURE_COUNT,
} Figure;

typedef struct {
    const char *key;
    const char *label;
    const char *unit;
    bool is_logarithmic; /* its distribution is that of its natural logarithm */
    float min;           /* of a draw */
    float max;
} FigureSpec;

extern const FigureSpec FIGURE_SPECS[FIGURE_COUNT];

/* What a note's figures may depend on. Each is 0 for a usual note. */
typedef enum {
    CONTEXT_INTERVAL,
    CONTEXT_REGISTER,
    CONTEXT_LOUDNESS,
    CONTEXT_TEMPO,
    CONTEXT_COUNT,
} ContextTerm;

#define USUAL_INTERVAL_SEMITONES 2.0F
#define USUAL_NOTE_S 0.5F
#define USUAL_INTENSITY 0.7F

enum {
    PITCH_LEVEL_COUNT = 128 /* one for each MIDI note */
};

typedef struct {
    float terms[CONTEXT_COUNT];
} NoteContext;

/* Zeroed, there is none. The figures are normal, and share one common cause. */
typedef struct {
    float centre_pitch; /* of the register; 0 without phrasing */
    float means[FIGURE_COUNT];
    float deviations[FIGURE_COUNT];
    float loadings[FIGURE_COUNT]; /* each figure's correlation with the common cause */
    float slopes[FIGURE_COUNT][CONTEXT_COUNT];
    float tilt;       /* the dB that partial k gains, times ln k, with each dB of the note */
    float scoop_sign; /* its mean: -1 if every note starts flat */
    float scoop_lean; /* what is added to that when the note before was higher */
    float taper_db;   /* how far a long note's level sinks */
    float pitch_levels_db[PITCH_LEVEL_COUNT]; /* against the others; 0 if it is not known */
    float pitch_spread_db;                    /* their standard deviation */
} Phrasing;

static inline bool phrasing_exists(const Phrasing *phrasing) {
    return phrasing->centre_pitch > 0.0F;
}

size_t pitch_level_index(float pitch);

/* How much of its taper a note has at this age, 0 to 1. */
float phrasing_taper_share(float age_s);

/* `interval` and `previous_s` are those to the note before, and `loudness_db` is relative to the
 * usual. */
NoteContext phrasing_context(float centre_pitch, float pitch, float interval, float loudness_db,
                             float previous_s);

/* In the figure's unit, this many standard deviations from its median. */
float phrasing_value(const Phrasing *phrasing, Figure figure, NoteContext context, float score);

/* Each distribution is cut into eight equally likely strata, which take turns in a random order.
 * So no phrase is all extremes, or without them. Zeroed, none has had its turn. */
typedef struct {
    uint8_t drawn[FIGURE_COUNT + 1]; /* a bit for each; the last is for the common cause */
} Strata;

void phrasing_draw(const Phrasing *phrasing, NoteContext context, Strata *strata, Random *random,
                   float figures[FIGURE_COUNT]);

#endif
