#include "model/mix/packed.h"

#include "base/memory.h"
#include "model/struck.h"

#include <stdlib.h>

static size_t row_count(const Sound *sound) {
    return BAND_COUNT + (size_t)sound->partial_count + 1;
}

static void *take(char **storage, size_t size) {
    void *const taken = *storage;
    *storage += size;
    return taken;
}

/* Of its arrays. */
static size_t packed_size(const Sound *sound) {
    return row_count(sound) * (sizeof(LevelRow) + ATTACK_POINTS * sizeof(float)) +
           sound->partial_count * (sizeof(RatioRow) + 2 * sizeof(float));
}

static float struck_point(const Component *component, size_t point) {
    if (component->level.mean <= FAINT) {
        return PACKED_SILENCE;
    }
    const float log_level =
        fast_log(component->level.mean) + (point > 0 ? decay_log_level(component, point) : 0.0F);
    return at_least(log_level, 0.9F * PACKED_SILENCE);
}

static void pack_component(PackedSound *packed, const Sound *sound, size_t c) {
    const size_t count = row_count(sound);
    const Component *const component = &sound->components[smaller(c, count - 2)];
    const Statistics *const level = &component->level;
    packed->levels[c] = (LevelRow){
        .shared = component->shared,
        .release_lambda = component->release_lambda,
        .release_deviation = component->release_deviation,
        .brightness = component->brightness,
        .moments = {level->quantiles[TABLE_POINTS / 2], level->deviation, statistics_skew(level),
                    level->correlation},
    };
    memcpy(packed->levels[c].drift, component->drift, sizeof component->drift);
    for (size_t point = 0; point < ATTACK_POINTS; point++) {
        packed->attack[point * count + c] =
            sound_is_struck(sound) ? struck_point(component, point) : component->attack[point];
    }
}

static void pack_sound(PackedSound *packed, const Sound *sound, char *storage) {
    spectral_envelope_init(&packed->envelope, sound);
    packed->levels = take(&storage, row_count(sound) * sizeof(LevelRow));
    packed->attack = take(&storage, row_count(sound) * ATTACK_POINTS * sizeof(float));
    packed->ratios = take(&storage, sound->partial_count * sizeof(RatioRow));
    packed->phases_cycles = take(&storage, sound->partial_count * sizeof(float));
    packed->ratio_means = take(&storage, sound->partial_count * sizeof(float));
    for (size_t c = 0; c < row_count(sound); c++) {
        pack_component(packed, sound, c);
    }
    for (size_t k = 0; k < sound->partial_count; k++) {
        const Statistics *const ratio = &sound->partials[k].ratio;
        packed->ratios[k] = (RatioRow){ratio->mean - 1.0F,
                                       {ratio->median / ratio->mean - 1.0F, ratio->deviation,
                                        statistics_skew(ratio), ratio->correlation}};
        packed->phases_cycles[k] = sound->partials[k].phase_cycles;
        packed->ratio_means[k] = ratio->mean;
    }
}

bool model_pack(Model *model, Error *error) {
    size_t size = model->sound_count * sizeof(PackedSound);
    for (size_t i = 0; i < model->sound_count; i++) {
        size += packed_size(&model->sounds[i]);
    }
    PackedSound *const packed = memory_new_bulk(size, error);
    if (packed == NULL) {
        return false;
    }
    char *storage = (char *)&packed[model->sound_count];
    for (size_t i = 0; i < model->sound_count; i++) {
        Sound *const sound = &model->sounds[i];
        pack_sound(&packed[i], sound, take(&storage, packed_size(sound)));
        sound->packed = &packed[i];
    }
    free(model->packed);
    model->packed = packed;
    return true;
}
