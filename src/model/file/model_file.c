#include "model/file/model_file.h"

#include "base/c_locale.h"
#include "io/file.h"
#include "io/lookup.h"
#include "io/path.h"

#include <stdlib.h>
#include <string.h>

bool model_locate(const char *path_or_name, char path[static PATH_MAX], Error *error) {
    char name[PATH_MAX];
    const bool has_extension = c_strcasecmp(path_extension(path_or_name), MODEL_EXTENSION) == 0;
    if (c_snprintf(name, sizeof name, "%s%s", path_or_name, has_extension ? "" : MODEL_EXTENSION) >=
        PATH_MAX) {
        return error_set(error, "the model's path is too long");
    }
    const bool is_path = strchr(path_or_name, '/') != NULL || path_is_file(path_or_name);
    if (!is_path && lookup_file(LOOKUP_MODEL, name, path)) {
        return true;
    }
    if (is_path || path_is_file(name)) {
        (void)c_snprintf(path, PATH_MAX, "%s", is_path ? path_or_name : name);
        return true;
    }
    return error_set_code(error, GLOOO_ERROR_NOT_FOUND,
                          "%s: no such model%s; give the path of a model file, or put %s in "
                          "~/.local/share/glooo/models%s",
                          path_or_name, lookup_hint(LOOKUP_MODEL, name).text, name,
                          lookup_known(LOOKUP_MODEL).text);
}

Model *model_load(const char *path_or_name, Error *error) {
    char path[PATH_MAX];
    size_t size = 0;
    uint8_t *const bytes = model_locate(path_or_name, path, error)
                               ? file_read(path, MODEL_LIMIT_MIB, &size, error)
                               : NULL;
    if (bytes == NULL) {
        return NULL;
    }
    Model *const model = model_decode(bytes, size, error);
    if (model == NULL) {
        error_prefix(error, "%s", path);
    }
    free(bytes);
    return model;
}

bool model_save(const Model *model, AtomicFile *output, Error *error) {
    size_t size = 0;
    uint8_t *const bytes = model_encode(model, &size, error);
    const bool saved = bytes != NULL && atomic_file_write(output, bytes, size, error) &&
                       atomic_file_commit(output, error);
    free(bytes);
    return saved;
}
