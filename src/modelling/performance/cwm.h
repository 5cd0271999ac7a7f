/* Cluster-weighted modeling (Gershenfeld, Schoner and Metois, as Jehan and Schoner use it): a
 * function from a few inputs to many outputs, as local planes that are mixed by how likely
 * each one's cluster makes the input.
 *
 * Scale the inputs so that a step of 1 matters about as much in each. */
#ifndef GLOOO_MODELLING_PERFORMANCE_CWM_H
#define GLOOO_MODELLING_PERFORMANCE_CWM_H

#include "modelling/performance/cwm_data.h"

typedef struct Cwm Cwm;

/* By expectation-maximisation. */
MUST_CHECK Cwm *cwm_train(const CwmData *data, const CwmSettings *settings, Error *error);

void cwm_free(Cwm *cwm);

/* Away from the clusters, one plane for all the data takes over. Each levels off beyond its
 * own data, so the outputs are bounded. */
void cwm_predict(const Cwm *cwm, const float *inputs, float *outputs);

/* How the local planes rise along one input, without the change from cluster to cluster. */
void cwm_slopes(const Cwm *cwm, const float *inputs, size_t along, float *slopes);

#endif
