#include "glooo/control/osc.h"

#include "glooo/base/memory.h"

#include <arpa/inet.h>
#include <lo/lo.h>
#include <stdlib.h>
#include <string.h>

static const char BUNDLE_MARK[] = "#bundle";

enum {
    WORD_SIZE = 4,
    BUNDLE_HEADER_SIZE = sizeof BUNDLE_MARK + 8, /* with the time tag */
    /* Room for a missing type tag, and for liblo, whose check of a blob reads a word too far. */
    PADDING = 2 * WORD_SIZE,
};

/* liblo's argument pointers are aligned to four bytes only, so values are copied out of them. */
static bool decode_argument(char type, const void *data, Argument *argument) {
    lo_arg value;
    switch (type) {
    case LO_INT32:
    case LO_FLOAT:
        memcpy(&value, data, sizeof value.i);
        argument->number = type == LO_INT32 ? (double)value.i : (double)value.f;
        return true;
    case LO_INT64:
    case LO_DOUBLE:
        memcpy(&value, data, sizeof value.h);
        argument->number = type == LO_INT64 ? (double)value.h : value.d;
        return true;
    case LO_TRUE:
    case LO_FALSE:
        argument->number = type == LO_TRUE;
        return true;
    case LO_STRING:
    case LO_SYMBOL:
        argument->word = data;
        return true;
    default:
        return false;
    }
}

static bool decode_arguments(lo_message decoded, Message *message, Error *error) {
    const char *types = lo_message_get_types(decoded);
    lo_arg *const *values = lo_message_get_argv(decoded);
    for (size_t i = 0; types[i]; i++) {
        if (types[i] == LO_NIL || types[i] == LO_INFINITUM) {
            continue; /* how some senders spell a bang */
        }
        Argument argument = {0};
        if (!decode_argument(types[i], values[i], &argument)) {
            return error_set(error, "%.80s: OSC type '%c' is neither a number nor a word",
                             message->address, types[i]);
        }
        if (!message_add(message, argument, error)) {
            return false;
        }
    }
    return true;
}

static bool read_message(const uint8_t *bytes, size_t size, OscVisitor *visit, void *context,
                         Error *error) {
    char *padded = memory_new(size + PADDING, 1, error);
    if (!padded) {
        return false;
    }
    memcpy(padded, bytes, size);
    if ((strlen(padded) / WORD_SIZE + 1) * WORD_SIZE == size) {
        padded[size] = ','; /* old senders leave out an empty type tag */
        size += WORD_SIZE;
    }
    Message message = {.address = padded};
    lo_message decoded = lo_message_deserialise(padded, size, NULL);
    const bool ok = decoded ? decode_arguments(decoded, &message, error)
                            : error_set(error, "not an OSC message");
    if (ok) {
        visit(context, &message);
    }
    if (decoded) {
        lo_message_free(decoded);
    }
    free(padded);
    return ok;
}

static bool is_bundle(const uint8_t *bytes, size_t size) {
    return size >= BUNDLE_HEADER_SIZE && memcmp(bytes, BUNDLE_MARK, sizeof BUNDLE_MARK) == 0;
}

/* The size of the bundle element that starts at `bytes`, or 0 if it does not fit in `room`. */
static size_t element_size(const uint8_t *bytes, size_t room) {
    uint32_t size = 0;
    if (room < WORD_SIZE) {
        return 0;
    }
    memcpy(&size, bytes, WORD_SIZE);
    return ntohl(size) <= room - WORD_SIZE ? ntohl(size) : 0;
}

/* liblo's own bundle code recurses without limit and can read past the packet. */
bool osc_read(const uint8_t *packet, size_t size, OscVisitor *visit, void *context, Error *error) {
    size_t bundle_ends[OSC_NESTING_LIMIT];
    size_t depth = 0;
    size_t at = 0;
    for (;;) {
        if (is_bundle(packet + at, size)) {
            if (depth == OSC_NESTING_LIMIT) {
                return error_set(error, "bundles nest more than %d deep", OSC_NESTING_LIMIT);
            }
            bundle_ends[depth++] = at + size;
            at += BUNDLE_HEADER_SIZE;
        } else if (read_message(packet + at, size, visit, context, error)) {
            at += size;
        } else {
            return false;
        }
        while (depth > 0 && at == bundle_ends[depth - 1]) {
            depth--;
        }
        if (depth == 0) {
            return true;
        }
        size = element_size(packet + at, bundle_ends[depth - 1] - at);
        if (size == 0) {
            return error_set(error, "an element of a bundle has a wrong size");
        }
        at += WORD_SIZE;
    }
}

size_t osc_write(const Message *message, uint8_t *packet, size_t capacity) {
    lo_message encoded = lo_message_new();
    if (!encoded) {
        return 0;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < message->argument_count; i++) {
        const Argument *argument = &message->arguments[i];
        ok = (argument->word ? lo_message_add_string(encoded, argument->word)
                             : lo_message_add_float(encoded, (float)argument->number)) == 0;
    }
    size_t size = 0;
    if (ok && lo_message_length(encoded, message->address) <= capacity) {
        (void)lo_message_serialise(encoded, message->address, packet, &size);
    }
    lo_message_free(encoded);
    return size;
}
