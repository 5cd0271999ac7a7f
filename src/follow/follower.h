/* Audio or its features to events. Only follower_new and free() touch the heap: everything else is
 * safe on the audio thread. docs/internals/method.md describes the mapping. */
#ifndef GLOOO_FOLLOW_FOLLOWER_H
#define GLOOO_FOLLOW_FOLLOWER_H

#include "follow/player_range.h"
#include "model/model.h"

typedef struct {
    float gate_db;
    float transpose; /* semitones */
    float continuity;
    PlayerRange range; /* if empty, the follower learns it while it plays */
} FollowSettings;

typedef struct Follower Follower;

/* The events go to the sink. It must be configured, started and given a model before it gets input.
 * Release it with free(). */
MUST_CHECK Follower *follower_new(EventSink *sink, void *context, Error *error);

/* What has been learned stays, unless the settings bring another calibration than before. */
void follower_configure(Follower *follower, const FollowSettings *settings);

/* With each new engine, so that their frames begin together. */
void follower_start(Follower *follower, uint32_t rate_hz, float tuning_hz);

/* `other` is the morph model, or NULL. Both must live until the next call. */
void follower_set_models(Follower *follower, const Model *model, const Model *other);

/* It must see every event but its own, after the engine. */
void follower_observe(Follower *follower, const Event *event);

/* Takes samples up to the end of the present frame; NULL is silence. At that end it sends its
 * events and returns the features, else NULL. If it does not need the samples itself, it analyses
 * them only if `is_wanted`. */
const LiveFeatures *follower_process(Follower *follower, const float *samples, size_t count,
                                     bool is_wanted);

/* Features from elsewhere, which it follows instead of its own for the next quarter second. */
void follower_take_features(Follower *follower, const LiveFeatures *features);

/* Ends its note, as when the input is gone. */
void follower_let_go(Follower *follower);

#endif
