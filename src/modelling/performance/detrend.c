#include "modelling/performance/detrend.h"

#include "base/memory.h"
#include "dsp/curves.h"
#include "dsp/units.h"

#include <stdlib.h>

static const double PHRASING_REACH_S = 0.6;

static MapInput phrasing_at(const MapInput *input, size_t count, size_t centre, float reach) {
    MapInput sum = {0};
    float total = 0.0F;
    for (size_t i = 0; i < count; i++) {
        const float weight = smoothstep(1.0F - fabsf((float)i - (float)centre) / reach);
        sum.pitch += weight * input[i].pitch;
        sum.loudness_db += weight * input[i].loudness_db;
        sum.brightness += weight * input[i].brightness;
        total += weight;
    }
    return (MapInput){sum.pitch / total, sum.loudness_db / total, sum.brightness / total};
}

/* Writes `count` points of each component's contour, as logarithms. */
static void predict(const Trajectories *t, size_t first, size_t count, const Cwm *map,
                    MapInput *input, float *contours) {
    FrameMeter meter;
    LogLevels levels;
    frame_meter_init(&meter, t);
    for (size_t i = 0; i < count; i++) {
        (void)frame_measure(&meter, first + i * FRAME_STEPS, &input[i], levels);
    }
    for (size_t i = 0; i < count; i++) {
        const MapInput phrasing =
            phrasing_at(input, count, i, (float)(PHRASING_REACH_S / (FRAME_STEPS * t->frame_s)));
        timbre_map_predict(map, phrasing, levels);
        for (size_t c = 0; c < COMPONENT_LIMIT; c++) {
            contours[c * count + i] = levels[c] + (float)log(db_to_gain(phrasing.loudness_db));
        }
    }
}

/* The steady part keeps its power, against which the noise was measured. */
static void divide(const Trajectories *t, float *levels, size_t first, const float *contour,
                   size_t count) {
    const float before = squares_of(&levels[t->steady.first], span_length(t->steady));
    for (size_t step = 0; step < t->frame_count; step++) {
        const float position = ((float)step - (float)first) / FRAME_STEPS - 0.5F;
        levels[step] *=
            fast_exp(contour[count / 2] - table_read(contour, table_place(position, count)));
    }
    const float after = squares_of(&levels[t->steady.first], span_length(t->steady));
    const float gain = after > 0.0F ? sqrtf(before / after) : 1.0F;
    for (size_t step = 0; step < t->frame_count; step++) {
        levels[step] *= gain;
    }
}

bool detrend_levels(Trajectories *t, const Markers *markers, const Cwm *map, Error *error) {
    const Span sustain = {(size_t)(markers->sustain_s / t->frame_s),
                          (size_t)(markers->release_s / t->frame_s)};
    const size_t count = span_length(sustain) / FRAME_STEPS; /* the shortest note segment has two */
    MapInput *const input = memory_new(count, sizeof(MapInput), error);
    float *const contours = memory_new(count, sizeof(LogLevels), error);
    const bool ready = input != NULL && contours != NULL;
    if (ready) {
        predict(t, sustain.first, count, map, input, contours);
        for (size_t c = 0; c < BAND_COUNT + t->partial_count; c++) {
            divide(t, component_trajectory(t, c), sustain.first, &contours[c * count], count);
        }
    }
    free(contours);
    free(input);
    return ready;
}
