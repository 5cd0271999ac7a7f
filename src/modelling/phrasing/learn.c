#include "modelling/phrasing/learn.h"

#include "base/memory.h"
#include "cli/tasks.h"
#include "model/fields.h"
#include "modelling/phrasing/levels.h"
#include "modelling/phrasing/note_figures.h"
#include "modelling/phrasing/resynthesis.h"
#include "modelling/phrasing/slur_time.h"

#include <stdlib.h>

enum {
    PASSAGE_LIMIT = 256
};

static const double PASSAGE_S = 45.0;
static const double LONGEST_S = 900.0;   /* of all passages together */
static const float LEGATO_SHARE = 0.75F; /* of slurs, in playing that shows no other join */
static const float NEAR_SEMITONES = 6.0F;
static const float LARGEST_TUNING_CENTS = 2.5F;

typedef struct {
    const char *path;
    double from_s;
    double to_s;
    NoteTable notes;
} Passage;

typedef struct {
    size_t count;
    Passage passages[PASSAGE_LIMIT];
} Passages;

/* Takes every n-th passage of long playing. */
static bool plan_passages(const Performance *performance, Passages *plan, Error *error) {
    double *const durations_s = memory_new(performance->path_count, sizeof(double), error);
    bool ok = durations_s != NULL;
    double total_s = 0.0;
    double total_count = 0.0;
    for (size_t file = 0; ok && file < performance->path_count; file++) {
        ok = recording_probe(performance->paths[file], &durations_s[file], error);
        total_s += durations_s[file];
        total_count += ceil(durations_s[file] / PASSAGE_S);
    }
    const size_t stride = (size_t)fmax(total_s / LONGEST_S, total_count / PASSAGE_LIMIT) + 1;
    size_t seen = 0;
    for (size_t file = 0; ok && file < performance->path_count; file++) {
        const size_t count = (size_t)ceil(durations_s[file] / PASSAGE_S);
        for (size_t i = 0; i < count; i++) {
            const double length_s = durations_s[file] / (double)count;
            if (seen++ % stride == 0) {
                plan->passages[plan->count++] = (Passage){performance->paths[file],
                                                          (double)i * length_s,
                                                          (double)(i + 1) * length_s,
                                                          {NULL, 0}};
            }
        }
    }
    free(durations_s);
    return ok;
}

static bool measure_passage(void *context, size_t index, Error *error) {
    Passage *const passage = &((Passages *)context)->passages[index];
    Recording recording;
    if (!recording_read_part(passage->path, passage->from_s, passage->to_s, &recording, error)) {
        return false;
    }
    NoteTable *const table = &passage->notes;
    PhraseNote *const notes = played_notes_find(&recording, &table->count, error);
    table->rows = notes != NULL ? memory_new(table->count, sizeof(NoteFigures), error) : NULL;
    bool ok = table->rows != NULL &&
              note_figures_measure(&recording, notes, table->count, true, table->rows, error);
    for (size_t i = 1; ok && i < table->count; i++) {
        float *const figures = table->rows[i].figures;
        if (!isnan(figures[FIGURE_SLUR_DIP]) && isnan(figures[FIGURE_SLUR])) {
            ok = slur_time_measure(&recording, &notes[i - 1], &notes[i], &figures[FIGURE_SLUR],
                                   error);
        }
    }
    for (size_t i = 0; ok && i < table->count; i++) {
        table->rows[i].passage = index;
    }
    free(notes);
    recording_free(&recording);
    return ok;
}

static bool measure_notes(const Performance *performance, NoteTable *table, Error *error) {
    Passages *const plan = memory_new(1, sizeof *plan, error);
    if (plan == NULL) {
        return false;
    }
    const bool measured = plan_passages(performance, plan, error) &&
                          tasks_run((Tasks){"finding notes", measure_passage, plan, plan->count},
                                    performance->thread_count, performance->log, error);
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++) {
        count += plan->passages[i].notes.count;
    }
    *table = (NoteTable){measured ? memory_new(count, sizeof(NoteFigures), error) : NULL, 0};
    for (size_t i = 0; i < plan->count; i++) {
        const NoteTable *const notes = &plan->passages[i].notes;
        if (table->rows != NULL) {
            memcpy(&table->rows[table->count], notes->rows, notes->count * sizeof *notes->rows);
            table->count += notes->count;
        }
        free(notes->rows);
    }
    free(plan);
    return table->rows != NULL;
}

/* Many slurs, and hardly more than two notes in a row. */
static bool are_legato_samples(NoteTable table) {
    size_t phrase_count = 0;
    size_t slur_count = 0;
    for (const NoteFigures *row = table.rows; row < table.rows + table.count; row++) {
        phrase_count += row->note.is_joined ? 0 : 1;
        slur_count += isnan(row->figures[FIGURE_SLUR_DIP]) ? 0 : 1;
    }
    return table.count < 3 * phrase_count && 3 * slur_count > phrase_count;
}

static bool has_phrases(LearningScope scope) {
    return scope == LEARN_ALL || scope == LEARN_PLAYING;
}

static bool describes_slur(Figure figure) {
    return figure == FIGURE_SLUR_DIP || figure == FIGURE_SLUR;
}

/* Notes that only touch get the joins of this player, slurs and all. Playing that is legato
 * throughout does not show how they are articulated. */
static void choose_figures(NoteTable table, LearningScope scope) {
    size_t slur_count = 0;
    size_t join_count = 0; /* articulated ones */
    for (const NoteFigures *row = table.rows; row < table.rows + table.count; row++) {
        slur_count += isnan(row->figures[FIGURE_SLUR_DIP]) ? 0 : 1;
        join_count += isnan(row->figures[FIGURE_JOIN]) ? 0 : 1;
    }
    const bool is_legato = (float)slur_count > LEGATO_SHARE * (float)(slur_count + join_count);
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        const bool is_join = figure == FIGURE_DIP || figure == FIGURE_JOIN ||
                             figure == FIGURE_JOIN_NOISE || figure == FIGURE_SCOOP ||
                             figure == FIGURE_RISE;
        const bool is_shown[] = {
            [LEARN_ALL] = !(is_legato && is_join),
            [LEARN_PLAYING] = !(is_legato && is_join),
            [LEARN_SLURS] = describes_slur(figure),
            [LEARN_VIBRATO] = figure >= FIGURE_VIBRATO && figure <= FIGURE_SHIMMER,
        };
        for (size_t i = 0; !is_shown[scope] && i < table.count; i++) {
            table.rows[i].figures[figure] = NAN;
        }
    }
}

static bool fit(Model *model, NoteTable table, const Performance *performance, LearningScope scope,
                LearnedFigures *learned, Error *error) {
    float *const scratch = memory_new(table.count, sizeof(float), error);
    if (scratch == NULL) {
        return false;
    }
    Phrasing *const phrasing = &model->phrasing;
    if (has_phrases(scope)) {
        levels_fit_taper(table, phrasing, scratch);
    }
    const float own_share = scope == LEARN_ALL ? levels_fit_pitches(table, phrasing) : 1.0F;
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        learned->is_learned[figure] =
            figure_summarise(table, figure, scratch).count >= FEWEST_NOTES;
    }
    const float centre_pitch =
        has_phrases(scope) ? figure_median_pitch(table, scratch) : phrasing->centre_pitch;
    const float distance = phrasing->centre_pitch - centre_pitch;
    const float transposition =
        scope == LEARN_PLAYING && fabsf(distance) > NEAR_SEMITONES ? roundf(distance) : 0.0F;
    const Phrasing usual = *phrasing;
    figure_fit(table, centre_pitch, phrasing, scratch);
    phrasing->means[FIGURE_STEP] += logf(own_share);
    phrasing->centre_pitch = clamp(centre_pitch + transposition, SOUND_PITCH_MIN, SOUND_PITCH_MAX);
    /* The score says where a note is, not the player's tuning. */
    phrasing->means[FIGURE_TUNING] = 0.0F;
    phrasing->deviations[FIGURE_TUNING] =
        at_most(phrasing->deviations[FIGURE_TUNING], LARGEST_TUNING_CENTS);
    memset(phrasing->slopes[FIGURE_TUNING], 0, sizeof phrasing->slopes[FIGURE_TUNING]);
    const bool needs_correction =
        learned->is_learned[FIGURE_STEP] || learned->is_learned[FIGURE_SWELL];
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        if (learned->is_learned[figure] && (describes_slur(figure) || !needs_correction)) {
            figure_drop_unheard(phrasing, figure);
        }
    }
    const bool ok = !needs_correction ||
                    resynthesis_correct(model, table, transposition, performance->thread_count,
                                        performance->log, error);
    if (has_phrases(scope)) {
        figure_lean(table, &usual, phrasing, scratch);
    }
    free(scratch);
    return ok;
}

bool phrasing_learn(Model *model, const Performance *performance, LearningScope scope,
                    LearnedFigures *learned, Error *error) {
    NoteTable table;
    if (!measure_notes(performance, &table, error)) {
        return false;
    }
    *learned = (LearnedFigures){.note_count = table.count};
    scope = has_phrases(scope) && are_legato_samples(table) ? LEARN_SLURS : scope;
    choose_figures(table, scope);
    const bool ok = table.count == 0 || fit(model, table, performance, scope, learned, error);
    free(table.rows);
    return ok;
}
