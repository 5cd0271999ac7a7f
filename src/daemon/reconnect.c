#include "daemon/reconnect.h"

#include "base/uptime.h"
#include "daemon/audio/memory_lock.h"
#include "daemon/systemd.h"

#include <stdlib.h>

enum {
    FRESH_JOIN_LIMIT = 3
};

static const char JACK_HANGS[] = "JACK does not let go of its server; start glooo-synth again";
static const double RETRY_ABSENT_S = 0.25;
static const double RETRY_REFUSED_S = 2;

bool reconnect_offer_engine(Service *service, Error *error) {
    const uint32_t rate_hz = client_rate_hz(service->client);
    if (rate_hz < RATE_MIN_HZ || rate_hz > RATE_MAX_HZ) {
        return error_set(error, "the JACK server runs at %u Hz; start it at %d to %d Hz", rate_hz,
                         RATE_MIN_HZ, RATE_MAX_HZ);
    }
    service->config->engine.rate_hz = rate_hz;
    RatedEngine *engine =
        rated_engine_new(loader_model(service->loader, (ModelSlot){0, ROLE_MAIN})->model,
                         service->config->engine, service->hrtf, error);
    if (engine) {
        synth_offer_engine(service->process->synth, engine);
    }
    return engine != NULL;
}

static void idle(Service *service) {
    const double now_s = uptime_s();
    process_idle(service->process, service->idle_since_s > 0 ? now_s - service->idle_since_s : 0);
    service->idle_since_s = now_s;
}

static void leave(Service *service) {
    service->jack_hangs = !client_leave(service->client);
    service->idle_since_s = uptime_s();
}

static bool check_period(uint32_t period, Error *error) {
    return (period >= PERIOD_MIN && period <= PERIOD_MAX) ||
           error_set(error, "the JACK server has a period of %u samples; start it with %d to %d",
                     period, PERIOD_MIN, PERIOD_MAX);
}

static bool start_client(Service *service, Error *error) {
    const Config *config = service->config;
    JackClient *client = service->client;
    idle(service);
    if (!client_join(client, &config->jack, error) || !check_period(client_period(client), error) ||
        !reconnect_offer_engine(service, error) || !client_start(client, config, error)) {
        leave(service);
        return false;
    }
    return true;
}

static bool join(Service *service, Error *error) {
    const Config *config = service->config;
    const JackClient *client = service->client;
    bool ok = start_client(service, error);
    for (int i = 0; ok && i < FRESH_JOIN_LIMIT && jack2_has_stale_semaphore(); i++) {
        leave(service);
        ok =
            service->jack_hangs ? error_set(error, "%s", JACK_HANGS) : start_client(service, error);
    }
    if (!ok) {
        return false;
    }
    memory_lock_all();
    renderers_set_ports(service->renderers, client_name(client), &config->engine);
    service->last_join_failure = GLOOO_OK;
    log_notice(service->log, "JACK client %s, %u Hz, period %u, %zu outputs, monitor %s",
               client_name(client), config->engine.rate_hz, client_period(client),
               engine_port_count(&config->engine),
               client_monitor_is_connected(client) ? "connected" : "not connected");
    systemd_notify("STATUS=playing");
    return true;
}

static void begin_to_wait(Service *service, const Error *cause) {
    log_warning(service->log, "%s", cause->message);
    log_notice(service->log, "waiting for a JACK server");
    systemd_notify("STATUS=waiting for a JACK server");
    service->next_join_s = uptime_s() + RETRY_ABSENT_S;
}

bool reconnect_start(Service *service, Error *error) {
    if (join(service, error)) {
        return true;
    }
    if (error->code == GLOOO_ERROR_NOT_FOUND && service->config->jack.wait) {
        begin_to_wait(service, error);
        return true;
    }
    return false;
}

static void try_again(Service *service) {
    Error error;
    if (join(service, &error)) {
        return;
    }
    const bool is_absent = error.code == GLOOO_ERROR_NOT_FOUND;
    service->next_join_s = uptime_s() + (is_absent ? RETRY_ABSENT_S : RETRY_REFUSED_S);
    if (!is_absent && error.code != service->last_join_failure) {
        log_warning(service->log, "%s", error.message);
    }
    service->last_join_failure = error.code;
}

static void forget_joined_config(Service *service) {
    free(service->joined_config);
    service->joined_config = NULL;
}

/* Other ports need another client. If the server does not take it, the old one comes back. */
static void rejoin(Service *service) {
    Error error;
    leave(service);
    if (!service->jack_hangs && !join(service, &error)) {
        log_warning(service->log, "%s; going back to the ports that were there", error.message);
        service->config->jack = service->joined_config->jack;
        service->config->follow.audio_in = service->joined_config->follow.audio_in;
        service->config->engine = service->joined_config->engine;
        if (service->receiver) { /* the number of instruments has gone back too */
            receiver_configure(service->receiver, service->config);
        }
    }
    forget_joined_config(service);
}

/* False if the server is of no more use. */
static bool follow_server(Service *service, bool is_there, Error *error) {
    if (!is_there) {
        return error_set(error, "the JACK server has stopped");
    }
    const Process *process = service->process;
    const uint32_t rate_hz = client_rate_hz(service->client);
    const bool has_new_rate = rate_hz != service->config->engine.rate_hz;
    const bool is_idle = atomic_load(&process->is_silent) && ring_waiting(&process->events) == 0;
    if (service->joined_config && (is_idle || has_new_rate)) {
        rejoin(service);
    } else if (has_new_rate) {
        if (!reconnect_offer_engine(service, error)) {
            return false;
        }
        memory_lock_all();
        log_notice(service->log, "the JACK server now runs at %u Hz", rate_hz);
    }
    return true;
}

bool reconnect_update(Service *service, Error *error) {
    const JackConfig *jack = &service->config->jack;
    const bool is_there = client_update(service->client, service->config);
    if (!client_is_joined(service->client)) {
        idle(service);
        if (uptime_s() >= service->next_join_s) {
            try_again(service);
        }
    } else if (!follow_server(service, is_there, error)) {
        if (!jack->reconnect) {
            return error_prefix(error, "jack.reconnect is off");
        }
        leave(service);
        forget_joined_config(service);
        begin_to_wait(service, error);
    }
    return !service->jack_hangs || error_set(error, "%s", JACK_HANGS);
}
