/* Reads a score, with one event a line as docs/reference/controls.md describes it, or a MIDI file.
 */
#ifndef GLOOO_CONTROL_SCORE_SCORE_READER_H
#define GLOOO_CONTROL_SCORE_SCORE_READER_H

#include "control/midi/midi_settings.h"
#include "control/score/score.h"

/* With `midi` settings, a standard MIDI file is taken too. Errors name the file, and the line or
 * the byte. */
MUST_CHECK bool score_read(const char *path, float intensity_scale, const MidiSettings *midi,
                           Score *score, Error *error);

#endif
