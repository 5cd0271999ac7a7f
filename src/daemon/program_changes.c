#include "daemon/program_changes.h"

#include "config/ensemble.h"

#include <string.h>

static void ask_for_model(Service *service, uint32_t instrument, const char *path) {
    Error error;
    if (path &&
        !loader_ask_for_path(service->loader, (ModelSlot){instrument, ROLE_MAIN}, path, &error)) {
        log_warning(service->log, "%s", error.message);
    }
}

static bool has_same_choice(const Config *a, const Config *b, uint32_t program) {
    return strcmp(a->ensemble.programs.choices[program - 1].model,
                  b->ensemble.programs.choices[program - 1].model) == 0;
}

/* A reload keeps the model that plays, unless the instrument's start model has changed. */
void program_changes_start(Service *service, const Config *old) {
    const Config *config = service->config;
    for (uint32_t i = 0; config->ensemble.is_on && i < INSTRUMENT_LIMIT; i++) {
        const uint32_t program = (uint32_t)service->controls[i].values[CONTROL_PROGRAM];
        const ModelSlot slot = {i, ROLE_MAIN};
        if (!old || !old->ensemble.is_on) {
            service->programs[i] = (uint32_t)config->instruments[i].ensemble.start_program;
        } else if (!has_same_choice(config, old, program) ||
                   strcmp(config_model(config, slot), config_model(old, slot)) != 0) {
            ask_for_model(service, i, ensemble_change(config, i, program, program).model);
        }
    }
}

void program_changes_follow(Service *service, EventSink *send) {
    const Config *config = service->config;
    for (uint32_t i = 0; i < INSTRUMENT_LIMIT; i++) {
        ProgramChange change;
        if (!ensemble_follow(config, i, &service->controls[i], &service->programs[i], &change)) {
            continue;
        }
        ask_for_model(service, i, change.model);
        if (change.sets_players) {
            send(service, &change.players);
        }
        log_notice(service->log, "instrument %u: %s", i + 1,
                   ensemble_describe(config, i, service->programs[i]).text);
    }
}
