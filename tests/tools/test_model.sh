#!/bin/bash
# glooo-model on generated libraries.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/notes.sh
source "$ROOT/tests/support/notes.sh"

make_library() {
    mkdir set
    note set/a3-p.wav 220 0.1
    note set/a3-f.flac 220 0.8 44100
    note set/a4-p.wav 440 0.1
    note "set/a4 f.wav" 440 0.8
    printf '%s\n' file,pitch,dynamic a3-p.wav,A3,p a3-f.flac,57,forte a4-p.wav,A4,p \
        "a4 f.wav,69,f" >set/viol.csv
}

test_a_table_becomes_a_model_with_its_pitches_layers_and_credit() {
    make_library
    expect_status 0 glooo-model set/viol.csv -o m.glooo --credit 'By "us" <all>'
    expect_equal "$(grep -hv -e "phrasing: bowed" -e "decided: held notes" stdout stderr)" \
        "glooo-model: wrote m.glooo from 4 of 4 sounds, in 2 layers"
    expect_equal "$(query m.glooo '[.name, .credit]')" '["viol","By \"us\" <all>"]'
    expect_equal "$(query m.glooo '[.sounds[] | [(.pitch * 20 | round) / 20, .intensity]]')" \
        '[[57,0.5],[69,0.5],[57,1],[69,1]]'
    expect_between "$(query m.glooo '.layers[1].level_db')" -20.2 -19.8
}

test_recorded_levels_can_be_kept() {
    make_library
    expect_status 0 glooo-model -q set/viol.csv -o m.glooo --keep-levels --name=Kept
    expect_equal "$(cat stdout stderr)" ""
    expect_equal "$(query m.glooo .name)" '"Kept"'
    expect_between "$(query m.glooo '.layers[1].level_db - .layers[0].level_db')" 17.8 18.3
}

test_the_bytes_depend_neither_on_threads_nor_on_the_form_of_the_table() {
    make_library
    glooo-model set/viol.csv -o one.glooo -j1
    sed 's/,/;/g; s/$/\r/' set/viol.csv | iconv -t UTF-16 >set/viol.txt
    glooo-model set/viol.txt -o four.glooo -j 4
    cmp one.glooo four.glooo
}

test_labels_set_the_segments() {
    note a.wav 220 0.5
    printf '0\tA\n0.3\tC\n0.9\tD\n1.2\tB\n' >a.txt
    printf 'file,pitch,labels\na.wav,57,a.txt\n' >t.csv
    glooo-model t.csv -o m.glooo
    expect_between "$(query m.glooo '.sounds[0].attack_s')" 0.29 0.31
    printf '0\tA\n6615\tC\n19845\tD\n26460\tB\n' >a.txt
    expect_error "t.csv:2: a.txt: the labels reach to 26460 s" glooo-model t.csv -o m.glooo
}

test_an_unusable_sound_is_skipped_with_its_layer_unless_strict() {
    make_library
    sox -D -r 22050 -n -b 16 set/silence.wav trim 0 1
    echo silence.wav,60,mf >>set/viol.csv
    expect_error "set/viol.csv:6: set/silence.wav: " glooo-model set/viol.csv -o m.glooo --strict
    expect_absent m.glooo
    expect_status 0 glooo-model set/viol.csv -o m.glooo --quiet
    expect_contains stderr "warning: skipped set/silence.wav: "
    expect_equal "$(query m.glooo '[.layers[].intensity]')" '[0.5,1]'
    printf 'file,pitch\nsilence.wav,60\n' >set/none.csv
    expect_status 1 glooo-model set/none.csv -o none.glooo
    expect_contains stderr "no sound is usable"
    expect_absent none.glooo
}

test_a_missing_or_damaged_input_is_one_message_and_keeps_the_old_model() {
    make_library
    mkdir out
    echo old >out/m.glooo
    local command=(glooo-model set/viol.csv -o out/m.glooo)
    truncate -s 20000 set/a4-p.wav
    expect_error "set/viol.csv:4: set/a4-p.wav: the sound file is cut off" "${command[@]}"
    echo text >set/a4-p.wav
    expect_error "set/viol.csv:4: set/a4-p.wav: not a sound file" "${command[@]}"
    rm set/a4-p.wav
    expect_error "set/viol.csv:4: set/a4-p.wav: cannot open" "${command[@]}"
    printf 'file,pitch\n\xf2\xee\xed.wav,60\n' >cyrillic.csv
    expect_error "save the table as UTF-8" glooo-model cyrillic.csv -o out/m.glooo
    echo x.wav,high,p >>set/viol.csv
    expect_error "set/viol.csv:6: the pitch 'high'" "${command[@]}"
    cp set/a3-p.wav set/viol.csv
    expect_error "set/viol.csv" "${command[@]}"
    rm set/viol.csv
    expect_error "set/viol.csv: cannot open" "${command[@]}"
    expect_equal "$(ls -A out) $(cat out/m.glooo)" "m.glooo old"
}

test_a_failed_write_keeps_the_old_model() {
    make_library
    mkdir out
    echo old >out/m.glooo
    expect_error "out/m.glooo: cannot write" \
        bash -c 'ulimit -f 4 && glooo-model -q set/viol.csv -o out/m.glooo'
    expect_equal "$(ls -A out) $(cat out/m.glooo)" "m.glooo old"
}

test_no_input_is_replaced() {
    make_library
    expect_error "a4-p.wav: a sound file is no library" glooo-model set/a4-p.wav -o m.glooo
    expect_error "would replace an input" glooo-model set/viol.csv -o set/viol.csv
    expect_error "would replace an input" glooo-model set/viol.csv -o ./set/a4-p.wav
}

test_the_interpolation_can_be_chosen() {
    make_library
    local how
    for how in frequency partial; do
        glooo-model set/viol.csv -o m.glooo --interpolation "$how"
        expect_equal "$(query m.glooo .interpolation)" "\"$how\""
    done
    expect_status 2 glooo-model set/viol.csv -o m.glooo --interpolation cubic
}

test_a_gain_adds_to_the_level_of_the_model() {
    make_library
    glooo-model set/viol.csv -o plain.glooo
    glooo-model set/viol.csv -o soft.glooo --gain -7
    expect_equal "$(query soft.glooo "(.gain_db - $(query plain.glooo .gain_db)) * 10 | round")" -70
    expect_status 2 glooo-model set/viol.csv -o m.glooo --gain 19
}

test_a_dynamic_range_spaces_the_layers() {
    make_library
    glooo-model set/viol.csv -o m.glooo --dynamic-range 40
    expect_equal "$(query m.glooo '[.sounds[].level_db] | [.[2] - .[0], .[3] - .[1]] | map(round)')" "[20,20]"
}

test_a_terminal_shows_progress() {
    make_library
    script --quiet --return --command "glooo-model set/viol.csv -o m.glooo" /dev/null >terminal
    expect_contains terminal "##] 4/4"
}

test_wrong_usage_exits_with_2() {
    expect_status 2 glooo-model t.csv
    expect_status 2 glooo-model t.csv -o
    expect_status 2 glooo-model t.csv -o m.glooo -j 0
    expect_contains stderr "--jobs needs a whole number from 1 to 256"
}

run_tests
