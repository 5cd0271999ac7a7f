#include "udp.h"

#include <errno.h>
#include <netdb.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    RECEIVE_BUFFER_BYTES = 1 << 20,
    IPV4_IN_IPV6_OFFSET = 12,
};

static in_port_t *port_of(UdpAddress *address) {
    return address->any.sa_family == AF_INET ? &address->v4.sin_port : &address->v6.sin6_port;
}

static socklen_t size_of(const UdpAddress *address) {
    return address->any.sa_family == AF_INET ? sizeof address->v4 : sizeof address->v6;
}

/* Prefers IPv4 where a name has both kinds, because most OSC senders speak nothing else. */
static bool resolve(const char *host, UdpAddress *address, Error *error) {
    const struct addrinfo hints = {.ai_socktype = SOCK_DGRAM};
    struct addrinfo *found = NULL;
    const int status = getaddrinfo(host, NULL, &hints, &found);
    if (status != 0) {
        return error_set(error, "cannot listen on '%s': %s; give an address of this machine", host,
                         gai_strerror(status));
    }
    const struct addrinfo *chosen = found;
    while (chosen->ai_family != AF_INET && chosen->ai_next) {
        chosen = chosen->ai_next;
    }
    memcpy(address, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

static bool explain_failure(const char *host, uint32_t port, int cause, Error *error) {
    if (cause == EADDRINUSE) {
        return error_set(error,
                         "UDP port %u on %s is in use; stop the program that has it, or choose "
                         "another port with -p",
                         port, host);
    }
    return error_set(error, "cannot listen on %s, UDP port %u: %s; check --listen and -p", host,
                     port, strerror(cause));
}

bool udp_open(const char *host, uint32_t port, int *descriptor, uint32_t *bound_port,
              Error *error) {
    UdpAddress address = {0};
    if (!resolve(host, &address, error)) {
        return false;
    }
    *port_of(&address) = htons((uint16_t)port);
    const int opened = socket(address.any.sa_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (opened < 0) {
        return explain_failure(host, port, errno, error);
    }
    socklen_t size = size_of(&address);
    if (bind(opened, &address.any, size) != 0 || getsockname(opened, &address.any, &size) != 0) {
        const int cause = errno;
        (void)close(opened);
        return explain_failure(host, port, cause, error);
    }
    const int buffer_bytes = RECEIVE_BUFFER_BYTES; /* for bursts; the system may grant less */
    (void)setsockopt(opened, SOL_SOCKET, SO_RCVBUF, &buffer_bytes, sizeof buffer_bytes);
    *descriptor = opened;
    *bound_port = ntohs(*port_of(&address));
    return true;
}

bool udp_receive(int descriptor, uint8_t *packet, size_t capacity, size_t *size,
                 UdpAddress *sender) {
    socklen_t sender_size = sizeof *sender;
    const ssize_t received = recvfrom(descriptor, packet, capacity, 0, &sender->any, &sender_size);
    *size = received < 0 ? 0 : (size_t)received;
    return received >= 0;
}

void udp_send(int descriptor, const uint8_t *packet, size_t size, UdpAddress peer, uint32_t port) {
    if (port != 0) {
        *port_of(&peer) = htons((uint16_t)port);
    }
    (void)sendto(descriptor, packet, size, 0, &peer.any, size_of(&peer));
}

bool udp_is_loopback(const UdpAddress *address) {
    if (address->any.sa_family == AF_INET) {
        return ntohl(address->v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    }
    const struct in6_addr *host = &address->v6.sin6_addr;
    return IN6_IS_ADDR_LOOPBACK(host) ||
           (IN6_IS_ADDR_V4MAPPED(host) && host->s6_addr[IPV4_IN_IPV6_OFFSET] == IN_LOOPBACKNET);
}
