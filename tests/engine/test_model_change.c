#include "dsp/units.h"
#include "engine/engine.h"
#include "support/measure.h"
#include "support/plain_model.h"
#include "support/take.h"
#include "support/test.h"

enum {
    QUARTER = 12000
};

static void
test_a_held_note_moves_to_the_new_model_without_a_dip_and_the_old_one_retires(void **state) {
    (void)state;
    Model *const old = plain_model(&(PlainSound){69, 0, 3, 0.1F, 0.0F}, 1);
    Model *const fresh = plain_model(&(PlainSound){69, 0, 2, 0.12F, 0.0F}, 1);
    fresh->sounds[0].partials[0].phase_cycles = 0.5F;
    const EngineSettings settings = engine_default_settings();
    Error error;
    Engine *const engine = engine_new(packed(old), &settings, &error);
    assert_non_null(engine);
    static float samples[2 * QUARTER];
    float *const ports[ENGINE_PORT_LIMIT] = {samples};

    engine_apply(engine, &(Event){CONTROL_NOTE, 0, .values = {69.0F, 127.0F}});
    engine_render(engine, ports, 0, QUARTER);
    engine_set_model(engine, (ModelSlot){0, ROLE_MAIN}, packed(fresh));
    assert_true(engine_uses_model(engine, old));
    engine_render(engine, ports, QUARTER, QUARTER / 2);
    assert_false(engine_uses_model(engine, old));
    model_free(old);
    engine_render(engine, ports, QUARTER * 3 / 2, QUARTER / 2);

    const Signal signal = {samples, (size_t)2 * QUARTER, settings.rate_hz};
    for (int ms = 200; ms < 400; ms++) {
        assert_between(signal_peak(signal_part(signal, 1e-3 * ms, 1e-3 * (ms + 3))), 0.0999,
                       0.1201);
    }
    assert_between(gain_to_db(signal_peak_above(signal, 4000.0)), -300.0, -80.0);
    VoiceView view;
    assert_true(engine_view_voice(engine, &view));
    assert_int_equal(view.partial_count, 2);
    assert_near(view.amplitudes[1], 0.06, 1e-6);
    engine_free(engine);
    model_free(fresh);
}

static void assert_same_sound(TakePlan a, TakePlan b) {
    Take first = take_record(a);
    Take second = take_record(b);
    assert_memory_equal(take_mono(&first).samples, take_mono(&second).samples,
                        first.sample_count * sizeof(float));
    take_free(&second);
    take_free(&first);
}

static void
test_a_morph_is_each_models_own_sound_at_its_ends_and_one_set_of_partials_between(void **state) {
    (void)state;
    Model *const dark = plain_model(&(PlainSound){69, 0, 1, 0.1F, 1e-4F}, 1);
    Model *const bright = plain_model(&(PlainSound){69, 0, 3, 0.1F, 1e-3F}, 1);
    bright->sounds[0].partials[0].phase_cycles = 0.5F; /* a crossfade of audio would cancel */
    plain_model_enliven(dark);
    plain_model_enliven(bright);
    assert_same_sound((TakePlan){dark, "0 /note 69 90", 0.3, .morph_model = bright},
                      (TakePlan){dark, "0 /note 69 90", .duration_s = 0.3});
    assert_same_sound((TakePlan){dark, "0 /morph 1;0 /note 69 90", 0.3, .morph_model = bright},
                      (TakePlan){bright, "0 /note 69 90", .duration_s = 0.3});

    Take take = take_record(
        (TakePlan){dark, "0 /random_depth 0;0 /drift_depth 0;0 /note 69 127;0.1 /morph 0.5", 0.4,
                   .morph_model = bright});
    const double first = signal_amplitude(signal_part(take_partial(&take, 1), 0.2, 0.4), 440.0);
    assert_near(first, 0.104, 0.001);
    assert_near(signal_amplitude(signal_part(take_partial(&take, 2), 0.2, 0.4), 880.0) / first,
                0.25, 1e-3);
    take_free(&take);
    model_free(bright);
    model_free(dark);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            test_a_held_note_moves_to_the_new_model_without_a_dip_and_the_old_one_retires),
        cmocka_unit_test(
            test_a_morph_is_each_models_own_sound_at_its_ends_and_one_set_of_partials_between),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
