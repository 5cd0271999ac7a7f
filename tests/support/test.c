#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

void check_between(double value, double low, double high, const char *text, const char *file,
                   int line) {
    if (!(value >= low && value <= high)) {
        print_error("%s is %.9g, not between %.9g and %.9g\n", text, value, low, high);
        _fail(file, line);
    }
}

uint64_t test_setting(const char *name, uint64_t otherwise) {
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : otherwise;
}

void test_corpus_path(const char *relative, char path[static PATH_MAX]) {
    const char *const corpus = getenv("GLOOO_CORPUS");
    if (corpus == NULL || *corpus == '\0') {
        print_message("skipped: GLOOO_CORPUS is not set\n");
        skip();
    }
    assert_true(snprintf(path, PATH_MAX, "%s/%s", corpus, relative) < PATH_MAX);
}
