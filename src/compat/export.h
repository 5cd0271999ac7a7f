/* Writes a model as a folder of GLOOO_synth; see docs/reference/glooo-synth-compatibility.md. */
#ifndef GLOOO_COMPAT_EXPORT_H
#define GLOOO_COMPAT_EXPORT_H

#include "base/log.h"
#include "model/model.h"

/* The folder must be new or empty, and appears whole or not at all. original_import gives the very
 * model back. A notice says what GLOOO_synth cannot play. A struck model is refused. */
MUST_CHECK bool original_export(const Model *model, const char *folder, const Log *log,
                                Error *error);

#endif
