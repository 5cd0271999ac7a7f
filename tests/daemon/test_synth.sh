#!/bin/bash
# glooo-synth on a real JACK server, driven over loopback.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/synth.sh
source "$ROOT/tests/support/synth.sh"

test_all_ports_are_there_and_only_the_monitor_is_connected() {
    start_both
    printf "$SYNTH:%s\n" partial_{1..80} noise_{1..24} monitor_{1,2} midi_in >expected
    jack_lsp "$SYNTH" | diff expected -
    expect_equal "$(jack_lsp -c system:playback | xargs)" \
        "system:playback_1 $SYNTH:monitor_1 system:playback_2 $SYNTH:monitor_2"
}

test_jack_s_tools_join_under_names_of_this_case_alone() {
    start_private_jack jackd.log
    jack_midiseq keys 48000 0 60 100 >/dev/null &
    # shellcheck disable=SC2016 # eval expands it
    wait_until eval 'jack_lsp | grep -x "keys-$JACK_DEFAULT_SERVER:out"'
}

test_partial_2_is_the_second_harmonic_alone_at_the_pitch_that_was_sent() {
    start_both
    send /random_depth i 0
    send /drift_depth f 0
    send /phrasing f 0
    send /part_freq_mode s fixed
    send /pitch d 57.5
    send /intensity f 0.75
    wait_until is_sounding
    let_audio_run 2 # the attack
    read -r hz rest_db < <(measure_port partial_2)
    expect_between "$hz" 452.63 453.15 # 2 * 440 * 2^(-11.5 / 12), within a cent
    expect_between "$rest_db" -200 -50
    read -r hz rest_db < <(measure_port monitor_1) # the measure does see other partials
    expect_between "$rest_db" -10 100
}

test_set_outlasts_a_reload_and_a_button_s_velocity_gets_one_notice() {
    echo 'controls: {master_volume: 2}' >synth.yml
    start_both -c synth.yml --set master_volume=0.25
    send /note ii 57 1
    send /note si A3 1
    echo 'controls: {master_volume: 1.5, noise_volume: 0.5}' >synth.yml
    kill -HUP "$SYNTH_PID"
    # shellcheck disable=SC2016 # eval expands it
    wait_until eval '[[ $(ask_numbers 1 /noise_volume) == 0.5 ]]'
    expect_equal "$(ask_numbers 1 /master_volume)" 0.25
    expect_equal "$(grep -c 'runs to 127' synth.log)" 1
}

test_the_printed_line_makes_a_sound() {
    start_both
    expect_contains synth.log 'model cello'
    bash -c "$(sed -n 's/.*try: //p' synth.log)" &
    wait_until is_sounding
    wait $!
}

test_flags_override_the_config_and_the_config_shapes_the_ports() {
    printf '%s\n' 'jack: {name: viola}' 'outputs: {grouping: [1, 2-4, 5-80]}' \
        'controls: {master_volume: 0.5}' >small.yml
    start_both -c small.yml --no-connect # and with -n, as in every case
    expect_equal "$(jack_lsp :partial | xargs)" "$(echo "$SYNTH":partial_{1..3})"
    expect_equal "$(jack_lsp -c :monitor | xargs)" "$SYNTH:monitor_1 $SYNTH:monitor_2"
    expect_equal "$(ask_numbers 1 /master_volume)" 0.5
}

test_queries_give_the_last_value_and_bad_messages_are_counted() {
    start_both
    send /voice/3/pitch h 200
    send /art_mode s G
    send /partial_active iF 4
    send /pitch f 50
    send /pitch f nan
    send /pich f 51
    echo 'no OSC' | send_packet
    expect_equal "$(ask_numbers 1 /voice/3/pitch) $(ask_numbers 1 /pitch)" "135 50"
    expect_equal "$(ask_numbers 2 /partial_active i 4)" "4 0"
    expect_between "$(ask_numbers 1 /gliss_duration)" 0.01 5
    ask /art_mode
    expect_contains reply glissando
    expect_equal "$(status_field 4)" 3
    expect_contains synth.log 'did you mean /pitch?'
}

test_a_log_that_nobody_reads_holds_up_nothing() {
    start_private_jack jackd.log
    mkfifo pipe
    exec 4<>pipe
    glooo-synth -n "$(client synth)" -p 0 2>pipe &
    SYNTH_PID=$!
    trap 'kill -KILL "$SYNTH_PID" || true; stop_jobs' EXIT
    timeout 60 sed '/try: /q' <&4 >synth.log
    PORT=$(sed -n 's/.*UDP port //p' synth.log)
    exec 3<>"/dev/udp/127.0.0.1/$PORT"
    expect_status 1 dd if=/dev/zero of=pipe oflag=nonblock # until it is full
    send /pich f 51
    expect_equal "$(status_field 4)" 1
    stop_synth
}

bundle_of_two_notes() {
    printf '#bundle\0\0\0\0\0\0\0\0\1\0\0\0\x10'
    oscsend - /pitch f 48
    printf '\0\0\0\x14'
    oscsend - /intensity f 0.5
}

test_a_bundle_applies_whole_or_not_at_all() {
    start_both
    bundle_of_two_notes >bundle
    head -c -4 bundle | send_packet
    expect_equal "$(ask_numbers 2 /note)" "60 0"
    send_packet <bundle
    expect_equal "$(ask_numbers 2 /note)" "48 63.5"
    wait_until is_sounding
}

test_signals_and_shutdown_stop_it_cleanly_while_it_sounds() {
    start_private_jack jackd.log
    for way in INT TERM /shutdown; do
        start_synth
        send /note ii 57 100
        wait_until is_sounding
        if [[ $way == /* ]]; then send "$way"; else kill -s "$way" "$SYNTH_PID"; fi
        expect_exit 0
        expect_equal "$(jack_lsp "$SYNTH")" ""
    done
}

test_it_says_so_when_the_server_stops_and_reconnecting_is_off() {
    echo 'jack: {reconnect: false}' >once.yml
    start_both -c once.yml
    kill -KILL "$JACK_PID"
    expect_exit 1
    expect_contains synth.log 'the JACK server has stopped'
    # A server of the same name clears away what the killed one left behind.
    jackd -n "$JACK_DEFAULT_SERVER" -r -d dummy >jackd.log 2>&1 &
    JACK_PID=$!
    wait_until jack_lsp
    start_synth -c once.yml
    kill -TERM "$JACK_PID"
    expect_exit 1
    expect_contains synth.log 'the JACK server has stopped'
}

test_its_port_is_free_once_it_says_that_it_has_stopped() {
    start_both
    send /shutdown
    wait_until has_logged ': stopped'
    if grep -qi "^ *[0-9]*: 0100007F:$(printf %04X "$PORT") " /proc/net/udp; then
        fail "UDP port $PORT is still open"
    fi
    expect_exit 0
}

test_it_plays_on_when_the_period_changes() {
    start_both
    for period in 4096 64; do
        jack_bufsize "$period"
        send /note ii 57 100
        wait_until is_sounding
        send /panic
        wait_until is_silent
    done
}

test_a_busy_port_is_one_clear_error() {
    start_both
    expect_error "UDP port $PORT on 127.0.0.1 is in use" glooo-synth -n "$(client other)" -p "$PORT"
}

test_a_full_server_is_one_clear_error() {
    start_private_jack jackd.log --port-max 64
    expect_error 'no room for the port partial_' glooo-synth -n "$(client synth)" -p 0
}

test_a_rate_past_the_limits_is_one_clear_error() {
    JACK_RATE_HZ=4000 start_private_jack jackd.log
    expect_error 'runs at 4000 Hz; start it at 8000 to 192000 Hz' glooo-synth -n "$(client synth)" -p 0
}

test_a_period_past_the_limits_is_one_clear_error() {
    JACK_RATE_HZ=8000 JACK_PERIOD=8 start_private_jack jackd.log
    expect_error 'period of 8 samples; start it with 16 to 8192' glooo-synth -n "$(client synth)" -p 0
}

test_no_server_is_one_clear_error() {
    claim_jack_name
    expect_error "no JACK server '$JACK_DEFAULT_SERVER' is running" glooo-synth -n "$(client synth)" -p 0
}

test_a_bad_model_or_config_is_one_clear_error_with_or_without_check() {
    claim_jack_name
    head -c 5000 "$ROOT/models/cello.glooo" >cut.glooo
    printf 'num_voices: 4\nosc:\n  prot: 5000\n' >typo.yml
    for flag in --check --no-connect; do
        expect_error absent.glooo glooo-synth "$flag" -m absent.glooo
        expect_error cut.glooo glooo-synth "$flag" -m cut.glooo
        expect_error absent.yml glooo-synth "$flag" -c absent.yml
        expect_error "typo.yml:3: unknown key 'osc.prot'; did you mean 'osc.port'?" \
            glooo-synth "$flag" -c typo.yml
    done
    expect_status 2 glooo-synth -p 70000
    expect_status 0 glooo-synth --check
    expect_contains stdout '106 outputs'
}

test_the_manual_lists_the_controls_as_the_program_does() {
    diff <(glooo-synth --list-controls) <(sed -n '/^| Address | Arguments/,/^$/{/./p}' "$ROOT/docs/reference/controls.md")
}

test_the_demo_records_its_score_and_leaves_a_running_server_as_it_was() {
    start_private_jack jackd.log
    printf '0 /art_mode glissando\n0 /note 57 100\n0.5 /intensity 0\n' >short.score
    expect_status 0 "$ROOT/scripts/demo" glooo-synth short.score demo.wav
    expect_contains stdout 'Using the running JACK server'
    expect_equal "$(jack_lsp | cut -d: -f1 | sort -u)" system
    # Of 24-bit samples, the top byte: a peak of 3 to 126 is audible and not clipped.
    expect_between "$(tail -c 840000 demo.wav | od -An -v -td1 -w3 |
        awk '$3 > peak { peak = $3 } END { print peak + 0 }')" 3 126
}

run_tests
