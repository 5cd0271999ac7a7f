#include "base/memory.h"
#include "base/parallel.h"
#include "cli/command.h"
#include "cli/signals.h"
#include "compat/export.h"
#include "compat/import.h"
#include "evaluation/compare.h"
#include "evaluation/examples.h"
#include "model/file/model_file.h"
#include "model/mix/packed.h"
#include "report/comparison_print.h"
#include "report/report.h"
#include "report/summary_json.h"
#include "report/summary_text.h"

typedef struct {
    const char *model;
    const char *page;
    const char *folder;
    CompareRequest compare;
    bool json;
    bool list;
} InfoRequest;

/* The comparison may be NULL. */
static bool write_files(const InfoRequest *request, const Model *model, Listening *listening,
                        const Comparison *comparison, const Log *log, Error *error) {
    if (request->page != NULL) {
        if (!examples_play(model, listening, error) ||
            !report_save(model, listening, comparison, request->page, error)) {
            return false;
        }
        log_notice(log, "wrote %s", request->page);
    }
    if (request->folder != NULL) {
        if (!original_export(model, request->folder, log, error)) {
            return false;
        }
        log_notice(log, "wrote %s", request->folder);
    }
    return true;
}

static bool run(const InfoRequest *request, const Log *log, Error *error) {
    char path[PATH_MAX];
    const ImportOptions import = {.output_path = request->page,
                                  .trajectories = TRAJECTORIES_IF_THERE};
    Model *const model = original_or_model_load(request->model, &import, log, path, error);
    const bool compares = request->compare.library_path != NULL;
    Comparison comparison = {0};
    Listening listening = {0};
    const bool ok =
        model != NULL && (model->packed != NULL || model_pack(model, error)) &&
        (!compares || compare(model, &request->compare, log, &comparison,
                              request->page != NULL ? &listening : NULL, error)) &&
        write_files(request, model, &listening, compares ? &comparison : NULL, log, error);
    if (ok && compares) {
        (request->json ? comparison_print_json : comparison_print_text)(stdout, &comparison, path);
    } else if (ok && request->json) {
        summary_print_json(stdout, model, path);
    } else if (ok && request->page == NULL && request->folder == NULL) {
        summary_print_text(stdout, model, path);
    }
    listening_clear(&listening);
    comparison_clear(&comparison);
    model_free(model);
    return ok;
}

/* A damaged model is named, and does not hide the others. */
static int list_models(const Log *log) {
    int status = 0;
    summary_print_heading(stdout);
    for (LookupEntry entry = {0}; lookup_next(LOOKUP_MODEL, &entry);) {
        Error error;
        Model *const model = model_load(entry.path, &error);
        if (model != NULL) {
            summary_print_line(stdout, model, entry.name);
        } else {
            status = log_failure(log, &error);
        }
        model_free(model);
    }
    return status != 0 ? status : command_finish(log);
}

int main(int argc, char **argv) {
    signals_init();
    InfoRequest request = {0};
    Selection *const selection = &request.compare.selection;
    long long jobs = 0;
    const Option options[] = {
        {"list", .help = "list the models that can be named", .flag = &request.list},
        {"json", .help = "print the summary or the comparison as JSON", .flag = &request.json},
        {"html", 0, "FILE", "write a report with plots and sound, as one web page",
         .text = &request.page},
        {"export", 0, "DIR", "write the model as a folder for GLOOO_synth",
         .text = &request.folder},
        {"compare", 0, "LIBRARY", "measure the model against these recordings",
         .text = &request.compare.library_path},
        {"preset", 0, "NAME|NUMBER", "the preset or articulation to compare with",
         .text = &selection->preset},
        {"include", 0, "GLOB", "compare only with files that match; may be repeated",
         .list = &selection->includes},
        {"exclude", 0, "GLOB", "leave out the files that match; may be repeated",
         .list = &selection->excludes},
        {"jobs", 'j', "N", "notes to compare at once (default: one a core)", .number = &jobs,
         .min = 1, .max = THREAD_LIMIT},
    };
    const Command command = {
        .program = "glooo-info",
        .usage = "MODEL [OPTION...] | --list",
        .summary =
            "Checks a model and describes it, or compares it with recordings. MODEL is a path or\n"
            "a name. LIBRARY is anything that glooo-model takes.",
        .example = "glooo-info cello --html cello.html",
        .options = options,
        .option_count = COUNT_OF(options),
        .operand_name = "MODEL",
        .operand_max = 1,
    };
    Invocation invocation;
    if (!command_parse(&command, argc, argv, &invocation)) {
        return invocation.exit_status;
    }
    const bool compares = request.compare.library_path != NULL;
    if (!compares && (selection->preset != NULL || selection_has_globs(selection) || jobs > 0)) {
        return command_usage_error(&invocation.log,
                                   "--preset, --include, --exclude and --jobs need --compare");
    }
    if (request.list) {
        return invocation.operand_count > 0 || compares || request.json || request.page ||
                       request.folder
                   ? command_usage_error(&invocation.log,
                                         "--list takes no MODEL and no other output")
                   : list_models(&invocation.log);
    }
    if (invocation.operand_count == 0) {
        return command_usage_error(&invocation.log, "MODEL is missing; --list shows the names");
    }
    request.model = invocation.operands[0];
    request.compare.thread_count = (size_t)jobs;
    selection->output_path = request.page;
    Error error;
    return run(&request, &invocation.log, &error) ? command_finish(&invocation.log)
                                                  : log_failure(&invocation.log, &error);
}
