#include "engine/voice_allocator.h"

#include "base/memory.h"
#include "control/controls.h"
#include "engine/joins.h"

enum {
    /* A note's first frame costs several later ones, so a larger chord starts in two halves. */
    ATTACKS_AT_ONCE = 10
};

static const float RELEASE_HYSTERESIS = 0.8F; /* of the threshold */
/* A /note that repeats its pitch sooner is a controller's stream, and only sets the intensity. */
static const float SHORTEST_REPEAT_S = 0.06F;
static const float GLIDE_GAMMA = 0.0F; /* a straight line, as a keyboard's portamento */
static const float RESTART_S =
    0.08F; /* a model that comes this soon after a note was meant for it */
static const float FULL_VELOCITY = 127.0F;

void voice_allocator_init(VoiceAllocator *allocator, VoicePool *pool, Random *random) {
    allocator->pool = pool;
    allocator->player_count = 1;
    allocator->random = (Random){random_bits(random)};
    for (uint32_t p = 0; p < COUNT_OF(allocator->lines); p++) {
        allocator->lines[p].owner = (NoteOwner){p / PLAYER_LINES, p % PLAYER_LINES, 0};
        allocator->lines[p].target.pitch = control_default(CONTROL_PITCH);
    }
}

static size_t line_count(const VoiceAllocator *allocator) {
    return (size_t)allocator->player_count * PLAYER_LINES;
}

static Line *lines_of(VoiceAllocator *allocator, uint32_t player) {
    return &allocator->lines[(size_t)player * PLAYER_LINES];
}

static void keep_as_trigger(VoiceAllocator *allocator, const Line *line) {
    Line *const lines = lines_of(allocator, line->owner.player);
    for (size_t p = LINE_COUNT; p < PLAYER_LINES; p++) {
        if (lines[p].onset == ONSET_NONE) {
            lines[p] = (Line){line->owner, line->target, line->brightness, .onset = ONSET_ATTACK};
            return;
        }
    }
}

static void let_go(VoiceAllocator *allocator, Line *line, const RenderContext *context) {
    if (line->voice != NULL) {
        voice_release(line->voice, context);
        joins_damp_overlap(allocator->voices, line->voice);
    } else if (line->onset == ONSET_ATTACK) {
        keep_as_trigger(allocator, line);
    }
    *line = (Line){line->owner,      .target = {.pitch = line->target.pitch},
                   line->brightness, line->glide_pitch,
                   line->glide_s,    .held = false};
}

static void strike(Line *line) {
    line->held = true;
    line->onset = ONSET_ATTACK;
}

static void set_intensity(VoiceAllocator *allocator, Line *line, const RenderContext *context,
                          float intensity) {
    const float threshold = context->params.values[CONTROL_THRESHOLD];
    if (!line->held && intensity >= threshold && intensity > 0.0F) {
        strike(line);
        line->note_pitch = NAN;
        line->steers_pitch = line->owner.keyboard == 0; /* a key's pitch is a bare one */
    } else if (line->held && intensity <= RELEASE_HYSTERESIS * threshold) {
        let_go(allocator, line, context);
    }
    line->steers_level = line->held;
    line->target.intensity = intensity;
}

static void hand_on(Line *line, const RenderContext *context, OnsetKind onset) {
    if (line->voice->envelope.fade >= 1.0F) { /* a fade under way keeps its curve */
        line->voice->envelope.in_phase = onset == ONSET_TAKE_OVER;
    }
    envelope_fade_out(&line->voice->envelope, context->model->legato_s);
    line->previous = line->voice;
    line->voice = NULL;
    line->onset = onset;
}

static void move_on(VoiceAllocator *allocator, Line *line, const RenderContext *context,
                    PitchIntensity note) {
    const float pitch = note.pitch;
    Voice *const voice = line->voice;
    const Articulation articulation = params_choice(&context->params, CONTROL_ART_MODE);
    const bool stays = same_pitch(pitch, voice->smoother.target.pitch);
    const bool is_struck = voice->has_strike || voice_is_struck_in(context);
    const bool repeats = stays && articulation == ARTICULATION_LEGATO &&
                         same_pitch(pitch, line->note_pitch) &&
                         voice->age_s - line->note_age_s >= SHORTEST_REPEAT_S;
    line->note_age_s = voice->age_s;
    voice->is_pedalled = false;
    if (line->glide_s > 0.0F && !stays) {
        pitch_intensity_glide(&voice->smoother, pitch, line->glide_s, GLIDE_GAMMA, context);
    } else if (articulation == ARTICULATION_DETACHED || repeats ||
               (is_struck && !stays && articulation == ARTICULATION_LEGATO)) {
        let_go(allocator, line, context);
        strike(line);
    } else if (stays) {
        return; /* a crossfade of one pitch into itself would cancel partials */
    } else if (articulation == ARTICULATION_GLISSANDO) {
        const Params *const params = &context->params;
        pitch_intensity_glide(
            &voice->smoother, pitch,
            params_value_or(params, CONTROL_GLISS_DURATION, context->model->gliss_duration_s),
            params_value_or(params, CONTROL_GLISS_GAMMA, context->model->gliss_gamma), context);
    } else if (voice_can_slur(voice, context)) {
        voice_slur(voice, note, &allocator->strata, context);
    } else {
        hand_on(line, context, ONSET_LEGATO);
    }
}

static void play_note(VoiceAllocator *allocator, Line *line, const RenderContext *context,
                      float pitch, float velocity) {
    if (velocity <= 0.0F) {
        if (same_pitch(pitch, line->note_pitch) || same_pitch(pitch, line->target.pitch)) {
            let_go(allocator, line, context);
        }
        return;
    }
    const PitchIntensity note = {pitch, velocity / FULL_VELOCITY};
    if (line->voice != NULL) {
        move_on(allocator, line, context, note);
    } else if (line->onset == ONSET_NONE) {
        strike(line);
    }
    line->target = note;
    line->note_pitch = pitch;
    line->glide_s = line->onset == ONSET_ATTACK ? line->glide_s : 0.0F;
}

void voice_allocator_apply(VoiceAllocator *allocator, const RenderContext *context, uint32_t player,
                           const Event *event) {
    Line *const line = &lines_of(allocator, player)[event->line];
    switch (event->control) {
    case CONTROL_PITCH:
        line->target.pitch = event->values[0];
        line->steers_pitch = line->held;
        break;
    case CONTROL_INTENSITY:
        set_intensity(allocator, line, context, event->values[0]);
        break;
    case CONTROL_KEYBOARD:
        line->owner.keyboard = (uint32_t)event->values[0];
        break;
    case CONTROL_NOTE_BRIGHTNESS:
        line->brightness = event->values[0];
        break;
    case CONTROL_PEDALLED:
        if (line->voice != NULL) {
            line->voice->is_pedalled = event->values[0] > 0.0F;
        }
        break;
    case CONTROL_GLIDE:
        line->glide_pitch = event->values[0];
        line->glide_s = event->values[1];
        break;
    default:
        play_note(allocator, line, context, event->values[0], event->values[1]);
    }
    allocator->may_wait |= line->onset != ONSET_NONE;
}

bool voice_allocator_holds(const VoiceAllocator *allocator, uint32_t line) {
    return allocator->lines[line].held;
}

void voice_allocator_renew(VoiceAllocator *allocator, const RenderContext *context) {
    for (size_t p = 0; p < line_count(allocator); p++) {
        Line *const line = &allocator->lines[p];
        if (line->voice == NULL) {
            continue;
        }
        if (!line->voice->has_strike && !voice_is_struck_in(context)) {
            hand_on(line, context, ONSET_TAKE_OVER);
        } else if (line->voice->age_s < RESTART_S) {
            envelope_fade_out(&line->voice->envelope, STEAL_FADE_S);
            line->voice = NULL;
            line->onset = ONSET_ATTACK;
        }
        allocator->may_wait = true;
    }
}

void voice_allocator_set_players(VoiceAllocator *allocator, const RenderContext *context,
                                 uint32_t count) {
    voice_allocator_renew(allocator, context); /* for their new share of the level */
    for (size_t p = (size_t)count * PLAYER_LINES; p < line_count(allocator); p++) {
        let_go(allocator, &allocator->lines[p], context);
    }
    for (uint32_t player = allocator->player_count; player < count; player++) {
        for (size_t p = 0; p < PLAYER_LINES; p++) {
            Line *const line = &lines_of(allocator, player)[p];
            *line = allocator->lines[p];
            line->owner.player = player;
            line->voice = NULL;
            line->onset = line->onset != ONSET_NONE ? ONSET_ATTACK : ONSET_NONE;
        }
    }
    allocator->player_count = count;
}

static bool is_meant(NoteOwner owner, uint32_t keyboard) {
    return keyboard == EVERY_KEYBOARD || owner.keyboard == keyboard;
}

void voice_allocator_silence(VoiceAllocator *allocator, const RenderContext *context,
                             uint32_t keyboard) {
    for (Line *line = allocator->lines; line < allocator->lines + line_count(allocator); line++) {
        if (is_meant(line->owner, keyboard)) {
            line->onset = ONSET_NONE; /* not even a trigger */
            let_go(allocator, line, context);
        }
    }
    for (Voice *voice = allocator->voices; voice != NULL; voice = voice->next) {
        if (is_meant(voice->owner, keyboard)) {
            envelope_fade_out(&voice->envelope, STEAL_FADE_S);
        }
    }
}

static void pass_on_steering(Line *line, Voice *voice, bool from_start) {
    if (line->steers_level) {
        note_shape_steer(&voice->shape.level, from_start);
    }
    if (line->steers_pitch) {
        note_shape_steer(&voice->shape.pitch, from_start);
    }
    line->steers_level = line->steers_pitch = false;
}

static void start_attack(Line *line, Voice *voice, const RenderContext *context) {
    const bool glides = line->glide_s > 0.0F;
    voice_start(
        voice, context,
        (PitchIntensity){glides ? line->glide_pitch : line->target.pitch, line->target.intensity});
    if (glides) {
        pitch_intensity_glide(&voice->smoother, line->target.pitch, line->glide_s, GLIDE_GAMMA,
                              context);
    }
    line->glide_s = 0.0F;
}

const Voice *voice_allocator_start_note(VoiceAllocator *allocator, const RenderContext *context,
                                        size_t index) {
    Line *const line = &allocator->lines[index];
    if (line->onset == ONSET_ATTACK && allocator->attacks_left == 0) {
        allocator->has_put_off = true;
        return NULL;
    }
    allocator->attacks_left -= line->onset == ONSET_ATTACK;
    const bool is_struck = voice_is_struck_in(context);
    if (is_struck) {
        line->onset = ONSET_ATTACK; /* the model may have changed while a legato waited */
        joins_damp_key(allocator->voices, line->owner, line->target.pitch);
    }
    const Join join = line->onset == ONSET_ATTACK && !is_struck
                          ? joins_damp_tails(allocator->voices, line->owner, line->target.pitch)
                          : (Join){JOIN_NONE, NULL};
    Voice *const voice = voice_pool_take(allocator->pool, &allocator->voices);
    if (voice == NULL) {
        return NULL;
    }
    voice_seed(voice, &allocator->random);
    voice->player = player_for_note(line->owner.player, allocator->player_count, &voice->random);
    voice->is_pedalled = line->onset == ONSET_TAKE_OVER && line->previous->is_pedalled;
    voice->brightness = smoother_at(line->brightness);
    voice->target_brightness = line->brightness;
    if (line->onset == ONSET_ATTACK) {
        start_attack(line, voice, context);
        voice_phrase(voice, join.kind, join.previous, line->target, &allocator->strata, context);
        pass_on_steering(line, voice, true);
        joins_shape_attack(join, voice, context);
    } else {
        (line->onset == ONSET_LEGATO ? voice_follow : voice_take_over)(voice, line->previous,
                                                                       context, line->target);
    }
    voice->owner = line->owner;
    line->note_age_s = voice->age_s;
    line->onset = ONSET_NONE;
    if (line->held) {
        line->voice = voice;
        voice->holder = &line->voice;
    } else {
        voice_release(voice, context);
    }
    return voice;
}

bool voice_allocator_find_waiting(const VoiceAllocator *allocator, size_t *index) {
    const size_t end = allocator->may_wait ? line_count(allocator) : 0;
    while (*index < end && allocator->lines[*index].onset == ONSET_NONE) {
        ++*index;
    }
    return *index < end;
}

void voice_allocator_steer(VoiceAllocator *allocator) {
    const uint32_t waiting = voice_allocator_waiting_notes(allocator);
    allocator->attacks_left =
        allocator->has_put_off || waiting <= ATTACKS_AT_ONCE ? waiting : (waiting + 1) / 2;
    allocator->has_put_off = false;
    for (Voice *voice = allocator->voices; voice != NULL; voice = voice->next) {
        Line *const line = &lines_of(allocator, voice->owner.player)[voice->owner.line];
        if (line->voice == voice) {
            voice->smoother.target = line->target;
            voice->target_brightness = line->brightness;
            pass_on_steering(line, voice, false);
        }
    }
}

void voice_allocator_collect(VoiceAllocator *allocator) {
    voice_pool_collect(allocator->pool, &allocator->voices);
    allocator->may_wait = voice_allocator_find_waiting(allocator, &(size_t){0});
}

bool voice_allocator_uses_model(const VoiceAllocator *allocator, const Model *model) {
    for (const Voice *voice = allocator->voices; voice != NULL; voice = voice->next) {
        if (voice->models[0] == model || voice->models[1] == model) {
            return true;
        }
    }
    return false;
}

const Voice *voice_allocator_newest_voice(const VoiceAllocator *allocator) {
    const Voice *newest = NULL;
    for (const Voice *voice = allocator->voices; voice != NULL; voice = voice->next) {
        newest = voice->active ? voice : newest;
    }
    return newest;
}

uint32_t voice_allocator_sounding_voices(const VoiceAllocator *allocator) {
    uint32_t count = 0;
    for (const Voice *voice = allocator->voices; voice != NULL; voice = voice->next) {
        count += voice->active;
    }
    return count;
}

uint32_t voice_allocator_waiting_notes(const VoiceAllocator *allocator) {
    uint32_t count = 0;
    for (size_t p = 0; voice_allocator_find_waiting(allocator, &p); p++) {
        count++;
    }
    return count;
}
