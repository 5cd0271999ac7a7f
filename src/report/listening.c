#include "report/listening.h"

#include "report/figures.h"
#include "report/html.h"

#include <stdlib.h>

void listening_clear(Listening *listening) {
    free(listening->scale.bytes);
    free(listening->phrase.bytes);
    for (size_t i = 0; i < listening->pair_count; i++) {
        free(listening->pairs[i].recording.bytes);
        free(listening->pairs[i].model.bytes);
    }
    *listening = (Listening){0};
}

static void print_player(FILE *stream, const char *label, Mp3 clip) {
    html_print(stream, "<audio controls aria-label='%s' src='", label);
    html_mp3_url(stream, clip);
    html_print(stream, "'></audio>\n");
}

void section_examples(FILE *stream, const Listening *listening) {
    html_begin_section(stream, "listen", "Listen",
                       "The model plays in the middle of its range, with the default settings.");
    html_print(stream, "<figure class='w2'><figcaption>A scale</figcaption>");
    print_player(stream, "A scale", listening->scale);
    html_print(stream, "</figure><figure class='w2'><figcaption>A phrase</figcaption>");
    print_player(stream, "A phrase", listening->phrase);
    html_print(stream, "</figure>\n");
    html_end_section(stream);
}

void section_side_by_side(FILE *stream, const Listening *listening) {
    html_begin_section(stream, "pairs", "Side by side",
                       "Notes from low to high, matched in loudness, length and fade.");
    html_print(stream, "<div class='sheet'><table><thead><tr><th>Note<th>Intensity<th>Recording"
                       "<th>Model<th>File</thead>\n");
    for (size_t i = 0; i < listening->pair_count; i++) {
        const ClipPair *const pair = &listening->pairs[i];
        if (pair->is_shown) {
            html_print(stream, "<tr><td>%s<td>%.2f<td>", figures_note_name(pair->note->pitch).text,
                       pair->note->intensity);
            print_player(stream, "Recording", pair->recording);
            html_print(stream, "<td>");
            print_player(stream, "Model", pair->model);
            html_print(stream, "<td>");
            html_text(stream, pair->note->file);
            html_print(stream, "</tr>\n");
        }
    }
    html_print(stream, "</table></div>\n");
    html_end_section(stream);
}
