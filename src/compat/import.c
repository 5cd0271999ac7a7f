#include "compat/import.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "compat/assignment.h"
#include "io/atomic_file.h"
#include "model/file/model_file.h"

#include <stdio.h>
#include <stdlib.h>

bool original_is_model(const char *path) {
    return assignment_exists(path);
}

static Model *convert(const char *folder, const ImportOptions *options, const Log *log,
                      char path[static PATH_MAX], Error *error) {
    (void)c_snprintf(path, PATH_MAX, "%s", folder);
    Model *const model = original_import(path, options, log, error);
    if (model != NULL) {
        log_notice(log, "to load it at once next time, convert it: glooo-model '%s' -o NAME.glooo",
                   path);
    }
    return model;
}

static Model *share_or_load(const char *path_or_name, const ModelSet *loaded,
                            const ImportOptions *options, const Log *log,
                            char path[static PATH_MAX], struct stat *file, Error *error) {
    if (original_is_model(path_or_name)) {
        return convert(path_or_name, options, log, path, error);
    }
    if (!model_locate(path_or_name, path, error) ||
        !atomic_file_check_input(options->output_path, path, error)) {
        return NULL;
    }
    Model *const shared =
        stat(path, file) == 0 && loaded != NULL ? model_set_share(loaded, file) : NULL;
    return shared != NULL ? shared : model_load(path, error);
}

Model *original_or_model_load(const char *path_or_name, const ImportOptions *options,
                              const Log *log, char path[static PATH_MAX], Error *error) {
    struct stat file;
    return share_or_load(path_or_name, NULL, options, log, path, &file, error);
}

NamedModel *original_or_named_model_load(ModelSlot slot, const char *path_or_name,
                                         const ModelSet *loaded, const ImportOptions *options,
                                         const Log *log, Error *error) {
    NamedModel *const named = memory_new(1, sizeof *named, error);
    if (named == NULL) {
        return NULL;
    }
    *named = (NamedModel){.slot = slot, .name = NO_MODEL, .path = NO_MODEL};
    if (named_model_is_none(slot.role, path_or_name)) {
        return named;
    }
    named->model =
        share_or_load(path_or_name, loaded, options, log, named->path, &named->file, error);
    if (named->model == NULL) {
        free(named);
        return NULL;
    }
    named_model_name(named->path, named->name);
    return named;
}
