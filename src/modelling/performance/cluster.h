/* One cluster of a cluster-weighted model. */
#ifndef GLOOO_MODELLING_PERFORMANCE_CLUSTER_H
#define GLOOO_MODELLING_PERFORMANCE_CLUSTER_H

#include "modelling/performance/cwm_data.h"

enum {
    TERM_LIMIT = CWM_INPUT_LIMIT + 1
};

typedef struct {
    size_t input_count;
    size_t output_count;
    float log_height; /* of its prior times its density at the centre; -INFINITY if it is empty */
    float centre[CWM_INPUT_LIMIT];
    float deviations[CWM_INPUT_LIMIT];
    float variance; /* of the outputs around the plane */
    float coefficients[TERM_LIMIT][CWM_OUTPUT_LIMIT];
} Cluster;

/* Fits all but the variance to the rows, each with its weight from 0 to 1. */
void cluster_fit(Cluster *cluster, const CwmData *data, const CwmSettings *settings,
                 const float *weights);

/* The logarithm of its prior times its density at the inputs. */
float cluster_log_weight(const Cluster *cluster, const float *inputs);

/* Adds `share` of its plane to the outputs. */
void cluster_add(const Cluster *cluster, const float *inputs, float share, float *outputs);

/* The mean square by which it misses a row. */
float cluster_misfit(const Cluster *cluster, const CwmData *data, size_t row);

/* Turns logarithms of weights into shares that add up to 1. Negligible ones become 0. */
void shares_from_logs(float *values, size_t count);

#endif
