#!/bin/bash
# Several instruments in one render.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"

MODELS=(violin cello tenor-sax violin)
NOTES=(76 48 60 67)
PORTS="outputs: {partial_groups: 8, noise_groups: 2}"

render() { # OUT SCORE [OPTION]...
    glooo-render -q --rate 8000 --outputs ports "$2" -o "$1" "${@:3}"
}

# Half a second of an instrument's ten ports, bit for bit: the samples end a WAV file.
ports_of() { # FILE INSTRUMENT INSTRUMENT_COUNT
    local start
    start=$(grep -abo -m1 data "$1" | sed -n '1s/:.*//p')
    od -An -v -tx4 -j $((start + 8)) -w$((40 * $3)) -N $((4000 * 40 * $3)) "$1" |
        cut -d' ' -f $((10 * $2 - 8))-$((10 * $2 + 1))
}

sounds() { # FILE INSTRUMENT INSTRUMENT_COUNT
    if [[ $(ports_of "$@" | grep -c '[1-79a-f]') -gt 0 ]]; then echo -n y; else echo -n n; fi
}

write_quartet() {
    echo instruments: >four.yml
    : >four.score
    for i in 0 1 2 3; do
        echo "- {model: ${MODELS[i]}, controls: {players: $((i + 1))}, $PORTS}" >>four.yml
        printf '0.%s /instrument/%s/note %s 90\n0.5 /panic\n' "$i" $((i + 1)) "${NOTES[i]}" >>four.score
    done
}

# One note of half a second.
write_midi() { # CHANNEL KEY
    local status key
    status=$(printf '\\x9%x' $(($1 - 1)))
    key=$(printf '\\x%02x' "$2")
    printf '%b' "MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x0c\0$status$key\x64\x60$status$key\0\0\xff\x2f\0" >note.mid
}

test_four_instruments_give_what_each_gives_alone_with_its_seed() {
    write_quartet
    render four.wav four.score -c four.yml --seed 7
    echo "$PORTS" >one.yml
    for i in 0 1 2 3; do
        printf '0.%s /note %s 90\n0.5 /panic\n' "$i" "${NOTES[i]}" >one.score
        render one.wav one.score -c one.yml -m "${MODELS[i]}" --set players=$((i + 1)) --seed $((7 + i))
        expect_equal "$(sounds one.wav 1 1)" y
        cmp <(ports_of one.wav 1 1) <(ports_of four.wav $((i + 1)) 4)
    done
}

test_the_number_of_threads_does_not_change_the_file() {
    write_quartet
    echo "num_voices: 8" >>four.yml
    echo "0.4 /instrument/2/model tenor-sax" >>four.score
    for jobs in 1 2 5; do
        glooo-render --rate 16000 four.score -c four.yml --outputs ambisonics -j $jobs -o $jobs.wav 2>log
        expect_contains log "cut short for lack of voices"
        cmp 1.wav $jobs.wav
    done
    expect_status 2 render none.wav four.score --jobs 0
}

test_changing_one_model_leaves_the_others_untouched() {
    write_quartet
    render before.wav four.score -c four.yml
    echo "0.25 /instrument/2/model tenor-sax" >>four.score
    render after.wav four.score -c four.yml
    for n in 1 3 4; do
        cmp <(ports_of before.wav $n 4) <(ports_of after.wav $n 4)
    done
    expect_status 1 cmp <(ports_of before.wav 2 4) <(ports_of after.wav 2 4)
}

test_a_score_adds_the_instruments_that_it_names() {
    printf '0 /instrument/2/note 67 90\n0.3 /panic\n' >score
    echo "instruments: [{model: violin}, {controls: {volume: 0.5}}]" >two.yml
    render configured.wav score -c two.yml
    render added.wav score -m violin --set instrument/2/volume=0.5
    cmp configured.wav added.wav
    expect_status 2 render out.wav score --set instrument/3/volume=1
    grep -q "there are only 2 instruments" stderr
}

test_channels_and_keys_make_splits_and_layers() {
    echo "instruments: [{keys: C4-G9, $PORTS}, {keys: 0-59}, {channels: [2, 10]}, {channels: 2}, {}]" >five.yml
    local channel key expected
    while read -r channel key expected; do
        write_midi "$channel" "$key"
        render out.wav note.mid -c five.yml
        expect_equal "$(for n in 1 2 3 4 5; do sounds out.wav $n 5; done)" "$expected"
    done <<END
1 60 ynnnn
3 59 nynnn
2 60 nnyyn
10 60 nnynn
END
}

test_notes_outside_all_keys_are_reported() {
    echo "instruments: [{keys: 60-127}, {keys: 0-58}, {channels: 2}]" >gap.yml
    write_midi 1 59
    expect_status 0 glooo-render note.mid -c gap.yml -o out.wav
    grep -q "left out: 1 note outside the instruments' keys" stderr
    write_midi 1 58
    expect_status 0 glooo-render note.mid -c gap.yml -o out.wav
    expect_equal "$(grep -c "left out" stderr)" 0
}

test_a_further_instrument_may_follow_in_place_of_the_first() {
    printf '0 /note 57 100\n0.5 /note 57 0\n' >score
    glooo-render -q --rate 8000 --outputs mono score -o sung.wav
    echo "instruments: [{$PORTS}, {controls: {follow: features}}]" >two.yml
    render out.wav --follow=sung.wav -c two.yml
    expect_equal "$(sounds out.wav 1 2)$(sounds out.wav 2 2)" ny
    render out.wav --follow=sung.wav -c two.yml --set follow=features
    expect_equal "$(sounds out.wav 1 2)$(sounds out.wav 2 2)" yy
}

test_a_file_gets_its_voices_or_is_told_of_stolen_notes() {
    for voice in {1..20}; do echo "0 /voice/$voice/note $((40 + voice)) 30"; done >score
    echo "0.1 /panic" >>score
    expect_status 0 glooo-render --rate 8000 score -o out.wav
    expect_equal "$(grep -c "cut short" stderr)" 0
    echo "num_voices: 17" >few.yml
    expect_status 0 glooo-render --rate 8000 score -o out.wav -c few.yml
    grep -q "cut short for lack of voices: 3;" stderr
}

test_an_instrument_that_cannot_replay_is_named() {
    printf '0 /instrument/2/synth_mode deterministic\n0 /note 60 90\n0.1 /panic\n' >score
    expect_status 0 glooo-render score -o out.wav
    expect_equal "$(grep -o "instrument .'s model has no" stderr)" "instrument 2's model has no"
}

run_tests
