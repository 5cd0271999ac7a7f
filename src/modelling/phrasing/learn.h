/* Gives a model its phrasing from recordings of playing. It finds the notes itself. */
#ifndef GLOOO_MODELLING_PHRASING_LEARN_H
#define GLOOO_MODELLING_PHRASING_LEARN_H

#include "model/model.h"
#include "modelling/performance/training_set.h"

typedef enum {
    LEARN_ALL,     /* from playing on the model's own instrument */
    LEARN_PLAYING, /* from playing on another, whose pitches have other levels */
    LEARN_SLURS,   /* from legato samples, whose notes say nothing of a phrase */
    LEARN_VIBRATO, /* from single notes */
} LearningScope;

typedef struct {
    size_t note_count;
    bool is_learned[FIGURE_COUNT];
} LearnedFigures;

/* The model has phrasing, which stays for every figure that the playing does not show. Long playing
 * is sampled, so time and memory are bounded. */
MUST_CHECK bool phrasing_learn(Model *model, const Performance *performance, LearningScope scope,
                               LearnedFigures *learned, Error *error);

#endif
