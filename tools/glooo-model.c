#include "glooo/base/command.h"
#include "glooo/base/memory.h"
#include "glooo/base/parallel.h"
#include "glooo/base/path.h"
#include "glooo/builder/build.h"
#include "glooo/library/open.h"
#include "glooo/library/table.h"
#include "glooo/model/check.h"
#include "glooo/model/model_file.h"
#include "glooo/model/spectrum.h"
#include "glooo/model/summary.h"
#include "glooo/original/import.h"
#include "glooo/performance/performance.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *library_path;
    const char *output_path;
    const char *interpolation; /* NULL for the one that suits the sounds */
    bool is_performance;
    bool dry_run;
    Selection selection;
    BuildOptions build;
} Request;

static bool parse_interpolation(const char *name, Interpolation *interpolation) {
    const bool by_partial = strcmp(name, interpolation_name(INTERPOLATION_BY_PARTIAL)) == 0;
    *interpolation = by_partial ? INTERPOLATION_BY_PARTIAL : INTERPOLATION_BY_FREQUENCY;
    return strcmp(name, interpolation_name(*interpolation)) == 0;
}

static bool save(Model *model, const Request *request, Output *output, Error *error) {
    if (request->interpolation != NULL) {
        (void)parse_interpolation(request->interpolation, &model->interpolation);
    }
    return model_save(model, output, error);
}

/* All that can fail quickly comes before the analysis. */
static bool make_model(const Request *request, const Log *log, Error *error) {
    Library *const library = library_open(request->library_path, &request->selection, log, error);
    const bool ready = library != NULL && library_probe(library, error) &&
                       library_is_spared(library, request->output_path, error);
    Output *const output = ready ? output_open(request->output_path, error) : NULL;
    Model *const model = output != NULL ? build_model(library, &request->build, log, error) : NULL;
    const bool saved = model != NULL && save(model, request, output, error);
    if (saved) {
        log_notice(log, "wrote %s from %u of %zu sounds, in %u layer%s", request->output_path,
                   model->sound_count, library->entry_count, model->layer_count,
                   model->layer_count == 1 ? "" : "s");
    }
    model_free(model);
    output_free(output);
    library_free(library);
    return saved;
}

/* A library without a usable sound is printed too, as the table has every reason. */
static bool print_table(const Request *request, const Log *log, Error *error) {
    Library *const library = library_open(request->library_path, &request->selection, log, error);
    const bool printed = library != NULL && library_probe(library, error) &&
                         build_rehearse(library, &request->build, log, error) &&
                         table_print(library, stdout, error) &&
                         library_check_usable(library, error);
    library_free(library);
    return printed;
}

/* A dry run prints what the model would hold. */
static bool convert_original(const Request *request, const Log *log, Error *error) {
    const ImportOptions options = {
        .name = request->build.name,
        .credit = request->build.credit,
        .output_path = request->output_path,
        .thread_count = request->build.thread_count,
        .strict = request->build.strict,
        .trajectories =
            request->build.keep_trajectories ? TRAJECTORIES_REQUIRED : TRAJECTORIES_IGNORED,
    };
    const bool dry_run = request->dry_run;
    Output *const output = dry_run ? NULL : output_open(request->output_path, error);
    Model *const model = dry_run || output != NULL
                             ? original_import(request->library_path, &options, log, error)
                             : NULL;
    const bool done = model != NULL && (dry_run || save(model, request, output, error));
    if (done && dry_run) {
        summary_print_text(stdout, model, request->library_path);
    } else if (done) {
        log_notice(log, "wrote %s", request->output_path);
    }
    model_free(model);
    output_free(output);
    return done;
}

static int run_original(const Request *request, const Log *log) {
    if (selection_has_globs(&request->selection)) {
        return command_usage_error(log, "an original model's sounds are chosen by its assignment, "
                                        "not by --include or --exclude");
    }
    Error error;
    return convert_original(request, log, &error) ? command_finish(log) : log_failure(log, &error);
}

static bool learn_performance(const Request *request, const Performance *performance,
                              Error *error) {
    for (size_t i = 0; i < performance->path_count; i++) {
        if (!output_spares(request->output_path, performance->paths[i], error)) {
            return false;
        }
    }
    const BuildOptions *const build = &request->build;
    Output *const output = output_open(request->output_path, error);
    Model *const model = output != NULL ? performance_model(performance, build->name, build->credit,
                                                            build->keep_levels, error)
                                        : NULL;
    const bool saved = model != NULL && save(model, request, output, error);
    if (saved) {
        log_notice(performance->log, "wrote %s with %u sound%s in %u layer%s", request->output_path,
                   model->sound_count, model->sound_count == 1 ? "" : "s", model->layer_count,
                   model->layer_count == 1 ? "" : "s");
    }
    model_free(model);
    output_free(output);
    return saved;
}

static int run_performance(const Request *request, const Invocation *invocation) {
    const Log *const log = &invocation->log;
    const BuildOptions *const build = &request->build;
    if (request->dry_run || build->strict || build->keep_trajectories ||
        build->cache_path != NULL || selection_has_globs(&request->selection)) {
        return command_usage_error(log,
                                   "--dry-run, --strict, --keep-trajectories, --cache, --include "
                                   "and --exclude are for libraries, not for --performance");
    }
    const Performance performance = {(const char *const *)invocation->operands,
                                     invocation->operand_count, build->thread_count, log};
    Error error;
    return learn_performance(request, &performance, &error) ? command_finish(log)
                                                            : log_failure(log, &error);
}

/* A folder's name, or a file's without its extension. */
static void name_after(const char *path, char name[static NAME_MAX + 1]) {
    char real[PATH_MAX];
    const bool is_folder = path_is_folder(path) && realpath(path, real) != NULL;
    const char *const start = path_name(is_folder ? real : path);
    (void)snprintf(name, NAME_MAX + 1, "%.*s",
                   is_folder ? NAME_MAX : (int)(path_extension(start) - start), start);
}

static int run(Request request, const Invocation *invocation) {
    const Log *const log = &invocation->log;
    Interpolation ignored;
    if (request.interpolation != NULL && !parse_interpolation(request.interpolation, &ignored)) {
        return command_usage_error(log, "--interpolation is 'frequency' or 'partial', not '%s'",
                                   request.interpolation);
    }
    if (strlen(request.build.credit) > MODEL_TEXT_LIMIT ||
        (request.build.name != NULL && strlen(request.build.name) > MODEL_TEXT_LIMIT)) {
        return command_usage_error(log, "--name and --credit take up to %d bytes",
                                   MODEL_TEXT_LIMIT);
    }
    if (request.output_path == NULL && !request.dry_run) {
        return command_usage_error(log, "-o OUT.glooo is missing");
    }
    if (invocation->operand_count > 1 && !request.is_performance) {
        return command_usage_error(
            log,
            "unexpected argument '%s': give one LIBRARY, or --performance for files of playing",
            invocation->operands[1]);
    }
    request.library_path = invocation->operands[0];
    request.selection.output_path = request.output_path;
    if (!request.is_performance && original_is_model(request.library_path)) {
        return run_original(&request, log);
    }
    char name[NAME_MAX + 1];
    name_after(request.library_path, name);
    request.build.name = request.build.name != NULL ? request.build.name : name;
    if (request.is_performance) {
        return run_performance(&request, invocation);
    }
    Error error;
    return (request.dry_run ? print_table : make_model)(&request, log, &error)
               ? command_finish(log)
               : log_failure(log, &error);
}

int main(int argc, char **argv) {
    Request request = {.build.credit = ""};
    BuildOptions *const build = &request.build;
    long long jobs = 0;
    const Option options[] = {
        {"output", 'o', "FILE", "the model file to write", .text = &request.output_path},
        {"performance", .help = "learn from files of unsegmented playing or singing",
         .flag = &request.is_performance},
        {"jobs", 'j', "N", "sounds to analyse at once (default: one a core)", .number = &jobs,
         .min = 1, .max = THREAD_LIMIT},
        {"include", 0, "GLOB", "use only the files that match; may be repeated",
         .list = &request.selection.includes},
        {"exclude", 0, "GLOB", "leave out the files that match; may be repeated",
         .list = &request.selection.excludes},
        {"dry-run", .help = "print the library as a table, and write no model",
         .flag = &request.dry_run},
        {"cache", 0, "DIR", "keep each sound's analysis there for later runs",
         .text = &build->cache_path},
        {"name", 0, "TEXT", "the model's name (default: the library's)", .text = &build->name},
        {"credit", 0, "TEXT", "who made the recordings, and their terms", .text = &build->credit},
        {"keep-levels", .help = "do not even out the recorded levels", .flag = &build->keep_levels},
        {"keep-trajectories", .help = "store them too, for /synth_mode deterministic",
         .flag = &build->keep_trajectories},
        {"interpolation", 0, "HOW", "by 'frequency' or 'partial' (default: what fits better)",
         .text = &request.interpolation},
        {"strict", .help = "fail on an unusable sound instead of skipping it",
         .flag = &build->strict},
    };
    const Command command = {
        .program = "glooo-model",
        .usage = "LIBRARY -o OUT.glooo [OPTION...]\n"
                 "       glooo-model --performance AUDIO... -o OUT.glooo [OPTION...]",
        .summary =
            "Makes a playable model from recordings of single notes. LIBRARY is a folder, an\n"
            "SFZ file, or a table with the columns file, pitch, and dynamic or intensity.\n"
            "A model folder of GLOOO_synth is converted.",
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
    build->thread_count = (size_t)jobs;
    return run(request, &invocation);
}
