/* The ranges of model_check are tight enough: any mixture of their ends plays finite samples. */
#include "base/memory.h"
#include "engine/engine.h"
#include "model/check.h"
#include "model/fields.h"
#include "model/replay.h"
#include "support/plain_model.h"
#include "support/struck_model.h"
#include "support/test.h"
#include "support/varied_model.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    MODEL_COUNT = 100,
    STRUCK_COUNT = 40,
    GESTURE_COUNT = 12,
    BLOCK_LENGTH = 1024,
};

static size_t choose(size_t count, unsigned *seed) {
    return (size_t)rand_r(seed) / 256 % count;
}

/* An end of the range, or a value just inside its lower end. */
static float extreme(float min, float max, unsigned *seed) {
    const float values[] = {min, nextafterf(min, max), min + 1e-20F, max, max};
    return values[choose(COUNT_OF(values), seed)];
}

static void stretch_fields(void *record, const Field *fields, unsigned *seed) {
    for (const Field *field = fields; field->name != NULL; field++) {
        float *const values = (void *)((char *)record + field->offset);
        for (size_t i = 0; i < field->count; i++) {
            values[i] = extreme(field->min, field->max, seed);
        }
    }
}

static void stretch_tables(Statistics *statistics, float min, float max, unsigned *seed) {
    const size_t step = choose(TABLE_POINTS + 1, seed);
    for (size_t point = 0; statistics->deviation != 0.0F && point < TABLE_POINTS; point++) {
        statistics->quantiles[point] = point < step ? min : max;
        for (size_t state = 0; state < STATE_COUNT; state++) {
            statistics->transitions[state][point] = point < step ? 0 : SCORE_CODE_MAX;
        }
    }
    statistics_open_traps(statistics);
}

static void stretch_modes(Sound *sound, unsigned *seed) {
    const size_t first_high = choose(sound->partial_count + 1, seed);
    for (size_t k = 0; k < sound->partial_count; k++) {
        statistics_still(&sound->partials[k].ratio, k < first_high    ? MODE_FIELDS->min
                                                    : k == first_high ? 1.0F
                                                                      : MODE_FIELDS->max);
    }
}

static void stretch_sound(Sound *sound, float gain, unsigned *seed) {
    const float pitch = sound->pitch;
    stretch_fields(sound, SOUND_FIELDS, seed);
    sound->pitch = pitch;
    const float loudest = extreme(0.0F, 0.999F * PLAYED_LEVEL_MAX / gain, seed);
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        Component *const component = &sound->components[c];
        stretch_fields(component, COMPONENT_FIELDS, seed);
        stretch_fields(&component->level, LEVEL_FIELDS, seed);
        stretch_tables(&component->level, -1.0F, LEVEL_QUANTILE_MAX, seed);
        component->level.mean = fminf(component->level.mean, loudest);
        component->level.median = fminf(component->level.median, 0.999F * PLAYED_LEVEL_MAX / gain);
        for (size_t point = 1; point < ATTACK_POINTS - 1; point++) {
            component->attack[point] = extreme(0.0F, ATTACK_LEVEL_MAX, seed);
        }
    }
    for (size_t k = 0; k < sound->partial_count; k++) {
        stretch_fields(&sound->partials[k], PARTIAL_FIELDS, seed);
        stretch_fields(&sound->partials[k].ratio, RATIO_FIELDS, seed);
        stretch_tables(&sound->partials[k].ratio, -RATIO_QUANTILE_MAX, RATIO_QUANTILE_MAX, seed);
    }
}

static void stretch_options(Sound *sound, unsigned *seed) {
    varied_sound_add_options(sound);
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        sound->components[c].brightness = extreme(-BRIGHTNESS_MAX, BRIGHTNESS_MAX, seed);
    }
    for (size_t i = 0; i < sound->replay.frame_count * replay_frame_size(sound); i++) {
        sound->replay.codes[i] = (uint16_t)extreme(0.0F, UINT16_MAX, seed);
    }
}

static Model *extreme_model(bool is_struck, unsigned *seed) {
    Model *const model = varied_model();
    stretch_fields(model, MODEL_FIELDS, seed);
    model->layer_intensities[0] = extreme((float)LAYER_INTENSITY_MIN, 0.5F, seed);
    model->layer_intensities[1] =
        extreme(nextafterf(model->layer_intensities[0], 1.0F), 1.0F, seed);
    model->sounds[0].pitch = extreme(1.0F, 60.0F, seed);
    model->sounds[1].pitch = extreme(nextafterf(model->sounds[0].pitch, FLT_MAX), 140.0F, seed);
    for (size_t i = 0; i < model->sound_count; i++) {
        stretch_sound(&model->sounds[i], model->gain, seed);
        model->sounds[i].struck = is_struck ? 1.0F : 0.0F;
        if (is_struck) {
            stretch_modes(&model->sounds[i], seed);
        }
        if (choose(2, seed) == 1) {
            stretch_options(&model->sounds[i], seed);
        }
    }
    return model;
}

static void make_gesture(Engine *engine, unsigned *seed) {
    const Event events[] = {
        {CONTROL_RANDOM_DEPTH, .values = {4.0F}},
        {CONTROL_DRIFT_DEPTH, .values = {extreme(0.0F, 4.0F, seed)}},
        {CONTROL_PART_AMP_MODE, .values = {(float)choose(MODE_FIXED, seed)}},
        {CONTROL_NOISE_ENERGY_MODE, .values = {(float)choose(MODE_FIXED, seed)}},
        {CONTROL_PART_FREQ_MODE, .values = {(float)choose(MODE_FIXED + 1, seed)}},
        {CONTROL_ART_MODE, .values = {(float)choose(ARTICULATION_DETACHED + 1, seed)}},
        {CONTROL_SYNTH_MODE, .values = {(float)choose(SYNTH_MODE_DETERMINISTIC + 1, seed)}},
        {CONTROL_BRIGHTNESS, .values = {(float)choose(3, seed) - 1.0F}},
        {CONTROL_MORPH, .values = {0.5F * (float)choose(3, seed)}},
        {CONTROL_VARIATION, .values = {2.0F}},
        {CONTROL_DECAY_SCALE, .values = {extreme(0.1F, 100.0F, seed)}},
        {CONTROL_INTENSITY, 1, .values = {extreme(0.011F, 1.0F, seed)}},
        {CONTROL_NOTE, .values = {(float)choose(128, seed), (float)choose(128, seed)}},
    };
    for (size_t i = 0; i < COUNT_OF(events); i++) {
        engine_apply(engine, &events[i]);
    }
}

/* Returns the highest magnitude on any port. */
static float play(const Model *model, const Model *other, unsigned *seed) {
    EngineSettings settings = engine_default_settings();
    settings.instruments[0].counts.partial_groups = 1;
    Error error;
    Engine *const engine = engine_new(packed(model), &settings, &error);
    assert_non_null(engine);
    engine_set_model(engine, (ModelSlot){0, ROLE_MORPH}, packed(other));
    float samples[1 + BAND_COUNT + MONITOR_CHANNELS][BLOCK_LENGTH];
    float *ports[COUNT_OF(samples)];
    for (size_t port = 0; port < COUNT_OF(samples); port++) {
        ports[port] = samples[port];
    }
    float peak = 0.0F;
    for (size_t gesture = 0; gesture < GESTURE_COUNT; gesture++) {
        make_gesture(engine, seed);
        engine_render(engine, ports, 0, BLOCK_LENGTH);
        for (size_t i = 0; i < COUNT_OF(samples) * BLOCK_LENGTH; i++) {
            const float magnitude = fabsf(samples[i / BLOCK_LENGTH][i % BLOCK_LENGTH]);
            peak = isnan(magnitude) ? INFINITY : fmaxf(peak, magnitude);
        }
    }
    engine_free(engine);
    return peak;
}

static Model *checked_model(bool is_struck, unsigned *seed) {
    Model *const model = extreme_model(is_struck, seed);
    Error error;
    if (!model_check(model, &error)) {
        fail_msg("%s", error.message);
    }
    return model;
}

static void test_any_model_that_passes_the_check_plays_finite_samples(void **state) {
    (void)state;
    size_t heard = 0;
    for (unsigned number = 0; number < MODEL_COUNT; number++) {
        unsigned seed = number;
        Model *const model = checked_model(false, &seed);
        const float peak = play(model, NULL, &seed);
        if (isinf(peak)) {
            fail_msg("seed %u plays NaN or infinity", number);
        }
        heard += peak > 1.0F;
        model_free(model);
    }
    assert_true(heard > MODEL_COUNT / 4);
}

static void test_so_does_a_struck_one_alone_and_in_a_morph_with_either_kind(void **state) {
    (void)state;
    size_t heard = 0;
    for (unsigned number = 0; number < STRUCK_COUNT; number++) {
        unsigned seed = number;
        Model *const model = checked_model(number % 4 != 3, &seed);
        Model *const other = number % 4 > 0 ? checked_model(number % 4 != 2, &seed) : NULL;
        const float peak = play(model, other, &seed);
        if (isinf(peak)) {
            fail_msg("seed %u plays NaN or infinity", number);
        }
        heard += peak > 1.0F;
        model_free(model);
        model_free(other);
    }
    assert_true(heard > STRUCK_COUNT / 4);
}

/* The loudest and slowest that the check allows: 100 dB above full scale, and level to its end. */
static void test_a_struck_note_without_decay_or_damper_ends(void **state) {
    (void)state;
    Model *const model = struck_model(&(PlainStrike){57, {{1, 99, 1}}, 0, UNDAMPED_S}, 1);
    for (size_t point = 1; point <= LAST_DECAY_POINT; point++) {
        model->sounds[0].components[BAND_COUNT].attack[point] = ATTACK_LEVEL_MAX;
    }
    EngineSettings settings = engine_default_settings();
    settings.rate_hz = RATE_MIN_HZ;
    Error error;
    Engine *const engine = engine_new(packed(model), &settings, &error);
    assert_non_null(engine);
    engine_apply(engine, &(Event){CONTROL_DECAY_SCALE, .values = {0.1F}});
    engine_apply(engine, &(Event){CONTROL_NOTE, .values = {57, 127}});
    float *const ports[ENGINE_PORT_LIMIT] = {NULL};
    engine_render(engine, ports, 0, (size_t)19 * RATE_MIN_HZ);
    assert_false(engine_is_silent(engine));
    engine_render(engine, ports, 0, (size_t)4 * RATE_MIN_HZ);
    assert_true(engine_is_silent(engine));
    engine_free(engine);
    model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_any_model_that_passes_the_check_plays_finite_samples),
        cmocka_unit_test(test_so_does_a_struck_one_alone_and_in_a_morph_with_either_kind),
        cmocka_unit_test(test_a_struck_note_without_decay_or_damper_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
