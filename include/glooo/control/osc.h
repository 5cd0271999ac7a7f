/* OSC packets to messages and back. Knows no sockets. */
#ifndef GLOOO_CONTROL_OSC_H
#define GLOOO_CONTROL_OSC_H

#include "glooo/control/message.h"

enum {
    OSC_PACKET_LIMIT = 65536,
    OSC_NESTING_LIMIT = 8,
    /* The smallest element of a bundle has a size and an address of four bytes each. */
    OSC_MESSAGE_LIMIT = OSC_PACKET_LIMIT / 8,
};

/* The message is valid during the call only. */
typedef void OscVisitor(void *context, const Message *message);

/* Visits the packet's messages in order. Fails at the first malformed part: a caller that wants a
 * bundle whole or not at all waits for the result before it acts. */
MUST_CHECK bool osc_read(const uint8_t *packet, size_t size, OscVisitor *visit, void *context,
                         Error *error);

/* Encodes words as strings and numbers as floats. Returns the size, or 0 on failure. */
size_t osc_write(const Message *message, uint8_t *packet, size_t capacity);

#endif
