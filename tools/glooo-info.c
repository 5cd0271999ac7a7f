#include "glooo/base/command.h"
#include "glooo/base/memory.h"
#include "glooo/model/model_file.h"
#include "glooo/model/summary.h"

int main(int argc, char **argv) {
    bool json = false;
    const Option options[] = {
        {"json", .help = "print the summary as JSON", .flag = &json},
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
    Error error;
    char path[PATH_MAX];
    Model *const model =
        model_locate(invocation.operands[0], path, &error) ? model_load(path, &error) : NULL;
    if (model == NULL) {
        return log_failure(&invocation.log, &error);
    }
    (json ? summary_print_json : summary_print_text)(stdout, model, path);
    model_free(model);
    return command_finish(&invocation.log);
}
