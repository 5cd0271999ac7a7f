#include "support/offers.h"
#include "support/test.h"

enum {
    FADING_LIMIT = 3
};

static void play_for(Synth *synth, size_t sample_count) {
    synth_render(synth, NULL, (float *[ENGINE_PORT_LIMIT]){NULL}, 0, sample_count);
}

static bool takes_another_model(Synth *synth) {
    const Model *model = offer_cello(synth);
    synth_update(synth);
    return synth_model(synth, (ModelSlot){0, ROLE_MAIN})->model == model;
}

static float newest_pitch(const Synth *synth) {
    VoiceView view;
    assert_true(engine_view_voice(synth_engine(synth), &view));
    return view.pitch;
}

static void a_new_model_waits_while_too_many_old_ones_ring(void **state) {
    Synth *synth = *state;
    for (size_t old_count = 0; old_count <= FADING_LIMIT; old_count++) {
        synth_send(synth, &(Event){CONTROL_NOTE, 1 + (uint32_t)old_count, .values = {57, 100}});
        play_for(synth, 512);
        synth_release_all(synth);
        assert_int_equal(takes_another_model(synth), old_count < FADING_LIMIT);
    }
    synth_send(synth, &(Event){.control = CONTROL_PANIC});
    play_for(synth, 48000);
    assert_true(takes_another_model(synth));
}

static void the_next_engine_gets_the_controls_and_the_held_note(void **state) {
    Synth *synth = *state;
    synth_send(synth, &(Event){CONTROL_NOTE, 0, .values = {57, 100}});
    synth_idle(synth, 2.0);
    assert_null(synth_engine(synth));
    synth_send(synth, &(Event){CONTROL_PITCH, 0, .values = {59}});
    offer_engine(synth, synth_model(synth, (ModelSlot){0, ROLE_MAIN})->model,
                 engine_default_settings());
    synth_update(synth);
    play_for(synth, 4800);
    assert_near(newest_pitch(synth), 59, 1e-4);
    assert_near(synth_time_s(synth), 2.1, 1e-9);
}

static void midi_and_notes_are_tuned_and_end_under_a_new_tuning(void **state) {
    Synth *synth = *state;
    MidiSettings settings = midi_settings_default();
    settings.tuning = (Tuning){.offsets = {[57] = 0.25F, [60] = -0.5F}};
    synth_offer_midi_settings(synth, 0, &settings);
    synth_update(synth);
    synth_send_midi(synth, 0, (const uint8_t[]){0x90, 60, 100}, 3);
    play_for(synth, 512);
    assert_near(newest_pitch(synth), 59.5, 1e-4);
    synth_send(synth, &(Event){CONTROL_NOTE, 0, .values = {57, 100}});
    play_for(synth, 512);
    assert_near(newest_pitch(synth), 57.25, 1e-4);

    settings.tuning = (Tuning){0};
    synth_offer_midi_settings(synth, 0, &settings);
    synth_update(synth);
    synth_send(synth, &(Event){CONTROL_NOTE, 0, .values = {57, 0}});
    synth_release_keys(synth);
    play_for(synth, 48000);
    assert_true(engine_is_silent(synth_engine(synth)));
}

static void releasing_all_ends_a_note_that_the_state_takes_for_ended(void **state) {
    Synth *synth = *state;
    const Event events[] = {{CONTROL_NOTE, 0, .values = {57, 100}},
                            {CONTROL_PITCH, 0, .values = {60}},
                            {CONTROL_INTENSITY, 0, .values = {1e-3F}},
                            {CONTROL_INTENSITY, 0, .values = {0.5F}},
                            {CONTROL_NOTE, 0, .values = {57, 0}}};
    for (size_t i = 0; i < sizeof events / sizeof *events; i++) {
        synth_send(synth, &events[i]);
    }
    play_for(synth, 512);
    synth_release_all(synth);
    play_for(synth, 48000);
    assert_true(engine_is_silent(synth_engine(synth)));
}

static int open_synth(void **state) {
    Error error;
    Synth *synth = synth_new((SynthObserver){0}, INSTRUMENT_LIMIT, FADING_LIMIT, &error);
    assert_non_null(synth);
    offer_engine(synth, offer_cello(synth), engine_default_settings());
    synth_update(synth);
    *state = synth;
    return 0;
}

static int close_synth(void **state) {
    synth_free(*state);
    return 0;
}

#define synth_test(test) cmocka_unit_test_setup_teardown(test, open_synth, close_synth)

int main(void) {
    const struct CMUnitTest tests[] = {
        synth_test(a_new_model_waits_while_too_many_old_ones_ring),
        synth_test(the_next_engine_gets_the_controls_and_the_held_note),
        synth_test(midi_and_notes_are_tuned_and_end_under_a_new_tuning),
        synth_test(releasing_all_ends_a_note_that_the_state_takes_for_ended),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
