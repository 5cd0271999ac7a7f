#include "support/varied_model.h"

#include "model/file/format.h"
#include "model/file/model_file.h"
#include "model/replay.h"
#include "support/test.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Multiples of 2^-12 from 0.25 to 1, which are exact on every machine. */
static float next_value(uint32_t *counter) {
    *counter = (*counter + 1009) % 3072;
    return 0.25F + (float)*counter / 4096.0F;
}

static void vary_statistics(Statistics *statistics, bool moves, uint32_t *counter) {
    statistics->mean = next_value(counter);
    statistics->median = next_value(counter);
    if (!moves) {
        return;
    }
    statistics->deviation = next_value(counter) / 8.0F;
    statistics->correlation = next_value(counter);
    for (size_t point = 0; point < TABLE_POINTS; point++) {
        statistics->quantiles[point] = statistics->deviation * ((float)point - 9.0F) / 4.0F;
        for (size_t state = 0; state < STATE_COUNT; state++) {
            statistics->transitions[state][point] = (uint8_t)(5 * state + 7 * point);
        }
    }
    statistics_open_traps(statistics);
}

static void vary_component(Component *component, bool moves, uint32_t *counter) {
    vary_statistics(&component->level, moves, counter);
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        component->drift[band] = next_value(counter) / 4.0F;
    }
    component->shared = -next_value(counter);
    for (size_t point = 1; point < ATTACK_POINTS - 1; point++) {
        component->attack[point] = 2.0F * next_value(counter);
    }
    component->release_lambda = 8.0F * next_value(counter);
    component->release_deviation = next_value(counter);
}

static void vary_sound(Sound *sound, uint32_t *counter) {
    sound->recorded_db = -32.0F * next_value(counter);
    sound->sustain_s = next_value(counter);
    sound->attack_s = next_value(counter) / 8.0F;
    sound->release_s = next_value(counter) / 4.0F;
    sound->step_hz = 256.0F * next_value(counter);
    for (size_t band = 0; band < JITTER_BANDS; band++) {
        sound->jitter_cents[band] = next_value(counter);
    }
    sound->vibrato_cents = 16.0F * next_value(counter);
    sound->vibrato_hz = 8.0F * next_value(counter);
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        vary_component(&sound->components[c], c >= BAND_COUNT - 1, counter);
    }
    for (size_t k = 0; k < sound->partial_count; k++) {
        vary_statistics(&sound->partials[k].ratio, k == 0, counter);
        sound->partials[k].phase_cycles = next_value(counter);
    }
}

static void visit_fields(void *record, const Field *fields, FieldVisitor *visit, void *context) {
    for (const Field *field = fields; field->name != NULL; field++) {
        float *const values = (void *)((char *)record + field->offset);
        for (size_t i = 0; i < field->count; i++) {
            visit(&values[i], field, context);
        }
    }
}

void visit_model_fields(Model *model, FieldVisitor *visit, void *context) {
    visit_fields(model, MODEL_FIELDS, visit, context);
    for (Sound *sound = model->sounds; sound < model->sounds + model->sound_count; sound++) {
        visit_fields(sound, SOUND_FIELDS, visit, context);
        for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
            visit_fields(&sound->components[c], COMPONENT_FIELDS, visit, context);
            visit_fields(&sound->components[c].level, LEVEL_FIELDS, visit, context);
        }
        for (size_t k = 0; k < sound->partial_count; k++) {
            visit_fields(&sound->partials[k], PARTIAL_FIELDS, visit, context);
            visit_fields(&sound->partials[k].ratio, RATIO_FIELDS, visit, context);
        }
    }
}

typedef struct {
    uint32_t version;
    uint32_t counter;
} Filling;

/* Without a Filling, it takes its fallback. The sounds stay held ones. */
static void set_later_field(float *value, const Field *field, void *context) {
    Filling *const filling = context;
    if (field->since > 1 && strcmp(field->name, "struck") != 0) {
        if (filling == NULL) {
            *value = field->fallback;
        } else if (field->since == filling->version) {
            *value = mix(field->min, field->max, next_value(&filling->counter));
        }
    }
}

void varied_model_add_fields_of(Model *model, uint32_t version) {
    visit_model_fields(model, set_later_field, &(Filling){version, 0});
}

void varied_model_add_later_fields(Model *model) {
    for (uint32_t version = 2; version <= MODEL_FORMAT_VERSION; version++) {
        varied_model_add_fields_of(model, version);
    }
}

Model *varied_model(void) {
    enum {
        SOUND_COUNT = 3
    };
    static const char *const NAMES[] = {"low.wav", "h\u00F6her.wav", "loud.flac"};
    static const float PITCHES[] = {48.25F, 60.5F, 55.0F};
    Error error;
    Model *const model =
        model_new("Fixture", "Generated\nfor tests", "key=value\n", SOUND_COUNT, &error);
    assert_non_null(model);
    model->gain = 0.0625F;
    model->gliss_duration_s = 0.25F;
    model->gliss_gamma = 0.75F;
    model->legato_s = 0.125F;
    model->interpolation = INTERPOLATION_BY_FREQUENCY;
    model->layer_count = 2;
    model->layer_intensities[0] = 0.375F;
    model->layer_intensities[1] = 0.875F;
    uint32_t counter = 0;
    for (uint32_t i = 0; i < SOUND_COUNT; i++) {
        Sound *const sound = &model->sounds[i];
        assert_true(sound_init(sound, NAMES[i], PITCHES[i], i + 1, &error));
        sound->layer = i / 2;
        sound->release_source = (ReleaseSource)i;
        vary_sound(sound, &counter);
    }
    visit_model_fields(model, set_later_field, NULL);
    return model;
}

void varied_sound_add_options(Sound *sound) {
    uint32_t counter = 0;
    sound->has_brightness = true;
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        sound->components[c].brightness = next_value(&counter);
    }
    Error error;
    assert_true(replay_init(sound, 5, 2, 0.0078125F, &error));
    for (size_t i = 0; i < sound->replay.frame_count * replay_frame_size(sound); i++) {
        sound->replay.codes[i] = (uint16_t)(UINT16_MAX * next_value(&counter));
    }
}

#define assert_same(member)                                                                        \
    assert_memory_equal(&found->member, &expected->member, sizeof found->member)

/* The members of version 1 are compared by name, so that one that drops out of a list shows. */
static void assert_same_fields(const void *found, const void *expected, const Field *fields) {
    for (const Field *field = fields; field->name != NULL; field++) {
        if (memcmp((const char *)found + field->offset, (const char *)expected + field->offset,
                   field->count * sizeof(float)) != 0) {
            fail_msg("%s differs", field->name);
        }
    }
}

static void assert_same_statistics(const Statistics *found, const Statistics *expected) {
    assert_same_fields(found, expected, LEVEL_FIELDS);
    assert_same(mean);
    assert_same(median);
    assert_same(deviation);
    assert_same(correlation);
    assert_same(transitions);
    const float largest = fmaxf(-expected->quantiles[0], expected->quantiles[TABLE_POINTS - 1]);
    for (size_t point = 0; point < TABLE_POINTS; point++) {
        assert_near(found->quantiles[point], expected->quantiles[point], largest / 16384.0F);
    }
}

static void assert_same_component(const Component *found, const Component *expected) {
    assert_same_statistics(&found->level, &expected->level);
    assert_same_fields(found, expected, COMPONENT_FIELDS);
    assert_same(drift);
    assert_same(shared);
    assert_same(release_lambda);
    assert_same(release_deviation);
    assert_same(brightness);
    for (size_t point = 0; point < ATTACK_POINTS; point++) {
        assert_near(sqrtf(found->attack[point]), sqrtf(expected->attack[point]), 1.0F / 4000.0F);
    }
}

static void assert_same_sound(const Sound *found, const Sound *expected) {
    assert_string_equal(found->name, expected->name);
    assert_same_fields(found, expected, SOUND_FIELDS);
    assert_same(pitch);
    assert_same(layer);
    assert_same(recorded_db);
    assert_same(sustain_s);
    assert_same(attack_s);
    assert_same(release_s);
    assert_same(release_source);
    assert_same(step_hz);
    assert_same(jitter_cents);
    assert_same(vibrato_cents);
    assert_same(vibrato_hz);
    assert_same(has_brightness);
    assert_same(partial_count);
    assert_same(replay.frame_count);
    assert_same(replay.loop_first);
    assert_same(replay.frame_s);
    for (size_t i = 0; i < expected->replay.frame_count * replay_frame_size(expected); i++) {
        assert_same(replay.codes[i]);
    }
    for (size_t c = 0; c < BAND_COUNT + expected->partial_count; c++) {
        assert_same_component(&found->components[c], &expected->components[c]);
    }
    for (size_t k = 0; k < expected->partial_count; k++) {
        assert_same_statistics(&found->partials[k].ratio, &expected->partials[k].ratio);
        assert_same_fields(&found->partials[k], &expected->partials[k], PARTIAL_FIELDS);
        assert_same(partials[k].phase_cycles);
    }
}

void assert_same_model(const Model *found, const Model *expected) {
    assert_string_equal(found->name, expected->name);
    assert_string_equal(found->credit, expected->credit);
    assert_string_equal(found->settings, expected->settings);
    assert_same_fields(found, expected, MODEL_FIELDS);
    assert_same(gain);
    assert_same(gliss_duration_s);
    assert_same(gliss_gamma);
    assert_same(legato_s);
    assert_same(interpolation);
    assert_same(layer_count);
    assert_same(layer_intensities);
    assert_same(sound_count);
    for (size_t i = 0; i < expected->sound_count; i++) {
        assert_same_sound(&found->sounds[i], &expected->sounds[i]);
    }
}

Model *saved_and_loaded(const Model *model) {
    Error error;
    size_t size = 0;
    uint8_t *const bytes = model_encode(model, &size, &error);
    assert_non_null(bytes);
    Model *const loaded = model_decode(bytes, size, &error);
    assert_non_null(loaded);
    free(bytes);
    return loaded;
}
