/* The voices that all instruments of an engine share. */
#ifndef GLOOO_ENGINE_VOICE_POOL_H
#define GLOOO_ENGINE_VOICE_POOL_H

#include "engine/shedding.h"
#include "engine/voice/voice.h"

/* As quickly as is possible without a click. */
#define STEAL_FADE_S 0.012F

typedef struct {
    Voice *voices;
    size_t capacity;   /* it has a few more slots, for voices that fade out */
    size_t used_count; /* of slots; later ones were never touched */
    size_t allowed;    /* voices, at most the capacity */
    Voice *free;       /* a list of used slots */
    uint64_t births;
    uint64_t stolen_count; /* of voices whose note was held */
    uint64_t shed_count;
} VoicePool;

MUST_CHECK bool voice_pool_init(VoicePool *pool, const EngineSettings *settings, Error *error);
void voice_pool_clear(VoicePool *pool);

/* Tells it how many players all instruments have, which VOICES_AUTO goes by. */
void voice_pool_allow(VoicePool *pool, const EngineSettings *settings, size_t player_count);

/* Appends a voice to an instrument's list, and steals the one that is missed least if that makes
 * too many. NULL if it has to wait for a slot. */
Voice *voice_pool_take(VoicePool *pool, Voice **list);

/* Between frames: fades out the voices beyond the limit. Returns the amplitude below which the
 * others are to shed their partials. */
float voice_pool_shed(VoicePool *pool, Shedding shedding);

/* Takes back the list's voices that have ended. */
void voice_pool_collect(VoicePool *pool, Voice **list);

#endif
