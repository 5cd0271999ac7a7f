#include "glooo/base/command.h"
#include "glooo/base/memory.h"
#include "glooo/model/summary.h"
#include "glooo/original/export.h"
#include "glooo/original/import.h"

int main(int argc, char **argv) {
    bool json = false;
    const char *folder = NULL;
    const Option options[] = {
        {"json", .help = "print the summary as JSON", .flag = &json},
        {"export", 0, "DIR", "write the model as a folder for GLOOO_synth", .text = &folder},
    };
    const Command command = {
        .program = "glooo-info",
        .usage = "MODEL [OPTION...]",
        .summary = "Checks a model and describes its layers and sounds. MODEL is a path or a name.",
        .example = "glooo-info cello",
        .options = options,
        .option_count = COUNT_OF(options),
        .operand_name = "MODEL",
        .operand_min = 1,
        .operand_max = 1,
    };
    Invocation invocation;
    if (!command_parse(&command, argc, argv, &invocation)) {
        return invocation.exit_status;
    }
    const Log *const log = &invocation.log;
    Error error;
    char path[PATH_MAX];
    const ImportOptions import = {0};
    Model *const model = original_or_model_load(invocation.operands[0], &import, log, path, &error);
    const bool ok =
        model != NULL && (folder == NULL || original_export(model, folder, log, &error));
    if (ok && folder != NULL) {
        log_notice(log, "wrote %s", folder);
    }
    if (ok && (json || folder == NULL)) {
        (json ? summary_print_json : summary_print_text)(stdout, model, path);
    }
    model_free(model);
    return ok ? command_finish(log) : log_failure(log, &error);
}
