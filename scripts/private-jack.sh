# shellcheck shell=bash
# A JACK server without a sound card, for the demo, the benchmark and the tests.

export JACK_NO_START_SERVER=1 JACK_NO_AUDIO_RESERVATION=1

# A machine has room for eight servers, and one that is killed keeps its place until its name is
# used again. So the names are few, and a lock that the shell holds tells which one is free.
claim_jack_name() {
    local number lock
    for number in 1 2 3 4; do
        exec {lock}>>"${XDG_RUNTIME_DIR:-/tmp}/glooo-jack-$UID-$number.lock"
        if flock -n "$lock"; then
            export JACK_DEFAULT_SERVER=glooo-private-$number
            return
        fi
    done
    echo "Four private JACK servers are running already." >&2
    return 1
}

# run_jack LOG [JACKD OPTION]...: runs the claimed server as a job of this shell, and sets JACK_PID.
# JACK_RATE_HZ and JACK_PERIOD change its rate and period.
# A synchronous server waits for late clients, so a busy machine leaves no gaps in a recording.
run_jack() {
    local log=$1 deadline=$((SECONDS + 20))
    shift
    jackd -n "$JACK_DEFAULT_SERVER" -r -S "$@" -d dummy -r "${JACK_RATE_HZ:-48000}" \
        -p "${JACK_PERIOD:-512}" >"$log" 2>&1 &
    JACK_PID=$!
    until jack_lsp >/dev/null 2>&1; do
        if ((SECONDS > deadline)) || ! kill -0 "$JACK_PID" 2>/dev/null; then
            echo "jackd does not start:" | cat - "$log" >&2
            return 1
        fi
        sleep 0.05
    done
}

# start_private_jack LOG [JACKD OPTION]...
start_private_jack() {
    claim_jack_name && run_jack "$@"
}
