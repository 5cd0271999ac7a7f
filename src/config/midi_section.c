#include "config/midi_section.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "config/range.h"
#include "control/controls.h"
#include "control/message.h"
#include "control/midi/midi_protocol.h"
#include "io/text.h"
#include "sample_library/notation.h"

#include <string.h>

static const char *const MODES[] = {
    [MIDI_MODE_AUTO] = "auto", [MIDI_MODE_POLY] = "poly", [MIDI_MODE_MONO] = "mono", NULL};
static const char *const ROLES[] = {
    [MIDI_ROLE_NONE] = "none",
    [MIDI_ROLE_BREATH] = "breath",
    [MIDI_ROLE_PRESSURE] = "pressure",
    [MIDI_ROLE_EXPRESSION] = "expression",
    [MIDI_ROLE_VOLUME] = "volume",
    [MIDI_ROLE_SUSTAIN] = "sustain",
    [MIDI_ROLE_SOSTENUTO] = "sostenuto",
    [MIDI_ROLE_LEGATO] = "legato",
    [MIDI_ROLE_PORTAMENTO] = "portamento",
    [MIDI_ROLE_PORTAMENTO_TIME] = "portamento_time",
    [MIDI_ROLE_TIMBRE] = "timbre",
    [MIDI_ROLE_PAN] = "pan",
    [MIDI_ROLE_CONTROL] = NULL,
};

typedef enum {
    FIELD_TO,
    FIELD_RANGE,
    FIELD_INDEX,
    FIELD_COUNT,
} RouteKey;

static const char *const FIELDS[] = {"to", "range", "index", NULL};

/* The string's index in the list, or that of the closing NULL if it is absent. */
static size_t place_of(const char *word, const char *const *words) {
    size_t place = 0;
    while (words[place] && c_strcasecmp(word, words[place]) != 0) {
        place++;
    }
    return place;
}

static bool add_channels(const char *text, uint32_t *channels, Error *error) {
    NumberRange range;
    if (!range_parse(text, MIDI_CHANNEL_COUNT, &range)) {
        return error_set(
            error, "'%.40s' is no channel from 1 to 16; write auto, 3, 1-16 or [1, 3-5]", text);
    }
    *channels |= (1U << range.last) - (1U << (range.first - 1));
    return true;
}

bool midi_section_read_channels(const YamlNode *value, uint32_t *channels, Error *error) {
    if (value->kind != YAML_LIST || value->count == 0) {
        return c_strcasecmp(value->text, "auto") == 0 || add_channels(value->text, channels, error);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < value->count; i++) {
        ok = add_channels(value->items[i].text, channels, error);
    }
    return ok;
}

static bool parse_key(const char *text, size_t length, uint32_t *key) {
    char copy[32];
    if (length >= sizeof copy) {
        return false;
    }
    (void)c_snprintf(copy, sizeof copy, "%.*s", (int)length, text);
    const char *word = text_trim(copy);
    double pitch = 0;
    const bool ok = (notation_parse_note_name(word, &pitch) || number_parse(word, &pitch)) &&
                    pitch >= 0 && pitch <= MIDI_DATA_MAX && pitch == floor(pitch);
    *key = ok ? (uint32_t)pitch : 0;
    return ok;
}

/* A note's name may hold a dash too, as C-1 does. */
static bool parse_keys(const char *text, uint32_t *lowest, uint32_t *highest) {
    for (const char *dash = strchr(text, '-'); dash; dash = strchr(dash + 1, '-')) {
        if (parse_key(text, (size_t)(dash - text), lowest) &&
            parse_key(dash + 1, strlen(dash + 1), highest)) {
            return true;
        }
    }
    return parse_key(text, strlen(text), lowest) && parse_key(text, strlen(text), highest);
}

bool midi_section_read_keys(const YamlNode *value, KeyRange *keys, Error *error) {
    uint32_t lowest = 0;
    uint32_t highest = 0;
    if (!parse_keys(value->text, &lowest, &highest) || highest < lowest) {
        return error_set(error,
                         "'%.40s' is no rising range of keys from 0 to 127; write 36-60 or C2-C4",
                         value->text);
    }
    *keys = (KeyRange){lowest, highest - lowest + 1};
    return true;
}

bool midi_section_read_mode(const YamlNode *value, Config *config, Error *error) {
    const size_t mode = place_of(value->text, MODES);
    config->midi.mode = (MidiMode)mode;
    return MODES[mode] ||
           error_set(error, "'%.40s' is no mode; use auto, poly or mono", value->text);
}

static bool read_source(const char *text, size_t *source, Error *error) {
    long long number = MIDI_SOURCE_PRESSURE;
    if (c_strcasecmp(text, "pressure") != 0 &&
        !number_parse_whole(text, 0, MIDI_CONTROLLER_COUNT - 1, &number)) {
        return error_set(error, "'%.40s' is no controller; write 0 to %d, or pressure", text,
                         MIDI_CONTROLLER_COUNT - 1);
    }
    *source = (size_t)number;
    return !midi_controller_is_reserved((uint32_t)number) ||
           error_set(error, "controller %lld sets the bend range and MPE; use another", number);
}

static bool read_fields(const YamlNode *value, const YamlNode *fields[static FIELD_COUNT],
                        Error *error) {
    fields[FIELD_TO] = value->kind == YAML_SCALAR ? value : NULL;
    for (size_t i = 0; value->kind == YAML_MAP && i < value->count; i++) {
        const size_t field = place_of(yaml_key(value, i)->text, FIELDS);
        if (field >= FIELD_COUNT || fields[field]) {
            return error_set(error, "'%.40s' is unknown or repeated; use to, range and index",
                             yaml_key(value, i)->text);
        }
        fields[field] = yaml_value(value, i);
    }
    return true;
}

static bool read_target(const char *name, MidiRoute *route, Error *error) {
    *route = (MidiRoute){.role = (MidiRole)place_of(name, ROLES), .to = 1};
    if (route->role != MIDI_ROLE_CONTROL) {
        return true;
    }
    return message_find_control(&(Message){.address = name}, &route->event, error) &&
           (route->event.control != CONTROL_NOTE ||
            error_set(error, "a controller cannot play /note; use /pitch and /intensity"));
}

static bool read_index(const YamlNode *index, MidiRoute *route, Error *error) {
    if (route->role != MIDI_ROLE_CONTROL || control_argument_count(route->event.control) < 2) {
        return !index || error_set(error, "this control has no index; remove it");
    }
    const ArgumentSpec *spec = &control_get(route->event.control)->arguments[0];
    long long number = 0;
    if (!index || !number_parse_whole(index->text, 0, (long long)spec->high, &number)) {
        return error_set(error, "this control needs an index from 0 to %g", spec->high);
    }
    route->event.values[0] = (float)number;
    return true;
}

/* The argument that the controller moves. */
static ArgumentSpec moved_argument(const MidiRoute *route) {
    if (route->role != MIDI_ROLE_CONTROL || control_argument_count(route->event.control) == 0) {
        return (ArgumentSpec){.kind = ARGUMENT_REAL, .high = 1};
    }
    return *control_last_argument(route->event.control);
}

static bool read_bound(const YamlNode *node, const ArgumentSpec *spec, float *bound) {
    for (size_t i = 0; spec->choices && spec->choices[i].spellings[0]; i++) {
        if (c_strcasecmp(node->text, spec->choices[i].spellings[0]) == 0) {
            *bound = (float)i;
            return true;
        }
    }
    double number = 0;
    const bool ok = !spec->choices && number_parse(node->text, &number);
    *bound = (float)number;
    return ok && *bound >= spec->low && *bound <= spec->high;
}

static bool read_range(const YamlNode *range, MidiRoute *route, Error *error) {
    const ArgumentSpec spec = moved_argument(route);
    route->from = spec.low;
    route->to = spec.high;
    for (size_t i = 0; spec.choices && spec.choices[i].spellings[0]; i++) {
        route->to = (float)i;
    }
    if (!range || (range->kind == YAML_LIST && range->count == 2 &&
                   read_bound(&range->items[0], &spec, &route->from) &&
                   read_bound(&range->items[1], &spec, &route->to))) {
        return true;
    }
    if (spec.choices) {
        return error_set(error, "range takes two modes, as in [%s, %s]",
                         spec.choices[0].spellings[0],
                         spec.choices[(size_t)route->to].spellings[0]);
    }
    return error_set(error, "range takes two numbers within [%g, %g]", spec.low, spec.high);
}

static bool read_route(const YamlNode *value, MidiRoute *route, Error *error) {
    const YamlNode *fields[FIELD_COUNT] = {NULL};
    if (!read_fields(value, fields, error)) {
        return false;
    }
    if (!fields[FIELD_TO]) {
        return error_set(error, "name what it moves, as in '74: noise_volume', "
                                "'74: {to: noise_volume, range: [0, 1]}' or '74: none'");
    }
    return read_target(fields[FIELD_TO]->text, route, error) &&
           read_index(fields[FIELD_INDEX], route, error) &&
           read_range(fields[FIELD_RANGE], route, error);
}

bool midi_section_read_controllers(const YamlNode *map, Config *config, uint32_t *line,
                                   Error *error) {
    if (map->kind != YAML_MAP) {
        return error_set(error, "it must hold lines such as '74: noise_volume'");
    }
    bool is_set[MIDI_SOURCE_COUNT] = {false};
    for (size_t i = 0; i < map->count; i++) {
        const YamlNode *key = yaml_key(map, i);
        size_t source = 0;
        *line = key->line;
        if (!read_source(key->text, &source, error) ||
            !read_route(yaml_value(map, i), &config->midi.routes[source], error) ||
            !message_check_instrument(config->midi.routes[source].event.instrument,
                                      config->engine.instrument_count, error)) {
            return false;
        }
        if (is_set[source]) {
            return error_set(error, "%s is listed twice; keep one of the two", key->text);
        }
        is_set[source] = true;
    }
    return true;
}

bool midi_section_finish(Config *config, Error *error) {
    MidiSettings *midi = &config->midi;
    const ScalaConfig *scala = &config->scala;
    if (midi->mpe_lower > 0 && midi->mpe_upper > 0 &&
        midi->mpe_lower + midi->mpe_upper >= MIDI_MEMBER_LIMIT) {
        return error_set(error, "%s: the MPE zones overlap; give them %d channels together at most",
                         config->path, MIDI_MEMBER_LIMIT - 1);
    }
    return tuning_read(*scala->scale ? scala->scale : NULL, *scala->keymap ? scala->keymap : NULL,
                       config->engine.tuning_hz, &midi->tuning, error);
}
