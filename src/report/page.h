/* What the report's sections share. */
#ifndef GLOOO_REPORT_PAGE_H
#define GLOOO_REPORT_PAGE_H

#include "model/mix/timbre.h"
#include "report/chart.h"
#include "report/holes.h"
#include "report/listening.h"

enum {
    PAIR_HEIGHT = 280 /* of the charts that stand two in a row */
};

typedef struct {
    FILE *stream;
    const Model *model;
    const Listening *listening;
    const Comparison *comparison; /* or NULL */
    Timbre *timbre;               /* scratch */
    PitchRange range;
    LayerFigures layers[LAYER_LIMIT];
    /* However large the model, curves are drawn for a few layers and pitches, evenly picked. */
    size_t shown_layers[COLOUR_COUNT];
    size_t shown_layer_count;
    float shown_pitches[COLOUR_COUNT];
    size_t shown_pitch_count;
} Page;

void page_init(Page *page);

/* Spreads `count` series over the colours, from cool to warm. */
size_t page_colour(size_t index, size_t count);

const Sound *page_nearest_sound(const Page *page, size_t layer, float pitch);
float page_middle_pitch(const Page *page);
Axis page_pitch_axis(const Page *page);
void page_layer_legend(const Page *page);

/* A chart of one figure of each sound against pitch, with a line for each shown layer. A NAN
 * leaves a gap. */
typedef double SoundMeasure(const Model *model, const Sound *sound);
void page_plot_by_pitch(const Page *page, const char *caption, Axis axis, double least_span,
                        SoundMeasure *measure);

/* That chart for each sound's level as played. */
void page_plot_levels(const Page *page);

/* A chart of a curve of each shown layer's sound at the middle pitch. `u` runs from 0 to 1. Both
 * axes grow to hold the curves. */
typedef struct {
    double x;
    double y;
} CurvePoint;

typedef CurvePoint SoundCurve(const Sound *sound, float u);
void page_plot_curves(const Page *page, const char *caption, Axis x, Axis y, SoundCurve *curve);

#endif
