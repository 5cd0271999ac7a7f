/* How MIDI is understood, as docs/reference/midi.md describes it. Plain data, which may be copied.
 */
#ifndef GLOOO_CONTROL_MIDI_MIDI_SETTINGS_H
#define GLOOO_CONTROL_MIDI_MIDI_SETTINGS_H

#include "control/tuning/tuning.h"

enum {
    MIDI_PORT_LIMIT = 16,
    MIDI_CHANNEL_COUNT = 16, /* of each port */
    MIDI_MEMBER_LIMIT = 15,
    MIDI_BEND_LIMIT = 96,
    MIDI_CONTROLLER_COUNT = 120, /* the higher numbers are channel mode messages */
    MIDI_SOURCE_PRESSURE = MIDI_CONTROLLER_COUNT,
    MIDI_SOURCE_COUNT,
};

/* In semitones. Macros, so that the config can spell them. */
#define DEFAULT_BEND_RANGE 2
#define DEFAULT_MPE_BEND_RANGE 48

typedef enum {
    MIDI_MODE_AUTO,
    MIDI_MODE_POLY,
    MIDI_MODE_MONO,
} MidiMode;

/* What a controller does. All but the last act on the notes of its channel. */
typedef enum {
    MIDI_ROLE_NONE,
    MIDI_ROLE_BREATH,
    MIDI_ROLE_PRESSURE,
    MIDI_ROLE_EXPRESSION,
    MIDI_ROLE_VOLUME,
    MIDI_ROLE_SUSTAIN,
    MIDI_ROLE_SOSTENUTO,
    MIDI_ROLE_LEGATO,
    MIDI_ROLE_PORTAMENTO,
    MIDI_ROLE_PORTAMENTO_TIME,
    MIDI_ROLE_TIMBRE, /* in an MPE zone only */
    MIDI_ROLE_PAN,    /* in an ensemble only */
    MIDI_ROLE_CONTROL,
} MidiRole;

typedef struct {
    MidiRole role;
    Event event; /* for MIDI_ROLE_CONTROL: complete but for its last value */
    float from;  /* the value at the controller's bottom; for a mode, the place in its list */
    float to;
} MidiRoute;

typedef struct {
    uint32_t lowest;
    uint32_t count; /* 0 for all keys */
} KeyRange;

/* An instrument's place in a General MIDI ensemble. */
typedef struct {
    bool is_on;
    uint32_t channels[MIDI_PORT_LIMIT]; /* that it plays, by port */
    float full_volume;                  /* /volume with all controllers at their top */
    float seat_degrees;                 /* its azimuth until a pan comes */
    float start_program;
} MidiEnsemble;

typedef struct {
    bool enabled;
    bool is_for_file;          /* where no message is lost or late */
    uint32_t channels;         /* a bit for each, channel 1 lowest; 0 if the user names none */
    bool hears_unnamed;        /* also the channels that `channels` lacks, as if it were 0 */
    uint32_t ignored_channels; /* left to other instruments */
    KeyRange keys;
    MidiEnsemble ensemble;
    MidiMode mode;
    float bend_range;
    float mpe_bend_range;
    uint32_t mpe_lower; /* the member channels of each zone */
    uint32_t mpe_upper;
    MidiRoute routes[MIDI_SOURCE_COUNT];
    Tuning tuning;
} MidiSettings;

/* As without a config. */
MidiSettings midi_settings_default(void);

/* The same settings for a MIDI file, which is always played. */
MidiSettings midi_settings_for_files(const MidiSettings *settings);

/* `channels` has the bit of one channel, and that of its zone's manager if it has one. */
bool midi_settings_hear(const MidiSettings *settings, uint32_t channels);

bool key_range_has(KeyRange keys, uint8_t key);

/* Data entry and the parameter numbers, which cannot be routed. */
bool midi_controller_is_reserved(uint32_t controller);

#endif
