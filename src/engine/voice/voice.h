/* One sounding note: its life, and its point on the timbre plane. */
#ifndef GLOOO_ENGINE_VOICE_VOICE_H
#define GLOOO_ENGINE_VOICE_VOICE_H

#include "engine/voice/attack.h"
#include "engine/voice/envelope.h"
#include "engine/voice/markov.h"
#include "engine/voice/note_shape.h"
#include "engine/voice/oscillators.h"
#include "engine/voice/pitch_intensity.h"
#include "engine/voice/player.h"
#include "engine/voice/strike.h"
#include "engine/voice/trajectory_reader.h"
#include "engine/voice/voice_view.h"

#define SHORTEST_NOTE_S 0.03F

/* Who plays a note: one player's keyboard, or else a line of theirs on its own. */
typedef struct {
    uint32_t player;
    uint32_t line;
    uint32_t keyboard; /* 0 for none */
} NoteOwner;

typedef struct Voice {
    struct Voice *next;    /* in the pool's lists */
    struct Voice **holder; /* where its line points at it, for as long as it does */
    bool active;
    Player player;
    /* In a morph between the two kinds it has both, until one of them has died. */
    bool has_tone; /* of a held model */
    bool has_strike;
    const Model *models[2]; /* both ends of the morph, fixed; the second may be NULL */
    uint64_t birth;         /* the lowest is the oldest */
    PitchIntensitySmoother smoother;
    float target_brightness; /* its own, beside /brightness */
    Smoother brightness;
    NoteOwner owner;
    bool is_pedalled;
    float age_s;            /* since its note began */
    float tail_s;           /* since its release */
    bool has_predecessor;   /* an overlapping note was damped in its favour */
    Random phrasing_random; /* apart, so that /phrasing 0 gives the samples of a model without */
    NoteShape shape;
    Attack attack;
    Envelope envelope;
    Random random;
    TimbrePoint point; /* what the timbre was mixed for */
    float fundamental; /* at that point, in cycles a sample */
    Timbre timbre;
    TrajectoryReader reader;
    MarkovChains chains[PARAMETER_KIND_COUNT];
    Drift drift;
    Oscillators oscillators;
    Oscillators second_source;
    float last_fundamental; /* as played, with its jitter; 0 before the first frame */
    uint32_t pulse_phases[PULSE_HARMONICS];
    Strike strike;
} Voice;

/* Before each note, so that it owes nothing to what the voice played before. */
void voice_seed(Voice *voice, Random *random);

void voice_start(Voice *voice, const RenderContext *context, PitchIntensity target);

/* After the start, and again for a slur. `previous` is the note that it joins, or NULL. */
void voice_phrase(Voice *voice, JoinKind join, const Voice *previous, PitchIntensity note,
                  Strata *strata, const RenderContext *context);

/* Whether new notes are struck, at least in part. Such a note is never handed on to another voice.
 */
bool voice_is_struck_in(const RenderContext *context);

/* Whether a legato stays in this voice. */
bool voice_can_slur(const Voice *voice, const RenderContext *context);

/* Goes on into the next note, with a glide. */
void voice_slur(Voice *voice, PitchIntensity note, Strata *strata, const RenderContext *context);

/* Fades in while the other fades out, as in a legato, and goes on with what is left of its attack.
 */
void voice_follow(Voice *voice, const Voice *other, const RenderContext *context,
                  PitchIntensity target);

/* The same for the very same note: it also keeps the other's pitch, intensity and phases, so that
 * the two cannot cancel. */
void voice_take_over(Voice *voice, const Voice *other, const RenderContext *context,
                     PitchIntensity target);

/* However short the note was, it sounds. */
void voice_release(Voice *voice, const RenderContext *context);

/* Before each voice_play: goes to this frame's point, and mixes its timbre. */
void voice_move(Voice *voice, const RenderContext *context);

/* The RMS of its partials in the last frame, with those that were shed. */
float voice_level(const Voice *voice);

size_t voice_partial_count(const Voice *voice);

void voice_view(const Voice *voice, VoiceView *view);

#endif
