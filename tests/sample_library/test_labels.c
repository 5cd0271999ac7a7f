#include "base/memory.h"
#include "sample_library/labels/labels.h"
#include "sample_library/labels/sequence_labels.h"
#include "support/scratch.h"

static const char LAYER_FILE[] =
    "<?xml version=\"1.0\"?>\n<sv>\n<data>\n"
    "<model id=\"1\" sampleRate=\"96000\" type=\"sparse\"/>\n<dataset id=\"0\">\n"
    "<point frame=\"48000\" label=\"A\"/>\n<point frame=\"72000\" label=\"C\"/>\n"
    "<point frame=\"192000\" value=\"0\" duration=\"48000\" label=\"D\"/>\n"
    "</dataset>\n</data>\n</sv>\n";

static void assert_markers(const char *text, double release_s, double end_s) {
    scratch_write("l.txt", text);
    Error error;
    Markers markers = {0};
    if (!labels_read_for("l.txt", 10.0, &markers, &error)) {
        fail_msg("%s", error.message);
    }
    assert_near(markers.attack_s, 0.5, 0.0);
    assert_near(markers.sustain_s, 0.75, 0.0);
    assert_near(markers.release_s, release_s, 0.0);
    assert_near(markers.end_s, end_s, 0.0);
}

static void test_points_and_regions_of_both_editors_agree(void **state) {
    (void)state;
    static const char *const FORMS[] = {
        "0.500000000\tA\n0.750000000\tC\n2.000000000\tD\n2.500000000\tB\n",
        "TIME,LABEL\r\n0.5,\"A\"\r\n0.75,\"C\"\r\n2,\"D\"\r\n2.5,\"B\"\r\n",
        "2,5 b\n0,5 a\n\n0,75 c\n2 d",
        "0,5\t0,5\tA\n\\\t100\t900\n0,75\t0,75\tC\n2\t2\tD\n2,5\t2,5\tB\n",
        "0.5\t0.75\tAttack\n0.75\t2\tSustain\n2\t2.5\tRelease\n",
        "0.5,1,0.25,A\n0.75,2,1.25,C\n2,3,0.5,D\n",
        LAYER_FILE,
    };
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        assert_markers(FORMS[i], 2.0, 2.5);
    }
}

static void test_a_note_may_lack_its_release(void **state) {
    (void)state;
    assert_markers("0.5;A\n0.75;C\n2;B\n", 2.0, 2.0);
    assert_markers("0.5;A\n0.75;C\n2;D\n", 2.0, 2.0);
    assert_markers("0.5\t0.75\tA\n0.75\t2\tC\n", 2.0, 2.0);
}

static void test_faults_are_named(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"", "l.txt: label A (attack) is missing"},
        {"0\tA\n1\tC\n", "label D (release) is missing"},
        {"0\tA\n1\tX\n", "l.txt:2: expected seconds"},
        {"0\tA\n1\tC\nn/a\tD\n3\tB\n", "l.txt:3: expected seconds"},
        {"0\t1\tA\n\t2\tC\n2.5\t3\tD\n", "l.txt:2: expected seconds"},
        {"0;1;A\n;2;C\n2.5;3;D\n", "l.txt:2: expected seconds"},
        {"0\tA\n1\tC\n2\tA\n", "l.txt:3: a second label A"},
        {"0\tA\n1\tB\n2\tC\n3\tD\n", "in the order A, C, D, B"},
        {"-1\tA\n1\tC\n2\tD\n3\tB\n", "rise from 0"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        scratch_write("l.txt", CASES[i][0]);
        Error error;
        Markers markers;
        assert_false(labels_read_for("l.txt", 10.0, &markers, &error));
        assert_mentions(error, CASES[i][1]);
    }
}

static void test_labels_may_pass_the_end_by_rounding_only(void **state) {
    (void)state;
    Error error;
    Markers markers;
    scratch_write("l.txt", "0.1 A\n0.2 C\n2.0 D\n2.0 B\n");
    assert_false(labels_read_for("l.txt", 1.5, &markers, &error));
    assert_mentions(error, "l.txt: the labels reach to 2 s");
    assert_true(labels_read_for("l.txt", 1.996, &markers, &error));
    assert_near(markers.release_s, 1.996, 0.0);
    assert_near(markers.end_s, 1.996, 0.0);
}

static void test_a_sequence_gives_the_transition_between_its_notes(void **state) {
    (void)state;
    static const char *const FORMS[] = {
        "0\t0\n0.25\t2\n0.5\t1.0\n2\t2.0\n2.25\t1\n4\t2\n4.5\t0\n5\t0\n",
        "0,5\t2\tnote\n2\t2,25\tTransition\n2,25\t4\tnote\n",
        "2.25,1,1.75,\"1\"\n0.5,1,1.5,\"1\"\n2,2,0.25,\"2\"\n",
    };
    Error error;
    SequenceMarkers markers;
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        scratch_write("l.txt", FORMS[i]);
        assert_true(labels_read_sequence("l.txt", &markers, &error));
        assert_near(markers.first_start_s, 0.5, 0.0);
        assert_near(markers.first_end_s, 2.0, 0.0);
        assert_near(markers.second_start_s, 2.25, 0.0);
        assert_near(markers.second_end_s, 4.0, 0.0);
    }
    scratch_write("l.txt", "0\t0\n1\t2\n2\t1\n3\t2\n4\t0\n");
    assert_false(labels_read_sequence("l.txt", &markers, &error));
    assert_mentions(error, "l.txt: no transition between two notes");
}

static void test_labels_beside_a_sound_are_found_in_any_letter_case(void **state) {
    (void)state;
    static const char *const NAMES[][2] = {
        {"a.wav", "a.txt"}, {"b.wav", "b.TXT"}, {"c.wav", "c.Txt"}, {"d.wav", "d.wav.cSv"}};
    char path[PATH_MAX];
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        assert_false(labels_find_beside(NAMES[i][0], path));
        scratch_write(NAMES[i][1], "0.5;A\n0.75;C\n2;B\n");
        assert_true(labels_find_beside(NAMES[i][0], path));
        assert_string_equal(path, NAMES[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(test_points_and_regions_of_both_editors_agree),
        scratch_test(test_a_note_may_lack_its_release),
        scratch_test(test_labels_beside_a_sound_are_found_in_any_letter_case),
        scratch_test(test_faults_are_named),
        scratch_test(test_labels_may_pass_the_end_by_rounding_only),
        scratch_test(test_a_sequence_gives_the_transition_between_its_notes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
