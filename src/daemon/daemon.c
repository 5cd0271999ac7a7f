#include "daemon/daemon.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/uptime.h"
#include "compat/import.h"
#include "daemon/apply_config.h"
#include "daemon/reconnect.h"
#include "daemon/service.h"
#include "daemon/systemd.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

enum {
    TICK_MS = 100,
    CALM_TICK_MS = 1000,
    /* MIDI moves sources and changes programs on the audio thread, which wakes nobody. */
    MIDI_TICK_MS = 5,
    FADE_STEP_MS = 10,
    FADE_LIMIT_MS = 1000,
};

static bool open_service(Service *service, ConfigSource source, SignalOpener *open_signals,
                         const char *score_path, Error *error) {
    const Config *config = service->config;
    service->process = process_new(error);
    if (!service->process ||
        !synth_reserve(service->process->synth, config->engine.instrument_count, error)) {
        return false;
    }
    const ImportOptions options = config_import_options(config);
    ModelSet models;
    if (!config_load_models(config, &options, service->log, &models, error)) {
        return false;
    }
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        if (models.models[i]) {
            synth_offer_model(service->process->synth, models.models[i]);
        }
    }
    if (!config_keep_program_models(config, &models, service->log, models.kept, error)) {
        return false;
    }
    service->loader = loader_new(source, config, &models, service->log, error);
    service->signals = service->loader ? open_signals(error) : -1;
    if (service->signals >= 0) {
        service->client = client_new(service->process, service->log, error);
    }
    if (service->client && apply_start(service, error)) {
        service->record_thread =
            record_thread_new(score_path, config, service->process, service->log, error);
    }
    return service->record_thread != NULL;
}

static void announce(const Service *service) {
    if (*service->config->path) {
        log_notice(service->log, "config %s", service->config->path);
    }
    for (size_t i = 0; i < (size_t)service->config->engine.instrument_count * ROLE_COUNT; i++) {
        apply_announce_model(service, slot_at(i));
        config_check_synth_mode(service->config, false, loader_model(service->loader, slot_at(i)),
                                service->log);
    }
    if (service->config->ensemble.is_on) {
        log_notice(service->log, "General MIDI ensemble: a channel's program picks its model");
    }
    apply_announce_osc(service);
    systemd_notify("READY=1");
}

/* False if a signal says to stop. */
static bool take_signals(Service *service) {
    struct signalfd_siginfo caught;
    while (read(service->signals, &caught, sizeof caught) == sizeof caught) {
        if (caught.ssi_signo != SIGHUP) {
            return false;
        }
        systemd_notify("RELOADING=1");
        loader_ask_for_reload(service->loader);
    }
    return true;
}

/* Waiting for a server is healthy. A server that runs no periods is not. */
static void ping_watchdog(Service *service, double interval_s) {
    const uint32_t run_count = atomic_load(&service->process->run_count);
    if (interval_s > 0 && uptime_s() >= service->next_ping_s &&
        (run_count != service->pinged_run_count || !client_is_joined(service->client))) {
        systemd_notify("WATCHDOG=1");
        service->pinged_run_count = run_count;
        service->next_ping_s = uptime_s() + interval_s;
    }
}

/* Shedding lasts for longer than the slowest tick. */
static void report_overload(Service *service) {
    const bool is_shedding = atomic_load(&service->process->shed_depth) > 0;
    const uint32_t shed_voices = atomic_load(&service->process->shed_voices);
    if (is_shedding && !service->is_shedding) {
        log_warning(service->log, "overload: shedding the quietest partials and voices; play fewer "
                                  "notes, or choose a longer period");
    } else if (!is_shedding && service->is_shedding) {
        log_notice(service->log, "shedding has ended; voices cut short: %u",
                   shed_voices - service->told_shed_voices);
        service->told_shed_voices = shed_voices;
    }
    service->is_shedding = is_shedding;
}

static void take_echoes(Service *service) {
    Event event;
    for (size_t i = 0; i < RING_CAPACITY && queue_take(service->process->echoes, &event); i++) {
        control_states_apply(service->controls, &event);
    }
}

/* Waking up is most of what an idle synth costs. */
static int tick_ms(const Service *service, double ping_interval_s) {
    if (service->config->spatial.renderer_count > 0 || service->config->ensemble.is_on) {
        return MIDI_TICK_MS;
    }
    const bool has_quick_watchdog = ping_interval_s > 0 && ping_interval_s < CALM_TICK_MS * 1e-3;
    return client_is_settled(service->client) && !service->joined_config && !has_quick_watchdog
               ? CALM_TICK_MS
               : TICK_MS;
}

static bool serve(Service *service, Error *error) {
    const double ping_interval_s = systemd_watchdog_interval_s();
    double next_tick_s = 0;
    for (;;) {
        struct pollfd watched[] = {
            {.fd = service->signals, .events = POLLIN},
            {.fd = client_descriptor(service->client), .events = POLLIN},
            {.fd = loader_descriptor(service->loader), .events = POLLIN},
            {.fd = service->receiver ? receiver_descriptor(service->receiver) : -1,
             .events = POLLIN},
        };
        const struct pollfd *signals = &watched[0];
        const struct pollfd *server = &watched[1];
        const struct pollfd *loaded = &watched[2];
        const struct pollfd *packets = &watched[3];
        if (poll(watched, COUNT_OF(watched), tick_ms(service, ping_interval_s)) < 0 &&
            errno != EINTR) {
            return error_set_errno(error, "cannot wait for messages");
        }
        take_echoes(service);
        if ((signals->revents && !take_signals(service)) ||
            (packets->revents && !receiver_read(service->receiver, service->client))) {
            return true;
        }
        if (loaded->revents) {
            apply_take_loaded(service);
        }
        apply_programs(service);
        apply_share_scene(service);
        if (server->revents || !client_is_joined(service->client) || uptime_s() >= next_tick_s) {
            next_tick_s = uptime_s() + TICK_MS * 1e-3;
            synth_free_retired(service->process->synth);
            ping_watchdog(service, ping_interval_s);
            report_overload(service);
            if (!reconnect_update(service, error)) {
                return false;
            }
        }
    }
}

/* A note that is cut off in mid-wave clicks. */
static void fade_out(Service *service) {
    Process *process = service->process;
    const Event panic = {.control = CONTROL_PANIC};
    bool is_done = !client_is_joined(service->client) ||
                   !ring_write(&process->events, &panic, 1, client_sample_clock(service->client));
    for (int ms = 0; !is_done && ms < FADE_LIMIT_MS; ms += FADE_STEP_MS) {
        (void)poll(NULL, 0, FADE_STEP_MS);
        is_done = ring_waiting(&process->events) == 0 && atomic_load(&process->is_silent);
    }
}

/* False if the recording is incomplete. */
static bool close_service(Service *service) {
    const bool has_left =
        !service->jack_hangs && (!service->client || client_leave(service->client));
    const bool is_recorded = record_thread_finish(service->record_thread);
    receiver_free(service->receiver);
    renderers_free(service->renderers);
    feature_sender_dismiss(service->feature_sender);
    free(service->hrtf);
    loader_free(service->loader);
    free(service->joined_config);
    if (service->signals >= 0) {
        (void)close(service->signals);
    }
    if (has_left) {
        client_free(service->client);
        process_free(service->process);
    }
    return is_recorded;
}

static void explain_memory(const Config *config, Error *error) {
    if (error->code == GLOOO_ERROR_NO_MEMORY && config->engine.instrument_count > 1) {
        const Error cause = *error;
        error_set_code(
            error, cause.code,
            "%s for %u instruments; give them fewer different models, or lower num_voices",
            cause.message, config->engine.instrument_count);
    }
}

bool daemon_run(Config *config, ConfigSource source, SignalOpener *open_signals,
                const char *score_path, const Log *log, Error *error) {
    Log live_log = *log;
    live_log.never_waits = true;
    Service service = {.config = config, .log = &live_log, .signals = -1};
    bool ok = open_service(&service, source, open_signals, score_path, error) &&
              reconnect_start(&service, error);
    if (ok) {
        announce(&service);
        ok = serve(&service, error);
    }
    if (ok) {
        systemd_notify("STOPPING=1");
        fade_out(&service);
    }
    if (!ok) {
        explain_memory(config, error);
    }
    const bool is_recorded = close_service(&service);
    if (ok) { /* only now may a script start the next synth on the same port */
        log_notice(&live_log, "stopped");
    }
    return ok && (is_recorded || error_set(error, "%s: the recording is incomplete", score_path));
}

bool daemon_check(const Config *config, const Log *log, Error *error) {
    const ImportOptions options = config_import_options(config);
    ModelSet models;
    if (!config_load_models(config, &options, log, &models, error)) {
        explain_memory(config, error);
        return false;
    }
    const Model *model = models.models[0]->model;
    Hrtf *hrtf = NULL;
    RatedEngine *engine = NULL;
    if (config_keep_program_models(config, &models, log, models.kept, error) &&
        config_load_hrtf(config, &hrtf, error)) {
        engine = rated_engine_new(model, config->engine, hrtf, error);
    }
    const bool ok = engine != NULL;
    if (ok) {
        renderers_check_room(config, log);
        config_check_synth_modes(config, 0, &models, log);
        const uint32_t count = config->engine.instrument_count;
        (void)c_fprintf(stdout, "config and %s are in order: %u %s, %zu outputs\n",
                        count > 1 ? "models" : "model", count > 1 ? count : model->sound_count,
                        count > 1 ? "instruments" : "sounds", engine_port_count(&config->engine));
    } else {
        explain_memory(config, error);
    }
    rated_engine_free(engine);
    free(hrtf);
    model_set_clear(&models);
    return ok;
}
