/* Reads a model folder of GLOOO_synth; see docs/reference/glooo-synth-compatibility.md. */
#ifndef GLOOO_COMPAT_FOLDER_IMPORT_H
#define GLOOO_COMPAT_FOLDER_IMPORT_H

#include "base/log.h"
#include "compat/import_options.h"
#include "model/model.h"

/* Holds one file a thread in memory. What it returns has passed model_check. */
MUST_CHECK Model *original_import(const char *path, const ImportOptions *options, const Log *log,
                                  Error *error);

#endif
