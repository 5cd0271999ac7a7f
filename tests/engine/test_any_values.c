/* GLOOO_SEED is the first seed, GLOOO_RUNS their number, and GLOOO_MODEL another model. */
#include "base/memory.h"
#include "engine/engine.h"
#include "model/file/model_file.h"
#include "support/plain_model.h"
#include "support/random_event.h"
#include "support/struck_model.h"
#include "support/test.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    BLOCK_LIMIT = 1024,
    STEP_COUNT = 250,
    TAIL_LIMIT_S = 120,
    MODEL_CHOICES = 3,
};

static const uint32_t RATES_HZ[] = {8000, 22050, 44100, 48000, 96000, 192000};

typedef struct {
    uint64_t seed;
    EngineSettings settings;
    Engine *engine;
    const Model *const *models; /* if not NULL, MODEL_CHOICES of them take turns */
    size_t block_count;
    size_t sounding_block_count;
} Run;

static void play_block(Run *run, size_t count) {
    static float samples[ENGINE_PORT_LIMIT][BLOCK_LIMIT];
    float *ports[ENGINE_PORT_LIMIT];
    for (size_t p = 0; p < ENGINE_PORT_LIMIT; p++) {
        ports[p] = samples[p];
    }
    engine_render(run->engine, ports, 0, count);
    bool sounds = false;
    for (size_t p = 0; p < engine_port_count(&run->settings); p++) {
        for (size_t n = 0; n < count; n++) {
            const float sample = samples[p][n];
            if (sample != 0 && !isnormal(sample)) {
                fail_msg("GLOOO_SEED=%" PRIu64 ": %g on port %zu", run->seed, sample, p);
            }
            sounds |= fabsf(sample) > 1e-5F;
        }
    }
    run->block_count++;
    run->sounding_block_count += sounds;
}

static void send_to(Run *run, Random *random, ControlId control) {
    const Event event = random_event(random, control, run->seed % 5 ? 3 : VOICE_LIMIT + 1);
    engine_apply(run->engine, &event);
}

static void change_model(Run *run, Random *random) {
    const size_t choice = random_bits(random) % (MODEL_CHOICES + 1);
    const bool is_morph = choice == MODEL_CHOICES || random_bits(random) % 2;
    engine_set_model(run->engine, (ModelSlot){0, is_morph ? ROLE_MORPH : ROLE_MAIN},
                     packed(choice < MODEL_CHOICES ? run->models[choice] : NULL));
}

/* Every control in turn, among random ones and notes. Now and then values get time to settle. */
static void play_at_random(Run *run) {
    Random random = {run->seed};
    for (size_t step = 0; step < STEP_COUNT; step++) {
        send_to(run, &random, (ControlId)(step % CONTROL_COUNT));
        send_to(run, &random, (ControlId)(random_bits(&random) % CONTROL_COUNT));
        send_to(run, &random, random_bits(&random) % 2 ? CONTROL_NOTE : CONTROL_INTENSITY);
        if (run->models != NULL && step % 4 == 0) {
            change_model(run, &random);
        }
        for (size_t i = random_bits(&random) % 25 ? 1 : 40; i > 0; i--) {
            play_block(run, 1 + random_bits(&random) % BLOCK_LIMIT);
        }
    }
}

/* Denormals are born where sound dies away. */
static void ring_out(Run *run) {
    engine_release_all(run->engine);
    for (size_t done = 0; !engine_is_silent(run->engine); done += BLOCK_LIMIT) {
        if (done > (size_t)TAIL_LIMIT_S * run->settings.rate_hz) {
            fail_msg("GLOOO_SEED=%" PRIu64 ": a note hangs", run->seed);
        }
        play_block(run, BLOCK_LIMIT);
    }
}

static void no_value_of_any_control_puts_nan_infinity_or_a_denormal_on_a_port(void **state) {
    (void)state;
    Error error;
    Model *model =
        model_load(getenv("GLOOO_MODEL") ? getenv("GLOOO_MODEL") : "models/cello.glooo", &error);
    Hrtf *hrtf = hrtf_load("", &error);
    assert_non_null(model);
    assert_non_null(hrtf);
    Run run = {.seed = test_setting("GLOOO_SEED", 1), .settings = engine_default_settings()};
    for (uint64_t i = test_setting("GLOOO_RUNS", COUNT_OF(RATES_HZ)); i > 0; i--, run.seed++) {
        run.settings.rate_hz = RATES_HZ[run.seed % COUNT_OF(RATES_HZ)];
        run.settings.seed = run.seed;
        run.settings.hrtf = run.seed % 11 < 3 ? hrtf : NULL;
        run.settings.ambisonics_order = (uint32_t)(run.seed % 7 % (AMBISONICS_ORDER_LIMIT + 1));
        run.engine = engine_new(packed(model), &run.settings, &error);
        assert_non_null(run.engine);
        play_at_random(&run);
        ring_out(&run);
        engine_free(run.engine);
    }
    free(hrtf);
    model_free(model);
    print_message("%zu of %zu blocks had sound\n", run.sounding_block_count, run.block_count);
    assert_true(run.sounding_block_count > run.block_count / 10);
}

static void nor_with_struck_models_that_morph_and_change_under_the_notes(void **state) {
    (void)state;
    static const PlainStrike BARS[] = {
        {40, {{1, 0.2F, 10}, {1.004F, 0.1F, 12}, {3.9F, 0.1F, 30}, {95, 0.05F, 90}}, 0.02F, 0.2F},
        {80, {{1, 0.2F, 40}, {4, 0.1F, 300}}, 0.02F, 0.001F}};
    static const PlainStrike BELL = {57, {{0.5F, 0.2F, 3}, {4.3F, 0.1F, 10}}, 0, UNDAMPED_S};
    Error error;
    Model *const models[MODEL_CHOICES] = {struck_model(BARS, 2), struck_model(&BELL, 1),
                                          model_load("models/cello.glooo", &error)};
    assert_non_null(models[2]);
    Run run = {.seed = test_setting("GLOOO_SEED", 1),
               .settings = engine_default_settings(),
               .models = (const Model *const *)models};
    for (uint64_t i = test_setting("GLOOO_RUNS", 2); i > 0; i--, run.seed++) {
        run.settings.rate_hz = RATES_HZ[run.seed % COUNT_OF(RATES_HZ)];
        run.settings.seed = run.seed;
        run.engine = engine_new(packed(models[0]), &run.settings, &error);
        assert_non_null(run.engine);
        play_at_random(&run);
        /* The bell rings for as long as these two say. */
        engine_apply(run.engine, &(Event){CONTROL_FREEZE, .values = {0}});
        engine_apply(run.engine, &(Event){CONTROL_DECAY_SCALE, .values = {0.1F}});
        ring_out(&run);
        engine_free(run.engine);
    }
    for (size_t i = 0; i < MODEL_CHOICES; i++) {
        model_free(models[i]);
    }
    assert_true(run.sounding_block_count > run.block_count / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_value_of_any_control_puts_nan_infinity_or_a_denormal_on_a_port),
        cmocka_unit_test(nor_with_struck_models_that_morph_and_change_under_the_notes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
