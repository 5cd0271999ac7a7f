#include "control/osc/osc.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "control/osc/osc_writer.h"

#include <arpa/inet.h>
#include <lo/lo.h>
#include <stdlib.h>
#include <string.h>

static const char BUNDLE_MARK[] = "#bundle";

enum {
    BUNDLE_HEADER_SIZE = sizeof BUNDLE_MARK + 8, /* with the time tag */
    PADDING = 2 * OSC_WORD_SIZE, /* for liblo, whose check of a blob reads a word too far */
};

static const uint32_t NTP_SECONDS_TO_1970 = 2208988800U;

static uint32_t word_at(const void *bytes) {
    uint32_t word = 0;
    memcpy(&word, bytes, OSC_WORD_SIZE);
    return ntohl(word);
}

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
        argument->string = data;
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
            return error_set(error, "%.80s: OSC type '%c' is neither a number nor a string",
                             message->address, types[i]);
        }
        if (!message_add(message, argument, error)) {
            return false;
        }
    }
    return true;
}

/* Old senders leave out the type tags. As a float, a string that begins with a small letter would
 * be above 1e20, and a small whole number would be a denormal or NaN. */
static size_t guess_types(const char *data, size_t size, char *types) {
    size_t count = 0;
    for (size_t at = 0; at + OSC_WORD_SIZE <= size; count++) {
        const uint32_t exponent = word_at(data + at) >> 23U;
        if (c_islower((unsigned char)data[at])) {
            types[count] = LO_STRING;
            at += osc_padded_size(strnlen(data + at, size - at));
        } else {
            types[count] = exponent == 0 || exponent == 0x1ff ? LO_INT32 : LO_FLOAT;
            at += OSC_WORD_SIZE;
        }
    }
    return count;
}

/* Copies a message as liblo takes it: with type tags, and with arrays as plain arguments. `plain`
 * is zeroed and has twice the size. Returns the new size, or 0 if this is no message. */
static size_t make_plain(const char *bytes, size_t size, char *plain) {
    const size_t address_size = osc_padded_size(strnlen(bytes, size));
    if (address_size > size || size % OSC_WORD_SIZE != 0) {
        return 0;
    }
    memcpy(plain, bytes, address_size);
    char *types = plain + address_size;
    size_t count = 0;
    size_t at = address_size;
    types[count++] = ',';
    if (at < size && bytes[at] == ',') {
        for (at++; at < size && bytes[at]; at++) {
            if (bytes[at] != '[' && bytes[at] != ']') {
                types[count++] = bytes[at];
            }
        }
        at = osc_padded_size(at);
    } else if (*bytes == '/') {
        count += guess_types(bytes + at, size - at, types + count);
    } else {
        return 0;
    }
    if (at > size) {
        return 0;
    }
    memcpy(types + osc_padded_size(count), bytes + at, size - at);
    return address_size + osc_padded_size(count) + size - at;
}

static bool read_message(OscItem item, OscVisitor *visit, void *context, Error *error) {
    char *plain = memory_new(2 * item.size + PADDING, 1, error);
    if (!plain) {
        return false;
    }
    const size_t size = make_plain((const char *)item.bytes, item.size, plain);
    lo_message decoded = size > 0 ? lo_message_deserialise(plain, size, NULL) : NULL;
    const bool ok = decoded || error_set(error, "not an OSC message");
    if (ok) {
        Error fault;
        item.message.address = plain;
        item.fault = decode_arguments(decoded, &item.message, &fault) ? NULL : &fault;
        visit(context, &item);
        lo_message_free(decoded);
    }
    free(plain);
    return ok;
}

bool osc_is_bundle(const uint8_t *packet, size_t size) {
    return size >= BUNDLE_HEADER_SIZE && memcmp(packet, BUNDLE_MARK, sizeof BUNDLE_MARK) == 0;
}

/* The seconds wrap in 2036, so tags are read as lying between 1970 and 2106. */
static int64_t time_of_bundle(const uint8_t *bundle) {
    const uint32_t seconds = word_at(bundle + sizeof BUNDLE_MARK);
    const int64_t fraction = word_at(bundle + sizeof BUNDLE_MARK + OSC_WORD_SIZE);
    if (seconds == 0) {
        return 0;
    }
    return (int64_t)(seconds - NTP_SECONDS_TO_1970) * SECOND_NS + (fraction * SECOND_NS >> 32U);
}

/* The size of the bundle element that starts at `bytes`, or 0 if it does not fit in `room`. */
static size_t element_size(const uint8_t *bytes, size_t room) {
    return room >= OSC_WORD_SIZE && word_at(bytes) <= room - OSC_WORD_SIZE ? word_at(bytes) : 0;
}

/* liblo's own bundle code recurses without limit and can read past the packet. */
bool osc_read(const uint8_t *packet, size_t size, OscVisitor *visit, void *context, Error *error) {
    size_t ends[OSC_NESTING_LIMIT + 1] = {0};
    int64_t times_ns[OSC_NESTING_LIMIT + 1] = {0};
    size_t depth = 0;
    size_t at = 0;
    for (;;) {
        const OscItem item = {.time_ns = times_ns[depth], .bytes = packet + at, .size = size};
        if (osc_is_bundle(item.bytes, size)) {
            if (depth == OSC_NESTING_LIMIT) {
                return error_set(error, "bundles nest more than %d deep", OSC_NESTING_LIMIT);
            }
            const int64_t time_ns = time_of_bundle(item.bytes);
            ends[++depth] = at + size;
            times_ns[depth] = time_ns > item.time_ns ? time_ns : item.time_ns;
            at += BUNDLE_HEADER_SIZE;
        } else if (read_message(item, visit, context, error)) {
            at += size;
        } else {
            return false;
        }
        while (depth > 0 && at == ends[depth]) {
            depth--;
        }
        if (depth == 0) {
            return true;
        }
        size = element_size(packet + at, ends[depth] - at);
        if (size == 0) {
            return error_set(error, "an element of a bundle has a wrong size");
        }
        at += OSC_WORD_SIZE;
    }
}

size_t osc_write(const Message *message, uint8_t *packet, size_t capacity) {
    OscWriter writer;
    osc_writer_init(&writer, packet, capacity);
    for (size_t i = 0; i < message->argument_count; i++) {
        const Argument *argument = &message->arguments[i];
        if (argument->string) {
            osc_writer_add_string(&writer, argument->string);
        } else {
            osc_writer_add_float(&writer, (float)argument->number);
        }
    }
    return osc_writer_finish(&writer, message->address);
}
