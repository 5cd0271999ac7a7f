/* The scale and the phrase that every report plays. */
#ifndef GLOOO_EVALUATION_EXAMPLES_H
#define GLOOO_EVALUATION_EXAMPLES_H

#include "model/model.h"
#include "report/listening.h"

/* The model is packed. */
MUST_CHECK bool examples_play(const Model *model, Listening *listening, Error *error);

#endif
