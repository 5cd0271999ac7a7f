#include "base/memory.h"
#include "config/config.h"
#include "config/ensemble.h"
#include "config/seating.h"
#include "control/midi/midi.h"
#include "control/osc/osc.h"
#include "control/router.h"
#include "control/score/score.h"
#include "control/score/score_reader.h"
#include "io/path.h"
#include "play.h"
#include "readers.h"
#include "renderers/feed.h"

/* A rule of each kind, as a config makes them. */
static const Mapping RULES = {
    .term_count = 7,
    .terms = {
        {TERM_INPUT, 1, "/xy", .argument = 1,
         .shape = {{0, 1}, .curve = CURVE_EXPONENTIAL, .points = {36, 72}, .point_count = 2},
         .target = TARGET_PAIR, .event = {.control = CONTROL_NOTE}},
        {TERM_INPUT, 1, "/pad/*/[1-4]", .target = TARGET_BUTTON,
         .event = {.control = CONTROL_PANIC}},
        {TERM_INPUT, 1, "/mode",
         .shape = {{0, 1}, .curve = CURVE_ZONES, .points = {0, 1, 2}, .point_count = 3},
         .target = TARGET_VALUE, .event = {.control = CONTROL_ART_MODE}},
        {TERM_INPUT, 1, "/zones",
         .shape =
             {{0, 1}, .curve = CURVE_ZONES, .points = {48, 50, 55}, .point_count = 3, .step = 1},
         .target = TARGET_VALUE, .event = {.control = CONTROL_PITCH}},
        {TERM_PRODUCT, 3, .target = TARGET_VALUE, .event = {.control = CONTROL_INTENSITY}},
        {TERM_INPUT, 1, "/breath",
         .shape = {{0, 1023}, .power = 2, .points = {0, 1}, .point_count = 2}},
        {TERM_INPUT, 1, "/{pedal,fader}", .start = 1},
    }};

static void start_router(Router *router, const Mapping *mapping, float intensity_scale) {
    *router =
        (Router){.intensity_scale = intensity_scale, .instrument_count = 2, .sink = play_event};
    mapper_set(&router->mapper, mapping);
}

static void route(Router *router, const Message *message) {
    Error error = {.message = ""};
    require(router_send(router, message, &error) || error.message[0] != '\0');
    mapper_finish(&router->mapper, router->sink, router->context);
}

static void count_item(void *count, const OscItem *item) {
    (void)item;
    ++*(size_t *)count;
}

static void route_item(void *router, const OscItem *item) {
    Error error;
    size_t count = 0;
    require(osc_read(item->bytes, item->size, count_item, &count, &error) && count == 1);
    if (item->fault == NULL) {
        route(router, &item->message);
    }
}

bool read_osc(Input input, Error *error) {
    Router router;
    start_router(&router, &RULES, 1);
    return osc_read(input.bytes, input.size, route_item, &router, error);
}

bool read_score(Input input, Error *error) {
    (void)input;
    MidiSettings midi = midi_settings_default();
    Score score;
    if (!score_read("score", 1, &midi, &score, error)) {
        return false;
    }
    require(score.event_count > 0);
    Midi translator = {0};
    midi_configure(&translator, &midi, play_event, NULL);
    double time_s = 0;
    for (size_t i = 0; i < score.event_count; i++) {
        require(score.events[i].time_s >= time_s && score.events[i].time_s <= SCORE_LIMIT_S);
        time_s = score.events[i].time_s;
        if (score.events[i].kind == SCORE_CONTROL) {
            play_event(NULL, &score.events[i].event);
        } else if (score.events[i].kind == SCORE_MIDI) {
            const MidiFileMessage *message = &score.events[i].midi;
            midi_receive(&translator, message->port, midi_file_message_bytes(message),
                         message->size);
        }
    }
    score_free(&score);
    return true;
}

bool read_scala(Input input, Error *error) {
    (void)input;
    Tuning tuning;
    if (!tuning_read("a.scl", path_is_file("a.kbm") ? "a.kbm" : NULL, 440, &tuning, error)) {
        return false;
    }
    for (size_t halves = 0; halves < 2 * TUNING_KEY_COUNT - 1; halves++) {
        const Event tuned =
            tuning_apply(&tuning, &(Event){CONTROL_NOTE, 0, .values = {(float)halves / 2, 9}});
        play_event(NULL, &tuned);
    }
    return true;
}

static void try_mapping(const Config *config) {
    const double values[] = {0, 0.5, -1e300, 1e300};
    const Mapping *const mapping = &config->mapping;
    Router router;
    start_router(&router, mapping, config->intensity_scale);
    for (size_t i = 0; i < mapping->term_count * COUNT_OF(values); i++) {
        const Argument value = {.number = values[i / mapping->term_count]};
        route(&router,
              &(Message){mapping->terms[i % mapping->term_count].address, 2, {value, value}});
    }
}

/* Only makes the packets. */
static void try_renderer(const RendererSpec *renderer) {
    Feed feed;
    uint8_t packet[FEED_PACKET_LIMIT];
    const PortLayout layout = {"synth", 1, {{1, BAND_COUNT}}};
    SourceList sources;
    source_list_from_scenes(&sources, renderer, &layout, &(Scene){.distance_m = 1});
    feed_start(&feed, renderer, &sources);
    while (feed_next(&feed, 0, packet) > 0) {
    }
    feed_stop(&feed);
    while (feed_next(&feed, 0, packet) > 0) {
    }
}

bool read_config(Input input, Error *error) {
    (void)input;
    Config config;
    if (!config_load("config.yml", false, &TARGET_LOG, &config, error) ||
        !ensemble_finish(&config, error) || !seating_for_live_input(&config, error)) {
        return false;
    }
    for (size_t i = 0; i < config.preset_count; i++) {
        play_event(NULL, &config.presets[i]);
    }
    try_mapping(&config);
    for (size_t i = 0; i < config.spatial.renderer_count; i++) {
        try_renderer(&config.spatial.renderers[i]);
    }
    return true;
}
