/* One instrument of an engine, from its controls to its component ports. It shares only the pool of
 * voices with the others, so it sounds the same alone. */
#ifndef GLOOO_ENGINE_INSTRUMENT_H
#define GLOOO_ENGINE_INSTRUMENT_H

#include "engine/output/dispersion.h"
#include "engine/output/noise.h"
#include "engine/section.h"
#include "model/file/named_model.h"

typedef struct {
    RenderContext context;
    Section section;
    VoiceAllocator allocator;
    Noise noise;
    Dispersion dispersion;
    bool plays;         /* in the frame in hand */
    bool after_silence; /* likewise */
} Instrument;

/* Takes a zeroed instrument. The settings and the pool must outlive it. */
void instrument_init(Instrument *instrument, const Model *model, const EngineSettings *settings,
                     size_t number, VoicePool *pool);

/* These three only between frames. */
void instrument_apply(Instrument *instrument, const Event *event);
void instrument_release_all(Instrument *instrument);
void instrument_set_model(Instrument *instrument, ModelRole role, const Model *model);

bool instrument_uses_model(const Instrument *instrument, const Model *model);

/* Voices that sound, or will with the next frame. */
uint32_t instrument_voices(const Instrument *instrument);

/* In players of held notes. */
uint32_t instrument_voice_demand(const Instrument *instrument);

bool instrument_is_idle(const Instrument *instrument);

/* Before its notes start and its voices play. An idle one sits the frame out. */
void instrument_begin_frame(Instrument *instrument);

#endif
