/* The start of one note: the model's attack, varied, and quickened where the note must speak at
 * once. */
#ifndef GLOOO_ENGINE_VOICE_ATTACK_H
#define GLOOO_ENGINE_VOICE_ATTACK_H

#include "dsp/random.h"
#include "engine/context.h"

typedef struct {
    AttackMode mode;
    float position;         /* 0 to 1, over attack and settling */
    float contour_position; /* likewise; the pitch takes its time, even if the level is sped up */
    float elapsed_s;        /* of the model's time */

    /* This note's draws. */
    float speed;
    float contour_scale;
    float log_gain;
    float log_gains[COMPONENT_LIMIT];

    /* A quickened attack keeps its changes of timbre, but its level rises within `rise_s`. */
    float rise_s;
    float quickening; /* 0 to 1 */
    float quickening_target;
    float compressed_s; /* 0 unless attack_compress was called */

    /* The envelopes on both sides of the position, mixed for the timbre: an even point and an odd
     * one. */
    size_t point;       /* the earlier */
    size_t mixed_count; /* of components; set it to 0 for another timbre */
    float points[2][COMPONENT_LIMIT];
} Attack;

void attack_start(Attack *attack, AttackMode mode, const RenderContext *context, Random *random);

/* The note begins in its sustain. */
void attack_skip(Attack *attack);

/* By a share from 0 to 1. It takes effect at once at the note's start, and smoothly later. */
void attack_quicken(Attack *attack, float rise_s, float share);

/* For a note that comes out of a dip: the whole attack passes in this time, and the pitch is left
 * to the phrasing. */
void attack_compress(Attack *attack, float length_s);

/* Without `rises`, the level stays where it is while timbre and pitch go on. */
void attack_advance(Attack *attack, const Timbre *timbre, const RenderContext *context, bool rises);

/* Multiplies the level of each of the timbre's components. */
void attack_apply(const Attack *attack, const Timbre *timbre, float *levels);

float attack_cents(const Attack *attack, const Timbre *timbre);

/* The factor on the depth of the fast fluctuation. */
float attack_fluctuation(const Attack *attack, const Timbre *timbre);

static inline bool attack_is_over(const Attack *attack) {
    return attack->position >= 1.0F && attack->contour_position >= 1.0F &&
           attack->elapsed_s >= RISE_S;
}

#endif
