#include "model/file/decode.h"

#include "base/memory.h"
#include "model/check.h"
#include "model/file/migrate.h"
#include "model/file/reader.h"
#include "model/file/sound_decode.h"
#include "model/mix/packed.h"

#include <stdlib.h>
#include <string.h>

static bool get_head(Reader *reader, Model *model, Error *error) {
    char **const texts[] = {&model->name, &model->credit, &model->settings};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        *texts[i] = reader_text(reader, error);
        if (*texts[i] == NULL) {
            return false;
        }
    }
    uint32_t sound_count = 0;
    if (!reader_count(reader, sizeof(uint32_t), SOUND_LIMIT, &sound_count, error) ||
        !reader_count(reader, sizeof(uint32_t), LAYER_LIMIT, &model->layer_count, error)) {
        return false;
    }
    reader_floats(reader, model->layer_intensities, model->layer_count);
    reader_fields(reader, model, MODEL_FIELDS);
    model->interpolation = (Interpolation)reader_number(reader, sizeof(uint8_t));
    model->sounds = memory_new(sound_count, sizeof(Sound), error);
    if (model->sounds == NULL) {
        return false;
    }
    model->sound_count = sound_count;
    return reader_finish(reader, error);
}

static size_t pooled_size(const Sound *sound) {
    return (BAND_COUNT + sound->partial_count) * sizeof(Component) +
           sound->partial_count * sizeof(Partial);
}

static void place_in_pool(Sound *sound, void *storage) {
    _Static_assert(_Alignof(Component) == _Alignof(Partial), "they alternate in the pool");
    sound->pooled = true;
    sound->components = storage;
    sound->partials = (void *)(sound->components + BAND_COUNT + sound->partial_count);
}

/* The first pass finds the size of the pool, the second fills it. */
static bool get_sounds(Reader *file, SoundSection *sections, Model *model, Error *error) {
    size_t size = 0;
    for (size_t i = 0; i < model->sound_count; i++) {
        if (!sound_decode_start(file, &sections[i], &model->sounds[i], error)) {
            return false;
        }
        size += pooled_size(&model->sounds[i]);
    }
    model->pool = memory_new_bulk(size, error);
    if (model->pool == NULL) {
        return false;
    }
    char *storage = model->pool;
    for (size_t i = 0; i < model->sound_count; i++) {
        place_in_pool(&model->sounds[i], storage);
        if (!sound_decode_rest(&sections[i], &model->sounds[i], error)) {
            return false;
        }
        storage += pooled_size(&model->sounds[i]);
    }
    return true;
}

static bool get_sections(Reader *file, Model *model, Error *error) {
    Reader content;
    if (!reader_section(file, TAG_HEAD, &content, error) || !get_head(&content, model, error)) {
        return false;
    }
    SoundSection *const sections = memory_new(model->sound_count, sizeof *sections, error);
    const bool read = sections != NULL && get_sounds(file, sections, model, error);
    free(sections);
    return read && reader_end_file(file, error);
}

static bool get_model(Reader *file, Model *model, Error *error) {
    if (!get_sections(file, model, error)) {
        return false;
    }
    return model_migrate(model, file->version, error) && model_check(model, error) &&
           model_pack(model, error);
}

static bool get_signature(Reader *file, Error *error) {
    char magic[MAGIC_SIZE];
    reader_bytes(file, magic, sizeof magic);
    const uint32_t version = reader_number(file, sizeof version);
    file->version = version;
    if (memcmp(magic, FORMAT_MAGIC, sizeof magic) != 0 || version == 0) {
        return error_set(error, "not a glooo model; glooo-model makes one from recordings");
    }
    return version <= MODEL_FORMAT_VERSION ||
           error_set_code(error, GLOOO_ERROR_NEWER_FORMAT,
                          "the model has format version %u, but this glooo reads up to %d; "
                          "update glooo",
                          version, MODEL_FORMAT_VERSION);
}

Model *model_decode(const uint8_t *bytes, size_t size, Error *error) {
    Reader file = {.bytes = bytes, .size = size};
    Model *const model = get_signature(&file, error) ? memory_new(1, sizeof *model, error) : NULL;
    if (model == NULL || get_model(&file, model, error)) {
        return model;
    }
    model_free(model);
    if (memory_ran_out(error)) {
        return NULL;
    }
    const Error cause = *error;
    error_set_code(error, GLOOO_ERROR_DAMAGED,
                   "the model is damaged (%s); copy it again, or rebuild it with glooo-model",
                   cause.message);
    return NULL;
}
