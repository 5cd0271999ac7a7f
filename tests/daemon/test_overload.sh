#!/bin/bash
# Shedding, on a real JACK server.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/synth.sh
source "$ROOT/tests/support/synth.sh"

has_shed_voices() {
    (($(status_field 6) > 0))
}

# No machine makes a whole frame of 256 low voices in a sixteenth of its time, at 192 kHz.
test_overload_is_told_and_a_config_key_ends_the_shedding() {
    echo '{num_voices: 256, controls: {players: 16}, jack: {spread_work: false}}' >live.yml
    JACK_RATE_HZ=192000 JACK_PERIOD=32 start_private_jack jackd.log
    GLOOO_CPU=portable start_synth -c live.yml
    expect_equal "$(ask_numbers 2 /status)" "0 0"
    for voice in {1..16}; do
        send "/voice/$voice/note" ii $((36 + voice)) 100
    done
    wait_until has_shed_voices
    wait_until has_logged 'overload: shedding'
    expect_between "$(status_field 5)" 0.001 1
    sed -i 's/spread_work/shed_load/' live.yml
    kill -HUP "$SYNTH_PID"
    wait_until has_logged 'shedding has ended'
    expect_equal "$(status_field 5)" 0
    stop_synth
}

run_tests
