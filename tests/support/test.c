#include "support/test.h"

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
