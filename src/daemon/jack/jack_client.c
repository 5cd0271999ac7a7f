#include "daemon/jack/jack_client.h"

#include "base/memory.h"
#include "base/uptime.h"
#include "daemon/jack/patchbay.h"
#include "daemon/jack/port_latency.h"
#include "daemon/jack/ports.h"
#include "daemon/thread.h"
#include "dsp/random.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
    CYCLE_PATIENCE_MS = 3000,
    NOTICES_MS = 100,
    JOIN_PATIENCE_S = 1,
    JOIN_TRIES = 3, /* at least, as a refusal may itself take seconds */
    JOIN_PAUSE_MS = 50,
    CLOSE_PATIENCE_S = 8, /* a JACK2 server stalls for 5 s on a client that does not answer */
};

struct JackClient {
    Process *process;
    Patchbay *patchbay;
    int descriptor;
    jack_client_t *handle; /* NULL between servers */
    Ports ports;
    double settled_s; /* when the last change of the graph will have been dealt with */

    /* JACK may cancel its thread anywhere, so the process is stopped first. */
    _Atomic bool may_run;
    _Atomic bool is_running;

    _Atomic bool server_is_gone;
    _Atomic uint32_t rate_hz;
    _Atomic uint32_t xrun_count;

    /* With the rate, what the reported latency depends on. */
    _Atomic uint32_t period;
    _Atomic bool spreads_work;
    _Atomic bool is_binaural;
    Latency latency; /* the main thread's, to see a change */
};

static int on_process(jack_nframes_t count, void *context) {
    JackClient *client = context;
    atomic_store(&client->is_running, true);
    if (atomic_load(&client->may_run)) {
        const double start_s = uptime_s(); /* the vDSO reads it without a system call */
        float *buffers[ENGINE_PORT_LIMIT];
        ports_get_buffers(&client->ports, count, buffers);
        client->process->input = ports_get_input(&client->ports, count);
        process_run(client->process, buffers, jack_last_frame_time(client->handle), count);
        process_adapt(client->process, count, uptime_s() - start_s);
    }
    atomic_store(&client->is_running, false);
    return 0;
}

static void on_freewheel(int is_starting, void *context) {
    const JackClient *client = context;
    atomic_store(&client->process->is_freewheeling, is_starting != 0);
}

static int on_xrun(void *context) {
    JackClient *client = context;
    atomic_fetch_add(&client->xrun_count, 1);
    return 0;
}

static Latency present_latency(const JackClient *client) {
    return latency_of(atomic_load(&client->rate_hz), atomic_load(&client->period),
                      atomic_load(&client->spreads_work), atomic_load(&client->is_binaural));
}

static void on_latency(jack_latency_callback_mode_t mode, void *context) {
    const JackClient *client = context;
    if (atomic_load(&client->may_run)) {
        const Latency latency = present_latency(client);
        port_latency_report(&latency, &client->ports, mode);
    }
}

/* True if it has changed. */
static bool update_latency(JackClient *client, const Config *config) {
    atomic_store(&client->period, client_period(client));
    atomic_store(&client->spreads_work, config->jack.spread_work);
    atomic_store(&client->is_binaural, config->spatial.is_binaural);
    const Latency old = client->latency;
    client->latency = present_latency(client);
    return memcmp(&old, &client->latency, sizeof old) != 0;
}

static void wake(const JackClient *client) {
    (void)eventfd_write(client->descriptor, 1);
}

/* JACK asks that this be as careful as a signal handler. */
static void on_shutdown(void *context) {
    JackClient *client = context;
    atomic_store(&client->server_is_gone, true);
    wake(client);
}

static int on_rate(jack_nframes_t rate_hz, void *context) {
    JackClient *client = context;
    atomic_store(&client->rate_hz, rate_hz);
    wake(client);
    return 0;
}

static void on_port(jack_port_id_t port, int is_new, void *context) {
    (void)port;
    (void)is_new;
    wake(context);
}

static void on_connection(jack_port_id_t from, jack_port_id_t to, int is_new, void *context) {
    JackClient *client = context;
    (void)from;
    if (is_new) {
        ports_use_all(&client->ports); /* until the main thread has seen which */
    } else if (atomic_load(&client->may_run) &&
               jack_port_by_id(client->handle, to) == client->ports.midi_in) {
        process_unplug_midi(client->process);
    }
    wake(client);
}

/* libjack prints several lines of its own for each failure that we explain in one. */
static void drop_message(const char *message) {
    (void)message;
}

JackClient *client_new(Process *process, const Log *log, Error *error) {
    JackClient *client = memory_new(1, sizeof *client, error);
    if (!client) {
        return NULL;
    }
    client->process = process;
    process->midi = (MidiSource){ports_fetch_midi, &client->ports};
    client->rate_hz = engine_default_settings().rate_hz;
    client->descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (client->descriptor < 0) {
        error_set_errno(error, "cannot watch the JACK server");
    } else {
        client->patchbay = patchbay_new(log, error);
    }
    if (!client->patchbay) {
        client_free(client);
        return NULL;
    }
    jack_set_error_function(drop_message);
    jack_set_info_function(drop_message);
    return client;
}

void client_free(JackClient *client) {
    if (client) {
        patchbay_free(client->patchbay);
        (void)close(client->descriptor);
        free(client);
    }
}

/* JACK2 names a client's socket after the client alone. Two of one name that join at the same
 * instant are therefore refused, even on different servers. The pauses differ from process to
 * process, so that the two do not meet again. */
static jack_client_t *open_client(const char *name, const char *server, jack_status_t *status) {
    const int options = JackNoStartServer | (server ? JackServerName : JackNullOption);
    Random random = {(uint64_t)getpid() ^ (uint64_t)(uptime_s() * 1e9)};
    const double give_up_s = uptime_s() + JOIN_PATIENCE_S;
    for (int tries = 1;; tries++) {
        jack_client_t *handle = jack_client_open(name, (jack_options_t)options, status, server);
        if (handle || (*status & JackServerFailed) ||
            (tries >= JOIN_TRIES && uptime_s() > give_up_s)) {
            return handle;
        }
        (void)poll(NULL, 0, (int)(JOIN_PAUSE_MS * (0.5F + random_uniform(&random))));
    }
}

bool client_join(JackClient *client, const JackConfig *config, Error *error) {
    const char *server = *config->server ? config->server : getenv("JACK_DEFAULT_SERVER");
    jack_status_t status = 0;
    atomic_store(&client->server_is_gone, false);
    client->handle = open_client(config->name, server, &status);
    server = server ? server : "default";
    if (!client->handle && (status & JackServerFailed)) {
        return error_set_code(error, GLOOO_ERROR_NOT_FOUND,
                              "no JACK server '%s' is running; start one (jackd -d alsa), or on "
                              "PipeWire run: pw-jack glooo-synth",
                              server);
    }
    if (!client->handle) {
        return error_set_code(error, GLOOO_ERROR_SYSTEM,
                              "the JACK server '%s' refuses the client '%s'; its log says why",
                              server, config->name);
    }
    atomic_store(&client->rate_hz, jack_get_sample_rate(client->handle));
    return true;
}

bool client_start(JackClient *client, const Config *config, Error *error) {
    jack_client_t *handle = client->handle;
    if (!ports_register(&client->ports, handle, config, error)) {
        return false;
    }
    jack_on_shutdown(handle, on_shutdown, client); /* PipeWire never calls the `info` variant */
    (void)update_latency(client, config);
    atomic_store(&client->process->is_freewheeling, false);
    atomic_store(&client->may_run, true);
    if (jack_set_process_callback(handle, on_process, client) != 0 ||
        jack_set_freewheel_callback(handle, on_freewheel, client) != 0 ||
        jack_set_xrun_callback(handle, on_xrun, client) != 0 ||
        jack_set_latency_callback(handle, on_latency, client) != 0 ||
        jack_set_port_registration_callback(handle, on_port, client) != 0 ||
        jack_set_port_connect_callback(handle, on_connection, client) != 0 ||
        jack_set_sample_rate_callback(handle, on_rate, client) != 0 || jack_activate(handle) != 0) {
        return error_set(error, "the JACK server does not start the client; its log says why");
    }
    client_rewire(client, &config->jack);
    return true;
}

/* Closing cancels JACK2's notification thread, and hangs for good if that holds its lock just then
 * (jackaudio/jack2#395). Deactivating and a stopping server both send it a burst of notices, so it
 * gets time to finish them. */
static void *close_client(void *handle) {
    (void)jack_deactivate(handle);
    (void)poll(NULL, 0, NOTICES_MS);
    (void)jack_client_close(handle);
    return NULL;
}

bool client_leave(JackClient *client) {
    jack_client_t *handle = client->handle;
    if (!handle) {
        return true;
    }
    atomic_store(&client->may_run, false);
    for (int ms = 0; ms < CYCLE_PATIENCE_MS && atomic_load(&client->is_running); ms++) {
        (void)poll(NULL, 0, 1);
    }
    pthread_t thread = 0;
    Error error;
    if (!thread_start(&thread, close_client, handle, &error) ||
        !thread_join_in_time(thread, CLOSE_PATIENCE_S)) {
        return false;
    }
    atomic_store(&client->is_running, false);
    client->handle = NULL;
    patchbay_expect_all(client->patchbay);
    return true;
}

bool jack2_has_stale_semaphore(void) {
    FILE *maps = fopen("/proc/self/maps", "re");
    if (!maps) {
        return false;
    }
    char line[PATH_MAX];
    bool has_missed = false;
    while (!has_missed && fgets(line, sizeof line, maps)) {
        has_missed = strstr(line, "/jack_sem.") && strstr(line, "(deleted)");
    }
    (void)fclose(maps);
    return has_missed;
}

bool client_is_joined(const JackClient *client) {
    return client->handle != NULL;
}

bool client_is_settled(const JackClient *client) {
    return client->handle && client->settled_s == 0;
}

int client_descriptor(const JackClient *client) {
    return client->descriptor;
}

void client_rewire(JackClient *client, const JackConfig *config) {
    if (client->handle) {
        patchbay_check_rules(client->patchbay, client->handle, config);
        patchbay_update(client->patchbay, client->handle, config);
        wake(client);
    }
}

bool client_update(JackClient *client, const Config *config) {
    eventfd_t ignored = 0;
    if (eventfd_read(client->descriptor, &ignored) == 0) {
        client->settled_s = uptime_s() + PATCHBAY_SETTLE_S;
    }
    if (!client->handle || atomic_load(&client->server_is_gone)) {
        return false;
    }
    if (update_latency(client, config)) {
        (void)jack_recompute_total_latencies(client->handle);
    }
    if (client->settled_s > 0) {
        patchbay_update(client->patchbay, client->handle, &config->jack);
    }
    if (client->settled_s > 0 && uptime_s() > client->settled_s) {
        ports_use_connected(&client->ports);
        client->settled_s = 0;
    }
    return true;
}

const char *client_name(const JackClient *client) {
    return jack_get_client_name(client->handle);
}

uint32_t client_period(const JackClient *client) {
    return client->handle ? jack_get_buffer_size(client->handle) : 0;
}

bool client_monitor_is_connected(const JackClient *client) {
    return patchbay_is_plugged(client->patchbay, "monitor_1");
}

uint32_t client_rate_hz(const JackClient *client) {
    return atomic_load(&client->rate_hz);
}

uint32_t client_sample_clock(const JackClient *client) {
    return client->handle ? jack_frame_time(client->handle) : 0;
}

uint32_t client_xrun_count(const JackClient *client) {
    return atomic_load(&client->xrun_count);
}

float client_load_percent(const JackClient *client) {
    return client->handle ? jack_cpu_load(client->handle) : 0;
}
