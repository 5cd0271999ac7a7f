/* The layer around the engine that every host uses. It routes events and MIDI to the engine and the
 * follower, keeps the controls' state, and exchanges models and engines while sound plays.
 *
 * A host has a control thread and an audio thread, which may be the same one. The audio thread's
 * functions never allocate, free, lock or make a system call. */
#ifndef GLOOO_SYNTH_SYNTH_H
#define GLOOO_SYNTH_SYNTH_H

#include "control/midi/midi_settings.h"
#include "control/state.h"
#include "follow/follower.h"
#include "synth/model_exchange.h"

enum {
    LIVE_FADING_LIMIT = 8,   /* bounds the memory that a flood of model changes can take */
    FEATURES_CAPACITY = 512, /* of a queue: more frames than the longest period has */
};

/* Called on the audio thread, after the fact. Any function may be NULL. */
typedef struct {
    void *context;
    /* The event is not yet tuned. `is_derived` if it came from MIDI, following or a release. */
    void (*on_event)(void *context, const Event *event, bool is_derived);
    void (*on_model)(void *context, const NamedModel *model);
    void (*on_engine)(void *context, uint32_t rate_hz);
    void (*on_frame)(void *context);                                  /* before following it */
    void (*on_features)(void *context, const LiveFeatures *features); /* of the audio input */
} SynthObserver;

typedef struct Synth Synth;

/* For the control thread. The synth owns what it is offered, and synth_update takes it up. */

/* A new model waits while `fading_limit` old ones still ring, at most FADING_MODEL_LIMIT. */
MUST_CHECK Synth *synth_new(SynthObserver observer, size_t instrument_count, size_t fading_limit,
                            Error *error);
void synth_free(Synth *synth);

/* Makes room for so many instruments, also while sound plays; offer their settings afterwards.
 * Events and settings for further ones are passed over. */
MUST_CHECK bool synth_reserve(Synth *synth, size_t instrument_count, Error *error);

void synth_offer_model(Synth *synth, NamedModel *model);
void synth_offer_engine(Synth *synth, RatedEngine *engine);

/* Every instrument hears all MIDI, and takes what its settings let in. Until its first settings it
 * ignores MIDI, and its notes have equal temperament. */
void synth_offer_midi_settings(Synth *synth, uint32_t instrument, const MidiSettings *settings);

/* Until the first settings, /follow has no effect. */
void synth_offer_follow_settings(Synth *synth, const FollowSettings *settings);

/* Features from elsewhere, to follow instead of the audio input's. */
void synth_offer_features(Synth *synth, const LiveFeatures *features);

/* Asks for on_features even while nothing is followed. Any thread may call it. */
void synth_want_features(Synth *synth, bool is_wanted);

/* Frees the models and engines that no longer sound. */
void synth_free_retired(Synth *synth);

/* While no audio thread runs: frees the engine, lets `elapsed_s` pass and ends the notes of MIDI
 * and following. The controls keep their state for the next engine. */
void synth_idle(Synth *synth, double elapsed_s);

/* For the audio thread. */

/* Takes up the offers. Call it before each period. */
void synth_update(Synth *synth);

/* Both take effect with the next frame. To time them, render up to their sample first. */
void synth_send(Synth *synth, const Event *event);
void synth_send_midi(Synth *synth, uint8_t port, const uint8_t *bytes, size_t size);

/* As engine_render; there must be an engine. `input` is the period's audio to follow, and is read
 * from `offset` on. NULL is silence. */
void synth_render(Synth *synth, const float *input, float *const *ports, size_t offset,
                  size_t count);

/* The samples until the end of the present frame. */
size_t synth_frame_room(const Synth *synth);

/* Ends the notes of MIDI keys and pedals, or of all inputs. */
void synth_release_keys(Synth *synth);
void synth_release_all(Synth *synth);

/* As midi_wait and midi_reset. */
void synth_wait_for_midi(Synth *synth, float duration_s);
void synth_reset_midi(Synth *synth);

/* As engine_work_ahead and engine_shed. */
void synth_work_ahead(Synth *synth);
void synth_shed(Synth *synth, Shedding shedding);

/* NULL while there is none. */
const Engine *synth_engine(const Synth *synth);
const NamedModel *synth_model(const Synth *synth, ModelSlot slot);
const ModelSet *synth_models(const Synth *synth);

const ControlState *synth_controls(const Synth *synth, uint32_t instrument);
uint32_t synth_rate_hz(const Synth *synth);

/* Since the synth was made, by the samples that it has rendered and the time that it was idle. */
double synth_time_s(const Synth *synth);

#endif
