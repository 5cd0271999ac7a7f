# shellcheck shell=bash
# Generated notes for the tests of glooo-model.

# note FILE HZ VOLUME [RATE]: three harmonics for 1.2 s, with an attack and a release.
note() {
    mkdir -p "$(dirname "$1")"
    sox -R -r "${4:-22050}" -c 3 -n -b 16 -c 1 "$1" synth 1.2 sine "$2" sine $((2 * $2)) \
        sine $((3 * $2)) remix 1v0.5,2v0.25,3v0.125 fade 0.05 1.2 0.2 vol "$3"
}

# played FILE PITCH VOLUME [FALL [VIBRATO_CENTS]]: a second of six harmonics, each FALL times the
# one before.
played() {
    mkdir -p "$(dirname "$1")"
    LC_ALL=C awk -v pitch="$2" -v fall="${4:-0.5}" -v cents="${5:-0}" 'BEGIN {
        rate = 22050
        turn = 2 * atan2(0, -1)
        print "; Sample Rate", rate
        for (i = 0; i < rate; i++) {
            now = pitch + cents / 100 * sin(turn * 5.5 * i / rate)
            phase += turn * 440 * 2 ^ ((now - 69) / 12) / rate
            sum = 0
            for (k = 6; k > 0; k--) sum = sum * fall + sin(k * phase)
            print i / rate, sum / 5
        }
    }' | sox -R -t dat - -b 16 "$1" fade 0.04 1 0.1 vol "$3"
}

query() {
    glooo-info --json "$1" | jq -c "$2"
}

# places MODEL: each sound's nearest note and its layer, as in "57/1 57/2".
places() {
    glooo-info --json "$1" | jq -r '[.sounds[] | "\(.pitch | round)/\(.layer)"] | join(" ")'
}

names() {
    glooo-info --json "$1" | jq -r '[.sounds[].name] | join(" ")'
}
