#include "model/file/sound_decode.h"

#include "model/replay.h"

#include <math.h>

static void get_statistics(Reader *reader, Statistics *statistics, const Field *fields) {
    reader_fields(reader, statistics, fields);
    if (statistics->deviation == 0.0F) {
        const Statistics stored = *statistics;
        statistics_still(statistics, stored.mean);
        statistics->median = stored.median;
        statistics->correlation = stored.correlation;
        return;
    }
    const int shift = (int)reader_number(reader, sizeof(uint8_t));
    if (shift == SIMPLE_TABLES && reader->version >= 2) {
        statistics_simplify(statistics, (int8_t)reader_number(reader, sizeof(int8_t)));
        return;
    }
    const float scale = ldexpf(1.0F, -shift);
    for (size_t point = 0; point < TABLE_POINTS; point++) {
        const int16_t code = (int16_t)reader_number(reader, sizeof code);
        statistics->quantiles[point] = scale * (float)code;
    }
    reader_bytes(reader, statistics->transitions, sizeof statistics->transitions);
}

static void get_component(Reader *reader, Component *component) {
    get_statistics(reader, &component->level, LEVEL_FIELDS);
    reader_fields(reader, component, COMPONENT_FIELDS);
    for (size_t point = 1; point < ATTACK_POINTS - 1; point++) {
        const float root = (float)reader_number(reader, sizeof(uint16_t)) / ATTACK_CODE_ONE;
        component->attack[point] = root * root;
    }
    component->attack[ATTACK_POINTS - 1] = 1.0F;
}

static bool get_sound_start(Reader *reader, Sound *sound, Error *error) {
    sound->name = reader_text(reader, error);
    if (sound->name == NULL ||
        !reader_count(reader, sizeof(uint16_t), PARTIAL_LIMIT, &sound->partial_count, error)) {
        return false;
    }
    /* A small file must not be able to claim gigabytes. */
    const size_t attack_size = (ATTACK_POINTS - 2) * sizeof(uint16_t);
    return reader->size >= (BAND_COUNT + sound->partial_count) * attack_size ||
           error_set(error, "a sound is too short for its partials");
}

static bool get_sound_rest(Reader *reader, Sound *sound, Error *error) {
    sound->layer = reader_number(reader, sizeof(uint8_t));
    sound->release_source = (ReleaseSource)reader_number(reader, sizeof(uint8_t));
    reader_fields(reader, sound, SOUND_FIELDS);
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        get_component(reader, &sound->components[c]);
    }
    for (size_t k = 0; k < sound->partial_count; k++) {
        get_statistics(reader, &sound->partials[k].ratio, RATIO_FIELDS);
        reader_fields(reader, &sound->partials[k], PARTIAL_FIELDS);
    }
    return reader_finish(reader, error);
}

static bool get_brightness(const Reader *file, Sound *sound, Error *error) {
    Reader reader;
    sound->has_brightness = reader_find_optional(*file, TAG_BRIGHTNESS, &reader);
    for (size_t c = 0; sound->has_brightness && c < BAND_COUNT + sound->partial_count; c++) {
        reader_floats(&reader, &sound->components[c].brightness, 1);
    }
    return !sound->has_brightness || reader_finish(&reader, error);
}

static bool get_replay(const Reader *file, Sound *sound, Error *error) {
    Reader reader;
    if (!reader_find_optional(*file, TAG_REPLAY, &reader)) {
        return true;
    }
    const uint32_t frame_count = reader_number(&reader, sizeof(uint16_t));
    const uint32_t loop_first = reader_number(&reader, sizeof(uint16_t));
    float frame_s = 0.0F;
    reader_floats(&reader, &frame_s, 1);
    const size_t code_count = frame_count * replay_frame_size(sound);
    if (reader.size != code_count * sizeof(uint16_t)) {
        return error_set(error, "a sound's trajectories have the wrong size");
    }
    if (!replay_init(sound, frame_count, loop_first, frame_s, error)) {
        return false;
    }
    for (size_t i = 0; i < code_count; i++) {
        sound->replay.codes[i] = (uint16_t)reader_number(&reader, sizeof(uint16_t));
    }
    return true;
}

bool sound_decode_start(Reader *file, SoundSection *section, Sound *sound, Error *error) {
    if (!reader_section(file, TAG_SOUND, &section->content, error)) {
        return false;
    }
    section->rest = *file;
    return get_sound_start(&section->content, sound, error);
}

bool sound_decode_rest(SoundSection *section, Sound *sound, Error *error) {
    return get_sound_rest(&section->content, sound, error) &&
           get_brightness(&section->rest, sound, error) && get_replay(&section->rest, sound, error);
}
