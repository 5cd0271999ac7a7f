/* The three ways from a source to a model file. Each leaves an earlier file intact if it fails. */
#ifndef GLOOO_MODELLING_MAKE_MODEL_H
#define GLOOO_MODELLING_MAKE_MODEL_H

#include "modelling/builder/build.h"
#include "modelling/phrasing/sources.h"
#include "sample_library/open.h"

typedef struct {
    const char *output_path;
    bool dry_run;            /* prints on stdout what would be used, and writes nothing */
    bool has_default_name;   /* which gives way to a preset's */
    bool sets_interpolation; /* otherwise the one that suits the sounds is chosen */
    Interpolation interpolation;
    double gain_db;  /* on top of the level that the source gives */
    double range_db; /* from intensity 0 to 1; 0 leaves the layers as far apart as they are */
    Selection selection;
    BuildOptions build;
    PhrasingOptions phrasing;
} ModelRequest;

MUST_CHECK bool make_model_from_library(const ModelRequest *request, const char *path,
                                        const Log *log, Error *error);

/* From a model folder of the original program. The selection does not apply. */
MUST_CHECK bool make_model_from_original(const ModelRequest *request, const char *path,
                                         const Log *log, Error *error);

/* From unsegmented playing. It knows neither a selection nor a dry run. */
MUST_CHECK bool make_model_from_performance(const ModelRequest *request, const char *const *paths,
                                            size_t path_count, const Log *log, Error *error);

#endif
