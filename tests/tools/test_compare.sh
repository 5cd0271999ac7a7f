#!/bin/bash
# glooo-info --compare, the sounds of the report, and the script behind `make accuracy`.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/notes.sh
source "$ROOT/tests/support/notes.sh"

# pluck FILE HZ SECOND_HZ SECONDS: two modes that fall by 100 dB in that time.
pluck() {
    mkdir -p "$(dirname "$1")"
    sox -R -r 22050 -c 2 -n -b 24 -c 1 "$1" synth "$4" sine "$2" sine "$3" remix 1v0.4,2v0.2 \
        fade l 0 "$4" "$4"
}

compared() { # MODEL LIBRARY OPTION...
    expect_status 0 glooo-info --json "$1" --compare "${@:2}"
}

expect_median() { # KEY LOW HIGH
    expect_between "$(jq ".median.$1" stdout)" "$2" "$3"
}

# clips PAGE: saves its sounds as 1.mp3 and so on, and prints how many there are.
clips() {
    local count=0 code
    while read -r code; do
        count=$((count + 1))
        base64 -d <<<"$code" >"$count.mp3"
    done < <(grep -oP "data:audio/mpeg;base64,\K[^']*" "$1")
    echo "$count"
}

test_partials_are_off_by_as_much_as_the_recording_differs() {
    note own/A3.wav 220 0.5
    glooo-model -q own -o own.glooo
    compared own.glooo own
    expect_median tuning_cents 0 0.5
    expect_median partials_db 0 0.3
    expect_equal "$(jq -c '[.median.decay_ratio, .notes[0].in_model]' stdout)" '[null,true]'
    # Three equal partials lie at -4.8 dB, the model's at -1.2, -7.2 and -13.2: 4.8 dB apart on average.
    mkdir other
    sox -R -r 22050 -c 3 -n -b 16 -c 1 other/bright-A3.wav synth 1.2 sine 220 sine 440 sine 660 \
        remix 1v0.1,2v0.1,3v0.1 fade 0.05 1.2 0.2
    compared own.glooo other
    expect_median partials_db 4.5 5.1
    expect_equal "$(jq .notes[0].in_model stdout)" false
}

# noisy FILE NOISE_GAIN RISE_S [EFFECT...]
noisy() {
    mkdir -p "$(dirname "$1")"
    sox -R -r 22050 -c 3 -n -b 24 -c 1 "$1" synth 2 sine 220 sine 440 whitenoise \
        remix "1v0.4,2v0.2,3v$2" fade t "$3" 2 0.2 "${@:4}"
}

test_noise_movement_and_attack_each_show_their_own_fault() {
    noisy own/A3.wav 0.01 0.02
    noisy hissing/A3.wav 0.04 0.02
    noisy trembling/A3.wav 0.01 0.02 tremolo 3 30
    noisy slow/A3.wav 0.01 0.5
    glooo-model -q own -o own.glooo
    compared own.glooo own
    expect_median noise_db 0 1
    expect_median movement_ratio 0.7 1.4
    expect_median attack_db 0 1.5
    compared own.glooo hissing
    expect_median noise_db 11 13
    compared own.glooo trembling
    expect_median movement_ratio 0 0.1
    compared own.glooo slow
    expect_median attack_db 5 20
    expect_median noise_db 0 1
}

test_a_struck_model_is_judged_by_its_modes_and_decay() {
    pluck own/A3.wav 220 660 3
    pluck short/A3.wav 220 660 1.5
    pluck stretched/A3.wav 220 675.4 3
    glooo-model -q own --kind struck -o own.glooo
    compared own.glooo own
    expect_median tuning_cents 0 1
    expect_median partials_db 0 1.5
    expect_median decay_ratio 0.85 1.15
    compared own.glooo short
    expect_median decay_ratio 1.7 2.3
    # One of the two modes is 40 cents sharp.
    compared own.glooo stretched
    expect_median tuning_cents 19 21
}

test_the_worst_note_and_what_was_passed_over_are_named_on_any_number_of_cores() {
    note notes/A3.wav 220 0.5
    note notes/C4.wav 262 0.5
    glooo-model -q notes -o own.glooo
    played notes/E4.wav 64 0.5 0.9
    sox -n -r 22050 notes/G4.wav trim 0 1
    echo broken >notes/B4.wav
    expect_status 0 glooo-info own.glooo --compare notes --jobs 3
    expect_contains stdout "3 of 5 recordings; the model was made from 2 of them"
    grep -qE '^partials +0\.[0-9]+ dB +[0-9.]+  E4   E4\.wav$' stdout
    expect_contains stdout "G4.wav: it is silent"
    expect_contains stdout "B4.wav: not a sound file"
    glooo-info -q own.glooo --compare notes --jobs 1 | cmp - stdout
    compared own.glooo notes
    expect_equal "$(jq -c '[.worst.partials_db[0].file, .passed_over[].file]' stdout)" \
        '["E4.wav","B4.wav","G4.wav"]'
}

test_one_layer_of_a_library_is_played_at_its_intensity_in_the_model() {
    played notes/A3_pp.wav 57 0.1 0.3
    played notes/A3_ff.wav 57 0.5 0.8
    glooo-model -q notes -o own.glooo
    compared own.glooo notes --include '*pp*'
    expect_equal "$(jq -c '[.notes[].intensity]' stdout)" '[0.5]'
    expect_median partials_db 0 0.5
}

test_the_page_holds_clips_of_one_size_and_keeps_names_as_text() {
    note "notes/<img src=x>'A3.wav" 220 0.01 96000
    echo broken >'notes/<script>.wav'
    glooo-model -q notes -o own.glooo
    glooo-info -q own.glooo --html plain.html
    expect_equal "$(clips plain.html) $(grep -c script plain.html)" "2 0"
    expect_status 0 glooo-info own.glooo --compare notes --html page.html
    expect_equal "$(clips page.html) $(grep -c '<script' page.html) $(grep -c '<img' page.html)" "6 1 0"
    expect_contains page.html "&#60;script&#62;.wav"
    expect_equal "$(stat -c %s 3.mp3)" "$(stat -c %s 4.mp3)"
    if cmp -s 3.mp3 4.mp3; then fail "both sides are the same sound"; fi
    mkdir heard
    cp 3.mp3 4.mp3 heard
    glooo-model -q heard/ --include 3.mp3 --keep-levels -o recording.glooo
    glooo-model -q heard/ --include 4.mp3 --keep-levels -o model.glooo
    local side
    for side in recording model; do
        expect_between "$(query $side.glooo '.sounds[0].pitch')" 56.98 57.02
        expect_between "$(query $side.glooo '.sounds[0].recorded_db')" -20.5 -19
    done
}

test_what_cannot_be_compared_is_one_message() {
    note notes/A3.wav 220 0.5
    glooo-model -q notes -o own.glooo
    expect_error "nowhere" glooo-info own.glooo --compare nowhere
    pluck plucked/A3.wav 220 660 3
    expect_error "dies away" glooo-info -q own.glooo --compare plucked --html page.html
    [[ ! -e page.html ]]
    cp notes/A3.wav before.wav
    expect_error "A3.wav" glooo-info own.glooo --compare notes --html notes/A3.wav
    cmp before.wav notes/A3.wav
    expect_status 2 glooo-info own.glooo --preset 1
    expect_contains stderr "need --compare"
}

test_the_accuracy_table_sets_notes_left_out_beside_the_others() {
    played corpus/pipe/A3.wav 57 0.5 0.5
    played corpus/pipe/B3.wav 59 0.5 0.9
    played corpus/pipe/C4.wav 60 0.5 0.5
    mkdir models
    printf 'name\tsource\toptions\npipe\tpipe\t--style=reed\nlost\tlost\n' >models/recipes.tsv
    glooo-model -q corpus/pipe -o models/pipe.glooo
    cp models/{pipe,lost}.glooo
    GLOOO_CORPUS=corpus expect_status 0 "$ROOT/scripts/accuracy" "$BUILD/bin" models
    expect_contains stderr "Skipped lost: $(realpath corpus)/lost is missing"
    # Partials that fall by 0.9 lie 9.7 dB from those that fall by 0.5, on average.
    grep -qE '^\| pipe \| 3 / 1 \| [^|]* \| 0\.[0-3] / 9\.[4-9] \|' stdout
    GLOOO_CORPUS='' expect_status 1 "$ROOT/scripts/accuracy" "$BUILD/bin" models
    expect_contains stderr "Skipped pipe: GLOOO_CORPUS is not set"
}

run_tests
