#!/bin/bash
# glooo-segment and glooo-analyze, and labels beside a sound.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/notes.sh
source "$ROOT/tests/support/notes.sh"

# cell FILE ROW COLUMN
cell() {
    awk -v row="$2" -v column="$3" 'NR == row { print $column }' "$1"
}

# shape FILE: its rows and each width that they have.
shape() {
    echo "$(wc -l <"$1")x$(awk '{ print NF }' "$1" | sort -u | paste -sd,)"
}

# peak SOX_INPUT...: the highest sample.
peak() {
    sox "$@" -n stat 2>&1 | awk '/^Maximum amplitude/ { print $3 }'
}

write_labels() {
    printf '0\tA\n0.3\tC\n0.8\tD\n1.2\tB\n' >"$1"
}

test_markers_are_written_beside_the_sound_and_read_back() {
    mkdir set
    sox -R -r 22050 -n -b 16 set/a3.wav synth 1.2 sine 220 fade t 0.1 1.2 0.2 vol 0.5 pad 0.5 0.3
    expect_status 0 glooo-segment set/a3.wav
    expect_equal "$(cut -f 2 set/a3.txt | paste -sd '')" ACDB
    expect_between "$(cell set/a3.txt 1 1)" 0.49 0.51
    expect_between "$(cell set/a3.txt 2 1)" 0.59 0.61
    expect_between "$(cell set/a3.txt 3 1)" 1.49 1.51
    expect_between "$(cell set/a3.txt 4 1)" 1.69 1.71
    expect_status 0 glooo-model set --dry-run
    expect_contains stdout set/a3.txt
}

test_labels_beside_a_sound_count_everywhere_and_only_force_replaces_them() {
    note set/a3.wav 220 0.5
    write_labels set/a3.txt
    printf 'file,pitch\na3.wav,57\n' >set/table.csv
    echo '<region> sample=a3.wav key=57' >set/map.sfz
    for library in set set/table.csv set/map.sfz; do
        expect_status 0 glooo-model "$library" -o m.glooo
        expect_between "$(query m.glooo '.sounds[0].attack_s')" 0.295 0.305
    done
    expect_status 0 glooo-analyze set/a3.wav -o out
    expect_contains stderr "labels set/a3.txt"
    expect_status 0 glooo-segment set/a3.wav -o out
    expect_equal "$(cell out/a3.txt 2 1)" 0.300000
    expect_status 0 glooo-segment set/a3.wav
    expect_equal "$(cell set/a3.txt 2 1)" 0.3
    expect_status 0 glooo-segment set/a3.wav --force
    expect_between "$(cell set/a3.txt 2 1)" 0.02 0.08
}

test_forced_markers_count_whatever_the_old_labels_are_called() {
    local old
    for old in a3.csv a3.wav.txt a3.wav.csv; do
        rm -rf set
        note set/a3.wav 220 0.5
        write_labels "set/$old"
        glooo-segment set/a3.wav --force
        glooo-model set -o m.glooo
        expect_between "$(query m.glooo '.sounds[0].attack_s')" 0.02 0.08
    done
}

test_other_text_of_the_same_name_is_left_alone_but_faulty_labels_are_named() {
    note set/a3.wav 220 0.5
    printf '2019-05-01, take 3\nstring\tA\n' | tee set/a3.txt >notes
    expect_status 0 glooo-model --strict set -o m.glooo
    expect_status 0 glooo-segment set/a3.wav
    cmp notes set/a3.txt
    echo '1.3 X' >>set/a3.wav.txt
    expect_error "a3.wav.txt:5: expected seconds" glooo-analyze set/a3.wav -o out
}

test_trajectories_have_the_layout_and_the_values_of_the_sound() {
    note a3.wav 220 0.8 96000
    expect_status 0 glooo-analyze a3.wav -o out
    expect_equal "$(shape out/a3.F0) $(shape out/a3.BBE)" "450x1 450x25"
    expect_equal "$(shape out/a3.FREQ) $(shape out/a3.PHA)" "$(shape out/a3.AMPL) $(shape out/a3.AMPL)"
    expect_between "$(cell out/a3.F0 201 1)" 219.9 220.1
    expect_between "$(cell out/a3.AMPL 201 2)" 0.198 0.202
    expect_between "$(cell out/a3.FREQ 201 3)" 659.7 660.3
    expect_between "$(cell out/a3.PHA 201 1)" 2.07 2.12 # 117 1/3 cycles have passed
    expect_absent out/a3.tonal.wav
}

test_tonal_and_residual_add_up_through_a_long_note() {
    sox -R -r 8000 -n -b 16 long.wav synth 45 sine 1100 fade 0.05 45 0.2 vol 0.5 pad 12 12
    expect_status 0 glooo-analyze long.wav -o . --resynth
    expect_equal "$(shape long.F0)" 23000x1
    expect_between "$(peak -m -v 1 long.tonal.wav -v 1 long.residual.wav -v -1 long.wav)" 0 0.000001
    sox long.residual.wav held.wav trim 13 43
    expect_between "$(peak held.wav)" 0 0.002
}

test_a_bad_file_loses_no_other_and_namesakes_stay_apart() {
    note p/a.wav 220 0.1
    note f/a.wav 440 0.5
    note f/a.flac 330 0.5
    : >empty.wav
    expect_status 1 glooo-analyze p/a.wav empty.wav f/a.wav f/a.flac ./p/a.wav -o out
    expect_contains stderr "empty.wav: the sound file is empty"
    expect_equal "$(grep -c wrote stderr)" 3
    expect_between "$(cell out/p/a.F0 200 1)" 219 221
    expect_between "$(cell out/f/a.wav.F0 200 1)" 439 441
    expect_between "$(cell out/f/a.flac.F0 200 1)" 329 331
}

test_an_input_is_never_replaced() {
    note a.wav 220 0.5
    cp a.wav a.tonal.wav
    expect_status 1 glooo-analyze a.wav a.tonal.wav -o . --resynth
    expect_contains stderr "would replace an input"
    cmp a.wav a.tonal.wav
    expect_absent a.F0
}

test_noise_is_refused_and_a_phrase_is_warned_of() {
    sox -R -r 22050 -n -b 16 noise.wav synth 1 pinknoise vol 0.3
    expect_error pitch glooo-segment noise.wav -o out
    expect_error pitch glooo-analyze noise.wav -o out
    expect_absent out
    note a.wav 220 0.5
    note b.wav 277 0.3
    sox a.wav b.wav phrase.wav
    expect_status 0 glooo-analyze phrase.wav -o out
    expect_contains stderr "several notes"
    expect_status 2 glooo-analyze a.wav
}

run_tests
