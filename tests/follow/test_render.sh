#!/bin/bash
# glooo-render --follow, judged by aubio's pitch tracker and by plain RMS.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
export LC_ALL=C

# A line for each 10 ms: the pitch by two of aubio's methods, and the RMS of the last 40 ms.
describe() {
    sox -V1 "$1" -e float -r 48000 -c 1 judged.wav
    paste <(aubiopitch -i judged.wav -p yin -l 0.1 -u midi -B 2048 -H 480 | cut -d' ' -f2) \
        <(aubiopitch -i judged.wav -p yinfft -u midi -B 2048 -H 480 | cut -d' ' -f2) \
        <(sox -V1 judged.wav -t f32 - | od -An -v -tf4 -w1920 | awk '{
            for (i = 1; i <= NF; i++) e[NR] += $i * $i
            print sqrt((e[NR] + e[NR - 1] + e[NR - 2] + e[NR - 3]) / 1920)
        }')
}

# judge INPUT OUTPUT [SEMITONES]: prints the percentage of clearly pitched frames that are within 50
# cents, the envelopes' correlation, and the percentage of frames that are clearly pitched: those in
# which the input is above -50 dBFS and both methods agree on it. No delay is made up for.
judge() {
    describe "$1" | awk 'NF == 3' >input
    describe "$2" >output
    paste input output | head -n "$(wc -l <input)" | awk -v shift="${3:-0}" '{
        if ($1 > 0 && ($1 - $2) ^ 2 < 0.25 && $3 > 0.00316) {
            clear++
            right += ($4 - $1 - shift) ^ 2 <= 0.25
        }
        x += $3; y += $6; xx += $3 * $3; yy += $6 * $6; xy += $3 * $6
    } END {
        r = (NR * xy - x * y) / sqrt((NR * xx - x * x) * (NR * yy - y * y))
        printf "%.1f %.3f %.0f\n", 100 * right / clear, r, 100 * clear / NR
    }'
}

expect_followed() { # INPUT OUTPUT [SEMITONES]
    local right correlation clear
    read -r right correlation clear < <(judge "$@")
    echo "$1 $2: $right% in tune, correlation $correlation, $clear% clear" | tee -a "${FIGURES:-figures}"
    expect_between "$right" 95 100
    expect_between "$correlation" 0.9 1
    expect_between "$clear" 60 100
}

follow_in_both_modes() {
    for mode in features timbre; do
        glooo-render --follow "$1" --follow-mode $mode --outputs mono -o $mode.wav
        expect_followed "$1" $mode.wav
    done
}

# Six seconds from C2 to C6, legato, with vibrato, swells and a rest.
make_phrase() {
    awk 'BEGIN {
        split("36 43 52 57 0 69 76 84", tune)
        rate = 22050
        print "; Sample Rate", rate
        for (i = 0; i < 6 * rate; i++) {
            t = i / rate
            note = tune[1 + int(t / 0.75)]
            phase += 6.283185307 * 440 * 2 ^ ((note + 0.2 * sin(33 * t) - 69) / 12) / rate
            sum = 0
            for (k = 1; k <= 6; k++) sum += sin(k * phase) / k ^ (1.5 + 0.5 * sin(3 * t))
            print t, note ? sum * 0.1 * (1.3 + sin(5 * t)) : 0
        }
    }' | sox -R -t dat - -b 16 phrase.wav
}

test_a_generated_phrase_is_followed() {
    make_phrase
    follow_in_both_modes phrase.wav
}

test_real_phrases_are_followed() {
    [[ -d ${GLOOO_CORPUS:-}/phrases ]] || skip "GLOOO_CORPUS has no phrases"
    for name in cello-phrase sax-phrase-short singing-female; do
        follow_in_both_modes "$GLOOO_CORPUS/phrases/$name.wav"
    done
}

test_the_shipped_config_leaves_following_on() {
    sox -n -r 48000 tone.wav synth 0.5 sawtooth 220 vol 0.1
    expect_status 0 glooo-render -c "$ROOT/config/glooo.yml" --follow tone.wav -o out.wav
    expect_contains stderr "peak"
}

test_silence_and_noise_give_silence() {
    sox -n -r 48000 silence.wav trim 0 1
    sox -R -n -r 48000 noise.wav synth 3 pinknoise vol 0.5
    for name in silence noise; do
        expect_status 0 glooo-render --follow $name.wav -o out.wav
        expect_contains stderr "out.wav is silent"
    done
}

test_the_block_does_not_matter() {
    make_phrase
    glooo-render --follow phrase.wav --follow-mode timbre --block 17 -o a.wav
    glooo-render --follow phrase.wav --follow-mode timbre --block 4096 -o b.wav
    cmp a.wav b.wav
}

test_a_config_transposes_and_calibrates_and_a_score_changes_models() {
    make_phrase
    mkdir stage
    cp phrase.wav stage/range.wav
    printf 'tuning_hz: 415\nfollow: {mode: timbre, transpose: 2, calibration: range.wav}\n' >stage/c.yml
    printf '1 /model tenor-sax\n2 /model cello\n' >models.score
    glooo-render -c stage/c.yml models.score --follow phrase.wav --outputs mono -o out.wav
    expect_followed phrase.wav out.wav 2
}

test_mistakes_are_named() {
    sox -n -r 48000 silence.wav trim 0 1
    expect_error "none.wav" glooo-render --follow none.wav -o out.wav
    expect_error "silence.wav" glooo-render --follow silence.wav -o silence.wav
    expect_status 2 glooo-render --follow silence.wav --follow-mode loud -o out.wav
    echo 'follow: {calibration: silence.wav}' >c.yml
    expect_error "silence.wav has no pitch" glooo-render -c c.yml --follow silence.wav -o out.wav
    echo 'follow: {connect: capture_1}' >c.yml
    expect_error "c.yml:1: follow.connect" glooo-synth --check -c c.yml
    expect_absent out.wav
}

run_tests
