#include "engine/voice/strike.h"

#include "dsp/units.h"
#include "dsp/vectorised.h"
#include "engine/voice/envelope.h"
#include "model/curves.h"
#include "model/mix/timbre_levels.h"

/* So long is the strike itself, which /attack_scale stretches. The decay follows. */
static const float STRIKE_S = 0.03F;
static const float LATEST_ONSET_S = 0.2F; /* a component may be silent until then, and still come */
static const float INAUDIBLE = 3e-6F;     /* -110 dB */

static size_t component_count(const Strike *strike) {
    return BAND_COUNT + strike->timbre.list.count;
}

/* A softer strike is darker. Tilts leave the power as it is. */
VECTORISED static void find_gains(Strike *strike) {
    const TimbrePoint *const point = &strike->point;
    const StruckTimbre *const timbre = &strike->timbre;
    const float morph = timbre_point_morph(point);
    const StrikeForce force = struck_timbre_force(point);
    const float tilt = timbre_tilt(force.beyond_layers, point->brightness);
    const float per_hz = (float)(1.0 / pitch_to_hz(point->pitch));
    float means[COMPONENT_LIMIT];
    struck_timbre_log_levels(timbre, morph, 0, 0, component_count(strike), means);
    for (size_t k = 0; k < timbre->list.count; k++) {
        strike->ratios[k] =
            mix(timbre->list.modes[k].ratios[0], timbre->list.modes[k].ratios[1], morph);
    }
    for (size_t c = 0; c < component_count(strike); c++) {
        const float ratio =
            c < BAND_COUNT ? bark_centre_hz(c) * per_hz : strike->ratios[c - BAND_COUNT];
        strike->gains[c] = tilt * fast_log(at_least(ratio, 1.0F));
        means[c] = fast_exp(means[c] + strike->gains[c]);
    }
    const float common = logf(at_least(force.rms, FAINT) /
                              at_least(levels_total_rms(means, timbre->list.count), FAINT));
    for (size_t c = 0; c < component_count(strike); c++) {
        strike->gains[c] += common + strike->drawn[c];
    }
}

static void draw_variation(Strike *strike, const RenderContext *context, Random *random) {
    const TimbrePoint *const point = &strike->point;
    const Variation variation =
        (timbre_point_morph(point) > 0.5F ? point->other : point->model)->variation;
    const float amount = context->params.values[CONTROL_VARIATION];
    const float level_db = variation.level_db * random_even(random);
    const float noise_db = variation.noise_db * random_even(random);
    strike->speed = expf(amount * variation.time * random_even(random));
    float mode_db = 0.0F;
    for (size_t c = 0; c < component_count(strike); c++) {
        /* The two modes of a pair are struck alike. */
        const Mode *const modes = strike->timbre.list.modes;
        const bool is_paired =
            c > BAND_COUNT && modes_beat(&modes[c - BAND_COUNT - 1], &modes[c - BAND_COUNT]);
        mode_db = is_paired ? mode_db : variation.partials_db * random_even(random);
        strike->drawn[c] =
            amount * NEPERS_PER_DB * (level_db + (c < BAND_COUNT ? noise_db : mode_db));
    }
}

void strike_start(Strike *strike, const RenderContext *context, const TimbrePoint *point,
                  Random *random) {
    strike->point = *point;
    strike->point.intensity = at_least(point->intensity, 1e-4F);
    struck_timbre_match(&strike->timbre, &strike->point);
    draw_variation(strike, context, random);
    find_gains(strike);
    strike->noise = (DecayClock){.end = BAND_COUNT};
    strike->modes = (DecayClock){.end = component_count(strike)};
    strike->damping = 0.0F;
    oscillators_reset(&strike->oscillators);
    for (size_t k = 0; k < strike->timbre.list.count; k++) {
        strike->release_lambdas[k] = strike->timbre.list.modes[k].release_lambda;
        strike->oscillators.phases[k] =
            phase_from_cycles(strike->timbre.list.modes[k].phase_cycles);
    }
}

/* Reads the points on both sides of the clock's time. */
static void read_points(Strike *strike, DecayClock *clock, size_t next_point, size_t first,
                        size_t end) {
    const float morph = timbre_point_morph(&strike->point);
    const size_t point = larger(next_point - 1, 1); /* the rise to point 1 is a gain of its own */
    if (clock->next_point != point) {
        struck_timbre_log_levels(&strike->timbre, morph, point, first, end, strike->levels[1]);
    }
    memcpy(&strike->levels[0][first], &strike->levels[1][first], (end - first) * sizeof(float));
    if (next_point != point) {
        struck_timbre_log_levels(&strike->timbre, morph, next_point, first, end, strike->levels[1]);
    }
    clock->next_point = next_point;
    clock->from_s = decay_point_s((float)next_point - 1.0F);
    clock->to_s = decay_point_s((float)next_point);
}

VECTORISED static void read_levels(Strike *strike, DecayClock *clock, size_t first, size_t end,
                                   float *restrict levels) {
    if (clock->next_point == 0 || clock->time_s >= clock->to_s) {
        read_points(strike, clock,
                    larger((size_t)decay_point_at(clock->time_s), clock->next_point) + 1, first,
                    end);
    }
    const float share = (clock->time_s - clock->from_s) / (clock->to_s - clock->from_s);
    const float rise = clock->next_point == 1 ? share : 1.0F;
    const float *const before = strike->levels[0];
    const float *const after = strike->levels[1];
    for (size_t c = first; c < clock->end; c++) {
        const float log_level = mix(before[c], after[c], share) + strike->gains[c];
        levels[c] = at_least(rise * fast_exp(log_level) - INAUDIBLE, 0.0F);
    }
    while (clock->time_s > LATEST_ONSET_S && clock->end > first && levels[clock->end - 1] == 0.0F &&
           after[clock->end - 1] <= before[clock->end - 1]) {
        clock->end--;
    }
}

VECTORISED static void damp(Strike *strike, const RenderContext *context, float *restrict levels) {
    const Sound *const nearest = strike->timbre.nearest[timbre_point_morph(&strike->point) > 0.5F];
    if (nearest->release_s >= UNDAMPED_S && strike->damping == 0.0F) {
        return;
    }
    const float release_s = at_least(
        nearest->release_s * context->params.values[CONTROL_RELEASE_SCALE], SHORTEST_STAGE_S);
    const float largest_lambda = release_s / QUICKEST_DECAY_S;
    strike->damping = at_most(strike->damping + context->model_step_s / release_s, 1.0F);
    for (size_t band = 0; band < BAND_COUNT; band++) {
        const float lambda = nearest->packed->levels[band].release_lambda;
        levels[band] *= release_curve(strike->damping, at_most(lambda, largest_lambda));
    }
    for (size_t c = BAND_COUNT; c < strike->modes.end; c++) {
        const float lambda = strike->release_lambdas[c - BAND_COUNT];
        levels[c] *= release_curve(strike->damping, at_most(lambda, largest_lambda));
    }
}

static void follow_point(Strike *strike, const TimbrePoint *point) {
    TimbrePoint *const own = &strike->point;
    const bool morphs = own->other != NULL && point->morph != own->morph;
    if (morphs || point->intensity != own->intensity || point->brightness != own->brightness) {
        own->intensity = point->intensity;
        own->brightness = point->brightness;
        own->morph = point->morph;
        find_gains(strike);
    }
    if (morphs) {
        strike->noise.next_point = strike->modes.next_point = 0;
        strike->modes.end = component_count(strike);
    }
}

size_t strike_advance(Strike *strike, const RenderContext *context, const TimbrePoint *point,
                      bool is_released, float levels[COMPONENT_LIMIT]) {
    const float *const values = context->params.values;
    const bool decays = strike->noise.time_s >= STRIKE_S;
    const float step_s =
        context->model_step_s * (decays ? strike->speed : 1.0F / values[CONTROL_ATTACK_SCALE]);
    const float pace = values[CONTROL_FREEZE] > 0.0F ? 0.0F : 1.0F / values[CONTROL_DECAY_SCALE];
    strike->modes.time_s += step_s * (decays ? pace : 1.0F);
    strike->noise.time_s += step_s * (decays ? at_least(pace, 1.0F) : 1.0F);
    follow_point(strike, point);
    memset(levels, 0, BAND_COUNT * sizeof *levels);
    if (strike->noise.end > 0) {
        read_levels(strike, &strike->noise, 0, BAND_COUNT, levels);
    }
    read_levels(strike, &strike->modes, BAND_COUNT, component_count(strike), levels);
    if (is_released && decays) {
        damp(strike, context, levels);
    }
    return strike->modes.end - BAND_COUNT;
}

bool strike_is_over(const Strike *strike) {
    return strike->damping >= 1.0F || (strike->noise.end == 0 && strike->modes.end == BAND_COUNT);
}
