#include "base/memory.h"
#include "cli/command.h"
#include "cli/signals.h"
#include "config/ensemble.h"
#include "config/seating.h"
#include "control/controls.h"
#include "control/listing.h"
#include "daemon/daemon.h"

typedef struct {
    const char *config;
    const char *model;
    const char *name;
    const char *port;
    const char *listen;
    const char *record;
    TextList assignments;
    long long seed;
    bool ensemble;
    bool wait;
    bool no_connect;
    bool check;
    bool list_controls;
} Flags;

static bool override_config(const Flags *flags, Config *config, Error *error) {
    const struct {
        const char *key;
        const char *value;
    } overrides[] = {
        {"model", flags->model},
        {"jack.name", flags->name},
        {"jack.autoconnect", flags->no_connect ? "false" : NULL},
        {"jack.wait", flags->wait ? "true" : NULL},
        {"osc.port", flags->port},
        {"osc.listen", flags->listen},
        {"osc.enabled", flags->port || flags->listen ? "true" : NULL},
    };
    for (size_t i = 0; i < COUNT_OF(overrides); i++) {
        if (overrides[i].value &&
            !config_set(config, overrides[i].key, overrides[i].value, error)) {
            return false;
        }
    }
    config->engine.seed = (uint64_t)flags->seed;
    config->instruments[0].keeps_model |= flags->model != NULL;
    return config_add_assignments(config, &flags->assignments, error) &&
           ensemble_finish(config, error) && seating_for_live_input(config, error);
}

static bool read_config(const void *context, const Log *log, Config *config, Error *error) {
    const Flags *flags = context;
    return config_load(flags->config, flags->ensemble, log, config, error) &&
           override_config(flags, config, error);
}

static int run(const Flags *flags, const Log *log) {
    Config config;
    Error error;
    if (!config_load(flags->config, flags->ensemble, log, &config, &error)) {
        return log_failure(log, &error);
    }
    if (!override_config(flags, &config, &error)) {
        return command_usage_error(log, "%s", error.message);
    }
    const ConfigSource source = {read_config, flags};
    const bool ok = flags->check ? daemon_check(&config, log, &error)
                                 : daemon_run(&config, source, signals_open_descriptor,
                                              flags->record, log, &error);
    return ok ? command_finish(log) : log_failure(log, &error);
}

int main(int argc, char **argv) {
    signals_init();
    Flags flags = {.seed = 1};
    const Option options[] = {
        {"model", 'm', "MODEL", "a model's name or path (cello)", .text = &flags.model},
        {"config", 'c', "CONFIG", "a config's name or path", .text = &flags.config},
        {"ensemble", 0, NULL, "General MIDI: each channel is an instrument",
         .flag = &flags.ensemble},
        {"set", 0, "CONTROL=VALUE", "a start value; may be repeated", .list = &flags.assignments},
        {"name", 'n', "NAME", "the JACK client's name (glooo-synth)", .text = &flags.name},
        {"port", 'p', "PORT", "the UDP port for OSC; 0 picks one (5100)", .text = &flags.port},
        {"listen", 0, "ADDR", "the address for OSC (127.0.0.1)", .text = &flags.listen},
        {"no-connect", 0, NULL, "leave the monitor unconnected", .flag = &flags.no_connect},
        {"wait", 0, NULL, "wait for a JACK server if there is none", .flag = &flags.wait},
        {"record", 0, "SCORE", "write what is played to a new score", .text = &flags.record},
        {"seed", 0, "N", "each seed gives another take (1)", .number = &flags.seed,
         .max = LLONG_MAX},
        {"check", 0, NULL, "check config and model, without JACK", .flag = &flags.check},
        {"list-controls", 0, NULL, "print the OSC addresses", .flag = &flags.list_controls},
    };
    const Command command = {
        .program = "glooo-synth",
        .usage = "[OPTION]...",
        .summary = "Plays a model live as a JACK client, controlled over OSC and MIDI.",
        .example = "glooo-synth -m cello -p 5100",
        .options = options,
        .option_count = COUNT_OF(options),
    };
    Invocation invocation;
    if (!command_parse(&command, argc, argv, &invocation)) {
        return invocation.exit_status;
    }
    if (flags.list_controls) {
        controls_print(stdout);
        return command_finish(&invocation.log);
    }
    return run(&flags, &invocation.log);
}
