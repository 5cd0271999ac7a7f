#include "config/config.h"
#include "config/grouping.h"
#include "config/keys.h"
#include "io/text.h"
#include "support/memory_file.h"
#include "support/scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Log LOG = {.program = "test", .quiet = true};

static void load(const char *text, Config *config) {
    Error error;
    assert_true(config_load(memory_file(text), false, &LOG, config, &error));
}

static void assert_refused(const char *text, const char *cause) {
    Config config;
    Error error;
    assert_false(config_load(memory_file(text), false, &LOG, &config, &error));
    assert_mentions(error, cause);
}

static const YamlNode *find_value(const YamlNode *map, const char *name, size_t length) {
    for (size_t i = 0; i < map->count; i++) {
        if (strlen(yaml_key(map, i)->text) == length &&
            strncmp(yaml_key(map, i)->text, name, length) == 0) {
            return yaml_value(map, i);
        }
    }
    fail_msg("%s is missing", name);
    return map;
}

static void the_shipped_file_shows_every_key_with_its_default(void **state) {
    (void)state;
    Config config;
    Error error;
    assert_true(config_load("config/glooo.yml", false, &LOG, &config, &error));
    assert_int_equal(config.preset_count, 0);
    YamlTree *tree = yaml_tree_read("config/glooo.yml", 1, &error);
    assert_non_null(tree);
    for (const Key *key = CONFIG_KEYS; key->default_text; key++) {
        const char *dot = strchr(key->name, '.');
        const YamlNode *node = find_value(yaml_tree_root(tree), key->name, strcspn(key->name, "."));
        node = dot ? find_value(node, dot + 1, strlen(dot + 1)) : node;
        assert_string_equal(node->text, key->default_text);
    }
    yaml_tree_free(tree);
}

static void the_manual_shows_every_key_with_its_default_and_no_other(void **state) {
    (void)state;
    Error error;
    char *manual = text_read("docs/reference/config.md", 1, &error);
    assert_non_null(manual);
    char table_start[] = "| Key | Default | Meaning |\n| --- | --- | --- |";
    const char *row = strstr(manual, table_start);
    assert_non_null(row);
    row += strlen(table_start);
    for (const Key *key = CONFIG_KEYS; key->name; key++) {
        char expected[128];
        if (!key->default_text) {
            (void)snprintf(expected, sizeof expected, "`%s`", key->name);
            assert_non_null(strstr(row, expected));
            continue;
        }
        const char *quote = *key->default_text ? "`" : "";
        (void)snprintf(expected, sizeof expected, "\n| `%s` | %s%s%s%s|", key->name, quote,
                       key->default_text, quote, *quote ? " " : "");
        assert_memory_equal(row, expected, strlen(expected));
        row += 1 + strcspn(row + 1, "\n");
    }
    assert_memory_equal(row, "\n\n", 2);
    free(manual);
}

static void every_kind_of_value_reaches_its_place(void **state) {
    (void)state;
    Config config;
    load("Model: viola\ntuning_hz: 442,5\nnum_voices: 4.0\nnum_partials:\n"
         "osc: {listen: '::1', port: 9000}\njack.autoconnect: No\n",
         &config);
    assert_string_equal(config.instruments[0].models[ROLE_MAIN], "viola");
    assert_near(config.engine.tuning_hz, 442.5, 0);
    assert_int_equal(config.engine.voice_count, 4);
    assert_int_equal(config.engine.partial_count, PARTIAL_LIMIT);
    assert_string_equal(config.osc.listen, "::1");
    assert_int_equal(config.osc.port, 9000);
    assert_false(config.jack.autoconnect);
}

static void a_models_path_counts_from_the_config(void **state) {
    (void)state;
    Config config;
    load("model: strings/viola.glooo", &config);
    assert_string_equal(config.instruments[0].models[ROLE_MAIN],
                        "/proc/self/fd/strings/viola.glooo");
}

static void start_values_become_events_whatever_the_order_of_the_keys(void **state) {
    (void)state;
    Config config;
    load("controls:\n  /voice/2/intensity: 63.5\n  partial_active: [[1, off], [3, on]]\n"
         "  note: [50, 64]\nintensity_scale: 127\n",
         &config);
    const Event expected[] = {{CONTROL_INTENSITY, 2, .values = {0.5F}},
                              {CONTROL_PARTIAL_ACTIVE, 0, .values = {1, 0}},
                              {CONTROL_PARTIAL_ACTIVE, 0, .values = {3, 1}},
                              {CONTROL_NOTE, 0, .values = {50, 64}}};
    assert_int_equal(config.preset_count, 4);
    assert_memory_equal(config.presets, expected, sizeof expected);
}

static void the_original_programs_keys_keep_their_meaning(void **state) {
    (void)state;
    Config config;
    load("bark_file: b.yml\nsynth_mode: dual\nrelease_mode: fixed\nosc_port_in: 7\n"
         "osc_port_out: 8\nreceive_osc: 0\nOUTPUTS:\n  control_input: 0\n"
         "outputs:\n  partial_groups: 9\n",
         &config);
    assert_int_equal(config.osc.port, 7);
    assert_int_equal(config.osc.reply_port, 8);
    assert_false(config.osc.enabled);
    assert_int_equal(config.engine.instruments[0].counts.partial_groups, 9);
    assert_int_equal(config.preset_count, 2);
    assert_memory_equal(config.presets,
                        &((Event){CONTROL_SYNTH_MODE, 0, .values = {SYNTH_MODE_STOCHASTIC}}),
                        sizeof(Event));
    assert_memory_equal(&config.presets[1],
                        &((Event){CONTROL_RELEASE_MODE, 0, .values = {RELEASE_MODE_FIXED}}),
                        sizeof(Event));
}

static void mistakes_are_named_with_line_and_way_out(void **state) {
    (void)state;
    assert_refused("\nnum_voice: 3", ":2: unknown key 'num_voice'; did you mean 'num_voices'?");
    assert_refused("vibrato_depth: 3", "is a control; put it in the section 'controls'");
    assert_refused("port: 3", "did you mean 'osc.port'?");
    assert_refused("jakc:\n  name: a", "did you mean 'jack.name'?");
    assert_refused("model: a\nnum_voices: 257",
                   ":2: num_voices: '257' is no whole number from 1 to");
    assert_refused("osc: {port: 1.5}", "'1.5' is no whole number");
    assert_refused("osc: {port: 1}\nosc_port_in: 2", ":2: osc.port is already set on line 1");
    assert_refused("osc: 5100", "osc must hold lines of 'key: value'");
    assert_refused("model:cello", "a space after the colon");
    assert_refused("model: [a, b]", "give one value");
    assert_refused("model: ''", "use 1 to");
    assert_refused("receive_osc: maybe", "neither true nor false");
    assert_refused("controls:\n  pitch: 50\n  art_mode: x", ":3: controls: /art_mode: 'x' is no");
    assert_refused("outputs: {grouping: round}", "use direct, interleaved, log");
    assert_refused("outputs: {grouping: [1-3, 3]}", "partial 3 is listed twice");
    assert_refused("outputs: {grouping: [1, 3]}", "partial 2 is left out");
    assert_refused("outputs: {grouping: [1-257]}", "'1-257' is no partial");
    assert_refused("outputs: {grouping: [1, 2], partial_groups: 3}", "the list has 2 groups");
}

static void midi_mistakes_are_named_with_line_and_way_out(void **state) {
    (void)state;
    assert_refused("midi: {channels: [1, 0]}", "'0' is no channel from 1 to 16");
    assert_refused("midi: {mode: duo}", "use auto, poly or mono");
    assert_refused("midi: {mpe_lower: 8, mpe_upper: 7}", "the MPE zones overlap");
    assert_refused("midi:\n controllers:\n  1: none\n  3: pich",
                   ":4: midi.controllers: unknown control 'pich'; did you mean /pitch?");
    assert_refused("midi.controllers: {120: pitch}", "'120' is no controller");
    assert_refused("midi.controllers: {6: pitch}", "controller 6 sets the bend range");
    assert_refused("midi.controllers: {3: pitch, 03: none}", "listed twice");
    assert_refused("midi.controllers: {3: {to: pitch, range: [0, 200]}}", "within [0, 135]");
    assert_refused("midi.controllers: {3: {to: art_mode, range: [0, 1]}}", "takes two modes");
    assert_refused("midi.controllers: {3: partial_active}", "needs an index from 0 to 255");
    assert_refused("scala: {scale: none.scl}", "/proc/self/fd/none.scl");
}

static void assert_ports(const char *grouping, const char *ports) {
    char text[128];
    (void)snprintf(text, sizeof text,
                   "num_partials: 12\noutputs: {partial_groups: 3, grouping: %s}", grouping);
    Config config;
    load(text, &config);
    for (size_t k = 0; ports[k]; k++) {
        assert_int_equal(config.engine.instruments[0].group_of_partial[k], ports[k] - '1');
    }
}

static void groupings_match_the_manuals_examples(void **state) {
    (void)state;
    assert_ports("direct", "123333333333");
    assert_ports("interleaved", "123123123123");
    assert_ports("log", "122233333333");
    assert_ports("[1 - 2, [3, 5], [4, 6-8]]", "112323333333");
}

static void log_groups_fill_every_port_and_never_narrow(void **state) {
    (void)state;
    const YamlNode rule = {.kind = YAML_SCALAR, .text = "log"};
    for (uint32_t partials = 1; partials <= PARTIAL_LIMIT; partials += 5) {
        for (uint32_t groups = 1; groups <= partials; groups++) {
            InstrumentPorts ports = {.counts = {groups, BAND_COUNT}};
            Error error;
            assert_true(grouping_read(&rule, partials, &ports, &error));
            uint32_t widths[PARTIAL_LIMIT] = {0};
            for (uint32_t k = 0; k < partials; k++) {
                assert_in_range(ports.group_of_partial[k], 0, groups - 1);
                widths[ports.group_of_partial[k]]++;
            }
            for (uint32_t g = 0; g < groups; g++) {
                assert_true(widths[g] >= (g > 0 ? widths[g - 1] : 1));
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shipped_file_shows_every_key_with_its_default),
        cmocka_unit_test(the_manual_shows_every_key_with_its_default_and_no_other),
        cmocka_unit_test(every_kind_of_value_reaches_its_place),
        cmocka_unit_test(a_models_path_counts_from_the_config),
        cmocka_unit_test(start_values_become_events_whatever_the_order_of_the_keys),
        cmocka_unit_test(the_original_programs_keys_keep_their_meaning),
        cmocka_unit_test(mistakes_are_named_with_line_and_way_out),
        cmocka_unit_test(midi_mistakes_are_named_with_line_and_way_out),
        cmocka_unit_test(groupings_match_the_manuals_examples),
        cmocka_unit_test(log_groups_fill_every_port_and_never_narrow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
