/* What the engine costs, in CPU time. Usage: bench MODEL */
#include "glooo/base/memory.h"
#include "glooo/control/event.h"
#include "glooo/dsp/kernels.h"
#include "glooo/dsp/order.h"
#include "glooo/engine/engine.h"
#include "glooo/model/model_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum {
    PERIOD = 256,
    PARTIALS = 80,
    BLOCKS = 4000,
    WARM_UP_BLOCKS = 200, /* past the attack */
    LOADS = 9,
};

typedef struct {
    const char *name;
    uint32_t voice_count;
    float vibrato_cents; /* makes every frame mix a new timbre */
} Case;

static double now_us(clockid_t clock) {
    struct timespec time = {0};
    (void)clock_gettime(clock, &time);
    return 1e6 * (double)time.tv_sec + 1e-3 * (double)time.tv_nsec;
}

/* Low notes between the recorded ones: all 80 partials sound, from four neighbours. */
static void start_notes(Engine *engine, const Case *bench) {
    engine_apply(engine, &(Event){CONTROL_VIBRATO_DEPTH, 0, {bench->vibrato_cents}});
    for (uint32_t part = 0; part < bench->voice_count; part++) {
        engine_apply(engine, &(Event){CONTROL_PITCH, part, {40.5F + (float)(part % 12)}});
        engine_apply(engine, &(Event){CONTROL_INTENSITY, part, {0.85F}});
    }
}

static bool run_case(const Model *model, const Case *bench, Error *error) {
    static float samples[ENGINE_PORT_LIMIT][PERIOD];
    static float times_us[BLOCKS];
    float *ports[COUNT_OF(samples)];
    for (size_t port = 0; port < COUNT_OF(samples); port++) {
        ports[port] = samples[port];
    }
    EngineSettings settings = engine_default_settings();
    settings.partial_count = PARTIALS;
    Engine *const engine = engine_new(model, &settings, error);
    if (engine == NULL) {
        return false;
    }
    start_notes(engine, bench);
    double sum_us = 0.0;
    for (size_t block = 0; block < WARM_UP_BLOCKS + BLOCKS; block++) {
        const double start_us = now_us(CLOCK_THREAD_CPUTIME_ID);
        engine_render(engine, ports, 0, PERIOD);
        if (block >= WARM_UP_BLOCKS) {
            times_us[block - WARM_UP_BLOCKS] = (float)(now_us(CLOCK_THREAD_CPUTIME_ID) - start_us);
            sum_us += times_us[block - WARM_UP_BLOCKS];
        }
    }
    engine_free(engine);
    const double period_us = 1e6 * PERIOD / settings.rate_hz;
    (void)printf("%-28s %9.1f %9.2f%%\n", bench->name, median_in_place(times_us, BLOCKS),
                 100.0 * sum_us / BLOCKS / period_us);
    return true;
}

static Model *time_loading(const char *path, Error *error) {
    float times_ms[LOADS];
    Model *model = NULL;
    for (size_t i = 0; i < LOADS; i++) {
        model_free(model);
        const double start_us = now_us(CLOCK_MONOTONIC);
        model = model_load(path, error);
        if (model == NULL) {
            return NULL;
        }
        times_ms[i] = (float)(1e-3 * (now_us(CLOCK_MONOTONIC) - start_us));
    }
    const float first_ms = times_ms[0];
    (void)printf("loading %s: %.1f ms the first time, %.1f ms in the median\n", path, first_ms,
                 median_in_place(times_ms, LOADS));
    return model;
}

int main(int argc, char **argv) {
    static const Case CASES[] = {
        {"1 voice", 1, 0.0F},
        {"1 voice with vibrato", 1, 20.0F},
        {"16 voices", 16, 0.0F},
    };
    Error error;
    Model *const model = time_loading(argc > 1 ? argv[1] : "cello", &error);
    bool done = model != NULL;
    if (done) {
        (void)printf("%d partials, Markov mode, 24 bands, 104 ports and the monitor, 48 kHz, %d "
                     "samples a block, %s kernels\n%-28s %9s %10s\n",
                     PARTIALS, PERIOD, kernels_best()->name, "", "median us", "of a core");
    }
    for (size_t i = 0; done && i < COUNT_OF(CASES); i++) {
        done = run_case(model, &CASES[i], &error);
    }
    model_free(model);
    struct rusage usage;
    if (done && getrusage(RUSAGE_SELF, &usage) == 0) {
        (void)printf("peak memory: %ld MiB\n", usage.ru_maxrss / 1024);
    } else {
        (void)fprintf(stderr, "bench: %s\n", done ? "cannot read the memory use" : error.message);
    }
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
