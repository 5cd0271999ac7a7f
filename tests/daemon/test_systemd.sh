#!/bin/bash
# The systemd units, and what glooo-synth tells systemd.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/synth.sh
source "$ROOT/tests/support/synth.sh"

pings() {
    grep -o 'WATCHDOG=1' told | wc -l
}

has_more_pings_than() {
    (($(pings) > $1))
}

test_systemd_finds_no_fault_in_the_units() {
    command -v systemd-analyze >/dev/null || skip 'systemd is not installed'
    PREFIX="$PWD/a prefix" UNITDIR=$PWD env -C "$ROOT" scripts/install add "$BUILD/bin/glooo-synth"
    XDG_RUNTIME_DIR=$PWD expect_status 0 systemd-analyze --user --man=no verify \
        ./glooo-synth.service ./glooo-synth@viola.service
    expect_equal "$(cat stdout stderr | grep glooo)" ""
}

test_it_tells_its_state_and_pings_only_while_audio_runs_or_no_server_does() {
    socat -u UNIX-RECV:"$PWD/notify" - >told &
    wait_until test -S notify
    claim_jack_name
    NOTIFY_SOCKET=$PWD/notify WATCHDOG_USEC=400000 start_synth --wait
    wait_until has_more_pings_than 2
    restart_server 48000
    wait_until grep -q playing told
    sleep 1.5 # the connections settle
    wait_until has_more_pings_than $(($(pings) + 2))

    kill -STOP "$JACK_PID"
    sleep 0.5
    local before after
    before=$(pings)
    ask /model || true # the main thread is alive
    sleep 0.7
    after=$(pings)
    kill -CONT "$JACK_PID"
    expect_contains reply cello
    expect_equal "$after" "$before"
    wait_until has_more_pings_than "$after"

    kill -HUP "$SYNTH_PID"
    wait_until has_logged 'read again'
    stop_synth
    wait_until grep -q STOPPING told
    expect_equal "$(sed 's/WATCHDOG=1//g' told)" \
        'STATUS=waiting for a JACK serverREADY=1STATUS=playingRELOADING=1READY=1STOPPING=1'
}

test_an_abstract_socket_is_told_and_another_process_s_watchdog_is_left_alone() {
    local name=glooo-test-$BASHPID
    socat -u "ABSTRACT-RECV:$name" - >told &
    start_private_jack jackd.log
    NOTIFY_SOCKET=@$name WATCHDOG_USEC=400000 WATCHDOG_PID=$$ start_synth
    sleep 0.5
    expect_equal "$(cat told)" 'STATUS=playingREADY=1'
}

run_tests
