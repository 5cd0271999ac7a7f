#include "report/dynamics.h"

#include "dsp/units.h"

enum {
    INTENSITY_STEPS = 40
};

static double played_centroid_hz(const Page *page, float pitch, float intensity) {
    const double f0_hz = pitch_to_hz(pitch);
    timbre_mix(page->timbre, &(TimbrePoint){page->model, pitch, intensity,
                                            .partial_limit = (size_t)(CENTROID_TOP_HZ / f0_hz)});
    double sum = 0.0;
    double moment = 0.0;
    for (size_t k = 0; k < page->timbre->partial_count; k++) {
        sum += page->timbre->levels[BAND_COUNT + k];
        moment += page->timbre->levels[BAND_COUNT + k] *
                  (double)partial_frequency(1.0F, k, page->timbre->ratios[k]);
    }
    return f0_hz * moment / sum;
}

static float step_intensity(size_t step) {
    return (float)(step + 1) / INTENSITY_STEPS;
}

/* Each label stands beside its curve, and below any label that it would cover. */
static void label_curves(const Page *page, const Chart *chart, const double *ends_hz) {
    bool placed[COLOUR_COUNT] = {0};
    double y = 0.0;
    for (size_t round = 0; round < page->shown_pitch_count; round++) {
        size_t top = COLOUR_COUNT;
        for (size_t p = 0; p < page->shown_pitch_count; p++) {
            top = !placed[p] && (top == COLOUR_COUNT || ends_hz[p] > ends_hz[top]) ? p : top;
        }
        placed[top] = true;
        y = fmax(chart_y(chart, ends_hz[top]) + 4, y + 13);
        html_print(page->stream, "<text class='mark dot c%zu' x='%.1f' y='%.1f'>%s</text>\n",
                   page_colour(top, page->shown_pitch_count), chart_x(chart, 1.0) + 8, y,
                   figures_note_name(page->shown_pitches[top]).text);
    }
}

static void plot_centroids(const Page *page) {
    double centroids_hz[COLOUR_COUNT][INTENSITY_STEPS];
    double ends_hz[COLOUR_COUNT + 1] = {0};
    Chart chart = {page->stream, .columns = 2, .height = PAIR_HEIGHT,
                   (Axis){AXIS_LINEAR, 0.0, 1.08, "intensity"},
                   axis_empty(AXIS_LOG, "centroid, Hz")};
    for (size_t p = 0; p < page->shown_pitch_count; p++) {
        for (size_t step = 0; step < INTENSITY_STEPS; step++) {
            ends_hz[p] = played_centroid_hz(page, page->shown_pitches[p], step_intensity(step));
            centroids_hz[p][step] = ends_hz[p];
            axis_include(&chart.y, ends_hz[p]);
        }
    }
    axis_pad(&chart.y, 2.0);
    chart_begin(&chart, "Centroid against intensity");
    for (size_t p = 0; p < page->shown_pitch_count; p++) {
        const size_t colour = page_colour(p, page->shown_pitch_count);
        chart_begin_path(&chart, "line", colour);
        for (size_t step = 0; step < INTENSITY_STEPS; step++) {
            chart_point(&chart, step_intensity(step), centroids_hz[p][step]);
        }
        chart_end_path(&chart);
        for (size_t layer = 0; layer < page->model->layer_count; layer++) {
            const float intensity = page->model->layer_intensities[layer];
            chart_dot(&chart, colour, intensity,
                      played_centroid_hz(page, page->shown_pitches[p], intensity));
        }
    }
    label_curves(page, &chart, ends_hz);
    chart_end(&chart);
}

void section_dynamics(const Page *page) {
    html_begin_section(page->stream, "dynamics", "Dynamics",
                       "Most instruments get brighter as they get louder. Dots are recorded "
                       "layers; below the softest, the spectrum is darkened by rule.");
    plot_centroids(page);
    page_plot_levels(page);
    html_print(page->stream, "<div class='right'>");
    page_layer_legend(page);
    html_print(page->stream, "</div>");
    html_end_section(page->stream);
}
