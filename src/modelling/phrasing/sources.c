#include "modelling/phrasing/sources.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "dsp/order.h"
#include "model/fields.h"
#include "modelling/phrasing/library_phrasing.h"
#include "modelling/phrasing/style_choice.h"

#include <string.h>

enum {
    LINE_SIZE = 640
};

typedef enum {
    ORIGIN_VIBRATO,
    ORIGIN_LEGATO,
    ORIGIN_PERFORMANCE,
    ORIGIN_AUDIO,
    ORIGIN_COUNT, /* the style */
} FigureOrigin;

static const char *const ORIGIN_NAMES[ORIGIN_COUNT] = {"the library", "the legato samples",
                                                       "the performance", "--phrasing"};

/* The figures that stand for the others in the report. */
static const struct {
    Figure figure;
    const char *name;
} TRAITS[] = {
    {FIGURE_JOIN, "joins"},   {FIGURE_SLUR, "slurs"},        {FIGURE_STEP, "accents"},
    {FIGURE_SWELL, "swells"}, {FIGURE_WANDER, "intonation"}, {FIGURE_VIBRATO, "vibrato"},
};

static StyleGuess guess_style(const Model *model, const PhrasingSources *sources) {
    const Performance *const performance = sources->performance;
    const Library *const library = sources->library;
    const char *files[SOUND_LIMIT];
    size_t count = 0;
    for (size_t i = 0; library != NULL && i < library->entry_count; i++) {
        if (library->entries[i].state == ENTRY_WANTED) {
            files[count++] = library_relative_path(library, library->entries[i].path);
        }
    }
    return performance != NULL ? style_guess(model->name, sources->path, performance->paths,
                                             performance->path_count)
                               : style_guess(model->name, sources->path, files, count);
}

/* Starts the report with the style and the reason for it. */
static Style choose_style(const Model *model, const PhrasingSources *sources, char *line) {
    const PhrasingOptions *const options = sources->options;
    const bool learns = sources->performance != NULL || sources->audio->entry_count > 0;
    const char *const hint = "--style bowed, reed, brass, flute or voice gives some";
    if (options->sets_style) {
        (void)c_snprintf(line, LINE_SIZE, "%s, by --style", STYLE_NAMES[options->style]);
        return options->style;
    }
    if (!learns && sources->library == NULL) {
        (void)c_snprintf(line, LINE_SIZE, "none, as the original has none; %s", hint);
        return STYLE_NONE;
    }
    const StyleGuess guess = guess_style(model, sources);
    if (guess.style != STYLE_NONE) {
        (void)c_snprintf(line, LINE_SIZE, "%s, for '%s' in %s", STYLE_NAMES[guess.style],
                         guess.word, guess.place);
    } else if (learns) {
        (void)c_snprintf(line, LINE_SIZE, "reed, as no name suggests a style");
        return STYLE_REED;
    } else if (guess.place != NULL) {
        (void)c_snprintf(line, LINE_SIZE, "none, for '%s' in %s; %s", guess.word, guess.place,
                         hint);
    } else {
        (void)c_snprintf(line, LINE_SIZE, "none, as no name suggests a style; %s", hint);
    }
    return guess.style;
}

static float middle_pitch(const Model *model) {
    float pitches[SOUND_LIMIT];
    for (size_t i = 0; i < model->sound_count; i++) {
        pitches[i] = model->sounds[i].pitch;
    }
    return clamp(median_in_place(pitches, model->sound_count), SOUND_PITCH_MIN, SOUND_PITCH_MAX);
}

static bool learn(Model *model, const PhrasingSources *sources, const Log *log,
                  LearnedFigures learned[ORIGIN_COUNT], Error *error) {
    const Library *const library = sources->library;
    const BuildOptions *const build = sources->build;
    const char *paths[SOUND_LIMIT];
    const Performance audio = {paths, sources->audio->entry_count, build->thread_count, log};
    for (size_t i = 0; i < audio.path_count; i++) {
        paths[i] = sources->audio->entries[i].path;
    }
    return (library == NULL ||
            (library_learn_vibrato(library, build, log, model, &learned[ORIGIN_VIBRATO], error) &&
             library_learn_slurs(library, build, log, model, &learned[ORIGIN_LEGATO], error))) &&
           (sources->performance == NULL || phrasing_learn(model, sources->performance, LEARN_ALL,
                                                           &learned[ORIGIN_PERFORMANCE], error)) &&
           (audio.path_count == 0 ||
            phrasing_learn(model, &audio, LEARN_PLAYING, &learned[ORIGIN_AUDIO], error));
}

static FigureOrigin last_origin(const LearnedFigures *learned, Figure figure) {
    FigureOrigin last = ORIGIN_COUNT;
    for (FigureOrigin origin = 0; origin < ORIGIN_COUNT; origin++) {
        last = learned[origin].is_learned[figure] ? origin : last;
    }
    return last;
}

/* Appends what comes from this origin. Returns whether anything does. */
static bool describe(const LearnedFigures *learned, FigureOrigin origin, char *line) {
    const size_t start = strlen(line);
    size_t used = start;
    for (size_t i = 0; i < COUNT_OF(TRAITS); i++) {
        if (last_origin(learned, TRAITS[i].figure) == origin) {
            (void)c_snprintf(line + used, LINE_SIZE - used, "%s %s", used == start ? ";" : ",",
                             TRAITS[i].name);
            used = strlen(line);
        }
    }
    if (used > start && origin == ORIGIN_COUNT) {
        (void)c_snprintf(line + used, LINE_SIZE - used, " from the style");
    } else if (used > start) {
        const size_t count = learned[origin].note_count;
        (void)c_snprintf(line + used, LINE_SIZE - used, " from %zu note%s of %s", count,
                         count == 1 ? "" : "s", ORIGIN_NAMES[origin]);
    }
    return used > start;
}

bool phrasing_give(Model *model, const PhrasingSources *sources, const Log *log, Error *error) {
    char line[LINE_SIZE];
    const Style style = choose_style(model, sources, line);
    model->phrasing = style_phrasing(style, middle_pitch(model));
    LearnedFigures learned[ORIGIN_COUNT] = {0};
    if (style != STYLE_NONE && !learn(model, sources, log, learned, error)) {
        return false;
    }
    for (FigureOrigin origin = 0; style != STYLE_NONE && origin <= ORIGIN_COUNT; origin++) {
        if (!describe(learned, origin, line) && origin == ORIGIN_AUDIO &&
            sources->audio->entry_count > 0) {
            log_warning(log, "--phrasing has too few notes to learn from: %zu",
                        learned[origin].note_count);
        }
    }
    log_notice(log, "phrasing: %s", line);
    return true;
}
