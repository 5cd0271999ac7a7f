#include "sample_library/soundfont/font_sample.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "io/path.h"
#include "sample_library/notation.h"

#include <stdlib.h>
#include <string.h>

enum {
    TYPE_COMPRESSED = 0x10,
    TYPE_ROM = 0x8000,
    UNPITCHED_KEY = 60,
};

FontSample font_sample(const Font *font, size_t index) {
    const uint8_t *const record = font_record(font, FONT_SAMPLES, index);
    const uint16_t type = font_u16(record + 44);
    FontSample sample = {
        .start = font_u32(record + 20),
        .end = font_u32(record + 24),
        .loop_start = font_u32(record + 28),
        .loop_end = font_u32(record + 32),
        .rate_hz = font_u32(record + 36),
        .key = record[40] <= MIDI_MAX ? record[40] : UNPITCHED_KEY,
        .correction_cents = record[41] < 128 ? record[41] : record[41] - 256,
        .is_compressed = (type & TYPE_COMPRESSED) != 0,
        .is_in_rom = (type & TYPE_ROM) != 0,
    };
    if (!sample.is_compressed) {
        sample.loop_start -= sample.start;
        sample.loop_end -= sample.start;
    }
    return sample;
}

static FontBytes bytes_of(const Font *font, const FontSample *sample) {
    const uint64_t unit = sample->is_compressed ? 1 : sizeof(int16_t);
    return (FontBytes){font->sample_data.offset + unit * sample->start,
                       unit * (sample->end - sample->start)};
}

bool font_sample_check(const Font *font, const FontSample *sample, Error *error) {
    if (sample->is_in_rom) {
        return error_set(error, "it lies in a sound card's ROM, not in the file");
    }
    const FontBytes bytes = bytes_of(font, sample);
    if (sample->end <= sample->start ||
        bytes.offset + bytes.size > font->sample_data.offset + font->sample_data.size) {
        return error_set(error, "it is empty, or lies outside the SoundFont's sample data");
    }
    if (sample->rate_hz < RATE_MIN_HZ || sample->rate_hz > RATE_MAX_HZ) {
        return error_set(error, "its rate of %u Hz is not within %d to %d Hz", sample->rate_hz,
                         RATE_MIN_HZ, RATE_MAX_HZ);
    }
    return bytes.size / sizeof(int16_t) <= (uint64_t)RECORDING_LIMIT_S * sample->rate_hz ||
           error_set(error, "longer than the limit of %d minutes", RECORDING_LIMIT_S / 60);
}

char *font_sample_path(const Font *font, const char *font_path, size_t index, Error *error) {
    FontName name = font_name(font, FONT_SAMPLES, index);
    for (char *slash = name.text; (slash = strpbrk(slash, "/\\")) != NULL;) {
        *slash = '_';
    }
    char path[PATH_MAX + 2 * sizeof name];
    (void)c_snprintf(path, sizeof path, "%s/%s@%zu", font_path, name.text, index);
    return memory_copy_text(path, error);
}

bool font_sample_split_path(const char *path, char font_path[static PATH_MAX]) {
    const int length = (int)(path_name(path) - path) - 1;
    return length > 0 && c_snprintf(font_path, PATH_MAX, "%.*s", length, path) < PATH_MAX &&
           font_has_extension(font_path) && path_is_file(font_path);
}

static bool convert(const uint8_t *bytes, size_t count, Recording *recording, Error *error) {
    recording->samples = memory_new(count, sizeof(float), error);
    if (recording->samples == NULL) {
        return false;
    }
    recording->sample_count = count;
    for (size_t i = 0; i < count; i++) {
        recording->samples[i] = (float)font_i16(bytes + i * sizeof(int16_t)) / 32768.0F;
    }
    return true;
}

static bool read_sample(const Font *font, const char *name, Recording *recording, Error *error) {
    const char *const mark = strrchr(name, '@');
    char *end = NULL;
    const size_t index = mark != NULL ? strtoul(mark + 1, &end, 10) : SIZE_MAX;
    if (index >= font->counts[FONT_SAMPLES] || mark == NULL || end == mark + 1 || *end != '\0') {
        return error_set(error, "the SoundFont has no such sample; --dry-run lists a preset's");
    }
    const FontSample sample = font_sample(font, index);
    const FontBytes range = bytes_of(font, &sample);
    uint8_t *const bytes =
        font_sample_check(font, &sample, error) ? font_read_bytes(font, range, error) : NULL;
    const bool read =
        bytes != NULL &&
        (sample.is_compressed ? recording_decode(bytes, (size_t)range.size, recording, error)
                              : convert(bytes, sample.end - sample.start, recording, error));
    recording->rate_hz = sample.rate_hz; /* the font's word counts, not the Ogg stream's */
    free(bytes);
    return read;
}

bool font_sample_or_file_read(const char *path, Recording *recording, Error *error) {
    char font_path[PATH_MAX];
    if (!font_sample_split_path(path, font_path)) {
        return recording_read(path, recording, error);
    }
    *recording = (Recording){0};
    Font font;
    const bool read =
        font_open(&font, font_path, error) && read_sample(&font, path_name(path), recording, error);
    font_close(&font);
    return read || error_prefix(error, "%s", path);
}
