#include "config/settings.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/text.h"

#include <stdlib.h>
#include <string.h>

float config_start_value_or(const Config *config, uint32_t instrument, ControlId control,
                            float otherwise) {
    for (size_t i = config->preset_count; i-- > 0;) {
        if (config->presets[i].control == control &&
            event_concerns(&config->presets[i], instrument)) {
            return config->presets[i].values[0];
        }
    }
    return otherwise;
}

float config_start_value(const Config *config, uint32_t instrument, ControlId control) {
    return config_start_value_or(config, instrument, control, control_default(control));
}

static void count_players(Config *config) {
    config->engine.expected_players = 0;
    for (uint32_t i = 0; i < config->engine.instrument_count; i++) {
        config->engine.expected_players += (uint32_t)config_start_value(config, i, CONTROL_PLAYERS);
    }
}

void config_add_instruments(Config *config, uint32_t count) {
    if (count > config->engine.instrument_count) {
        config->engine.instrument_count = count;
    }
    count_players(config);
}

bool config_add_preset(Config *config, const Message *message, Error *error) {
    if (config->preset_count == PRESET_LIMIT) {
        return error_set(error, "more than %d start values", PRESET_LIMIT);
    }
    Event *preset = &config->presets[config->preset_count++];
    if (!message_to_event(message, config->intensity_scale, preset, error) ||
        !message_check_instrument(preset->instrument, config->engine.instrument_count, error)) {
        return false;
    }
    count_players(config);
    if (preset->control == CONTROL_SYNTH_MODE &&
        (event_asks_for_replay(preset) ||
         c_strcasecmp(message->arguments[0].string, "dual") == 0)) {
        config->trajectories = TRAJECTORIES_IF_THERE;
    }
    return true;
}

/* Where a control takes one value, a comma is a decimal one. */
static bool add_assignment(Config *config, char *text, Error *error) {
    char *values = strchr(text, '=');
    if (!values) {
        return error_set(error, "write CONTROL=VALUE, as in master_volume=0.5");
    }
    *values++ = '\0';
    Message message = {.address = text_trim(text)};
    Event event;
    if (!message_find_control(&message, &event, error)) {
        return false;
    }
    if (control_argument_count(event.control) > 1) {
        for (char *comma = strchr(values, ','); comma; comma = strchr(comma, ',')) {
            *comma = ' ';
        }
    }
    for (const char *word = text_next_word(&values); word; word = text_next_word(&values)) {
        if (!message_add(&message, (Argument){.string = word}, error)) {
            return false;
        }
    }
    return config_add_preset(config, &message, error);
}

bool config_add_assignments(Config *config, const TextList *assignments, Error *error) {
    for (size_t i = 0; i < assignments->count; i++) {
        char *text = memory_copy_text(assignments->texts[i], error);
        const bool ok = text && add_assignment(config, text, error);
        free(text);
        if (!ok) {
            return error_prefix(error, "--set %.80s", assignments->texts[i]);
        }
    }
    return true;
}
