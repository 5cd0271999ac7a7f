#include "report/report.h"

#include "base/memory.h"
#include "io/atomic_text_file.h"
#include "model/mix/spectral_envelope.h"
#include "model/struck.h"
#include "report/blind_test.h"
#include "report/body.h"
#include "report/comparison_print.h"
#include "report/dynamics.h"
#include "report/envelopes.h"
#include "report/fluctuation.h"
#include "report/noise.h"
#include "report/page.h"
#include "report/phrasing.h"
#include "report/plane.h"
#include "report/spectra.h"
#include "report/strikes.h"
#include "report/warnings.h"

#include <stdlib.h>

static void print_head(const Page *page) {
    html_print(
        page->stream,
        "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>\n"
        "<meta name='viewport' content='width=device-width,initial-scale=1'>\n"
        "<meta http-equiv='Content-Security-Policy' "
        "content=\"default-src 'none';style-src 'unsafe-inline';media-src data:%s\">\n<title>",
        page->comparison != NULL ? ";script-src 'unsafe-inline'" : "");
    html_text(page->stream, page->model->name);
    html_print(page->stream, " - glooo model</title>\n");
    html_style(page->stream);
    html_print(page->stream, "</head>\n");
}

static void print_header(const Page *page) {
    const Model *const model = page->model;
    html_print(page->stream, "<header><p class='kind'>glooo model</p><h1>");
    html_text(page->stream, model->name);
    html_print(page->stream, "</h1><p class='credit'>");
    html_text(page->stream, model->credit);
    html_print(
        page->stream,
        "</p>\n<dl><div><dt>Sounds</dt><dd>%u</dd></div><div><dt>Layers</dt><dd>%u</dd></div>"
        "<div><dt>Range</dt><dd>%s to %s</dd></div><div><dt>Kind</dt><dd>%s</dd></div>",
        model->sound_count, model->layer_count, figures_note_name(page->range.lowest).text,
        figures_note_name(page->range.highest).text, figures_kind_name(model));
    if (!model_is_struck(model)) {
        html_print(page->stream,
                   "<div><dt>Between pitches</dt><dd>by %s</dd></div>"
                   "<div><dt>Glissando</dt><dd>%.0f ms, &gamma; %.2f</dd></div>"
                   "<div><dt>Legato</dt><dd>%.0f ms</dd></div>",
                   interpolation_name(model->interpolation), 1000.0 * model->gliss_duration_s,
                   model->gliss_gamma, 1000.0 * model->legato_s);
    }
    html_print(
        page->stream,
        "</dl>\n<nav><a href='#listen'>Listen</a>%s"
        "<a href='#plane'>Timbre plane</a><a href='#warnings'>Warnings</a>"
        "%s<a href='#sounds'>Sounds</a></nav></header>\n",
        page->comparison != NULL
            ? "<a href='#comparison'>Against the recordings</a><a href='#test'>Which is which?</a>"
              "<a href='#pairs'>Side by side</a>"
            : "",
        model_is_struck(model)
            ? "<a href='#modes'>Modes</a><a href='#decay'>Decay and damping</a>"
              "<a href='#strike'>The strike</a>"
            : "<a href='#spectra'>Spectra</a><a href='#resonance'>Resonances</a>"
              "<a href='#dynamics'>Dynamics</a><a href='#movement'>Fluctuation</a>"
              "<a href='#envelopes'>Attacks and releases</a><a href='#noise'>Pulse and air</a>"
              "<a href='#phrasing'>Phrasing</a>");
}

static void section_sounds(const Page *page) {
    html_begin_section(page->stream, "sounds", "Sounds",
                       "Levels are as played, and noise is measured against the partials.");
    html_print(page->stream,
               "<div class='sheet' tabindex='0'><table><thead><tr><th>Layer<th>Note<th>Pitch"
               "<th>Partials<th>Level, dBFS<th>Noise, dB<th>Centroid, Hz<th>Attack, s"
               "<th>Sustain, s<th>Release, s<th>Release<th>File</thead>\n");
    for (size_t i = 0; i < page->model->sound_count; i++) {
        const Sound *const sound = &page->model->sounds[i];
        const SoundFigures figures = figures_of_sound(page->model, sound);
        html_print(page->stream,
                   "<tr><td>%u<td>%s<td>%.2f<td>%u<td>%.1f<td>%.1f<td>%.0f<td>%.3f<td>%.2f<td>%.2f"
                   "<td>%s<td>",
                   sound->layer + 1, figures_note_name(sound->pitch).text, sound->pitch,
                   sound->partial_count, figures.level_db, figures.noise_db, figures.centroid_hz,
                   sound->attack_s, sound->sustain_s, sound->release_s, figures.release_source);
        html_text(page->stream, sound->name);
        html_print(page->stream, "</tr>\n");
    }
    html_print(page->stream, "</table></div>\n");
    html_end_section(page->stream);
}

static void print_page(FILE *stream, const void *context) {
    Page page = *(const Page *)context;
    page.stream = stream;
    print_head(&page);
    html_print(stream, "<body>\n");
    print_header(&page);
    section_examples(stream, page.listening);
    if (page.comparison != NULL) {
        section_comparison(stream, page.comparison);
        section_blind_test(stream, page.listening);
        section_side_by_side(stream, page.listening);
    }
    section_plane(&page);
    section_warnings(&page);
    if (model_is_struck(page.model)) {
        section_modes(&page);
        section_decay(&page);
        section_strike(&page);
        section_struck_sounds(&page);
    } else {
        section_spectra(&page);
        section_resonance(&page);
        section_dynamics(&page);
        section_fluctuation(&page);
        section_envelopes(&page);
        section_noise(&page);
        section_phrasing(&page);
        section_sounds(&page);
    }
    html_print(stream, "</body></html>\n");
}

bool report_save(const Model *model, const Listening *listening, const Comparison *comparison,
                 const char *path, Error *error) {
    Page page = {.model = model,
                 .listening = listening,
                 .comparison = comparison,
                 .timbre = memory_new(1, sizeof(Timbre), error)};
    page_init(&page);
    const bool saved = page.timbre != NULL && atomic_text_file_save(path, print_page, &page, error);
    free(page.timbre);
    return saved;
}
