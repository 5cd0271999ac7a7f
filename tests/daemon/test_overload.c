/* The controller, fed with loads that are made up. */
#include "daemon/audio/overload.h"
#include "dsp/units.h"
#include "support/test.h"

#include <stdbool.h>

static const float PERIOD_S = 0.005F;
static const float FADE_PERIODS = 3;

/* A stand-in for the engine, whose voices take some periods to fade out. */
typedef struct {
    Overload overload;
    float voices;
    float voice_load;
    float partials_share; /* of that load, which shedding can save */
    float load;
    size_t late_count;
} Machine;

static void run(Machine *machine, float duration_s) {
    for (long n = lroundf(duration_s / PERIOD_S); n > 0; n--) {
        const float limit = (float)overload_shedding(&machine->overload).voice_limit;
        if (limit > 0 && limit < machine->voices) {
            machine->voices = floorf(machine->voices - (machine->voices - limit) / FADE_PERIODS);
        }
        machine->load = machine->voices * machine->voice_load *
                        (1 - machine->partials_share * machine->overload.depth);
        machine->late_count += machine->load > 1;
        overload_step(&machine->overload,
                      (PeriodLoad){machine->load, PERIOD_S, (uint32_t)machine->voices});
    }
}

static bool sheds(const Overload *overload) {
    const Shedding shedding = overload_shedding(overload);
    return shedding.partial_ratio != 0 || shedding.voice_limit != 0;
}

static void a_high_load_and_preempted_periods_shed_nothing(void **state) {
    (void)state;
    Overload overload = {0};
    for (size_t n = 0; n < 1000; n++) {
        overload_step(&overload, (PeriodLoad){n % 3 == 2 ? 0.79F : 50, PERIOD_S, 200});
        assert_false(sheds(&overload));
    }
}

static void a_few_voices_are_never_blamed(void **state) {
    (void)state;
    Machine machine = {.voices = 4, .voice_load = 1};
    run(&machine, 1);
    assert_false(sheds(&machine.overload));
    machine.voices = 100;
    run(&machine, 1);
    assert_near(machine.voices, 4, 0);
}

static void a_rising_load_never_makes_a_period_late(void **state) {
    (void)state;
    Machine machine = {.voice_load = 0.01F, .partials_share = 0.3F};
    for (size_t note = 0; note < 256; note++) {
        machine.voices++;
        run(&machine, 0.01F);
    }
    assert_int_equal(machine.late_count, 0);
    assert_near(machine.load, 0.7, 0.1);
}

static void voices_stay_where_partials_are_enough(void **state) {
    (void)state;
    Machine machine = {.voices = 120, .voice_load = 0.01F, .partials_share = 0.4F};
    run(&machine, 20);
    assert_int_equal(machine.late_count, OVERLOAD_PERIODS);
    assert_near(machine.voices, 120, 0);
}

static void a_sudden_load_loses_the_voices_that_do_not_fit_and_no_more(void **state) {
    (void)state;
    Machine machine = {.voices = 256, .voice_load = 0.02F, .partials_share = 0.3F};
    run(&machine, 20);
    assert_in_range(machine.late_count, OVERLOAD_PERIODS, 12);
    assert_near(machine.voices, 0.7 / (0.02 * 0.7), 1);
}

static void the_cost_of_starting_notes_does_not_limit_later_ones(void **state) {
    (void)state;
    Machine machine = {.voices = 100, .voice_load = 0.03F};
    run(&machine, 0.1F);
    assert_near(machine.voices, 0.7 / 0.03, 1);
    machine.voice_load = 0.005F;
    run(&machine, 0.01F);
    assert_near(overload_shedding(&machine.overload).voice_limit, 0.7 / 0.005, 1);
}

static void the_sound_comes_back_slowly_and_in_full(void **state) {
    (void)state;
    Machine machine = {.voices = 256, .voice_load = 0.02F};
    run(&machine, 1);
    machine.voices = 10;
    run(&machine, 1.9F);
    assert_near(gain_to_db(overload_shedding(&machine.overload).partial_ratio), -36, 0.01);
    run(&machine, 2.1F);
    assert_near(gain_to_db(overload_shedding(&machine.overload).partial_ratio), -51, 0.1);
    run(&machine, 2.1F);
    assert_false(sheds(&machine.overload));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_high_load_and_preempted_periods_shed_nothing),
        cmocka_unit_test(a_few_voices_are_never_blamed),
        cmocka_unit_test(a_rising_load_never_makes_a_period_late),
        cmocka_unit_test(voices_stay_where_partials_are_enough),
        cmocka_unit_test(a_sudden_load_loses_the_voices_that_do_not_fit_and_no_more),
        cmocka_unit_test(the_cost_of_starting_notes_does_not_limit_later_ones),
        cmocka_unit_test(the_sound_comes_back_slowly_and_in_full),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
