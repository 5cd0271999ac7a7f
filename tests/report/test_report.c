#include "base/memory.h"
#include "dsp/units.h"
#include "io/text.h"
#include "report/decay_figures.h"
#include "report/report.h"
#include "report/resonance.h"
#include "report/summary_json.h"
#include "report/summary_text.h"
#include "support/plain_model.h"
#include "support/scratch.h"
#include "support/struck_model.h"

#include <stdlib.h>
#include <string.h>

/* 12 dB at 440 Hz, over a source that falls by 6 dB an octave. */
static double body_gain(double hz) {
    return db_to_gain(12.0 * exp(-pow((hz_to_pitch(hz) - 69.0) / 4.0, 2)));
}

/* A sound on every `step` from MIDI 48 in each layer, at levels that jump about. */
static Model *grid_model(const char *name, uint32_t layers, uint32_t notes, float step) {
    Error error;
    Model *const model = model_new(name, name, "", layers * notes, &error);
    assert_non_null(model);
    model->layer_count = layers;
    for (uint32_t i = 0; i < model->sound_count; i++) {
        Sound *const sound = &model->sounds[i];
        assert_true(sound_init(sound, name, 48.0F + step * (float)(i % notes), 8, &error));
        sound->layer = i / notes;
        model->layer_intensities[sound->layer] = (float)(sound->layer + 1) / (float)layers;
        for (int k = 1; k <= 8; k++) {
            sound->components[BAND_COUNT + k - 1].level.mean =
                (float)((1 + i % 5) * 0.005 * body_gain(k * pitch_to_hz(sound->pitch)) / k);
        }
    }
    return model;
}

/* Frees the model. No page may hold a number that is none. */
static char *page_of(Model *model) {
    Error error;
    assert_true(report_save(packed(model), &(Listening){0}, NULL, "page.html", &error));
    model_free(model);
    char *const page = text_read("page.html", TEXT_LIMIT_MIB, &error);
    assert_non_null(page);
    for (const char *at = page; (at = strstr(at, "nan")) != NULL; at++) {
        assert_memory_equal(at, "nance", 5);
    }
    assert_null(strstr(page, "inf"));
    return page;
}

static size_t count_of(const char *page, const char *text) {
    size_t count = 0;
    for (const char *at = page; (at = strstr(at, text)) != NULL; at++) {
        count++;
    }
    return count;
}

static void the_resonance_is_found_whatever_the_sounds_levels(void **state) {
    (void)state;
    Model *const model = grid_model("a", 2, 30, 1.0F);
    Resonance resonance;
    resonance_estimate(model, &resonance);
    for (size_t point = 0; point < RESONANCE_POINTS; point++) {
        assert_int_equal(resonance_is_peak(&resonance, point), resonance_point_hz(point) == 440.0);
    }
    assert_near(resonance.db[110], -12.0, 1.0);
    assert_near(resonance.db[170], -12.0, 1.0);
    model_free(model);
}

static void names_stay_text_and_nothing_is_fetched(void **state) {
    (void)state;
    char *const page = page_of(grid_model("<script>x('&\")</script>\xFF\x1B%s", 1, 2, 1.0F));
    assert_null(strstr(page, "<script"));
    assert_non_null(strstr(page, "<h1>&#60;script&#62;x(&#39;&#38;&#34;)&#60;/script&#62;"
                                 "&#xFFFD;&#xFFFD;%s</h1>"));
    assert_int_equal(count_of(page, "href="), count_of(page, "href='#"));
    assert_int_equal(count_of(page, "src="), count_of(page, "src='data:"));
    free(page);
}

static void holes_are_drawn_and_named_only_where_a_sound_is_missing(void **state) {
    (void)state;
    char *page = page_of(grid_model("a", 2, 6, 3.0F));
    assert_int_equal(count_of(page, "class='sound'"), 12);
    assert_int_equal(count_of(page, "class='hole'"), 0);
    free(page);
    Model *const model = grid_model("a", 2, 6, 3.0F);
    for (size_t i = 8; i < 12; i++) {
        model->sounds[i].pitch += 6.0F;
    }
    page = page_of(model);
    assert_int_equal(count_of(page, "class='hole'"), 2);
    assert_non_null(strstr(page, "F#4 to A4 in layer 1, F#3 to A3 in layer 2"));
    free(page);
}

static void a_lone_silent_sound_and_thousands_both_give_a_page(void **state) {
    (void)state;
    Model *const lone = grid_model("a", 1, 1, 1.0F);
    for (size_t k = 0; k < 8; k++) {
        lone->sounds[0].components[BAND_COUNT + k].level.mean = 0.0F;
    }
    char *page = page_of(lone);
    assert_non_null(strstr(page, "One dynamic only"));
    free(page);
    page = page_of(grid_model("a", LAYER_LIMIT, 200, 0.4F));
    assert_int_equal(count_of(page, "<tr><td>"), 3200);
    assert_non_null(strstr(page, "a, a, a, a, a, a and 3194 more"));
    assert_in_range(strlen(page), 1, 1500000);
    free(page);
}

static Model *flawless_model(void) {
    const PlainSound sounds[] = {
        {60, 0, 1, 0.01F, 0}, {62, 0, 1, 0.01F, 0}, {60, 1, 1, 0.1F, 0}, {62, 1, 1, 0.1F, 0}};
    Model *const model = plain_model(sounds, COUNT_OF(sounds));
    for (size_t i = 0; i < model->sound_count; i++) {
        model->sounds[i].sustain_s = 1.0F;
        model->sounds[i].release_source = RELEASE_MEASURED;
    }
    return model;
}

static void each_fault_of_a_sound_is_warned_of_and_a_flawless_model_is_not(void **state) {
    (void)state;
    static const char *const WARNINGS[] = {
        "Noise within 10 dB of the partials: 1 of",
        "Quieter than the layer below: 1 of",
        "Over 6 dB from the note below: 1 of",
        "Under 0.3 s of sustain: 1 of",
        "Attack of over a second: 1 of",
        "Over 35 cents from a semitone: 1 of",
        "Recorded with vibrato: 1 of",
        "No recorded release: 1 of",
    };
    char *page = page_of(flawless_model());
    assert_non_null(strstr(page, "<li class='fine'>None"));
    free(page);
    Model *const model = flawless_model();
    Sound *const sounds = model->sounds;
    sounds[0].components[0].level.mean = 0.003F;
    sounds[0].sustain_s = 0.29F;
    sounds[1].attack_s = 1.01F;
    sounds[1].pitch += 0.36F;
    sounds[2].vibrato_cents = 10.0F;
    sounds[2].release_source = RELEASE_BORROWED;
    sounds[3].components[BAND_COUNT].level.mean = 0.009F;
    page = page_of(model);
    for (size_t i = 0; i < COUNT_OF(WARNINGS); i++) {
        assert_int_equal(count_of(page, WARNINGS[i]), 1);
    }
    free(page);
}

static bool chart_holds(const char *page, const char *caption, const char *text) {
    const char *const chart = strstr(page, caption);
    assert_non_null(chart);
    const char *const found = strstr(chart, text);
    return found != NULL && found < strstr(chart, "</figure>");
}

/* An axis shows by its ticks how far the curves reach. */
static void
the_attack_is_drawn_until_it_has_settled_and_the_noise_with_pulse_and_air(void **state) {
    (void)state;
    static const char *const MARKS[][2] = {
        {">Attack of C3", ">800</text>"},        {">Pitch contour of C3", ">800</text>"},
        {">Pitch contour of C3", ">-60</text>"}, {">Pulse of C3", ">4</text>"},
        {">Air bands of C3", ">-40</text>"},     {">All air", "<circle"},
    };
    char *const plain = page_of(grid_model("a", 1, 1, 1.0F));
    Model *const model = grid_model("a", 1, 1, 1.0F);
    model->variation.noise_db = 2.5F;
    model->sounds[0].settling_s = 0.8F;
    model->sounds[0].attack_cents[0] = -65.0F;
    model->sounds[0].pulse = (Pulse){{0.8F, 0.8F}, {0.25F, 0.25F}};
    model->sounds[0].air[1] = 0.009F;
    char *const page = page_of(model);
    for (size_t i = 0; i < COUNT_OF(MARKS); i++) {
        assert_true(chart_holds(page, MARKS[i][0], MARKS[i][1]));
        assert_false(chart_holds(plain, MARKS[i][0], MARKS[i][1]));
    }
    assert_non_null(strstr(page, "noise 2.5 dB"));
    free(page);
    free(plain);
}

static const PlainStrike STRIKES[] = {
    {57, {{1, 0.1F, 2}, {2.76F, 0.01F, 40}, {5.4F, 0.1F, 120}}, 0.1F, 0.25F},
    {60, {{1, 0.1F, 20}}, 0, UNDAMPED_S},
};

static void a_decay_time_is_that_of_a_fall_by_60_db(void **state) {
    (void)state;
    Model *const model = struck_model(STRIKES, 2);
    for (size_t k = 0; k < 3; k++) {
        const PlainMode known = STRIKES[0].modes[k];
        const ModeFigures mode = figures_of_mode(model, model->sounds, k);
        assert_near(mode.hz, 220 * known.ratio, 0.01);
        assert_near(mode.level_db, gain_to_db(known.amplitude), 0.4);
        assert_near(mode.decay_s * known.db_per_s, 60, 0.4);
        assert_int_equal(figures_is_among_strongest(model->sounds, k, 2), k != 1);
    }
    assert_near(figures_decay_s(&model->sounds[1]), 3, 0.01);
    assert_near(figures_noise_decay_s(&model->sounds[0]), 0.2, 0.005);
    assert_near(figures_noise_decay_s(&model->sounds[1]), 0, 0);
    model_free(model);
}

static char *printed(void (*print)(FILE *, const Model *, const char *), const Model *model) {
    char *text = NULL;
    size_t size = 0;
    FILE *const stream = open_memstream(&text, &size);
    assert_non_null(stream);
    print(stream, model, "x");
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void a_struck_model_shows_modes_and_damping_and_nothing_of_held_notes(void **state) {
    (void)state;
    static const char *const SHOWN[][3] = {
        {"struck  ", "A3 to C4", "x"},
        {"kind       struck", "2.760 -40.1  1.50", "0.25  strike"},
        {"\"kind\": \"struck\"", "\"ratio\": 2.76, \"hz\": 607.2", "\"damping_s\": null"},
        {"<td>2.760<td>607.2<td>-40.1<td>1.50", "Damping after a note off", "<td>none"},
    };
    static const char *const HELD[] = {"ustain", "hrasing", "egato", "elease", "held", "ulse"};
    Model *const model = struck_model(STRIKES, 2);
    char *texts[] = {printed(summary_print_line, model), printed(summary_print_text, model),
                     printed(summary_print_json, model), NULL};
    texts[3] = page_of(model);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        for (size_t n = 0; n < COUNT_OF(SHOWN[i]); n++) {
            assert_non_null(strstr(texts[i], SHOWN[i][n]));
        }
        for (size_t n = 0; n < COUNT_OF(HELD); n++) {
            assert_null(strstr(i == 3 ? strstr(texts[i], "<body>") : texts[i], HELD[n]));
        }
        free(texts[i]);
    }
    char *const silent = page_of(struck_model(&(PlainStrike){60, {{1, 0, 1}}, 0, UNDAMPED_S}, 1));
    assert_non_null(strstr(silent, "No damper"));
    free(silent);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_resonance_is_found_whatever_the_sounds_levels),
        scratch_test(names_stay_text_and_nothing_is_fetched),
        scratch_test(holes_are_drawn_and_named_only_where_a_sound_is_missing),
        scratch_test(each_fault_of_a_sound_is_warned_of_and_a_flawless_model_is_not),
        scratch_test(the_attack_is_drawn_until_it_has_settled_and_the_noise_with_pulse_and_air),
        scratch_test(a_lone_silent_sound_and_thousands_both_give_a_page),
        cmocka_unit_test(a_decay_time_is_that_of_a_fall_by_60_db),
        scratch_test(a_struck_model_shows_modes_and_damping_and_nothing_of_held_notes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
