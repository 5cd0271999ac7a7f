/* The models that play a row, and the pitches that each is given. */
#ifndef GLOOO_BENCH_CAST_H
#define GLOOO_BENCH_CAST_H

#include "model/model.h"
#include "music.h"

typedef enum {
    CAST_CELLO,
    CAST_PIANO,
    CAST_ENSEMBLE, /* 16 instruments, which take the folder's models in turn */
} CastKind;

typedef struct {
    uint32_t count;
    uint32_t distinct_count;
    Model *models[INSTRUMENT_LIMIT];
    PitchRange ranges[INSTRUMENT_LIMIT];
} Cast;

bool cast_has_piano(const char *folder);

/* Clear the cast whether this fails or not. */
MUST_CHECK bool cast_load(Cast *cast, CastKind kind, const char *folder, Error *error);
void cast_clear(Cast *cast);

#endif
