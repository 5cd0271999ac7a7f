#include "daemon/net/renderer_socket.h"

#include "base/memory.h"
#include "base/uptime.h"
#include "daemon/net/udp.h"

#include <errno.h>
#include <math.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    READS_PER_TURN = 16,
    WAIT_LIMIT_MS = 60000,
};

/* SSR takes connections before it is ready, and a request that comes then can crash it. */
static const double SETTLING_S = 1;
static const double PARTING_S = 1;

/* What waits in the system's buffer goes stale. And a machine that was switched off closes no
 * connection: only asking shows that it is gone. */
static void tune_stream(int opened) {
    static const struct {
        int level;
        int name;
        int value;
    } OPTIONS[] = {
        {IPPROTO_TCP, TCP_NODELAY, 1},   {IPPROTO_TCP, TCP_NOTSENT_LOWAT, FEED_PACKET_LIMIT},
        {SOL_SOCKET, SO_KEEPALIVE, 1},   {IPPROTO_TCP, TCP_KEEPIDLE, 2},
        {IPPROTO_TCP, TCP_KEEPINTVL, 2}, {IPPROTO_TCP, TCP_KEEPCNT, 10},
        {IPPROTO_TCP, TCP_SYNCNT, 1},
    };
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++) {
        (void)setsockopt(opened, OPTIONS[i].level, OPTIONS[i].name, &OPTIONS[i].value, sizeof(int));
    }
}

/* A UDP socket is connected too, as only then does it hear that nobody listens. */
bool renderer_socket_open(RendererSocket *connection, const RendererSpec *renderer, Error *error) {
    UdpAddress address = {0};
    *connection = (RendererSocket){.socket = -1, .is_stream = renderer->protocol == PROTOCOL_XML};
    if (!udp_resolve(renderer->host, renderer->port, &address, error)) {
        return false;
    }
    const int type = connection->is_stream ? SOCK_STREAM : SOCK_DGRAM;
    connection->socket = socket(address.any.sa_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (connection->socket >= 0 && connection->is_stream) {
        tune_stream(connection->socket);
        connection->ready_s = uptime_s() + SETTLING_S;
    }
    return (connection->socket >= 0 &&
            (connect(connection->socket, &address.any, sizeof address) == 0 ||
             errno == EINPROGRESS)) ||
           error_set(error, "%s", strerror(errno));
}

void renderer_socket_close(RendererSocket *connection) {
    if (connection->socket >= 0) {
        (void)close(connection->socket);
    }
    *connection = (RendererSocket){.socket = -1};
}

static bool may_go_on(Error *error) {
    return errno == EAGAIN || errno == EINTR || error_set(error, "%s", strerror(errno));
}

static bool drop_input(const RendererSocket *connection, Error *error) {
    uint8_t dropped[1 << 16];
    for (int i = 0; i < READS_PER_TURN; i++) {
        const ssize_t size = recv(connection->socket, dropped, sizeof dropped, 0);
        if (size < 0) {
            return may_go_on(error);
        }
        if (size == 0 && connection->is_stream) {
            return error_set(error, "it has closed the connection");
        }
    }
    return true;
}

bool renderer_socket_work(RendererSocket *connection, Feed *feed, Error *error) {
    if (!drop_input(connection, error)) {
        return false;
    }
    const double now_s = uptime_s(); /* standing still, so that one round at most begins */
    if (now_s < connection->ready_s) {
        return true;
    }
    for (;;) {
        if (connection->sent == connection->size) {
            connection->size = feed_next(feed, now_s, connection->packet);
            connection->sent = 0;
        }
        if (connection->size == 0) {
            return true;
        }
        const ssize_t size = send(connection->socket, connection->packet + connection->sent,
                                  connection->size - connection->sent, MSG_NOSIGNAL);
        if (size < 0) {
            return may_go_on(error);
        }
        connection->sent += (size_t)size;
        connection->has_sent = true;
    }
}

void renderer_socket_wait(const RendererSocket *connection, int descriptor, double until_s) {
    struct pollfd watched[] = {
        {.fd = connection->socket, .events = connection->size > 0 ? POLLIN | POLLOUT : POLLIN},
        {.fd = descriptor, .events = POLLIN},
    };
    const double wait_ms = ceil(1e3 * (until_s - uptime_s()));
    (void)poll(watched, COUNT_OF(watched), (int)fmax(0, fmin(wait_ms, WAIT_LIMIT_MS)));
}

/* To close a stream with unread input resets it, and the renderer may lose what it has not read. */
void renderer_socket_finish(RendererSocket *connection, Feed *feed) {
    const double until_s = uptime_s() + PARTING_S;
    Error error;
    if (connection->has_sent) {
        feed_stop(feed);
    }
    while (connection->has_sent && uptime_s() < until_s &&
           renderer_socket_work(connection, feed, &error) &&
           (connection->size > 0 || connection->is_stream)) {
        if (connection->size == 0) {
            (void)shutdown(connection->socket, SHUT_WR);
        }
        renderer_socket_wait(connection, -1, until_s);
    }
    renderer_socket_close(connection);
}
