#include "modelling/phrasing/levels.h"

#include "dsp/curves.h"
#include "dsp/order.h"
#include "dsp/series.h"
#include "model/fields.h"

#include <math.h>

enum {
    ROUNDS = 40
};

static const double SHORTEST_S = 0.2; /* a shorter note is mostly joins */
/* The steps' variance that each pitch explains, over that which chance would give it. */
static const float LEAST_F_RATIO = 3.0F;
static const float LEAST_SHARE = 0.01F;

static double length_s(const NoteFigures *row) {
    return row->note.end_s - row->note.start_s;
}

void levels_fit_taper(NoteTable table, Phrasing *phrasing, float *scratch) {
    size_t count = 0;
    for (const NoteFigures *row = table.rows; row < table.rows + table.count; row++) {
        scratch[count] = row->taper_db;
        count += isfinite(row->taper_db) ? 1 : 0;
    }
    if (count < FEWEST_NOTES) {
        return;
    }
    const float mean = (float)series_mean(scratch, count);
    const float variance = (float)series_power(scratch, count) - mean * mean;
    const bool is_clear = mean * mean * (float)(count - 1) > SIGNIFICANCE * SIGNIFICANCE * variance;
    phrasing->taper_db =
        is_clear ? clamp(median_in_place(scratch, count), 0.0F, TAPER_MAX_DB) : 0.0F;
    for (NoteFigures *row = table.rows; row < table.rows + table.count; row++) {
        row->own_db += phrasing->taper_db * phrasing_taper_share(0.5F * (float)length_s(row));
    }
}

/* What some levels of the pitches miss of the steps. */
typedef struct {
    float counts[PITCH_LEVEL_COUNT];  /* of the steps to and from each pitch */
    float sums_db[PITCH_LEVEL_COUNT]; /* of what those would add to its level */
    float step_count;
    float square;
} Misses;

static const float EVEN_DB[PITCH_LEVEL_COUNT];

static Misses misses_of(NoteTable table, const float *levels_db) {
    Misses misses = {0};
    for (const NoteFigures *row = table.rows + 1; row < table.rows + table.count; row++) {
        const size_t from = pitch_level_index(row[-1].note.pitch);
        const size_t to = pitch_level_index(row->note.pitch);
        if (!isnan(row->figures[FIGURE_STEP]) && from != to &&
            fmin(length_s(row - 1), length_s(row)) >= SHORTEST_S) {
            const float miss_db = row->own_db - row[-1].own_db - (levels_db[to] - levels_db[from]);
            misses.counts[from]++;
            misses.counts[to]++;
            misses.sums_db[from] -= miss_db;
            misses.sums_db[to] += miss_db;
            misses.step_count++;
            misses.square += miss_db * miss_db;
        }
    }
    return misses;
}

/* Least squares with a ridge, one pitch at a time. Returns the squares that are left. */
static float solve(NoteTable table, float ridge, float *levels_db) {
    Misses misses = misses_of(table, levels_db);
    for (size_t step = 0; step < (size_t)ROUNDS * PITCH_LEVEL_COUNT; step++) {
        const size_t i = step % PITCH_LEVEL_COUNT;
        if (misses.counts[i] > 0.0F) {
            levels_db[i] += (misses.sums_db[i] - ridge * levels_db[i]) / (misses.counts[i] + ridge);
            misses = misses_of(table, levels_db);
        }
    }
    return misses.square;
}

/* Steps show only differences, so the played notes are given a mean of 0. */
static void centre(const Misses *misses, float *levels_db) {
    const float mean_db = (float)series_dot(levels_db, misses->counts, PITCH_LEVEL_COUNT) /
                          (2.0F * misses->step_count);
    for (size_t i = 0; i < PITCH_LEVEL_COUNT; i++) {
        levels_db[i] -= misses->counts[i] > 0.0F ? mean_db : 0.0F;
    }
}

static float count_of_nonzero(const float *values) {
    float count = 0.0F;
    for (size_t i = 0; i < PITCH_LEVEL_COUNT; i++) {
        count += values[i] != 0.0F ? 1.0F : 0.0F;
    }
    return count;
}

static void fit_levels(NoteTable table, float levels_db[PITCH_LEVEL_COUNT]) {
    memcpy(levels_db, EVEN_DB, sizeof EVEN_DB);
    const Misses whole = misses_of(table, EVEN_DB);
    const float pitch_count = count_of_nonzero(whole.counts);
    if (whole.step_count < pitch_count + FEWEST_NOTES) {
        return;
    }
    float best_db[PITCH_LEVEL_COUNT] = {0};
    const float left = solve(table, 0.0F, best_db);
    const float own_variance = left / (whole.step_count - pitch_count) + 1e-6F;
    const float f_ratio = (whole.square - left) / pitch_count / own_variance;
    if (f_ratio >= LEAST_F_RATIO) {
        /* The ridge is the player's variance over that of the levels. */
        (void)solve(table, 2.0F * whole.step_count / pitch_count / (f_ratio - 1.0F), levels_db);
        centre(&whole, levels_db);
    }
}

/* Below 1 if the levels explain some of the steps. */
static float share_left(NoteTable table, const float *levels_db) {
    return sqrtf((misses_of(table, levels_db).square + 1e-9F) /
                 (misses_of(table, EVEN_DB).square + 1e-9F));
}

/* The room has a part in the levels, so a microphone elsewhere hears others. Their mean would be
 * more even than any that were heard. */
static void drop_other_places(NoteTable table, const float *levels_db) {
    for (size_t first = 0, end = 0; first < table.count; first = end) {
        while (end < table.count && table.rows[end].passage == table.rows[first].passage) {
            end++;
        }
        const bool disagrees =
            share_left((NoteTable){&table.rows[first], end - first}, levels_db) > 1.0F;
        for (size_t i = first; disagrees && i < end; i++) {
            table.rows[i].figures[FIGURE_STEP] = NAN;
        }
    }
}

float levels_fit_pitches(NoteTable table, Phrasing *phrasing) {
    float levels_db[PITCH_LEVEL_COUNT];
    fit_levels(table, levels_db);
    drop_other_places(table, levels_db);
    fit_levels(table, levels_db);
    const float share = share_left(table, levels_db);
    for (NoteFigures *row = table.rows; row < table.rows + table.count; row++) {
        row->own_db -= levels_db[pitch_level_index(row->note.pitch)];
    }
    float *const kept_db = phrasing->pitch_levels_db;
    for (size_t i = 0; i < PITCH_LEVEL_COUNT; i++) {
        kept_db[i] = clamp(levels_db[i], -OFFSET_MAX_DB, OFFSET_MAX_DB);
    }
    const float variance =
        squares_of(kept_db, PITCH_LEVEL_COUNT) / at_least(count_of_nonzero(kept_db), 1.0F);
    phrasing->pitch_spread_db = at_most(sqrtf(variance), OFFSET_MAX_DB);
    return clamp(share, LEAST_SHARE, 1.0F);
}
