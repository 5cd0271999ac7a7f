#include "report/summary_text.h"

#include "base/c_locale.h"
#include "base/log.h"
#include "dsp/units.h"
#include "model/fields.h"
#include "model/mix/prediction.h"
#include "model/mix/spectral_envelope.h"
#include "report/decay_figures.h"
#include "report/figures.h"
#include "report/holes.h"
#include "report/phrasing.h"

#include <math.h>
#include <string.h>

enum {
    SHOWN_TEXT_SIZE = 4096,
    SHOWN_MODES = 4,
};

static void print_text(FILE *stream, const char *text) {
    char escaped[SHOWN_TEXT_SIZE];
    log_escape(text, escaped, sizeof escaped);
    (void)c_fprintf(stream, "%s\n", escaped);
}

static void print_lines(FILE *stream, const char *label, const char *text) {
    for (; *text != '\0'; label = "") {
        const size_t length = strcspn(text, "\n");
        char line[SHOWN_TEXT_SIZE];
        (void)c_snprintf(line, sizeof line, "%.*s", (int)length, text);
        (void)c_fprintf(stream, "%-11s", label);
        print_text(stream, line);
        text += length + (text[length] == '\n');
    }
}

/* A dash stands for NAN. */
static void print_figure(FILE *stream, int width, double value) {
    if (isnan(value)) {
        (void)c_fprintf(stream, "%*s", width, "-");
    } else {
        (void)c_fprintf(stream, "%*.2f", width, value);
    }
}

static void print_layers(FILE *stream, const Model *model) {
    (void)fputs("\nlayer  intensity  sounds  level dB  range\n", stream);
    for (uint32_t layer = 0; layer < model->layer_count; layer++) {
        const LayerFigures figures = figures_of_layer(model, layer);
        (void)c_fprintf(stream, "%5u  %9.3f  %6u  %8.1f  %s to %s\n", layer + 1,
                        model->layer_intensities[layer], figures.sound_count, figures.level_db,
                        figures_note_name(figures.sounds[0].pitch).text,
                        figures_note_name(figures.sounds[figures.sound_count - 1].pitch).text);
    }
}

static void print_sounds(FILE *stream, const Model *model) {
    (void)fputs(
        "\nlayer  note   pitch  partials  level  noise  centroid  attack  release           "
        "file\n"
        "               MIDI               dB     dB        Hz       s        s\n",
        stream);
    for (size_t i = 0; i < model->sound_count; i++) {
        const Sound *const sound = &model->sounds[i];
        const SoundFigures figures = figures_of_sound(model, sound);
        (void)c_fprintf(stream, "%5u  %-4s  %6.2f  %8u  %5.1f  %5.1f  %8.0f  %6.3f  %7.3f %-8s  ",
                        sound->layer + 1, figures_note_name(sound->pitch).text, sound->pitch,
                        sound->partial_count, figures.level_db, figures.noise_db,
                        figures.centroid_hz, sound->attack_s, sound->release_s,
                        figures.release_source);
        print_text(stream, sound->name);
    }
}

static void print_attacks_and_noise(FILE *stream, const Model *model) {
    (void)fputs("\nlayer  note  settling  contour  fluctuation  pulse      air\n"
                "                    s    cents     at start  depth       dB\n",
                stream);
    for (size_t i = 0; i < model->sound_count; i++) {
        const Sound *const sound = &model->sounds[i];
        const SoundFigures figures = figures_of_sound(model, sound);
        (void)c_fprintf(stream, "%5u  %-4s  %8.3f  %7.1f  %11.2f  %5.2f", sound->layer + 1,
                        figures_note_name(sound->pitch).text, sound->settling_s,
                        figures.contour_cents, sound->attack_fluctuation, figures.pulse_depth);
        print_figure(stream, 9, figures.air_db);
        (void)fputc('\n', stream);
    }
}

/* The fields since format version 2. Those named GROUP.MEMBER share the line of their group.
 * The phrasing's say little as they are stored, and have a summary of their own. */
static void print_later_fields(FILE *stream, const Model *model) {
    bool continues = false;
    for (const Field *field = MODEL_FIELDS; field->name != NULL; field++) {
        if (field->since == 1 || strncmp(field->name, "phrasing.", strlen("phrasing.")) == 0) {
            continue;
        }
        const float *const values = (const void *)((const char *)model + field->offset);
        const size_t length = strcspn(field->name, ".");
        if (!continues) {
            (void)c_fprintf(stream, "%-10.*s", (int)length, field->name);
        }
        if (field->name[length] == '.') {
            (void)c_fprintf(stream, " %s", &field->name[length + 1]);
        }
        for (size_t i = 0; i < field->count; i++) {
            (void)c_fprintf(stream, " %.3g", values[i]);
        }
        continues = field[1].name != NULL && strncmp(field[1].name, field->name, length + 1) == 0;
        (void)fputc(continues ? ',' : '\n', stream);
    }
}

/* A model may have too few sounds to leave one out. */
static void print_interpolation(FILE *stream, const Model *model) {
    (void)fputs("\ninterpolation  between dB  beyond dB\n", stream);
    for (Interpolation kind = 0; kind <= INTERPOLATION_BY_FREQUENCY; kind++) {
        const PredictionErrors errors = prediction_errors(model, kind);
        (void)c_fprintf(stream, "%-13s", interpolation_name(kind));
        print_figure(stream, 12, errors.between_db);
        print_figure(stream, 11, errors.beyond_db);
        (void)fputs(kind == model->interpolation ? "  in use\n" : "\n", stream);
    }
}

static void print_options(FILE *stream, const Model *model) {
    const uint32_t learned_count = model_brightness_count(model);
    (void)c_fprintf(stream, "replay     trajectories of %u sounds\n", model_replay_count(model));
    if (learned_count > 0) {
        (void)c_fprintf(stream, "brightness learned for %u sounds\n", learned_count);
    } else {
        (void)fputs("brightness a tilt, not learned\n", stream);
    }
}

static void print_modes(FILE *stream, const Model *model) {
    (void)fputs("\nlayer  note  strongest modes: ratio, level in dB, decay time in s\n", stream);
    for (size_t i = 0; i < model->sound_count; i++) {
        const Sound *const sound = &model->sounds[i];
        (void)c_fprintf(stream, "%5u  %-4s", sound->layer + 1,
                        figures_note_name(sound->pitch).text);
        for (size_t k = 0; k < sound->partial_count; k++) {
            if (figures_is_among_strongest(sound, k, SHOWN_MODES)) {
                const ModeFigures mode = figures_of_mode(model, sound, k);
                (void)c_fprintf(stream, " | %6.3f %5.1f %5.2f", mode.ratio, mode.level_db,
                                mode.decay_s);
            }
        }
        (void)fputc('\n', stream);
    }
}

static void print_struck_sounds(FILE *stream, const Model *model) {
    (void)fputs(
        "\nlayer  note   pitch  modes  level  noise  centroid   decay  noise decay  damping  file\n"
        "               MIDI            dB     dB        Hz       s            s        s\n",
        stream);
    for (size_t i = 0; i < model->sound_count; i++) {
        const Sound *const sound = &model->sounds[i];
        const SoundFigures figures = figures_of_sound(model, sound);
        (void)c_fprintf(stream, "%5u  %-4s  %6.2f  %5u  %5.1f %6.1f  %8.0f  %6.2f  %11.2f",
                        sound->layer + 1, figures_note_name(sound->pitch).text, sound->pitch,
                        sound->partial_count, figures.level_db, figures.noise_db,
                        figures.centroid_hz, figures_decay_s(sound), figures_noise_decay_s(sound));
        print_figure(stream, 9, figures_damping_s(sound));
        (void)fputs("  ", stream);
        print_text(stream, sound->name);
    }
}

void summary_print_text(FILE *stream, const Model *model, const char *path) {
    print_lines(stream, "name", model->name);
    print_lines(stream, "file", path);
    print_lines(stream, "credit", model->credit);
    print_lines(stream, "settings", model->settings);
    print_lines(stream, "kind", figures_kind_name(model));
    (void)c_fprintf(stream, "sounds     %u\ngain       %+.1f dB\nglissando  %.3f s, gamma %.2f\n",
                    model->sound_count, gain_to_db(model->gain), model->gliss_duration_s,
                    model->gliss_gamma);
    if (model_is_struck(model)) {
        print_later_fields(stream, model);
        print_layers(stream, model);
        print_modes(stream, model);
        print_struck_sounds(stream, model);
        return;
    }
    (void)c_fprintf(stream, "legato     %.3f s\n", model->legato_s);
    print_later_fields(stream, model);
    phrasing_print_text(stream, &model->phrasing);
    print_options(stream, model);
    print_interpolation(stream, model);
    print_layers(stream, model);
    print_attacks_and_noise(stream, model);
    print_sounds(stream, model);
}

void summary_print_heading(FILE *stream) {
    (void)fputs("name              range       kind    credit\n", stream);
}

void summary_print_line(FILE *stream, const Model *model, const char *name) {
    const PitchRange range = holes_pitch_range(model);
    char text[SHOWN_TEXT_SIZE];
    log_escape(name, text, sizeof text);
    (void)c_fprintf(stream, "%-16s  ", text);
    (void)c_snprintf(text, sizeof text, "%s to %s", figures_note_name(range.lowest).text,
                     figures_note_name(range.highest).text);
    (void)c_fprintf(stream, "%-10s  %-6s  ", text, figures_kind_name(model));
    (void)c_snprintf(text, sizeof text, "%s", model->credit);
    for (char *end = strchr(text, '\n'); end != NULL; end = strchr(end, '\n')) {
        *end = ' ';
    }
    print_text(stream, text);
}
