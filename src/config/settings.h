/* The values of a config, which config.h loads and uses. */
#ifndef GLOOO_CONFIG_SETTINGS_H
#define GLOOO_CONFIG_SETTINGS_H

#include "base/error.h"
#include "cli/command.h"
#include "compat/import.h"
#include "config/connections.h"
#include "config/programs.h"
#include "control/mapping.h"
#include "control/midi/midi_settings.h"
#include "control/osc/subnet.h"
#include "engine/engine.h"
#include "follow/follower.h"
#include "renderers/renderer.h"

#include <limits.h>

enum {
    CONFIG_LIMIT_MIB = 1,
    PRESET_LIMIT = 512,
    HOST_NAME_LIMIT = 255,
    UDP_PORT_MAX = 65535,
};

typedef struct {
    bool enabled;
    char listen[HOST_NAME_LIMIT + 1];
    uint32_t port;       /* 0: any free one */
    uint32_t reply_port; /* 0: the sender's */
    Subnets allow;       /* empty: everybody */
} OscConfig;

typedef struct {
    char name[CLIENT_NAME_LIMIT + 1];
    char server[HOST_NAME_LIMIT + 1]; /* empty for the default one */
    bool autoconnect;
    bool spread_work;
    bool shed_load;
    bool wait;
    bool reconnect;
    ConnectionRules connect;
} JackConfig;

/* The original program's OUTPUTS. */
typedef struct {
    bool partial_trajectories;
    char partial_output_path[PATH_MAX];
    bool control_input;
    bool statistical_data;
} DebugConfig;

typedef struct {
    char scale[PATH_MAX]; /* empty for none; what the files say is in the MIDI settings' tuning */
    char keymap[PATH_MAX];
} ScalaConfig;

typedef struct {
    bool audio_in;
    char calibration[PATH_MAX]; /* empty for none; what the file says is in the settings */
    char send_host[HOST_NAME_LIMIT + 1];
    uint32_t send_port; /* 0: features are not sent */
    FollowSettings settings;
} FollowConfig;

/* The Ambisonics order is among the engine's settings. */
typedef struct {
    bool is_binaural;
    char sofa[PATH_MAX]; /* empty for the system's set */
    RendererSpec renderers[RENDERER_LIMIT];
    size_t renderer_count;
} SpatialConfig;

/* Its ports are among the engine's settings, and its start values among the presets. */
typedef struct {
    char models[ROLE_COUNT][PATH_MAX]; /* paths or names; an empty main one is the first's */
    uint32_t channels;                 /* as in MidiSettings; 0 if its entry names none */
    KeyRange keys;

    /* In an ensemble. */
    MidiEnsemble ensemble;
    bool keeps_model; /* whatever its program */
    bool keeps_players;
} InstrumentConfig;

typedef struct {
    bool is_on;
    ProgramTable programs;
} EnsembleConfig;

typedef struct {
    char path[PATH_MAX]; /* of the file that was read; empty if there was none */
    InstrumentConfig instruments[INSTRUMENT_LIMIT]; /* as many as the engine's settings say */
    char assignment_file[PATH_MAX]; /* of an original model; empty for the fullest one */
    TrajectoryUse trajectories;     /* of an original model; synth_mode decides */
    float intensity_scale;
    float input_timeout_s; /* 0: none */
    EngineSettings engine; /* rate and seed are the engine's defaults: the program sets them */
    EnsembleConfig ensemble;
    OscConfig osc;
    Mapping mapping;
    JackConfig jack;
    MidiSettings midi;
    ScalaConfig scala;
    FollowConfig follow;
    SpatialConfig spatial;
    Event presets[PRESET_LIMIT];
    size_t preset_count;
    DebugConfig debug;
} Config;

/* Of a control with one value for all lines: the last that is given, or else its default. */
float config_start_value(const Config *config, uint32_t instrument, ControlId control);

/* The same, with `otherwise` in place of the default. */
float config_start_value_or(const Config *config, uint32_t instrument, ControlId control,
                            float otherwise);

/* Raises the number of instruments to `count`, if it is lower. The new ones have the defaults. */
void config_add_instruments(Config *config, uint32_t count);

/* Appends a start value. Later ones override earlier ones, so flags are added after the file. */
MUST_CHECK bool config_add_preset(Config *config, const Message *message, Error *error);

/* The same for those of --set: CONTROL=VALUE, with commas or blanks between several values. */
MUST_CHECK bool config_add_assignments(Config *config, const TextList *assignments, Error *error);

#endif
