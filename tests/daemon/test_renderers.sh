#!/bin/bash
# glooo-synth with the SoundScape Renderer, and with oscdump in the place of the other renderers.
# Both listen on every interface, so the script runs in a network namespace that has only loopback.
isolate=(unshare --net --map-current-user --keep-caps)
if [[ -z ${GLOOO_ISOLATED:-} ]] && "${isolate[@]}" ip link set lo up 2>/dev/null; then
    GLOOO_ISOLATED=1 exec "${isolate[@]}" sh -c 'ip link set lo up && exec bash "$@"' sh "$0" "$@"
fi
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/synth.sh
source "$ROOT/tests/support/synth.sh"

start_isolated_jack() {
    [[ -n ${GLOOO_ISOLATED:-} ]] || skip "needs the command ip, and the right to make a network namespace"
    start_private_jack jackd.log
}

is_bound() { # UDP_PORT
    [[ -n $(ss -Huln "sport = $1") ]]
}

# Writes what arrives to the file UDP_PORT.txt, and sets RECEIVER_PID.
start_receiver() { # UDP_PORT
    oscdump -L "$1" >"$1.txt" &
    RECEIVER_PID=$!
    wait_until is_bound "$1"
}

stop() { # PID
    kill "$1"
    wait "$1" || true
}

has_received() { # UDP_PORT TEXT
    grep -qF -- "$2" "$1.txt"
}

test_each_shipped_config_reaches_its_port_with_every_source() {
    start_isolated_jack
    while read -r name port last; do
        start_receiver "$port"
        start_synth -c "$ROOT/config/$name.yml"
        send /spatial/spread f 0
        send /spatial/azimuth f 90
        wait_until has_received "$port" "$last"
        stop_synth
        expect_status 1 grep warning synth.log
    done <<'END'
adm-osc 4001 /adm/obj/64/aed fff 90.000000 0.000000 1.000000
iem 9000 /MultiEncoder/azimuth63 f 90.000000
panoramix 4002 /track/32/xyz fff -1.000000 0.000000 0.000000
sc-spat 7878 /source/aed ifff 13 1.570800 0.000000 1.000000
seamless 4455 /source/64/aed fff 90.000000 0.000000 1.000000
spatgris 18032 /spat/serv sifffff "deg" 104 -90.000000 0.000000 1.000000 0.000000 0.000000
END
}

test_a_late_or_restarted_renderer_gets_the_whole_scene() {
    start_isolated_jack
    printf '%s\n' 'controls: {spatial/spread: 0, spatial/azimuth: 25}' \
        'spatial: {renderers: [{preset: adm-osc, refresh_s: 0}, {preset: panoramix, refresh_s: 0.2}]}' >two.yml
    start_synth -c two.yml
    wait_until has_logged 'adm-osc at 127.0.0.1, port 4001: Connection refused'
    start_receiver 4001
    wait_until has_received 4001 '/obj/104/aed fff 25.0'
    wait_until has_received 4001 '/obj/1/aed fff 25.0'
    for _ in 1 2; do # nothing moves, so only the refresh can tell it
        start_receiver 4002
        wait_until has_received 4002 /track/104/xyz
        stop "$RECEIVER_PID"
    done
    expect_equal "$(grep -c 'adm-osc at.*refused' synth.log)" 1
}

test_a_reload_changes_the_renderers_and_leaves_the_unchanged_alone() {
    start_isolated_jack
    start_receiver 5001
    start_receiver 5002
    local kept="{port: 5001, start: /hello, move: '/at {source} {azimuth}', stop: /bye}"
    echo "spatial: {renderers: [$kept]}" >own.yml
    start_synth -c own.yml
    wait_until has_received 5001 '/at if 104'
    echo "spatial: {renderers: [{preset: iem, port: 5002}, $kept]}" >own.yml
    kill -HUP "$SYNTH_PID"
    wait_until has_received 5002 elevation63
    wait_until has_logged 'iem has 64 sources, so the ports from partial_65 on get no position'
    echo "spatial: {renderers: {preset: iem, port: 5002}}" >own.yml
    kill -HUP "$SYNTH_PID"
    wait_until has_received 5001 /bye
    expect_equal "$(grep -oE '/hello|/bye' 5001.txt | xargs)" "/hello /bye"
}

# Loudspeaker 1 is in front, 3 on the left, 5 behind and 7 on the right.
start_ssr() {
    command -v ssr-vbap.nox >/dev/null || skip "needs SSR: scripts/install-packages ssr"
    HOME=$PWD ssr-vbap.nox --ip-server=4711 --input-prefix= --threads=1 \
        -s /usr/share/ssr/reproduction_setups/8channels.asd >ssr.log 2>&1 </dev/null &
    SSR_PID=$!
}

ssr_has_sources() { # COUNT
    [[ $(jack_lsp "$(client Renderer):in_" | wc -l) == "$1" &&
        $(jack_lsp -c "$(client Renderer):in_" | grep "$SYNTH" | sort -u | wc -l) == "$1" ]]
}

# True if that loudspeaker sounds, and the others are at least 40 dB below it.
sounds_only_from() {
    record ring.wav 1 16 "$(client VBAP-Renderer):out_"{1..8}
    tail -c $((16 * 16384)) ring.wav | od -An -v -td2 -w16 | awk -v wanted="$1" '
        { for (c = 1; c <= NF; c++) energy[c == wanted] += $c * $c }
        END { exit !(energy[1] > 1e4 * (energy[0] + NR)) }'
}

test_ssr_plays_from_the_loudspeaker_asked_for_whichever_side_restarts() {
    start_isolated_jack
    start_synth -c "$ROOT/config/ssr.yml"
    send /spatial/spread f 0
    send /spatial/azimuth f 90
    hold_still_note 57
    start_ssr
    wait_until ssr_has_sources 104
    wait_until sounds_only_from 3
    send /spatial/azimuth f -45
    wait_until sounds_only_from 8

    stop "$SSR_PID"
    send /spatial/azimuth f 180
    start_ssr
    wait_until ssr_has_sources 104
    wait_until sounds_only_from 5

    stop_synth
    cp "$ROOT/config/ssr.yml" few.yml
    start_synth -c few.yml
    wait_until ssr_has_sources 104
    echo 'outputs: {partial_groups: 6}' >>few.yml
    sed -i 's/preset: ssr/&\n      rate_hz: 20/' few.yml
    kill -HUP "$SYNTH_PID"
    wait_until has_joined 2
    wait_until ssr_has_sources 30
    send /spatial/spread f 0
    hold_still_note 57
    wait_until sounds_only_from 1
}

has_unsent_bytes() {
    ss -Htin 'dport = 4711' | grep -q notsent
}

# A stopped SSR would also stop the JACK server, which waits for its clients.
test_a_renderer_that_does_not_read_holds_up_nothing() {
    start_isolated_jack
    oscdump osc.tcp://:4711 >/dev/null 2>&1 &
    DEAF_PID=$!
    wait_until bash -c "ss -Htln 'sport = 4711' | grep -q ."
    trap 'kill -KILL "$DEAF_PID"; stop_jobs' EXIT
    kill -STOP "$DEAF_PID"
    start_receiver 4001
    echo 'spatial: {renderers: [{preset: ssr, rate_hz: 200, refresh_s: 0.001}, adm-osc]}' >deaf.yml
    start_synth -c deaf.yml
    wait_until has_unsent_bytes
    send /spatial/azimuth f 33
    hold_still_note 57
    wait_until has_received 4001 '/obj/1/aed fff 33.0'
    stop_synth
}

run_tests
