/* The levels of pitches and the taper: found in measured notes, and played again. */
#include "base/memory.h"
#include "modelling/phrasing/levels.h"
#include "support/phrased.h"
#include "support/test.h"

enum {
    NOTES = 120,
    LOWEST = 60,
    KEYS = 6,
};

static const float UNEVEN_DB[KEYS] = {3.0F, -3.0F, 1.0F, -1.0F, 2.0F, -2.0F};
static const float OTHER_DB[KEYS] = {-1.0F, 1.0F, 0.0F, 0.5F, -1.0F, 0.5F};
static const float EVEN_DB[KEYS];

/* One passage of joined notes, which swells by 12 dB. The player adds 0.5 dB of chance. */
static void play(NoteFigures rows[NOTES], size_t passage, const float *levels_db) {
    Random random = {1 + (uint32_t)passage};
    for (size_t i = 0; i < NOTES; i++) {
        const size_t key = (size_t)(random_uniform(&random) * KEYS) % KEYS;
        rows[i] = (NoteFigures){
            {0.5 * (double)i, 0.5 * (double)(i + 1), (float)(LOWEST + key) + 0.2F, i > 0, 0.0},
            passage,
            .own_db = 0.1F * (float)i + levels_db[key] + 0.5F * random_normal(&random),
            .interval = USUAL_INTERVAL_SEMITONES,
            .previous_s = USUAL_NOTE_S,
            .taper_db = NAN};
        rows[i].figures[FIGURE_STEP] = i > 0 ? fabsf(rows[i].own_db - rows[i - 1].own_db) : NAN;
    }
}

static void assert_is_uneven(const Phrasing *phrasing) {
    for (size_t key = 0; key < KEYS; key++) {
        assert_near(phrasing->pitch_levels_db[LOWEST + key], UNEVEN_DB[key], 0.7);
    }
    assert_true(phrasing->pitch_levels_db[LOWEST + KEYS] == 0.0F);
    assert_near(phrasing->pitch_spread_db, 2.16, 0.2);
}

static void test_the_levels_are_found_through_a_crescendo(void **state) {
    (void)state;
    NoteFigures rows[NOTES];
    Phrasing phrasing = {0};
    play(rows, 0, UNEVEN_DB);
    assert_between(levels_fit_pitches((NoteTable){rows, NOTES}, &phrasing), 0.15, 0.3);
    assert_is_uneven(&phrasing);
}

static void test_chance_and_few_notes_give_no_levels(void **state) {
    (void)state;
    NoteFigures rows[NOTES];
    Phrasing phrasing = {0};
    play(rows, 0, EVEN_DB);
    assert_true(levels_fit_pitches((NoteTable){rows, NOTES}, &phrasing) == 1.0F);
    play(rows, 0, UNEVEN_DB);
    assert_true(levels_fit_pitches((NoteTable){rows, KEYS}, &phrasing) == 1.0F);
    assert_memory_equal(&phrasing, &(Phrasing){0}, sizeof phrasing);
}

static void test_a_passage_from_another_place_is_left_out(void **state) {
    (void)state;
    NoteFigures rows[2 * NOTES];
    Phrasing phrasing = {0};
    play(rows, 0, UNEVEN_DB);
    play(&rows[NOTES], 1, OTHER_DB);
    assert_between(levels_fit_pitches((NoteTable){rows, COUNT_OF(rows)}, &phrasing), 0.15, 0.3);
    assert_is_uneven(&phrasing);
}

/* Long notes are softer and swell more, and nothing else is so. */
static void test_length_is_not_taken_for_loudness(void **state) {
    (void)state;
    NoteFigures rows[NOTES];
    float scratch[NOTES];
    Random random = {7};
    play(rows, 0, EVEN_DB);
    for (size_t i = 0; i < NOTES; i++) {
        const float length_s = i % 3 == 0 ? 1.5F : 0.5F;
        rows[i].note.end_s = rows[i].note.start_s + length_s;
        rows[i].own_db = -4.0F * length_s + random_normal(&random);
        rows[i].figures[FIGURE_SWELL] = length_s * expf(0.1F * random_normal(&random));
        rows[i].figures[FIGURE_DIP] = 10.0F + rows[i].own_db;
    }
    Phrasing phrasing = {0};
    figure_fit((NoteTable){rows, NOTES}, LOWEST, &phrasing, scratch);
    assert_true(phrasing.slopes[FIGURE_SWELL][CONTEXT_LOUDNESS] == 0.0F);
    assert_near(phrasing.slopes[FIGURE_DIP][CONTEXT_LOUDNESS], 6.0, 0.6);
}

/* It adds nothing but what a test gives it. */
static Model *still_model(void) {
    Model *const model = phrased_model(STYLE_REED);
    model->phrasing = (Phrasing){.centre_pitch = 64.0F};
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        model->phrasing.means[figure] = FIGURE_SPECS[figure].is_logarithmic ? -10.0F : 0.0F;
    }
    return model;
}

/* The level of each of twelve notes, over that without phrasing. */
static void play_keys(const Model *model, const int keys[4], float added_db[12]) {
    char score[PHRASED_SCORE_SIZE] = "0 /phrasing 1;";
    for (int i = 0; i < 12; i++) {
        score_append(score, "%g /note %d 90;%g /note %d 0;", 0.5 * i, keys[i % 4], 0.5 * (i + 1),
                     keys[i % 4]);
    }
    Take take = phrased_take(model, score, 6.0);
    score[strlen("0 /phrasing ")] = '0';
    Take plain = phrased_take(model, score, 6.0);
    for (int i = 0; i < 12; i++) {
        added_db[i] = (float)(take_level_db(&take, 0.5 * i + 0.3, 0.5 * i + 0.45) -
                              take_level_db(&plain, 0.5 * i + 0.3, 0.5 * i + 0.45));
    }
    take_free(&take);
    take_free(&plain);
}

static void test_a_played_pitch_has_its_level_and_another_draws_one(void **state) {
    (void)state;
    Model *const model = still_model();
    memcpy(&model->phrasing.pitch_levels_db[LOWEST], UNEVEN_DB, sizeof UNEVEN_DB);
    model->phrasing.pitch_spread_db = 2.0F;
    float added_db[12];
    play_keys(model, (const int[]){60, 61, 62, 63}, added_db);
    for (size_t i = 1; i < COUNT_OF(added_db); i++) {
        assert_near(added_db[i], UNEVEN_DB[i % 4], 0.2);
    }
    play_keys(model, (const int[]){70, 71, 72, 72}, added_db);
    assert_between(deviation_of(added_db, COUNT_OF(added_db)), 1.0, 3.0);
    assert_near(added_db[7], added_db[6], 0.2);
    model_free(model);
}

static void test_a_long_note_tapers_and_returns(void **state) {
    (void)state;
    Model *const model = still_model();
    model->phrasing.taper_db = 4.0F;
    Take take = phrased_take(model, "0 /note 69 90", 7.0);
    const double early_db = take_level_db(&take, 0.3, 0.4);
    assert_near(early_db - take_level_db(&take, 1.8, 2.0), 4.0, 1.8);
    assert_near(take_level_db(&take, 6.5, 7.0), early_db, 0.2);
    take_free(&take);
    model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_levels_are_found_through_a_crescendo),
        cmocka_unit_test(test_chance_and_few_notes_give_no_levels),
        cmocka_unit_test(test_a_passage_from_another_place_is_left_out),
        cmocka_unit_test(test_length_is_not_taken_for_loudness),
        cmocka_unit_test(test_a_played_pitch_has_its_level_and_another_draws_one),
        cmocka_unit_test(test_a_long_note_tapers_and_returns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
