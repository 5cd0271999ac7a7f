#include "renderers/renderer.h"

#include "base/c_locale.h"
#include "base/number.h"
#include "control/osc/osc_writer.h"
#include "io/text.h"
#include "renderers/placeholders.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool same_templates(const Templates *a, const Templates *b) {
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++) {
        same = strcmp(a->texts[i], b->texts[i]) == 0;
    }
    return same;
}

bool renderer_equals(const RendererSpec *a, const RendererSpec *b) {
    bool same = strcmp(a->name, b->name) == 0 && strcmp(a->host, b->host) == 0 &&
                a->port == b->port && a->protocol == b->protocol && a->bundles == b->bundles &&
                a->first_source == b->first_source && a->last_source == b->last_source &&
                a->unit_m == b->unit_m && a->distance_limit == b->distance_limit &&
                a->shared_noise == b->shared_noise && a->rate_hz == b->rate_hz &&
                a->messages_per_s == b->messages_per_s && a->refresh_s == b->refresh_s;
    for (size_t i = 0; same && i < OCCASION_COUNT; i++) {
        same = same_templates(&a->templates[i], &b->templates[i]);
    }
    return same;
}

_Static_assert(RENDERER_TEXT_SIZE / 2 <= OSC_WRITER_ARGUMENT_LIMIT,
               "every word of a template fits");

/* The spelling gives the type: 1 is an int, 1.0 a float, and anything else a string. */
static void add_argument(OscWriter *writer, const char *text) {
    long long whole = 0;
    double real = 0;
    if (!strpbrk(text, ".,") && number_parse_whole(text, INT32_MIN, INT32_MAX, &whole)) {
        osc_writer_add_int(writer, (int32_t)whole);
    } else if (number_parse(text, &real) && fabs(real) < 1e38) {
        osc_writer_add_float(writer, (float)real);
    } else {
        osc_writer_add_string(writer, text);
    }
}

static size_t write_osc(const RendererSpec *renderer, const char *template, const Source *source,
                        uint8_t *bytes, Error *error) {
    char words[RENDERER_TEXT_SIZE];
    char address[ENCODED_LIMIT];
    (void)c_snprintf(words, sizeof words, "%s", template);
    char *rest = words;
    const char *word = text_next_word(&rest);
    if (!word || *word != '/') {
        error_set(error, "an OSC message begins with its address, as in /source/{source}/azimuth");
        return 0;
    }
    if (!placeholders_fill(renderer, word, source, address, error)) {
        return 0;
    }
    OscWriter writer;
    osc_writer_init(&writer, bytes, ENCODED_LIMIT);
    for (word = text_next_word(&rest); word; word = text_next_word(&rest)) {
        char text[ENCODED_LIMIT];
        if (!placeholders_fill(renderer, word, source, text, error)) {
            return 0;
        }
        add_argument(&writer, text);
    }
    const size_t size = osc_writer_finish(&writer, address);
    if (size == 0) {
        error_set(error, "the message may grow beyond %d bytes; split it", ENCODED_LIMIT);
    }
    return size;
}

size_t renderer_write(const RendererSpec *renderer, const char *template, const Source *source,
                      uint8_t message[static ENCODED_LIMIT], Error *error) {
    if (renderer->protocol == PROTOCOL_OSC) {
        return write_osc(renderer, template, source, message, error);
    }
    char *text = (char *)message;
    return placeholders_fill(renderer, template, source, text, error) ? strlen(text) + 1 : 0;
}

bool renderer_check(const RendererSpec *renderer, const char *template, Occasion occasion,
                    Error *error) {
    char client[CLIENT_NAME_LIMIT + 1] = "";
    memset(client, '&', sizeof client - 1); /* the longest name, once it is escaped */
    const Source widest = {
        client,
        port_name(INSTRUMENT_LIMIT - 1, (PortCounts){PARTIAL_LIMIT, 1}, PARTIAL_LIMIT - 1),
        COMPONENT_PORT_LIMIT - 1,
        {-0.6F, -0.6F, -0.5F},
        100};
    uint8_t message[ENCODED_LIMIT];
    return renderer_write(renderer, template, occasion_has_source(occasion) ? &widest : NULL,
                          message, error) > 0;
}
