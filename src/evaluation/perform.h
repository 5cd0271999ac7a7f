/* Lets the engine play a few events into memory. */
#ifndef GLOOO_EVALUATION_PERFORM_H
#define GLOOO_EVALUATION_PERFORM_H

#include "control/event.h"
#include "io/sound_reader.h"
#include "model/model.h"

typedef struct {
    double time_s;
    Event event;
} Cue;

/* The cues are in the order of time, and the model is packed. The sound is the sum of all ports. */
MUST_CHECK bool perform(const Model *model, const Cue *cues, size_t cue_count, double duration_s,
                        uint32_t rate_hz, uint64_t seed, Recording *sound, Error *error);

#endif
