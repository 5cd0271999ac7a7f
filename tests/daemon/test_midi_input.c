#include "control/midi/midi.h"
#include "daemon/audio/audio_message.h"
#include "daemon/audio/process.h"
#include "support/offers.h"
#include "support/test.h"

enum {
    PERIOD = 1024,
    RATE_HZ = 48000,
};

/* A period's messages end with one of size 0. */
static bool fetch(void *context, uint32_t index, MidiMessage *message) {
    *message = ((const MidiMessage *)context)[index];
    return message->size > 0;
}

#define AT(offset, ...) ((MidiMessage){offset, (const uint8_t[]){__VA_ARGS__}, 3})

static void run(Process *process, MidiMessage first, MidiMessage second) {
    float *ports[ENGINE_PORT_LIMIT] = {NULL};
    MidiMessage messages[] = {first, second, {0}};
    process->midi = (MidiSource){fetch, messages};
    process_run(process, ports, PERIOD, PERIOD);
    process->midi = (MidiSource){0};
}

static void assert_applied(Process *process, ControlId control, double sample) {
    AudioMessage report;
    do {
        assert_true(queue_take(process->messages, &report));
    } while (report.kind != AUDIO_MESSAGE_EVENT);
    assert_int_equal(report.event.control, control);
    assert_near(report.time_s * RATE_HZ, sample, 0.01);
}

static void midi_and_other_events_take_turns_by_their_samples(void **state) {
    Process *process = *state;
    assert_true(
        ring_write(&process->events, &(Event){CONTROL_MASTER_VOLUME, 0, .values = {1}}, 1, 500));
    run(process, AT(77, 0x90, 57, 100), AT(PERIOD - 1, 0x80, 57, 0));
    assert_applied(process, CONTROL_KEYBOARD, 77);
    assert_applied(process, CONTROL_NOTE, 77);
    assert_applied(process, CONTROL_MASTER_VOLUME, 500);
    assert_applied(process, CONTROL_INTENSITY, PERIOD - 1);
}

/* A recording is sorted by time when it is played, so the times must keep the order. */
static void events_are_reported_in_order_while_the_synth_works_ahead(void **state) {
    Process *process = *state;
    const Event event = {CONTROL_MASTER_VOLUME, 0, .values = {1}};
    atomic_store(&process->spreads_work, true);
    for (size_t period = 0; period < 8; period++) {
        assert_true(ring_write(&process->events, &event, 1, 0));
        assert_true(ring_write(&process->events, &event, 1, 10));
        process_run(process, (float *[ENGINE_PORT_LIMIT]){NULL}, 64, 64);
    }
    size_t count = 0;
    double before_s = 0.0;
    for (AudioMessage report; queue_take(process->messages, &report);) {
        assert_between(report.time_s, before_s, 1.0);
        before_s = report.time_s;
        count += report.kind == AUDIO_MESSAGE_EVENT;
    }
    assert_int_equal(count, 16);
}

static void assert_breath_is_silent_after(Process *process, void (*ending)(Process *)) {
    run(process, AT(0, 0xB0, 2, 64), AT(0, 0x90, 57, 100));
    assert_true(synth_controls(process->synth, 0)->intensities[MIDI_FIRST_LINE] > 0);
    ending(process);
    for (size_t period = 0; period < 5; period++) {
        run(process, (MidiMessage){0}, (MidiMessage){0});
    }
    run(process, AT(0, 0xB0, 2, 70), (MidiMessage){0});
    assert_near(synth_controls(process->synth, 0)->intensities[MIDI_FIRST_LINE], 0, 0);
}

static void panic(Process *process) {
    assert_true(ring_write(&process->events, &(Event){.control = CONTROL_PANIC}, 1, 0));
}

static void unplug(Process *process) {
    process_unplug_midi(process);
}

static void time_out(Process *process) {
    process->timeout_s = 0.05F;
}

static void breath_does_not_revive_a_note_that_was_ended_for_the_player(void **state) {
    assert_breath_is_silent_after(*state, panic);
    assert_breath_is_silent_after(*state, unplug);
    assert_breath_is_silent_after(*state, time_out);
}

/* The clock must run in periods with messages too. */
static void a_lost_note_off_is_given_up_after_five_seconds(void **state) {
    Process *process = *state;
    const float *intensity = &synth_controls(process->synth, 0)->intensities[MIDI_FIRST_LINE - 1];
    run(process, AT(0, 0x90, 57, 100), AT(0, 0x90, 57, 100));
    run(process, AT(0, 0x80, 57, 0), (MidiMessage){0});
    while (*intensity > 0 && synth_time_s(process->synth) < 6) {
        run(process, AT(0, 0xE0, 0, 64), (MidiMessage){0});
    }
    assert_near(synth_time_s(process->synth), 5, 0.05);
}

static void notes_end_with_the_server(void **state) {
    Process *process = *state;
    run(process, AT(0, 0xB0, 64, 127), AT(0, 0x90, 57, 100));
    assert_true(synth_controls(process->synth, 0)->intensities[MIDI_FIRST_LINE] > 0);
    process_idle(process, 0);
    assert_near(synth_controls(process->synth, 0)->intensities[MIDI_FIRST_LINE], 0, 0);
}

static int open_process(void **state) {
    Error error;
    const MidiSettings midi = midi_settings_default();
    Process *process = process_new(&error);
    assert_non_null(process);
    process->messages = queue_new(64, sizeof(AudioMessage), &error);
    synth_offer_midi_settings(process->synth, 0, &midi);
    offer_engine(process->synth, offer_cello(process->synth), engine_default_settings());
    *state = process;
    return 0;
}

static int close_process(void **state) {
    process_free(*state);
    return 0;
}

#define process_test(test) cmocka_unit_test_setup_teardown(test, open_process, close_process)

int main(void) {
    const struct CMUnitTest tests[] = {
        process_test(midi_and_other_events_take_turns_by_their_samples),
        process_test(events_are_reported_in_order_while_the_synth_works_ahead),
        process_test(breath_does_not_revive_a_note_that_was_ended_for_the_player),
        process_test(a_lost_note_off_is_given_up_after_five_seconds),
        process_test(notes_end_with_the_server),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
