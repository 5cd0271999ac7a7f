/* Encodes one OSC message without allocating. liblo crashes when an allocation fails. */
#ifndef GLOOO_CONTROL_OSC_OSC_WRITER_H
#define GLOOO_CONTROL_OSC_OSC_WRITER_H

#include <stddef.h>
#include <stdint.h>

enum {
    OSC_WORD_SIZE = 4,
    OSC_WRITER_ARGUMENT_LIMIT = 128,
};

typedef struct {
    uint8_t *packet;
    size_t capacity;
    size_t size; /* of the arguments so far, also of those that did not fit */
    size_t argument_count;
    char types[OSC_WRITER_ARGUMENT_LIMIT];
} OscWriter;

/* Of a string, with its NUL and the padding to a whole word. */
static inline size_t osc_padded_size(size_t length) {
    return (length / OSC_WORD_SIZE + 1) * OSC_WORD_SIZE;
}

void osc_writer_init(OscWriter *writer, uint8_t *packet, size_t capacity);

void osc_writer_add_int(OscWriter *writer, int32_t value);
void osc_writer_add_float(OscWriter *writer, float value);
void osc_writer_add_string(OscWriter *writer, const char *text);

/* Puts the address and the type tags before the arguments. Returns the message's size, or 0 if it
 * does not fit. */
size_t osc_writer_finish(const OscWriter *writer, const char *address);

#endif
