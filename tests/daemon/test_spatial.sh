#!/bin/bash
# The Ambisonics ports and the binaural monitor on a real JACK server.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/synth.sh
source "$ROOT/tests/support/synth.sh"

# True if the first port is LOW to HIGH dB louder than the second.
is_louder() { # PORT PORT LOW HIGH
    record two.wav 1 16 "$SYNTH:$1" "$SYNTH:$2"
    tail -c $((4 * 16384)) two.wav | od -An -v -td2 -w4 | awk -v low="$3" -v high="$4" '
        { first += $1 * $1; second += $2 * $2 }
        END { db = 10 * log((first + 1) / (second + 1)) / log(10)
              exit !(first > 1e4 * NR && db >= low && db <= high) }'
}

has_ambisonics_ports() { # COUNT
    [[ $(jack_lsp "$SYNTH:ambi" | wc -l) == "$1" ]]
}

write_config() { # SPATIAL_KEYS
    printf '%s\n' "spatial: {$1}" 'controls: {spatial/azimuth: 90, spatial/spread: 0}' >left.yml
}

# A head lets some sound round to the far ear, where the stereo pair has none.
test_ambisonics_and_binaural_return_with_a_server_at_another_rate() {
    write_config 'monitor: binaural, ambisonics_order: 2'
    start_both -c left.yml
    expect_equal "$(jack_lsp "$SYNTH:ambi" | cut -d: -f2 | xargs)" "$(echo ambi_{0..8})"
    hold_still_note 57
    stop_server TERM
    restart_server 44100
    wait_until has_logged '44100 Hz'
    wait_until is_louder monitor_1 monitor_2 2 20
    wait_until is_louder ambi_1 ambi_0 -0.1 0.1
    wait_until is_louder ambi_1 ambi_3 40 200
}

test_a_reload_changes_monitor_and_order_and_a_bad_sofa_file_changes_nothing() {
    write_config ''
    start_both -c left.yml
    write_config 'monitor: binaural'
    kill -HUP "$SYNTH_PID"
    wait_until has_logged 'monitor change at the next silence'
    hold_still_note 57
    wait_until is_louder monitor_1 monitor_2 2 20

    write_config 'monitor: binaural, sofa: left.yml, ambisonics_order: 5'
    kill -HUP "$SYNTH_PID"
    wait_until has_logged 'left.yml: not a SOFA file'
    write_config 'ambisonics_order: 1'
    kill -HUP "$SYNTH_PID"
    wait_until has_logged 'the ports change at the next silence'
    send /panic
    wait_until has_joined 2
    wait_until has_ambisonics_ports 4
    hold_still_note 57
    wait_until is_louder monitor_1 monitor_2 40 200
}

test_every_shipped_config_passes_the_check_without_a_warning() {
    for config in "$ROOT"/config/*.yml; do
        expect_status 0 glooo-synth --check --quiet -c "$config"
        expect_equal "$(cat stderr)" ""
    done
}

run_tests
