/* The sounds of a report, and the sections that play them. */
#ifndef GLOOO_REPORT_LISTENING_H
#define GLOOO_REPORT_LISTENING_H

#include "io/mp3_encoder.h"
#include "report/comparison.h"

#include <stdio.h>

enum {
    CLIP_PAIR_LIMIT = 18
};

/* One note twice, at the same length and loudness. */
typedef struct {
    const ComparedNote *note;
    Mp3 recording;
    Mp3 model;
    bool is_shown;  /* side by side */
    bool is_tested; /* in the blind test */
} ClipPair;

typedef struct {
    Mp3 scale;
    Mp3 phrase;
    size_t pair_count;
    ClipPair pairs[CLIP_PAIR_LIMIT];
} Listening;

void listening_clear(Listening *listening);

void section_examples(FILE *stream, const Listening *listening);
void section_side_by_side(FILE *stream, const Listening *listening);

#endif
