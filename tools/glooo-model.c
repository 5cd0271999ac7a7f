#include "base/memory.h"
#include "base/parallel.h"
#include "cli/command.h"
#include "cli/signals.h"
#include "compat/import.h"
#include "io/path.h"
#include "model/check.h"
#include "model/mix/spectral_envelope.h"
#include "modelling/make_model.h"
#include "modelling/performance/performance.h"
#include "modelling/phrasing/style_choice.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    GAIN_LIMIT_DB = 18,
    RANGE_LIMIT_DB = 60,
};

typedef enum {
    SOURCE_LIBRARY,
    SOURCE_ORIGINAL,
    SOURCE_PERFORMANCE,
} ModelSource;

/* The options that go into the request in another form than they are given. */
typedef struct {
    const char *interpolation;
    const char *style;
    const char *kind;
    const char *note_off;
    long long jobs;
    long long gain_db;
    long long range_db;
} Choices;

static bool parse_interpolation(const char *name, Interpolation *interpolation) {
    const bool by_partial = strcmp(name, interpolation_name(INTERPOLATION_BY_PARTIAL)) == 0;
    *interpolation = by_partial ? INTERPOLATION_BY_PARTIAL : INTERPOLATION_BY_FREQUENCY;
    return strcmp(name, interpolation_name(*interpolation)) == 0;
}

/* Either name may be NULL. */
static bool read_held_choices(const char *interpolation, const char *style, ModelRequest *request,
                              Error *error) {
    request->sets_interpolation = interpolation != NULL;
    if (interpolation != NULL && !parse_interpolation(interpolation, &request->interpolation)) {
        return error_set(error, "--interpolation is 'frequency' or 'partial', not '%s'",
                         interpolation);
    }
    request->phrasing.sets_style = style != NULL;
    request->phrasing.style = style != NULL ? style_named(style) : STYLE_NONE;
    return request->phrasing.style < STYLE_COUNT ||
           error_set(error, "--style is bowed, reed, brass, flute, voice or none, not '%s'", style);
}

/* Either name may be NULL. */
static bool read_kind(const char *kind, const char *note_off, ModelRequest *request, Error *error) {
    if (kind != NULL) {
        const bool is_held = strcmp(kind, "held") == 0;
        if (!is_held && strcmp(kind, "struck") != 0) {
            return error_set(error, "--kind is 'held' or 'struck', not '%s'", kind);
        }
        request->selection.note_kind = is_held ? NOTES_HELD : NOTES_STRUCK;
    }
    if (note_off != NULL) {
        const bool damps = strcmp(note_off, "damp") == 0;
        if (!damps && strcmp(note_off, "ring") != 0) {
            return error_set(error, "--note-off is 'damp' or 'ring', not '%s'", note_off);
        }
        request->build.note_off = damps ? NOTE_OFF_DAMPS : NOTE_OFF_RINGS;
    }
    return true;
}

static bool read_choices(const Choices *choices, ModelRequest *request, Error *error) {
    request->build.thread_count = (size_t)choices->jobs;
    request->gain_db = (double)choices->gain_db;
    request->range_db = (double)choices->range_db;
    return read_held_choices(choices->interpolation, choices->style, request, error) &&
           read_kind(choices->kind, choices->note_off, request, error);
}

/* A folder's name, or a file's without its extension. */
static void name_after(const char *path, char name[static NAME_MAX + 1]) {
    char real[PATH_MAX];
    const bool is_folder = path_is_folder(path) && realpath(path, real) != NULL;
    const char *const start = path_name(is_folder ? real : path);
    (void)snprintf(name, NAME_MAX + 1, "%.*s",
                   is_folder ? NAME_MAX : (int)(path_extension(start) - start), start);
}

static bool check_usage(const ModelRequest *request, ModelSource source,
                        const Invocation *invocation, Error *error) {
    const BuildOptions *const build = &request->build;
    const bool has_globs = selection_has_globs(&request->selection);
    if (strlen(build->credit) > MODEL_TEXT_LIMIT ||
        (build->name != NULL && strlen(build->name) > MODEL_TEXT_LIMIT)) {
        return error_set(error, "--name and --credit take up to %d bytes", MODEL_TEXT_LIMIT);
    }
    if (request->output_path == NULL && !request->dry_run) {
        return error_set(error, "-o OUT.glooo is missing");
    }
    if (source != SOURCE_PERFORMANCE && invocation->operand_count > 1) {
        return error_set(
            error,
            "unexpected argument '%s': give one LIBRARY, or --performance for files of playing",
            invocation->operands[1]);
    }
    if (request->phrasing.sets_style && request->phrasing.style == STYLE_NONE &&
        request->phrasing.audio.count > 0) {
        return error_set(error, "--style none gives no phrasing, so --phrasing would be lost");
    }
    if (source != SOURCE_LIBRARY && request->selection.preset != NULL) {
        return error_set(error, "--preset is for SoundFonts and SFZ files");
    }
    if (source != SOURCE_LIBRARY &&
        (request->selection.note_kind == NOTES_STRUCK || build->note_off != NOTE_OFF_UNDECIDED)) {
        return error_set(error, "--kind struck and --note-off need a library of single notes; "
                                "--performance and original models give held notes");
    }
    if (source == SOURCE_ORIGINAL && has_globs) {
        return error_set(error, "an original model's sounds are chosen by its assignment, "
                                "not by --include or --exclude");
    }
    if (source == SOURCE_PERFORMANCE &&
        (request->dry_run || build->strict || build->keep_trajectories ||
         build->cache_path != NULL || has_globs)) {
        return error_set(error, "--dry-run, --strict, --keep-trajectories, --cache, --include "
                                "and --exclude are for libraries, not for --performance");
    }
    return true;
}

static int run(ModelRequest request, bool is_performance, const Invocation *invocation) {
    const Log *const log = &invocation->log;
    const char *const *const paths = (const char *const *)invocation->operands;
    ModelSource source = SOURCE_PERFORMANCE;
    if (!is_performance) {
        source = original_is_model(paths[0]) ? SOURCE_ORIGINAL : SOURCE_LIBRARY;
    }
    Error error;
    if (!check_usage(&request, source, invocation, &error)) {
        return command_usage_error(log, "%s", error.message);
    }
    char name[NAME_MAX + 1];
    if (request.build.name == NULL && source != SOURCE_ORIGINAL) {
        name_after(paths[0], name);
        request.build.name = name;
        request.has_default_name = true;
    }
    request.selection.output_path = request.output_path;
    bool done = false;
    if (source == SOURCE_PERFORMANCE) {
        done = make_model_from_performance(&request, paths, invocation->operand_count, log, &error);
    } else if (source == SOURCE_ORIGINAL) {
        done = make_model_from_original(&request, paths[0], log, &error);
    } else {
        done = make_model_from_library(&request, paths[0], log, &error);
    }
    return done ? command_finish(log) : log_failure(log, &error);
}

int main(int argc, char **argv) {
    signals_init();
    ModelRequest request = {.build.credit = ""};
    BuildOptions *const build = &request.build;
    bool is_performance = false;
    Choices choices = {0};
    const Option options[] = {
        {"output", 'o', "FILE", "the model file to write", .text = &request.output_path},
        {"performance", .help = "learn from files of unsegmented playing or singing",
         .flag = &is_performance},
        {"kind", 0, "KIND", "'held' or 'struck' notes (default: by their envelopes)",
         .text = &choices.kind},
        {"note-off", 0, "HOW", "struck notes 'damp' or 'ring' (default: by instrument)",
         .text = &choices.note_off},
        {"style", 0, "KIND", "bowed, reed, brass, flute, voice or none (default: by name)",
         .text = &choices.style},
        {"phrasing", 0, "AUDIO", "learn phrasing from this file or folder; may be repeated",
         .list = &request.phrasing.audio},
        {"jobs", 'j', "N", "sounds to analyse at once (default: one a core)",
         .number = &choices.jobs, .min = 1, .max = THREAD_LIMIT},
        {"include", 0, "GLOB", "use only the files that match; may be repeated",
         .list = &request.selection.includes},
        {"exclude", 0, "GLOB", "leave out the files that match; may be repeated",
         .list = &request.selection.excludes},
        {"preset", 0, "NAME|NUMBER", "a SoundFont's preset, or an SFZ's articulation or program",
         .text = &request.selection.preset},
        {"dry-run", .help = "print the library as a table, and write no model",
         .flag = &request.dry_run},
        {"cache", 0, "DIR", "keep each sound's analysis there for later runs",
         .text = &build->cache_path},
        {"name", 0, "TEXT", "the model's name (default: the library's)", .text = &build->name},
        {"credit", 0, "TEXT", "who made the recordings, and their terms", .text = &build->credit},
        {"gain", 0, "DB", "make the model louder or softer, to match others",
         .number = &choices.gain_db, .min = -GAIN_LIMIT_DB, .max = GAIN_LIMIT_DB},
        {"dynamic-range", 0, "DB", "space the layers' levels evenly over this range",
         .number = &choices.range_db, .min = 1, .max = RANGE_LIMIT_DB},
        {"keep-levels", .help = "do not even out the recorded levels", .flag = &build->keep_levels},
        {"keep-trajectories", .help = "store them too, for /synth_mode deterministic",
         .flag = &build->keep_trajectories},
        {"interpolation", 0, "HOW", "by 'frequency' or 'partial' (default: what fits better)",
         .text = &choices.interpolation},
        {"strict", .help = "fail on an unusable sound instead of skipping it",
         .flag = &build->strict},
    };
    const Command command = {
        .program = "glooo-model",
        .usage = "LIBRARY -o OUT.glooo [OPTION...]\n"
                 "       glooo-model --performance AUDIO... -o OUT.glooo [OPTION...]",
        .summary =
            "Makes a playable model from recordings of single notes. LIBRARY is a folder, an\n"
            "SFZ file, a SoundFont, a DecentSampler preset, or a table with the columns file,\n"
            "pitch, and dynamic or intensity. A model folder of GLOOO_synth is converted.",
        .example = "glooo-model samples/viola -o viola.glooo --exclude '*pizz*'",
        .options = options,
        .option_count = COUNT_OF(options),
        .operand_name = "LIBRARY or AUDIO",
        .operand_min = 1,
        .operand_max = PERFORMANCE_FILE_LIMIT,
    };
    Invocation invocation;
    if (!command_parse(&command, argc, argv, &invocation)) {
        return invocation.exit_status;
    }
    Error error;
    if (!read_choices(&choices, &request, &error)) {
        return command_usage_error(&invocation.log, "%s", error.message);
    }
    return run(request, is_performance, &invocation);
}
