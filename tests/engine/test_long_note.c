/* A note that is held for a long time. GLOOO_HOLD_MINUTES=360 makes it six hours. */
#include "base/number.h"
#include "engine/engine.h"
#include "support/measure.h"
#include "support/plain_model.h"
#include "support/test.h"

#include <math.h>
#include <stdlib.h>

enum {
    RATE_HZ = 48000
};

/* A sine obeys x[n-1] + x[n+1] = 2 cos(w) x[n]; a click or a step of the phase does not. */
static double worst_departure(Signal signal, double hz) {
    const double factor = 2 * cos(2 * M_PI * hz / signal.rate_hz);
    const float *x = signal.samples;
    double worst = 0;
    for (size_t n = 1; n + 1 < signal.count; n++) {
        worst = fmax(worst, fabs((double)x[n - 1] + x[n + 1] - factor * x[n]));
    }
    return worst;
}

static void a_note_held_for_long_stays_in_tune_clean_and_as_loud(void **state) {
    (void)state;
    long long minutes = 5;
    const char *wanted = getenv("GLOOO_HOLD_MINUTES");
    assert_true(!wanted || number_parse_whole(wanted, 1, 10000, &minutes));
    Model *model = plain_model(&(PlainSound){57, 0, 4, 0.1F, 0}, 1);
    const EngineSettings settings = engine_default_settings();
    Error error;
    Engine *engine = engine_new(packed(model), &settings, &error);
    assert_non_null(engine);
    static float second[RATE_HZ];
    float *ports[ENGINE_PORT_LIMIT] = {[2] = second};
    const Signal third_partial = {second, RATE_HZ, RATE_HZ};
    const double hz = 3 * 220 * exp2(0.25 / 12);
    engine_apply(engine, &(Event){CONTROL_NOTE, 0, .values = {57.25F, 127}});
    engine_render(engine, ports, 0, RATE_HZ);
    engine_render(engine, ports, 0, RATE_HZ);
    const double first_amplitude = signal_amplitude(third_partial, hz);
    assert_true(first_amplitude > 0.01);

    for (long long s = 0; s < 60 * minutes; s++) {
        engine_render(engine, ports, 0, RATE_HZ);
    }
    const double cents = 1200 * log2(signal_frequency(third_partial, hz) / hz);
    const double gain_db = 20 * log10(signal_amplitude(third_partial, hz) / first_amplitude);
    const double rest_db = 20 * log10(worst_departure(third_partial, hz) / first_amplitude);
    print_message("# %.4f cents, %.4f dB, off a sine by %.0f dB\n", cents, gain_db, rest_db);
    assert_true(fabs(cents) < 0.05);
    assert_true(fabs(gain_db) < 0.01);
    assert_true(rest_db < -80);
    engine_free(engine);
    model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_note_held_for_long_stays_in_tune_clean_and_as_loud),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
