#include "base/memory.h"
#include "model/even_attacks.h"
#include "model/file/model_file.h"
#include "model/file/named_model.h"
#include "support/plain_model.h"
#include "support/scratch.h"
#include "support/varied_model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define FIXTURE "tests/model/version1.glooo"

enum {
    SIGNATURE_SIZE = 12,
    SECTION_OVERHEAD = 12,
};

typedef struct {
    uint8_t *bytes;
    size_t size;
} Encoded;

/* Frees the model. */
static Encoded encode(Model *model) {
    Error error;
    Encoded encoded;
    assert_non_null(model);
    encoded.bytes = model_encode(model, &encoded.size, &error);
    assert_non_null(encoded.bytes);
    model_free(model);
    return encoded;
}

/* They follow from the envelopes as the file rounds them. */
static void add_rises(Model *model) {
    Error error;
    Model *const rounded = saved_and_loaded(model);
    assert_true(attacks_even_out(rounded, &error));
    for (size_t i = 0; i < model->sound_count; i++) {
        memcpy(model->sounds[i].rise, rounded->sounds[i].rise, sizeof model->sounds[i].rise);
        model->sounds[i].attack_speed = rounded->sounds[i].attack_speed;
    }
    model_free(rounded);
}

/* Frees the model. One of version 1 has had its attacks evened out. */
static void assert_is_varied_model(Model *model, uint32_t version) {
    assert_non_null(model);
    Model *const expected = varied_model();
    if (version == 1) {
        add_rises(expected);
    }
    assert_same_model(model, expected);
    model_free(expected);
    model_free(model);
}

static size_t content_size(const uint8_t *section) {
    return section[4] + 256 * (size_t)section[5];
}

static void seal(uint8_t *section, size_t size) {
    const uLong checksum = crc32_z(0, section, 8 + size);
    for (size_t i = 0; i < 4; i++) {
        section[8 + size + i] = (uint8_t)(checksum >> (8 * i));
    }
}

static void test_a_file_of_version_1_opens_whole(void **state) {
    (void)state;
    Error error;
    assert_is_varied_model(model_load(FIXTURE, &error), 1);
}

static void test_a_file_of_version_1_gets_no_contour_pulse_air_or_variation(void **state) {
    (void)state;
    static const Sound NEUTRAL;
    Error error;
    Model *const model = model_load(FIXTURE, &error);
    assert_non_null(model);
    assert_memory_equal(&model->variation, &(Variation){0}, sizeof(Variation));
    for (const Sound *sound = model->sounds; sound < model->sounds + model->sound_count; sound++) {
        assert_true(sound->settling_s == 0.0F && sound->attack_fluctuation == 0.0F);
        assert_memory_equal(sound->attack_cents, NEUTRAL.attack_cents, sizeof sound->attack_cents);
        assert_memory_equal(&sound->pulse, &NEUTRAL.pulse, sizeof sound->pulse);
        assert_memory_equal(sound->air, NEUTRAL.air, sizeof sound->air);
    }
    model_free(model);
}

static void test_the_fields_of_later_versions_come_back(void **state) {
    (void)state;
    Model *const model = varied_model();
    varied_model_add_later_fields(model);
    assert_true(model->variation.contour > 0.0F && model->sounds[2].air[AIR_BANDS - 1] > 0.0F);
    Model *const loaded = saved_and_loaded(model);
    assert_same_model(loaded, model);
    model_free(loaded);
    model_free(model);
}

static void test_a_file_of_each_later_version_opens_whole(void **state) {
    (void)state;
    Model *const expected = varied_model();
    for (uint32_t version = 2; version <= MODEL_FORMAT_VERSION; version++) {
        char path[64];
        (void)snprintf(path, sizeof path, "tests/model/version%u.glooo", version);
        Error error;
        Model *const loaded = model_load(path, &error);
        assert_non_null(loaded);
        varied_model_add_fields_of(expected, version);
        assert_same_model(loaded, expected);
        model_free(loaded);
    }
    model_free(expected);
}

static void test_brightness_and_trajectories_come_back_with_their_own_sound(void **state) {
    (void)state;
    Model *const model = varied_model();
    varied_sound_add_options(&model->sounds[1]);
    Model *const loaded = saved_and_loaded(model);
    assert_same_model(loaded, model);
    model_free(loaded);
    model_free(model);
}

static void test_saving_a_loaded_model_gives_the_same_bytes(void **state) {
    (void)state;
    static const float LARGEST[] = {0.0F, 1e-30F, 3e-9F, 0.249999F, 0.25F, 0.999999F, 1.0F};
    for (size_t i = 0; i < COUNT_OF(LARGEST); i++) {
        Model *const model = varied_model();
        Component *const component = &model->sounds[0].components[BAND_COUNT];
        for (size_t point = 0; point < TABLE_POINTS; point++) {
            component->level.quantiles[point] = LARGEST[i] * (((float)point - 10.0F) / 10.0F);
        }
        component->attack[1] = 1000.0F * LARGEST[i];
        Error error;
        const Encoded first = encode(model);
        const Encoded second = encode(model_decode(first.bytes, first.size, &error));
        assert_int_equal(first.size, second.size);
        assert_memory_equal(first.bytes, second.bytes, first.size);
        free(first.bytes);
        free(second.bytes);
    }
}

static void test_every_cut_and_every_changed_byte_is_refused(void **state) {
    (void)state;
    Model *const model = varied_model();
    varied_sound_add_options(&model->sounds[2]);
    const Encoded file = encode(model);
    Error error;
    for (size_t at = 0; at < file.size; at++) {
        assert_null(model_decode(file.bytes, at, &error));
        assert_int_equal(error.code,
                         at < SIGNATURE_SIZE ? GLOOO_ERROR_INVALID : GLOOO_ERROR_DAMAGED);
        file.bytes[at] ^= 0x20U;
        assert_null(model_decode(file.bytes, file.size, &error));
        assert_true(at < SIGNATURE_SIZE || error.code == GLOOO_ERROR_DAMAGED);
        file.bytes[at] ^= 0x20U;
    }
    free(encode(model_decode(file.bytes, file.size, &error)).bytes);
    free(file.bytes);
}

static void test_nonsense_under_a_right_checksum_is_refused_or_valid(void **state) {
    (void)state;
    const Encoded file = encode(varied_model());
    uint8_t *section = file.bytes + SIGNATURE_SIZE;
    size_t refused = 0;
    for (size_t index = 0; index < 2; index++) {
        const size_t size = content_size(section);
        for (uint8_t *byte = section + 8; byte < section + 8 + size; byte++) {
            const uint8_t before = *byte;
            *byte = 0xFF;
            seal(section, size);
            Error error;
            Model *const model = model_decode(file.bytes, file.size, &error);
            if (model != NULL) {
                free(encode(model).bytes);
            } else {
                assert_null(strstr(error.message, "checksum"));
                refused++;
            }
            *byte = before;
        }
        seal(section, size);
        section += size + SECTION_OVERHEAD;
    }
    assert_true(refused > 1000);
    free(file.bytes);
}

static Model *decode_with_section(const char *tag, Error *error) {
    const Encoded file = encode(varied_model());
    uint8_t section[SECTION_OVERHEAD + 3] = {[4] = 3, [8] = 'n', 'e', 'w'};
    memcpy(section, tag, 4);
    seal(section, 3);
    const size_t at = SIGNATURE_SIZE + content_size(file.bytes + SIGNATURE_SIZE) + SECTION_OVERHEAD;
    uint8_t *const bytes = test_malloc(file.size + sizeof section);
    memcpy(bytes, file.bytes, at);
    memcpy(bytes + at, section, sizeof section);
    memcpy(bytes + at + sizeof section, file.bytes + at, file.size - at);
    Model *const model = model_decode(bytes, file.size + sizeof section, error);
    test_free(bytes);
    free(file.bytes);
    return model;
}

static void test_only_optional_unknown_sections_are_skipped(void **state) {
    (void)state;
    Error error;
    assert_is_varied_model(decode_with_section("next", &error), MODEL_FORMAT_VERSION);
    assert_is_varied_model(decode_with_section("traj", &error),
                           MODEL_FORMAT_VERSION); /* it follows no sound */
    assert_null(decode_with_section("NEXT", &error));
    assert_mentions(error, "NEXT");
}

static void test_a_newer_version_asks_for_an_update(void **state) {
    (void)state;
    const Encoded file = encode(varied_model());
    file.bytes[8] = MODEL_FORMAT_VERSION + 1;
    Error error;
    assert_null(model_decode(file.bytes, file.size, &error));
    assert_mentions(error, "update glooo");
    assert_int_equal(error.code, GLOOO_ERROR_NEWER_FORMAT);
    free(file.bytes);
}

static void test_a_model_that_cannot_be_loaded_gives_the_code_of_the_cause(void **state) {
    (void)state;
    static const struct {
        const char *name;
        GloooStatus code;
    } CASES[] = {
        {"no-such-model", GLOOO_ERROR_NOT_FOUND},
        {"tests/model/missing.glooo", GLOOO_ERROR_NOT_FOUND},
        {FIXTURE "/inside.glooo", GLOOO_ERROR_SYSTEM},
        {"tests/model/test_model_file.c", GLOOO_ERROR_INVALID},
    };
    Error error;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        assert_null(model_load(CASES[i].name, &error));
        assert_int_equal(error.code, CASES[i].code);
    }
    char path[PATH_MAX];
    assert_false(named_model_find((ModelSlot){0}, "no-such-model",
                                  (const char *[SLOT_COUNT]){"a", "b"}, path, &error));
    assert_int_equal(error.code, GLOOO_ERROR_NOT_FOUND);
}

static void test_simple_tables_take_two_bytes_and_come_back_exactly(void **state) {
    (void)state;
    Model *const model = plain_model(&(PlainSound){60, 0, 20, 0.1F, 0.01F}, 1);
    plain_model_enliven(model);
    Statistics *const level = &model->sounds[0].components[BAND_COUNT + 15].level;
    level->correlation = 0.6F;
    for (size_t point = 0; point < TABLE_POINTS; point++) {
        const float score = statistics_point_score(point);
        level->quantiles[point] = level->deviation * (score + 0.1F * (score * score - 1.0F));
    }
    const Statistics measured = *level;
    const Encoded full = encode(saved_and_loaded(model));
    model_simplify(model);
    for (size_t point = 0; point < TABLE_POINTS; point++) {
        assert_near(level->quantiles[point], measured.quantiles[point], 0.005 * level->deviation);
    }
    assert_int_equal(level->transitions[20][10], 120 + 72); /* 0.6 of the way from the middle */
    assert_int_equal(level->transitions[10][20], 120 + 96); /* the root of 1 - 0.36 */

    Model *const loaded = saved_and_loaded(model);
    assert_memory_equal(loaded->sounds[0].components[BAND_COUNT + 15].level.quantiles,
                        level->quantiles, sizeof level->quantiles);
    const Encoded simple = encode(model);
    const Encoded again = encode(loaded);
    const size_t saved = TABLE_POINTS * (2 + STATE_COUNT) - 1;
    assert_int_equal(full.size - simple.size, (BAND_COUNT + 2 * (20 - TABLED_PARTIALS)) * saved);
    assert_int_equal(again.size, simple.size);
    assert_memory_equal(again.bytes, simple.bytes, simple.size);
    free(full.bytes);
    free(simple.bytes);
    free(again.bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_file_of_version_1_opens_whole),
        cmocka_unit_test(test_a_file_of_version_1_gets_no_contour_pulse_air_or_variation),
        cmocka_unit_test(test_a_file_of_each_later_version_opens_whole),
        cmocka_unit_test(test_the_fields_of_later_versions_come_back),
        cmocka_unit_test(test_brightness_and_trajectories_come_back_with_their_own_sound),
        cmocka_unit_test(test_saving_a_loaded_model_gives_the_same_bytes),
        cmocka_unit_test(test_simple_tables_take_two_bytes_and_come_back_exactly),
        cmocka_unit_test(test_every_cut_and_every_changed_byte_is_refused),
        cmocka_unit_test(test_nonsense_under_a_right_checksum_is_refused_or_valid),
        cmocka_unit_test(test_only_optional_unknown_sections_are_skipped),
        cmocka_unit_test(test_a_newer_version_asks_for_an_update),
        cmocka_unit_test(test_a_model_that_cannot_be_loaded_gives_the_code_of_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
