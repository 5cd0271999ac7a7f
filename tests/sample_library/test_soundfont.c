#include "base/memory.h"
#include "io/file.h"
#include "modelling/builder/build.h"
#include "sample_library/open.h"
#include "sample_library/soundfont/font_sample.h"
#include "support/scratch.h"

#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    RATE_HZ = 22000,
    PERIOD = 50, /* 440 Hz */
    LENGTH = 4000,
    SAMPLE_COUNT = 3,
};

static const Log LOG = {"test", .quiet = true};

static void put(FILE *file, uint32_t value, size_t size) {
    for (size_t i = 0; i < size; i++) {
        assert_int_not_equal(fputc((int)(value >> (8 * i) & 0xFF), file), EOF);
    }
}

static void put_text(FILE *file, const char *text, size_t size) {
    for (size_t i = 0; i < size; i++) {
        put(file, i < strlen(text) ? (uint8_t)text[i] : 0, 1);
    }
}

static void put_header(FILE *file, const char *tag, size_t size) {
    put_text(file, tag, 4);
    put(file, (uint32_t)size, 4);
}

static void put_words(FILE *file, const char *tag, const uint16_t *words, size_t count) {
    put_header(file, tag, 2 * count);
    for (size_t i = 0; i < count; i++) {
        put(file, words[i], 2);
    }
}

/* It swells and bends once in its length, which a loop turns into a wobble of 5.5 Hz. */
static float wave(size_t i) {
    const double turn = 2 * M_PI * (double)i / LENGTH;
    const double phase = 2 * M_PI * (double)i / PERIOD + sin(turn);
    return (float)((1 + 0.3 * sin(turn)) * (0.3 * sin(phase) + 0.1 * sin(2 * phase)));
}

static uint8_t *encode_wave(bool is_compressed, size_t *size) {
    SF_INFO info = {.samplerate = RATE_HZ, .channels = 1};
    info.format = is_compressed ? SF_FORMAT_OGG | SF_FORMAT_VORBIS
                                : SF_FORMAT_RAW | SF_FORMAT_PCM_16 | SF_ENDIAN_LITTLE;
    SNDFILE *const file = sf_open("wave", SFM_WRITE, &info);
    assert_non_null(file);
    for (size_t i = 0; i < LENGTH; i++) {
        assert_int_equal(sf_write_float(file, &(float){wave(i)}, 1), 1);
    }
    assert_int_equal(sf_close(file), 0);
    Error error;
    uint8_t *const bytes = file_read("wave", 1, size, &error);
    assert_non_null(bytes);
    return bytes;
}

/* One instrument. Its global zone loops; "soft" and "loud" share the velocities, and "side" doubles
 * "loud" more quietly. The second preset is tuned an octave down, and the third dies away. */
static void put_zones(FILE *file) {
    static const char *const NAMES[] = {"Oboe", "Oboe Low", "Harp", "EOP"};
    static const uint16_t NUMBERS[] = {68, 68, 46, 0};
    put_header(file, "phdr", 38 * COUNT_OF(NAMES));
    for (uint32_t i = 0; i < COUNT_OF(NAMES); i++) {
        put_text(file, NAMES[i], 20);
        put(file, NUMBERS[i], 2);
        put(file, i == 1 ? 8 : 0, 2);
        put(file, i, 2);
        put_text(file, "", 12);
    }
    put_words(file, "pbag", (uint16_t[]){0, 0, 1, 0, 3, 0, 5, 0}, 8);
    put_words(file, "pgen", (uint16_t[]){41, 0, 51, (uint16_t)-12, 41, 0, 37, 1000, 41, 0, 0, 0},
              12);
    put_header(file, "inst", 44);
    put_text(file, "Reed", 22);
    put_text(file, "EOI", 20);
    put(file, 4, 2);
    put_words(file, "ibag", (uint16_t[]){0, 0, 1, 0, 3, 0, 6, 0, 8, 0}, 10);
    static const uint16_t GENERATORS[] = {54, 1,  44, 0x3F00, 53,     0,  44, 0x7F40, 48,
                                          60, 53, 1,  44,     0x7F40, 53, 2,  0,      0};
    put_words(file, "igen", GENERATORS, COUNT_OF(GENERATORS));
}

static void put_sample_headers(FILE *file, uint32_t extent, bool is_compressed) {
    static const char *const NAMES[] = {"soft", "side", "lo/ud", "EOS"};
    put_header(file, "shdr", 46 * COUNT_OF(NAMES));
    for (uint32_t i = 0; i < COUNT_OF(NAMES); i++) {
        const uint32_t origin = is_compressed ? 0 : i * extent;
        put_text(file, NAMES[i], 20);
        put(file, i * extent, 4);
        put(file, (i + 1) * extent, 4);
        put(file, origin, 4);
        put(file, origin + LENGTH, 4);
        put(file, RATE_HZ, 4);
        put(file, 69, 4);
        put(file, is_compressed ? 0x11 : 1, 2);
    }
}

static void patch_size(FILE *file, long at, long end) {
    assert_int_equal(fseek(file, at + 4, SEEK_SET), 0);
    put(file, (uint32_t)(end - at - 8), 4);
}

static FILE *start_font(void) {
    FILE *const file = fopen("a.sf2", "wbe");
    assert_non_null(file);
    put_header(file, "RIFF", 0);
    put_text(file, "sfbk", 4);
    return file;
}

static void finish_font(FILE *file) {
    patch_size(file, 0, ftell(file));
    assert_int_equal(fclose(file), 0);
}

static void write_font(const char *path, bool is_compressed) {
    size_t size = 0;
    uint8_t *const bytes = encode_wave(is_compressed, &size);
    FILE *const file = fopen(path, "wbe");
    assert_non_null(file);
    put_header(file, "RIFF", 0);
    put_text(file, "sfbk", 4);
    put_header(file, "LIST", 12 + SAMPLE_COUNT * size);
    put_text(file, "sdta", 4);
    put_header(file, "smpl", SAMPLE_COUNT * size);
    for (size_t i = 0; i < SAMPLE_COUNT; i++) {
        assert_int_equal(fwrite(bytes, 1, size, file), size);
    }
    free(bytes);
    const long tables = ftell(file);
    put_header(file, "LIST", 0);
    put_text(file, "pdta", 4);
    put_zones(file);
    put_sample_headers(file, is_compressed ? (uint32_t)size : LENGTH, is_compressed);
    const long end = ftell(file);
    patch_size(file, tables, end);
    patch_size(file, 0, end);
    assert_int_equal(fclose(file), 0);
}

static Library *open_preset(const char *path, const char *preset) {
    Error error;
    Library *const library = library_open(path, &(Selection){.preset = preset}, &LOG, &error);
    if (library == NULL || !library_probe(library, &error)) {
        fail_msg("%s", error.message);
    }
    return library;
}

static void assert_refused(const char *preset, const char *text) {
    Error error;
    assert_null(library_open("a.sf2", &(Selection){.preset = preset}, &LOG, &error));
    assert_mentions(error, text);
}

static void test_a_preset_is_chosen_by_number_or_name_and_never_silently(void **state) {
    (void)state;
    static const char *const CHOICES[][2] = {
        {"68", "Oboe"}, {"8:68", "Oboe Low"}, {"OBOE", "Oboe"}, {"low", "Oboe Low"}};
    write_font("a.sf2", false);
    for (size_t i = 0; i < COUNT_OF(CHOICES); i++) {
        Library *const library = open_preset("a.sf2", CHOICES[i][0]);
        assert_string_equal(library->name, CHOICES[i][1]);
        library_free(library);
    }
    assert_refused(NULL, "3 presets; choose one with --preset");
    assert_refused("obo", "2 presets match");
    assert_refused("1:68", "no preset '1:68'");
}

static void test_zones_give_pitch_layer_and_loop_and_the_loudest_leads(void **state) {
    (void)state;
    write_font("a.sf2", false);
    Library *library = open_preset("a.sf2", "8:68");
    const LibraryEntry *const entries = library->entries;
    assert_int_equal(library->entry_count, SAMPLE_COUNT);
    assert_int_equal(entries[1].state, ENTRY_UNWANTED);
    assert_string_equal(entries[2].path, "a.sf2/lo_ud@2");
    assert_near(entries[0].dynamic, 63, 0);
    assert_near(entries[2].dynamic, 127, 0);
    assert_near(entries[2].pitch, 81, 0);
    assert_int_equal(entries[2].excerpt.loop_last, LENGTH - 1);
    library_free(library);
    library = open_preset("a.sf2", "Harp");
    assert_int_equal(library->entries[0].excerpt.loop_last, LENGTH - 1);
    assert_true(library->entries[0].excerpt.envelope.decay_db_per_s > 0.0F);
    library_free(library);
}

static void test_plain_and_compressed_samples_are_read(void **state) {
    (void)state;
    for (int is_compressed = 0; is_compressed <= 1; is_compressed++) {
        write_font("a.sf3", is_compressed);
        Recording recording;
        Error error;
        assert_true(font_sample_or_file_read("a.sf3/side@1", &recording, &error));
        assert_int_equal(recording.sample_count, LENGTH);
        assert_int_equal(recording.rate_hz, RATE_HZ);
        for (size_t i = 0; i < LENGTH; i++) {
            assert_near(recording.samples[i], wave(i), is_compressed ? 0.05 : 1e-4);
        }
        recording_free(&recording);
        assert_false(font_sample_or_file_read("a.sf3/side@3", &recording, &error));
        assert_mentions(error, "no such sample");
    }
}

static void test_a_short_loop_borrows_movement_instead_of_wobbling(void **state) {
    (void)state;
    write_font("a.sf2", false);
    Library *const library = open_preset("a.sf2", "Oboe");
    Error error;
    Model *const model =
        build_model(library, &(BuildOptions){.name = "", .credit = ""}, &LOG, &error);
    assert_non_null(model);
    const Sound *const sound = model->sounds;
    assert_near(sound->pitch, 69, 0.03);
    assert_near(sound->vibrato_cents, 0, 0); /* the loop bends by 22 cents, and swells by 30% */
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        assert_between(sound->jitter_cents[band], 0.2, 1);
        assert_between(sound->components[BAND_COUNT].drift[band], 0.02, 0.07);
    }
    assert_between(sound->components[BAND_COUNT].level.deviation, 0, 0.05);
    model_free(model);
    library_free(library);
}

static void test_empty_cut_and_foreign_files_are_named_as_such(void **state) {
    (void)state;
    write_font("a.sf2", false);
    assert_int_equal(truncate("a.sf2", 2 * SAMPLE_COUNT * LENGTH + 100), 0);
    assert_refused("68", "a.sf2: the SoundFont is damaged: it is cut off");
    FILE *const file = start_font();
    put_header(file, "LIST", 4);
    put_text(file, "INFO", 4);
    finish_font(file);
    assert_refused(NULL, "a.sf2: the SoundFont is empty");
    scratch_write("a.sf2", "<html>Not found</html>");
    assert_refused(NULL, "not a SoundFont");
    scratch_write("a.sf2", "version https://git-lfs.github.com/spec/v1\n");
    assert_refused(NULL, "a.sf2: a Git LFS pointer");
}

/* One preset or instrument, and its zones. Each has one generator, with an amount of 0. */
static void put_owner(FILE *file, bool is_preset, uint32_t zone_count, uint32_t generator) {
    put_header(file, is_preset ? "phdr" : "inst", is_preset ? 76 : 44);
    for (uint32_t i = 0; i < 2; i++) {
        put_text(file, "a", is_preset ? 24 : 20);
        put(file, i * zone_count, 2);
        put_text(file, "", is_preset ? 12 : 0);
    }
    const size_t size = 4 * ((size_t)zone_count + 1);
    put_header(file, is_preset ? "pbag" : "ibag", size);
    for (uint32_t i = 0; i <= zone_count; i++) {
        put(file, i, 4);
    }
    put_header(file, is_preset ? "pgen" : "igen", size);
    for (uint32_t i = 0; i <= zone_count; i++) {
        put(file, generator, 4);
    }
}

/* Each of the preset's zones plays all of the instrument's, so they multiply. */
static void write_square_font(uint32_t zone_count, uint32_t generator) {
    FILE *const file = start_font();
    put_header(file, "smpl", 2);
    put(file, 0, 2);
    put_owner(file, true, zone_count, 41);
    put_owner(file, false, zone_count, generator);
    put_sample_headers(file, 1, false);
    finish_font(file);
}

static void test_a_font_past_a_limit_is_refused(void **state) {
    (void)state;
    write_square_font(142, 53);
    assert_refused(NULL, "limit of 20000 zones");
    write_square_font(1415, 48);
    assert_refused(NULL, "limit of 4000000 generators");
    FILE *file = start_font();
    for (size_t i = 0; i <= 256; i++) {
        put_words(file, "ICMT", (uint16_t[]){0}, 1);
    }
    finish_font(file);
    assert_refused(NULL, "limit of 256 chunks");
    file = start_font();
    put_header(file, "pgen", (4 << 20) + 4);
    assert_int_equal(fseek(file, 4 << 20, SEEK_CUR), 0);
    put(file, 0, 4);
    finish_font(file);
    assert_refused(NULL, "pgen table is larger than the limit of 4 MiB");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(test_a_preset_is_chosen_by_number_or_name_and_never_silently),
        scratch_test(test_zones_give_pitch_layer_and_loop_and_the_loudest_leads),
        scratch_test(test_plain_and_compressed_samples_are_read),
        scratch_test(test_a_short_loop_borrows_movement_instead_of_wobbling),
        scratch_test(test_empty_cut_and_foreign_files_are_named_as_such),
        scratch_test(test_a_font_past_a_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
