#include "evaluation/distance.h"

#include "analysis/strike/band_meter.h"
#include "base/memory.h"
#include "dsp/series.h"
#include "dsp/units.h"

enum {
    ATTACK_STEPS = 5,
    BANDS_PER_GROUP = 3, /* a single critical band is mostly chance in so short a time */
    GROUP_COUNT = BAND_COUNT / BANDS_PER_GROUP,
};

static const double PARTIAL_FLOOR_DB = -45.0;
static const double ATTACK_FLOOR_DB = -45.0;
static const double LEAST_POWER = 1e-30;

float distance_db(const float *recorded, const float *played, size_t count, double floor_db) {
    double sum = 0.0;
    size_t heard_count = 0;
    for (size_t i = 0; i < count; i++) {
        const double recorded_db = gain_to_db(sqrtf(recorded[i]));
        const double played_db = gain_to_db(sqrtf(played[i]));
        sum += fabs(fmax(recorded_db, floor_db) - fmax(played_db, floor_db));
        heard_count += fmax(recorded_db, played_db) > floor_db;
    }
    return (float)(sum / (double)larger(heard_count, 1));
}

static void normalise(float *powers, size_t count) {
    const double sum = (double)count * series_mean(powers, count) + LEAST_POWER;
    for (size_t i = 0; i < count; i++) {
        powers[i] = (float)(powers[i] / sum);
    }
}

float distance_of_partials_db(float *recorded, float *played, size_t count) {
    normalise(recorded, count);
    normalise(played, count);
    return distance_db(recorded, played, count, PARTIAL_FLOOR_DB);
}

bool distance_of_attacks(const NotePair *pair, const double powers[SIDE_COUNT], float duration_s,
                         float *db, Error *error) {
    Fft meter = {0};
    if (!band_meter_init(&meter, pair->sides[SIDE_RECORDING].rate_hz, error)) {
        return false;
    }
    const float step_s = duration_s / ATTACK_STEPS;
    float cells[SIDE_COUNT][ATTACK_STEPS * GROUP_COUNT] = {0};
    for (PairSide side = 0; side < SIDE_COUNT; side++) {
        for (size_t step = 0; step < ATTACK_STEPS; step++) {
            float bands[BAND_COUNT];
            band_meter_read(&meter, &pair->sides[side], (float)(step + 1) * step_s, step_s, bands);
            for (size_t band = 0; band < BAND_COUNT; band++) {
                cells[side][step * GROUP_COUNT + band / BANDS_PER_GROUP] +=
                    (float)(bands[band] / (powers[side] + LEAST_POWER));
            }
        }
    }
    fft_clear(&meter);
    *db =
        distance_db(cells[SIDE_RECORDING], cells[SIDE_MODEL], COUNT_OF(cells[0]), ATTACK_FLOOR_DB);
    return true;
}
