/* A plain model with a built-in style, and the measures of what its phrasing adds. */
#ifndef GLOOO_TESTS_SUPPORT_PHRASED_H
#define GLOOO_TESTS_SUPPORT_PHRASED_H

#include "model/styles.h"
#include "support/take.h"

#include <stdio.h>
#include <string.h>

enum {
    PHRASED_RATE_HZ = 8000,
    PHRASED_SCORE_SIZE = 16384,
};

#define score_append(score, ...)                                                                   \
    (void)snprintf((score) + strlen(score), PHRASED_SCORE_SIZE - strlen(score), __VA_ARGS__)

/* Three partials and no noise. Only its phrasing moves. */
Model *phrased_model(Style style);

Take phrased_take(const Model *model, const char *score, double duration_s);

/* Of all partials. */
double take_level_db(const Take *take, double from_s, double to_s);

/* The fundamental's mean, from its zero crossings, so for one voice only. */
double take_pitch(const Take *take, double from_s, double to_s);

typedef struct {
    double level_db; /* standard deviations */
    double cents;
} Movement;

Movement take_movement(const Take *take, double from_s, double to_s);

/* Runs the group with the model as each test's state. */
struct CMUnitTest;
int run_with_model(const char *name, Model *model, const struct CMUnitTest *tests, size_t count);

/* The same once for each style's model. */
int run_with_each_style(const struct CMUnitTest *tests, size_t count);

#endif
