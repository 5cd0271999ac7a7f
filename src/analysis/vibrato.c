#include "vibrato.h"

#include "glooo/base/memory.h"

#include "series.h"

#include <math.h>
#include <stdlib.h>

/* A partial that sweeps over resonances swings several times in each cycle of the pitch. */
enum {
    HARMONICS = 4,
    SHAPE_COUNT = 2 * HARMONICS
};

static const double SLOWEST_HZ = 3.5;
static const double FASTEST_HZ = 9.0;
static const double RATE_STEP_HZ = 0.1;
static const double FEWEST_CYCLES = 2.5;
static const double LEAST_DEPTH_CENTS = 5.0;
static const double LEAST_SHARE = 0.7; /* of the pitch's movement near and above its rate */

/* Rows of `count` values. */
typedef struct {
    size_t count;
    double frame_s;
    float *swing; /* the pitch without its slow course */
    float *real;
    float *imaginary;
    float *scratch;
} Work;

/* Moves the swing down by a rate, so that a vibrato of that rate stands still. */
static void demodulate(Work *work, double rate_hz) {
    for (size_t i = 0; i < work->count; i++) {
        const double angle = 2.0 * M_PI * rate_hz * work->frame_s * (double)i;
        work->real[i] = 2.0F * work->swing[i] * (float)cos(angle);
        work->imaginary[i] = -2.0F * work->swing[i] * (float)sin(angle);
    }
}

static double strongest_rate_hz(Work *work) {
    double best_hz = SLOWEST_HZ;
    double best = 0.0;
    for (size_t i = 0; SLOWEST_HZ + (double)i * RATE_STEP_HZ <= FASTEST_HZ; i++) {
        const double rate_hz = SLOWEST_HZ + (double)i * RATE_STEP_HZ;
        demodulate(work, rate_hz);
        const double size =
            hypot(series_mean(work->real, work->count), series_mean(work->imaginary, work->count));
        if (size > best) {
            best = size;
            best_hz = rate_hz;
        }
    }
    return best_hz;
}

static void smooth_in_place(Work *work, float *values, double reach_s) {
    series_smooth(values, work->count, (size_t)(reach_s / work->frame_s), work->scratch);
    for (size_t i = 0; i < work->count; i++) {
        values[i] = work->scratch[i];
    }
}

static void project_out(const float *shapes, size_t shape_count, float *values, size_t count) {
    for (size_t s = 0; s < shape_count; s++) {
        const float *const shape = &shapes[s * count];
        const float amount = (float)series_dot(shape, values, count);
        for (size_t i = 0; i < count; i++) {
            values[i] -= amount * shape[i];
        }
    }
}

/* The shapes follow the vibrato's depth and phase as these change through the note. */
static void make_shapes(float *shapes, const Work *work, double rate_hz) {
    const size_t count = work->count;
    for (size_t s = 0; s < SHAPE_COUNT; s++) {
        float *const shape = &shapes[s * count];
        const size_t harmonic = s / 2 + 1;
        for (size_t i = 0; i < count; i++) {
            const double angle = 2.0 * M_PI * rate_hz * work->frame_s * (double)i +
                                 atan2f(work->imaginary[i], work->real[i]);
            shape[i] = hypotf(work->real[i], work->imaginary[i]) *
                       (float)cos((double)harmonic * angle - M_PI_2 * (double)(s % 2));
        }
        project_out(shapes, s, shape, count);
        const float scale = (float)(1.0 / sqrt(series_dot(shape, shape, count) + 1e-20));
        for (size_t i = 0; i < count; i++) {
            shape[i] *= scale;
        }
    }
}

static bool recognise(Vibrato *vibrato, Work *work, const float *cents, Error *error) {
    const size_t count = work->count;
    series_smooth(cents, count, (size_t)(1.0 / SLOWEST_HZ / work->frame_s), work->swing);
    for (size_t i = 0; i < count; i++) {
        work->swing[i] = cents[i] - work->swing[i];
    }
    const double rate_hz = strongest_rate_hz(work);
    demodulate(work, rate_hz);
    smooth_in_place(work, work->real, 1.5 / rate_hz);
    smooth_in_place(work, work->imaginary, 1.5 / rate_hz);
    const double depth_cents =
        sqrt(series_power(work->real, count) + series_power(work->imaginary, count));
    if (depth_cents < LEAST_DEPTH_CENTS ||
        rate_hz * (double)count * work->frame_s < FEWEST_CYCLES ||
        0.5 * depth_cents * depth_cents < LEAST_SHARE * series_power(work->swing, count)) {
        return true;
    }
    vibrato->shapes = memory_new(SHAPE_COUNT * count, sizeof(float), error);
    if (vibrato->shapes == NULL) {
        return false;
    }
    make_shapes(vibrato->shapes, work, rate_hz);
    vibrato->depth_cents = (float)depth_cents;
    vibrato->rate_hz = (float)rate_hz;
    return true;
}

bool vibrato_find(Vibrato *vibrato, const float *cents, size_t count, double frame_s,
                  Error *error) {
    *vibrato = (Vibrato){.count = count};
    float *const rows = memory_new(4 * count, sizeof(float), error);
    if (rows == NULL) {
        return false;
    }
    Work work = {count, frame_s, rows, rows + count, rows + 2 * count, rows + 3 * count};
    const bool done = recognise(vibrato, &work, cents, error);
    free(rows);
    return done;
}

void vibrato_remove(const Vibrato *vibrato, float *values) {
    if (vibrato->shapes != NULL) {
        project_out(vibrato->shapes, SHAPE_COUNT, values, vibrato->count);
    }
}
