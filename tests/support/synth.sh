# shellcheck shell=bash
# Starts glooo-synth on a private JACK server, and talks to it over loopback. Needs test.sh.
# shellcheck source=tests/support/jack.sh
source "$ROOT/tests/support/jack.sh"

is_listening() {
    kill -0 "$SYNTH_PID" || fail "glooo-synth has ended: $(cat synth.log)"
    grep -qs 'try: oscsend' synth.log
}

# Sets SYNTH (the client name), SYNTH_PID and PORT, and opens descriptor 3 to the synth.
start_synth() {
    rm -f synth.log
    SYNTH=$(client synth)
    glooo-synth -n "$SYNTH" -p 0 "$@" 2>synth.log &
    SYNTH_PID=$!
    wait_until is_listening
    PORT=$(sed -n 's/.*listening for OSC on 127.0.0.1, UDP port //p' synth.log)
    exec 3<>"/dev/udp/127.0.0.1/$PORT"
}

start_both() {
    start_private_jack jackd.log
    start_synth "$@"
}

send() {
    oscsend 127.0.0.1 "$PORT" "$@"
}

# Sends stdin as one datagram.
send_packet() {
    cat >packet
    cat packet >&3
}

# ask ADDRESS [TYPES VALUES...]: leaves the answer in the file `reply`.
ask() {
    oscsend - "$@" | send_packet
    timeout 60 dd bs=256 count=1 status=none <&3 >reply
}

# ask_numbers COUNT ADDRESS...: prints the numbers that end the answer.
ask_numbers() {
    ask "${@:2}"
    tail -c $((4 * $1)) reply | od -An -tf4 --endian=big | xargs
}

status_field() {
    ask_numbers 4 /status | cut -d' ' -f"$1"
}

is_sounding() {
    (($(status_field 1) > 0))
}

is_silent() {
    [[ $(status_field 1) == 0 ]]
}

expect_exit() {
    local status=0
    wait "$SYNTH_PID" || status=$?
    [[ $status == "$1" ]] || fail "exit $status, not $1: $(cat synth.log)"
}

# Records a second, and prints the frequency and the residual in dB after fitting one sine, which obeys
# x[n-1] + x[n+1] = 2 cos(w) x[n]. The median window counts, so an xrun does no harm.
measure_port() {
    record port.wav 1 32 "$SYNTH:$1"
    tail -c $((4 * 40960)) port.wav | od -An -v -td4 -w2048 | awk '{
        xx = xy = yy = 0
        for (n = 2; n < NF; n++) {
            y = 2 * $n - $(n - 1) - $(n + 1); xx += $n * $n; xy += $n * y; yy += y * y
        }
        if (xy <= 0) next
        c = 1 - xy / xx / 2
        print atan2(sqrt(1 - c * c), c) * 48000 / 6.283185307,
            10 * log(yy * xx / xy / xy - 1 + 1e-12) / log(10)
    }' | sort -g -k2 | sed -n 40p
}

has_logged() { # TEXT [TIMES]
    (($(grep -cF -- "$1" synth.log || true) >= ${2:-1}))
}

# JACK2 may hang a client that closes just as another comes or goes. So when a reload makes the
# synth join again, jack_lsp has to wait for this.
has_joined() { # TIMES
    has_logged ': JACK client ' "$1"
}

# JACK2 can stall for seconds when one client leaves while another joins, so a client that has just
# been started gets a head start on jack_lsp.
is_connected() { # OWN_PORT OTHER_PORT
    sleep 0.2
    jack_lsp -c "$SYNTH:$1" | grep -qx " *$2"
}

# The synth takes note of changed connections once they have been still for a second. It gives no
# sign of that, but an answer shows that its main loop has run since.
let_connections_settle() {
    ask /status
    sleep 1.5
    ask /status
    ask /status
}

# Partial k becomes a steady sine at k times the pitch.
hold_still_note() { # PITCH
    send /random_depth i 0
    send /drift_depth i 0
    send /phrasing i 0
    send /attack_mode s linear
    send /part_freq_mode s fixed
    send /note ii "$1" 100
    wait_until is_sounding
}

has_captured() { # SAMPLES
    [[ -e live.wav ]] && (($(stat -c %s live.wav) > 4 * $1))
}

# Records monitor_1 to live.wav, and sets CAPTURE_PID.
start_capture() { # SECONDS
    timeout -s KILL 120 jack_rec -f live.wav -d "$1" -b 32 -B 524288 "$SYNTH:monitor_1" >/dev/null &
    # shellcheck disable=SC2034 # the caller waits for it
    CAPTURE_PID=$!
    wait_until has_captured 1000
}

# The first channel as 32-bit numbers, from where it begins to sound.
samples_of() {
    sox -V1 -D "$1" -t s32 - remix 1 | od -An -v -td4 -w4 | awk 'on += $1 * $1 > 1e8'
}

stop_synth() {
    kill "$SYNTH_PID"
    expect_exit 0
}
