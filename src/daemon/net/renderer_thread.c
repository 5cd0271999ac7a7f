#include "daemon/net/renderer_thread.h"

#include "base/memory.h"
#include "base/uptime.h"
#include "daemon/net/renderer_socket.h"
#include "daemon/thread.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

static const double RETRY_S = 0.5;
static const double TRUST_S = 4; /* longer than a network takes to report a missing machine */

struct RendererThread {
    pthread_t thread;
    int descriptor;

    pthread_mutex_t lock; /* never held over a system call */
    RendererState newest;
    bool is_dismissed;

    /* The thread's own. */
    Log log;
    RendererState state;
    RendererSocket connection;
    SourceList sources;
    Feed feed;
    double next_try_s;
    double trusted_s; /* when a renderer that was missed counts as back */
    bool is_missed;
};

/* False if the thread is to end. */
static bool take_state(RendererThread *sender) {
    eventfd_t ignored = 0;
    if (eventfd_read(sender->descriptor, &ignored) != 0) {
        return true;
    }
    (void)pthread_mutex_lock(&sender->lock);
    const RendererState newest = sender->newest;
    const bool is_dismissed = sender->is_dismissed;
    (void)pthread_mutex_unlock(&sender->lock);

    RendererState *state = &sender->state;
    if (is_dismissed || !renderer_equals(&newest.renderer, &state->renderer)) {
        renderer_socket_finish(&sender->connection, &sender->feed);
        sender->next_try_s = 0;
        sender->is_missed = false;
    }
    const bool has_new_ports = newest.layout_count != state->layout_count;
    *state = newest;
    if (state->layout_count > 0) {
        source_list_from_scenes(&sender->sources, &state->renderer, &state->layout, state->scenes);
    }
    if (has_new_ports) {
        feed_start(&sender->feed, &state->renderer, &sender->sources);
    }
    feed_move(&sender->feed, &sender->sources);
    return !is_dismissed;
}

static void miss(RendererThread *sender, const Error *cause) {
    const RendererSpec *renderer = &sender->state.renderer;
    if (!sender->is_missed) {
        log_warning(&sender->log, "%s at %s, port %u: %s; it gets the scene when it is there",
                    renderer->name, renderer->host, renderer->port, cause->message);
    }
    renderer_socket_close(&sender->connection);
    sender->is_missed = true;
    sender->next_try_s = uptime_s() + RETRY_S;
}

static bool reach(RendererThread *sender, Error *error) {
    const RendererState *state = &sender->state;
    feed_start(&sender->feed, &state->renderer, &sender->sources);
    const bool ok = renderer_socket_open(&sender->connection, &state->renderer, error);
    sender->trusted_s = uptime_s() + (sender->connection.is_stream ? 0 : TRUST_S);
    return ok;
}

/* Returns when there is more to do, if nothing happens before. */
static double work(RendererThread *sender) {
    const RendererState *state = &sender->state;
    RendererSocket *connection = &sender->connection;
    Error error;
    if (state->renderer.port == 0 || state->layout_count == 0) {
        return INFINITY;
    }
    if (connection->socket < 0 && uptime_s() < sender->next_try_s) {
        return sender->next_try_s;
    }
    if ((connection->socket < 0 && !reach(sender, &error)) ||
        !renderer_socket_work(connection, &sender->feed, &error)) {
        miss(sender, &error);
        return sender->next_try_s;
    }
    if (connection->size > 0) {
        return INFINITY;
    }
    if (!connection->has_sent) {
        return connection->ready_s;
    }
    if (sender->is_missed && uptime_s() >= sender->trusted_s) {
        log_notice(&sender->log, "%s is there, and has the scene", state->renderer.name);
        sender->is_missed = false;
    }
    return fmin(feed_due_s(&sender->feed), sender->is_missed ? sender->trusted_s : INFINITY);
}

static void *run(void *context) {
    RendererThread *sender = context;
    while (take_state(sender)) {
        renderer_socket_wait(&sender->connection, sender->descriptor, work(sender));
    }
    return NULL;
}

RendererThread *renderer_thread_new(const Log *log, Error *error) {
    RendererThread *sender = memory_new(1, sizeof *sender, error);
    if (!sender) {
        return NULL;
    }
    sender->log = *log;
    sender->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    sender->connection.socket = -1;
    sender->descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (sender->descriptor < 0) {
        error_set_errno(error, "cannot wait for positions");
    } else if (thread_start(&sender->thread, run, sender, error)) {
        return sender;
    } else {
        (void)close(sender->descriptor);
    }
    free(sender);
    return NULL;
}

void renderer_thread_send(RendererThread *sender, const RendererState *state) {
    (void)pthread_mutex_lock(&sender->lock);
    sender->newest = *state;
    (void)pthread_mutex_unlock(&sender->lock);
    (void)eventfd_write(sender->descriptor, 1);
}

void renderer_thread_free(RendererThread *sender) {
    if (!sender) {
        return;
    }
    (void)pthread_mutex_lock(&sender->lock);
    sender->is_dismissed = true;
    (void)pthread_mutex_unlock(&sender->lock);
    (void)eventfd_write(sender->descriptor, 1);
    if (thread_join_in_time(sender->thread, THREAD_PATIENCE_S)) {
        (void)close(sender->descriptor);
        free(sender);
    }
}
