#include "model/fields.h"

#include "model/model.h"

#define ARRAY_SINCE(version, fallback, type, member, count, min, max)                              \
    { #member, offsetof(type, member), count, min, max, version, fallback }
#define ARRAY(type, member, count, min, max) ARRAY_SINCE(1, 0.0F, type, member, count, min, max)
#define FIELD(type, member, min, max) ARRAY(type, member, 1, min, max)
#define ARRAY_2(type, member, count, min, max) ARRAY_SINCE(2, 0.0F, type, member, count, min, max)
#define FIELD_2(type, member, min, max) ARRAY_2(type, member, 1, min, max)
#define ARRAY_3(type, member, count, min, max) ARRAY_SINCE(3, 0.0F, type, member, count, min, max)

const Field MODEL_FIELDS[] = {
    FIELD(Model, gain, 1e-9F, 1e9F),
    FIELD(Model, gliss_duration_s, 0.0F, GLISS_DURATION_MAX_S),
    FIELD(Model, gliss_gamma, 0.0F, GLISS_GAMMA_MAX),
    FIELD(Model, legato_s, (float)LEGATO_MIN_S, LEGATO_MAX_S),
    FIELD_2(Model, variation.time, 0.0F, 0.5F),
    FIELD_2(Model, variation.level_db, 0.0F, 6.0F),
    FIELD_2(Model, variation.partials_db, 0.0F, 6.0F),
    FIELD_2(Model, variation.noise_db, 0.0F, 6.0F),
    FIELD_2(Model, variation.contour, 0.0F, 1.0F),
    FIELD_2(Model, phrasing.centre_pitch, 0.0F, SOUND_PITCH_MAX),
    ARRAY_2(Model, phrasing.means, FIGURE_COUNT, -FIGURE_MEAN_MAX, FIGURE_MEAN_MAX),
    ARRAY_2(Model, phrasing.deviations, FIGURE_COUNT, 0.0F, FIGURE_DEVIATION_MAX),
    ARRAY_2(Model, phrasing.loadings, FIGURE_COUNT, -1.0F, 1.0F),
    ARRAY_2(Model, phrasing.slopes, (size_t)FIGURE_COUNT *CONTEXT_COUNT, -FIGURE_SLOPE_MAX,
            FIGURE_SLOPE_MAX),
    FIELD_2(Model, phrasing.tilt, 0.0F, 1.0F),
    FIELD_2(Model, phrasing.scoop_sign, -1.0F, 1.0F),
    FIELD_2(Model, phrasing.scoop_lean, -1.0F, 1.0F),
    ARRAY_3(Model, phrasing.taper_db, 1, 0.0F, TAPER_MAX_DB),
    ARRAY_3(Model, phrasing.pitch_levels_db, PITCH_LEVEL_COUNT, -OFFSET_MAX_DB, OFFSET_MAX_DB),
    ARRAY_3(Model, phrasing.pitch_spread_db, 1, 0.0F, OFFSET_MAX_DB),
    {0},
};

const Field SOUND_FIELDS[] = {
    FIELD(Sound, pitch, SOUND_PITCH_MIN, SOUND_PITCH_MAX),
    FIELD(Sound, recorded_db, -300.0F, 200.0F),
    FIELD(Sound, sustain_s, 0.0F, RECORDING_LIMIT_S),
    FIELD(Sound, attack_s, 0.001F, 60.0F),
    FIELD(Sound, release_s, 0.001F, 60.0F),
    FIELD(Sound, step_hz, 1.0F, 1000.0F),
    ARRAY(Sound, jitter_cents, JITTER_BANDS, 0.0F, 200.0F),
    FIELD(Sound, vibrato_cents, 0.0F, 1200.0F),
    FIELD(Sound, vibrato_hz, 0.0F, 100.0F),
    FIELD_2(Sound, settling_s, 0.0F, 10.0F),
    ARRAY_2(Sound, attack_cents, ATTACK_POINTS, -ATTACK_CENTS_MAX, ATTACK_CENTS_MAX),
    FIELD_2(Sound, attack_fluctuation, 0.0F, ATTACK_FLUCTUATION_MAX),
    ARRAY_2(Sound, rise, ATTACK_POINTS, 0.0F, RISE_MAX),
    ARRAY_SINCE(2, 1.0F, Sound, attack_speed, 1, 1.0F, ATTACK_SPEED_MAX),
    ARRAY_2(Sound, pulse.depths, PULSE_HARMONICS, 0.0F, PULSE_DEPTH_MAX),
    ARRAY_2(Sound, pulse.phases_cycles, PULSE_HARMONICS, 0.0F, 1.0F),
    ARRAY_2(Sound, air, AIR_BANDS, 0.0F, AIR_MAX),
    FIELD_2(Sound, second_cents, -100.0F, 100.0F),
    FIELD_2(Sound, second_level, 0.0F, 1.0F),
    FIELD_2(Sound, ensemble, 0.0F, 1.0F),
    FIELD_2(Sound, key_cents, -100.0F, 100.0F),
    FIELD_2(Sound, struck, 0.0F, 1.0F),
    {0},
};

const Field COMPONENT_FIELDS[] = {
    ARRAY(Component, drift, DRIFT_BANDS, 0.0F, 2.0F),
    FIELD(Component, shared, -1.0F, 1.0F),
    FIELD(Component, release_lambda, 0.0F, RELEASE_LAMBDA_MAX),
    FIELD(Component, release_deviation, 0.0F, RELEASE_LAMBDA_MAX),
    {0},
};

const Field PARTIAL_FIELDS[] = {
    FIELD(Partial, phase_cycles, 0.0F, 1.0F),
    {0},
};

const Field LEVEL_FIELDS[] = {
    FIELD(Statistics, mean, 0.0F, 1e9F),
    FIELD(Statistics, median, 0.0F, 1e9F),
    FIELD(Statistics, deviation, 0.0F, LEVEL_QUANTILE_MAX),
    FIELD(Statistics, correlation, -1.0F, 1.0F),
    {0},
};

const Field RATIO_FIELDS[] = {
    FIELD(Statistics, mean, 0.25F, 4.0F),
    FIELD(Statistics, median, 0.25F, 4.0F),
    FIELD(Statistics, deviation, 0.0F, 1.0F),
    FIELD(Statistics, correlation, -1.0F, 1.0F),
    {0},
};

const Field MODE_FIELDS[] = {
    FIELD(Statistics, mean, 1e-5F, 1e4F),
    FIELD(Statistics, median, 1e-5F, 1e4F),
    FIELD(Statistics, deviation, 0.0F, 0.0F),
    FIELD(Statistics, correlation, -1.0F, 1.0F),
    {0},
};

void field_set_fallback(void *record, const Field *field) {
    float *const values = (void *)((char *)record + field->offset);
    for (size_t i = 0; i < field->count; i++) {
        values[i] = field->fallback;
    }
}
