/* From the figures of many notes to their distributions. */
#ifndef GLOOO_MODELLING_PHRASING_FIGURE_FIT_H
#define GLOOO_MODELLING_PHRASING_FIGURE_FIT_H

#include "modelling/phrasing/note_row.h"

enum {
    FEWEST_NOTES = 5 /* that must show a figure for it to count */
};

#define SIGNIFICANCE 3.0F /* the standard errors from which a finding is clear */

typedef struct {
    NoteFigures *rows;
    size_t count;
} NoteTable;

/* On the scale of Phrasing. */
typedef struct {
    size_t count;
    float median;
    float deviation;
    float upper_deviation; /* of the values above the median alone */
} FigureSummary;

/* `scratch` has a float for each row, here and below. */
FigureSummary figure_summarise(NoteTable table, Figure figure, float *scratch);

float figure_median_pitch(NoteTable table, float *scratch);

/* Replaces the figures that enough notes show, and keeps a dependence only where it is clear.
 * The register counts from `centre_pitch`. */
void figure_fit(NoteTable table, float centre_pitch, Phrasing *phrasing, float *scratch);

/* The largest standard deviation that is drawn. */
float figure_widest(Figure figure);

/* A fitted mean includes the least size that was added before the logarithm. */
void figure_drop_unheard(Phrasing *phrasing, Figure figure);

/* Moves each mean towards the usual one, by a share of the way that shrinks with more notes, and
 * at most by what they leave in doubt. */
void figure_lean(NoteTable table, const Phrasing *usual, Phrasing *phrasing, float *scratch);

#endif
