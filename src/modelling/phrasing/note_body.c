#include "modelling/phrasing/note_body.h"

#include "analysis/track/measure.h"
#include "dsp/order.h"
#include "dsp/series.h"
#include "dsp/units.h"

#include <complex.h>

enum {
    PARTIALS = 8,
    FRAMES_PER_POINT = 3,
    EDGE_POINTS = 14,
    POINT_LIMIT = 384, /* three seconds */
};

static const double SHORTEST_S = 0.4;
static const double MARGIN_S = 0.05;
/* The body leaves out the joins at both ends. */
static const double BODY_FROM_S = 0.13;
static const double BODY_BEFORE_END_S = 0.07;
static const double LEVEL_BEFORE_END_S = 0.055; /* of the body: the level sinks into a join early */
static const float SHORTEST_DELAY_S = 0.03F;
static const double SCOOP_FROM_S = 0.06;
static const double RISE_UNTIL_S = 0.06; /* into the body */
static const double RISEN_S = 0.3;
static const double SHORTEST_TAPER_S = 0.85;
static const float SLOW_HZ = 3.5F;
static const float VIBRATO_TOP_HZ = 8.5F;
static const float STRONG_DB = 25.0F; /* below the strongest partial */

typedef struct {
    size_t count;
    float step_s;
    float values[POINT_LIMIT];
} Curve;

/* The curve's slow part, and the analytic signal of what lies at a vibrato's rates. */
typedef struct {
    float slow[POINT_LIMIT];
    float complex swing[POINT_LIMIT];
} CurveParts;

static float low_pass(float hz, float edge_hz) {
    return 1.0F / (1.0F + powf(hz / edge_hz, 6.0F));
}

/* By a cosine series, which needs nothing beyond the ends of a short note. */
static void split(const Curve *curve, CurveParts *parts) {
    const size_t count = curve->count;
    const float term_hz = 0.5F / ((float)count * curve->step_s);
    memset(parts, 0, sizeof *parts);
    for (size_t term = 1; term < count && (float)term * term_hz < 1.5F * VIBRATO_TOP_HZ; term++) {
        const float complex turn = cexpf(I * (float)M_PI * (float)term / (float)count);
        float complex wave[POINT_LIMIT];
        float complex phasor = csqrtf(turn);
        float amount = 0.0F;
        for (size_t i = 0; i < count; i++) {
            wave[i] = phasor;
            amount += 2.0F * crealf(phasor) * curve->values[i] / (float)count;
            phasor *= turn;
        }
        const float slow = low_pass((float)term * term_hz, SLOW_HZ);
        const float swing = (1.0F - slow) * low_pass((float)term * term_hz, VIBRATO_TOP_HZ);
        for (size_t i = 0; i < count; i++) {
            parts->slow[i] += slow * amount * crealf(wave[i]);
            parts->swing[i] += swing * amount * wave[i];
        }
    }
}

static float slow_rms(const Curve *curve, const CurveParts *parts) {
    return sqrtf(squares_of(parts->slow, curve->count) / (float)curve->count);
}

/* Its amplitude, as of a sine of the same power. */
static float swing_depth(const Curve *curve, const CurveParts *parts) {
    float power = 0.0F;
    for (size_t i = 0; i < curve->count; i++) {
        power += powf(cabsf(parts->swing[i]), 2.0F);
    }
    return sqrtf(power / (float)curve->count);
}

static float median_of(const Curve *curve) {
    Curve copy = *curve;
    return median_in_place(copy.values, copy.count);
}

/* By regression on the taper's curve, once the note has risen. `level` starts with the body. */
static float taper_of(const Curve *level) {
    if (BODY_FROM_S + (double)level->count * level->step_s < SHORTEST_TAPER_S) {
        return NAN;
    }
    const size_t first = (size_t)((RISEN_S - BODY_FROM_S) / level->step_s);
    const size_t count = level->count - first;
    float shares[POINT_LIMIT];
    for (size_t i = 0; i < count; i++) {
        shares[i] = phrasing_taper_share((float)BODY_FROM_S + (float)(first + i) * level->step_s);
    }
    const float mean = (float)series_mean(shares, count);
    for (size_t i = 0; i < count; i++) {
        shares[i] -= mean;
    }
    return -(float)series_dot(shares, &level->values[first], count) / squares_of(shares, count);
}

static float cents_at(const Trajectories *t, size_t frame, float pitch) {
    return 100.0F * ((float)hz_to_pitch(t->f0_hz[frame]) - pitch);
}

static void measure_vibrato(const Curve *cents, const CurveParts *parts, float *figures) {
    const size_t count = cents->count;
    float depths[POINT_LIMIT];
    float weights = 1e-20F;
    float rate = 0.0F;
    float rate_square = 0.0F;
    for (size_t i = 0; i < count; i++) {
        depths[i] = cabsf(parts->swing[i]);
        const float complex turn = i > 0 ? parts->swing[i] * conjf(parts->swing[i - 1]) : 0.0F;
        const float hz = cargf(turn) / (2.0F * (float)M_PI * cents->step_s);
        weights += cabsf(turn);
        rate += cabsf(turn) * hz;
        rate_square += cabsf(turn) * hz * hz;
    }
    const float mean = (float)series_mean(depths, count) + 1e-10F;
    /* A vibrato that takes a time to set in leaves out half of that time. */
    const float late = (float)series_mean(&depths[count / 2], count - count / 2) + 1e-10F;
    const float set_in_s = 2.0F * (1.0F - mean / late) * (float)count * cents->step_s;
    rate = at_least(rate / weights, SLOW_HZ);
    figures[FIGURE_VIBRATO] = swing_depth(cents, parts);
    figures[FIGURE_VIBRATO_RATE] = rate;
    figures[FIGURE_VIBRATO_DELAY] = at_least((float)BODY_FROM_S + set_in_s, SHORTEST_DELAY_S);
    /* The series bends the depth at both ends, which a long note can do without. */
    const size_t edge = count > (size_t)5 * EDGE_POINTS ? EDGE_POINTS : 0;
    const float inner = (float)series_mean(&depths[edge], count - 2 * edge) + 1e-10F;
    figures[FIGURE_DEPTH_WAVER] =
        sqrtf(
            at_least((float)series_power(&depths[edge], count - 2 * edge) - inner * inner, 0.0F)) /
        inner;
    figures[FIGURE_RATE_WAVER] = sqrtf(at_least(rate_square / weights - rate * rate, 0.0F)) / rate;
}

static void measure_pitch(const Trajectories *t, Span start, Curve *curve, NoteFigures *row) {
    for (size_t i = 0; i < curve->count; i++) {
        curve->values[i] = cents_at(t, start.end + i * FRAMES_PER_POINT, row->note.pitch);
    }
    CurveParts parts;
    split(curve, &parts);
    const float centre = median_of(curve);
    Curve distances = {.count = span_length(start)};
    for (size_t i = 0; i < distances.count; i++) {
        const float cents = cents_at(t, start.first + i, row->note.pitch) - centre;
        distances.values[i] = fabsf(cents);
        row->scoop_direction += copysignf(1.0F, cents);
    }
    row->figures[FIGURE_SCOOP] = median_of(&distances);
    row->figures[FIGURE_WANDER] = slow_rms(curve, &parts);
    row->figures[FIGURE_TUNING] = remainderf(centre + 100.0F * row->note.pitch, 100.0F);
    measure_vibrato(curve, &parts, row->figures);
}

/* `level` is the slow part of the note's level. */
static void measure_partials(const Trajectories *t, size_t first, Curve *curve, const float *level,
                             NoteFigures *row) {
    const size_t frame_count = FRAMES_PER_POINT * curve->count;
    double strongest = 0.0;
    for (size_t k = 0; k < t->partial_count; k++) {
        strongest =
            fmax(strongest, series_mean(&trajectory(t, t->amplitudes, k)[first], frame_count));
    }
    float swings[PARTIALS];
    float logs[PARTIALS];
    float products[PARTIALS];
    size_t count = 0;
    for (size_t k = 0; k < t->partial_count; k++) {
        const float *const amplitudes = &trajectory(t, t->amplitudes, k)[first];
        if (series_mean(amplitudes, frame_count) >= db_to_gain(-STRONG_DB) * strongest) {
            for (size_t i = 0; i < curve->count; i++) {
                curve->values[i] = (float)gain_to_db(amplitudes[i * FRAMES_PER_POINT]);
            }
            CurveParts parts;
            split(curve, &parts);
            swings[count] = (float)M_SQRT1_2 * swing_depth(curve, &parts);
            logs[count] = logf((float)(k + 1));
            products[count++] = (float)series_dot(parts.slow, level, curve->count);
        }
    }
    const float mean_log = (float)series_mean(logs, count);
    for (size_t i = 0; i < count; i++) {
        row->tilt_product += (logs[i] - mean_log) * products[i];
        row->level_square += powf(logs[i] - mean_log, 2.0F) * squares_of(level, curve->count);
    }
    row->figures[FIGURE_SHIMMER] = median_in_place(swings, count);
}

static void measure(const Trajectories *t, const Recording *excerpt, const Markers *markers,
                    NoteFigures *row) {
    const Span start = {
        (size_t)((markers->attack_s + SCOOP_FROM_S - row->note.dip_lag_s) / t->frame_s),
        (size_t)(markers->sustain_s / t->frame_s)};
    Curve curve = {.step_s = FRAMES_PER_POINT * (float)t->frame_s};
    curve.count =
        smaller((size_t)((markers->release_s - markers->sustain_s) / curve.step_s), POINT_LIMIT);
    for (size_t i = 0; i < curve.count; i++) {
        curve.values[i] = played_level_db(excerpt, markers->sustain_s + (double)i * curve.step_s);
    }
    CurveParts level;
    Curve held = curve;
    held.count -= (size_t)((LEVEL_BEFORE_END_S - row->note.dip_lag_s) / curve.step_s);
    for (size_t i = 0; i < held.count; i++) {
        held.values[i] = played_level_db(excerpt, markers->sustain_s - row->note.dip_lag_s +
                                                      (double)i * curve.step_s);
    }
    split(&held, &level);
    row->figures[FIGURE_SWELL] = slow_rms(&held, &level);
    row->figures[FIGURE_RISE] =
        (float)series_mean(curve.values, (size_t)(RISE_UNTIL_S / curve.step_s)) - median_of(&held);
    row->taper_db = taper_of(&held);
    split(&curve, &level);
    measure_pitch(t, start, &curve, row);
    measure_partials(t, start.end, &curve, level.slow, row);
}

bool note_body_measure(const Recording *recording, NoteFigures *row, Error *error) {
    const double start_s = row->note.start_s;
    const double end_s =
        fmin(row->note.end_s, start_s + FRAMES_PER_POINT * POINT_LIMIT / FRAMES_PER_SECOND);
    if (end_s - start_s < SHORTEST_S) {
        return true;
    }
    Note note = {(float)pitch_to_hz(row->note.pitch),
                 .markers = {start_s, start_s + BODY_FROM_S, end_s - BODY_BEFORE_END_S, end_s}};
    const Recording excerpt = note_excerpt(recording, &note, MARGIN_S);
    Trajectories t;
    const bool ok = trajectories_track(&t, &excerpt, &note, PARTIALS, error);
    if (ok) {
        measure(&t, &excerpt, &note.markers, row);
    }
    trajectories_clear(&t);
    return ok;
}
