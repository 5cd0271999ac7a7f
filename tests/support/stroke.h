/* Generated recordings of one or two notes, whose markers and slide are known. */
#ifndef GLOOO_TESTS_SUPPORT_STROKE_H
#define GLOOO_TESTS_SUPPORT_STROKE_H

#include "glooo/base/recording.h"
#include "glooo/library/markers.h"

typedef enum {
    ONSET_LINE,
    ONSET_COSINE,
    ONSET_QUARTER_SINE,
    ONSET_SQUARE,
    ONSET_EXPONENTIAL, /* 1 - exp(-3u), scaled to reach 1 */
    ONSET_SMOOTHSTEP,
    ONSET_COUNT,
} Onset;

typedef struct {
    uint32_t rate_hz;
    Onset onset;
    double pitch; /* with A4 at 445 Hz */
    double level_db;
    double noise_db; /* white, from start to end */
    Markers markers;
    double lambda;
    double vibrato_cents; /* at 5.7 Hz */
    double tremolo;       /* the share of the level that moves with it */
    double semitones;     /* to a second note */
    double slide_start_s;
    double slide_s;
    double gamma;
} Stroke;

/* Ends 0.3 s after the note. Release it with recording_free. */
Recording stroke_record(const Stroke *stroke);

/* As a WAV file of 24 bits. */
void stroke_save(const Stroke *stroke, const char *path);

#endif
