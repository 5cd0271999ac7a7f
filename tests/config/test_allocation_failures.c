/* Fails each allocation in turn. This program's allocator stands in front of the C library's or the
 * sanitizer's, so it also sees the allocations of libraries such as libyaml. */
#include "base/memory.h"
#include "config/config.h"
#include "control/osc/osc.h"
#include "io/sound_reader.h"
#include "model/file/model_file.h"
#include "sample_library/locate.h"
#include "support/scratch.h"
#include "support/varied_model.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The sanitizer's runtime allocates before it can check any access. */
#define UNCHECKED __attribute__((no_sanitize("address", "thread", "undefined")))

/* The sanitizer's functions are NULL in a plain build. */
#define NEXT(name) (sanitizer_##name != NULL ? sanitizer_##name : libc_##name)
#define DECLARE_NEXT(type, name, ...)                                                              \
    type libc_##name(__VA_ARGS__) __asm__("__libc_" #name);                                        \
    __attribute__((weak)) type sanitizer_##name(__VA_ARGS__) __asm__("__interceptor_" #name)

DECLARE_NEXT(void *, malloc, size_t size);
DECLARE_NEXT(void *, calloc, size_t count, size_t size);
DECLARE_NEXT(void *, realloc, void *block, size_t size);
DECLARE_NEXT(void *, memalign, size_t step, size_t size);
DECLARE_NEXT(void, free, void *block);

static volatile struct {
    size_t count;   /* of allocations so far */
    size_t failing; /* the number of the one that fails, from 1; 0 for none */
    long live;      /* blocks allocated minus blocks freed */
} heap;

UNCHECKED static bool is_refused(void) {
    if (++heap.count != heap.failing) {
        return false;
    }
    errno = ENOMEM;
    return true;
}

UNCHECKED static void *counted(void *block) {
    heap.live += block != NULL;
    return block;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */
UNCHECKED void *malloc(size_t size) {
    return is_refused() ? NULL : counted(NEXT(malloc)(size));
}

UNCHECKED void *calloc(size_t count, size_t size) {
    return is_refused() ? NULL : counted(NEXT(calloc)(count, size));
}

UNCHECKED void *realloc(void *block, size_t size) {
    if (block == NULL) {
        return malloc(size);
    }
    return is_refused() ? NULL : NEXT(realloc)(block, size);
}

UNCHECKED void *reallocarray(void *block, size_t count, size_t size) {
    return realloc(block, count * size);
}

UNCHECKED void *aligned_alloc(size_t step, size_t size) {
    return is_refused() ? NULL : counted(NEXT(memalign)(step, size));
}

UNCHECKED int posix_memalign(void **block, size_t step, size_t size) {
    *block = aligned_alloc(step, size);
    return *block != NULL ? 0 : ENOMEM;
}

/* The sanitizer's strdup would bypass malloc. */
UNCHECKED char *strdup(const char *text) {
    const size_t size = strlen(text) + 1;
    char *const copy = malloc(size);
    return copy != NULL ? memcpy(copy, text, size) : NULL;
}

UNCHECKED void free(void *block) {
    heap.live -= block != NULL;
    NEXT(free)(block);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

/* Loads something and releases it. */
typedef bool Load(Error *error);

static void fail_each_allocation(Load *load, size_t least_count) {
    Error error = {0};
    if (!load(&error)) { /* also lets the libraries make their one-time allocations */
        fail_msg("%s", error.message);
    }
    heap.count = 0;
    assert_true(load(&error));
    const size_t count = heap.count;
    assert_in_range(count, least_count, SIZE_MAX);
    for (size_t failing = 1; failing <= count; failing++) {
        error = (Error){0};
        heap.count = 0;
        heap.live = 0;
        heap.failing = failing;
        const bool loaded = load(&error);
        heap.failing = 0;
        if (loaded || error.code != GLOOO_ERROR_NO_MEMORY || heap.live != 0) {
            fail_msg("allocation %zu of %zu: code %d, %ld blocks leaked: %s", failing, count,
                     error.code, heap.live, error.message);
        }
    }
}

static bool load_model(Error *error) {
    Model *const model = model_load("m.glooo", error);
    const bool loaded = model != NULL;
    model_free(model);
    return loaded;
}

static void test_a_model_load_reports_each_failed_allocation(void **state) {
    (void)state;
    Error error;
    Model *const model = varied_model();
    varied_sound_add_options(&model->sounds[2]);
    AtomicFile *const output = atomic_file_open("m.glooo", &error);
    assert_non_null(output);
    assert_true(model_save(model, output, &error));
    atomic_file_free(output);
    model_free(model);
    fail_each_allocation(load_model, 10);
}

static bool load_config(Error *error) {
    static Config config;
    return config_load("c.yml", false, &(Log){.program = "test"}, &config, error);
}

static void test_a_config_load_reports_each_failed_allocation(void **state) {
    (void)state;
    scratch_write("s.scl", "fifths\n2\n3/2\n1200.0\n");
    scratch_write("k.kbm", "2\n0\n127\n60\n60\n261.6\n2\n0\n1\n");
    scratch_write("c.yml", "model: ./m.glooo\n"
                           "scala: {scale: s.scl, keymap: k.kbm}\n"
                           "osc:\n  allow: [127.0.0.1, \"::1\"]\n"
                           "mapping:\n"
                           "  - {from: /a, to: intensity, in: &range [0, 127]}\n"
                           "  - {sum: [/b, /c], to: pitch, in: *range}\n");
    fail_each_allocation(load_config, 100);
}

static void test_a_config_with_a_renderer_reports_each_failed_allocation(void **state) {
    (void)state;
    scratch_write("c.yml", "spatial:\n  renderers: [adm-osc, ssr]\n");
    fail_each_allocation(load_config, 20);
}

static void test_an_osc_reply_needs_no_memory(void **state) {
    (void)state;
    static const char EXPECTED[] = "/a\0\0,sf\0four\0\0\0\0\x40\0\0";
    const Message reply = {"/a", 2, {{.string = "four"}, {.number = 2}}};
    uint8_t packet[sizeof EXPECTED];
    memset(packet, UINT8_MAX, sizeof packet);
    heap.count = 0;
    assert_int_equal(osc_write(&reply, packet, sizeof packet), sizeof packet);
    assert_int_equal(heap.count, 0);
    assert_memory_equal(packet, EXPECTED, sizeof packet);
}

/* Only the first is failed, as libsndfile 1.2 crashes on some later ones of its own. */
static void test_no_memory_in_libsndfile_is_not_taken_for_a_bad_file(void **state) {
    (void)state;
    Error error;
    double duration_s = 0;
    scratch_write("a.wav", "never read");
    heap.count = 0;
    heap.failing = 1;
    const bool probed = recording_probe("a.wav", &duration_s, &error);
    heap.failing = 0;
    assert_false(probed);
    assert_int_equal(error.code, GLOOO_ERROR_NO_MEMORY);
}

static bool locate_in_another_case(Error *error) {
    char *const path = locate_beside("i.sfz", "NOTE.WAV", error);
    const bool found = path != NULL && strcmp(path, "note.wav") == 0;
    free(path);
    return found;
}

static void test_no_memory_in_a_folder_listing_is_not_taken_for_a_missing_file(void **state) {
    (void)state;
    scratch_write("note.wav", "");
    fail_each_allocation(locate_in_another_case, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(test_a_model_load_reports_each_failed_allocation),
        scratch_test(test_a_config_load_reports_each_failed_allocation),
        scratch_test(test_a_config_with_a_renderer_reports_each_failed_allocation),
        cmocka_unit_test(test_an_osc_reply_needs_no_memory),
        scratch_test(test_no_memory_in_libsndfile_is_not_taken_for_a_bad_file),
        scratch_test(test_no_memory_in_a_folder_listing_is_not_taken_for_a_missing_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
