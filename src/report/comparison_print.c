#include "report/comparison_print.h"

#include "base/c_locale.h"
#include "base/log.h"
#include "io/json.h"
#include "report/figures.h"
#include "report/html.h"

#include <limits.h>

static void print_escaped(FILE *stream, const char *before, const char *text, const char *after) {
    char escaped[PATH_MAX];
    log_escape(text, escaped, sizeof escaped);
    (void)c_fprintf(stream, "%s%s%s", before, escaped, after);
}

static void print_counts(FILE *stream, const Comparison *comparison) {
    (void)c_fprintf(stream, "%zu of %zu recordings; the model was made from %zu of them",
                    comparison->compared_count, comparison->note_count, comparison->in_model_count);
}

void comparison_print_text(FILE *stream, const Comparison *comparison, const char *model_path) {
    print_escaped(stream, "model      ", model_path, "\n");
    print_escaped(stream, "library    ", comparison->library_path, "\n");
    (void)fputs("compared   ", stream);
    print_counts(stream, comparison);
    (void)fputs("\n\n           median          worst notes\n", stream);
    for (Criterion criterion = 0; criterion < CRITERION_COUNT; criterion++) {
        const Verdict *const verdict = &comparison->verdicts[criterion];
        for (size_t i = 0; i < verdict->worst_count; i++) {
            if (i == 0) {
                (void)c_fprintf(stream, "%-9s %7.2f %-6s", CRITERIA[criterion].name,
                                verdict->median, CRITERIA[criterion].unit);
            }
            const ComparedNote *const note = verdict->worst[i];
            (void)c_fprintf(stream, "%*.2f  %-4s", i == 0 ? 8 : 32, note->values[criterion],
                            figures_note_name(note->pitch).text);
            print_escaped(stream, " ", note->file, "\n");
        }
    }
    if (comparison->compared_count < comparison->note_count) {
        (void)fputs("\npassed over\n", stream);
    }
    for (size_t i = 0; i < comparison->note_count; i++) {
        if (comparison->notes[i].reason != NULL) {
            print_escaped(stream, "  ", comparison->notes[i].file, "");
            print_escaped(stream, ": ", comparison->notes[i].reason, "\n");
        }
    }
}

static void print_json_value(FILE *stream, const char *before, Criterion criterion, float value) {
    (void)c_fprintf(stream, "%s\"%s\": ", before, CRITERIA[criterion].key);
    (void)c_fprintf(stream, isnan(value) ? "null" : "%.3f", value);
}

static void print_json_note(FILE *stream, const char *before, const ComparedNote *note) {
    (void)c_fprintf(stream, "%s\n    {\"file\": ", before);
    json_print_string(stream, note->file);
    if (note->reason != NULL) {
        (void)fputs(", \"reason\": ", stream);
        json_print_string(stream, note->reason);
    } else {
        (void)c_fprintf(stream, ", \"pitch\": %g, \"intensity\": %g, \"in_model\": %s", note->pitch,
                        note->intensity, note->is_in_model ? "true" : "false");
        for (Criterion criterion = 0; criterion < CRITERION_COUNT; criterion++) {
            print_json_value(stream, ", ", criterion, note->values[criterion]);
        }
    }
    (void)fputc('}', stream);
}

static void print_json_notes(FILE *stream, const Comparison *comparison, bool were_compared) {
    (void)c_fprintf(stream, ",\n  \"%s\": [", were_compared ? "notes" : "passed_over");
    size_t count = 0;
    for (size_t i = 0; i < comparison->note_count; i++) {
        if ((comparison->notes[i].reason == NULL) == were_compared) {
            print_json_note(stream, count++ > 0 ? "," : "", &comparison->notes[i]);
        }
    }
    (void)fputc(']', stream);
}

void comparison_print_json(FILE *stream, const Comparison *comparison, const char *model_path) {
    (void)fputs("{\n  \"model\": ", stream);
    json_print_string(stream, model_path);
    (void)fputs(",\n  \"library\": ", stream);
    json_print_string(stream, comparison->library_path);
    (void)fputs(",\n  \"median\": {", stream);
    for (Criterion criterion = 0; criterion < CRITERION_COUNT; criterion++) {
        print_json_value(stream, criterion > 0 ? ", " : "", criterion,
                         comparison->verdicts[criterion].median);
    }
    (void)fputs("},\n  \"worst\": {", stream);
    for (Criterion criterion = 0; criterion < CRITERION_COUNT; criterion++) {
        const Verdict *const verdict = &comparison->verdicts[criterion];
        (void)c_fprintf(stream, "%s\n   \"%s\": [", criterion > 0 ? "," : "",
                        CRITERIA[criterion].key);
        for (size_t i = 0; i < verdict->worst_count; i++) {
            print_json_note(stream, i > 0 ? "," : "", verdict->worst[i]);
        }
        (void)fputc(']', stream);
    }
    (void)fputc('}', stream);
    print_json_notes(stream, comparison, true);
    print_json_notes(stream, comparison, false);
    (void)fputs("\n}\n", stream);
}

static void print_row(FILE *stream, const Verdict *verdict, Criterion criterion) {
    const CriterionSpec *const spec = &CRITERIA[criterion];
    html_print(stream, "<tr><td>%s<td><b>%.2f</b> %s<td>%s<td>", spec->name, verdict->median,
               spec->unit, spec->meaning);
    for (size_t i = 0; i < verdict->worst_count; i++) {
        const ComparedNote *const note = verdict->worst[i];
        html_print(stream, "%s%.2f: %s, ", i > 0 ? "<br>" : "", note->values[criterion],
                   figures_note_name(note->pitch).text);
        html_text(stream, note->file);
    }
    html_print(stream, "</tr>\n");
}

void section_comparison(FILE *stream, const Comparison *comparison) {
    html_begin_section(stream, "comparison", "Against the recordings",
                       "The model played each recorded note, and both were measured alike.");
    html_print(stream, "<div class='sheet' tabindex='0'><table><thead><tr><th>Figure<th>Median"
                       "<th>Meaning<th>Worst notes</thead>\n");
    for (Criterion criterion = 0; criterion < CRITERION_COUNT; criterion++) {
        if (comparison->verdicts[criterion].worst_count > 0) {
            print_row(stream, &comparison->verdicts[criterion], criterion);
        }
    }
    html_print(stream,
               "</table></div>\n<ul class='sheet' tabindex='0'><li class='fine'>Compared: ");
    print_counts(stream, comparison);
    html_print(stream, "</li>\n");
    for (size_t i = 0; i < comparison->note_count; i++) {
        if (comparison->notes[i].reason != NULL) {
            html_print(stream, "<li>Passed over: ");
            html_text(stream, comparison->notes[i].file);
            html_print(stream, "<span>");
            html_text(stream, comparison->notes[i].reason);
            html_print(stream, "</span></li>\n");
        }
    }
    html_print(stream, "</ul>\n");
    html_end_section(stream);
}
