/* Figures that the summaries derive from a model. */
#ifndef GLOOO_MODEL_FIGURES_H
#define GLOOO_MODEL_FIGURES_H

#include "glooo/model/model.h"

typedef struct {
    double level_db;    /* RMS as played, in dBFS */
    double noise_db;    /* all bands against all partials */
    double centroid_hz; /* of the partials, weighted by amplitude */
    const char *release_source;
} SoundFigures;

typedef struct {
    const Sound *sounds;
    uint32_t sound_count;
    double level_db; /* mean of its sounds' */
} LayerFigures;

SoundFigures figures_of_sound(const Model *model, const Sound *sound);
LayerFigures figures_of_layer(const Model *model, uint32_t layer);

#endif
