#include "report/page.h"

#include <math.h>

enum {
    CURVE_STEPS = 96,
    DOTTED_SOUND_LIMIT = 64, /* in a layer; more dots would hide the line */
};

static size_t pick(size_t index, size_t picked_count, size_t count) {
    return picked_count > 1 ? (index * (count - 1) + (picked_count - 1) / 2) / (picked_count - 1)
                            : 0;
}

void page_init(Page *page) {
    const Model *const model = page->model;
    const LayerFigures *fullest = page->layers;
    page->range = holes_pitch_range(model);
    for (uint32_t layer = 0; layer < model->layer_count; layer++) {
        page->layers[layer] = figures_of_layer(model, layer);
        if (page->layers[layer].sound_count >= fullest->sound_count) {
            fullest = &page->layers[layer];
        }
    }
    page->shown_layer_count = smaller(model->layer_count, COLOUR_COUNT);
    for (size_t i = 0; i < page->shown_layer_count; i++) {
        page->shown_layers[i] = pick(i, page->shown_layer_count, model->layer_count);
    }
    page->shown_pitch_count = smaller(fullest->sound_count, COLOUR_COUNT);
    for (size_t i = 0; i < page->shown_pitch_count; i++) {
        page->shown_pitches[i] =
            fullest->sounds[pick(i, page->shown_pitch_count, fullest->sound_count)].pitch;
    }
}

size_t page_colour(size_t index, size_t count) {
    static const size_t COLOURS[COLOUR_COUNT][COLOUR_COUNT] = {
        {0}, {0, 5}, {0, 2, 5}, {0, 2, 4, 5}, {0, 1, 2, 4, 5}, {0, 1, 2, 3, 4, 5},
    };
    return COLOURS[count - 1][index];
}

const Sound *page_nearest_sound(const Page *page, size_t layer, float pitch) {
    const Neighbours near =
        plane_neighbours(page->model, pitch, page->model->layer_intensities[layer]);
    return near.sounds[near.weights[1] > near.weights[0]];
}

float page_middle_pitch(const Page *page) {
    return page->shown_pitches[(page->shown_pitch_count - 1) / 2];
}

Axis page_pitch_axis(const Page *page) {
    const double margin = clamp(0.6F * page->range.step, 1.0F, 4.0F);
    return (Axis){AXIS_PITCH, page->range.lowest - margin, page->range.highest + margin, "pitch"};
}

void page_layer_legend(const Page *page) {
    html_print(page->stream, "<div class='legend'>");
    for (size_t i = 0; i < page->shown_layer_count; i++) {
        const size_t layer = page->shown_layers[i];
        html_print(page->stream, "<span><i class='c%zu'></i>layer %zu, intensity %.3g</span>",
                   page_colour(i, page->shown_layer_count), layer + 1,
                   page->model->layer_intensities[layer]);
    }
    html_print(page->stream, "</div>\n");
}

void page_plot_by_pitch(const Page *page, const char *caption, Axis axis, double least_span,
                        SoundMeasure *measure) {
    const Model *const model = page->model;
    Chart chart = {page->stream, .columns = 2, .height = PAIR_HEIGHT, page_pitch_axis(page), axis};
    for (size_t i = 0; i < model->sound_count; i++) {
        axis_include(&chart.y, measure(model, &model->sounds[i]));
    }
    axis_pad(&chart.y, least_span);
    chart_begin(&chart, "%s", caption);
    for (size_t i = 0; i < page->shown_layer_count; i++) {
        const LayerFigures layer = page->layers[page->shown_layers[i]];
        const size_t colour = page_colour(i, page->shown_layer_count);
        chart_begin_path(&chart, "line", colour);
        for (size_t n = 0; n < layer.sound_count; n++) {
            chart_point(&chart, layer.sounds[n].pitch, measure(model, &layer.sounds[n]));
        }
        chart_end_path(&chart);
        for (size_t n = 0; layer.sound_count <= DOTTED_SOUND_LIMIT && n < layer.sound_count; n++) {
            chart_dot(&chart, colour, layer.sounds[n].pitch, measure(model, &layer.sounds[n]));
        }
    }
    chart_end(&chart);
}

static double level_db(const Model *model, const Sound *sound) {
    return figures_of_sound(model, sound).level_db;
}

void page_plot_levels(const Page *page) {
    page_plot_by_pitch(page, "Level of each layer", axis_empty(AXIS_LINEAR, "RMS, dBFS"), 12.0,
                       level_db);
}

void page_plot_curves(const Page *page, const char *caption, Axis x, Axis y, SoundCurve *curve) {
    const float pitch = page_middle_pitch(page);
    Chart chart = {page->stream, .columns = 2, .height = PAIR_HEIGHT, x, y};
    for (size_t i = 0; i < page->shown_layer_count; i++) {
        const Sound *const sound = page_nearest_sound(page, page->shown_layers[i], pitch);
        for (size_t step = 0; step <= CURVE_STEPS; step++) {
            const CurvePoint point = curve(sound, (float)step / CURVE_STEPS);
            axis_include(&chart.x, point.x);
            axis_include(&chart.y, point.y);
        }
    }
    chart_begin(&chart, "%s of %s", caption, figures_note_name(pitch).text);
    for (size_t i = 0; i < page->shown_layer_count; i++) {
        const Sound *const sound = page_nearest_sound(page, page->shown_layers[i], pitch);
        chart_begin_path(&chart, "line", page_colour(i, page->shown_layer_count));
        for (size_t step = 0; step <= CURVE_STEPS; step++) {
            const CurvePoint point = curve(sound, (float)step / CURVE_STEPS);
            chart_point(&chart, point.x, point.y);
        }
        chart_end_path(&chart);
    }
    chart_end(&chart);
}
