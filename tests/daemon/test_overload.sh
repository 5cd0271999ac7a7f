#!/bin/bash
# Shedding, on a real JACK server.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/synth.sh
source "$ROOT/tests/support/synth.sh"

# Prints the depth and the voices. Only for a synth that sheds, or has shed voices.
shedding() {
    ask /status
    timeout 60 dd bs=256 count=1 status=none <&3 >reply
    grep -qa ^/status/shedding reply
    tail -c 8 reply | od -An -tf4 --endian=big | xargs
}

has_shed_voices() {
    [[ $(shedding) != *" 0" ]]
}

# No machine makes a whole frame of 256 low voices in a sixteenth of its time, at 192 kHz.
test_overload_is_told_and_a_config_key_ends_the_shedding() {
    echo '{num_voices: 256, controls: {players: 16}, jack: {spread_work: false}}' >live.yml
    JACK_RATE_HZ=192000 JACK_PERIOD=32 start_private_jack jackd.log
    GLOOO_CPU=portable start_synth -c live.yml
    ask /status
    grep -qa ,ffff reply
    expect_equal "$(wc -c <reply)" 32
    for voice in {1..16}; do
        send "/voice/$voice/note" ii $((36 + voice)) 100
    done
    wait_until has_logged 'overload: shedding'
    wait_until has_shed_voices
    expect_between "$(shedding | cut -d' ' -f1)" 0.001 1
    sed -i 's/spread_work/shed_load/' live.yml
    kill -HUP "$SYNTH_PID"
    wait_until has_logged 'shedding has ended'
    expect_equal "$(shedding | cut -d' ' -f1)" 0
    stop_synth
}

run_tests
