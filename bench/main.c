/* glooo beside FluidSynth, in one run. docs/internals/benchmarks.md describes the method. */
#include "bench.h"
#include "capacity.h"
#include "dsp/kernels.h"
#include "following.h"
#include "peer.h"
#include "rows.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char CAPACITY[] = "capacity";
static const char FOLLOWING[] = "following";

static bool is_known(const char *name) {
    bool known = strcmp(name, CAPACITY) == 0 || strcmp(name, FOLLOWING) == 0;
    for (size_t i = 0; i < ROW_COUNT; i++) {
        known |= strcmp(name, ROWS[i].name) == 0;
    }
    return known;
}

/* `names` ends with NULL. If it is empty, all are wanted. */
static bool is_wanted(char *const *names, const char *name) {
    bool wanted = names[0] == NULL;
    for (; *names != NULL; names++) {
        wanted |= strcmp(*names, name) == 0;
    }
    return wanted;
}

static int print_usage(void) {
    (void)fputs("usage: bench FOLDER_OF_MODELS [ROW...]\nrows:", stderr);
    for (size_t i = 0; i < ROW_COUNT; i++) {
        (void)fprintf(stderr, " %s", ROWS[i].name);
    }
    (void)fprintf(stderr, " %s %s\n", CAPACITY, FOLLOWING);
    return 2;
}

static bool print_rows(const char *folder, char *const *names, Error *error) {
    bool has_heading = false;
    for (const Row *row = ROWS; row < ROWS + ROW_COUNT; row++) {
        if (!is_wanted(names, row->name)) {
            continue;
        }
        if (!has_heading) {
            print_row_heading();
            has_heading = true;
        }
        if (!print_row(row, folder, error)) {
            return false;
        }
    }
    return true;
}

int main(int argc, char **argv) {
    if (argc < 2 || argv[1][0] == '-') {
        return print_usage();
    }
    for (int i = 2; i < argc; i++) {
        if (!is_known(argv[i])) {
            (void)fprintf(stderr, "bench: there is no row '%s'\n", argv[i]);
            return print_usage();
        }
    }
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    const char *const folder = argv[1];
    char *const *const names = &argv[2];
    Error error;
    Cast cello;
    const double start_us = now_us(CLOCK_MONOTONIC);
    bool done = cast_load(&cello, CAST_CELLO, folder, &error);
    if (done) {
        (void)printf("Loading the cello: %.1f ms\nKernels: %s, at 48 kHz, beside FluidSynth %s\n",
                     1e-3 * (now_us(CLOCK_MONOTONIC) - start_us), kernels_best()->name,
                     peer_version());
    }
    done = done && print_rows(folder, names, &error) &&
           (!is_wanted(names, CAPACITY) || print_capacity(&cello, &error)) &&
           (!is_wanted(names, FOLLOWING) || print_following(cello.models[0], &error));
    cast_clear(&cello);
    if (!done) {
        (void)fprintf(stderr, "bench: %s\n", error.message);
    }
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
