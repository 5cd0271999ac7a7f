/* What phrasing adds to one note: its join, level, pitch and vibrato, from one draw of the figures.
 * It knows nothing of the notes to come. */
#ifndef GLOOO_ENGINE_VOICE_NOTE_SHAPE_H
#define GLOOO_ENGINE_VOICE_NOTE_SHAPE_H

#include "engine/context.h"
#include "engine/voice/pitch_intensity.h"
#include "engine/voice/waver.h"

enum {
    TUNED_SPANS = 3
};

typedef enum {
    JOIN_NONE,    /* after a rest, or in a chord */
    JOIN_TOUCH,   /* the note before has just ended */
    JOIN_REPEAT,  /* the same, at the same pitch */
    JOIN_OVERLAP, /* the note before is still held, on another key */
    JOIN_SLUR,    /* the note before goes on into this one, in the same voice */
} JoinKind;

/* Level or pitch. Once the player steers it, the phrasing leaves it alone. */
typedef struct {
    bool is_steered;
    float idle_s; /* since it was last steered */
    float share;  /* of the phrasing, 0 to 1 */
} Dimension;

/* Zeroed, it adds nothing. */
typedef struct {
    bool is_phrased;
    JoinKind join;
    PitchIntensity note;
    float age_s;
    float figures[FIGURE_COUNT];
    uint32_t frame_count;
    float speed;                /* of its smoothing */
    float tilts[PARTIAL_LIMIT]; /* what each partial gains with the level */
    Dimension level;
    Dimension pitch;

    float offset_db; /* of the whole note from what was asked for */
    float pitch_db;  /* the part of that which belongs to its pitch */
    float taper_db;
    float scoop_cents;
    float own_drift;  /* the share of the model's drift that is left */
    float expected_s; /* how long the note may be */
    float cents_integral;
    float heard_integrals[TUNED_SPANS]; /* the same with the vibrato */
    Random random; /* its own, so that its length leaves the draws of later notes alone */
    Waver swell;
    float swell_db;
    Waver wander;
    Waver vibrato;
    float couplings[2][PARTIAL_LIMIT]; /* of each level to the vibrato's sine and cosine */

    /* What it adds at the end of the present frame. */
    float level_db; /* without the dip */
    float dip_db;
    float noise_db;
    float slow_cents;
    float held_back_cents;
    float vibrato_cents; /* to each side */
    float shimmer_db;
} NoteShape;

/* Whether the model that counts has phrasing. */
bool note_shape_is_offered(const RenderContext *context);

/* `previous` is the note that it joins, or NULL. For a slur it is the shape itself. */
void note_shape_start(NoteShape *shape, JoinKind join, const NoteShape *previous,
                      PitchIntensity note, const Timbre *timbre, const RenderContext *context,
                      Strata *strata, Random *random);

/* The player has moved it. `from_start` if that is how the note began. */
void note_shape_steer(Dimension *dimension, bool from_start);

/* Whether its dip is the join, in place of a plain quick attack. */
bool note_shape_has_dip(const NoteShape *shape);

/* How long the note before takes to fall into the dip, and this one to come out of it. */
float note_shape_fall_s(const NoteShape *shape);
float note_shape_join_s(const NoteShape *shape);

void note_shape_advance(NoteShape *shape, const RenderContext *context);

/* Multiplies the level of each of the timbre's components. */
void note_shape_apply(const NoteShape *shape, const Timbre *timbre, float *levels);

static inline float note_shape_cents(const NoteShape *shape) {
    return shape->slow_cents + shape->vibrato_cents * shape->vibrato.sine - shape->held_back_cents;
}

/* The shares that it leaves to the model's drift and slow jitter, and to the sine vibrato. */
float note_shape_drift_share(const NoteShape *shape, const Params *params);
float note_shape_jitter_share(const NoteShape *shape, const Params *params);
float note_shape_sine_share(const NoteShape *shape, const Params *params);

#endif
