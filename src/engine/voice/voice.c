#include "engine/voice/voice.h"

#include "dsp/units.h"

enum {
    FEWEST_PARTIALS = 4 /* that shedding leaves */
};

static const float SHED_MARGIN = 0.7F; /* a partial with this mean rarely rises above the level */
static const float SECOND_SOURCE_LEAD = 0.382F; /* in cycles; no partials start alike */
static const float SLUR_GAMMA = 0.5F;
static const float SLUR_LENGTH =
    1.3F; /* of such a glide, over the time from 10 to 90% of its way */
static const float SHORT_NOTE_S = 0.1F; /* the shorter a note is than this, the quicker it speaks */

void voice_seed(Voice *voice, Random *random) {
    voice->random = (Random){random_bits(random)};
    voice->phrasing_random = (Random){random_bits(random)};
    for (ParameterKind kind = 0; kind < PARAMETER_KIND_COUNT; kind++) {
        voice->chains[kind].is_running = false;
    }
}

static bool same_point(const TimbrePoint *a, const TimbrePoint *b) {
    return a->pitch == b->pitch && a->intensity == b->intensity && a->brightness == b->brightness &&
           a->morph == b->morph;
}

/* Sets the point and the fundamental. */
static void locate(Voice *voice, const RenderContext *context, PitchIntensity target) {
    const Params *const params = &context->params;
    const size_t allowed = smaller(context->settings->partial_count, params->audible_partials);
    voice->fundamental = (float)(pitch_to_hz(target.pitch + 0.01F * voice->player.cents) *
                                 params->pitch_shift.value / context->settings->rate_hz);
    TimbrePoint *const point = &voice->point;
    point->pitch = target.pitch + voice->player.body_semitones;
    point->intensity = target.intensity;
    point->partial_limit =
        (size_t)at_most(OSCILLATOR_CEILING / voice->fundamental + 1.0F, (float)allowed);
    point->brightness = clamp(
        params->brightness.value + voice->brightness.value + voice->player.brightness, -1.0F, 1.0F);
    point->morph = params->morph.value;
}

bool voice_is_struck_in(const RenderContext *context) {
    return model_is_struck(context->model) || model_is_struck(context->morph_model);
}

/* The point with those of the voice's models that are of one kind. Its model is NULL if none is. */
static TimbrePoint point_of_kind(const Voice *voice, bool is_struck) {
    TimbrePoint point = voice->point;
    const bool has_first = model_is_struck(voice->models[0]) == is_struck;
    const Model *const second =
        model_is_struck(voice->models[1]) == is_struck ? voice->models[1] : NULL;
    point.model = has_first ? voice->models[0] : second;
    point.other = has_first ? second : NULL;
    return point;
}

static void begin(Voice *voice, const RenderContext *context, PitchIntensity target) {
    voice->active = true;
    voice->age_s = voice->tail_s = 0.0F;
    voice->has_predecessor = false;
    voice->last_fundamental = 0.0F;
    /* Or single notes rendered with one seed, as for a sample set, would all waver alike. */
    voice->random.state +=
        (uint64_t)(1e4F * target.pitch) << 16U | (uint64_t)(1e4F * target.intensity);
    pitch_intensity_start(&voice->smoother, target, &voice->player);
    voice->models[0] = context->model;
    voice->models[1] = context->morph_model;
    locate(voice, context,
           (PitchIntensity){target.pitch + context->tuning_semitones, target.intensity});
    voice->point = point_of_kind(voice, false);
    voice->has_tone = voice->point.model != NULL;
    voice->has_strike = voice_is_struck_in(context);
    if (voice->has_strike) {
        const TimbrePoint point = point_of_kind(voice, true);
        strike_start(&voice->strike, context, &point, &voice->random);
    }
}

/* Chains set in once the timbre is complete. Returns the nearest sound. */
static const Sound *begin_tone(Voice *voice) {
    timbre_start(&voice->timbre, &voice->point);
    const Sound *const nearest = timbre_nearest_sound(&voice->timbre);
    const float cycles = random_uniform(&voice->random);
    oscillators_start(&voice->oscillators, nearest, voice->timbre.partial_count, cycles);
    oscillators_start_like(&voice->second_source, &voice->oscillators, SECOND_SOURCE_LEAD);
    for (size_t h = 0; h < PULSE_HARMONICS; h++) {
        voice->pulse_phases[h] =
            phase_from_cycles(nearest->pulse.phases_cycles[h] + (double)(h + 1) * cycles);
    }
    return nearest;
}

static TrajectoryReader start_reader(const Sound *sound, const RenderContext *context,
                                     bool from_attack) {
    return params_choice(&context->params, CONTROL_SYNTH_MODE) == SYNTH_MODE_DETERMINISTIC
               ? trajectory_reader_start(sound, from_attack)
               : (TrajectoryReader){0};
}

void voice_start(Voice *voice, const RenderContext *context, PitchIntensity target) {
    const AttackMode mode = params_choice(&context->params, CONTROL_ATTACK_MODE);
    begin(voice, context, target);
    if (!voice->has_tone) {
        envelope_start(&voice->envelope);
        return;
    }
    voice->reader = start_reader(begin_tone(voice), context, mode == ATTACK_MODE_ORIGINAL);
    drift_start(&voice->drift, &voice->random);
    if (mode == ATTACK_MODE_QUICK ||
        (voice->reader.sound != NULL && mode == ATTACK_MODE_ORIGINAL)) {
        attack_skip(&voice->attack); /* the intensity or the trajectories shape it */
        envelope_fade_in(&voice->envelope, 0.0F);
    } else {
        attack_start(&voice->attack, mode, context, &voice->random);
        envelope_start(&voice->envelope);
    }
}

void voice_phrase(Voice *voice, JoinKind join, const Voice *previous, PitchIntensity note,
                  Strata *strata, const RenderContext *context) {
    if (!voice->has_tone) {
        voice->shape = (NoteShape){.note = note};
        return;
    }
    voice->phrasing_random.state += (uint64_t)(1e4F * note.pitch);
    note_shape_start(&voice->shape, join, previous != NULL ? &previous->shape : NULL, note,
                     &voice->timbre, context, strata, &voice->phrasing_random);
}

bool voice_can_slur(const Voice *voice, const RenderContext *context) {
    return voice->shape.is_phrased && note_shape_is_offered(context) &&
           voice->reader.sound == NULL && context->params.values[CONTROL_PHRASING] > 0.0F;
}

void voice_slur(Voice *voice, PitchIntensity note, Strata *strata, const RenderContext *context) {
    voice_phrase(voice, JOIN_SLUR, voice, note, strata, context);
    pitch_intensity_glide(&voice->smoother, note.pitch,
                          SLUR_LENGTH * voice->shape.figures[FIGURE_SLUR], SLUR_GAMMA, context);
}

/* The other may be this very slot, if its fade has ended while the note waited. */
void voice_follow(Voice *voice, const Voice *other, const RenderContext *context,
                  PitchIntensity target) {
    const double attack_time_s = trajectory_reader_attack_time_s(&other->reader);
    voice->attack = other->attack;
    voice->attack.mixed_count = 0;
    voice->drift = other->drift;
    voice->shape = note_shape_is_offered(context) ? other->shape : (NoteShape){0};
    begin(voice, context, target);
    voice->reader = start_reader(begin_tone(voice), context, false);
    voice->reader.time_s = fmin(voice->reader.time_s, attack_time_s);
    envelope_fade_in(&voice->envelope, context->model->legato_s);
}

void voice_take_over(Voice *voice, const Voice *other, const RenderContext *context,
                     PitchIntensity target) {
    const PitchIntensitySmoother smoother = other->smoother;
    const float age_s = other->age_s;
    const NoteShape shape = other->shape;
    voice_follow(voice, other, context, target);
    voice->shape = shape;
    voice->smoother = smoother;
    voice->age_s = age_s;
    voice->envelope.in_phase = true;
    oscillators_start_like(&voice->oscillators, &other->oscillators, 0.0F);
    oscillators_start_like(&voice->second_source, &other->second_source, 0.0F);
    memmove(voice->pulse_phases, other->pulse_phases, sizeof other->pulse_phases);
}

void voice_release(Voice *voice, const RenderContext *context) {
    pitch_intensity_hold_intensity(&voice->smoother);
    if (voice->has_tone) {
        attack_quicken(&voice->attack, SHORTEST_NOTE_S, 1.0F - voice->age_s / SHORT_NOTE_S);
    }
    envelope_release(&voice->envelope, params_choice(&context->params, CONTROL_RELEASE_MODE),
                     &voice->random);
}

/* The point's limit, less the upper partials that are being shed. */
static size_t audible_partials(const Voice *voice, const RenderContext *context) {
    const Timbre *const timbre = &voice->timbre;
    size_t count = voice->point.partial_limit;
    if (context->shed_level > 0.0F) {
        const float least = SHED_MARGIN * context->shed_level * timbre->rms;
        count = smaller(count, timbre->reach);
        while (count > FEWEST_PARTIALS &&
               timbre->levels[BAND_COUNT + count - 1] * voice->oscillators.rms < least) {
            count--;
        }
    }
    return count;
}

void voice_move(Voice *voice, const RenderContext *context) {
    const TimbrePoint before = voice->point;
    smoother_step(&voice->brightness, voice->target_brightness, context->level_speed);
    const float sine_share = note_shape_sine_share(&voice->shape, &context->params);
    locate(voice, context, pitch_intensity_advance(&voice->smoother, context, sine_share));
    if (!voice->has_tone) {
        return;
    }
    Timbre *const timbre = &voice->timbre;
    const size_t partial_count = timbre->partial_count;
    if (!same_point(&before, &voice->point)) {
        voice->point.partial_limit = audible_partials(voice, context);
        timbre_move(timbre, &voice->point);
    } else {
        timbre_limit(timbre, audible_partials(voice, context));
    }
    /* The first frame has work enough. */
    if ((voice->last_fundamental > 0.0F && timbre_update_slice(timbre)) ||
        timbre->partial_count > partial_count) {
        for (ParameterKind kind = 0; kind < PARAMETER_KIND_COUNT; kind++) {
            voice->chains[kind].is_outdated = true;
        }
    }
}

float voice_level(const Voice *voice) {
    return (voice->has_tone ? voice->oscillators.rms : 0.0F) +
           (voice->has_strike ? voice->strike.oscillators.rms : 0.0F);
}

size_t voice_partial_count(const Voice *voice) {
    return (voice->has_tone ? voice->timbre.partial_count : 0) +
           (voice->has_strike ? voice->strike.modes.end - BAND_COUNT : 0);
}

void voice_view(const Voice *voice, VoiceView *view) {
    const Timbre *const timbre = &voice->timbre;
    const StruckTimbre *const struck = &voice->strike.timbre;
    const Sines *const sines =
        oscillators_now(voice->has_tone ? &voice->oscillators : &voice->strike.oscillators);
    const size_t count = voice->has_tone ? timbre->contributor_count : struck->source_count;
    view->pitch = voice->point.pitch;
    view->intensity = voice->point.intensity;
    view->partial_count = sines->count;
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const size_t i = smaller(n, count - 1);
        const float weight =
            voice->has_tone ? timbre->contributors[i].weight : struck->sources[i].weight;
        view->neighbours[n] =
            voice->has_tone ? timbre->contributors[i].sound : struck->sources[i].sound;
        view->weights[n] = n < count ? weight : 0.0F;
    }
    memcpy(view->amplitudes, sines->amplitudes, sines->count * sizeof *view->amplitudes);
}
