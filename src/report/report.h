/* A model as one self-contained web page; docs/guide/report.md explains its plots. */
#ifndef GLOOO_REPORT_REPORT_H
#define GLOOO_REPORT_REPORT_H

#include "model/model.h"
#include "report/listening.h"

/* The comparison may be NULL. The file appears whole or not at all. */
MUST_CHECK bool report_save(const Model *model, const Listening *listening,
                            const Comparison *comparison, const char *path, Error *error);

#endif
