/* The learned way from pitch, loudness and brightness to partials and noise bands. */
#ifndef GLOOO_PERFORMANCE_TIMBRE_MAP_H
#define GLOOO_PERFORMANCE_TIMBRE_MAP_H

#include "glooo/performance/cwm.h"
#include "glooo/performance/material.h"

/* As many clusters as the material can fill. */
CwmSettings timbre_map_settings(const Material *material);

MUST_CHECK Cwm *timbre_map_train(const Material *material, const CwmSettings *settings,
                                 Error *error);

void timbre_map_predict(const Cwm *map, Features features, LogLevels levels);

/* What an octave of brightness adds. */
void timbre_map_brightening(const Cwm *map, Features features, LogLevels slopes);

#endif
