#include "base/memory.h"
#include "config/config.h"
#include "io/atomic_file.h"
#include "io/file.h"
#include "io/path.h"
#include "io/sound_reader.h"
#include "io/sound_writer.h"
#include "sample_library/labels/labels.h"
#include "sample_library/open.h"
#include "spatial/hrtf.h"
#include "support/scratch.h"

#include <errno.h>

/* The call fails, and sets the code in a variable `error` of its own. */
#define assert_fails_with(expected, call)                                                          \
    do {                                                                                           \
        Error error = {0};                                                                         \
        assert_false(call);                                                                        \
        assert_int_equal(error.code, expected);                                                    \
    } while (0)

static const Log LOG = {.program = "test"};

static bool load_config(const char *name, Error *error) {
    static Config config;
    return config_load(name, false, &LOG, &config, error);
}

static bool probe_table(const char *text, Error *error) {
    scratch_write("t.csv", text);
    Library *const library = library_open("t.csv", &(Selection){0}, &LOG, error);
    assert_non_null(library);
    const bool probed = library_probe(library, error);
    library_free(library);
    return probed;
}

static void test_a_missing_file_is_not_found(void **state) {
    (void)state;
    const GloooStatus code = GLOOO_ERROR_NOT_FOUND;
    size_t size = 0;
    assert_fails_with(code, file_read("none", 1, &size, &error));
    assert_fails_with(code, recording_read("none.wav", &(Recording){0}, &error));
    assert_fails_with(code, labels_read_for("none.txt", 1.0, &(Markers){0}, &error));
    assert_fails_with(code, hrtf_load("none.sofa", &error));
    assert_fails_with(code, atomic_file_open("none/out", &error));
    assert_fails_with(code, load_config("./none.yml", &error));
    assert_fails_with(code, load_config("no-config-has-this-name", &error));
    assert_fails_with(code, library_open("none", &(Selection){0}, &LOG, &error));
}

static void test_the_code_survives_the_file_that_names_the_missing_one(void **state) {
    (void)state;
    const GloooStatus code = GLOOO_ERROR_NOT_FOUND;
    scratch_write("c.yml", "follow:\n  calibration: none.wav\n");
    assert_fails_with(code, load_config("c.yml", &error));
    assert_fails_with(code, probe_table("file,pitch\nnone.wav,60\n", &error));
    assert_fails_with(code, probe_table("file,pitch\nn\u00F6ne.wav,60\n", &error));
    scratch_write("i.sfz", "#include \"none.sfz\"\n");
    assert_fails_with(code, library_open("i.sfz", &(Selection){0}, &LOG, &error));
}

static bool write_to_a_full_device(Error *error) {
    static const float SILENCE[64];
    SoundWriter *const writer = sound_writer_open("/dev/full", 48000, 1, error);
    const bool written = writer != NULL &&
                         sound_writer_write(writer, SILENCE, COUNT_OF(SILENCE), error) &&
                         sound_writer_commit(writer, error);
    sound_writer_free(writer);
    return written;
}

static void test_a_refusal_by_the_system_is_a_system_error(void **state) {
    (void)state;
    const GloooStatus code = GLOOO_ERROR_SYSTEM;
    size_t size = 0;
    scratch_write("file", "");
    assert_fails_with(code, file_read("file/in", 1, &size, &error));
    assert_fails_with(code, atomic_file_open("file/out", &error));
    assert_fails_with(code, path_make_folders("file/folder/out", &error));
    assert_fails_with(code, write_to_a_full_device(&error));
}

static void test_malformed_input_is_invalid(void **state) {
    (void)state;
    const GloooStatus code = GLOOO_ERROR_INVALID;
    scratch_write("junk", "osc: [\n");
    assert_fails_with(code, load_config("junk", &error));
    assert_fails_with(code, recording_read("junk", &(Recording){0}, &error));
    assert_fails_with(code, labels_read_for("junk", 1.0, &(Markers){0}, &error));
    assert_fails_with(code, hrtf_load("junk", &error));
}

static void test_enomem_from_a_system_call_is_no_memory(void **state) {
    (void)state;
    errno = ENOMEM;
    assert_fails_with(GLOOO_ERROR_NO_MEMORY, path_report_unwritable("out", &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(test_a_missing_file_is_not_found),
        scratch_test(test_the_code_survives_the_file_that_names_the_missing_one),
        scratch_test(test_a_refusal_by_the_system_is_a_system_error),
        scratch_test(test_malformed_input_is_invalid),
        scratch_test(test_enomem_from_a_system_call_is_no_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
