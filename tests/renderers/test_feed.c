#include "config/config.h"
#include "control/osc/osc.h"
#include "renderers/feed.h"
#include "support/memory_file.h"
#include "support/test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Log LOG = {.program = "test", .quiet = true};
static const Scene POINT = {.azimuth_deg = 60, .elevation_deg = 30, .distance_m = 2};

typedef struct {
    Config config;
    Feed feed;
    char text[1 << 17]; /* a line for each message of the last round, after an empty one */
    size_t length;
    size_t message_count;
    size_t packet_count;
} Listener;

static void PRINTF_LIKE(2) note(Listener *listener, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    listener->length +=
        (size_t)vsnprintf(listener->text + listener->length,
                          sizeof listener->text - listener->length, format, arguments);
    va_end(arguments);
    assert_true(listener->length < sizeof listener->text);
}

static void note_message(void *context, const OscItem *item) {
    const Message *message = &item->message;
    const char *types = (const char *)item->bytes + strlen(message->address) / 4 * 4 + 5;
    note(context, "%s %s", message->address, types);
    for (size_t i = 0; i < message->argument_count; i++) {
        if (message->arguments[i].string) {
            note(context, " %s", message->arguments[i].string);
        } else {
            note(context, " %.4g", message->arguments[i].number);
        }
    }
    note(context, "\n");
    ((Listener *)context)->message_count++;
}

static size_t listen_at(Listener *listener, double now_s) {
    listener->length = listener->message_count = listener->packet_count = 0;
    note(listener, "\n");
    uint8_t packet[FEED_PACKET_LIMIT];
    for (size_t size = 0; (size = feed_next(&listener->feed, now_s, packet)) > 0;) {
        Error error;
        listener->packet_count++;
        if (listener->feed.renderer->protocol == PROTOCOL_OSC) {
            assert_true(osc_read(packet, size, note_message, listener, &error));
            continue;
        }
        assert_int_equal(packet[size - 1], 0);
        for (size_t at = 0; at < size; at += strlen((char *)packet + at) + 1) {
            note(listener, "%s\n", (char *)packet + at);
            listener->message_count++;
        }
    }
    return listener->message_count;
}

static const PortLayout LAYOUT = {"a <b>'", 1, {{80, BAND_COUNT}}};

static const SourceList *sources_of(const Listener *listener, const Scene *scene) {
    static SourceList sources;
    source_list_from_scenes(&sources, listener->config.spatial.renderers, &LAYOUT, scene);
    return &sources;
}

static Listener *start_with_budget(const char *renderer, const Scene *scene) {
    static Listener listener;
    char text[1024];
    Error error;
    (void)snprintf(text, sizeof text, "spatial:\n  renderers: %s\n", renderer);
    if (!config_load(memory_file(text), false, &LOG, &listener.config, &error)) {
        fail_msg("%s", error.message);
    }
    feed_start(&listener.feed, listener.config.spatial.renderers, sources_of(&listener, scene));
    return &listener;
}

/* Without a budget, the first round has every message. */
static Listener *start(const char *renderer, const Scene *scene) {
    Listener *listener = start_with_budget(renderer, scene);
    listener->config.spatial.renderers[0].messages_per_s = 0;
    return listener;
}

static void assert_heard(const Listener *listener, const char *lines) {
    if (!strstr(listener->text, lines)) {
        fail_msg("no '%s' in %.600s", lines, listener->text);
    }
}

/* 60 degrees to the left and 30 up, at 2 m, is 1.5 m left, 0.866 m in front and 1 m up. */
static void each_preset_has_its_units_signs_numbers_and_limit(void **state) {
    (void)state;
    static const struct {
        const char *renderer;
        const char *first;
        size_t count;
    } CASES[] = {
        {"adm-osc", "\n/adm/obj/1/aed fff 60 30 1\n", 104},
        {"{preset: adm-osc, unit_m: 8}", "\n/adm/obj/1/aed fff 60 30 0.25\n", 104},
        {"SpatGRIS", "\n/spat/serv sifffff deg 1 -60 30 2 0 0\n", 104},
        {"{preset: spatgris, first_source: 101}", "\n/spat/serv sifffff deg 101 -60 30 2 0 0\n",
         28},
        {"{preset: iem, port: 9000}",
         "\n/MultiEncoder/azimuth0 f 60\n/MultiEncoder/elevation0 f 30\n", 128},
        {"sc-spat", "\n/source/aed ifff 0 1.047 0.5236 2\n", 14},
        {"seamless", "\n/source/1/aed fff 60 30 2\n", 64},
        {"panoramix", "\n/track/1/xyz fff -1.5 0.866 1\n", 104},
        {"{port: 1, start: /on 1 1.0 x, move: '/own/{source} {-right} {port}'}",
         "\n/on ifs 1 1 x\n/own/1 fs 1.5 a <b>':partial_1\n", 105},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        Listener *listener = start(CASES[i].renderer, &POINT);
        assert_int_equal(listen_at(listener, 0), CASES[i].count);
        assert_memory_equal(listener->text, CASES[i].first, strlen(CASES[i].first));
    }
}

static void ssr_gets_flat_sources_with_escaped_names_and_loses_them_at_the_end(void **state) {
    (void)state;
    Listener *listener = start("ssr", &POINT);
    assert_int_equal(listen_at(listener, 0), 1 + 2 * 104);
    assert_heard(listener, "port='a &#60;b&#62;&#39;:noise_24'");
    assert_heard(listener, "<source id='104'><position x='-1.7321' y='1.0000'/>");
    feed_stop(&listener->feed);
    assert_int_equal(listen_at(listener, 0), 1);
    assert_heard(listener, "<scene clear='true'/>");
    assert_int_equal(listen_at(listener, 100), 0);
}

static void every_source_is_where_the_built_in_outputs_have_its_port(void **state) {
    (void)state;
    const Scene scene = {.azimuth_deg = 170, .elevation_deg = -20, .distance_m = 1, .spread = 0.8F};
    Direction directions[SOURCE_LIMIT];
    scene_directions(&scene, (PortCounts){80, BAND_COUNT}, directions);
    Listener *listener = start("{port: 1, move: '/{source} {front} {-right} {up}'}", &scene);
    assert_int_equal(listen_at(listener, 0), 104);
    char *rest = listener->text;
    for (size_t port = 0; port < 104; port++) {
        rest = strstr(rest, "fff") + 3;
        assert_near(strtod(rest, &rest), directions[port].front, 1e-4);
        assert_near(strtod(rest, &rest), directions[port].left, 1e-4);
        assert_near(strtod(rest, &rest), directions[port].up, 1e-4);
    }
}

static void a_flood_of_moves_is_thinned_to_the_rate_and_the_last_one_arrives(void **state) {
    (void)state;
    Scene scene = POINT;
    Listener *listener = start("{preset: adm-osc, rate_hz: 10, refresh_s: 0}", &scene);
    size_t count = 0;
    for (int ms = 0; ms < 950; ms++) {
        scene.azimuth_deg = (float)ms / 10;
        feed_move(&listener->feed, sources_of(listener, &scene));
        count += listen_at(listener, ms * 1e-3);
    }
    assert_int_equal(count, 10 * 104);
    assert_near(feed_due_s(&listener->feed), 1, 0.01);
    assert_int_equal(listen_at(listener, feed_due_s(&listener->feed)), 104);
    assert_heard(listener, "/104/aed fff 94.9 30 1\n");
    assert_true(isinf(feed_due_s(&listener->feed)));
}

static void only_changed_messages_are_sent_until_the_refresh(void **state) {
    (void)state;
    Scene scene = POINT;
    Listener *listener = start("{preset: iem, port: 1, refresh_s: 5}", &scene);
    assert_int_equal(listen_at(listener, 10), 128);
    assert_int_equal(listen_at(listener, 11), 0);
    scene.distance_m = 7;
    feed_move(&listener->feed, sources_of(listener, &scene));
    assert_int_equal(listen_at(listener, 12), 0);
    scene.elevation_deg = 0;
    scene.azimuth_deg = 0;
    feed_move(&listener->feed, sources_of(listener, &scene));
    assert_int_equal(listen_at(listener, 13), 128);
    scene.azimuth_deg = 270;
    feed_move(&listener->feed, sources_of(listener, &scene));
    assert_int_equal(listen_at(listener, 14), 64);
    assert_heard(listener, "/azimuth63 f -90\n");
    assert_int_equal(listen_at(listener, 15), 128);
}

static void shared_noise_is_one_source_at_the_centre(void **state) {
    (void)state;
    Scene scene = POINT;
    scene.spread = 1;
    Listener *listener = start("{preset: adm-osc, shared_noise: true}", &scene);
    assert_int_equal(listen_at(listener, 0), 81);
    assert_heard(listener, "/81/aed fff 60 30 1\n");
}

static void every_preset_keeps_to_its_budget_and_uses_it(void **state) {
    (void)state;
    static const struct {
        const char *renderer;
        double per_s;
    } CASES[] = {
        {"adm-osc", 2000},   {"{preset: iem, port: 1, rate_hz: 50}", 2000},
        {"panoramix", 2000}, {"{preset: sc-spat, rate_hz: 50}", 500},
        {"seamless", 160},   {"spatgris", 2000},
        {"ssr", 2000},       {"{preset: ssr, messages_per_s: 20}", 20},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        Scene scene = POINT;
        Listener *listener = start_with_budget(CASES[i].renderer, &scene);
        size_t count = 0;
        double now_s = 0;
        while (now_s < 1) {
            scene.azimuth_deg++;
            feed_move(&listener->feed, sources_of(listener, &scene));
            count += listen_at(listener, now_s);
            now_s = feed_due_s(&listener->feed);
            assert_int_equal(listen_at(listener, now_s - 1e-4), 0);
        }
        assert_near((double)count / now_s, CASES[i].per_s, 1e-3);
    }
}

/* The receiver queues what it cannot take at once. */
static void a_sweep_of_64_sources_reaches_a_slow_receiver_within_a_second(void **state) {
    (void)state;
    enum {
        SWEEP_MS = 5000
    };
    Scene scene = POINT;
    Listener *listener = start_with_budget("seamless", &scene);
    double azimuths[64] = {0};
    double busy_until_s = 0;
    for (int ms = 0; ms < SWEEP_MS + 1000; ms++) {
        if (ms <= SWEEP_MS && ms % 10 == 0) {
            scene.azimuth_deg = 170.0F * (float)ms / SWEEP_MS;
            feed_move(&listener->feed, sources_of(listener, &scene));
        }
        listen_at(listener, ms * 1e-3);
        for (char *at = listener->text; (at = strstr(at, "/source/")) != NULL;) {
            const long number = strtol(at + strlen("/source/"), &at, 10);
            assert_in_range(number, 1, 64);
            busy_until_s = fmax(busy_until_s, ms * 1e-3) + 1.0 / 200;
            if (busy_until_s <= SWEEP_MS * 1e-3 + 1) {
                azimuths[number - 1] = strtod(at + strlen("/aed fff"), NULL);
            }
        }
    }
    for (size_t i = 0; i < 64; i++) {
        assert_near(azimuths[i], 170, 1e-3);
    }
}

static Direction towards(float azimuth_deg) {
    return scene_direction(azimuth_deg, 0, (Offset){0});
}

/* Four sources in front, all sent before second 4, and one message in each tenth of a second. */
static Listener *start_four(SourceList *sources) {
    const Scene front = {.distance_m = 1};
    Listener *listener = start_with_budget("{port: 1, last_source: 4, messages_per_s: 10, "
                                           "refresh_s: 0, move: '/{source} {azimuth} {distance}'}",
                                           &front);
    *sources = *sources_of(listener, &front);
    for (int s = 0; s < 4; s++) {
        assert_int_equal(listen_at(listener, s), 1);
    }
    return listener;
}

static void what_moved_most_is_sent_first(void **state) {
    (void)state;
    static const char *const ORDER[] = {"\n/4 ff -90 1\n", "\n/2 ff 0 2\n", "\n/1 ff 1 1\n"};
    SourceList sources;
    Listener *listener = start_four(&sources);
    sources.sources[0].direction = towards(1);
    sources.sources[1].distance_m = 2;
    sources.sources[3].direction = towards(-90);
    feed_move(&listener->feed, &sources);
    for (int i = 0; i < 3; i++) {
        listen_at(listener, 4 + i);
        assert_string_equal(listener->text, ORDER[i]);
    }
    assert_true(isinf(feed_due_s(&listener->feed)));
}

static void a_small_move_arrives_while_other_sources_never_rest(void **state) {
    (void)state;
    SourceList sources;
    Listener *listener = start_four(&sources);
    sources.sources[3].direction = towards(1);
    bool has_arrived = false;
    for (int round = 1; round <= 10; round++) {
        sources.sources[0].direction = towards(10.0F * (float)round);
        feed_move(&listener->feed, &sources);
        assert_int_equal(listen_at(listener, 4 + round * 0.11), 1);
        has_arrived |= strstr(listener->text, "/4 ff 1 1") != NULL;
    }
    assert_true(has_arrived);
}

static void bundles_are_filled_and_can_be_switched_off(void **state) {
    (void)state;
    Listener *listener = start("spatgris", &POINT);
    assert_int_equal(listen_at(listener, 0), 104);
    assert_int_equal(listener->packet_count, 5); /* 21 messages of 56 bytes fit 1232 */
    listener = start("{preset: spatgris, bundles: off}", &POINT);
    assert_int_equal(listen_at(listener, 0), 104);
    assert_int_equal(listener->packet_count, 104);
}

static void mistakes_in_a_description_are_named_with_their_line(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"- sssr", ":3: spatial.renderers: preset: 'sssr' is no preset; use one of adm-osc, iem"},
        {"- ssr\n  - iem", ":4: spatial.renderers: give the port"},
        {"- port: 1", "name a preset, or give the message"},
        {"- {preset: ssr, protocol: osc}", "name a preset, or give the message"},
        {"- preset: ssr\n    prot: 1",
         ":4: spatial.renderers: unknown key 'prot'; did you mean 'port'"},
        {"- preset: ssr\n    preset: iem", "begin each renderer with '- '"},
        {"- {preset: ssr, port: 0}", "port: '0' is no whole number from 1 to 65535"},
        {"- {preset: ssr, host: [a]}", "host: give one value"},
        {"- {preset: ssr, protocol: tcp}", "'tcp' is neither osc nor xml"},
        {"- {preset: spatgris, first_source: 129}", "its last source is 128"},
        {"- move:\n    - /a\n    - /b {azimut}",
         ":5: spatial.renderers: move: unknown {azimut}; did"},
        {"- move: /a {azimuth", "a { lacks its }"},
        {"- move: {azimuth}", "each in quotes"},
        {"- move: a {azimuth}", "begins with its address"},
        {"- move: [/1, /2, /3, /4, /5, /6, /7, /8, /9]", "up to 8 messages"},
        {"- start: /a {source}", "use it in create or move"},
        {"- {preset: ssr, move: '{port}{port}{port}{port}'}", "beyond 1024 bytes"},
        {"  [ssr, ssr, ssr, ssr, ssr, ssr, ssr, ssr, ssr]", "more than 8 renderers"},
        {"monitor: quad", ":3: spatial.monitor: 'quad' is neither stereo nor binaural"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        static Config config;
        char text[256];
        Error error;
        (void)snprintf(text, sizeof text, "spatial:\n  renderers:\n  %s\n", CASES[i][0]);
        assert_false(config_load(memory_file(text), false, &LOG, &config, &error));
        if (!strstr(error.message, CASES[i][1])) {
            fail_msg("'%s' lacks '%s'", error.message, CASES[i][1]);
        }
    }
}

static void each_instrument_has_its_own_scene_and_none_is_left_out_silently(void **state) {
    (void)state;
    Listener *listener = start("{port: 1, move: '/s/{source} {port} {azimuth}'}", &POINT);
    RendererSpec *renderer = listener->config.spatial.renderers;
    const PortLayout layout = {"c", 3, {{2, 1}, {1, 2}, {1, 1}}};
    const Scene scenes[] = {POINT, {.azimuth_deg = -20, .distance_m = 1}, POINT};
    static SourceList sources;
    source_list_from_scenes(&sources, renderer, &layout, scenes);
    feed_start(&listener->feed, renderer, &sources);
    assert_int_equal(listen_at(listener, 0), 8);
    assert_heard(listener, "/s/3 sf c:noise_1 60\n/s/4 sf c:instrument_2_partial_1 -20\n");
    assert_heard(listener, "/s/8 sf c:instrument_3_noise_1 60\n");

    static const char *const WARNINGS[] = {
        [3] = "instrument_2_partial_1 on get no position, which leaves out instruments 2 to 3;",
        [5] = "instrument_2_noise_2 on get no position, which leaves out instrument 3;",
        [7] = "instrument_3_noise_1 on get no position;"};
    Error error;
    for (renderer->last_source = 3; renderer->last_source < 8; renderer->last_source += 2) {
        assert_false(source_list_check_room(renderer, &layout, &error));
        assert_non_null(strstr(error.message, WARNINGS[renderer->last_source]));
    }
    renderer->last_source = 8;
    assert_true(source_list_check_room(renderer, &layout, &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_preset_has_its_units_signs_numbers_and_limit),
        cmocka_unit_test(ssr_gets_flat_sources_with_escaped_names_and_loses_them_at_the_end),
        cmocka_unit_test(every_source_is_where_the_built_in_outputs_have_its_port),
        cmocka_unit_test(a_flood_of_moves_is_thinned_to_the_rate_and_the_last_one_arrives),
        cmocka_unit_test(only_changed_messages_are_sent_until_the_refresh),
        cmocka_unit_test(shared_noise_is_one_source_at_the_centre),
        cmocka_unit_test(each_instrument_has_its_own_scene_and_none_is_left_out_silently),
        cmocka_unit_test(every_preset_keeps_to_its_budget_and_uses_it),
        cmocka_unit_test(a_sweep_of_64_sources_reaches_a_slow_receiver_within_a_second),
        cmocka_unit_test(what_moved_most_is_sent_first),
        cmocka_unit_test(a_small_move_arrives_while_other_sources_never_rest),
        cmocka_unit_test(bundles_are_filled_and_can_be_switched_off),
        cmocka_unit_test(mistakes_in_a_description_are_named_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
