#include "support/plain_model.h"

#include "analysis/fit/training.h"
#include "dsp/random.h"
#include "model/mix/packed.h"
#include "support/test.h"

#include <math.h>
#include <stdlib.h>

Model *plain_model(const PlainSound *sounds, uint32_t count) {
    Error error;
    Model *const model = model_new("plain", "", "", count, &error);
    assert_non_null(model);
    model->layer_count = sounds[count - 1].layer + 1;
    for (uint32_t layer = 0; layer < model->layer_count; layer++) {
        model->layer_intensities[layer] = (float)(layer + 1) / (float)model->layer_count;
    }
    for (size_t i = 0; i < count; i++) {
        Sound *const sound = &model->sounds[i];
        assert_true(sound_init(sound, "note", sounds[i].pitch, sounds[i].partial_count, &error));
        sound->layer = sounds[i].layer;
        for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
            statistics_still(&sound->components[c].level,
                             c < BAND_COUNT ? sounds[i].band_rms
                                            : sounds[i].amplitude / (float)(c - BAND_COUNT + 1));
        }
    }
    return model;
}

const Model *packed(const Model *model) {
    const union {
        const Model *given;
        Model *own;
    } made = {model};
    Error error;
    assert_true(model == NULL || model_pack(made.own, &error));
    return model;
}

float *first_order_process(size_t count, double correlation, uint64_t seed) {
    float *const values = calloc(count, sizeof *values);
    assert_non_null(values);
    Random random = {seed};
    double value = 0.0;
    for (size_t i = 0; i < count; i++) {
        const double radius = sqrt(-2.0 * log(1.0 - random_uniform(&random)));
        const double normal = radius * cos(2.0 * M_PI * random_uniform(&random));
        value = correlation * value + sqrt(1.0 - correlation * correlation) * normal;
        values[i] = (float)value;
    }
    return values;
}

static void train(Statistics *statistics, const float *process, size_t count, float deviation) {
    Error error;
    float excursions[2000];
    for (size_t i = 0; i < count; i++) {
        excursions[i] = deviation * process[i];
    }
    assert_true(statistics_train(statistics, statistics->mean, excursions, count, 1, &error));
}

void plain_model_enliven(Model *model) {
    const size_t count = 2000;
    float *const process = first_order_process(count, 0.0, 1);
    for (size_t i = 0; i < model->sound_count; i++) {
        Sound *const sound = &model->sounds[i];
        sound->step_hz = 75.0F;
        sound->jitter_cents[1] = sound->jitter_cents[3] = 2.0F;
        for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
            Component *const component = &sound->components[c];
            train(&component->level, process, count, 0.03F);
            component->drift[1] = component->drift[2] = 0.07F;
            component->shared = 0.6F;
        }
        for (size_t k = 0; k < sound->partial_count; k++) {
            train(&sound->partials[k].ratio, process, count, 0.001F);
        }
    }
    free(process);
}
