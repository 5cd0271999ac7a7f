#include "report/phrasing.h"

#include "base/c_locale.h"

static const float RANGE_SCORE = 1.2816F; /* of the 90th percentile */

static const char *const TERM_KEYS[CONTEXT_COUNT] = {
    [CONTEXT_INTERVAL] = "interval",
    [CONTEXT_REGISTER] = "register",
    [CONTEXT_LOUDNESS] = "loudness",
    [CONTEXT_TEMPO] = "tempo",
};

/* The report shows a dependence by a note that is unusual in that term alone. */
static const char *const EXAMPLE_LABELS[CONTEXT_COUNT] = {
    [CONTEXT_INTERVAL] = "after a fifth",
    [CONTEXT_REGISTER] = "an octave higher",
    [CONTEXT_LOUDNESS] = "6 dB louder",
    [CONTEXT_TEMPO] = "twice as fast",
};

static float example_median(const Phrasing *phrasing, Figure figure, ContextTerm term) {
    const NoteContext examples = phrasing_context(0.0F, 12.0F, 7.0F, 6.0F, 0.5F * USUAL_NOTE_S);
    NoteContext context = {{0}};
    context.terms[term] = examples.terms[term];
    return phrasing_value(phrasing, figure, context, 0.0F);
}

static float usual_value(const Phrasing *phrasing, Figure figure, float score) {
    return phrasing_value(phrasing, figure, (NoteContext){{0}}, score);
}

void phrasing_print_text(FILE *stream, const Phrasing *phrasing) {
    if (!phrasing_exists(phrasing)) {
        (void)fputs("phrasing   none\n", stream);
        return;
    }
    float medians[FIGURE_COUNT];
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        medians[figure] = usual_value(phrasing, figure, 0.0F);
    }
    (void)c_fprintf(stream,
                    "phrasing   dip %.1f dB for %.3f s, slur %.3f s, swell %.1f dB\n"
                    "           scoop %.1f cents, vibrato %.1f cents at %.1f Hz\n",
                    medians[FIGURE_DIP], medians[FIGURE_JOIN], medians[FIGURE_SLUR],
                    medians[FIGURE_SWELL], medians[FIGURE_SCOOP], medians[FIGURE_VIBRATO],
                    medians[FIGURE_VIBRATO_RATE]);
    if (phrasing->taper_db > 0.0F || phrasing->pitch_spread_db > 0.0F) {
        (void)c_fprintf(stream, "           taper %.1f dB, pitches differ in level by %.1f dB\n",
                        phrasing->taper_db, phrasing->pitch_spread_db);
    }
}

void phrasing_print_json(FILE *stream, const Phrasing *phrasing) {
    if (!phrasing_exists(phrasing)) {
        (void)fputs("null", stream);
        return;
    }
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        (void)c_fprintf(stream,
                        "%s\n    \"%s\": {\"median\": %.4g, \"low\": %.4g, \"high\": %.4g, "
                        "\"depends_on\": [",
                        figure == 0 ? "{" : ",", FIGURE_SPECS[figure].key,
                        usual_value(phrasing, figure, 0.0F),
                        usual_value(phrasing, figure, -RANGE_SCORE),
                        usual_value(phrasing, figure, RANGE_SCORE));
        const char *separator = "";
        for (ContextTerm term = 0; term < CONTEXT_COUNT; term++) {
            if (phrasing->slopes[figure][term] != 0.0F) {
                (void)c_fprintf(stream, "%s\"%s\"", separator, TERM_KEYS[term]);
                separator = ", ";
            }
        }
        (void)fputs("]}", stream);
    }
    (void)fputs("\n  }", stream);
}

static void print_row(FILE *stream, const Phrasing *phrasing, Figure figure) {
    const FigureSpec *const spec = &FIGURE_SPECS[figure];
    const int decimals = spec->max < 2.0F ? 3 : 1;
    html_print(stream, "<tr><td>");
    html_text(stream, spec->label);
    html_print(stream, "%s%s<td>%.*f<td>%.*f to %.*f", spec->unit[0] != '\0' ? ", " : "",
               spec->unit, decimals, usual_value(phrasing, figure, 0.0F), decimals,
               usual_value(phrasing, figure, -RANGE_SCORE), decimals,
               usual_value(phrasing, figure, RANGE_SCORE));
    for (ContextTerm term = 0; term < CONTEXT_COUNT; term++) {
        html_print(stream, "<td>");
        if (phrasing->slopes[figure][term] != 0.0F) {
            html_print(stream, "%.*f", decimals, example_median(phrasing, figure, term));
        }
    }
    html_print(stream, "</tr>\n");
}

static void print_table(FILE *stream, const Phrasing *phrasing) {
    html_print(stream,
               "<div class='sheet' tabindex='0'><table><thead><tr><th>Figure<th>Median at %s"
               "<th>Usual range",
               figures_note_name(phrasing->centre_pitch).text);
    for (ContextTerm term = 0; term < CONTEXT_COUNT; term++) {
        html_print(stream, "<th>By %s:<br>%s", TERM_KEYS[term], EXAMPLE_LABELS[term]);
    }
    html_print(stream, "</thead>\n");
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        print_row(stream, phrasing, figure);
    }
    html_print(stream, "</table></div>\n");
}

static void print_levels(FILE *stream, const Phrasing *phrasing) {
    if (phrasing->taper_db == 0.0F && phrasing->pitch_spread_db == 0.0F) {
        return;
    }
    html_print(stream, "<ul><li>Taper of a long note: %.1f dB", phrasing->taper_db);
    const char *separator = "<li>Level of each played pitch, in dB: ";
    for (size_t i = 0; i < PITCH_LEVEL_COUNT; i++) {
        if (phrasing->pitch_levels_db[i] != 0.0F) {
            html_print(stream, "%s%s&nbsp;%+.1f", separator, figures_note_name((float)i).text,
                       phrasing->pitch_levels_db[i]);
            separator = ", ";
        }
    }
    html_print(stream, "</ul>\n");
}

void section_phrasing(const Page *page) {
    const Phrasing *const phrasing = &page->model->phrasing;
    const bool exists = phrasing_exists(phrasing);
    html_begin_section(page->stream, "phrasing", "Phrasing",
                       exists
                           ? "Each note draws these figures afresh, and four in five fall within "
                             "the usual range. Where a figure depends on the interval, register, "
                             "loudness or tempo, that column has the median for such a note."
                           : "This model has no phrasing: it adds no swell or vibrato of its "
                             "own to the notes that it is given.");
    if (exists) {
        print_table(page->stream, phrasing);
        print_levels(page->stream, phrasing);
    }
    html_end_section(page->stream);
}
