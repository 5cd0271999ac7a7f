#include "model/sound.h"

#include "base/memory.h"
#include "dsp/units.h"

#include <stdlib.h>

const float FLUCTUATION_EDGES_HZ[JITTER_BANDS + 1] = {0.4F, 1.0F, 2.15F, 4.64F, 10.0F, 30.0F};

static const float DEFAULT_ATTACK_S = 0.05F;
static const float SPEAKING_POWER = 0.003F;
static const float DEFAULT_RELEASE_S = 0.45F;

static void init_component(Component *component) {
    statistics_still(&component->level, 0.0F);
    for (size_t point = 0; point < ATTACK_POINTS; point++) {
        component->attack[point] = attack_point_time((float)point);
    }
}

/* As in strings and air columns, high partials die first; the noise stops with the excitation. */
static void set_default_release(Sound *sound) {
    const float f0_khz = (float)pitch_to_hz(sound->pitch) / 1000.0F;
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        const float lambda =
            c < BAND_COUNT ? 10.0F
                           : 2.0F + 4.0F * sqrtf(partial_frequency(f0_khz, c - BAND_COUNT, 1.0F));
        sound->components[c].release_lambda = lambda;
        sound->components[c].release_deviation = 0.2F * lambda;
    }
    sound->release_s = DEFAULT_RELEASE_S;
    sound->release_source = RELEASE_DEFAULT;
}

bool sound_init(Sound *sound, const char *name, float pitch, uint32_t partial_count, Error *error) {
    *sound = (Sound){
        .name = memory_copy_text(name, error),
        .pitch = pitch,
        .attack_s = DEFAULT_ATTACK_S,
        .attack_speed = 1.0F,
        .step_hz = (float)FRAMES_PER_SECOND,
        .partial_count = partial_count,
        .components = memory_new(BAND_COUNT + partial_count, sizeof(Component), error),
        .partials = memory_new(partial_count, sizeof(Partial), error),
    };
    if (sound->name == NULL || sound->components == NULL || sound->partials == NULL) {
        sound_clear(sound);
        return false;
    }
    for (size_t c = 0; c < BAND_COUNT + partial_count; c++) {
        init_component(&sound->components[c]);
    }
    for (size_t k = 0; k < partial_count; k++) {
        statistics_still(&sound->partials[k].ratio, 1.0F);
    }
    set_default_release(sound);
    return true;
}

void sound_clear(Sound *sound) {
    if (!sound->pooled) {
        free(sound->partials);
        free(sound->components);
    }
    free(sound->replay.codes);
    free(sound->name);
    *sound = (Sound){0};
}

double sound_partial_hz(const Sound *sound, size_t k) {
    return partial_frequency((float)pitch_to_hz(sound->pitch), k, sound->partials[k].ratio.mean);
}

float sound_rms(const Sound *sound) {
    double power = 0.0;
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        const double level = sound->components[c].level.mean;
        power += level * level * (c < BAND_COUNT ? 1.0 : 0.5);
    }
    return (float)sqrt(power);
}

float sound_attack_power(const Sound *sound, size_t first, size_t end, float time_s) {
    const TablePlace place = attack_place(time_s / (sound->attack_s + sound->settling_s));
    float power = 0.0F;
    for (size_t c = first; c < smaller(end, BAND_COUNT + sound->partial_count); c++) {
        const Component *const component = &sound->components[c];
        const float level = component->level.mean * table_read(component->attack, place);
        power += level * level * (c < BAND_COUNT ? 1.0F : 0.5F);
    }
    return power;
}

float sound_speaking_s(const Sound *sound) {
    const float least_power = SPEAKING_POWER * powf(sound_rms(sound), 2.0F);
    float time_s = 0.0F;
    for (size_t point = 1; point < ATTACK_POINTS &&
                           sound_attack_power(sound, 0, COMPONENT_LIMIT, time_s) < least_power;
         point++) {
        time_s = (sound->attack_s + sound->settling_s) * attack_point_time((float)point);
    }
    return time_s;
}
