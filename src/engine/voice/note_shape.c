#include "engine/voice/note_shape.h"

#include "dsp/units.h"
#include "dsp/vectorised.h"
#include "model/fields.h"

enum {
    TILTED_PARTIALS = 16, /* higher ones gain as this one does */
    WATCHED_PARTIALS = 8,
    SLOW_FRAMES = 4, /* swell and wander step this seldom, and are smoothed */
};

static const float STEERING_S = 0.3F; /* a note that follows this soon is steered too */
static const float HANDOVER_S = 0.15F;

/* In shares of the dip's length. */
static const float FALL = 0.35F;
static const float BOTTOM_END = 0.65F;
static const float RISE_END = 1.4F;
static const float LONGEST_JOIN = 0.3F;    /* of the note before, or a run would be all dips */
static const float LONGEST_FALL_S = 0.02F; /* or the new note would be late */
static const float LARGEST_NOISE_RISE_DB = 2.0F;
static const float LEAST_REPEAT_DIP_DB = 12.0F;
static const float LEAST_REPEAT_S = 0.06F;
static const float LEAST_SLUR_DIP_S = 0.05F;

static const float FIRST_STEP_SHARE = 0.3F;
static const float PULL_BACK_DB = 1.0F;          /* from further out, every step leads back */
static const float MEANT_INTENSITY_STEP = 0.02F; /* from this on, the player makes the step */
static const float RISE_END_S = 0.4F;
static const float TAPER_SPREAD = 0.25F; /* its standard deviation from note to note, as a share */
static const float SCOOP_END_S = 0.25F;
static const float SCOOPED_SHARE = 0.7F; /* the rest lies beyond the note, which keeps it in tune */
static const float SWELL_HZ = 1.3F;
static const float SLOWEST_SWELL_HZ = 0.28F;
static const float SWELL_SLOWING_S = 1.5F; /* a long note breathes more slowly */
static const float WANDER_HZ = 1.1F;
static const float WANDER_ONSET_S = 0.6F; /* a note first settles on its pitch */
static const WaverSpread SLOW_SPREAD = {0.3F, 0.35F};
static const float LARGEST_SWELL_DB = 6.0F;
static const float LARGEST_MEAN_CENTS = 6.5F;
static const float LARGEST_HEARD_CENTS = 9.0F; /* the mean with the vibrato */
static const float SMOOTHING_S = 0.012F;
static const float LARGEST_SHIMMER_DB = 3.5F;

/* Each of these parts of a note is in tune by itself: its body, what follows the join, and all. */
static const struct {
    float from_s;
    float shortest_s;
} TUNED[TUNED_SPANS] = {{0.4F, 0.7F}, {0.025F, 0.095F}, {0.0F, 0.12F}};

/* With /morph, the nearer model's. */
static const Phrasing *phrasing_of(const RenderContext *context) {
    const bool is_other = context->morph_model != NULL && context->params.morph.value > 0.5F;
    return &(is_other ? context->morph_model : context->model)->phrasing;
}

bool note_shape_is_offered(const RenderContext *context) {
    return phrasing_exists(phrasing_of(context));
}

static Dimension inherit(Dimension before) {
    const bool is_steered = before.is_steered && before.idle_s < STEERING_S;
    return (Dimension){is_steered, before.idle_s, is_steered ? 0.0F : 1.0F};
}

/* The model's own drift is turned down for a note that is drawn calmer than the recordings. */
static float drift_left(const Timbre *timbre, float shimmer_db) {
    const PackedSound *const sound = timbre_nearest_sound(timbre)->packed;
    float drift = 0.0F;
    float weights = 1e-20F;
    for (size_t k = 0; k < smaller(sound->envelope.partial_count, WATCHED_PARTIALS); k++) {
        const float level = sound->envelope.levels[BAND_COUNT + k];
        const float *const fast = &sound->levels[BAND_COUNT + k].drift[DRIFT_BANDS - 2];
        drift += level * sqrtf(squares_of(fast, 2));
        weights += level;
    }
    return at_most(NEPERS_PER_DB * shimmer_db * weights / (drift + 1e-20F), 1.0F);
}

/* Below 1 in fast playing. */
static float pace_of(float previous_s) {
    return at_most(previous_s / (0.6F * USUAL_NOTE_S), 1.0F);
}

/* A pitch that was never played is taken to differ from its neighbours as the others do. */
static float pitch_level_db(const Phrasing *phrasing, JoinKind join, const NoteShape *previous,
                            float pitch, Random *random) {
    const float known_db = phrasing->pitch_levels_db[pitch_level_index(pitch)];
    if (known_db != 0.0F || phrasing->pitch_spread_db == 0.0F) {
        return known_db;
    }
    return join == JOIN_REPEAT && previous != NULL
               ? previous->pitch_db
               : phrasing->pitch_spread_db * random_even(random);
}

/* Levels scatter around that of their pitch, and so never drift away. Where the velocity changes
 * the offset stands still, so that a crescendo rises. */
static void step_level(NoteShape *shape, const NoteShape *previous, float pitch_db, float intensity,
                       Random *random) {
    const float chance = PULL_BACK_DB * (2.0F * random_uniform(random) - 1.0F);
    const float step_db = shape->figures[FIGURE_STEP];
    if (previous == NULL) {
        shape->pitch_db = FIRST_STEP_SHARE * pitch_db;
        shape->offset_db = shape->pitch_db + copysignf(FIRST_STEP_SHARE * step_db, chance);
        return;
    }
    const float scatter_db = previous->offset_db - previous->pitch_db;
    const float share =
        1.0F - smoothstep(fabsf(intensity - previous->note.intensity) / MEANT_INTENSITY_STEP);
    shape->pitch_db = mix(previous->pitch_db, pitch_db, share * pace_of(previous->age_s));
    shape->offset_db =
        clamp(shape->pitch_db + scatter_db + copysignf(share * step_db, chance - scatter_db),
              -OFFSET_MAX_DB, OFFSET_MAX_DB);
}

static float draw_taper_db(const Phrasing *phrasing, Random *random) {
    return phrasing->taper_db > 0.0F
               ? phrasing->taper_db * (1.0F + TAPER_SPREAD * random_even(random))
               : 0.0F;
}

static void fit_to_tempo(NoteShape *shape, float previous_s) {
    float *const figures = shape->figures;
    const float pace = pace_of(previous_s);
    figures[FIGURE_JOIN] = at_most(figures[FIGURE_JOIN], LONGEST_JOIN * previous_s);
    figures[FIGURE_SLUR] = at_most(figures[FIGURE_SLUR], LONGEST_JOIN * previous_s);
    figures[FIGURE_STEP] *= pace;
    figures[FIGURE_RISE] *= pace;
    figures[FIGURE_SWELL] *= pace;
    if (shape->join == JOIN_REPEAT) {
        figures[FIGURE_DIP] = at_least(figures[FIGURE_DIP], LEAST_REPEAT_DIP_DB);
        figures[FIGURE_JOIN] =
            at_least(figures[FIGURE_JOIN], at_most(LEAST_REPEAT_S, 0.5F * previous_s));
    }
    shape->expected_s = at_most(previous_s, USUAL_NOTE_S);
}

static void set_tilts(float tilts[PARTIAL_LIMIT], float tilt) {
    for (int32_t k = 0; k < TILTED_PARTIALS; k++) {
        tilts[k] = tilt * fast_log((float)(k + 1));
    }
    const float highest = tilts[TILTED_PARTIALS - 1];
    for (size_t k = TILTED_PARTIALS; k < PARTIAL_LIMIT; k++) {
        tilts[k] = highest;
    }
}

static void start_afresh(NoteShape *shape) {
    Random *const random = &shape->random;
    waver_start(&shape->swell, random_uniform(random), random);
    waver_start(&shape->wander, random_uniform(random), random);
    waver_start(&shape->vibrato, random_uniform(random), random);
    random_evens(random, shape->couplings[0], PARTIAL_LIMIT);
    random_evens(random, shape->couplings[1], PARTIAL_LIMIT);
    shape->level_db = shape->slow_cents = NAN;
    shape->dip_db = shape->vibrato_cents = shape->shimmer_db = 0.0F;
}

void note_shape_start(NoteShape *shape, JoinKind join, const NoteShape *previous,
                      PitchIntensity note, const Timbre *timbre, const RenderContext *context,
                      Strata *strata, Random *random) {
    const Phrasing *const phrasing = phrasing_of(context);
    if (!phrasing_exists(phrasing)) {
        *shape = (NoteShape){.note = note};
        return;
    }
    const float previous_s = previous != NULL ? at_least(previous->age_s, 0.03F) : USUAL_NOTE_S;
    const float interval =
        previous != NULL ? note.pitch - previous->note.pitch : USUAL_INTERVAL_SEMITONES;
    const Dimension level = inherit(previous != NULL ? previous->level : (Dimension){0});
    const Dimension pitch = inherit(previous != NULL ? previous->pitch : (Dimension){0});
    shape->random = (Random){random_bits(random)};
    shape->level = level;
    shape->pitch = pitch;
    shape->is_phrased = true;
    shape->join = join;
    memset(shape->heard_integrals, 0, sizeof shape->heard_integrals);
    shape->frame_count = 0;
    shape->speed = smoother_speed(context->frame_s, SMOOTHING_S);
    set_tilts(shape->tilts, phrasing->tilt);
    const float loudness_db = (float)gain_to_db(note.intensity / USUAL_INTENSITY);
    phrasing_draw(
        phrasing,
        phrasing_context(phrasing->centre_pitch, note.pitch, interval, loudness_db, previous_s),
        strata, random, shape->figures);
    fit_to_tempo(shape, previous_s);
    step_level(shape, previous, pitch_level_db(phrasing, join, previous, note.pitch, random),
               note.intensity, random);
    shape->taper_db = draw_taper_db(phrasing, random);
    shape->note = note;
    shape->age_s = shape->cents_integral = 0.0F;
    const float sign = phrasing->scoop_sign + phrasing->scoop_lean * clamp(-interval, -1.0F, 1.0F);
    shape->scoop_cents =
        copysignf(shape->figures[FIGURE_SCOOP], sign + 1.0F - 2.0F * random_uniform(random));
    if (join == JOIN_NONE || join == JOIN_SLUR) { /* the recorded attack or the glide has its own */
        shape->scoop_cents = shape->figures[FIGURE_RISE] = 0.0F;
    }
    if (join != JOIN_SLUR) {
        shape->own_drift = drift_left(timbre, shape->figures[FIGURE_SHIMMER]);
        start_afresh(shape);
    }
}

void note_shape_steer(Dimension *dimension, bool from_start) {
    *dimension = (Dimension){true, 0.0F, from_start ? 0.0F : dimension->share};
}

bool note_shape_has_dip(const NoteShape *shape) {
    return shape->is_phrased && !shape->level.is_steered &&
           (shape->join == JOIN_TOUCH || shape->join == JOIN_REPEAT);
}

float note_shape_fall_s(const NoteShape *shape) {
    return at_most(FALL * shape->figures[FIGURE_JOIN], LONGEST_FALL_S);
}

float note_shape_join_s(const NoteShape *shape) {
    return RISE_END * shape->figures[FIGURE_JOIN];
}

static void advance_dimension(Dimension *dimension, float step_s) {
    dimension->idle_s += step_s;
    dimension->share =
        at_least(dimension->share - (dimension->is_steered ? step_s / HANDOVER_S : 0.0F), 0.0F);
}

/* The first frame arrives at once. */
static void follow(float *value, float target, float speed) {
    *value = isnan(*value) ? target : mix(*value, target, speed);
}

static void advance_dip(NoteShape *shape, float amount, float speed) {
    const float *const figures = shape->figures;
    float dip_db = 0.0F;
    if (shape->join == JOIN_TOUCH || shape->join == JOIN_REPEAT) {
        const float u =
            (shape->age_s / figures[FIGURE_JOIN] - BOTTOM_END) / (RISE_END - BOTTOM_END);
        const float bottom = fast_exp(-NEPERS_PER_DB * amount * figures[FIGURE_DIP]);
        shape->dip_db = -fast_log(mix(bottom, 1.0F, smoothstep(u))) / NEPERS_PER_DB;
        shape->noise_db =
            shape->dip_db *
            at_most(figures[FIGURE_JOIN_NOISE], figures[FIGURE_DIP] + LARGEST_NOISE_RISE_DB) /
            at_least(figures[FIGURE_DIP], 1.0F);
        return;
    }
    if (shape->join == JOIN_SLUR) {
        const float u =
            at_most(shape->age_s / at_least(1.5F * figures[FIGURE_SLUR], LEAST_SLUR_DIP_S), 1.0F);
        dip_db = amount * figures[FIGURE_SLUR_DIP] * 4.0F * u * (1.0F - u);
    }
    follow(&shape->dip_db, dip_db, 2.0F * speed);
    shape->noise_db = shape->dip_db; /* bow and breath go on */
}

static void advance_level(NoteShape *shape, float amount, float speed) {
    const float *const figures = shape->figures;
    const float level_db = shape->offset_db + shape->swell_db +
                           figures[FIGURE_RISE] * (1.0F - smoothstep(shape->age_s / RISE_END_S));
    follow(&shape->level_db, amount * level_db, speed);
    advance_dip(shape, amount, speed);
}

/* As much of `cents` as keeps their integral within what is allowed. */
static float within_integral(float cents, float *integral, float allowed, float braking_s,
                             float step_s) {
    const float kept =
        clamp(cents, (-allowed - *integral) / braking_s, (allowed - *integral) / braking_s);
    *integral += kept * step_s;
    return kept;
}

/* However it scoops and wanders, the note as a whole stays in tune. */
static void advance_pitch(NoteShape *shape, float amount, float step_s, float speed) {
    const float *const figures = shape->figures;
    const float cents =
        figures[FIGURE_TUNING] +
        figures[FIGURE_WANDER] * shape->wander.sine * smoothstep(shape->age_s / WANDER_ONSET_S) +
        shape->scoop_cents * (SCOOPED_SHARE - smoothstep(shape->age_s / SCOOP_END_S));
    const float allowed = LARGEST_MEAN_CENTS * at_least(shape->age_s, shape->expected_s);
    const float kept =
        within_integral(cents, &shape->cents_integral, allowed, 4.0F * SMOOTHING_S, step_s);
    follow(&shape->slow_cents, amount * kept, speed);
}

static void advance_vibrato(NoteShape *shape, const RenderContext *context, float amount,
                            float speed, Random *random) {
    const Params *const params = &context->params;
    const float *const figures = shape->figures;
    const float rate_hz =
        params_value_or(params, CONTROL_VIBRATO_RATE, figures[FIGURE_VIBRATO_RATE]);
    const WaverSpread spread = {figures[FIGURE_DEPTH_WAVER], figures[FIGURE_RATE_WAVER]};
    const float set = params->vibrato_is_set.value;
    const WaverSpread meant = {at_most(spread.depth, 0.2F), at_most(spread.rate, 0.08F)};
    waver_advance(
        &shape->vibrato, rate_hz * context->frame_s,
        (WaverSpread){mix(spread.depth, meant.depth, set), mix(spread.rate, meant.rate, set)},
        random);
    const float onset = smoothstep(shape->age_s / figures[FIGURE_VIBRATO_DELAY]);
    const float depth =
        (1.0F - set) * amount * figures[FIGURE_VIBRATO] + params->vibrato_cents.value;
    follow(&shape->vibrato_cents, params->vibrato_is_natural.value * onset * depth, speed);
    const float db_per_cent = figures[FIGURE_SHIMMER] / at_least(figures[FIGURE_VIBRATO], 1e-3F);
    const float shimmer_db = params->vibrato_is_natural.value * sqrtf(onset) * depth *
                             mix(db_per_cent, at_most(db_per_cent, 0.1F), set);
    follow(&shape->shimmer_db, at_most(shimmer_db, LARGEST_SHIMMER_DB), speed);
}

/* A note may end in its scoop, or in a swing of its vibrato. Its body is what is heard as its
 * pitch, so a flat start does not allow a sharp body. A depth that is set is left alone. */
static void keep_in_tune(NoteShape *shape, const RenderContext *context) {
    const Params *const params = &context->params;
    const float mean = LARGEST_HEARD_CENTS * at_least(params->phrasing.value, 1.0F);
    const float braking_s = at_least(SMOOTHING_S, context->frame_s);
    const float cents = (1.0F - params->vibrato_is_set.value) *
                        (shape->slow_cents + shape->vibrato_cents * shape->vibrato.sine);
    float kept = cents;
    for (size_t i = 0; i < TUNED_SPANS; i++) {
        const float span_s = shape->age_s - TUNED[i].from_s;
        if (span_s > 0.0F) {
            kept = within_integral(kept, &shape->heard_integrals[i],
                                   mean * at_least(span_s, TUNED[i].shortest_s), braking_s,
                                   context->frame_s);
        }
    }
    shape->held_back_cents = cents - kept;
}

static void advance_slow_wavers(NoteShape *shape, float step_s) {
    const float swell_hz =
        mix(SLOWEST_SWELL_HZ, SWELL_HZ, 1.0F / (1.0F + powf(shape->age_s / SWELL_SLOWING_S, 2.0F)));
    waver_advance(&shape->swell, swell_hz * step_s, SLOW_SPREAD, &shape->random);
    waver_advance(&shape->wander, WANDER_HZ * step_s, SLOW_SPREAD, &shape->random);
    shape->swell_db = LARGEST_SWELL_DB * tanhf(shape->figures[FIGURE_SWELL] * shape->swell.sine /
                                               LARGEST_SWELL_DB) -
                      shape->taper_db * phrasing_taper_share(shape->age_s);
}

void note_shape_advance(NoteShape *shape, const RenderContext *context) {
    Random *const random = &shape->random;
    const float step_s = context->frame_s;
    shape->age_s += step_s;
    if (!shape->is_phrased) {
        return;
    }
    const float speed = shape->speed;
    advance_dimension(&shape->level, step_s);
    advance_dimension(&shape->pitch, step_s);
    if (shape->frame_count++ % SLOW_FRAMES == 0) {
        advance_slow_wavers(shape, SLOW_FRAMES * step_s);
    }
    const float amount = context->params.phrasing.value;
    advance_level(shape, amount * smoothstep(shape->level.share), speed);
    const float exact_sine =
        context->params.vibrato_is_set.value * (1.0F - context->params.vibrato_is_natural.value);
    const float pitch_amount = amount * smoothstep(shape->pitch.share) * (1.0F - exact_sine);
    advance_pitch(shape, pitch_amount, step_s, speed);
    advance_vibrato(shape, context, pitch_amount, speed, random);
    keep_in_tune(shape, context);
}

/* The spectrum changes, and the power only by the level and the dip. */
VECTORISED void note_shape_apply(const NoteShape *shape, const Timbre *timbre,
                                 float *restrict levels) {
    const float log_gain = NEPERS_PER_DB * (shape->level_db - shape->dip_db);
    if (!shape->is_phrased || (log_gain == 0.0F && shape->shimmer_db == 0.0F)) {
        return;
    }
    const size_t count = timbre->partial_count;
    float *const partials = &levels[BAND_COUNT];
    const float before = squares_of(partials, count);
    const float shimmer = NEPERS_PER_DB * shape->shimmer_db;
    const float sine = shimmer * clamp(shape->vibrato.sine, -2.0F, 2.0F);
    const float cosine = shimmer * clamp(shape->vibrato.cosine, -2.0F, 2.0F);
    for (size_t k = 0; k < whole_vectors(count); k++) {
        partials[k] *= fast_exp(log_gain * shape->tilts[k] + sine * shape->couplings[0][k] +
                                cosine * shape->couplings[1][k]);
    }
    const float gain =
        fast_exp(log_gain) * sqrtf(before / at_least(squares_of(partials, count), 1e-30F));
    const float noise_gain = fast_exp(log_gain + NEPERS_PER_DB * shape->noise_db);
    for (size_t band = 0; band < BAND_COUNT; band++) {
        levels[band] *= noise_gain;
    }
    for (size_t k = 0; k < whole_vectors(count); k++) {
        partials[k] *= gain;
    }
}

static float share_of(const NoteShape *shape, Dimension dimension, const Params *params) {
    return shape->is_phrased ? dimension.share * at_most(params->phrasing.value, 1.0F) : 0.0F;
}

float note_shape_drift_share(const NoteShape *shape, const Params *params) {
    return mix(1.0F, shape->own_drift, share_of(shape, shape->level, params));
}

float note_shape_jitter_share(const NoteShape *shape, const Params *params) {
    return 1.0F - share_of(shape, shape->pitch, params);
}

float note_shape_sine_share(const NoteShape *shape, const Params *params) {
    return shape->is_phrased ? 1.0F - params->vibrato_is_natural.value : 1.0F;
}
