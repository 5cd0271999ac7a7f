/* The socket on which OSC arrives. liblo's own server would listen on every interface. */
#ifndef GLOOO_DAEMON_UDP_H
#define GLOOO_DAEMON_UDP_H

#include "glooo/base/error.h"

#include <netinet/in.h>
#include <stdint.h>

typedef union {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} UdpAddress;

/* Opens a socket that never blocks, and tells its port; for port 0 the system picks a free one. */
MUST_CHECK bool udp_open(const char *host, uint32_t port, int *descriptor, uint32_t *bound_port,
                         Error *error);

/* False if no packet waits. */
MUST_CHECK bool udp_receive(int descriptor, uint8_t *packet, size_t capacity, size_t *size,
                            UdpAddress *sender);

/* Sends to the peer's host at `port`, or at the peer's own port if that is 0. Like any datagram,
 * it may get lost. */
void udp_send(int descriptor, const uint8_t *packet, size_t size, UdpAddress peer, uint32_t port);

bool udp_is_loopback(const UdpAddress *address);

#endif
