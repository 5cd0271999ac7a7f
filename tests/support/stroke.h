/* A played note with a violin's spectrum and tuning, described in pitches and decibels. */
#ifndef GLOOO_TESTS_SUPPORT_STROKE_H
#define GLOOO_TESTS_SUPPORT_STROKE_H

#include "support/played_note.h"

typedef struct {
    uint32_t rate_hz;
    Onset onset;
    double pitch; /* with A4 at 445 Hz */
    double level_db;
    double noise_db; /* white, from start to end */
    Markers markers;
    double lambda;
    double vibrato_cents;
    double tremolo;   /* the share of the level that moves with the vibrato */
    double semitones; /* to a second note */
    double slide_start_s;
    double slide_s;
    double gamma;
} Stroke;

/* Ends 0.3 s after the note. Release it with recording_free. */
Recording stroke_record(const Stroke *stroke);

/* As a WAV file of 24 bits. */
void stroke_save(const Stroke *stroke, const char *path);

#endif
