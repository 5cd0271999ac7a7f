#include "compat/import.h"
#include "model/file/model_file.h"
#include "support/scratch.h"
#include "support/varied_model.h"

static void save(const char *path) {
    Error error;
    Model *const model = varied_model();
    AtomicFile *const output = atomic_file_open(path, &error);
    assert_non_null(output);
    assert_true(model_save(model, output, &error));
    atomic_file_free(output);
    model_free(model);
}

static NamedModel *load(const char *path, const ModelSet *loaded) {
    Error error;
    NamedModel *const named =
        original_or_named_model_load((ModelSlot){0, ROLE_MAIN}, path, loaded, &(ImportOptions){0},
                                     &(Log){.program = "test"}, &error);
    assert_non_null(named);
    return named;
}

static void test_a_loaded_file_is_shared_until_it_is_replaced(void **state) {
    (void)state;
    save("a.glooo");
    ModelSet set = {0};
    set.models[0] = load("a.glooo", NULL);
    set.models[1] = load("./a.glooo", &set);
    assert_ptr_equal(set.models[1]->model, set.models[0]->model);
    save("a.glooo");
    set.models[2] = load("a.glooo", &set);
    assert_ptr_not_equal(set.models[2]->model, set.models[0]->model);
    model_set_clear(&set);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(test_a_loaded_file_is_shared_until_it_is_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
