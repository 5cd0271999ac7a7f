#include "evaluation/held_criteria.h"

#include "analysis/fit/sustain.h"
#include "analysis/track/measure.h"
#include "base/memory.h"
#include "dsp/order.h"
#include "dsp/series.h"
#include "dsp/stft.h"
#include "dsp/units.h"
#include "evaluation/distance.h"

#include <stdlib.h>

enum {
    COMPARED_PARTIALS = 64,
    MOVING_PARTIALS = 12,
    NOISE_OCTAVES = 5, /* up to HIGHEST_COMPARED_HZ */
};

static const float ATTACK_S = 0.2F;
static const double TREND_REACH_S = 0.5; /* slower changes are the player's */
static const double SHORTEST_MOVEMENT_S = 0.5;
static const double LEAST_MOVEMENT = 0.002;
static const float MOVING_SHARE = 1e-3F; /* of the power; weaker partials move with the noise */
static const double GAP_PERIODS =
    12.0; /* under this window, partials leave a third of the way free */
static const double NOISE_FLOOR_DB = -70.0;

typedef struct {
    double pitch;
    double power;
    size_t partial_count;
    float partial_powers[COMPARED_PARTIALS];
    float movements[MOVING_PARTIALS];
    float noise_powers[NOISE_OCTAVES]; /* over `power` */
} SustainProfile;

static bool measure_partials(const Trajectories *t, SustainProfile *profile, Error *error) {
    const size_t count = span_length(t->steady);
    float *const trend = memory_new(count, sizeof *trend, error);
    if (trend == NULL) {
        return false;
    }
    profile->partial_count = t->tracked_count;
    for (size_t k = 0; k < t->tracked_count; k++) {
        const float *const amplitudes = trajectory(t, t->amplitudes, k) + t->steady.first;
        profile->partial_powers[k] = (float)(0.5 * series_power(amplitudes, count));
        profile->power += profile->partial_powers[k];
        if (k < MOVING_PARTIALS) {
            series_smooth(amplitudes, count, (size_t)(TREND_REACH_S / t->frame_s), trend);
            for (size_t i = 0; i < count; i++) {
                trend[i] = (amplitudes[i] - trend[i]) / at_least(trend[i], 1e-12F);
            }
            profile->movements[k] = (float)fmax(sqrt(series_power(trend, count)), LEAST_MOVEMENT);
        }
    }
    free(trend);
    return true;
}

/* Each reading half way between two partials stands for the whole distance between them. */
static bool measure_noise(const Trajectories *t, const Recording *sound, float f0_hz,
                          SustainProfile *profile, Error *error) {
    const double window_s = GAP_PERIODS / f0_hz;
    Stft stft;
    if (!stft_init(&stft, sound->rate_hz, window_s, 2.0, error)) {
        return false;
    }
    const size_t hop = larger(stft.reach / 2 / t->frame_length, 1);
    const size_t inside =
        (sound->sample_count - smaller(stft.reach, sound->sample_count)) / t->frame_length;
    const size_t end = larger(smaller(inside, t->steady.end), t->steady.first + 1);
    const size_t reading_count = (end - t->steady.first + hop - 1) / hop;
    const double scale =
        0.5 * GAP_PERIODS / WINDOW_BANDWIDTH / (double)reading_count / (profile->power + 1e-30);
    const float top_hz = at_most(HIGHEST_COMPARED_HZ, 0.45F * (float)sound->rate_hz);
    for (size_t frame = t->steady.first; frame < end; frame += hop) {
        stft_run(&stft, sound, frame * t->frame_length);
        for (size_t k = 1; ((float)k + 0.5F) * f0_hz < top_hz; k++) {
            const float gap = (float)k + 0.5F;
            const size_t octave = (size_t)log2f(HIGHEST_COMPARED_HZ / (gap * f0_hz));
            const size_t bin = (size_t)lroundf(gap * t->f0_hz[frame] / stft.bin_hz);
            if (octave < NOISE_OCTAVES && bin < stft.fft.bin_count) {
                profile->noise_powers[octave] += (float)(scale * bin_power(stft.fft.bins[bin]));
            }
        }
    }
    stft_clear(&stft);
    return true;
}

static bool measure_sustain(const NotePair *pair, PairSide side, SustainProfile *profile,
                            Error *error) {
    const Recording *const sound = &pair->sides[side];
    const double end_s = recording_duration_s(sound);
    const Note note = {pair->f0_hz, .markers = {0.0, pair->sustain_s, end_s, end_s}};
    const size_t partial_limit =
        smaller((size_t)(HIGHEST_COMPARED_HZ / pair->f0_hz), COMPARED_PARTIALS);
    Trajectories t;
    const bool done = trajectories_track(&t, sound, &note, larger(partial_limit, 1), error) &&
                      measure_partials(&t, profile, error) &&
                      measure_noise(&t, sound, pair->f0_hz, profile, error);
    profile->pitch = done ? sustain_pitch(&t) : NAN;
    trajectories_clear(&t);
    return done;
}

static float movement_ratio(const SustainProfile *recorded, const SustainProfile *played) {
    float ratios[MOVING_PARTIALS];
    size_t count = 0;
    for (size_t k = 0; k < smaller(recorded->partial_count, MOVING_PARTIALS); k++) {
        if (recorded->partial_powers[k] > MOVING_SHARE * recorded->power) {
            ratios[count++] = played->movements[k] / recorded->movements[k];
        }
    }
    return count > 0 ? median_in_place(ratios, count) : NAN;
}

bool held_criteria_measure(const NotePair *pair, float values[CRITERION_COUNT], Error *error) {
    SustainProfile recorded = {0};
    SustainProfile played = {0};
    if (!measure_sustain(pair, SIDE_RECORDING, &recorded, error) ||
        !measure_sustain(pair, SIDE_MODEL, &played, error)) {
        return false;
    }
    values[CRITERION_TUNING] = (float)(100.0 * fabs(played.pitch - recorded.pitch));
    if (recording_duration_s(pair->sides) - pair->sustain_s >= SHORTEST_MOVEMENT_S) {
        values[CRITERION_MOVEMENT] = movement_ratio(&recorded, &played);
    }
    values[CRITERION_PARTIALS] = distance_of_partials_db(
        recorded.partial_powers, played.partial_powers, recorded.partial_count);
    values[CRITERION_NOISE] =
        distance_db(recorded.noise_powers, played.noise_powers, NOISE_OCTAVES, NOISE_FLOOR_DB);
    return distance_of_attacks(pair, (double[]){recorded.power, played.power}, ATTACK_S,
                               &values[CRITERION_ATTACK], error);
}
