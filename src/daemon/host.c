#include "host.h"

#include "glooo/base/memory.h"

#include <errno.h>
#include <jack/jack.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>

enum {
    CLOSE_PATIENCE_S = 3
};

struct Host {
    jack_client_t *client;
    Cycle *cycle;
    jack_port_t *ports[ENGINE_PORT_LIMIT];
    size_t port_count;
    uint32_t rate_hz;
    int failure_descriptor;
    _Atomic uint32_t changed_rate_hz; /* 0 while it is the rate that the host opened with */
    _Atomic uint32_t xrun_count;
};

static int on_process(jack_nframes_t count, void *context) {
    Host *host = context;
    float *buffers[ENGINE_PORT_LIMIT];
    for (size_t p = 0; p < host->port_count; p++) {
        buffers[p] = jack_port_get_buffer(host->ports[p], count);
    }
    cycle_run(host->cycle, buffers, jack_last_frame_time(host->client), count);
    return 0;
}

static int on_xrun(void *context) {
    Host *host = context;
    atomic_fetch_add(&host->xrun_count, 1);
    return 0;
}

/* JACK asks that this be as careful as a signal handler. */
static void on_shutdown(void *context) {
    const Host *host = context;
    (void)eventfd_write(host->failure_descriptor, 1);
}

static int on_rate(jack_nframes_t rate_hz, void *context) {
    Host *host = context;
    if (rate_hz != host->rate_hz) {
        atomic_store(&host->changed_rate_hz, rate_hz);
        on_shutdown(host);
    }
    return 0;
}

/* libjack prints several lines of its own for each failure that we explain in one. */
static void drop_message(const char *message) {
    (void)message;
}

static bool join_server(Host *host, const JackConfig *config, Error *error) {
    jack_set_error_function(drop_message);
    jack_set_info_function(drop_message);
    const char *server = *config->server ? config->server : getenv("JACK_DEFAULT_SERVER");
    jack_status_t status = 0;
    const int options = JackNoStartServer | (server ? JackServerName : JackNullOption);
    host->client = jack_client_open(config->name, (jack_options_t)options, &status, server);
    server = server ? server : "default";
    if (!host->client && (status & JackServerFailed)) {
        return error_set(error,
                         "no JACK server '%s' is running; start one (jackd -d alsa), or on "
                         "PipeWire run: pw-jack glooo-synth",
                         server);
    }
    if (!host->client) {
        return error_set(error, "the JACK server '%s' refuses the client '%s'; its log says why",
                         server, config->name);
    }
    host->rate_hz = jack_get_sample_rate(host->client);
    if (host->rate_hz < RATE_MIN_HZ || host->rate_hz > RATE_MAX_HZ) {
        return error_set(error, "the JACK server runs at %u Hz; start it at %d to %d Hz",
                         host->rate_hz, RATE_MIN_HZ, RATE_MAX_HZ);
    }
    return true;
}

Host *host_open(const JackConfig *config, Error *error) {
    Host *host = memory_new(1, sizeof *host, error);
    if (!host) {
        return NULL;
    }
    host->failure_descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (host->failure_descriptor < 0) {
        error_set(error, "cannot watch the JACK server: %s", strerror(errno));
        free(host);
        return NULL;
    }
    if (!join_server(host, config, error)) {
        host_close(host);
        return NULL;
    }
    return host;
}

static bool refuse_port(const char *name, Error *error) {
    return error_set(error,
                     "the JACK server has no room for the port %s; raise jackd's --port-max, or "
                     "lower outputs.partial_groups in the config",
                     name);
}

static bool add_outputs(Host *host, const char *stem, size_t count, Error *error) {
    for (size_t number = 1; number <= count; number++) {
        char name[32];
        (void)snprintf(name, sizeof name, "%s_%zu", stem, number);
        jack_port_t *port =
            jack_port_register(host->client, name, JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
        if (!port) {
            return refuse_port(name, error);
        }
        host->ports[host->port_count++] = port;
    }
    return true;
}

bool host_start(Host *host, Cycle *cycle, const EngineSettings *settings, Error *error) {
    jack_client_t *client = host->client;
    host->cycle = cycle;
    if (!add_outputs(host, "partial", settings->group_count, error) ||
        !add_outputs(host, "noise", BAND_COUNT, error) ||
        !add_outputs(host, "monitor", MONITOR_CHANNELS, error)) {
        return false;
    }
    if (!jack_port_register(client, "midi_in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0)) {
        return refuse_port("midi_in", error);
    }
    jack_on_shutdown(client, on_shutdown, host); /* PipeWire never calls the `info` variant */
    if (jack_set_process_callback(client, on_process, host) != 0 ||
        jack_set_xrun_callback(client, on_xrun, host) != 0 ||
        jack_set_sample_rate_callback(client, on_rate, host) != 0 || jack_activate(client) != 0) {
        return error_set(error, "the JACK server does not start the client; its log says why");
    }
    return true;
}

size_t host_connect_monitor(Host *host) {
    const char **speakers = jack_get_ports(host->client, NULL, JACK_DEFAULT_AUDIO_TYPE,
                                           JackPortIsPhysical | JackPortIsInput);
    if (!speakers) {
        return 0;
    }
    jack_port_t *const *monitor = &host->ports[host->port_count - MONITOR_CHANNELS];
    size_t made = 0;
    for (size_t c = 0; c < MONITOR_CHANNELS && speakers[c]; c++) {
        const int status = jack_connect(host->client, jack_port_name(monitor[c]), speakers[c]);
        made += status == 0 || status == EEXIST;
    }
    jack_free((void *)speakers);
    return made;
}

const char *host_name(const Host *host) {
    return jack_get_client_name(host->client);
}

uint32_t host_rate_hz(const Host *host) {
    return host->rate_hz;
}

uint32_t host_period(const Host *host) {
    return jack_get_buffer_size(host->client);
}

uint32_t host_sample_clock(const Host *host) {
    return jack_frame_time(host->client);
}

uint32_t host_xrun_count(const Host *host) {
    return atomic_load(&host->xrun_count);
}

float host_load_percent(const Host *host) {
    return jack_cpu_load(host->client);
}

int host_failure_descriptor(const Host *host) {
    return host->failure_descriptor;
}

bool host_explain_failure(const Host *host, Error *error) {
    const uint32_t rate_hz = atomic_load(&host->changed_rate_hz);
    if (rate_hz != 0) {
        return error_set(error, "the JACK server went from %u to %u Hz; start glooo-synth again",
                         host->rate_hz, rate_hz);
    }
    return error_set(error, "the JACK server has stopped; start it again, and then glooo-synth");
}

static void *close_client(void *client) {
    (void)jack_client_close(client);
    return NULL;
}

static bool close_in_time(jack_client_t *client) {
    pthread_t thread = 0;
    struct timespec deadline;
    if (clock_gettime(CLOCK_REALTIME, &deadline) != 0 ||
        pthread_create(&thread, NULL, close_client, client) != 0) {
        return false;
    }
    deadline.tv_sec += CLOSE_PATIENCE_S;
    return pthread_timedjoin_np(thread, NULL, &deadline) == 0;
}

bool host_close(Host *host) {
    if (!host) {
        return true;
    }
    if (host->client && !close_in_time(host->client)) {
        return false;
    }
    (void)close(host->failure_descriptor);
    free(host);
    return true;
}
