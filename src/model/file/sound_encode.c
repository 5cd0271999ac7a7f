#include "model/file/sound_encode.h"

#include "model/replay.h"

#include <math.h>

/* The scale is a power of two, so decoding is exact and encoding again gives the same codes. */
static void put_quantiles(Writer *writer, const float *quantiles) {
    const int code_bits = 15;
    const float largest = fmaxf(fabsf(quantiles[0]), fabsf(quantiles[TABLE_POINTS - 1]));
    int exponent = 0;
    (void)frexpf(fmaxf(largest, ldexpf(0.5F, code_bits - QUANTILE_SHIFT_MAX)), &exponent);
    const int shift = code_bits - exponent;
    writer_number(writer, (uint32_t)shift, sizeof(uint8_t));
    for (size_t point = 0; point < TABLE_POINTS; point++) {
        const float code = fminf(fmaxf(ldexpf(quantiles[point], shift), -INT16_MAX), INT16_MAX);
        writer_number(writer, (uint32_t)lroundf(code), sizeof(int16_t));
    }
}

static void put_statistics(Writer *writer, const Statistics *statistics, const Field *fields) {
    writer_fields(writer, statistics, fields);
    if (statistics->deviation == 0.0F) {
        return;
    }
    if (statistics_is_simple(statistics)) {
        writer_number(writer, SIMPLE_TABLES, sizeof(uint8_t));
        writer_number(writer, (uint8_t)statistics_skew_code(statistics), sizeof(int8_t));
    } else {
        put_quantiles(writer, statistics->quantiles);
        writer_bytes(writer, statistics->transitions, sizeof statistics->transitions);
    }
}

static void put_component(Writer *writer, const Component *component) {
    put_statistics(writer, &component->level, LEVEL_FIELDS);
    writer_fields(writer, component, COMPONENT_FIELDS);
    for (size_t point = 1; point < ATTACK_POINTS - 1; point++) {
        writer_number(writer, (uint32_t)lroundf(sqrtf(component->attack[point]) * ATTACK_CODE_ONE),
                      sizeof(uint16_t));
    }
}

static void put_sound(Writer *writer, const Sound *sound) {
    const size_t start = writer_begin_section(writer, TAG_SOUND);
    writer_text(writer, sound->name);
    writer_number(writer, sound->partial_count, sizeof(uint16_t));
    writer_number(writer, sound->layer, sizeof(uint8_t));
    writer_number(writer, sound->release_source, sizeof(uint8_t));
    writer_fields(writer, sound, SOUND_FIELDS);
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        put_component(writer, &sound->components[c]);
    }
    for (size_t k = 0; k < sound->partial_count; k++) {
        put_statistics(writer, &sound->partials[k].ratio, RATIO_FIELDS);
        writer_fields(writer, &sound->partials[k], PARTIAL_FIELDS);
    }
    writer_end_section(writer, start);
}

static void put_brightness(Writer *writer, const Sound *sound) {
    const size_t start = writer_begin_section(writer, TAG_BRIGHTNESS);
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        writer_floats(writer, &sound->components[c].brightness, 1);
    }
    writer_end_section(writer, start);
}

static void put_replay(Writer *writer, const Sound *sound) {
    const Replay *const replay = &sound->replay;
    const size_t start = writer_begin_section(writer, TAG_REPLAY);
    writer_number(writer, replay->frame_count, sizeof(uint16_t));
    writer_number(writer, replay->loop_first, sizeof(uint16_t));
    writer_floats(writer, &replay->frame_s, 1);
    for (size_t i = 0; i < replay->frame_count * replay_frame_size(sound); i++) {
        writer_number(writer, replay->codes[i], sizeof(uint16_t));
    }
    writer_end_section(writer, start);
}

void sound_encode(Writer *writer, const Sound *sound) {
    put_sound(writer, sound);
    if (sound->has_brightness) {
        put_brightness(writer, sound);
    }
    if (sound->replay.codes != NULL) {
        put_replay(writer, sound);
    }
}
