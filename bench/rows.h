/* The table of what each kind of playing costs, as the best of five runs. */
#ifndef GLOOO_BENCH_ROWS_H
#define GLOOO_BENCH_ROWS_H

#include "host.h"

typedef enum {
    BESIDE_NOTHING,
    BESIDE_FLUIDSYNTH,
    BESIDE_STEREO, /* the same music into stereo */
} Comparison;

typedef struct {
    const char *name;
    Case bench;
    Comparison comparison;
} Row;

extern const Row ROWS[];
extern const size_t ROW_COUNT;

void print_row_heading(void);
MUST_CHECK bool print_row(const Row *row, const char *folder, Error *error);

#endif
