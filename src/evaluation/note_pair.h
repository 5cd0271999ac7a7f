/* A recorded note and the model's, lined up at their onsets. */
#ifndef GLOOO_EVALUATION_NOTE_PAIR_H
#define GLOOO_EVALUATION_NOTE_PAIR_H

#include "analysis/note.h"
#include "modelling/builder/build.h"

typedef enum {
    SIDE_RECORDING,
    SIDE_MODEL,
    SIDE_COUNT,
} PairSide;

typedef struct {
    /* Views of one length and rate, which end before a release or a damper. */
    Recording sides[SIDE_COUNT];
    double sustain_s; /* from when both are steady, if they are held */
    float f0_hz;
    Recording wholes[SIDE_COUNT];
} NotePair;

/* The model plays with the recording's pitch, intensity and vibrato, and without phrasing. Clear
 * the pair whatever the result. */
MUST_CHECK AnalysisResult note_pair_make(NotePair *pair, const Model *model,
                                         const LibraryEntry *entry, Playing playing, Error *error);

void note_pair_clear(NotePair *pair);

#endif
