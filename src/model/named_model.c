#include "glooo/model/named_model.h"

#include "glooo/base/lookup.h"
#include "glooo/base/memory.h"
#include "glooo/base/path.h"
#include "glooo/model/model_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void named_model_name(const char *path, char name[static MODEL_NAME_LIMIT + 1]) {
    char bare[PATH_MAX];
    (void)snprintf(bare, sizeof bare, "%s", path);
    for (size_t end = strlen(bare); end > 1 && bare[end - 1] == '/'; end--) {
        bare[end - 1] = '\0';
    }
    const char *extension = path_extension(bare);
    if (strcmp(extension, MODEL_EXTENSION) == 0) {
        bare[extension - bare] = '\0';
    }
    (void)snprintf(name, MODEL_NAME_LIMIT + 1, "%.*s", MODEL_NAME_LIMIT, path_name(bare));
}

bool named_model_find(const char *name, const char *own_path, char path[static PATH_MAX],
                      Error *error) {
    if (*name == '\0' || *name == '.' || strchr(name, '/') || strlen(name) > MODEL_NAME_LIMIT) {
        return error_set(error, "/model takes a name such as cello, never a path; '%.*s' is none",
                         MODEL_NAME_LIMIT, name);
    }
    char wanted[MODEL_NAME_LIMIT + 1];
    char own[MODEL_NAME_LIMIT + 1];
    named_model_name(name, wanted);
    named_model_name(own_path, own);
    if (strcmp(wanted, own) == 0) {
        return model_locate(own_path, path, error);
    }
    char file[sizeof wanted + sizeof MODEL_EXTENSION];
    (void)snprintf(file, sizeof file, "%s%s", wanted, MODEL_EXTENSION);
    return lookup_file(LOOKUP_MODEL, file, path) ||
           error_set(error, "%s: no such model; put %s in ~/.local/share/glooo/models", name, file);
}

NamedModel *named_model_load(const char *path_or_name, Error *error) {
    NamedModel *named = memory_new(1, sizeof *named, error);
    if (named && model_locate(path_or_name, named->path, error)) {
        named_model_name(named->path, named->name);
        named->model = model_load(named->path, error);
    }
    if (named && !named->model) {
        free(named);
        return NULL;
    }
    return named;
}

void named_model_free(NamedModel *named) {
    if (named) {
        model_free(named->model);
        free(named);
    }
}
