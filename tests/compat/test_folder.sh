#!/bin/bash
# A tiny model folder with the original's shape and faults, through every program and back.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/original_folder.sh
source "$ROOT/tests/support/original_folder.sh"

FIXTURE=$ROOT/tests/model/version1.glooo

test_conversion_repairs_tuning_noise_and_releases() {
    make_folder
    expect_status 0 glooo-model fiddle/ -o fiddle.glooo
    glooo-info --json fiddle.glooo >json
    expect_equal "$(jq -c '[.name, [.layers[].intensity], [.sounds[-2:][] | .name, .pitch]]' json)" \
        '["fiddle",[0.25,0.5,0.75,1],["a1",69,"b1",81]]'
    expect_equal "$(jq -c '.sounds[0] | [.partial_count, .attack_s, .sustain_s, .release_s]' json)" \
        '[2,0.16,1,1.5]'
    expect_equal "$(jq .sounds[0].centroid_hz json)" 480 # (440 + 880 / 10) / 1.1
    expect_between "$(jq .sounds[0].noise_db json)" -70 -55
    glooo-model -q -j 1 fiddle -o single.glooo
    cmp single.glooo fiddle.glooo
}

test_every_program_takes_the_folder_and_the_config_chooses_the_assignment() {
    make_folder
    expect_status 0 glooo-synth --check -m fiddle
    expect_contains stdout "8 sounds"
    expect_contains stderr "glooo-model 'fiddle' -o"
    echo 'assignment_file: "sample-assignment_SMALL.txt"' >small.yml
    expect_status 0 glooo-synth --check -m fiddle -c ./small.yml
    expect_contains stdout "4 sounds"
    echo 'assignment_file: none.txt' >none.yml
    expect_error "assignment_file: fiddle/none.txt" glooo-synth --check -m fiddle -c ./none.yml
    expect_status 0 glooo-model fiddle/sample-assignment_SMALL.txt --dry-run
    expect_contains stdout "sounds     4"
    echo "0 /note 69 100" >score
    glooo-model -q fiddle -o fiddle.glooo
    glooo-render -m fiddle.glooo score -o note.wav 2>converted
    expect_contains converted "s, peak -"
    expect_status 0 glooo-render -m fiddle score -o note.wav
    expect_contains stderr "$(cat converted)"
    echo "0.5 /model fiddle" >>score
    expect_status 0 glooo-render -m fiddle score -o note.wav
}

test_an_assignment_from_a_spreadsheet_gives_the_same_model() {
    make_folder
    glooo-model -q fiddle -o clean.glooo
    printf 'My fiddle;;\r\nnote;pp;mp;mf;ff\r\n\r\n69.0;"a4";a3;a2;a1\r\n81,b4,b3,b2,b1\r\n;;;;\r\n' |
        iconv -t UTF-16 >fiddle/sample-assignment_STANDARD.txt
    glooo-model -q fiddle -o saved.glooo
    cmp clean.glooo saved.glooo
}

test_lost_and_missing_sounds_are_skipped_unless_strict() {
    make_folder
    sound 1 0.5 >fiddle/yaml/b1.yml
    rm fiddle/yaml/b2.yml
    local chosen=fiddle/sample-assignment_STANDARD.txt
    expect_status 0 glooo-model "$chosen" -o out.glooo
    expect_contains stderr "b1.yml: the original analysis lost its pitch"
    expect_contains stderr "b2.yml: the file is missing"
    expect_contains stderr "6 of the 8 sounds"
    expect_error "b2.yml: the file is missing" glooo-model --strict "$chosen" -o strict.glooo
    expect_absent strict.glooo
}

test_damage_is_one_message_with_its_place() {
    make_folder
    expect_error "would replace an input" glooo-model fiddle -o fiddle/yaml/a1.yml
    sed -i 's/mean: 0.986/mean: 0.986, ICMF: {}/' fiddle/yaml/b1.yml
    expect_error "b1.yml:7: the key 'dist_centers' is missing" glooo-model fiddle -o out.glooo
    sed -i 's/duration: 0.16/duration: soon/' fiddle/yaml/b2.yml
    expect_error "b2.yml:2: 'soon' in 'duration' is no number" glooo-model fiddle -o out.glooo
    truncate -s 400 fiddle/yaml/a2.yml
    expect_error "a2.yml:" glooo-model fiddle -o out.glooo
    echo "72 a1 a2" >>fiddle/sample-assignment_STANDARD.txt
    expect_error "STANDARD.txt:4: a row needs a note and four" glooo-model fiddle -o out.glooo
    sed -i 's|^69|n/a|' fiddle/sample-assignment_SMALL.txt
    expect_error "SMALL.txt:2: 'n/a' is no MIDI note" glooo-model fiddle -o out.glooo
    expect_absent out.glooo
}

test_export_and_import_keep_every_byte() {
    make_folder
    glooo-model -q fiddle -o fiddle.glooo --name $'"a": <b>\n# \\ \xc3\xa9'
    glooo-info -q fiddle.glooo --export out/
    glooo-model -q out -o again.glooo
    cmp fiddle.glooo again.glooo
}

test_export_and_import_say_what_is_left_out() {
    make_folder
    expect_status 0 glooo-model fiddle -o fiddle.glooo
    expect_contains stderr "8 of 8 sounds hold only what GLOOO_synth stores"
    expect_status 0 glooo-info "$FIXTURE" --export out
    expect_contains stderr "GLOOO_synth will play it without"
    expect_status 0 glooo-model out -o whole.glooo
    expect_equal "$(grep -c '15.5 kHz' stderr)" 0
    sed -i '/^glooo:/d' out/yaml/S001*.yml
    expect_status 0 glooo-info out
    expect_contains stderr "1 of 3 sounds hold only"
}

test_an_export_without_the_fields_of_version_2_gives_the_same_model() {
    glooo-info -q "$FIXTURE" --export out
    glooo-model -q out -o whole.glooo
    sed -i 's/settling_s: .* intensity:/intensity:/' out/yaml/*
    sed -i 's/variation\..* interpolation:/interpolation:/' out/glooo-extras.yml
    expect_status 0 glooo-model out -o earlier.glooo
    expect_contains stderr "3 of 3 sounds were exported by an earlier glooo"
    cmp whole.glooo earlier.glooo
}

test_a_sound_without_a_cell_comes_back_too() {
    glooo-info -q "$FIXTURE" --export first
    sed -i 's/^glooo: \(.*\)intensity: 0.875/glooo: \1intensity: 0.3/' first/yaml/S003*.yml
    sed -i 's/^glooo: \(.*\)intensity: 0.375/glooo: \1intensity: 0.1/' first/yaml/S001*.yml
    glooo-model -q first -o three-layers.glooo
    glooo-info -q three-layers.glooo --export second
    expect_contains second/glooo-extras.yml "  - S001_low"
    glooo-model -q second -o again.glooo
    cmp three-layers.glooo again.glooo
    sed -i '/^glooo:/d' second/yaml/S001*.yml
    expect_error "S001_low.yml: it has neither a 'glooo' key nor a cell" glooo-info second
    sed -i 's/^  - S001_low/  S001_low/' second/glooo-extras.yml
    expect_error "'unassigned' is no list" glooo-info second
}

test_an_edited_sound_of_an_export_stays_in_its_layer() {
    glooo-info -q "$FIXTURE" --export out
    sed -i '/^glooo:/d' out/yaml/S001*.yml
    expect_status 0 glooo-info --json out
    expect_equal "$(jq -c '[.sounds[] | .pitch, .intensity]' stdout)" '[48,0.375,60.5,0.375,55,0.875]'
}

test_an_export_stands_without_its_extras() {
    glooo-info -q "$FIXTURE" --export out
    expect_equal "$(awk -F'\t' 'NR > 1 { printf "%s:%d ", $1, NF }' out/sample-assignment_*)" \
        "$(printf '%s:5 ' {48..61})"
    expect_equal "$(grep -c '^      AMP:' out/yaml/S001_low.yml)" 80
    rm out/glooo-extras.yml
    sed -i '/glooo: {/d' out/yaml/*
    expect_status 0 glooo-info --json out
    expect_equal "$(jq -c '[.sounds[].pitch]' stdout)" '[48,61,55]'
}

# Band 1 at 48 kHz, as scipy.signal.butter(3, [20, 100], 'bandpass', fs=48000) gives it.
test_the_exported_noise_filters_are_butterworth_bandpasses() {
    glooo-info -q "$FIXTURE" --export out
    sed -n 3,4p out/bark-bank_48000.yml | tr -d '[],' >band
    expect_between "$(awk '/b:/ { print $2 }' band)" 1.4205608e-7 1.4205609e-7
    expect_between "$(awk '/a:/ { print $5 }' band)" -19.79082489 -19.79082488
}

test_an_export_is_whole_or_absent() {
    mkdir place place/full place/empty
    touch place/full/mine
    expect_error "not empty" glooo-info "$FIXTURE" --export place/full
    expect_error "its folder does not exist" glooo-info "$FIXTURE" --export place/no/where
    (ulimit -f 8 && expect_error "cannot write" glooo-info "$FIXTURE" --export place/new)
    expect_equal "$(find place -mindepth 1 | sort | xargs)" "place/empty place/full place/full/mine"
    expect_status 0 glooo-info "$FIXTURE" --export place/empty
}

run_tests
