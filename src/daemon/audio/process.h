/* One period of audio: all that the audio thread does, apart from asking JACK for buffers. */
#ifndef GLOOO_DAEMON_AUDIO_PROCESS_H
#define GLOOO_DAEMON_AUDIO_PROCESS_H

#include "daemon/audio/overload.h"
#include "daemon/audio/ring.h"
#include "synth/synth.h"

typedef struct {
    uint32_t offset; /* the sample in the period */
    const uint8_t *bytes;
    size_t size;
} MidiMessage;

/* Gives the present period's messages in the order of time, and false after the last. */
typedef struct {
    bool (*fetch)(void *context, uint32_t index, MidiMessage *message);
    void *context;
} MidiSource;

/* All that the audio thread touches. While there is none, it is the main thread's. */
typedef struct {
    Synth *synth;
    Ring events;
    MidiSource midi;              /* set before the audio thread runs; zeroed for none */
    _Atomic bool spreads_work;    /* over periods that are shorter than a frame */
    _Atomic bool may_shed;        /* under overload */
    _Atomic bool is_freewheeling; /* periods then have all the time they need */
    _Atomic float timeout_s;      /* releases all notes after this long without input; 0 is off */
    _Atomic uint32_t periods_until_midi_reset;

    /* From the audio thread. */
    Queue *echoes;         /* of Event: those that did not come from `events` */
    Queue *features;       /* of LiveFeatures, while the synth is asked for them */
    Queue *messages;       /* of AudioMessage; NULL if nobody reads them */
    Queue *voice_messages; /* of VoiceMessage, one a frame; likewise */
    _Atomic uint32_t active_voices;
    _Atomic bool is_silent;
    _Atomic uint32_t run_count;
    _Atomic float shed_depth;     /* as in Overload */
    _Atomic uint32_t shed_voices; /* since the start */

    /* The audio thread's own. */
    const float *input; /* audio_in in the present period; NULL is silence */
    uint32_t next_midi_index;
    double last_event_s;
    double last_message_s;
    Overload overload;
} Process;

/* Its synth has room for one instrument, and must be offered a model and an engine before it runs.
 * Frees the queues too. */
MUST_CHECK Process *process_new(Error *error);
void process_free(Process *process);

/* For any thread: a MIDI sender has gone, and will not end its notes. */
void process_unplug_midi(Process *process);

/* Fills `count` samples of every port that is not NULL; `start` is the first one's time on the
 * sample clock. An event is applied one period after its arrival, so events keep their distances;
 * a MIDI message at its own sample. Never allocates, locks or makes a system call. */
void process_run(Process *process, float *const *ports, uint32_t start, uint32_t count);

/* After process_run, with the time that it took. Sheds or restores sound for the next periods. */
void process_adapt(Process *process, uint32_t count, double busy_s);

/* Stands in for process_run while there is no server: ends the engine, lets `elapsed_s` pass, and
 * keeps up with events and models, so that the next engine starts where the player then is. */
void process_idle(Process *process, double elapsed_s);

#endif
