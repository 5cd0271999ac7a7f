#include "analysis/fit/sustain.h"

#include "analysis/fit/beating.h"
#include "analysis/fit/decompose.h"
#include "analysis/fit/depth_solver.h"
#include "analysis/fit/drift_correlation.h"
#include "analysis/fit/partial_frequencies.h"
#include "analysis/fit/training.h"
#include "analysis/fit/vibrato.h"
#include "analysis/track/residual.h"
#include "base/memory.h"
#include "dsp/curves.h"
#include "dsp/series.h"
#include "dsp/units.h"

#include <stdlib.h>
#include <string.h>

enum {
    STEP_PARTIALS = 12,
    LONGEST_STEP = 12
};

static const double STEPS_PER_CYCLE = 3.0;
/* Resynthesis cuts notches into the residual, so a band's RMS wavers as a narrower one's would. */
static const double RESIDUAL_BAND_SHARE = 0.6;
static const double LARGEST_VARIANCE = 0.36;

typedef struct {
    const Trajectories *trajectories;
    size_t count;
    size_t step;
    Decomposer decomposer;
    Vibrato vibrato;
    Beating beating;
    DepthSolver partial_solver;
    DepthSolver band_solver;
    float *fluctuation;
    float *fast;
    float *terms; /* by component */
} SustainFit;

float sustain_pitch(const Trajectories *t) {
    double sum = 0.0;
    for (size_t frame = t->steady.first; frame < t->steady.end; frame++) {
        sum += hz_to_pitch(t->f0_hz[frame]);
    }
    return (float)(sum / (double)span_length(t->steady));
}

/* Splits work->fluctuation into `terms` and work->fast, and gives the variance of each part. */
static void split(SustainFit *work, float *terms, double variances[FLUCTUATION_PARTS]) {
    vibrato_remove(&work->vibrato, work->fluctuation);
    decompose_slow(&work->decomposer, work->fluctuation, terms);
    decompose_band_variances(&work->decomposer, terms, variances);
    decompose_fast(&work->decomposer, work->fluctuation, work->fast);
    variances[FAST_PART] = series_power(work->fast, work->count);
}

static const float *steady_levels(const SustainFit *work, size_t component) {
    return component_trajectory(work->trajectories, component) + work->trajectories->steady.first;
}

static bool beats(const SustainFit *work, size_t component) {
    return component >= BAND_COUNT && work->beating.level > 0.0;
}

/* Beats are played by a second source, so they stay out of the fluctuation. Uses work->fast. */
static const float *levels_without_beats(SustainFit *work, size_t component) {
    const float *const levels = steady_levels(work, component);
    if (!beats(work, component)) {
        return levels;
    }
    for (size_t i = 0; i < work->count; i++) {
        work->fluctuation[i] = levels[i] * levels[i];
    }
    beating_average(work->beating, work->trajectories, component - BAND_COUNT, work->fluctuation,
                    work->fast);
    for (size_t i = 0; i < work->count; i++) {
        work->fast[i] = sqrtf(work->fast[i]);
    }
    return work->fast;
}

static void split_level(SustainFit *work, size_t component, double variances[FLUCTUATION_PARTS]) {
    decompose_level(&work->decomposer, levels_without_beats(work, component), work->fluctuation);
    split(work, &work->terms[component * work->decomposer.term_count], variances);
}

static bool measure_pitch(Sound *sound, SustainFit *work, Error *error) {
    const Trajectories *const t = work->trajectories;
    for (size_t i = 0; i < work->count; i++) {
        work->fluctuation[i] =
            100.0F * ((float)hz_to_pitch(t->f0_hz[t->steady.first + i]) - sound->pitch);
    }
    if (work->beating.level > 0.0) {
        memcpy(work->fast, work->fluctuation, work->count * sizeof(float));
        beating_average(work->beating, t, 0, work->fast, work->fluctuation);
    }
    decompose_detrend(work->fluctuation, work->count);
    if (!vibrato_find(&work->vibrato, work->fluctuation, work->count, t->frame_s, error)) {
        return false;
    }
    double measured[FLUCTUATION_PARTS];
    double variances[FLUCTUATION_PARTS];
    split(work, work->terms, measured);
    depth_solver_solve(&work->partial_solver, measured, 0.0, variances);
    for (size_t band = 0; band < JITTER_BANDS; band++) {
        sound->jitter_cents[band] = (float)sqrt(variances[band]);
    }
    sound->vibrato_cents = work->vibrato.depth_cents;
    sound->vibrato_hz = work->vibrato.rate_hz;
    return true;
}

/* From frame to frame a trajectory is so smooth that a first-order chain trained on it would
 * fluctuate only below 10 Hz. So chains step about three times in each cycle of the strong
 * partials' fast fluctuation. */
static size_t find_step(const Sound *sound, SustainFit *work) {
    double correlation = 0.0;
    double weights = 1e-30;
    for (size_t k = 0; k < smaller(sound->partial_count, STEP_PARTIALS); k++) {
        double variances[FLUCTUATION_PARTS];
        split_level(work, BAND_COUNT + k, variances);
        const double weight = series_mean(steady_levels(work, BAND_COUNT + k), work->count);
        correlation += weight * series_correlation(work->fast, work->count, 1);
        weights += weight;
    }
    const double cycle_frames = 2.0 * M_PI / acos(fmin(correlation / weights, 0.999));
    const size_t step = (size_t)lround(cycle_frames / STEPS_PER_CYCLE);
    return larger(smaller(step, smaller(LONGEST_STEP, work->count / 4)), 1);
}

/* A component's own mean square, and the relative variance per hertz that noise adds to it. */
static double own_power(const SustainFit *work, size_t component, double *noise_density) {
    const Trajectories *const t = work->trajectories;
    const double power = series_power(steady_levels(work, component), work->count);
    if (component < BAND_COUNT) {
        *noise_density = 0.5 / (RESIDUAL_BAND_SHARE * bark_width_hz(component));
        return power;
    }
    const size_t k = component - BAND_COUNT;
    *noise_density = 2.0 * t->noise_densities[k] / (power + 1e-30);
    return trajectories_own_power(t, k);
}

/* The engine's drift is normal in the logarithm; this keeps the variance that it gives. */
static void set_drift(Component *component, const double variances[DRIFT_BANDS]) {
    double total = 1e-30;
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        total += variances[band];
    }
    const double scale = log1p(fmin(total, LARGEST_VARIANCE)) / total;
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        component->drift[band] = (float)sqrt(scale * variances[band]);
    }
}

static bool measure_level(Sound *sound, SustainFit *work, size_t c, Error *error) {
    Component *const component = &sound->components[c];
    double noise_density = 0.0;
    double measured[FLUCTUATION_PARTS];
    double variances[FLUCTUATION_PARTS];
    const double power = own_power(work, c, &noise_density);
    split_level(work, c, measured);
    if (power <= 0.0) {
        return true;
    }
    Statistics *const level = &component->level;
    if (!statistics_train(level, 0.0F, work->fast, work->count, work->step, error)) {
        return false;
    }
    DepthSolver *const solver = c < BAND_COUNT ? &work->band_solver : &work->partial_solver;
    depth_solver_use_chain(solver, sound->step_hz, level->correlation);
    depth_solver_solve(solver, measured, noise_density, variances);
    set_drift(component, variances);
    const double fast_variance =
        beats(work, c) ? 0.0 : fmin(variances[FAST_PART], LARGEST_VARIANCE);
    level->mean = (float)sqrt(power / (1.0 + fast_variance));
    statistics_scale_fluctuation(level, (float)sqrt(fast_variance / (measured[FAST_PART] + 1e-30)));
    return true;
}

static bool measure(Sound *sound, SustainFit *work, Error *error) {
    const Trajectories *const t = work->trajectories;
    depth_solver_init(&work->partial_solver, t->window_s);
    depth_solver_init(&work->band_solver, BAND_WINDOW_S);
    work->beating = beating_find(t, work->fluctuation);
    sound->second_level = (float)work->beating.level;
    sound->second_cents =
        (float)(1200.0 * log2(1.0 + work->beating.hz / pitch_to_hz(sound->pitch)));
    if (!measure_pitch(sound, work, error)) {
        return false;
    }
    work->step = find_step(sound, work);
    sound->step_hz = (float)(1.0 / ((double)work->step * t->frame_s));
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        if (!measure_level(sound, work, c, error)) {
            return false;
        }
    }
    drift_correlation_measure(sound, &work->decomposer, &work->partial_solver, work->terms);
    return partial_frequencies_measure(sound, t, &work->decomposer, work->step, error);
}

bool sustain_measure(Sound *sound, const Trajectories *t, Error *error) {
    SustainFit work = {.trajectories = t, .count = span_length(t->steady)};
    if (!decomposer_init(&work.decomposer, work.count, t->frame_s, error)) {
        return false;
    }
    const size_t component_count = BAND_COUNT + (size_t)sound->partial_count;
    work.fluctuation = memory_new(work.count, sizeof(float), error);
    work.fast = memory_new(work.count, sizeof(float), error);
    work.terms = memory_new(component_count * work.decomposer.term_count, sizeof(float), error);
    const bool measured = work.fluctuation != NULL && work.fast != NULL && work.terms != NULL &&
                          measure(sound, &work, error);
    free(work.terms);
    free(work.fast);
    free(work.fluctuation);
    free(work.vibrato.shapes);
    free(work.decomposer.cosines);
    return measured;
}
