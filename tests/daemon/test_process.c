#include "daemon/audio/latency.h"
#include "daemon/audio/process.h"
#include "dsp/curves.h"
#include "dsp/units.h"
#include "support/cello_fixture.h"
#include "support/offers.h"
#include "support/plain_model.h"
#include "support/test.h"

enum {
    PERIOD = 1024,
    LENGTH = 4 * PERIOD,
};

static const Event NOTE = {CONTROL_NOTE, 0, .values = {57, 100}};

static Engine *new_engine(const Model *model) {
    const EngineSettings settings = engine_default_settings();
    Error error;
    Engine *engine = engine_new(packed(model), &settings, &error);
    assert_non_null(engine);
    return engine;
}

/* Checks that cycles from `clock` on sound like an engine that gets the note at sample `due`. */
static void assert_note_is_due(const Model *model, uint32_t clock, uint32_t arrival, size_t due) {
    static float expected[LENGTH];
    static float played[LENGTH];
    float *ports[ENGINE_PORT_LIMIT] = {expected};
    Engine *engine = new_engine(model);
    engine_render(engine, ports, 0, due);
    engine_apply(engine, &NOTE);
    engine_render(engine, ports, due, LENGTH - due);
    engine_free(engine);
    assert_true(expected[LENGTH - 1] != 0);

    Error error;
    Process *process = process_new(&error);
    assert_non_null(process);
    offer_engine(process->synth, model, engine_default_settings());
    assert_true(ring_write(&process->events, &NOTE, 1, arrival));
    for (uint32_t at = 0; at < LENGTH; at += PERIOD) {
        ports[0] = &played[at];
        process_run(process, ports, clock + at, PERIOD);
    }
    assert_memory_equal(played, expected, sizeof played);
    assert_int_equal(process->active_voices, 1);
    process_free(process);
}

static void an_event_applies_one_period_after_its_arrival(void **model) {
    assert_note_is_due(*model, 5000, 5000 - PERIOD + 512, 512);
    assert_note_is_due(*model, 5000, 5000 - PERIOD + 513, 513); /* just into the next frame */
}

static void an_event_that_arrives_during_a_cycle_waits_for_the_next(void **model) {
    assert_note_is_due(*model, 5000, 5300, PERIOD + 300);
}

static void the_clock_may_wrap(void **model) {
    assert_note_is_due(*model, UINT32_MAX - 99, 200, PERIOD + 300);
}

static void after_an_xrun_or_a_jump_of_the_clock_events_apply_at_once(void **model) {
    assert_note_is_due(*model, 50000, 100, 0);
    assert_note_is_due(*model, 100, 50000, 0);
}

/* From a note that is due at that sample to the start of the first frame that sounds. */
static uint32_t measure_delay(const Model *model, uint32_t period, uint32_t due) {
    static float played[LENGTH];
    EngineSettings settings = engine_default_settings();
    settings.voice_count = settings.instruments[0].counts.partial_groups = 1;
    Error error;
    Process *process = process_new(&error);
    assert_non_null(process);
    process->spreads_work = true;
    offer_engine(process->synth, model, settings);
    const uint32_t frame = frame_length(settings.rate_hz);
    uint32_t first = 0;
    for (uint32_t at = 0; first == at; at += period) {
        assert_true(at + period <= LENGTH);
        if (due >= at && due < at + period) {
            assert_true(ring_write(&process->events, &NOTE, 1, due - period));
        }
        process_run(process, (float *[ENGINE_PORT_LIMIT]){&played[at]}, at, period);
        while (first < at + period && played[first] == 0) {
            first++;
        }
    }
    process_free(process);
    return first / frame * frame - due;
}

static void the_reported_latency_is_the_range_of_the_real_delays(void **model) {
    static const uint32_t PERIODS[] = {32, 64, 256};
    for (size_t i = 0; i < sizeof PERIODS / sizeof *PERIODS; i++) {
        size_t least = SIZE_MAX;
        size_t most = 0;
        for (uint32_t due = 512; due < 640; due += 32) { /* at and around each period's start */
            for (uint32_t near = due - 1; near <= due + 1; near++) {
                const uint32_t delay = measure_delay(*model, PERIODS[i], near);
                least = smaller(least, delay);
                most = larger(most, delay);
            }
        }
        const Latency latency = latency_of(48000, PERIODS[i], true, false);
        assert_int_equal(latency.midi.min, least);
        assert_int_equal(latency.midi.max, most);
    }
}

/* Plays eight voices, and says that each frame took that share of its time. */
static Process *play_loaded(const Model *model, uint32_t period, double load, bool may_shed,
                            bool is_freewheeling) {
    Error error;
    Process *process = process_new(&error);
    assert_non_null(process);
    process->may_shed = may_shed;
    process->is_freewheeling = is_freewheeling;
    const EngineSettings settings = engine_default_settings();
    offer_engine(process->synth, model, settings);
    const Event events[] = {{CONTROL_PLAYERS, 0, .values = {8}}, NOTE};
    assert_true(ring_write(&process->events, events, 2, -period));
    const uint32_t frame = frame_length(settings.rate_hz);
    for (uint32_t at = 0; at < 3 * LENGTH; at += period) {
        process_run(process, (float *[ENGINE_PORT_LIMIT]){NULL}, at, period);
        const uint32_t made = (at + period + frame - 1) / frame - (at + frame - 1) / frame;
        process_adapt(process, period, load * made * frame / settings.rate_hz);
    }
    return process;
}

static void overload_sheds_unless_that_is_off_or_the_server_freewheels(void **model) {
    for (int n = 0; n < 4; n++) {
        Process *process = play_loaded(*model, 256, 3, n & 1, n & 2);
        assert_near(process->shed_depth, n == 1, 0);
        assert_int_equal(process->active_voices, n == 1 ? OVERLOAD_FEWEST_VOICES : 8);
        assert_int_equal(process->shed_voices, 8 - process->active_voices);
        process_free(process);
    }
}

/* Periods of 32 make one frame of 128 or none, and those of 192 one or two. */
static void the_periods_with_the_most_frames_decide(void **model) {
    static const struct {
        uint32_t period;
        double highest_load;
    } CASES[] = {{32, 0.8 * 32 / 128}, {192, 0.8 * 192 / 256}, {256, 0.8}};
    for (size_t n = 0; n < 2 * sizeof CASES / sizeof *CASES; n++) {
        const double load = CASES[n / 2].highest_load * (n % 2 ? 1.02 : 0.98);
        Process *process = play_loaded(*model, CASES[n / 2].period, load, true, false);
        assert_int_equal(process->shed_depth > 0, n % 2);
        process_free(process);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_event_applies_one_period_after_its_arrival),
        cmocka_unit_test(an_event_that_arrives_during_a_cycle_waits_for_the_next),
        cmocka_unit_test(the_clock_may_wrap),
        cmocka_unit_test(after_an_xrun_or_a_jump_of_the_clock_events_apply_at_once),
        cmocka_unit_test(the_reported_latency_is_the_range_of_the_real_delays),
        cmocka_unit_test(overload_sheds_unless_that_is_off_or_the_server_freewheels),
        cmocka_unit_test(the_periods_with_the_most_frames_decide),
    };
    return cmocka_run_group_tests(tests, cello_setup, cello_teardown);
}
