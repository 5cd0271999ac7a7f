#include "report/strikes.h"

#include "dsp/units.h"
#include "report/decay_figures.h"

enum {
    LISTED_MODES = 12
};

static const double FLOOR_DB = -100.0;

static void plot_modes(const Page *page, Chart *chart, const Sound *sound, size_t colour) {
    for (size_t k = 0; k < sound->partial_count; k++) {
        const ModeFigures mode = figures_of_mode(page->model, sound, k);
        if (mode.level_db > FLOOR_DB && mode.hz >= chart->x.min && mode.hz <= chart->x.max) {
            chart_dot(chart, colour, mode.hz,
                      chart->y.kind == AXIS_LOG ? mode.decay_s : mode.level_db);
        }
    }
}

static void plot_layers(const Page *page, float pitch, const char *caption, Axis y) {
    const double lowest_hz = fmin(0.4 * pitch_to_hz(page->range.lowest), 1000.0);
    Chart chart = {page->stream, .columns = 2, .height = 220,
                   (Axis){AXIS_LOG, lowest_hz, CENTROID_TOP_HZ, "frequency, Hz"}, y};
    chart_begin(&chart, "%s of %s, %.0f Hz", caption, figures_note_name(pitch).text,
                pitch_to_hz(pitch));
    for (size_t i = 0; i < page->shown_layer_count; i++) {
        plot_modes(page, &chart, page_nearest_sound(page, page->shown_layers[i], pitch),
                   page_colour(i, page->shown_layer_count));
    }
    chart_end(&chart);
}

static void list_modes(const Page *page) {
    const Sound *const sound =
        page_nearest_sound(page, page->model->layer_count - 1, page_middle_pitch(page));
    html_print(page->stream,
               "<div class='sheet' tabindex='0'><table><thead><tr><th>Strongest modes of %s"
               "<th>Ratio<th>Frequency, Hz<th>Level, dBFS<th>Decay time, s</thead>\n",
               figures_note_name(sound->pitch).text);
    for (size_t k = 0; k < sound->partial_count; k++) {
        if (figures_is_among_strongest(sound, k, LISTED_MODES)) {
            const ModeFigures mode = figures_of_mode(page->model, sound, k);
            html_print(page->stream, "<tr><td>%zu<td>%.3f<td>%.1f<td>%.1f<td>%.2f</tr>\n", k + 1,
                       mode.ratio, mode.hz, mode.level_db, mode.decay_s);
        }
    }
    html_print(page->stream, "</table></div>\n");
}

void section_modes(const Page *page) {
    html_begin_section(page->stream, "modes", "Modes",
                       "Each dot is a mode of a layer's nearest sound: its highest level as "
                       "played, and the time that it takes to fall by 60 dB.");
    page_layer_legend(page);
    for (size_t p = 0; p < page->shown_pitch_count; p++) {
        plot_layers(page, page->shown_pitches[p], "Levels",
                    (Axis){AXIS_LINEAR, FLOOR_DB, 0.0, "level, dBFS"});
        plot_layers(page, page->shown_pitches[p], "Decay times",
                    (Axis){AXIS_LOG, 0.02, 100.0, "decay time, s"});
    }
    list_modes(page);
    html_end_section(page->stream);
}

/* Against the sound's mean level, so that the layers can be compared. */
static double relative_db(const Sound *sound, size_t first, size_t end, float time_s) {
    const double db =
        gain_to_db(decay_rms(sound, first, end, time_s)) - gain_to_db(sound_rms(sound));
    return sound_rms(sound) > 0.0F && db > FLOOR_DB ? db : NAN;
}

static CurvePoint modes_level(const Sound *sound, float u) {
    const float time_s = mix(decay_point_s(1.0F), (float)figures_decay_s(sound), u * u);
    return (CurvePoint){time_s,
                        relative_db(sound, BAND_COUNT, BAND_COUNT + sound->partial_count, time_s)};
}

static CurvePoint noise_level(const Sound *sound, float u) {
    const float time_s = mix(decay_point_s(1.0F), STRUCK_MEAN_S, u * u);
    return (CurvePoint){1000.0 * time_s, relative_db(sound, 0, BAND_COUNT, time_s)};
}

static double decay_s(const Model *model, const Sound *sound) {
    (void)model;
    return figures_decay_s(sound);
}

static double damping_ms(const Model *model, const Sound *sound) {
    (void)model;
    return 1000.0 * figures_damping_s(sound);
}

static double noise_db(const Model *model, const Sound *sound) {
    const double db = figures_of_sound(model, sound).noise_db;
    return db > FLOOR_DB ? db : NAN;
}

static double centroid_hz(const Model *model, const Sound *sound) {
    return figures_of_sound(model, sound).centroid_hz;
}

static void plot_damping(const Page *page) {
    for (size_t i = 0; i < page->model->sound_count; i++) {
        if (!isnan(figures_damping_s(&page->model->sounds[i]))) {
            page_plot_by_pitch(page, "Damping after a note off", axis_empty(AXIS_LOG, "ms"), 4.0,
                               damping_ms);
            return;
        }
    }
    html_print(page->stream, "<p>No damper: every note rings on after its note off.</p>\n");
}

void section_decay(const Page *page) {
    html_begin_section(page->stream, "decay", "Decay and damping",
                       "How all modes together die away, against the level of the first quarter "
                       "of a second. The decay time is that of a fall by 60 dB.");
    page_layer_legend(page);
    page_plot_curves(page, "Decay", (Axis){AXIS_LINEAR, 0.0, 0.1, "time, s"},
                     (Axis){AXIS_LINEAR, -60.0, 10.0, "level, dB"}, modes_level);
    page_plot_by_pitch(page, "Decay time", axis_empty(AXIS_LOG, "s"), 4.0, decay_s);
    plot_damping(page);
    html_end_section(page->stream);
}

void section_strike(const Page *page) {
    const Variation *const variation = &page->model->variation;
    html_begin_section(page->stream, "strike", "The strike",
                       "Level, brightness and noise in the first quarter of a second.");
    html_print(page->stream,
               "<p>Standard deviations from one strike to the next: decay time %.0f%%, level "
               "%.1f dB, each mode %.1f dB, noise %.1f dB.</p>\n",
               100.0 * variation->time, variation->level_db, variation->partials_db,
               variation->noise_db);
    page_layer_legend(page);
    page_plot_levels(page);
    page_plot_by_pitch(page, "Centroid of each layer", axis_empty(AXIS_LOG, "Hz"), 2.0,
                       centroid_hz);
    page_plot_curves(page, "Noise", (Axis){AXIS_LINEAR, 0.0, 1.0, "time, ms"},
                     (Axis){AXIS_LINEAR, -60.0, 0.0, "level, dB"}, noise_level);
    page_plot_by_pitch(page, "Noise against the modes", axis_empty(AXIS_LINEAR, "dB"), 12.0,
                       noise_db);
    html_end_section(page->stream);
}

void section_struck_sounds(const Page *page) {
    html_begin_section(page->stream, "sounds", "Sounds",
                       "Levels are as played, and noise is measured against the modes.");
    html_print(page->stream,
               "<div class='sheet' tabindex='0'><table><thead><tr><th>Layer<th>Note<th>Pitch"
               "<th>Modes<th>Level, dBFS<th>Noise, dB<th>Centroid, Hz<th>Decay, s"
               "<th>Noise decay, s<th>Damping, s<th>File</thead>\n");
    for (size_t i = 0; i < page->model->sound_count; i++) {
        const Sound *const sound = &page->model->sounds[i];
        const SoundFigures figures = figures_of_sound(page->model, sound);
        html_print(page->stream,
                   "<tr><td>%u<td>%s<td>%.2f<td>%u<td>%.1f<td>%.1f<td>%.0f<td>%.2f<td>%.2f",
                   sound->layer + 1, figures_note_name(sound->pitch).text, sound->pitch,
                   sound->partial_count, figures.level_db, figures.noise_db, figures.centroid_hz,
                   figures_decay_s(sound), figures_noise_decay_s(sound));
        if (isnan(figures_damping_s(sound))) {
            html_print(page->stream, "<td>none<td>");
        } else {
            html_print(page->stream, "<td>%.2f<td>", figures_damping_s(sound));
        }
        html_text(page->stream, sound->name);
        html_print(page->stream, "</tr>\n");
    }
    html_print(page->stream, "</table></div>\n");
    html_end_section(page->stream);
}
