/* libFuzzer's way in. GLOOO_FUZZ_TARGET names the target, and tests/fuzz/run does the rest. */
#include "target.h"

#include <stdlib.h>

int run_input(const uint8_t *bytes, size_t size) __asm__("LLVMFuzzerTestOneInput");

int run_input(const uint8_t *bytes, size_t size) {
    const char *const name = getenv("GLOOO_FUZZ_TARGET");
    require(name != NULL);
    Error error;
    (void)target_run(target_named(name), (Input){bytes, size}, &error);
    return 0;
}
