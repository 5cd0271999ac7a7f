/* One file of the txt folder: numbers, a row a frame. */
#ifndef GLOOO_COMPAT_TXT_TABLE_H
#define GLOOO_COMPAT_TXT_TABLE_H

#include "compat/reading.h"

#include <stdint.h>

typedef enum {
    TXT_F0,
    TXT_AMPLITUDES,
    TXT_FREQUENCIES,
    TXT_BANDS,
    TXT_KIND_COUNT,
} TxtKind;

/* What the sound's YAML file says of its rows. */
typedef struct {
    uint32_t first_row;   /* of the attack, from 0 */
    uint32_t frame_count; /* from there to the end of the sustain */
    uint32_t loop_first;  /* the sustain's first frame */
    float frame_s;
    bool is_exported; /* then there is nothing to repair */
} TxtSpan;

/* Set the first three fields to the part that is wanted. */
typedef struct {
    size_t first_row; /* from 0 */
    size_t row_limit;
    size_t column_count;
    size_t row_count;
    size_t width;  /* of the file */
    float *values; /* by column; 0 where the file has none, or none that is finite and positive */
} TxtTable;

/* A missing file, or a Git LFS pointer, is unusable. free() the values in any case. */
ReadingResult txt_table_read(const char *path, TxtTable *table, Error *error);

static inline float *txt_table_column(const TxtTable *table, size_t column) {
    return &table->values[column * table->row_limit];
}

#endif
