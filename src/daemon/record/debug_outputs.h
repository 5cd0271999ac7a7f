/* The original program's OUTPUTS options, as docs/reference/synth.md describes them. */
#ifndef GLOOO_DAEMON_RECORD_DEBUG_OUTPUTS_H
#define GLOOO_DAEMON_RECORD_DEBUG_OUTPUTS_H

#include "config/config.h"
#include "daemon/audio/audio_message.h"
#include "daemon/record/line_spool.h"

#include <stdio.h>

typedef struct {
    DebugConfig config;
    float intensity_scale;
    uint32_t partial_count;
    char path[PATH_MAX + 64];
    FILE *trajectories; /* NULL if they are not written */
    LineSpool *spool;   /* to stdout; NULL if nothing is printed */
    bool has_warned_of_loss;
    double next_statistics_s;
} DebugOutputs;

/* Takes zeroed outputs. Makes the folder for the trajectories if it is missing. */
MUST_CHECK bool debug_outputs_open(DebugOutputs *outputs, const Config *config, const Log *log,
                                   Error *error);
void debug_outputs_close(DebugOutputs *outputs, const Log *log);

void debug_outputs_write_message(const DebugOutputs *outputs, const AudioMessage *message);
void debug_outputs_write_voice(DebugOutputs *outputs, const VoiceMessage *message);

/* A file that cannot be written is given up, with a warning. Never waits for stdout. */
void debug_outputs_flush(DebugOutputs *outputs, const Log *log);

#endif
