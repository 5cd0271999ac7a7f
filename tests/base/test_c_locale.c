/* A program that embeds glooo may have set any locale. */
#include "base/c_locale.h"
#include "compat/assignment.h"
#include "config/config.h"
#include "control/score/score_print.h"
#include "control/score/score_reader.h"
#include "report/summary_json.h"
#include "report/summary_text.h"
#include "sample_library/open.h"
#include "sample_library/table/table_print.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/varied_model.h"

#include <ctype.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void check(bool succeeded, const Error *error) {
    if (!succeeded) {
        fail_msg("%s", error->message);
    }
}

/* The inputs have decimal points, and a capital I in every kind of name that ignores case. */
static void print_config(FILE *stream) {
    static Config config;
    Error error;
    scratch_write("c.yml", "INTENSITY_SCALE: 1.5\n"
                           "MAPPING:\n  - {FROM: /a, TO: PITCH, IN: [0.25, 2.5], CURVE: LINEAR}\n");
    check(config_load("c.yml", false, &(Log){.program = "test"}, &config, &error), &error);
    assert_near(config.intensity_scale, 1.5, 0);
    assert_near(config.mapping.terms[0].shape.in[0], 0.25, 0);
    assert_false(config_set(&config, "intensity_scale", "-0.5", &error));
    assert_true(fputs(error.message, stream) >= 0);
}

static void print_score(FILE *stream) {
    Score score;
    Error error;
    scratch_write("s.score", "0.5 /PITCH 57.25\n1.5 /INTENSITY 0.75\n");
    check(score_read("s.score", 1, NULL, &score, &error), &error);
    assert_int_equal(score.event_count, 2);
    assert_near(score.events[1].time_s, 1.5, 0);
    for (size_t i = 0; i < score.event_count; i++) {
        score_print_event(stream, &score.events[i].event, 1);
    }
    score_free(&score);
}

static void print_table(FILE *stream) {
    Error error;
    scratch_write("t.csv", "FILE,PITCH,INTENSITY\na.wav,57.5,0.25\nb.wav,60,1\n");
    Library *const library =
        library_open("t.csv", &(Selection){0}, &(Log){.program = "test"}, &error);
    check(library != NULL && table_print(library, stream, &error), &error);
    library_free(library);
}

/* Of two equal assignments the first is read, and a dictionary has a before B. */
static void print_assignment(FILE *stream) {
    Assignment assignment;
    Error error;
    scratch_write("sample-assignment_a.txt", "60 a a a a\n");
    scratch_write("sample-assignment_B.txt", "60 b b b b\n");
    check(assignment_open(".", NULL, &assignment, &error), &error);
    assert_true(fputs(assignment.path, stream) >= 0);
    free(assignment.sounds);
}

/* All that the readers and writers make of the inputs, in the present locale. free() it. */
static char *transcript(void) {
    char *text = NULL;
    size_t size = 0;
    FILE *const stream = open_memstream(&text, &size);
    assert_non_null(stream);
    print_config(stream);
    print_score(stream);
    print_table(stream);
    print_assignment(stream);
    Model *const model = varied_model();
    summary_print_json(stream, model, "m.glooo");
    model_free(model);
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void assert_same_as_in_c(const char *name, const char *charset) {
    skip_without_locales();
    assert_non_null(setlocale(LC_ALL, "C"));
    char *const expected = transcript();
    assert_non_null(strstr(expected, "57.25"));
    assert_non_null(strstr(expected, "57.5"));
    assert_non_null(strstr(expected, "sample-assignment_B.txt"));
    set_locale(name, charset);
    char *const found = transcript();
    assert_string_equal(found, expected);
    assert_string_equal(localeconv()->decimal_point, ","); /* the program's locale is untouched */
    free(found);
    free(expected);
}

static void test_a_decimal_comma_changes_no_file(void **state) {
    (void)state;
    assert_same_as_in_c("de_DE", "ISO-8859-1");
}

static void test_the_turkish_dotless_i_changes_no_file(void **state) {
    (void)state;
    assert_same_as_in_c("tr_TR", "ISO-8859-9");
    assert_int_not_equal(tolower('I'), 'i');
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(test_a_decimal_comma_changes_no_file),
        scratch_test(test_the_turkish_dotless_i_changes_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
