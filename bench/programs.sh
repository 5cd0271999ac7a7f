#!/bin/bash
# Times the programs as a whole: the analysis, and the daemon's start, memory and idle cost.
# Usage: programs.sh FOLDER_OF_PROGRAMS
set -euo pipefail
export LC_ALL=C
PATH=$(realpath "$1"):$PATH
# shellcheck source=scripts/private-jack.sh
source "$(dirname "$0")/../scripts/private-jack.sh"
# shellcheck source=scripts/stop-jobs.sh
source "$(dirname "$0")/../scripts/stop-jobs.sh"

scratch=$(mktemp -d)
trap 'stop_jobs; rm -rf "$scratch"' EXIT

calculate() { # FORMAT EXPRESSION
    awk "BEGIN { printf \"$1\", $2 }"
}

# Without recordings, the cello model plays its own library.
render_library() {
    local pitch velocity
    mkdir "$scratch/notes"
    for pitch in {36..84..3}; do
        for velocity in 64 127; do
            printf '0 /note %s %s\n4.5 /intensity 0\n' "$pitch" "$velocity" >"$scratch/score"
            glooo-render "$scratch/score" -o "$scratch/notes/midi${pitch}_v$velocity.wav" \
                --outputs mono --rate 44100 --quiet
        done
    done
}

quickest_analysis_s() { # LIBRARY THREADS
    local start
    for _ in 1 2; do
        start=$EPOCHREALTIME
        glooo-model "$1" -j "$2" -o "$scratch/model.glooo" --quiet 2>"$scratch/model.log" ||
            { cat "$scratch/model.log" >&2 && exit 1; }
        calculate '%f\n' "$EPOCHREALTIME - $start"
    done | sort -g | head -n 1
}

bench_analysis() {
    local library=${GLOOO_CORPUS:-}/cello audio_s one_s two_s
    if [[ -z ${GLOOO_CORPUS:-} ]]; then
        render_library
        library=$scratch/notes
    fi
    audio_s=$(soxi -TD "$library"/*.wav 2>/dev/null)
    one_s=$(quickest_analysis_s "$library" 1)
    two_s=$(quickest_analysis_s "$library" 2)
    calculate '\nAnalysis of %.0f s of cello: %.0f times real time on one thread, %.2f times that on two\n' \
        "$audio_s, $audio_s / $one_s, $one_s / $two_s"
}

cpu_ns() { # PID
    awk '{ sum += $1 } END { printf "%.0f", sum }' /proc/"$1"/task/*/schedstat
}

bench_daemon() {
    local start line synth thru before=() log period
    start_private_jack "$scratch/jackd.log"
    mkfifo "$scratch/log"
    start=$EPOCHREALTIME
    glooo-synth -p 0 2>"$scratch/log" &
    synth=$!
    exec {log}<"$scratch/log"
    while read -r line <&"$log" && [[ $line != *oscsend* ]]; do :; done
    calculate 'glooo-synth is ready after %.0f ms\n' "1000 * ($EPOCHREALTIME - $start)"
    awk '/^Rss(Anon|File)/ { kib += $2 } END { printf "Resident without shared memory: %.0f MB\n", kib * 1.024e-3 }' \
        "/proc/$synth/status"

    jack_thru >/dev/null 2>&1 &
    thru=$!
    for period in 1024 256; do
        sleep 1
        jack_bufsize "$period" >/dev/null
        sleep 1
        before=("$(cpu_ns "$synth")" "$(cpu_ns "$thru")")
        sleep 4
        calculate 'Idle at a period of %d: %.2f%% of a core; jack_thru, which only copies, %.2f%%\n' \
            "$period, ($(cpu_ns "$synth") - ${before[0]}) / 4e7, ($(cpu_ns "$thru") - ${before[1]}) / 4e7"
    done
}

bench_analysis
bench_daemon
