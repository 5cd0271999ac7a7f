#include "io/atomic_text_file.h"
#include "io/text.h"
#include "report/report.h"
#include "report/summary_json.h"
#include "report/summary_text.h"
#include "support/plain_model.h"
#include "support/scratch.h"
#include "support/varied_model.h"

#include <stdlib.h>
#include <string.h>

static void print_summaries(FILE *stream, const void *model) {
    summary_print_text(stream, model, "a");
    summary_print_json(stream, model, "a");
}

static void save_views(const Phrasing *phrasing) {
    Error error;
    Model *const model = varied_model();
    model->phrasing = *phrasing;
    assert_true(atomic_text_file_save("summaries", print_summaries, model, &error));
    assert_true(report_save(packed(model), &(Listening){0}, NULL, "page.html", &error));
    model_free(model);
}

static bool file_has(const char *path, const char *wanted) {
    Error error;
    char *const text = text_read(path, TEXT_LIMIT_MIB, &error);
    assert_non_null(text);
    const bool has = strstr(text, wanted) != NULL;
    free(text);
    return has;
}

/* Four dips in five lie within 5 dB of 10 dB. The vibrato doubles with each octave. */
static void save_known_phrasing(void) {
    Phrasing phrasing = {.centre_pitch = 60.0F};
    phrasing.means[FIGURE_DIP] = 10.0F;
    phrasing.deviations[FIGURE_DIP] = 5.0F / 1.28155F;
    phrasing.means[FIGURE_JOIN] = logf(0.05F);
    phrasing.slopes[FIGURE_JOIN][CONTEXT_TEMPO] = 1.0F;
    phrasing.means[FIGURE_SLUR] = logf(0.03F);
    phrasing.means[FIGURE_RISE] = -2.0F;
    phrasing.deviations[FIGURE_RISE] = 100.0F / 12.8155F;
    phrasing.slopes[FIGURE_RISE][CONTEXT_INTERVAL] = 1.0F / logf(8.0F / 3.0F);
    phrasing.slopes[FIGURE_RISE][CONTEXT_LOUDNESS] = 3.0F;
    phrasing.means[FIGURE_SWELL] = logf(1.5F);
    phrasing.means[FIGURE_SCOOP] = logf(7.0F);
    phrasing.means[FIGURE_VIBRATO] = logf(12.0F);
    phrasing.slopes[FIGURE_VIBRATO][CONTEXT_REGISTER] = logf(2.0F);
    phrasing.means[FIGURE_VIBRATO_RATE] = logf(6.0F);
    save_views(&phrasing);
}

static void the_text_has_the_main_medians_and_no_raw_fields(void **state) {
    (void)state;
    save_known_phrasing();
    assert_true(file_has("summaries",
                         "\nphrasing   dip 10.0 dB for 0.050 s, slur 0.030 s, swell 1.5 dB\n"
                         "           scoop 7.0 cents, vibrato 12.0 cents at 6.0 Hz\n"));
    assert_false(file_has("summaries", " loadings"));
}

static void json_has_ranges_and_dependences(void **state) {
    (void)state;
    save_known_phrasing();
    assert_true(file_has("summaries", "\"phrasing\": {\n    \"dip_db\": {\"median\": 10, "
                                      "\"low\": 5, \"high\": 15, \"depends_on\": []},\n"));
    assert_true(file_has("summaries", "\"depends_on\": [\"interval\", \"loudness\"]},\n"));
    assert_true(file_has("summaries", "[]}\n  },\n"));
}

static void the_page_shows_each_dependence_in_its_column(void **state) {
    (void)state;
    save_known_phrasing();
    assert_true(file_has("page.html", "Median at C4"));
    assert_true(file_has("page.html", "dB<td>10.0<td>5.0 to 15.0<td><td><td><td></tr>"));
    assert_true(file_has("page.html", "<td>0.050 to 0.050<td><td><td><td>0.025</tr>"));
    assert_true(file_has("page.html", "<td>12.0 to 12.0<td><td>24.0<td><td></tr>"));
    assert_false(file_has("page.html", "has no phrasing"));
}

static void a_range_ends_where_the_draws_do(void **state) {
    (void)state;
    save_known_phrasing();
    char row[128];
    (void)snprintf(row, sizeof row, "<td>-2.0<td>%.1f to %.1f<td>-1.0<td><td>1.0<td></tr>",
                   fmaxf(-12.0F, FIGURE_SPECS[FIGURE_RISE].min),
                   fminf(8.0F, FIGURE_SPECS[FIGURE_RISE].max));
    assert_true(file_has("page.html", row));
}

static void taper_and_pitch_levels_are_shown_where_there_are_some(void **state) {
    (void)state;
    save_known_phrasing();
    assert_false(file_has("summaries", "taper 0") || file_has("page.html", "Taper"));
    save_views(&(Phrasing){60.0F, .taper_db = 4.0F, .pitch_levels_db = {[60] = -2.0F, [62] = 1.5F},
                           .pitch_spread_db = 1.8F});
    assert_true(file_has("summaries", " taper 4.0 dB, pitches differ in level by 1.8 dB\n"));
    assert_true(file_has("page.html", "long note: 4.0 dB<li>"));
    assert_true(file_has("page.html", "in dB: C4&nbsp;-2.0, D4&nbsp;+1.5</ul>"));
}

static void a_model_without_phrasing_says_so(void **state) {
    (void)state;
    save_views(&(Phrasing){0});
    assert_true(file_has("summaries", "\nphrasing   none\n"));
    assert_true(file_has("summaries", "\"phrasing\": null,\n"));
    assert_true(file_has("page.html", "This model has no phrasing"));
    assert_false(file_has("page.html", "Usual range"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_text_has_the_main_medians_and_no_raw_fields),
        scratch_test(json_has_ranges_and_dependences),
        scratch_test(the_page_shows_each_dependence_in_its_column),
        scratch_test(a_range_ends_where_the_draws_do),
        scratch_test(taper_and_pitch_levels_are_shown_where_there_are_some),
        scratch_test(a_model_without_phrasing_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
