/* Events to sound. The engine does no I/O, and only engine_new and engine_free touch the heap:
 * everything else is safe on the audio thread. One thread uses an engine at a time. */
#ifndef GLOOO_ENGINE_ENGINE_H
#define GLOOO_ENGINE_ENGINE_H

#include "control/event.h"
#include "engine/settings.h"
#include "engine/shedding.h"
#include "engine/voice/voice_view.h"
#include "model/file/named_model.h"

typedef struct Engine Engine;

/* Every instrument begins with the model, which must outlive the engine. Every control starts at
 * its default. Fails for settings that engine_check_settings refuses. */
MUST_CHECK Engine *engine_new(const Model *model, const EngineSettings *settings, Error *error);

void engine_free(Engine *engine);

/* Takes effect with the next frame that begins. To time an event, render up to its sample first.
 * Here and in engine_set_model, an instrument that the engine lacks is passed over. */
void engine_apply(Engine *engine, const Event *event);

/* Writes the next `count` samples to ports[p][offset] onwards, passing over ports that are NULL.
 * The sound does not depend on how it is cut into calls. Denormals are flushed to zero for the
 * time of the call. */
void engine_render(Engine *engine, float *const *ports, size_t offset, size_t count);

/* For periods shorter than a frame, which would otherwise do all of a frame's work in one period
 * and none in the others. Called after each, it makes the next frame bit by bit. The sound is the
 * same, but events act engine_latency samples later. */
void engine_work_ahead(Engine *engine);
size_t engine_latency(const Engine *engine);

/* New notes take this model, held notes cross-fade into it, and released ones ring out with their
 * own. A model must live on as long as engine_uses_model says so. A morph model may be NULL. */
void engine_set_model(Engine *engine, ModelSlot slot, const Model *model);
bool engine_uses_model(const Engine *engine, const Model *model);

/* The engine must have the instrument. */
const Model *engine_model(const Engine *engine, ModelSlot slot);

size_t engine_instrument_count(const Engine *engine);

/* Shows the first instrument's newest voice. False if none sounds. */
bool engine_view_voice(const Engine *engine, VoiceView *view);

/* Ends every held note with its release. */
void engine_release_all(Engine *engine);

/* Voices that sound, or will with the next frame. */
uint32_t engine_active_voices(const Engine *engine);

/* How many held notes have lost their voice to another, counting each player. */
uint64_t engine_stolen_notes(const Engine *engine);

/* Holds from the next frame that begins. Partials come back when it is lifted; a note whose voice
 * was shed stays silent. */
void engine_shed(Engine *engine, Shedding shedding);
uint64_t engine_shed_voices(const Engine *engine);

/* True if nothing but zeros will come until the next event. */
bool engine_is_silent(const Engine *engine);

#endif
