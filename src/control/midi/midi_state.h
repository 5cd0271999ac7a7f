/* What the translator remembers of the messages so far. Channels count from 0 through all ports:
 * the first of port 1 is 16. */
#ifndef GLOOO_CONTROL_MIDI_MIDI_STATE_H
#define GLOOO_CONTROL_MIDI_MIDI_STATE_H

#include "base/limits.h"
#include "control/midi/midi_protocol.h"
#include "control/midi/midi_settings.h"

enum {
    MIDI_KEY_LIMIT = VOICE_LIMIT,
    MIDI_FIRST_LINE = 64, /* notes take the lines from here downwards, and then those above */
    MIDI_TUNING_PROGRAM_LIMIT = 32,
    MIDI_NO_KEY = UINT8_MAX,
    LOWER_MANAGER = 0,
    UPPER_MANAGER = MIDI_CHANNEL_COUNT - 1,
};

_Static_assert(KEYBOARD_LIMIT >= MIDI_PORT_LIMIT * MIDI_CHANNEL_COUNT, "a keyboard a channel");
_Static_assert(UINT8_MAX + 1 >= MIDI_PORT_LIMIT * MIDI_CHANNEL_COUNT, "a channel fits a byte");

/* What the MIDI Tuning Standard makes of one key. */
typedef struct {
    float pitch;  /* NAN if the settings' tuning has the say */
    float offset; /* in semitones */
} MidiKeyTuning;

/* A key that is down, or that a pedal holds. */
typedef struct {
    uint8_t channel;
    uint8_t number;
    bool is_down;
    bool is_caught; /* by the sostenuto pedal */
    uint32_t line;  /* 0 while a later key has its mono line */
    float velocity; /* 0 to 1, as are the pressures */
    float pressure;
    float peak_pressure;
    float pedal_floor; /* the strength that a pedal keeps up in an MPE zone; NAN without a pedal */
    MidiKeyTuning tuning;
    double pressed_s;
    double rejoins_s; /* when it gets a line again, as part of a chord; INFINITY for never */
    double expires_s; /* when its note off counts as lost; INFINITY for never */

    /* Its own channel's. */
    float bend;   /* in keys */
    float detune; /* in semitones */
    float brightness;

    float sent_pitch;
    float sent_intensity;
    bool sent_pedalled;
} MidiKey;

/* By registered parameters or by the universal master messages, in semitones. */
typedef struct {
    float coarse;
    float fine;
} MidiDetune;

/* The part of a channel that "reset all controllers" leaves alone. */
typedef struct {
    MidiMode mode;
    float bend_range;
    MidiDetune detune;
    float octave_offsets[MIDI_OCTAVE_KEY_COUNT]; /* in semitones, from C */
    uint8_t tuning_bank;
    uint16_t tuning_program; /* with its bank in the high bits */
    uint8_t last_key;        /* where a portamento starts, or MIDI_NO_KEY */
    bool has_sounded;        /* since its last "all sound off" */
} MidiChannelSetup;

typedef struct {
    MidiChannelSetup setup;
    float levels[MIDI_ROLE_CONTROL];   /* by role, 0 to 1 */
    bool is_blown;                     /* breath has come, and stands in for velocity */
    float bend;                        /* -1 to 1 */
    uint8_t glide_key;                 /* named by controller 84, or MIDI_NO_KEY */
    uint8_t parameter[2];              /* the chosen registered parameter, high bits first */
    uint8_t coarse[MIDI_COARSE_COUNT]; /* above MIDI_DATA_MAX until one has come */
} MidiChannel;

typedef struct {
    bool is_in_use; /* until then, neither it nor its channels are set up */
    uint32_t lower_members;
    uint32_t upper_members;
    float volume;
    MidiDetune detune;
    bool selects_tunings; /* if not, all its channels play the program that was tuned last */
    uint16_t last_tuned_program;
    bool overlaps_notes; /* its sender has ended two notes on one key with a note off each */
} MidiPort;

typedef struct {
    uint8_t port;
    uint16_t number;                  /* with its bank in the high bits */
    float pitches[MIDI_DATA_MAX + 1]; /* NAN for a key that has not been tuned */
} MidiTuningProgram;

/* Zeroed, it ignores all messages until it is configured. */
typedef struct {
    MidiSettings settings;
    EventSink *sink;
    void *context;
    double time_s;
    float patience_s; /* left until active sensing gives the sender up; 0 if it is not in use */
    MidiPort ports[MIDI_PORT_LIMIT];
    MidiChannel channels[MIDI_PORT_LIMIT * MIDI_CHANNEL_COUNT];
    MidiTuningProgram tuning_programs[MIDI_TUNING_PROGRAM_LIMIT];
    size_t tuning_program_count;
    MidiKey keys[MIDI_KEY_LIMIT]; /* the oldest first */
    size_t key_count;
    float line_keyboards[VOICE_LIMIT + 1];    /* as last sent */
    float line_brightnesses[VOICE_LIMIT + 1]; /* as last sent */
    /* For each line, a bit for each instrument on which a controller has raised its intensity. */
    uint32_t raised_instruments[VOICE_LIMIT + 1];
} Midi;

/* A pedal or a button acts in the upper half of its way. */
static inline bool midi_is_on(float level) {
    return level >= 0.5F;
}

static inline uint8_t midi_port_of(uint8_t channel) {
    return channel / MIDI_CHANNEL_COUNT;
}

/* `place` is the channel's number within the port. */
static inline uint8_t midi_channel_at(uint8_t port, unsigned place) {
    return (uint8_t)((unsigned)port * MIDI_CHANNEL_COUNT + place);
}

/* For a member of an MPE zone, the zone's manager. For any other channel, itself. */
static inline uint8_t midi_manager_of(const Midi *midi, uint8_t channel) {
    const uint8_t port = midi_port_of(channel);
    const unsigned place = channel % MIDI_CHANNEL_COUNT;
    if (place <= midi->ports[port].lower_members) {
        return midi_channel_at(port, LOWER_MANAGER);
    }
    const bool is_upper = place + midi->ports[port].upper_members >= UPPER_MANAGER;
    return is_upper ? midi_channel_at(port, UPPER_MANAGER) : channel;
}

static inline bool midi_is_member(const Midi *midi, uint8_t channel) {
    return midi_manager_of(midi, channel) != channel;
}

/* As a member or as the manager. */
static inline bool midi_is_in_zone(const Midi *midi, uint8_t channel) {
    const MidiPort *port = &midi->ports[midi_port_of(channel)];
    const unsigned manager = midi_manager_of(midi, channel) % MIDI_CHANNEL_COUNT;
    return (manager == LOWER_MANAGER && port->lower_members > 0) ||
           (manager == UPPER_MANAGER && port->upper_members > 0);
}

#endif
