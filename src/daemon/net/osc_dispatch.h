/* OSC packets to events at their time, by the rules of docs/reference/controls.md. Has no clock and
 * no socket. */
#ifndef GLOOO_DAEMON_NET_OSC_DISPATCH_H
#define GLOOO_DAEMON_NET_OSC_DISPATCH_H

#include "config/config.h"
#include "daemon/net/udp.h"

enum {
    OSC_HORIZON_S = 60,
    PATTERNS_PER_PACKET = 256,
};

typedef struct {
    void *context;
    /* Is offered each message first, and returns true if it was a command or a query. */
    bool (*serve)(void *context, const Message *message, const UdpPeer *sender);
    /* Events that apply together; `time_ns` is 0 for at once. */
    void (*play)(void *context, const Event *events, size_t count, int64_t time_ns);
    void (*drop)(void *context, size_t message_count, const Error *cause);
    /* A message applies before its time. */
    void (*hurry)(void *context, const Error *cause);
} OscHandlers;

typedef struct OscDispatch OscDispatch;

/* Release it with free(). It copies what it needs of the config. */
MUST_CHECK OscDispatch *osc_dispatch_new(const Config *config, OscHandlers handlers, Error *error);

/* What waits stays, and so do the values of inputs that the new mapping reads too. */
void osc_dispatch_configure(OscDispatch *dispatch, const Config *config);

/* Times are since 1970. */
void osc_dispatch_take(OscDispatch *dispatch, const uint8_t *packet, size_t size,
                       const UdpPeer *sender, int64_t now_ns);

/* Plays what is due by then. Returns the time of the next message, or 0 if none waits. */
int64_t osc_dispatch_release(OscDispatch *dispatch, int64_t until_ns);

#endif
