#include "control/message.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/number.h"
#include "base/suggest.h"
#include "control/controls.h"
#include "io/text.h"
#include "sample_library/notation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char VOICE_PREFIX[] = "voice/";

static const char *without_slash(const char *address) {
    return address + (*address == '/');
}

bool message_add(Message *message, Argument argument, Error *error) {
    if (message->argument_count == MESSAGE_ARGUMENT_LIMIT) {
        return error_set(error, "%.80s has more than %d arguments", message->address,
                         MESSAGE_ARGUMENT_LIMIT);
    }
    message->arguments[message->argument_count++] = argument;
    return true;
}

bool message_is_for(const Message *message, const char *wanted) {
    return c_strcasecmp(without_slash(message->address), without_slash(wanted)) == 0;
}

/* Returns what follows the prefix and "N/", and sets the number; or returns the whole name. */
static const char *take_number(const char *name, const char *prefix, uint32_t limit,
                               uint32_t *taken) {
    const size_t length = strlen(prefix);
    if (c_strncasecmp(name, prefix, length) != 0 || !c_isdigit((unsigned char)name[length])) {
        return name;
    }
    char *end = NULL;
    const unsigned long number = strtoul(name + length, &end, 10);
    if (number < 1 || number > limit || *end != '/') {
        return name;
    }
    *taken = (uint32_t)number;
    return end + 1;
}

static const char *take_instrument(const char *address, uint32_t *instrument) {
    uint32_t number = 1;
    const char *name =
        take_number(without_slash(address), INSTRUMENT_PREFIX, INSTRUMENT_LIMIT, &number);
    *instrument = number - 1;
    return name;
}

bool message_find_slot(const Message *message, ModelSlot *slot) {
    const char *name = take_instrument(message->address, &slot->instrument);
    for (slot->role = ROLE_MAIN; slot->role < ROLE_COUNT; slot->role++) {
        if (c_strcasecmp(name, without_slash(ROLE_ADDRESSES[slot->role])) == 0) {
            return true;
        }
    }
    return false;
}

static bool refuse_address(const char *address, Error *error) {
    Suggestion suggestion = {.typed = take_instrument(address, &(uint32_t){0})};
    if (c_strncasecmp(suggestion.typed, INSTRUMENT_PREFIX, sizeof INSTRUMENT_PREFIX - 1) == 0) {
        return error_set(error,
                         "unknown control '%.80s'; write one such as /instrument/2/note, with a "
                         "number from 1 to %d",
                         address, INSTRUMENT_LIMIT);
    }
    if (c_strncasecmp(suggestion.typed, VOICE_PREFIX, sizeof VOICE_PREFIX - 1) == 0) {
        return error_set(error,
                         "unknown control '%.80s'; a voice takes /voice/N/pitch, "
                         "/voice/N/intensity and /voice/N/note, with N from 1 to %d",
                         address, VOICE_LIMIT);
    }
    for (ControlId control = 0; control < CONTROL_COUNT; control++) {
        suggest_consider(&suggestion, without_slash(control_get(control)->address));
    }
    if (suggestion.nearest) {
        return error_set(error, "unknown control '%.80s'; did you mean /%s?", address,
                         suggestion.nearest);
    }
    return error_set(error, "unknown control '%.80s'; glooo-synth --list-controls shows them all",
                     address);
}

bool message_find_control(const Message *message, Event *event, Error *error) {
    *event = (Event){0};
    const char *name = take_number(take_instrument(message->address, &event->instrument),
                                   VOICE_PREFIX, VOICE_LIMIT, &event->line);
    for (ControlId id = 0; id < CONTROL_COUNT; id++) {
        const Control *control = control_get(id);
        if (c_strcasecmp(name, without_slash(control->address)) == 0 &&
            (event->line == 0 || control->per_line)) {
            event->control = id;
            return event->instrument == 0 || !control_is_global(id) ||
                   error_set(error, "%s is for the whole synth; send it without /instrument/%u%s",
                             control->address, event->instrument + 1,
                             id == CONTROL_MASTER_VOLUME ? ", or use /volume" : "");
        }
    }
    return refuse_address(message->address, error);
}

bool message_check_instrument(uint32_t instrument, uint32_t count, Error *error) {
    return instrument < count ||
           error_set(error,
                     "no instrument %u: there %s only %u instrument%s; add entries to the config's "
                     "'instruments'",
                     instrument + 1, count == 1 ? "is" : "are", count, count == 1 ? "" : "s");
}

static bool read_choice(const Choice *choices, const Argument *argument, float *value,
                        Error *error) {
    char names[128] = "";
    for (const Choice *choice = choices; choice->spellings[0]; choice++) {
        for (size_t i = 0; i < CHOICE_SPELLING_LIMIT && choice->spellings[i]; i++) {
            if (argument->string && c_strcasecmp(argument->string, choice->spellings[i]) == 0) {
                *value = (float)choice->value;
                return true;
            }
        }
        text_list_add(names, sizeof names, choice->spellings[0]);
    }
    if (!argument->string) {
        return error_set(error, "a number is no mode; use one of: %s", names);
    }
    return error_set(error, "'%.40s' is no mode; use one of: %s", argument->string, names);
}

bool message_read_number(const Argument *argument, double *number, Error *error) {
    bool is_on = false;
    if (!argument->string) {
        *number = argument->number;
        return isfinite(*number) || error_set(error, "NaN and infinity are no values");
    }
    if (number_parse(argument->string, number)) {
        return true;
    }
    if (number_parse_switch(argument->string, &is_on)) {
        *number = is_on;
        return true;
    }
    return error_set(error, "'%.40s' is not a number; write one such as 0.5", argument->string);
}

float message_fit_number(const ArgumentSpec *spec, double number) {
    number = fmin(fmax(number, spec->low), spec->high);
    return (float)(spec->kind == ARGUMENT_REAL ? number : round(number));
}

static bool read_value(const ArgumentSpec *spec, const Argument *argument, double scale,
                       float *value, Error *error) {
    if (spec->kind == ARGUMENT_CHOICE) {
        return read_choice(spec->choices, argument, value, error);
    }
    double number = 0;
    const bool may_be_name = spec->is_pitch && argument->string;
    if (!(may_be_name && notation_parse_note_name(argument->string, &number)) &&
        !message_read_number(argument, &number, error)) {
        if (may_be_name) {
            error_set(error, "'%.40s' is not a number or a note; write one such as 57, A3 or C#4",
                      argument->string);
        }
        return false;
    }
    *value = message_fit_number(spec, number / scale);
    return true;
}

bool message_read_value(const ArgumentSpec *spec, const Argument *argument, float *value,
                        Error *error) {
    return read_value(spec, argument, 1, value, error);
}

bool message_to_event(const Message *message, float intensity_scale, Event *event, Error *error) {
    if (!message_find_control(message, event, error)) {
        return false;
    }
    const Control *control = control_get(event->control);
    const size_t count = control_argument_count(event->control);
    const bool is_button = count == 0 && message->argument_count == 1; /* which sends its state */
    if (message->argument_count != count && !is_button) {
        return error_set(error, "%s takes %zu value%s, not %zu", control->address, count,
                         count == 1 ? "" : "s", message->argument_count);
    }
    const double scale = event->control == CONTROL_INTENSITY ? intensity_scale : 1;
    for (size_t i = 0; i < count; i++) {
        if (!read_value(&control->arguments[i], &message->arguments[i], scale, &event->values[i],
                        error)) {
            return error_prefix(error, "%s", control->address);
        }
    }
    return true;
}

const char *message_doubt(const Event *event) {
    return event->control == CONTROL_NOTE && event->values[1] > 0 && event->values[1] <= 1
               ? "the velocity of /note runs to 127, so one of 1 or less is barely heard; try 100"
               : NULL;
}
