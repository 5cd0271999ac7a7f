/* A performance as text: one event a line, as docs/playing.md describes it. */
#ifndef GLOOO_CONTROL_SCORE_H
#define GLOOO_CONTROL_SCORE_H

#include "glooo/base/error.h"
#include "glooo/control/midi_settings.h"

enum {
    SCORE_LIMIT_MIB = 64,
    SCORE_LIMIT_S = 24 * 60 * 60,
};

typedef struct {
    double time_s;
    uint32_t line;
    Event event;
} ScoreEvent;

typedef struct {
    ScoreEvent *events; /* by time, then by line */
    size_t event_count; /* at least 1 */
} Score;

/* With `midi` settings, a standard MIDI file is taken too. Errors name the file, and the line or
 * the byte. */
MUST_CHECK bool score_read(const char *path, float intensity_scale, const MidiSettings *midi,
                           Score *score, Error *error);

void score_free(Score *score);

#endif
