/* A small model in which no two fields agree, so that a mix-up shows. It is the content of
 * tests/model/version1.glooo. */
#ifndef GLOOO_TESTS_SUPPORT_VARIED_MODEL_H
#define GLOOO_TESTS_SUPPORT_VARIED_MODEL_H

#include "model/fields.h"
#include "model/model.h"

/* Three sounds of 1, 2 and 3 partials; the first two are in the softer of two layers. The last
 * band and the partials move. The fields of later versions have their fallback. */
Model *varied_model(void);

/* Gives the fields of later versions values too, each within its range. */
void varied_model_add_later_fields(Model *model);

/* The same for the fields of one version. Its values do not depend on those of later ones. */
void varied_model_add_fields_of(Model *model, uint32_t version);

/* Calls `visit` for each float that the lists of model/fields.h name. */
typedef void FieldVisitor(float *value, const Field *field, void *context);
void visit_model_fields(Model *model, FieldVisitor *visit, void *context);

/* A learned brightness and trajectories, which the fixture lacks. */
void varied_sound_add_options(Sound *sound);

/* A new model, which has been through the file format. */
Model *saved_and_loaded(const Model *model);

/* Exact, but for the rounding that the file format allows. */
void assert_same_model(const Model *found, const Model *expected);

#endif
