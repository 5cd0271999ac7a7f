/* Turns an instrument's pitch, intensity and note events into the starts, moves and ends of voices.
 */
#ifndef GLOOO_ENGINE_VOICE_ALLOCATOR_H
#define GLOOO_ENGINE_VOICE_ALLOCATOR_H

#include "engine/voice_pool.h"

enum {
    LINE_COUNT = VOICE_LIMIT + 1,
    EVERY_KEYBOARD = KEYBOARD_LIMIT + 1,
    TRIGGER_LIMIT = 16,
    /* After the lines come triggers: notes that ended before their first frame, and still sound. */
    PLAYER_LINES = LINE_COUNT + TRIGGER_LIMIT,
};

typedef enum {
    ONSET_NONE,
    ONSET_ATTACK,
    ONSET_LEGATO,
    ONSET_TAKE_OVER, /* the same note, on another model */
} OnsetKind;

/* One player's line. It controls one voice at a time, while its earlier ones ring out. */
typedef struct {
    NoteOwner owner;
    PitchIntensity target;
    float brightness;
    float glide_pitch; /* for the next note, if glide_s is above 0 */
    float glide_s;
    float note_pitch; /* of the last /note, which /pitch may have bent since */
    float note_age_s; /* the voice's age at that /note */
    bool held;
    bool steers_level; /* the player has, since the last frame */
    bool steers_pitch;
    OnsetKind onset;       /* waits for the next frame, when pitch and intensity are both known */
    const Voice *previous; /* which the waiting note follows or takes over from */
    Voice *voice;          /* NULL also for a held note whose voice was stolen */
} Line;

typedef struct {
    Line lines[PLAYER_LIMIT * PLAYER_LINES]; /* by player */
    uint32_t player_count;
    bool may_wait;         /* false if no line's note waits */
    uint32_t attacks_left; /* for this frame */
    bool has_put_off;      /* an attack, from the last frame to this one */
    VoicePool *pool;
    Voice *voices; /* a list, the oldest first */
    Random random;
    Strata strata; /* of the phrasing; they go on across rests */
} VoiceAllocator;

/* Takes a zeroed allocator. */
void voice_allocator_init(VoiceAllocator *allocator, VoicePool *pool, Random *random);

/* For the controls of a line. */
void voice_allocator_apply(VoiceAllocator *allocator, const RenderContext *context, uint32_t player,
                           const Event *event);

/* Players who come join in with the held notes, and those who go fade out. */
void voice_allocator_set_players(VoiceAllocator *allocator, const RenderContext *context,
                                 uint32_t count);

/* Whether the first player holds a note on the line. The others follow them. */
bool voice_allocator_holds(const VoiceAllocator *allocator, uint32_t line);

/* Hands each held note on to a new voice, as a legato does. A strike cannot be handed on: the note
 * starts again if it has only just begun, and else plays on as it is. */
void voice_allocator_renew(VoiceAllocator *allocator, const RenderContext *context);

/* Fades out a keyboard's voices as quickly as is possible without a click. */
void voice_allocator_silence(VoiceAllocator *allocator, const RenderContext *context,
                             uint32_t keyboard);

/* Before each frame: hands the lines' places to their voices. */
void voice_allocator_steer(VoiceAllocator *allocator);

/* After each frame: gives the voices that have ended back to the pool. */
void voice_allocator_collect(VoiceAllocator *allocator);

/* Moves `index` on to the next line whose note waits to be started, if there is one. */
bool voice_allocator_find_waiting(const VoiceAllocator *allocator, size_t *index);

/* NULL if it has to wait: for a voice, or for one frame in the second half of a large chord. */
const Voice *voice_allocator_start_note(VoiceAllocator *allocator, const RenderContext *context,
                                        size_t index);

bool voice_allocator_uses_model(const VoiceAllocator *allocator, const Model *model);

/* NULL if none sounds. */
const Voice *voice_allocator_newest_voice(const VoiceAllocator *allocator);

uint32_t voice_allocator_sounding_voices(const VoiceAllocator *allocator);
uint32_t voice_allocator_waiting_notes(const VoiceAllocator *allocator);

#endif
