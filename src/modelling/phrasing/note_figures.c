#include "modelling/phrasing/note_figures.h"

#include "analysis/fit/glissando.h"
#include "analysis/span.h"
#include "dsp/order.h"
#include "dsp/stft.h"
#include "dsp/units.h"
#include "model/curves.h"
#include "modelling/phrasing/note_body.h"

enum {
    LEVEL_POINTS = 33,
    DIP_POINTS = 101,
    DIP_REACH = 25, /* points to each side of the boundary in which the bottom may lie */
    NOISE_BIN_LIMIT = 512,
    GLIDE_POINTS = 200,
};

static const float SLUR_DIP_DB = 4.5F; /* a join with a smaller dip is a slur */
static const double DIP_STEP_S = 0.004;
static const double NOISE_WINDOW_S = 0.03;
static const float NOISE_LOW_HZ = 1500.0F;
static const float NOISE_HIGH_HZ = 6500.0F;
static const double NOISE_RANK = 0.25; /* of the bins; the louder ones may be partials */
static const double GLIDE_REACH_S = 0.1;
static const float LEAST_GLIDE_SEMITONES = 0.7F;

static float note_level_db(const Recording *recording, const PhraseNote *note) {
    float levels[LEVEL_POINTS];
    for (size_t i = 0; i < LEVEL_POINTS; i++) {
        levels[i] =
            played_level_db(recording, note->start_s + (note->end_s - note->start_s) *
                                                           ((double)i + 0.5) / LEVEL_POINTS);
    }
    return median_in_place(levels, LEVEL_POINTS);
}

static float noise_db(Stft *stft, const Recording *recording, double time_s) {
    float powers[NOISE_BIN_LIMIT];
    const size_t first = (size_t)(NOISE_LOW_HZ / stft->bin_hz);
    const size_t count =
        smaller(smaller((size_t)(NOISE_HIGH_HZ / stft->bin_hz), stft->fft.bin_count) - first,
                NOISE_BIN_LIMIT);
    stft_run(stft, recording, (size_t)(fmax(time_s, 0.0) * recording->rate_hz));
    for (size_t i = 0; i < count; i++) {
        powers[i] = bin_power(stft->fft.bins[first + i]);
    }
    sort_floats(powers, count);
    return (float)gain_to_db(sqrtf(sorted_quantile(powers, count, NOISE_RANK)));
}

static double middle_s(const PhraseNote *note) {
    return 0.5 * (note->start_s + note->end_s);
}

static void measure_dip(const Recording *recording, Stft *stft, const NoteFigures *before,
                        NoteFigures *row) {
    const double first_s = row->note.start_s - 0.5 * (DIP_POINTS - 1) * DIP_STEP_S;
    float levels[DIP_POINTS];
    size_t bottom = DIP_POINTS / 2;
    for (size_t i = 0; i < DIP_POINTS; i++) {
        levels[i] = played_level_db(recording, first_s + (double)i * DIP_STEP_S);
    }
    for (size_t i = DIP_POINTS / 2 - DIP_REACH; i <= DIP_POINTS / 2 + DIP_REACH; i++) {
        const double time_s = first_s + (double)i * DIP_STEP_S;
        const bool is_own =
            time_s > middle_s(&before->note) && time_s < middle_s(&row->note) + DIP_STEP_S;
        bottom = is_own && levels[i] < levels[bottom] ? i : bottom;
    }
    const float dip_db = at_least(at_most(before->level_db, row->level_db) - levels[bottom], 0.0F);
    row->figures[FIGURE_DIP] = dip_db;
    if (dip_db < SLUR_DIP_DB) {
        return;
    }
    Span deep = {bottom, bottom + 1}; /* below half of its depth */
    while (deep.first > 0 && levels[deep.first - 1] < levels[bottom] + 0.5F * dip_db) {
        deep.first--;
    }
    while (deep.end < DIP_POINTS && levels[deep.end] < levels[bottom] + 0.5F * dip_db) {
        deep.end++;
    }
    const float held_db = 0.5F * (noise_db(stft, recording, middle_s(&before->note)) +
                                  noise_db(stft, recording, middle_s(&row->note)));
    row->figures[FIGURE_JOIN] = (float)((double)span_length(deep) * DIP_STEP_S);
    row->figures[FIGURE_JOIN_NOISE] =
        noise_db(stft, recording, first_s + (double)bottom * DIP_STEP_S) - held_db + dip_db;
}

/* From 10 to 90% of the way. */
static float glide_time_s(Glissando glissando) {
    size_t point = 0;
    while (point < GLIDE_POINTS / 2 &&
           glissando_curve((float)point / GLIDE_POINTS, glissando.gamma) < 0.1F) {
        point++;
    }
    return glissando.duration_s * (1.0F - 2.0F * (float)point / GLIDE_POINTS);
}

static bool measure_slur(const Recording *recording, const PhraseNote *before, NoteFigures *row,
                         Error *error) {
    const PhraseNote *const note = &row->note;
    const SequenceMarkers markers = {
        before->start_s, fmax(note->start_s - GLIDE_REACH_S, middle_s(before)),
        fmin(note->start_s + GLIDE_REACH_S, middle_s(note)), note->end_s};
    Glissando glissando;
    const AnalysisResult result = glissando_measure(recording, &markers, &glissando, error);
    row->figures[FIGURE_SLUR_DIP] = row->figures[FIGURE_DIP];
    row->figures[FIGURE_SLUR] = result == ANALYSIS_DONE ? glide_time_s(glissando) : NAN;
    return result != ANALYSIS_FAILED;
}

static bool measure_join(const Recording *recording, Stft *stft, bool with_glides, NoteFigures *row,
                         Error *error) {
    const NoteFigures *const before = row - 1;
    row->interval = row->note.pitch - before->note.pitch;
    row->previous_s = (float)(row->note.start_s - before->note.start_s);
    row->figures[FIGURE_STEP] = fabsf(row->level_db - before->level_db);
    measure_dip(recording, stft, before, row);
    const bool is_slur =
        row->figures[FIGURE_DIP] < SLUR_DIP_DB && fabsf(row->interval) > LEAST_GLIDE_SEMITONES;
    return !with_glides || !is_slur || measure_slur(recording, &before->note, row, error);
}

bool note_figures_measure(const Recording *recording, const PhraseNote *notes, size_t count,
                          bool with_glides, NoteFigures *rows, Error *error) {
    Stft stft;
    if (!stft_init(&stft, recording->rate_hz, NOISE_WINDOW_S, 1.0, error)) {
        return false;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const float level_db = note_level_db(recording, &notes[i]);
        rows[i] = (NoteFigures){notes[i],
                                .level_db = level_db,
                                .own_db = level_db,
                                .interval = USUAL_INTERVAL_SEMITONES,
                                .previous_s = USUAL_NOTE_S,
                                .taper_db = NAN};
        for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
            rows[i].figures[figure] = NAN;
        }
        ok = note_body_measure(recording, &rows[i], error) &&
             (!notes[i].is_joined || measure_join(recording, &stft, with_glides, &rows[i], error));
        if (!notes[i].is_joined) { /* after a rest, the recorded attack has these */
            rows[i].figures[FIGURE_RISE] = rows[i].figures[FIGURE_SCOOP] = NAN;
        }
    }
    stft_clear(&stft);
    return ok;
}
