#include "control/osc/osc_writer.h"

#include <endian.h>
#include <string.h>

void osc_writer_init(OscWriter *writer, uint8_t *packet, size_t capacity) {
    *writer = (OscWriter){.capacity = capacity};
    writer->packet = packet;
}

static void add(OscWriter *writer, char type, const void *bytes, size_t size, size_t padded_size) {
    if (writer->argument_count < OSC_WRITER_ARGUMENT_LIMIT &&
        writer->size + padded_size <= writer->capacity) {
        writer->types[writer->argument_count] = type;
        memset(writer->packet + writer->size, 0, padded_size);
        memcpy(writer->packet + writer->size, bytes, size);
    }
    writer->argument_count++;
    writer->size += padded_size;
}

static void add_word(OscWriter *writer, char type, uint32_t bits) {
    const uint32_t big_endian = htobe32(bits);
    add(writer, type, &big_endian, OSC_WORD_SIZE, OSC_WORD_SIZE);
}

void osc_writer_add_int(OscWriter *writer, int32_t value) {
    add_word(writer, 'i', (uint32_t)value);
}

void osc_writer_add_float(OscWriter *writer, float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    add_word(writer, 'f', bits);
}

void osc_writer_add_string(OscWriter *writer, const char *text) {
    add(writer, 's', text, strlen(text), osc_padded_size(strlen(text)));
}

size_t osc_writer_finish(const OscWriter *writer, const char *address) {
    const size_t address_size = osc_padded_size(strlen(address));
    const size_t head_size = address_size + osc_padded_size(1 + writer->argument_count);
    if (writer->argument_count > OSC_WRITER_ARGUMENT_LIMIT ||
        head_size + writer->size > writer->capacity) {
        return 0;
    }
    uint8_t *packet = writer->packet;
    memmove(packet + head_size, packet, writer->size);
    memset(packet, 0, head_size);
    memcpy(packet, address, strlen(address) + 1);
    packet[address_size] = ',';
    memcpy(packet + address_size + 1, writer->types, writer->argument_count);
    return head_size + writer->size;
}
