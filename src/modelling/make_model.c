#include "modelling/make_model.h"

#include "analysis/assemble/levels.h"
#include "compat/import.h"
#include "dsp/units.h"
#include "model/file/model_file.h"
#include "model/struck.h"
#include "modelling/builder/instruments.h"
#include "modelling/builder/note_kind.h"
#include "modelling/performance/performance.h"
#include "modelling/phrasing/phrasing_audio.h"
#include "report/summary_text.h"
#include "sample_library/split.h"
#include "sample_library/table/table.h"
#include "sample_library/table/table_print.h"

#include <stdio.h>

static bool save(Model *model, const ModelRequest *request, AtomicFile *output, Error *error) {
    if (request->sets_interpolation) {
        model->interpolation = request->interpolation;
    }
    model->gain *= (float)db_to_gain(request->gain_db);
    return (request->range_db <= 0.0 || levels_set_range(model, request->range_db, error)) &&
           model_save(model, output, error);
}

/* An imported model, in contrast, keeps all its tables for the way back. */
static bool save_measured(Model *model, const ModelRequest *request, AtomicFile *output,
                          Error *error) {
    model_simplify(model);
    return save(model, request, output, error);
}

/* NULL if there is none. */
static const char *option_for_held_notes(const ModelRequest *request) {
    if (request->phrasing.sets_style && request->phrasing.style != STYLE_NONE) {
        return "--style";
    }
    if (request->phrasing.audio.count > 0) {
        return "--phrasing";
    }
    if (request->build.keep_trajectories) {
        return "--keep-trajectories";
    }
    return request->sets_interpolation ? "--interpolation" : NULL;
}

static bool check_options(const Library *library, const ModelRequest *request, Error *error) {
    if (library->note_kind == NOTES_HELD) {
        return request->build.note_off == NOTE_OFF_UNDECIDED ||
               error_set(error,
                         "%s: --note-off is for struck or plucked notes, and these are held; leave "
                         "it out, or give --kind struck",
                         library->path);
    }
    const char *const option = option_for_held_notes(request);
    return option == NULL || error_set(error,
                                       "%s: %s is for held notes, and these are struck or plucked; "
                                       "leave it out, or give --kind held",
                                       library->path, option);
}

static bool prepare(Library *library, const ModelRequest *request, const Log *log, Error *error) {
    return instruments_check(library, &request->selection, log, error) &&
           library_probe(library, error) && split_into_notes(library, error) &&
           note_kind_settle(library, error) && check_options(library, request, error);
}

static BuildOptions options_for(const ModelRequest *request, const Library *library) {
    BuildOptions options = request->build;
    if (request->has_default_name && library != NULL && library->name[0] != '\0') {
        options.name = library->name;
    }
    return options;
}

/* All that can fail quickly comes before the analysis. */
static bool make_model(const ModelRequest *request, const char *path, const Library *audio,
                       const Log *log, Error *error) {
    Library *const library = library_open(path, &request->selection, log, error);
    const bool ready = library != NULL && prepare(library, request, log, error) &&
                       library_is_spared(library, request->output_path, error);
    AtomicFile *const output = ready ? atomic_file_open(request->output_path, error) : NULL;
    const BuildOptions options = options_for(request, library);
    Model *const model = output != NULL ? build_model(library, &options, log, error) : NULL;
    const PhrasingSources sources = {&request->phrasing, &request->build, path, library,
                                     .audio = audio};
    const bool saved = model != NULL &&
                       (model_is_struck(model) || phrasing_give(model, &sources, log, error)) &&
                       save_measured(model, request, output, error);
    if (saved) {
        log_notice(log, "wrote %s from %u of %zu sounds, in %u layer%s", request->output_path,
                   model->sound_count, library->entry_count, model->layer_count,
                   model->layer_count == 1 ? "" : "s");
    }
    model_free(model);
    atomic_file_free(output);
    library_free(library);
    return saved;
}

/* A library without a usable sound is printed too, as the table has every reason. */
static bool print_table(const ModelRequest *request, const char *path, const Library *audio,
                        const Log *log, Error *error) {
    Library *const library = library_open(path, &request->selection, log, error);
    const PhrasingSources sources = {&request->phrasing, &request->build, path, library,
                                     .audio = audio};
    const BuildOptions options = options_for(request, library);
    Model *model = NULL;
    const bool printed = library != NULL && prepare(library, request, log, error) &&
                         build_rehearse(library, &options, log, &model, error) &&
                         table_print(library, stdout, error) &&
                         library_check_usable(library, error) &&
                         (model_is_struck(model) || phrasing_give(model, &sources, log, error));
    model_free(model);
    library_free(library);
    return printed;
}

bool make_model_from_library(const ModelRequest *request, const char *path, const Log *log,
                             Error *error) {
    Library *const audio =
        phrasing_audio_open(&request->phrasing.audio, request->output_path, log, error);
    const bool done = audio != NULL && (request->dry_run ? print_table : make_model)(
                                           request, path, audio, log, error);
    library_free(audio);
    return done;
}

bool make_model_from_original(const ModelRequest *request, const char *path, const Log *log,
                              Error *error) {
    const ImportOptions options = {
        .name = request->build.name,
        .credit = request->build.credit,
        .output_path = request->output_path,
        .thread_count = request->build.thread_count,
        .strict = request->build.strict,
        .trajectories =
            request->build.keep_trajectories ? TRAJECTORIES_REQUIRED : TRAJECTORIES_IGNORED,
    };
    Library *const audio =
        phrasing_audio_open(&request->phrasing.audio, request->output_path, log, error);
    if (audio == NULL) {
        return false;
    }
    const PhrasingSources sources = {&request->phrasing, &request->build, path, .audio = audio};
    const bool dry_run = request->dry_run;
    AtomicFile *const output = dry_run ? NULL : atomic_file_open(request->output_path, error);
    Model *const model =
        dry_run || output != NULL ? original_import(path, &options, log, error) : NULL;
    const bool done = model != NULL && phrasing_give(model, &sources, log, error) &&
                      (dry_run || save(model, request, output, error));
    if (done && dry_run) {
        summary_print_text(stdout, model, path);
    } else if (done) {
        log_notice(log, "wrote %s", request->output_path);
    }
    model_free(model);
    atomic_file_free(output);
    library_free(audio);
    return done;
}

bool make_model_from_performance(const ModelRequest *request, const char *const *paths,
                                 size_t path_count, const Log *log, Error *error) {
    for (size_t i = 0; i < path_count; i++) {
        if (!atomic_file_check_input(request->output_path, paths[i], error)) {
            return false;
        }
    }
    const BuildOptions *const build = &request->build;
    const Performance performance = {paths, path_count, build->thread_count, log};
    Library *const audio =
        phrasing_audio_open(&request->phrasing.audio, request->output_path, log, error);
    AtomicFile *const output = audio != NULL ? atomic_file_open(request->output_path, error) : NULL;
    Model *const model =
        output != NULL
            ? performance_model(&performance, build->name, build->credit, build->keep_levels, error)
            : NULL;
    const PhrasingSources sources = {&request->phrasing, build, paths[0],
                                     .performance = &performance, .audio = audio};
    const bool saved = model != NULL && phrasing_give(model, &sources, log, error) &&
                       save_measured(model, request, output, error);
    if (saved) {
        log_notice(log, "wrote %s with %u sound%s in %u layer%s", request->output_path,
                   model->sound_count, model->sound_count == 1 ? "" : "s", model->layer_count,
                   model->layer_count == 1 ? "" : "s");
    }
    model_free(model);
    atomic_file_free(output);
    library_free(audio);
    return saved;
}
