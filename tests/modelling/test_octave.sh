#!/bin/bash
# A library's octave is decided once for all its notes, and each note keeps its key.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/notes.sh
source "$ROOT/tests/support/notes.sh"

# pipe NAME HZ RANK: three harmonics, and a sine of amplitude RANK an octave below.
pipe() {
    mkdir -p set
    sox -R -r 22050 -c 4 -n -b 16 -c 1 "set/$1.wav" synth 1.2 sine $(($2 / 2)) sine "$2" \
        sine $((2 * $2)) sine $((3 * $2)) remix "1v$3,2v0.2,3v0.2,4v0.2" fade 0.05 1.2 0.2
}

test_a_16_foot_rank_moves_every_note_and_is_kept() {
    pipe A3 220 0.03
    pipe C4 262 0.3
    pipe E4 330 0.03
    pipe A4 440 0.03
    expect_status 0 glooo-model set -o m.glooo
    expect_contains stderr "16-foot rank"
    expect_equal "$(grep -c moved stderr)" 0
    expect_equal "$(places m.glooo)" "45/1 48/1 52/1 57/1"
}

test_one_note_with_a_lower_octave_moves_no_other() {
    pipe A3 220 0
    pipe C4 262 0.03
    pipe E4 330 0
    pipe A4 440 0
    glooo-model set -o m.glooo
    expect_equal "$(places m.glooo)" "57/1 60/1 64/1 69/1"
}

# looped LOOP_END: a preset of the pipes, cut to half a second and looped from 0.2 s.
looped() {
    printf '%s\n' '<DecentSampler>' \
        "<groups end='11024' loopEnabled='true' loopStart='4410' loopEnd='$1'>" \
        '<sample path="set/A3.wav" rootNote="57"/><sample path="set/A4.wav" rootNote="69"/>' \
        '</groups></DecentSampler>' >a.dspreset
}

test_a_long_loop_shows_the_rank_and_a_loop_of_a_few_periods_does_not() {
    pipe A3 220 0.03
    pipe A4 440 0.03
    looped 11024
    glooo-model a.dspreset -o m.glooo
    expect_equal "$(places m.glooo)" "45/1 57/1"
    looped 4810
    glooo-model a.dspreset -o m.glooo
    expect_equal "$(places m.glooo)" "57/1 69/1"
}

test_a_key_plays_its_own_recording_even_if_that_is_flat() {
    played set/A3.wav 56.55 0.5 0.1
    played set/Bb3.wav 57.55 0.5 0.9
    glooo-model -q set -o m.glooo
    printf '0 /phrasing 0\n0 /note 57 127\n1 /intensity 0\n' >a.score
    glooo-render -m m.glooo a.score -o a.wav --outputs mono --quiet
    # A3 has nothing above its third partial within 60 dB. A blend would have Bb3's at -12 dB.
    sox a.wav -n sinc 800 trim 0.4 0.5 stats 2>figures
    LC_ALL=C awk '/^RMS lev/ { print; dull = $4 < -60 } END { exit !dull }' figures
}

test_a_note_that_sounds_at_its_neighbours_pitch_is_reported() {
    played set/A3.wav 57.47 0.5
    played set/Bb3.wav 57.53 0.5
    played set/C4.wav 60 0.5
    expect_status 0 glooo-model set -o m.glooo
    expect_contains stderr "1 sound left out for sounding at a lower note's pitch"
    expect_equal "$(names m.glooo)" "A3.wav C4.wav"
}

run_tests
