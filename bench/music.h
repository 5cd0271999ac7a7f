/* What the benchmark plays. glooo and FluidSynth get the same events. */
#ifndef GLOOO_BENCH_MUSIC_H
#define GLOOO_BENCH_MUSIC_H

#include "base/limits.h"
#include "control/event.h"
#include "report/holes.h"

#include <stddef.h>

/* The block for which events are due, and where they go. */
typedef struct {
    size_t sample;
    size_t period;
    uint32_t notes; /* that sound at once, in all instruments */
    uint32_t instrument_count;
    const PitchRange *ranges; /* by instrument */
    EventSink *sink;
    void *context;
} Cue;

typedef void Music(const Cue *cue);

Music play_held;     /* with vibrato */
Music play_bent;     /* the same, and every pitch moves in every block */
Music play_changing; /* with vibrato; each line takes a new note every two seconds */
Music play_low_note; /* low enough to sound on all 104 ports */
Music play_circling; /* the same, going round the listener */
Music play_section;  /* one line, with a player for each of the cue's notes */
Music play_pedalled; /* eight keys a second, and the pedal is changed every four seconds */
Music play_chords;   /* one a second, out of silence */
Music play_legato;   /* eight notes a second */

#endif
