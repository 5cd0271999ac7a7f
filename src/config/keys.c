#include "config/keys.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/suggest.h"
#include "control/message.h"

#include <math.h>
#include <string.h>

#define QUOTED(number) #number
#define TEXT_OF(macro) QUOTED(macro)
#define AT(field) .offset = offsetof(Config, field)
#define OF_INSTRUMENT(field)                                                                       \
    AT(instruments[0].field), .scope = SCOPE_BOTH, .stride = sizeof(InstrumentConfig)
#define OF_PORTS(field)                                                                            \
    AT(engine.instruments[0].field), .scope = SCOPE_BOTH, .stride = sizeof(InstrumentPorts)

const Key CONFIG_KEYS[] = {
    {"model", KEY_TEXT, "cello", OF_INSTRUMENT(models[ROLE_MAIN]), .low = 1, .high = PATH_MAX - 1},
    {"morph_model", KEY_TEXT, NO_MODEL, OF_INSTRUMENT(models[ROLE_MORPH]), .low = 1,
     .high = PATH_MAX - 1},
    {"assignment_file", KEY_TEXT, "", AT(assignment_file), .high = PATH_MAX - 1},
    {"tuning_hz", KEY_REAL, "440", AT(engine.tuning_hz), .low = TUNING_MIN_HZ,
     .high = TUNING_MAX_HZ},
    {"intensity_scale", KEY_REAL, "1", AT(intensity_scale), .low = 0.001, .high = 1000000},
    {"input_timeout_s", KEY_REAL, "0", AT(input_timeout_s), .high = 3600},
    {"num_voices", KEY_VOICES, "auto", AT(engine.voice_count), .low = 1, .high = VOICE_LIMIT},
    {"num_partials", KEY_WHOLE, "256", AT(engine.partial_count), .high = PARTIAL_LIMIT},
    {"ensemble", KEY_ENSEMBLE, .default_text = "false"},
    {"programs", KEY_PROGRAMS, .default_text = ""},
    {"controls", KEY_CONTROLS, .default_text = "", .scope = SCOPE_BOTH},
    {"instruments", KEY_INSTRUMENTS, .default_text = ""},
    {"mapping", KEY_MAPPING, .default_text = ""},
    {"osc.enabled", KEY_SWITCH, "true", AT(osc.enabled)},
    {"osc.listen", KEY_TEXT, "127.0.0.1", AT(osc.listen), .low = 1, .high = HOST_NAME_LIMIT},
    {"osc.allow", KEY_SUBNETS, .default_text = ""},
    {"osc.port", KEY_WHOLE, "5100", AT(osc.port), .high = UDP_PORT_MAX},
    {"osc.reply_port", KEY_WHOLE, "0", AT(osc.reply_port), .high = UDP_PORT_MAX},
    {"jack.name", KEY_TEXT, "glooo-synth", AT(jack.name), .low = 1, .high = CLIENT_NAME_LIMIT},
    {"jack.server", KEY_TEXT, "", AT(jack.server), .high = HOST_NAME_LIMIT},
    {"jack.spread_work", KEY_SWITCH, "true", AT(jack.spread_work)},
    {"jack.shed_load", KEY_SWITCH, "true", AT(jack.shed_load)},
    {"jack.autoconnect", KEY_SWITCH, "true", AT(jack.autoconnect)},
    {"jack.wait", KEY_SWITCH, "false", AT(jack.wait)},
    {"jack.reconnect", KEY_SWITCH, "true", AT(jack.reconnect)},
    {"jack.connect", KEY_CONNECTIONS, .default_text = ""},
    {"outputs.partial_trajectories", KEY_SWITCH, "false", AT(debug.partial_trajectories)},
    {"outputs.partial_output_path", KEY_TEXT, ".", AT(debug.partial_output_path), .low = 1,
     .high = PATH_MAX - 1},
    {"outputs.control_input", KEY_SWITCH, "false", AT(debug.control_input)},
    {"outputs.statistical_data", KEY_SWITCH, "false", AT(debug.statistical_data)},
    {"outputs.partial_groups", KEY_WHOLE, TEXT_OF(DEFAULT_PARTIAL_GROUPS),
     OF_PORTS(counts.partial_groups), .low = 1, .high = PARTIAL_LIMIT},
    {"outputs.noise_groups", KEY_WHOLE, "24", OF_PORTS(counts.noise_groups), .low = 1,
     .high = BAND_COUNT},
    {"outputs.grouping", KEY_GROUPING, .default_text = "direct", .scope = SCOPE_BOTH},
    {"midi.enabled", KEY_SWITCH, "true", AT(midi.enabled)},
    {"midi.channels", KEY_MIDI_CHANNELS, .default_text = "auto"},
    {"midi.mode", KEY_MIDI_MODE, .default_text = "auto"},
    {"midi.bend_range", KEY_REAL, TEXT_OF(DEFAULT_BEND_RANGE), AT(midi.bend_range),
     .high = MIDI_BEND_LIMIT},
    {"midi.mpe_lower", KEY_WHOLE, "0", AT(midi.mpe_lower), .high = MIDI_MEMBER_LIMIT},
    {"midi.mpe_upper", KEY_WHOLE, "0", AT(midi.mpe_upper), .high = MIDI_MEMBER_LIMIT},
    {"midi.mpe_bend_range", KEY_REAL, TEXT_OF(DEFAULT_MPE_BEND_RANGE), AT(midi.mpe_bend_range),
     .high = MIDI_BEND_LIMIT},
    {"midi.controllers", KEY_MIDI_CONTROLLERS, .default_text = ""},
    {"scala.scale", KEY_TEXT, "", AT(scala.scale), .high = PATH_MAX - 1},
    {"scala.keymap", KEY_TEXT, "", AT(scala.keymap), .high = PATH_MAX - 1},
    {"spatial.monitor", KEY_MONITOR, .default_text = "stereo"},
    {"spatial.sofa", KEY_TEXT, "", AT(spatial.sofa), .high = PATH_MAX - 1},
    {"spatial.ambisonics_order", KEY_WHOLE, "0", AT(engine.ambisonics_order),
     .high = AMBISONICS_ORDER_LIMIT},
    {"spatial.renderers", KEY_RENDERERS, .default_text = ""},
    {"follow.mode", KEY_PRESET, "", .target = "follow"},
    {"follow.audio_in", KEY_SWITCH, "false", AT(follow.audio_in)},
    {"follow.connect", KEY_AUDIO_SOURCE, .default_text = ""},
    {"follow.gate_db", KEY_REAL, "-55", AT(follow.settings.gate_db), .low = -100, .high = 0},
    {"follow.transpose", KEY_REAL, "0", AT(follow.settings.transpose), .low = -48, .high = 48},
    {"follow.calibration", KEY_TEXT, "", AT(follow.calibration), .high = PATH_MAX - 1},
    {"follow.continuity", KEY_REAL, "10", AT(follow.settings.continuity), .high = 1000},
    {"follow.send_host", KEY_TEXT, "127.0.0.1", AT(follow.send_host), .low = 1,
     .high = HOST_NAME_LIMIT},
    {"follow.send_port", KEY_WHOLE, "0", AT(follow.send_port), .high = UDP_PORT_MAX},

    {"channels", KEY_CHANNELS, .scope = SCOPE_ENTRY},
    {"keys", KEY_RANGE, .scope = SCOPE_ENTRY},

    {"osc_port_in", KEY_ALIAS, .target = "osc.port"},
    {"osc_port_out", KEY_ALIAS, .target = "osc.reply_port"},
    {"receive_osc", KEY_ALIAS, .target = "osc.enabled"},
    {"receive_midi", KEY_ALIAS, .target = "midi.enabled"},
    {"synth_mode", .kind = KEY_PRESET},
    {"attack_mode", .kind = KEY_PRESET},
    {"release_mode", .kind = KEY_PRESET},
    {"bark_file", .kind = KEY_UNUSED},
    {"CC_master_volume", .kind = KEY_UNUSED},
    {"CC_noise_volume", .kind = KEY_UNUSED},
    {"CC_tonal_volume", .kind = KEY_UNUSED},
    {"midi_port_in", .kind = KEY_UNUSED},
    {"sine_mode", .kind = KEY_UNUSED},
    {"sms_rate", .kind = KEY_UNUSED},
    {0},
};

_Static_assert(COUNT_OF(CONFIG_KEYS) <= CONFIG_KEY_LIMIT, "CONFIG_KEY_LIMIT is too low");

static bool is_in(const Key *key, KeyScope scope) {
    return key->scope == scope || key->scope == SCOPE_BOTH;
}

const Key *key_find(const char *name) {
    return key_find_in(SCOPE_TOP, name);
}

const Key *key_find_in(KeyScope scope, const char *name) {
    for (const Key *key = CONFIG_KEYS; key->name; key++) {
        if (is_in(key, scope) && c_strcasecmp(key->name, name) == 0) {
            return key;
        }
    }
    return NULL;
}

bool key_is_section(const char *name) {
    const size_t length = strlen(name);
    for (const Key *key = CONFIG_KEYS; key->name; key++) {
        if (c_strncasecmp(key->name, name, length) == 0 && key->name[length] == '.') {
            return true;
        }
    }
    return false;
}

static bool store_text(const Key *key, const char *text, char *field, Error *error) {
    const size_t length = strlen(text);
    if ((double)length < key->low || (double)length > key->high) {
        return error_set(error, "the text has %zu bytes; use %g to %g", length, key->low,
                         key->high);
    }
    memcpy(field, text, length + 1);
    return true;
}

static bool store_number(const Key *key, const char *text, void *field, Error *error) {
    const bool is_whole = key->kind != KEY_REAL;
    double number = 0;
    if (!number_parse(text, &number) || number < key->low || number > key->high ||
        (is_whole && number != floor(number))) {
        return error_set(error, "'%.40s' is no %snumber from %.7g to %.7g", text,
                         is_whole ? "whole " : "", key->low, key->high);
    }
    if (is_whole) {
        *(uint32_t *)field = (uint32_t)number;
    } else {
        *(float *)field = (float)number;
    }
    return true;
}

bool key_store(const Key *key, const char *text, void *settings, Error *error) {
    void *field = (char *)settings + key->offset;
    switch (key->kind) {
    case KEY_TEXT:
        return store_text(key, text, field, error);
    case KEY_VOICES:
        if (c_strcasecmp(text, "auto") == 0) {
            *(uint32_t *)field = VOICES_AUTO;
            return true;
        }
        return store_number(key, text, field, error);
    case KEY_REAL:
    case KEY_WHOLE:
        return store_number(key, text, field, error);
    case KEY_SWITCH:
        return number_parse_switch(text, field) ||
               error_set(error, "'%.40s' is neither true nor false", text);
    default:
        return true;
    }
}

bool key_store_for(const Key *key, uint32_t instrument, const char *text, Config *config,
                   Error *error) {
    return key_store(key, text, (char *)config + (size_t)instrument * key->stride, error);
}

static const char *without_section(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

/* False if nothing is known that the name may mean. */
static bool suggest_key(KeyScope scope, const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    const char *misplaced = NULL;
    for (const Key *key = CONFIG_KEYS; key->name; key++) {
        if (!is_in(key, scope)) {
            continue;
        }
        suggest_consider(&suggestion, key->name);
        if (c_strcasecmp(without_section(key->name), without_section(name)) == 0) {
            misplaced = key->name;
        }
    }
    Event event;
    if (!misplaced && message_find_control(&(Message){.address = name}, &event, error)) {
        error_set(error, "'%.80s' is a control; put it in the section 'controls'", name);
        return true;
    }
    const char *meant = misplaced ? misplaced : suggestion.nearest;
    if (meant) {
        error_set(error, "unknown key '%.80s'; did you mean '%s'?", name, meant);
    }
    return meant != NULL;
}

bool key_refuse(const char *name, Error *error) {
    if (!suggest_key(SCOPE_TOP, name, error)) {
        error_set(error, "unknown key '%.80s'; the glooo.yml that comes with glooo shows them all",
                  name);
    }
    return false;
}

bool key_refuse_in_entry(const char *name, Error *error) {
    if (!suggest_key(SCOPE_ENTRY, name, error)) {
        error_set(
            error,
            "unknown key '%.80s'; an instrument has model, morph_model, channels, keys, controls, "
            "and outputs with partial_groups, noise_groups and grouping",
            name);
    }
    return false;
}
