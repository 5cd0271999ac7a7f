/* docs/reference/glooo-synth-compatibility.md gives the reason for each repair. A zero stands for
 * an unknown value. */
#include "compat/txt_repair.h"

#include "base/memory.h"
#include "compat/layout.h"
#include "dsp/curves.h"
#include "dsp/order.h"
#include "dsp/units.h"

#include <stdlib.h>

enum {
    SPIKE_REACH = 2 /* frames; the original's window lasts 16, so nothing real is this brief */
};

static const float LOST_PITCH_FACTOR = 1.09F; /* one and a half semitones */
static const float STRAY_HARMONICS = 0.25F;
static const float HEADROOM = 2.0F;
static const double USUAL_PEAK_RANK = 0.95;

typedef struct {
    size_t count;
    size_t sustain; /* its first frame */
    float *scratch;
} Frames;

/* Of the sustain's known values; 0 if there are none. */
static float sustain_quantile(const Frames *frames, const float *values, double rank) {
    size_t known = 0;
    for (size_t i = frames->sustain; i < frames->count; i++) {
        frames->scratch[known] = values[i];
        known += values[i] > 0.0F;
    }
    sort_floats(frames->scratch, known);
    return known > 0 ? sorted_quantile(frames->scratch, known, rank) : 0.0F;
}

static void set_sustain_mean(const Frames *frames, float *values, float mean) {
    double sum = 0.0;
    for (size_t i = frames->sustain; i < frames->count; i++) {
        sum += values[i];
    }
    const double gain = sum > 0.0 ? mean * (double)(frames->count - frames->sustain) / sum : 0.0;
    for (size_t i = 0; i < frames->count; i++) {
        values[i] = (float)(gain * values[i]);
    }
}

/* Draws lines across the gaps, from the first frame as it is, and holds the last known value. */
static void bridge_gaps(const Frames *frames, float *values) {
    size_t known = 0;
    for (size_t i = 1; i < frames->count; i++) {
        if (values[i] > 0.0F) {
            for (size_t gap = known + 1; gap < i; gap++) {
                values[gap] =
                    mix(values[known], values[i], (float)(gap - known) / (float)(i - known));
            }
            known = i;
        }
    }
    for (size_t i = known + 1; i < frames->count; i++) {
        values[i] = values[known];
    }
}

static float median_of_three(float a, float b, float c) {
    return clamp(a, at_most(b, c), at_least(b, c));
}

/* A running median of five, which leaves slopes as they are. It keeps the first frame. */
static void remove_spikes(const Frames *frames, float *values) {
    const float *const old = memcpy(frames->scratch, values, frames->count * sizeof *values);
    for (size_t i = 1; i < frames->count; i++) {
        const float *const near =
            &old[smaller(larger(i, SPIKE_REACH), frames->count - 1 - SPIKE_REACH)];
        const float low = at_least(at_most(near[-2], near[-1]), at_most(near[1], near[2]));
        const float high = at_most(at_least(near[-2], near[-1]), at_least(near[1], near[2]));
        values[i] = median_of_three(near[0], low, high);
    }
}

static void repair_level(const Frames *frames, float *levels, float mean) {
    const float ceiling = HEADROOM * sustain_quantile(frames, levels, USUAL_PEAK_RANK);
    levels[0] = 0.0F;
    bridge_gaps(frames, levels);
    remove_spikes(frames, levels);
    for (size_t i = 0; i < frames->count; i++) {
        levels[i] = at_most(levels[i], ceiling);
    }
    set_sustain_mean(frames, levels, mean);
}

static bool repair_pitch(const Frames *frames, float *f0_hz) {
    const float median_hz = sustain_quantile(frames, f0_hz, 0.5);
    for (size_t i = 0; i < frames->count; i++) {
        if (f0_hz[i] > median_hz * LOST_PITCH_FACTOR || f0_hz[i] < median_hz / LOST_PITCH_FACTOR) {
            f0_hz[i] = 0.0F;
        }
    }
    f0_hz[0] = f0_hz[0] > 0.0F ? f0_hz[0] : median_hz;
    bridge_gaps(frames, f0_hz);
    remove_spikes(frames, f0_hz);
    return median_hz > 0.0F;
}

/* Turns the frequencies into factors around 1, and forgets stray tones in a partial's place. */
static void repair_partial(const Frames *frames, const float *f0_hz, size_t k, bool moves,
                           float *frequencies, float *levels) {
    for (size_t i = 0; i < frames->count; i++) {
        frequencies[i] /= f0_hz[i];
    }
    const float usual = sustain_quantile(frames, frequencies, 0.5);
    const float limit = moves ? ratio_excursion_limit(k) : 0.0F;
    for (size_t i = 0; i < frames->count; i++) {
        const bool is_found =
            frequencies[i] > 0.0F && fabsf(frequencies[i] - usual) < STRAY_HARMONICS;
        levels[i] = is_found ? levels[i] : 0.0F;
        frequencies[i] =
            is_found ? clamp(frequencies[i] / usual, 1.0F - limit, 1.0F + limit) : 1.0F;
    }
    remove_spikes(frames, frequencies);
}

static void repair_components(const Frames *frames, TxtTable *tables, const Sound *sound) {
    const float *const f0_hz = txt_table_column(&tables[TXT_F0], 0);
    for (size_t band = 0; band < BAND_COUNT; band++) {
        repair_level(frames, txt_table_column(&tables[TXT_BANDS], band),
                     sound->components[band].level.mean);
    }
    for (size_t k = 0; k < sound->partial_count; k++) {
        float *const levels = txt_table_column(&tables[TXT_AMPLITUDES], k);
        float *const frequencies = txt_table_column(&tables[TXT_FREQUENCIES], k);
        repair_partial(frames, f0_hz, k, sound->partials[k].ratio.deviation > 0.0F, frequencies,
                       levels);
        repair_level(frames, levels, sound->components[BAND_COUNT + k].level.mean);
        for (size_t i = 0; i < frames->count; i++) {
            frequencies[i] *= f0_hz[i];
        }
        set_sustain_mean(frames, frequencies,
                         partial_frequency((float)pitch_to_hz(sound->pitch), k, 1.0F));
    }
}

ReadingResult txt_repair(TxtTable tables[static TXT_KIND_COUNT], const TxtSpan *span,
                         const Sound *sound, Error *error) {
    const Frames frames = {span->frame_count, span->loop_first,
                           memory_new(span->frame_count, sizeof(float), error)};
    if (frames.scratch == NULL) {
        return READING_FAILED;
    }
    const bool has_pitch = repair_pitch(&frames, txt_table_column(&tables[TXT_F0], 0));
    if (has_pitch) {
        repair_components(&frames, tables, sound);
    } else {
        error_set(error, "the sustain has no pitch");
    }
    free(frames.scratch);
    return has_pitch ? READING_DONE : READING_UNUSABLE;
}
