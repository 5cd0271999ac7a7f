#include "support/phrased.h"

#include "base/memory.h"
#include "dsp/units.h"
#include "support/plain_model.h"
#include "support/test.h"

#include <stdlib.h>

Model *phrased_model(Style style) {
    const PlainSound sounds[] = {{60, 0, 3, 0.02F, 0.0F}, {60, 1, 3, 0.1F, 0.0F}};
    Model *const model = plain_model(sounds, COUNT_OF(sounds));
    model->phrasing = style_phrasing(style, 64.0F);
    return model;
}

Take phrased_take(const Model *model, const char *score, double duration_s) {
    assert_true(strlen(score) + 1 < PHRASED_SCORE_SIZE);
    return take_record((TakePlan){model, score, duration_s, .rate_hz = PHRASED_RATE_HZ});
}

/* The window keeps a part of a period from showing as a change of level. */
double take_level_db(const Take *take, double from_s, double to_s) {
    const Signal part = signal_part(take_mono(take), from_s, to_s);
    double power = 0.0;
    for (size_t n = 0; n < part.count; n++) {
        const double window = 1.0 - cos(2.0 * M_PI * ((double)n + 0.5) / (double)part.count);
        power += window * part.samples[n] * part.samples[n];
    }
    return gain_to_db(sqrt(power / (double)part.count));
}

double take_pitch(const Take *take, double from_s, double to_s) {
    const Signal part = signal_part(take_partial(take, 1), from_s, to_s);
    double first = NAN;
    double last = NAN;
    double periods = -1.0;
    for (size_t n = 1; n < part.count; n++) {
        const double before = part.samples[n - 1];
        if (before < 0.0 && part.samples[n] >= 0.0F) {
            last = (double)n + before / (before - part.samples[n]);
            first = isnan(first) ? last : first;
            periods++;
        }
    }
    return 69.0 + 12.0 * log2(periods * part.rate_hz / (last - first) / 440.0);
}

Movement take_movement(const Take *take, double from_s, double to_s) {
    const double window_s = 0.025;
    float levels[1024];
    float cents[COUNT_OF(levels)];
    const size_t count = (size_t)((to_s - from_s) / window_s);
    assert_in_range(count, 2, COUNT_OF(levels));
    for (size_t i = 0; i < count; i++) {
        const double at_s = from_s + (double)i * window_s;
        levels[i] = (float)take_level_db(take, at_s, at_s + window_s);
        cents[i] = (float)(100.0 * take_pitch(take, at_s, at_s + window_s));
    }
    return (Movement){deviation_of(levels, count), deviation_of(cents, count)};
}

int run_with_model(const char *name, Model *model, const struct CMUnitTest *tests, size_t count) {
    struct CMUnitTest given[32];
    if (count > COUNT_OF(given)) {
        return 1;
    }
    for (size_t i = 0; i < count; i++) {
        given[i] = tests[i];
        given[i].initial_state = model;
    }
    print_message("phrasing %s\n", name);
    return _cmocka_run_group_tests(name, given, count, NULL, NULL);
}

int run_with_each_style(const struct CMUnitTest *tests, size_t count) {
    int failures = 0;
    for (Style style = STYLE_BOWED; style < STYLE_COUNT; style++) {
        Model *const model = phrased_model(style);
        failures += run_with_model(STYLE_NAMES[style], model, tests, count);
        model_free(model);
    }
    return failures;
}
