/* A model with the name by which /model knows it: that of its file, without the extension. */
#ifndef GLOOO_MODEL_NAMED_MODEL_H
#define GLOOO_MODEL_NAMED_MODEL_H

#include "glooo/model/model.h"

#include <limits.h>

enum {
    MODEL_NAME_LIMIT = 100
};

typedef struct {
    Model *model;
    char name[MODEL_NAME_LIMIT + 1];
    char path[PATH_MAX];
} NamedModel;

/* The name by which /model knows a file or folder. */
void named_model_name(const char *path, char name[static MODEL_NAME_LIMIT + 1]);

/* Finds the file that /model means: `own_path`, the model that the program was given, if it has
 * this name, or else one in the model folders. A path is refused, as it may come from anybody. */
MUST_CHECK bool named_model_find(const char *name, const char *own_path, char path[static PATH_MAX],
                                 Error *error);

MUST_CHECK NamedModel *named_model_load(const char *path_or_name, Error *error);

void named_model_free(NamedModel *named);

#endif
