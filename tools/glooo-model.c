#include "glooo/analysis/build.h"
#include "glooo/base/command.h"
#include "glooo/base/memory.h"
#include "glooo/base/parallel.h"
#include "glooo/base/path.h"
#include "glooo/library/open.h"
#include "glooo/model/model_file.h"

#include <stdio.h>
#include <stdlib.h>

/* All that can fail quickly comes before the analysis. */
static bool make_model(const char *library_path, const char *output_path,
                       const BuildOptions *options, const Log *log, Error *error) {
    Library *const library = library_open(library_path, log, error);
    const bool ready = library != NULL && library_probe(library, error) &&
                       library_is_spared(library, output_path, error);
    Output *const output = ready ? output_open(output_path, error) : NULL;
    Model *const model = output != NULL ? build_model(library, options, log, error) : NULL;
    const bool saved = model != NULL && model_save(model, output, error);
    if (saved) {
        log_notice(log, "wrote %s from %u of %zu sounds, in %u layer%s", output_path,
                   model->sound_count, library->entry_count, model->layer_count,
                   model->layer_count == 1 ? "" : "s");
    }
    model_free(model);
    output_free(output);
    library_free(library);
    return saved;
}

int main(int argc, char **argv) {
    const char *output_path = NULL;
    long long jobs = 0;
    BuildOptions build = {.credit = ""};
    const Option options[] = {
        {"output", 'o', "FILE", "the model file to write", .text = &output_path},
        {"jobs", 'j', "N", "sounds to analyse at once (default: one a core)", .number = &jobs,
         .min = 1, .max = THREAD_LIMIT},
        {"name", 0, "TEXT", "the model's name (default: the table's)", .text = &build.name},
        {"credit", 0, "TEXT", "who made the recordings, and their terms", .text = &build.credit},
        {"keep-levels", .help = "do not even out the recorded levels", .flag = &build.keep_levels},
        {"strict", .help = "fail on an unusable sound instead of skipping it",
         .flag = &build.strict},
    };
    const Command command = {
        .program = "glooo-model",
        .usage = "LIBRARY -o OUT.glooo [OPTION...]",
        .summary =
            "Makes a playable model from recordings of single notes. LIBRARY is a table with\n"
            "the columns file, pitch, dynamic or intensity, and optionally labels.",
        .example = "glooo-model viola/notes.csv -o viola.glooo --name Viola",
        .options = options,
        .option_count = COUNT_OF(options),
        .operand_name = "LIBRARY",
        .operand_min = 1,
        .operand_max = 1,
    };
    Invocation invocation;
    if (!command_parse(&command, argc, argv, &invocation)) {
        return invocation.exit_status;
    }
    if (output_path == NULL) {
        return command_usage_error(&invocation.log, "-o OUT.glooo is missing");
    }
    const char *const library_path = invocation.operands[0];
    const char *const table_name = path_name(library_path);
    char stem[NAME_MAX + 1];
    (void)snprintf(stem, sizeof stem, "%.*s", (int)(path_extension(table_name) - table_name),
                   table_name);
    build.name = build.name != NULL ? build.name : stem;
    build.thread_count = (size_t)jobs;
    Error error;
    return make_model(library_path, output_path, &build, &invocation.log, &error)
               ? EXIT_SUCCESS
               : log_failure(&invocation.log, &error);
}
