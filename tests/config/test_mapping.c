#include "base/memory.h"
#include "config/config.h"
#include "control/router.h"
#include "control/state.h"
#include "io/text.h"
#include "support/memory_file.h"
#include "support/scratch.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Config config;
    Router router;
    ControlState controls;
    Event last;
    size_t event_count;
    Error error;
} Rig;

static const Log LOG = {.program = "test", .quiet = true};

static void note_event(void *context, const Event *event) {
    Rig *rig = context;
    control_state_apply(&rig->controls, event);
    rig->last = *event;
    rig->event_count++;
}

static Rig *load_file(Rig *rig, const char *path) {
    if (!config_load(path, false, &LOG, &rig->config, &rig->error)) {
        fail_msg("%s", rig->error.message);
    }
    rig->router.intensity_scale = rig->config.intensity_scale;
    mapper_set(&rig->router.mapper, &rig->config.mapping);
    return rig;
}

static Rig *load(Rig *rig, const char *text) {
    return load_file(rig, memory_file(text));
}

/* Sends one group of messages, such as "/a 1; /b 2 3". */
static bool send_all(Rig *rig, const char *messages) {
    char text[256];
    (void)snprintf(text, sizeof text, "%s", messages);
    rig->event_count = 0;
    bool ok = true;
    for (char *rest = text; ok && rest;) {
        char *line = strsep(&rest, ";");
        Message message = {.address = text_next_word(&line)};
        for (const char *word = text_next_word(&line); word; word = text_next_word(&line)) {
            message.arguments[message.argument_count++].string = word;
        }
        ok = router_send(&rig->router, &message, &rig->error);
    }
    mapper_finish(&rig->router.mapper, note_event, rig);
    return ok;
}

static size_t count_of(Rig *rig, const char *messages) {
    assert_true(send_all(rig, messages));
    return rig->event_count;
}

/* The last value of the one event that they give. */
static float value_of(Rig *rig, const char *messages) {
    assert_int_equal(count_of(rig, messages), 1);
    return rig->last.values[control_argument_count(rig->last.control) - 1];
}

static void assert_shaped(Rig *rig, const char *keys, const char *message, double expected) {
    char text[256];
    (void)snprintf(text, sizeof text, "mapping: [{from: /x, %s}]", keys);
    assert_near(value_of(load(rig, text), message), expected, 1e-4);
}

static void ranges_curves_and_steps_follow_their_formulas(void **rig) {
    assert_shaped(*rig, "to: pitch", "/x 57.5", 57.5);
    assert_shaped(*rig, "to: pitch", "/x 1e300", 135);
    assert_shaped(*rig, "to: pitch, step: 0.5", "/x 57.3", 57.5);
    assert_shaped(*rig, "to: pitch, out: [40, 80]", "/x 0.25", 50);
    assert_shaped(*rig, "to: pitch, out: [40, 80]", "/x 7", 80);
    assert_shaped(*rig, "to: pitch, out: [40, 80], in: [90, -90]", "/X 45", 50);
    assert_shaped(*rig, "to: pitch, out: [40, 80], invert: yes, curve: 2", "/x 0.25", 62.5);
    assert_shaped(*rig, "to: pitch, out: [48, 50, 55], curve: zones", "/x 0.66", 50);
    assert_shaped(*rig, "to: pitch, out: [48, 50, 55], curve: zones", "/x 1", 55);
    assert_shaped(*rig, "to: pitch_shift, curve: exponential", "/x 0.5", 1);
    assert_shaped(*rig, "to: master_volume, in: [0, 100]", "/x 75", 1.5);
    assert_shaped(*rig, "to: n_partials, out: [0, 10], argument: 3", "/x a b 0.56", 6);
    assert_shaped(*rig, "to: art_mode", "/x 0.5", ARTICULATION_GLISSANDO);
    assert_shaped(*rig, "to: art_mode, out: [detached, l]", "/x 0", ARTICULATION_DETACHED);
    assert_shaped(*rig, "to: art_mode", "/x detached", ARTICULATION_DETACHED);
}

static void targets_may_fix_values_take_two_or_be_buttons(void **state) {
    Rig *rig = load(*state, "intensity_scale: 127\nmapping:\n"
                            "- {from: /pad, to: note 57, out: [0, 100]}\n"
                            "- {from: /key, to: /note, in: [0, 1]}\n"
                            "- {from: /stop, to: panic}\n"
                            "- {from: /intensity, to: voice/3/intensity}\n"
                            "- {from: /junk/*, to: nothing}\n");
    assert_near(value_of(rig, "/pad 0.5"), 50, 0);
    assert_near(rig->last.values[0], 57, 0);
    assert_near(value_of(rig, "/key 61 1"), 127, 0);
    assert_near(rig->last.values[0], 61, 0);
    assert_int_equal(count_of(rig, "/stop 1; /stop 0; /stop"), 2);
    assert_int_equal(rig->last.control, CONTROL_PANIC);
    assert_near(value_of(rig, "/intensity 0.5"), 0.5, 0);
    assert_int_equal(rig->last.line, 3);
    assert_int_equal(count_of(rig, "/junk/1 some words"), 0);
    assert_false(send_all(rig, "/key 61"));
    assert_string_equal(rig->error.message, "/key: the mapping reads argument 2, but there are 1");
    assert_false(send_all(rig, "/pad nan"));
    assert_int_equal(rig->event_count, 0);
}

static void combinations_nest_send_once_a_group_and_survive_a_reload(void **state) {
    const char *text = "mapping:\n- to: pitch\n  sum:\n  - max: [/a, /b]\n"
                       "  - product: [/c, {from: /d, start: 2}]\n";
    Rig *rig = load(*state, text);
    assert_near(value_of(rig, "/c 5"), 10, 0);
    assert_near(value_of(rig, "/a 30; /b 40; /d 3"), 55, 0);
    assert_near(value_of(load(rig, text), "/b 0"), 45, 0);
    assert_near(value_of(rig, "/c 1e300; /d -1e300; /a 1e300"), 0, 0);
}

static void a_pattern_sets_the_controls_that_take_its_values(void **state) {
    Rig *rig = load(*state, "");
    assert_int_equal(count_of(rig, "/voice/[2-4]/pitch 50"), 3);
    assert_near(rig->controls.pitches[4], 50, 0);
    assert_int_equal(count_of(rig, "//intensity 0.5"), 1 + VOICE_LIMIT);
    assert_int_equal(count_of(rig, "/*_mode stateless"), 3);
    assert_false(send_all(rig, "/pani? 1"));
    assert_false(send_all(rig, "/*"));
    assert_int_equal(rig->event_count, 0);
}

static void the_binbong_plays_the_fingerings_of_its_thesis(void **state) {
    Rig *rig = load_file(*state, "config/binbong.yml");
    assert_near(value_of(rig, "/bong/7/valve/1 0.6"), 48, 0);
    assert_near(value_of(rig, "/bong/7/valve/1 0.02; /bong/7/valve/4 0.3"), 55, 0);
    assert_near(value_of(rig, "/bong/7/valve/3 1"), 59, 0);
    assert_int_equal(count_of(rig, "/bong/7/valve/3 0; /bong/7/valve/4 -0.01"), 0);
    assert_near(value_of(rig, "/bong/7/ribbon/octave -1"), 47, 0);
    assert_near(value_of(rig, "/bong/7/pad/1 0.02; /bong/7/pad/2 0.02"), 0, 0);
    assert_near(value_of(rig, "/bong/7/pad/3 1; /bong/7/pad/4 1.01"), 0.5, 1e-6);
    assert_int_equal(count_of(rig, "/id/7 7; /bong/7/imu/accel/x 0.1; /bong/7/note 3"), 0);
}

static void touchosc_plays_by_faders_pads_and_xy(void **state) {
    Rig *rig = load_file(*state, "config/touchosc.yml");
    assert_near(value_of(rig, "/1/fader2 0.51"), 54, 0);
    assert_near(value_of(rig, "/2; /2/push10 1; /2/push10/z 1; /ping"), 90, 0);
    assert_near(rig->controls.pitches[0], 57, 0);
    assert_near(value_of(rig, "/2/push10 0"), 0, 0);
    assert_int_equal(count_of(rig, "/3/xy 0.5 1"), 2);
    assert_near(rig->controls.pitches[0] + rig->controls.intensities[0], 54 + 1, 0);
    assert_int_equal(count_of(rig, "/3/toggle4 0"), 1);
    assert_near(rig->controls.intensities[0], 0, 0);
}

static void mistakes_are_named_with_their_line(void **state) {
    Rig *rig = *state;
    const char *const cases[][2] = {
        {"  /a: pitch", ":2: mapping: give a list of rules"},
        {"- from: /a\n  to: pich", ":3: mapping: to: unknown control 'pich'; did you mean /pitch?"},
        {"- from: /a\n  to: pitch\n  curv: 2", ":4: mapping: unknown key 'curv'; did you mean"},
        {"- {from: /a, to: pitch}\n- from: /a", ":3: mapping: the rule lacks 'to'"},
        {"- from: /a\n  to: pitch\n  from: /b", ":4: mapping: 'from' is given twice"},
        {"- to: pitch\n  sum:\n  - /a\n  - {from: /b, in: [1, 1]}", ":5: mapping: in: the two"},
        {"- {sum: [{from: /a, to: pitch}], to: pitch}", "a part of a sum"},
        {"- {sum: [], to: pitch}", "sum: give a list"},
        {"- {sum: [/a], to: note}", "fix the first"},
        {"- {sum: [/a], to: pitch, start: 1}", "belong beside a 'from'"},
        {"- {to: pitch}", "exactly one of"},
        {"- {from: /a, to: shutdown}", "unknown control"},
        {"- {from: /a, to: [pitch, intensity]}", "each needs its own rule"},
        {"- {from: /a, to: pitch 1 2}", "too many values"},
        {"- {from: /a 2, to: pitch}", "'argument: 2'"},
        {"- {from: '/[a', to: pitch}", "does not close"},
        {"- {from: /a, to: note, argument: 1}", "from 2 to 32"},
        {"- {from: /a, to: pitch, out: [0,5, 2]}", "decimal points"},
        {"- {from: /a, to: pitch, curve: exponential}", "cannot reach or cross 0"},
        {"- {from: /a, to: pitch, curve: 0}", "a power from 0.01"},
        {"- {from: /a, to: art_mode, out: [0, 1]}", "'0' is no mode"},
        {"- {from: /a, to: art_mode, step: 2}", "a mode has no step"},
        {"- {to: pitch, sum: &c [&b {sum: [&a {sum: [/a, /a, /a, /a, /a, /a, /a]},\n"
         "   *a, *a, *a, *a, *a, *a, *a]}, *b, *b, *b, *b, *b, *b, *b]}",
         "more than 512"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[256];
        (void)snprintf(text, sizeof text, "mapping:\n%s", cases[i][0]);
        assert_false(config_load(memory_file(text), false, &LOG, &rig->config, &rig->error));
        assert_mentions(rig->error, cases[i][1]);
    }
}

static int set_up(void **state) {
    Rig *rig = *state = calloc(1, sizeof *rig);
    if (rig) {
        rig->router.sink = note_event;
        rig->router.context = rig;
        control_state_init(&rig->controls, 0);
    }
    return rig == NULL;
}

static int tear_down(void **state) {
    free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(ranges_curves_and_steps_follow_their_formulas, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(targets_may_fix_values_take_two_or_be_buttons, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(combinations_nest_send_once_a_group_and_survive_a_reload,
                                        set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_pattern_sets_the_controls_that_take_its_values, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(the_binbong_plays_the_fingerings_of_its_thesis, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(touchosc_plays_by_faders_pads_and_xy, set_up, tear_down),
        cmocka_unit_test_setup_teardown(mistakes_are_named_with_their_line, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
