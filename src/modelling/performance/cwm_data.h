/* The training data and the settings of a cluster-weighted model. */
#ifndef GLOOO_MODELLING_PERFORMANCE_CWM_DATA_H
#define GLOOO_MODELLING_PERFORMANCE_CWM_DATA_H

#include "base/log.h"

#include <stdint.h>

enum {
    CWM_INPUT_LIMIT = 4,
    CWM_OUTPUT_LIMIT = 512,
    CWM_CLUSTER_LIMIT = 128,
};

/* At least one row of finite numbers. */
typedef struct {
    size_t row_count;
    size_t input_count;
    size_t output_count;
    const float *inputs; /* row after row */
    const float *outputs;
} CwmData;

typedef struct {
    size_t cluster_count;  /* up to the limit; 0 gives one plane for all the data */
    float least_deviation; /* of a cluster along an input; above 0 */
    float ridge;           /* an input that varies less in a cluster loses its slope; above 0 */
    uint64_t seed;
    size_t thread_count; /* 0 for all cores; the result does not depend on it */
    const Log *log;      /* for a progress bar; may be NULL */
} CwmSettings;

#endif
