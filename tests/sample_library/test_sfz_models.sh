#!/bin/bash
# glooo-model on generated SFZ instruments.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/notes.sh
source "$ROOT/tests/support/notes.sh"

test_notes_are_cut_from_one_file_and_short_loops_played_out() {
    note a.wav 220 0.5
    note b.wav 330 0.5
    sox a.wav b.wav both.wav
    sox -R -r 22050 -n -b 16 cycle.wav synth 1000s sawtooth 441 vol 0.3
    printf '%s\n' "<region> sample=both.wav key=57 end=26459" \
        "<region> sample=both.wav key=64 offset=26460" \
        "<region> sample=cycle.wav key=69 loop_mode=loop_continuous loop_start=500 loop_end=999" \
        >i.sfz
    glooo-model i.sfz -o sfz.glooo --strict
    expect_equal "$(places sfz.glooo)" "57/1 64/1 69/1"
    glooo-model i.sfz --dry-run >i.tsv
    glooo-model i.tsv -o table.glooo
    cmp sfz.glooo table.glooo
}

test_a_loop_of_a_few_periods_gets_faint_noise_and_a_calm_attack() {
    sox -R -r 22050 -n -b 16 cycle.wav synth 4000s sawtooth 441 vol 0.3 fade 0.03
    echo "<region> sample=cycle.wav key=69 loop_start=3500 loop_end=3999" >i.sfz
    glooo-model i.sfz -o m.glooo
    expect_between "$(query m.glooo '.sounds[0].noise_db')" -51 -45
    expect_between "$(query m.glooo '.sounds[0].attack_fluctuation')" 0 1
}

test_windows_encodings_give_the_same_model() {
    note "Töne/a 3.wav" 220 0.5
    note "Töne/a 4.wav" 440 0.5
    printf '%s\n' "<control> default_path=töne\\" '<region> sample=A 3.WAV key=a2' \
        '<region> sample=a 4.wav key=a3' >clean.sfz
    expect_status 0 glooo-model clean.sfz -o clean.glooo --name x
    expect_contains stderr "sounds 1 octave higher"
    local encoding
    for encoding in UTF-16 UTF-16BE WINDOWS-1252; do
        sed 's/$/\r/' clean.sfz | iconv -f UTF-8 -t "$encoding" >OTHER.SFZ
        glooo-model OTHER.SFZ -o other.glooo --name x
        cmp clean.glooo other.glooo
    done
}

test_a_missing_sample_is_an_error_and_an_included_file_is_spared() {
    printf '\n<region> sample=gone.wav key=60\n' >part.txt
    echo '#include "part.txt"' >i.sfz
    expect_error "part.txt:2: gone.wav: cannot open" glooo-model i.sfz -o m.glooo
    expect_error "would replace an input" glooo-model i.sfz -o part.txt
}

test_the_summary_names_the_articulations_that_are_left_out() {
    note whole.wav 220 0.5
    sox whole.wav a.wav trim 0 0.4
    note b.wav 330 0.5
    printf '%s\n' "<global> sw_default=24" "<region> sample=a.wav key=57 sw_last=24 sw_label=One" \
        "<region> sample=b.wav key=64 sw_last=25 sw_label=Two" >i.sfz
    expect_status 0 glooo-model i.sfz -o m.glooo
    expect_contains stderr "decided: using 'Two' (key switch 25)"
    expect_contains stderr "decided: 1 left out: --preset chooses 'One' (key switch 24)"
    expect_equal "$(places m.glooo)" "64/1"
}

test_samples_that_sound_at_once_reach_the_summary() {
    note left_A3.wav 220 0.5
    note left_E4.wav 330 0.5
    cp left_A3.wav right_A3.wav
    printf '<region> sample=%s.wav key=%s\n' left_A3 57 left_E4 64 right_A3 57 >i.sfz
    expect_status 0 glooo-model i.sfz -o m.glooo
    expect_contains stderr "check: used together: 2 'left', 1 'right'"
}

test_a_folder_lists_its_instruments_and_a_fragment_names_its_own() {
    note set/Samples/A3.wav 220 0.5
    mkdir -p set/Programs/maps
    echo '<control> default_path=../Samples/ #include "maps/long.sfz"' >set/Programs/Main.sfz
    echo '<region> sample=A3.wav key=57' >set/Programs/maps/long.sfz
    echo '<region> sample=shake.wav key=60' >"set/Programs/A Shaker.sfz"
    expect_status 0 glooo-model set --dry-run
    expect_equal "$(grep -o "[^/]*\.sfz" stderr | tr '\n' ,)" "A Shaker.sfz,Main.sfz,"
    expect_error "Programs/Main.sfz; give that file" glooo-model set/Programs/maps/long.sfz --dry-run
}

run_tests
