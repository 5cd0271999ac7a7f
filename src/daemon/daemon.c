#include "daemon.h"

#include "glooo/base/memory.h"
#include "glooo/model/model_file.h"
#include "receiver.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/signalfd.h>
#include <unistd.h>

enum {
    FADE_STEP_MS = 10,
    FADE_LIMIT_MS = 1000,
};

typedef struct {
    Config *config;
    const Log *log;
    int signals;
    char model_path[PATH_MAX];
    Model *model;
    Cycle *cycle;
    Receiver *receiver; /* NULL if OSC is switched off */
    Host *host;
} Daemon;

/* JACK's threads inherit the mask, so the signals reach the descriptor alone. */
static bool catch_signals(Daemon *daemon, Error *error) {
    sigset_t stopping;
    (void)sigemptyset(&stopping);
    (void)sigaddset(&stopping, SIGINT);
    (void)sigaddset(&stopping, SIGTERM);
    if (signal(SIGPIPE, SIG_IGN) != SIG_ERR && sigprocmask(SIG_BLOCK, &stopping, NULL) == 0) {
        daemon->signals = signalfd(-1, &stopping, SFD_CLOEXEC);
    }
    return daemon->signals >= 0 || error_set(error, "cannot catch signals: %s", strerror(errno));
}

static bool load_model(Daemon *daemon, Error *error) {
    if (model_locate(daemon->config->model, daemon->model_path, error)) {
        daemon->model = model_load(daemon->model_path, error);
    }
    return daemon->model != NULL;
}

static bool open_inputs(Daemon *daemon, Error *error) {
    daemon->cycle = memory_new(1, sizeof *daemon->cycle, error);
    if (!daemon->cycle || !daemon->config->osc.enabled) {
        return daemon->cycle != NULL;
    }
    daemon->receiver =
        receiver_new(daemon->config, daemon->model, daemon->cycle, daemon->log, error);
    return daemon->receiver != NULL;
}

static bool start_audio(Daemon *daemon, Error *error) {
    Config *config = daemon->config;
    daemon->host = host_open(&config->jack, error);
    if (!daemon->host) {
        return false;
    }
    config->engine.rate_hz = host_rate_hz(daemon->host);
    daemon->cycle->engine = config_new_engine(config, daemon->model, error);
    if (!daemon->cycle->engine) {
        return false;
    }
    (void)mlockall(MCL_CURRENT); /* keeps the model out of swap, where the user's limits allow */
    return host_start(daemon->host, daemon->cycle, &config->engine, error);
}

static void announce_osc(const Daemon *daemon) {
    if (!daemon->receiver) {
        log_notice(daemon->log, "OSC is switched off in the config");
        return;
    }
    const char *address = daemon->config->osc.listen;
    const bool is_any = strcmp(address, "0.0.0.0") == 0 || strcmp(address, "::") == 0;
    const char *target = is_any ? "localhost" : address;
    const uint32_t port = receiver_port(daemon->receiver);
    log_notice(daemon->log, "listening for OSC on %s, UDP port %u", address, port);
    log_notice(daemon->log,
               "try: oscsend %s %u /note ff 57 100; sleep 2; oscsend %s %u /note ff 57 0", target,
               port, target, port);
}

static void announce(const Daemon *daemon, size_t connection_count) {
    const Config *config = daemon->config;
    if (*config->path) {
        log_notice(daemon->log, "config %s", config->path);
    }
    log_notice(daemon->log, "model %s, %u sounds, from %s", daemon->model->name,
               daemon->model->sound_count, daemon->model_path);
    log_notice(daemon->log, "JACK client %s, %u Hz, period %u, %zu outputs, monitor %s",
               host_name(daemon->host), config->engine.rate_hz, host_period(daemon->host),
               engine_port_count(&config->engine),
               connection_count > 0 ? "connected to playback" : "not connected");
    announce_osc(daemon);
}

static bool serve(Daemon *daemon, Error *error) {
    struct pollfd watched[] = {
        {.fd = daemon->signals, .events = POLLIN},
        {.fd = host_failure_descriptor(daemon->host), .events = POLLIN},
        {.fd = daemon->receiver ? receiver_descriptor(daemon->receiver) : -1, .events = POLLIN},
    };
    const struct pollfd *stop = &watched[0];
    const struct pollfd *failure = &watched[1];
    const struct pollfd *packets = &watched[2];
    for (;;) {
        if (poll(watched, COUNT_OF(watched), -1) < 0 && errno != EINTR) {
            return error_set(error, "cannot wait for messages: %s", strerror(errno));
        }
        if (failure->revents && !stop->revents) {
            return host_explain_failure(daemon->host, error);
        }
        if (stop->revents || (packets->revents && !receiver_read(daemon->receiver, daemon->host))) {
            return true;
        }
    }
}

/* A note that is cut off in mid-wave clicks. */
static void fade_out(Daemon *daemon) {
    Cycle *cycle = daemon->cycle;
    const Event panic = {.control = CONTROL_PANIC};
    struct pollfd failure = {.fd = host_failure_descriptor(daemon->host), .events = POLLIN};
    bool is_done = !ring_write(&cycle->events, &panic, 1, host_sample_clock(daemon->host));
    for (int ms = 0; !is_done && ms < FADE_LIMIT_MS; ms += FADE_STEP_MS) {
        is_done = poll(&failure, 1, FADE_STEP_MS) > 0 ||
                  (ring_waiting(&cycle->events) == 0 && atomic_load(&cycle->is_silent));
    }
}

static void release(Daemon *daemon) {
    receiver_free(daemon->receiver);
    if (daemon->signals >= 0) {
        (void)close(daemon->signals);
    }
    if (host_close(daemon->host)) {
        engine_free(daemon->cycle ? daemon->cycle->engine : NULL);
        free(daemon->cycle);
        model_free(daemon->model);
    }
}

bool daemon_run(Config *config, const Log *log, Error *error) {
    Daemon daemon = {.config = config, .log = log, .signals = -1};
    bool ok = load_model(&daemon, error) && open_inputs(&daemon, error) &&
              catch_signals(&daemon, error) && start_audio(&daemon, error);
    if (ok) {
        announce(&daemon, config->jack.autoconnect ? host_connect_monitor(daemon.host) : 0);
        ok = serve(&daemon, error);
    }
    if (ok) {
        fade_out(&daemon);
        log_notice(log, "stopped");
    }
    release(&daemon);
    return ok;
}

bool daemon_check(const Config *config, Error *error) {
    Model *model = model_load(config->model, error);
    Engine *engine = model ? config_new_engine(config, model, error) : NULL;
    const bool ok = engine != NULL;
    if (ok) {
        (void)printf("config and model are in order: %u sounds, %zu outputs\n", model->sound_count,
                     engine_port_count(&config->engine));
    }
    engine_free(engine);
    model_free(model);
    return ok;
}
