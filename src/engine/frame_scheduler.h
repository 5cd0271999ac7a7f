/* Makes one frame after another. A frame is made in steps, so that its work can be spread. */
#ifndef GLOOO_ENGINE_FRAME_SCHEDULER_H
#define GLOOO_ENGINE_FRAME_SCHEDULER_H

#include "engine/instrument.h"
#include "engine/output/panner.h"
#include "engine/voice/voice_frame.h"

typedef enum {
    STEP_NONE,   /* the frame is finished */
    STEP_START,  /* for each note that waits */
    STEP_TIMBRE, /* these for each voice */
    STEP_LEVELS,
    STEP_TONES,        /* some at a time */
    STEP_NOISE,        /* after the voices of each instrument, some bands at a time */
    STEP_PORTS,        /* hands the instrument in */
    STEP_SIDE_BY_SIDE, /* with a runner, instead of those five for all instruments */
    STEP_PANNER,
} FrameStep;

/* How far the voices of one instrument have come in a frame. */
typedef struct {
    Instrument *instrument;
    Bus *bus;
    Voice *voice;
    size_t next_tone;
    VoiceFrame voice_frame;
} VoiceCursor;

typedef struct {
    EngineSettings settings;
    VoicePool pool;
    Instrument *instruments;
    Panner panner;

    /* The frame in hand. Nothing above may be changed from outside while steps are left. */
    Bus *bus;
    FrameStep next_step;
    size_t expected_cost;
    size_t cost_so_far;
    size_t instrument;
    size_t line;
    VoiceCursor cursor;

    Shedding shedding; /* for the frames to come; may be changed at any time */
} FrameScheduler;

/* Takes a zeroed scheduler, which must be cleared even after a failure. */
MUST_CHECK bool frame_scheduler_init(FrameScheduler *scheduler, const Model *model,
                                     const EngineSettings *settings, Error *error);
void frame_scheduler_clear(FrameScheduler *scheduler);

/* Voices that sound, or will with the next frame. */
uint32_t frame_scheduler_voices(const FrameScheduler *scheduler);

bool frame_scheduler_is_idle(const FrameScheduler *scheduler);

void frame_scheduler_begin(FrameScheduler *scheduler, Bus *bus);

/* Goes on until that share of the frame is done. */
void frame_scheduler_work(FrameScheduler *scheduler, float share);

static inline bool frame_scheduler_is_busy(const FrameScheduler *scheduler) {
    return scheduler->next_step != STEP_NONE;
}

#endif
