#include "modelling/phrasing/figure_fit.h"

#include "dsp/curves.h"
#include "dsp/order.h"
#include "dsp/series.h"
#include "model/fields.h"

#include <math.h>

enum {
    FACTOR_ROUNDS = 30
};

static const float LEAST_TERM_VARIANCE = 0.01F;
static const float OUTLIER_RANK = 0.03F;   /* to each side; such notes were mostly found wrongly */
static const float DOUBTFUL_NOTES = 16.0F; /* so few leave a mean unsure by its deviation */
static const float PIECE_NOTES = 45.0F; /* so few may show a piece's ways more than the player's */
static const float OUTER_SHARE = 0.3F;  /* to each side; the mean of the rest is a steady median */
static const float LARGEST_TILT = 0.6F;

/* A logarithm would make much of the differences between values too small to hear. */
static const float UNHEARD[FIGURE_COUNT] = {
    [FIGURE_JOIN] = 1e-3F,       [FIGURE_SLUR_DIP] = 0.3F, [FIGURE_SLUR] = 2e-3F,
    [FIGURE_STEP] = 0.3F,        [FIGURE_SWELL] = 0.1F,    [FIGURE_SCOOP] = 1.0F,
    [FIGURE_WANDER] = 0.5F,      [FIGURE_VIBRATO] = 0.5F,  [FIGURE_DEPTH_WAVER] = 0.05F,
    [FIGURE_RATE_WAVER] = 0.01F, [FIGURE_SHIMMER] = 0.05F,
};

/* Where a wide draw would sound like a slip, or the spread is mostly that of the measurement. */
float figure_widest(Figure figure) {
    switch (figure) {
    case FIGURE_STEP:
        return 0.7F;
    case FIGURE_SCOOP:
        return 0.8F;
    case FIGURE_VIBRATO_DELAY:
        return 0.4F;
    default:
        return FIGURE_DEVIATION_MAX;
    }
}

static float scaled(const NoteFigures *row, Figure figure) {
    const float value = row->figures[figure];
    return FIGURE_SPECS[figure].is_logarithmic ? logf(value + UNHEARD[figure]) : value;
}

static size_t gather(NoteTable table, Figure figure, bool only_long, float *values) {
    size_t count = 0;
    for (const NoteFigures *row = table.rows; row < table.rows + table.count; row++) {
        values[count] = scaled(row, figure);
        count +=
            isfinite(values[count]) && !(only_long && isnan(row->figures[FIGURE_SWELL])) ? 1 : 0;
    }
    return count;
}

/* A short note is mostly joins and has no sure level, so long ones count where there are enough. */
FigureSummary figure_summarise(NoteTable table, Figure figure, float *scratch) {
    size_t count = gather(table, figure, true, scratch);
    if (count < (size_t)4 * FEWEST_NOTES) {
        count = gather(table, figure, false, scratch);
    }
    if (count == 0) {
        return (FigureSummary){0};
    }
    const float median = median_in_place(scratch, count);
    const float low = sorted_quantile(scratch, count, OUTLIER_RANK);
    const float high = sorted_quantile(scratch, count, 1.0F - OUTLIER_RANK);
    float sum = 0.0F;
    float square = 0.0F;
    for (size_t i = 0; i < count; i++) {
        const float distance = clamp(scratch[i], low, high) - median;
        sum += distance / (float)count;
        square += distance * distance / (float)count;
    }
    const size_t outer = (size_t)(OUTER_SHARE * (float)count);
    const float middle = (float)series_mean(&scratch[outer], count - 2 * outer);
    float upper_square = 0.0F;
    for (size_t i = count / 2; i < count; i++) {
        upper_square += 2.0F * powf(at_most(scratch[i], high) - middle, 2.0F) / (float)count;
    }
    return (FigureSummary){count, middle, sqrtf(at_least(square - sum * sum, 0.0F)),
                           sqrtf(upper_square)};
}

float figure_median_pitch(NoteTable table, float *scratch) {
    for (size_t i = 0; i < table.count; i++) {
        scratch[i] = table.rows[i].note.pitch;
    }
    return median_in_place(scratch, table.count);
}

/* The sums of a regression of y on x. */
typedef struct {
    double count;
    double x;
    double y;
    double xx;
    double xy;
    double yy;
} PairSums;

static void add_pair(PairSums *sums, double x, double y) {
    if (isfinite(x) && isfinite(y)) {
        *sums = (PairSums){sums->count + 1.0, sums->x + x,      sums->y + y,
                           sums->xx + x * x,  sums->xy + x * y, sums->yy + y * y};
    }
}

static double variance_of_x(const PairSums *sums) {
    return fmax(sums->xx / sums->count - pow(sums->x / sums->count, 2.0), 0.0);
}

static float correlation(const PairSums *sums) {
    if (sums->count < 2 * FEWEST_NOTES) {
        return 0.0F;
    }
    const double y_variance = fmax(sums->yy / sums->count - pow(sums->y / sums->count, 2.0), 0.0);
    const double covariance = (sums->xy - sums->x * sums->y / sums->count) / sums->count;
    return (float)(covariance / sqrt(variance_of_x(sums) * y_variance + 1e-9));
}

typedef struct {
    NoteTable table;
    float centre_pitch;
    float usual_db;
    Phrasing *phrasing;
} PhrasingFit;

static NoteContext context_of(const PhrasingFit *fit, const NoteFigures *row) {
    return phrasing_context(fit->centre_pitch, row->note.pitch, row->interval,
                            row->own_db - fit->usual_db, row->previous_s);
}

/* What the slopes found so far leave of the figure. */
static float unexplained(const PhrasingFit *fit, const NoteFigures *row, Figure figure) {
    const NoteContext context = context_of(fit, row);
    float value = scaled(row, figure);
    for (size_t term = 0; term < CONTEXT_COUNT; term++) {
        value -= fit->phrasing->slopes[figure][term] * context.terms[term];
    }
    return value;
}

/* How a figure goes with a term among notes of one length. */
typedef struct {
    float r;
    float t_square;
    float slope; /* in the figure's standard deviations */
    float mean_term;
} Dependence;

/* A long note is softer and shows more of its swell and vibrato, in the engine as in the playing.
 * That is no dependence on loudness or tempo, so the correlation is a partial one. */
static Dependence dependence_of(const PhrasingFit *fit, Figure figure, ContextTerm term) {
    PairSums sums = {0};
    PairSums term_by_length = {0};
    PairSums figure_by_length = {0};
    for (const NoteFigures *row = fit->table.rows; row < fit->table.rows + fit->table.count;
         row++) {
        const float x = context_of(fit, row).terms[term];
        const float y = unexplained(fit, row, figure);
        const double length = isfinite(y) ? log(row->note.end_s - row->note.start_s) : NAN;
        add_pair(&sums, x, y);
        add_pair(&term_by_length, length, x);
        add_pair(&figure_by_length, length, y);
    }
    const float term_r = correlation(&term_by_length);
    const float figure_r = correlation(&figure_by_length);
    const float term_variance = (1.0F - term_r * term_r) * (float)variance_of_x(&sums);
    if (!(term_variance > LEAST_TERM_VARIANCE)) {
        return (Dependence){0};
    }
    const float figure_left = at_least(1.0F - figure_r * figure_r, 1e-3F);
    const float r =
        (correlation(&sums) - term_r * figure_r) / sqrtf((1.0F - term_r * term_r) * figure_left);
    return (Dependence){r, r * r * (float)(sums.count - 3.0) / at_least(1.0F - r * r, 1e-3F),
                        r * sqrtf(figure_left / term_variance), (float)(sums.x / sums.count)};
}

/* Each slope is shrunk by its own uncertainty. */
static void fit_figure(const PhrasingFit *fit, Figure figure, FigureSummary summary) {
    Phrasing *const phrasing = fit->phrasing;
    phrasing->means[figure] = summary.median;
    phrasing->deviations[figure] = summary.deviation;
    memset(phrasing->slopes[figure], 0, sizeof phrasing->slopes[figure]);
    for (ContextTerm term = 0; term < CONTEXT_COUNT; term++) {
        const Dependence found = dependence_of(fit, figure, term);
        if (found.t_square > SIGNIFICANCE * SIGNIFICANCE) {
            const float slope = (1.0F - SIGNIFICANCE * SIGNIFICANCE / found.t_square) *
                                found.slope * phrasing->deviations[figure];
            phrasing->slopes[figure][term] = clamp(slope, -FIGURE_SLOPE_MAX, FIGURE_SLOPE_MAX);
            phrasing->means[figure] -= phrasing->slopes[figure][term] * found.mean_term;
            phrasing->deviations[figure] *= sqrtf(at_least(1.0F - found.r * found.r, 0.0F));
        }
    }
    phrasing->deviations[figure] = at_most(phrasing->deviations[figure], figure_widest(figure));
    phrasing->means[figure] = clamp(phrasing->means[figure], -FIGURE_MEAN_MAX, FIGURE_MEAN_MAX);
}

/* One common factor, by least squares on the correlations between different figures. */
static void fit_loadings(const PhrasingFit *fit, const bool *is_shown) {
    float correlations[FIGURE_COUNT][FIGURE_COUNT] = {{0}};
    float loadings[FIGURE_COUNT];
    for (Figure a = 0; a < FIGURE_COUNT; a++) {
        loadings[a] = 0.3F;
        for (Figure b = 0; b < a; b++) {
            PairSums sums = {0};
            for (const NoteFigures *row = fit->table.rows; row < fit->table.rows + fit->table.count;
                 row++) {
                add_pair(&sums, unexplained(fit, row, a), unexplained(fit, row, b));
            }
            /* A slur's dip is the same measurement as its join's. */
            correlations[a][b] = correlations[b][a] =
                a == FIGURE_SLUR_DIP ? 0.0F : correlation(&sums);
        }
    }
    for (size_t step = 0; step < (size_t)FACTOR_ROUNDS * FIGURE_COUNT; step++) {
        const size_t a = step % FIGURE_COUNT;
        float product = 0.0F;
        for (size_t b = 0; b < FIGURE_COUNT; b++) {
            product += correlations[a][b] * loadings[b];
        }
        loadings[a] =
            clamp(product / (squares_of(loadings, FIGURE_COUNT) - loadings[a] * loadings[a] + 0.1F),
                  -0.95F, 0.95F);
    }
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        fit->phrasing->loadings[figure] =
            is_shown[figure] ? loadings[figure] : fit->phrasing->loadings[figure];
    }
}

static void fit_directions(NoteTable table, Phrasing *phrasing) {
    float count = 0.0F;
    float sign = 0.0F;
    float lean = 0.0F;
    double tilt_product = 0.0;
    double level_square = 0.0;
    for (const NoteFigures *row = table.rows; row < table.rows + table.count; row++) {
        if (!isnan(row->figures[FIGURE_SCOOP])) {
            count++;
            sign += copysignf(1.0F, row->scoop_direction);
            lean += copysignf(1.0F, row->scoop_direction) * clamp(-row->interval, -1.0F, 1.0F);
        }
        tilt_product += row->tilt_product;
        level_square += row->level_square;
    }
    if (count >= FEWEST_NOTES) {
        phrasing->scoop_sign = sign / count;
        phrasing->scoop_lean = lean / count;
        phrasing->tilt = clamp((float)(tilt_product / (level_square + 1e-9)), 0.0F, LARGEST_TILT);
    }
}

void figure_drop_unheard(Phrasing *phrasing, Figure figure) {
    if (UNHEARD[figure] > 0.0F) {
        phrasing->means[figure] =
            logf(at_least(expf(phrasing->means[figure]) - UNHEARD[figure], 0.2F * UNHEARD[figure]));
    }
}

/* What a note counts against the style. Shimmer differs more between one player's pieces than
 * between players, and with the vibrato it is the other way round. */
static float note_weight(Figure figure) {
    switch (figure) {
    case FIGURE_SHIMMER:
        return 0.33F;
    case FIGURE_VIBRATO:
    case FIGURE_VIBRATO_DELAY:
        return 3.0F;
    default:
        return 1.0F;
    }
}

void figure_lean(NoteTable table, const Phrasing *usual, Phrasing *phrasing, float *scratch) {
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        const FigureSummary summary = figure_summarise(table, figure, scratch);
        const float count = (float)(summary.count + 1) * note_weight(figure);
        const float doubt = summary.deviation * at_most(DOUBTFUL_NOTES / count, 1.0F);
        const float share = at_most(powf(PIECE_NOTES / count, 2.0F), 1.0F);
        phrasing->means[figure] +=
            clamp(share * (usual->means[figure] - phrasing->means[figure]), -doubt, doubt);
    }
}

void figure_fit(NoteTable table, float centre_pitch, Phrasing *phrasing, float *scratch) {
    for (size_t i = 0; i < table.count; i++) {
        scratch[i] = table.rows[i].own_db;
    }
    const PhrasingFit fit = {table, centre_pitch, median_in_place(scratch, table.count), phrasing};
    bool is_shown[FIGURE_COUNT];
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        const FigureSummary summary = figure_summarise(table, figure, scratch);
        is_shown[figure] = summary.count >= FEWEST_NOTES;
        if (is_shown[figure]) {
            fit_figure(&fit, figure, summary);
        }
    }
    fit_loadings(&fit, is_shown);
    fit_directions(table, phrasing);
}
