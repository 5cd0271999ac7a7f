#include "model/model.h"

#include "base/memory.h"

#include <stdatomic.h>
#include <stdlib.h>

/* Standard deviations whose parabolas stay within the ranges of a table. */
static const float WIDEST_LEVEL = 1.0F;
static const float WIDEST_RATIO = 0.2F;

Model *model_new(const char *name, const char *credit, const char *settings, uint32_t sound_count,
                 Error *error) {
    Model *const model = memory_new(1, sizeof *model, error);
    if (model == NULL) {
        return NULL;
    }
    *model = (Model){
        .name = memory_copy_text(name, error),
        .credit = memory_copy_text(credit, error),
        .settings = memory_copy_text(settings, error),
        .gain = 1.0F,
        .gliss_duration_s = DEFAULT_GLISS_DURATION_S,
        .gliss_gamma = DEFAULT_GLISS_GAMMA,
        .legato_s = DEFAULT_LEGATO_S,
        .layer_count = 1,
        .layer_intensities = {1.0F},
        .sounds = memory_new(sound_count, sizeof(Sound), error),
    };
    if (model->name == NULL || model->credit == NULL || model->settings == NULL ||
        model->sounds == NULL) {
        model_free(model);
        return NULL;
    }
    model->sound_count = sound_count;
    return model;
}

Model *model_share(Model *model) {
    atomic_fetch_add(&model->sharers, 1);
    return model;
}

void model_free(Model *model) {
    if (model == NULL || atomic_fetch_sub(&model->sharers, 1) > 0) {
        return;
    }
    for (uint32_t i = 0; i < model->sound_count; i++) {
        sound_clear(&model->sounds[i]);
    }
    free(model->packed);
    free(model->pool);
    free(model->sounds);
    free(model->settings);
    free(model->credit);
    free(model->name);
    free(model);
}

static void simplify(Statistics *statistics, float widest) {
    if (statistics->deviation > 0.0F && statistics->deviation <= widest) {
        statistics_simplify(statistics, statistics_skew_code(statistics));
    }
}

void model_simplify(Model *model) {
    for (Sound *sound = model->sounds; sound < model->sounds + model->sound_count; sound++) {
        for (size_t band = 0; band < BAND_COUNT; band++) {
            simplify(&sound->components[band].level, WIDEST_LEVEL);
        }
        for (size_t k = TABLED_PARTIALS; k < sound->partial_count; k++) {
            simplify(&sound->components[BAND_COUNT + k].level, WIDEST_LEVEL);
            simplify(&sound->partials[k].ratio, WIDEST_RATIO);
        }
    }
}

uint32_t model_replay_count(const Model *model) {
    uint32_t count = 0;
    for (size_t i = 0; i < model->sound_count; i++) {
        count += model->sounds[i].replay.codes != NULL;
    }
    return count;
}

uint32_t model_brightness_count(const Model *model) {
    uint32_t count = 0;
    for (size_t i = 0; i < model->sound_count; i++) {
        count += model->sounds[i].has_brightness;
    }
    return count;
}
