#!/bin/bash
# Several instruments in one glooo-synth, on a real JACK server.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/synth.sh
source "$ROOT/tests/support/synth.sh"

STILL='random_depth: 0, drift_depth: 0, phrasing: 0, part_freq_mode: fixed, spatial/spread: 0'
LEFT="{channels: 1, outputs: {partial_groups: 4, noise_groups: 1}, controls: {$STILL, spatial/azimuth: 90}}"

write_config() { # INSTRUMENT...
    printf '%s\n' 'spatial: {ambisonics_order: 1}' \
        'jack: {connect: {instrument_2_partial_1..2: "system:playback_1..2"}}' instruments: >live.yml
    printf '  - %s\n' "$@" >>live.yml
}

second() { # MODEL AZIMUTH
    echo "{model: $1, channels: 2, controls: {$STILL, spatial/azimuth: $2}}"
}

reload() { # INSTRUMENT...
    write_config "$@"
    kill -HUP "$SYNTH_PID"
}

answers() { # ADDRESS TEXT
    ask "$1"
    [[ $(tr '\0' ' ' <reply | xargs) == "$1 ,s $2" ]]
}

# Channel 1 plays A3 and channel 2 B flat 4.
hold_keys() {
    "$BUILD/tests/daemon/midi_sender" "$SYNTH:midi_in" 90 39 64 91 46 64 &
    SENDER_PID=$!
}

# Prints the amplitude of a pitch in a channel of five.wav, signed by its phase against ambi_0.
share_of() { # CHANNEL HZ
    tail -c $((10 * 9600)) five.wav | od -An -v -td2 -w10 | awk -v channel="$1" -v hz="$2" '
        { phase = 6.283185307 * hz * NR / 48000; window = 1 - cos(6.283185307 * NR / 9600)
          c = window * cos(phase); s = window * sin(phase)
          re += $channel * c; im += $channel * s; all_re += $3 * c; all_im += $3 * s }
        END { all = all_re ^ 2 + all_im ^ 2
              print (all > (20 * NR) ^ 2 ? (re * all_re + im * all_im) / all : 1000) }'
}

# The arguments are the shares of A3 and then of B flat 4 in partial_1, instrument_2_partial_1,
# ambi_1 (left) and ambi_3 (front).
has_shares() { # SHARE...
    record five.wav 1 16 "$SYNTH:"{partial_1,instrument_2_partial_1,ambi_0,ambi_1,ambi_3}
    for hz in 220 466.16; do
        for channel in 1 2 4 5; do
            awk -v got="$(share_of $channel $hz)" -v wanted="$1" \
                'BEGIN { exit (got - wanted) ^ 2 > 0.05 ^ 2 }' || return 1
            shift
        done
    done
}

has_port_count() { # PATTERN COUNT
    sleep 0.2 # as in is_connected
    [[ $(jack_lsp "$SYNTH:$1" | wc -l) == "$2" ]]
}

test_two_channels_have_their_own_ports_and_directions_through_reloads_and_a_restart() {
    write_config "$LEFT" "$(second violin 0)"
    start_both -c live.yml
    expect_equal "$(jack_lsp "$SYNTH:" | cut -d: -f2 | xargs)" "$(echo partial_{1..4} noise_1 \
        instrument_2_partial_{1..8} instrument_2_noise_{1,2} monitor_{1,2} ambi_{0..3} midi_in)"
    hold_keys
    wait_until has_shares 1 0 1 0 0 1 0 1

    answers /instrument/2/model violin
    send /instrument/2/volume f 0.5
    expect_equal "$(ask_numbers 1 /instrument/2/volume) $(ask_numbers 1 /volume)" "0.5 1"
    send /instrument/3/note ii 60 100
    send /instrument/3/volume
    send /instrument/3/model s cello
    expect_equal "$(status_field 4)" 3
    has_logged 'no instrument 3' 3

    reload "$LEFT" "$(second tenor-sax -90)"
    wait_until answers /instrument/2/model tenor-sax
    answers /model cello
    stop_server TERM
    wait_until has_logged 'waiting for'
    kill "$SENDER_PID" || true
    restart_server 48000
    wait_until has_logged 'JACK client' 2
    wait_until is_connected instrument_2_partial_2 system:playback_2
    hold_keys
    wait_until has_shares 1 0 1 0 0 1 -1 0

    # The notes of an instrument that is taken away end, or its ports would wait for ever.
    send /instrument/2/note ii 60 100
    reload "${LEFT/channels: 1/channels: 5}"
    wait_until has_logged 'JACK client' 3
    has_port_count instrument 0
    reload "$LEFT" '{}' '{model: violin, controls: {volume: 0.25}}'
    wait_until has_logged 'JACK client' 4
    has_port_count instrument 20
    expect_equal "$(ask_numbers 1 /instrument/2/volume) $(ask_numbers 1 /instrument/3/volume)" "1 0.25"
    send /instrument/3/note ii 60 100
    wait_until is_sounding
    stop_synth
}

test_a_recording_renders_to_the_same_samples_and_the_timeout_ends_every_note() {
    printf '%s\n' 'input_timeout_s: 0.5' 'jack: {shed_load: false}' \
        'instruments: [{}, {model: violin, controls: {spatial/azimuth: 40, players: 3}}]' >live.yml
    expect_status 0 glooo-synth --check -c live.yml
    expect_contains stdout '2 instruments, 116 outputs'
    start_both -c live.yml --record take.score
    start_capture 2
    send /instrument/2/note ii 69 100
    send /note ii 50 100
    send /instrument/2/model s tenor-sax
    wait_until grep -q '/instrument/2/intensity 0' take.score
    wait_until grep -q '/instrument/2/model tenor-sax' take.score
    wait "$CAPTURE_PID"
    stop_synth
    glooo-render --quiet -c live.yml take.score -o again.wav
    samples_of live.wav >live.txt
    expect_between "$(wc -l <live.txt)" 12000 96000
    expect_between "$(samples_of again.wav | paste live.txt - | awk -F'\t' '
        $1 != "" && ($1 - $2) ^ 2 > worst { worst = ($1 - $2) ^ 2 }
        END { print sqrt(worst) }')" 0 1
}

run_tests
