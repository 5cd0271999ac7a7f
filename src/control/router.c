#include "control/router.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "control/controls.h"

#include <string.h>

/* A pattern, split so that the instruments and the controls are each matched once. */
typedef struct {
    uint32_t instruments; /* a bit for each */
    const char *controls; /* the pattern of the rest of the address */
} SplitPattern;

static uint32_t instrument_count(const Router *router) {
    return router->instrument_count > 0 ? router->instrument_count : 1;
}

static bool send_to_control(const Router *router, const Message *message, Error *error) {
    Event event;
    if (!message_to_event(message, router->intensity_scale, &event, error) ||
        !message_check_instrument(event.instrument, instrument_count(router), error)) {
        return false;
    }
    router->sink(router->context, &event);
    return true;
}

static bool split_pattern(const Router *router, const char *pattern, SplitPattern *split,
                          Error *error) {
    const char *name = pattern + (*pattern == '/');
    if (c_strncasecmp(name, INSTRUMENT_PREFIX, strlen(INSTRUMENT_PREFIX)) != 0) {
        *split = (SplitPattern){1, pattern};
        return true;
    }
    const char *numbers = name + strlen(INSTRUMENT_PREFIX);
    const size_t length = strcspn(numbers, "/");
    char part[PATTERN_LIMIT + 1] = "*"; /* for the empty one of // */
    if (length > 0) {
        (void)c_snprintf(part, sizeof part, "%.*s", (int)length, numbers);
    }
    *split = (SplitPattern){0, length > 0 ? numbers + length : numbers - 1};
    for (uint32_t i = 0; i < INSTRUMENT_LIMIT; i++) {
        char number[16];
        (void)c_snprintf(number, sizeof number, "%u", i + 1);
        if (!pattern_matches(part, number)) {
            continue;
        }
        if (i >= instrument_count(router)) {
            return split->instruments != 0 ||
                   message_check_instrument(i, instrument_count(router), error);
        }
        split->instruments |= 1U << i;
    }
    return true;
}

/* Where a match refuses the arguments, `error` says why. */
static bool send_to_lines(const Router *router, const Message *message, SplitPattern split,
                          const Control *control, Error *error) {
    Message single = *message;
    single.address = control->address;
    Event event;
    bool is_sent = false;
    for (uint32_t line = 0; line <= (control->per_line ? VOICE_LIMIT : 0); line++) {
        char address[PATTERN_LIMIT + 1];
        (void)c_snprintf(address, sizeof address, "/voice/%u%s", line, control->address);
        if (!pattern_matches(split.controls, line == 0 ? control->address : address)) {
            continue;
        }
        if (!is_sent && !message_to_event(&single, router->intensity_scale, &event, error)) {
            return false;
        }
        is_sent = true;
        event.line = line;
        for (event.instrument = 0; event.instrument < INSTRUMENT_LIMIT; event.instrument++) {
            if (split.instruments & 1U << event.instrument) {
                router->sink(router->context, &event);
            }
        }
    }
    return is_sent;
}

static bool send_to_matches(const Router *router, const Message *message, Error *error) {
    SplitPattern split;
    if (!pattern_check(message->address, error) ||
        !split_pattern(router, message->address, &split, error)) {
        return false;
    }
    error_set(error, "the pattern '%s' matches no control that takes a value", message->address);
    const bool names_instruments = split.controls != message->address;
    bool is_sent = false;
    for (ControlId id = 0; split.instruments != 0 && id < CONTROL_COUNT; id++) {
        if (control_argument_count(id) > 0 && !(names_instruments && control_is_global(id))) {
            is_sent |= send_to_lines(router, message, split, control_get(id), error);
        }
    }
    return is_sent;
}

bool router_send(Router *router, const Message *message, Error *error) {
    if (mapping_reads(&router->mapper.mapping, message->address)) {
        return mapper_take(&router->mapper, message, router->sink, router->context, error);
    }
    return pattern_has_wildcards(message->address) ? send_to_matches(router, message, error)
                                                   : send_to_control(router, message, error);
}
