#include "base/memory.h"
#include "config/config.h"
#include "control/router.h"
#include "support/memory_file.h"
#include "support/scratch.h"

static const Log LOG = {.program = "test", .quiet = true};

static void load(const char *text, Config *config) {
    Error error;
    if (!config_load(memory_file(text), false, &LOG, config, &error)) {
        fail_msg("%s", error.message);
    }
}

static void entries_set_their_own_instrument(void **state) {
    (void)state;
    Config config;
    load("model: cello\noutputs: {partial_groups: 80, noise_groups: 3}\ninstruments:\n"
         "- {model: violin, controls: {players: 8}, outputs: {grouping: [1, 2-9]}}\n"
         "- {Model: low/bass.glooo, keys: C-1 - C#2, outputs.noise_groups: 5}\n"
         "- {controls: {/players: 3}}\n",
         &config);
    assert_int_equal(config.engine.instrument_count, 3);
    assert_int_equal(config.engine.expected_players, 8 + 1 + 3);
    assert_string_equal(config_model(&config, (ModelSlot){1, ROLE_MAIN}),
                        "/proc/self/fd/low/bass.glooo");
    assert_string_equal(config_model(&config, (ModelSlot){2, ROLE_MAIN}), "violin");
    assert_string_equal(config_model(&config, (ModelSlot){2, ROLE_MORPH}), "none");
    const PortCounts counts[] = {{2, 3}, {8, 5}, {8, 2}};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        assert_memory_equal(&config.engine.instruments[i].counts, &counts[i], sizeof counts[i]);
    }
    assert_memory_equal(&config.instruments[1].keys, &((KeyRange){0, 38}), sizeof(KeyRange));
}

static void mistakes_are_named_with_their_line(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"model: viola\ninstruments:\n- model: violin", ":3: instrument 1: model on line 1"},
        {"midi: {channels: 2}\ninstruments:\n- channels: 1",
         ":3: instrument 1: midi.channels on line 1"},
        {"controls: {volume: 1}\ninstruments:\n- controls: {volume: 2}",
         ":3: instrument 1: controls: /volume has another"},
        {"instruments:\n- {}\n- chanels: 1",
         ":3: instrument 2: unknown key 'chanels'; did you mean 'channels'?"},
        {"instruments:\n- tuning_hz: 442", "an instrument has model"},
        {"instruments:\n- violin", ":2: instrument 1: an instrument must hold"},
        {"instruments: {model: violin}", ":1: instruments: give a list"},
        {"instruments:\n- keys: 60-36", ":2: instrument 1: keys: '60-36' is no rising range"},
        {"instruments: [{}, {channels: auto}]", "auto is for the first instrument"},
        {"instruments:\n- keys: 60-128", "no rising range"},
        {"instruments: [{}, {controls: {master_volume: 1}}]", "for the whole synth"},
        {"instruments: [{},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{},\n {}]",
         ":2: instruments: there are 17, and the limit is 16"},
        {"instruments:\n- &a {outputs: {partial_groups: 256}}\n- *a\n- *a\n- outputs: "
         "{partial_groups: 256}",
         ":5: instrument 4: the instruments have 1054"},
        {"controls:\n  instrument/2/volume: 1",
         ":2: controls: no instrument 2: there is only 1 instrument"},
        {"mapping:\n- {from: /a, to: instrument/2/pitch}", ":2: mapping: no instrument 2"},
        {"midi:\n  controllers: {3: instrument/2/volume}", ":2: midi.controllers: no instrument 2"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Config config;
        Error error;
        assert_false(config_load(memory_file(CASES[i][0]), false, &LOG, &config, &error));
        assert_mentions(error, CASES[i][1]);
    }
}

typedef struct {
    uint32_t instruments;
    size_t count;
} Reached;

static void note_event(void *context, const Event *event) {
    Reached *reached = context;
    reached->instruments |= 1U << event->instrument;
    reached->count++;
}

static void addresses_patterns_and_rules_reach_the_instruments_that_exist(void **state) {
    (void)state;
    static const struct {
        const char *address;
        Reached reached;
        const char *cause;
    } CASES[] = {
        {"/instrument/3/volume", {4, 1}, NULL},
        {"/instrument/*/volume", {7, 3}, NULL},
        {"/instrument/*/*volume", {7, 9}, NULL},
        {"/Instrument/[2-9]/voice/{1,256}/pitch", {6, 4}, NULL},
        {"/instrument//azimuth", {7, 3}, NULL},
        {"//volume", {1, 1}, NULL},
        {"/fader", {2, 1}, NULL},
        {"/instrument/4/volume", {0, 0}, "there are only 3 instruments"},
        {"/instrument/4/*volume", {0, 0}, "there are only 3 instruments"},
        {"/instrument/x*/volume", {0, 0}, "matches no control"},
    };
    Config config;
    load("instruments: [{}, {}, {}]\nmapping: [{from: /fader, to: instrument/2/pitch}]", &config);
    Reached reached;
    Router router = {
        .intensity_scale = 1, .instrument_count = 3, .sink = note_event, .context = &reached};
    mapper_set(&router.mapper, &config.mapping);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Error error;
        reached = (Reached){0};
        const Message message = {CASES[i].address, 1, {{.number = 1}}};
        assert_int_equal(router_send(&router, &message, &error), !CASES[i].cause);
        assert_int_equal(reached.instruments, CASES[i].reached.instruments);
        assert_int_equal(reached.count, CASES[i].reached.count);
        if (CASES[i].cause) {
            assert_mentions(error, CASES[i].cause);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(entries_set_their_own_instrument),
        cmocka_unit_test(mistakes_are_named_with_their_line),
        cmocka_unit_test(addresses_patterns_and_rules_reach_the_instruments_that_exist),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
