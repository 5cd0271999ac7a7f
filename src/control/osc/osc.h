/* OSC packets to messages and back. Knows no sockets. */
#ifndef GLOOO_CONTROL_OSC_OSC_H
#define GLOOO_CONTROL_OSC_OSC_H

#include "control/message.h"

enum {
    OSC_PACKET_LIMIT = 65536,
    OSC_NESTING_LIMIT = 8,
};

#define SECOND_NS INT64_C(1000000000)

/* One message of a packet. */
typedef struct {
    Message message;
    const Error *fault;   /* if the message is well-formed but its arguments are of no use */
    int64_t time_ns;      /* since 1970; 0 for at once. Never before that of a bundle around it. */
    const uint8_t *bytes; /* the message alone, which can be read again as a packet */
    size_t size;
} OscItem;

/* The item is valid during the call only. */
typedef void OscVisitor(void *context, const OscItem *item);

bool osc_is_bundle(const uint8_t *packet, size_t size);

/* Visits the packet's messages in order. Fails at the first malformed part: a caller that wants a
 * bundle whole or not at all waits for the result before it acts. */
MUST_CHECK bool osc_read(const uint8_t *packet, size_t size, OscVisitor *visit, void *context,
                         Error *error);

/* Encodes numbers as floats. Returns the size, or 0 if it does not fit. */
size_t osc_write(const Message *message, uint8_t *packet, size_t capacity);

#endif
