#include "engine/voice/attack.h"

#include "dsp/units.h"
#include "dsp/vectorised.h"
#include "engine/voice/envelope.h"

static const float QUICKENING_S = 0.015F;
static const float LARGEST_LIFT = 6.0F;
static const float LARGEST_NOISE_SHARE = 0.3F; /* of the power, unless it was recorded so */
static const float VARIED_SHARE = 0.3F; /* of the attack; the variation fades during the rest */

static Variation mixed_variation(const RenderContext *context) {
    const Variation *const a = &context->model->variation;
    const Variation *const b = context->morph_model != NULL ? &context->morph_model->variation : a;
    const float morph = context->params.morph.value;
    const float scale = context->params.values[CONTROL_VARIATION];
    return (Variation){
        scale * mix(a->time, b->time, morph),
        scale * mix(a->level_db, b->level_db, morph),
        scale * mix(a->partials_db, b->partials_db, morph),
        scale * mix(a->noise_db, b->noise_db, morph),
        scale * mix(a->contour, b->contour, morph),
    };
}

/* Half of the variance is each component's own. The other half is common to the noise, and to each
 * octave of partials. */
static void draw_gains(Attack *attack, const Variation *variation, Random *random) {
    float *const gains = attack->log_gains;
    random_normals(random, gains, COMPONENT_LIMIT);
    for (size_t first = 0, end = BAND_COUNT; first < COMPONENT_LIMIT;
         first = end, end = smaller(2 * end + 1 - BAND_COUNT, COMPONENT_LIMIT)) {
        const float common = random_normal(random);
        const float db = first == 0 ? variation->noise_db : variation->partials_db;
        for (size_t c = first; c < end; c++) {
            gains[c] = NEPERS_PER_DB * db * (float)M_SQRT1_2 * (common + gains[c]);
        }
    }
}

/* What changes a short note's loudness is drawn without outliers, which would be heard as accents.
 */
void attack_start(Attack *attack, AttackMode mode, const RenderContext *context, Random *random) {
    *attack = (Attack){.mode = mode, .speed = 1.0F, .contour_scale = 1.0F};
    const Variation variation = mixed_variation(context);
    if (mode == ATTACK_MODE_ORIGINAL && context->params.values[CONTROL_VARIATION] > 0.0F) {
        attack->speed = expf(variation.time * random_even(random));
        attack->log_gain = NEPERS_PER_DB * variation.level_db * random_even(random);
        attack->contour_scale += variation.contour * random_even(random);
        draw_gains(attack, &variation, random);
    }
}

void attack_skip(Attack *attack) {
    attack->position = attack->contour_position = 1.0F;
    attack->elapsed_s = RISE_S;
}

void attack_quicken(Attack *attack, float rise_s, float share) {
    if (share > attack->quickening_target) {
        attack->rise_s = attack->quickening > 0.0F ? attack->rise_s : rise_s;
        attack->quickening_target = share;
        attack->quickening = attack->elapsed_s > 0.0F ? attack->quickening : share;
    }
}

void attack_compress(Attack *attack, float length_s) {
    attack->compressed_s = length_s;
    attack->contour_scale = 0.0F;
}

/* A point that is still needed is kept, so the envelopes have no step even if the timbre moves. */
static void mix_points(Attack *attack, const Timbre *timbre) {
    const size_t count = BAND_COUNT + timbre->partial_count;
    const size_t point = attack_place(attack->position).index;
    for (size_t side = point; side < point + 2; side++) {
        if (count > attack->mixed_count || side > attack->point + 1) {
            timbre_attack(timbre, side, attack->points[side % 2]);
        }
    }
    attack->point = point;
    attack->mixed_count = count;
}

void attack_advance(Attack *attack, const Timbre *timbre, const RenderContext *context,
                    bool rises) {
    if (attack_is_over(attack)) {
        return;
    }
    const float scale = context->params.values[CONTROL_ATTACK_SCALE];
    const float step_s = context->model_step_s / scale;
    const float length_s =
        timbre->attack_s + (attack->mode == ATTACK_MODE_LINEAR ? 0.0F : timbre->settling_s);
    const float rise_s = attack->quickening > 0.0F ? attack->rise_s : RISE_S;
    attack->elapsed_s +=
        rises ? at_most(step_s, rise_s * context->frame_s / (2.0F * SHORTEST_STAGE_S)) : 0.0F;
    attack->quickening =
        at_most(attack->quickening + context->frame_s / QUICKENING_S, attack->quickening_target);
    float hurry = 1.0F;
    if (attack->compressed_s > 0.0F) {
        hurry = at_least(length_s / attack->compressed_s, 1.0F);
    } else if (attack->position * length_s < timbre->attack_s) {
        const float quick = attack->quickening > 0.0F ? timbre->attack_s / attack->rise_s : 0.0F;
        hurry =
            mix(timbre->attack_speed, at_least(quick, timbre->attack_speed), attack->quickening);
    }
    const float step = attack->speed * step_s / length_s;
    const float largest_step = context->frame_s / SHORTEST_STAGE_S;
    attack->position = at_most(attack->position + at_most(hurry * step, largest_step), 1.0F);
    /* A recording that is slow to speak has no pitch to speak of until it does. */
    const bool is_early = attack->contour_position * length_s < timbre->attack_s;
    const float contour_hurry = at_least(sqrtf(hurry), is_early ? timbre->attack_speed : 1.0F);
    attack->contour_position = at_most(attack->contour_position + contour_hurry * step, 1.0F);
    if (attack->position < 1.0F && attack->mode != ATTACK_MODE_LINEAR) {
        mix_points(attack, timbre);
    }
}

VECTORISED static float rms_with(const Timbre *timbre, const float *gains) {
    float levels[COMPONENT_LIMIT];
    for (size_t c = 0; c < BAND_COUNT + timbre->partial_count; c++) {
        levels[c] = timbre->levels[c] * gains[c];
    }
    return levels_total_rms(levels, timbre->partial_count) + 1e-20F;
}

/* The level of the whole over that of the sustain, given what the envelopes add up to. */
static float wanted_level(const Attack *attack, const Timbre *timbre, float recorded) {
    const float own_share = 1.0F - timbre->rise[ATTACK_POINTS - 1];
    const float level = attack->mode == ATTACK_MODE_LINEAR
                            ? recorded
                            : table_read(timbre->rise, attack_place(attack->elapsed_s / RISE_S)) +
                                  own_share * recorded;
    return attack->quickening > 0.0F
               ? mix(level, smoothstep(attack->elapsed_s / attack->rise_s), attack->quickening)
               : level;
}

VECTORISED static void scale_levels(float *levels, size_t count, float gain) {
    for (size_t c = 0; c < count; c++) {
        levels[c] *= gain;
    }
}

/* The partials make up the difference. Lifted with them, the scratch before a slow tone would
 * become a burst. */
static void set_rms(const Timbre *timbre, float rms, float *gains) {
    float noise = 1e-30F;
    for (size_t band = 0; band < BAND_COUNT; band++) {
        noise += powf(timbre->levels[band] * gains[band], 2.0F);
    }
    const float power = at_least(powf(rms_with(timbre, gains), 2.0F), noise);
    const float tonal = at_least(power - noise, 1e-30F);
    const float allowed = at_most(noise, rms * rms * at_least(LARGEST_NOISE_SHARE, noise / power));
    scale_levels(gains, BAND_COUNT, sqrtf(allowed / noise));
    scale_levels(&gains[BAND_COUNT], timbre->partial_count,
                 at_most(sqrtf(at_least(rms * rms - allowed, 0.0F) / tonal), LARGEST_LIFT));
}

VECTORISED void attack_apply(const Attack *attack, const Timbre *timbre, float *levels) {
    if (attack_is_over(attack)) {
        return;
    }
    if (attack->position >= 1.0F) {
        scale_levels(&levels[BAND_COUNT], timbre->partial_count,
                     wanted_level(attack, timbre, 1.0F));
        return;
    }
    const size_t count = BAND_COUNT + timbre->partial_count;
    const TablePlace place = attack_place(attack->position);
    const float *const before = attack->points[place.index % 2];
    const float *const after = attack->points[1 - place.index % 2];
    float gains[COMPONENT_LIMIT] = {0};
    for (size_t c = 0; c < count; c++) {
        const float recorded = mix(before[c], after[c], place.share);
        gains[c] = attack->mode == ATTACK_MODE_LINEAR ? attack->position : recorded;
    }
    const float recorded_rms = rms_with(timbre, gains);
    const float sustain_rms = levels_total_rms(timbre->levels, timbre->partial_count) + 1e-20F;
    const float weight = smoothstep((1.0F - attack->position) / (1.0F - VARIED_SHARE));
    for (size_t c = 0; c < count; c++) {
        gains[c] *= fast_exp(weight * attack->log_gains[c]);
    }
    const float level = wanted_level(attack, timbre, recorded_rms / sustain_rms);
    set_rms(timbre, sustain_rms * level * fast_exp(weight * attack->log_gain), gains);
    for (size_t c = 0; c < count; c++) {
        levels[c] *= gains[c];
    }
}

float attack_cents(const Attack *attack, const Timbre *timbre) {
    if (attack_is_over(attack) || attack->mode != ATTACK_MODE_ORIGINAL) {
        return 0.0F;
    }
    return attack->contour_scale *
           table_read(timbre->attack_cents, attack_place(attack->contour_position));
}

float attack_fluctuation(const Attack *attack, const Timbre *timbre) {
    const float left = 1.0F - attack->position;
    if (attack_is_over(attack) || attack->mode != ATTACK_MODE_ORIGINAL) {
        return attack->position;
    }
    return attack->position + timbre->attack_fluctuation * left * left;
}
