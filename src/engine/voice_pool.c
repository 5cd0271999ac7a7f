#include "engine/voice_pool.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    SPARE_SLOTS = 8,
    VOICES_PER_SPARE_SLOT = 8,
    SLOT_LIMIT = VOICE_LIMIT + VOICE_LIMIT / VOICES_PER_SPARE_SLOT,
    VOICES_PER_PLAYER = 16,
    FEWEST_RESERVED = 64, /* so that /players has room without a config */
};

static const float YOUNG_NOTE_S = 0.25F; /* its level may still be rising */
static const float YOUNG_TAIL_S = 0.05F; /* a very short note speaks after its release */

static size_t slot_count(const VoicePool *pool) {
    return pool->capacity + larger(SPARE_SLOTS, pool->capacity / VOICES_PER_SPARE_SLOT);
}

static size_t capacity_for(const EngineSettings *settings) {
    if (settings->voice_count != VOICES_AUTO) {
        return settings->voice_count;
    }
    const size_t players = larger(settings->expected_players, settings->instrument_count);
    return settings->is_offline
               ? VOICE_LIMIT
               : smaller(larger(VOICES_PER_PLAYER * players, FEWEST_RESERVED), VOICE_LIMIT);
}

bool voice_pool_init(VoicePool *pool, const EngineSettings *settings, Error *error) {
    *pool = (VoicePool){.capacity = capacity_for(settings)};
    /* Live, every page is touched now, or the audio thread would wait for the system to hand it
     * over. */
    pool->voices = settings->is_offline ? memory_new(slot_count(pool), sizeof(Voice), error)
                                        : memory_new_bulk(slot_count(pool) * sizeof(Voice), error);
    if (pool->voices == NULL) {
        return false;
    }
    voice_pool_allow(pool, settings, settings->instrument_count);
    return true;
}

void voice_pool_clear(VoicePool *pool) {
    free(pool->voices);
    *pool = (VoicePool){0};
}

void voice_pool_allow(VoicePool *pool, const EngineSettings *settings, size_t player_count) {
    pool->allowed = settings->voice_count == VOICES_AUTO && !settings->is_offline
                        ? smaller(VOICES_PER_PLAYER * player_count, pool->capacity)
                        : pool->capacity;
}

static void part_from_line(Voice *voice) {
    if (voice->holder != NULL && *voice->holder == voice) {
        *voice->holder = NULL;
    }
}

static bool counts_as_voice(const Voice *voice) {
    return voice->active && !envelope_is_fading_out(&voice->envelope);
}

static void cut_short(Voice *voice) {
    envelope_fade_out(&voice->envelope, STEAL_FADE_S);
    part_from_line(voice);
}

/* A note that rings out is missed least, and then one that only a pedal holds. */
static bool goes_first(const Voice *voice, const Voice *other) {
    if (voice->envelope.released != other->envelope.released) {
        return voice->envelope.released;
    }
    if (!voice->envelope.released && voice->is_pedalled != other->is_pedalled) {
        return voice->is_pedalled;
    }
    return voice->birth < other->birth;
}

static void steal_if_full(VoicePool *pool) {
    Voice *victim = NULL;
    size_t count = 0;
    for (Voice *voice = pool->voices; voice < pool->voices + pool->used_count; voice++) {
        if (counts_as_voice(voice)) {
            victim = victim == NULL || goes_first(voice, victim) ? voice : victim;
            count++;
        }
    }
    if (victim != NULL && count >= pool->allowed) {
        pool->stolen_count += !victim->envelope.released;
        cut_short(victim);
    }
}

/* With no slot free, the fades are hurried and the note waits for the first of them to end. */
static Voice *free_slot(VoicePool *pool) {
    Voice *const slot = pool->free;
    if (slot != NULL) {
        pool->free = slot->next;
        return slot;
    }
    if (pool->used_count < slot_count(pool)) {
        return &pool->voices[pool->used_count++];
    }
    for (Voice *voice = pool->voices; voice < pool->voices + pool->used_count; voice++) {
        if (envelope_is_fading_out(&voice->envelope)) {
            envelope_fade_out(&voice->envelope, STEAL_FADE_S);
        }
    }
    return NULL;
}

Voice *voice_pool_take(VoicePool *pool, Voice **list) {
    steal_if_full(pool);
    Voice *const voice = free_slot(pool);
    if (voice == NULL) {
        return NULL;
    }
    while (*list != NULL) {
        list = &(*list)->next;
    }
    *list = voice;
    voice->next = NULL;
    voice->holder = NULL;
    voice->birth = pool->births++;
    return voice;
}

/* In the order in which they are shed. */
typedef enum {
    SHED_TAIL,
    SHED_HELD,
    SHED_YOUNG,
} ShedRank;

typedef struct {
    Voice *voice;
    ShedRank rank;
    float loudness; /* comparable within a rank */
} ShedCandidate;

/* A young note's level says nothing yet, so it goes by how hard it was played. */
static ShedCandidate shed_candidate(Voice *voice, float level) {
    if (voice->tail_s >= YOUNG_TAIL_S) {
        return (ShedCandidate){voice, SHED_TAIL, level};
    }
    return voice->age_s >= YOUNG_NOTE_S
               ? (ShedCandidate){voice, SHED_HELD, level}
               : (ShedCandidate){voice, SHED_YOUNG, voice->smoother.target.intensity};
}

static bool is_shed_before(const ShedCandidate *a, const ShedCandidate *b) {
    if (a->rank != b->rank) {
        return a->rank < b->rank;
    }
    return a->loudness != b->loudness ? a->loudness < b->loudness
                                      : a->voice->birth < b->voice->birth;
}

float voice_pool_shed(VoicePool *pool, Shedding shedding) {
    if (shedding.partial_ratio == 0.0F && shedding.voice_limit == 0) {
        return 0.0F;
    }
    ShedCandidate candidates[SLOT_LIMIT];
    size_t count = 0;
    float loudest = 0.0F;
    for (Voice *voice = pool->voices; voice < pool->voices + pool->used_count; voice++) {
        if (counts_as_voice(voice)) {
            const float level = voice_level(voice);
            loudest = at_least(loudest, level);
            candidates[count++] = shed_candidate(voice, level);
        }
    }
    while (shedding.voice_limit > 0 && count > shedding.voice_limit) {
        ShedCandidate *first = candidates;
        for (size_t i = 1; i < count; i++) {
            first = is_shed_before(&candidates[i], first) ? &candidates[i] : first;
        }
        cut_short(first->voice);
        pool->shed_count++;
        *first = candidates[--count];
    }
    return shedding.partial_ratio * loudest;
}

void voice_pool_collect(VoicePool *pool, Voice **list) {
    while (*list != NULL) {
        Voice *const voice = *list;
        if (voice->active) {
            list = &voice->next;
        } else {
            part_from_line(voice);
            *list = voice->next;
            voice->next = pool->free;
            pool->free = voice;
        }
    }
}
