#!/bin/bash
# glooo-render, from the command line to the samples in its file.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"

write_score() {
    printf '0.1 /note 57 100\n0.4 /note 60 90\n0.6 /intensity 0\n' >two.score
}

# field FILE OFFSET BYTES: an unsigned number of a WAV file, counted from its format chunk.
field() {
    local start
    start=$(grep -abo -m1 'fmt ' "$1" | sed -n '1s/:.*//p')
    od -An -j $((start + $2)) -N "$3" -tu"$3" "$1" | xargs
}

channels() {
    field "$1" 10 2
}

# Prints one line for each moment, with a column for each channel.
samples() {
    local start
    start=$(grep -abo -m1 data "$1" | sed -n '1s/:.*//p')
    od -An -v -j $((start + 8)) -tf4 -w$((4 * $(channels "$1"))) "$1"
}

# The times at which the first channel first and last passes -60 dBFS, at 48 kHz.
audible_span() {
    samples "$1" | awk '$1 > 0.001 { last = NR; if (!first) first = NR }
        END { print first / 48000, last / 48000 }'
}

test_outputs_and_rate_shape_the_file() {
    write_score
    glooo-render two.score -o stereo.wav
    glooo-render two.score -o mono.wav --outputs mono --rate 44100
    glooo-render two.score -o ports.wav --outputs ports --rate 8000
    expect_equal "$(channels stereo.wav) $(channels mono.wav) $(channels ports.wav)" "2 1 104"
    expect_equal "$(field stereo.wav 12 4) $(field mono.wav 12 4)" "48000 44100"
}

test_only_stereo_names_its_loudspeakers() {
    local file
    write_score
    glooo-render two.score -o stereo.wav --rate 8000
    expect_equal "$(field stereo.wav 28 4)" 3
    for file in first.wav first.rf64; do
        glooo-render two.score -o $file --rate 8000 --outputs ambisonics --order 1
        # The mask, and the part of the format's GUID that B-format would change.
        expect_equal "$(channels $file) $(field $file 28 4) $(field $file 36 2)" "4 0 0"
    done
}

test_set_gives_start_values_over_those_of_the_config() {
    write_score
    echo 'controls: {master_volume: 0.5, partial_active: [[0, 0], [2, 0]]}' >all.yml
    echo 'controls: {master_volume: 2}' >loud.yml
    glooo-render two.score -o config.wav --rate 8000 -c all.yml
    glooo-render two.score -o set.wav --rate 8000 -c loud.yml --set master_volume=0,5 \
        --set /partial_active=0,off --set='partial_active=2 0'
    cmp config.wav set.wav
    expect_status 2 glooo-render two.score -o no.wav --set pich=3
    expect_contains stderr "--set pich=3: unknown control 'pich'; did you mean /pitch?"
    expect_status 2 glooo-render two.score -o no.wav --set pitch
    expect_contains stderr CONTROL=VALUE
}

test_a_button_s_velocity_gets_one_notice() {
    printf '0 /note 57 0\n0 /note 57 1\n0.1 /note 59 0.8\n0.2 /note 59 0\n' >button.score
    expect_status 0 glooo-render button.score -o out.wav --rate 8000
    expect_equal "$(grep -c 'runs to 127' stderr)" 1
    expect_contains stderr button.score:2:
    write_score
    expect_status 0 glooo-render two.score -o out.wav --rate 8000
    expect_equal "$(grep -c 'runs to 127' stderr)" 0
}

test_mono_is_the_sum_of_the_ports() {
    write_score
    echo 'outputs: {partial_groups: 3, grouping: log}' >three.yml
    glooo-render two.score -o mono.wav --outputs mono --rate 16000
    glooo-render two.score -o ports.wav --outputs ports --rate 16000 -c three.yml
    expect_equal "$(channels ports.wav)" 27
    expect_between "$(paste <(samples mono.wav) <(samples ports.wav) | awk '{
        rest = $1; for (i = 2; i <= NF; i++) rest -= $i
        signal += $1 * $1; error += rest * rest
    } END { print sqrt(error / signal) }')" 0 0.0001
}

test_ambisonics_takes_its_order_from_the_flag_or_the_config_and_points_at_the_source() {
    printf '0 /spatial/%s\n' 'spread 0' 'azimuth 120' 'elevation -30' >low.score
    printf '0 /note 57 100\n0.2 /intensity 0\n' >>low.score
    echo 'spatial: {ambisonics_order: 2}' >second.yml
    local render=(glooo-render low.score --outputs ambisonics --rate 8000)
    "${render[@]}" -o 3.wav
    "${render[@]}" -o 2.wav -c second.yml
    "${render[@]}" -o 1.wav -c second.yml --order 1
    expect_equal "$(channels 3.wav) $(channels 2.wav) $(channels 1.wav)" "16 9 4"
    expect_equal "$(samples 3.wav | awk '{ y += $1 * $2; z += $1 * $3; x += $1 * $4 } END {
        printf "%.1f %.1f", atan2(y, x) * 57.29578, atan2(z, sqrt(x * x + y * y)) * 57.29578 }')" \
        "120.0 -30.0"
}

test_binaural_favours_the_near_ear_and_finds_its_sofa_file_beside_the_config() {
    printf '0 /spatial/azimuth 90\n0 /spatial/spread 0\n0 /note 69 100\n0.2 /intensity 0\n' >left.score
    glooo-render left.score -o flag.wav --outputs binaural
    expect_between "$(samples flag.wav | awk '{ left += $1 * $1; right += $2 * $2 }
        END { print 10 * log(left / right) / log(10) }')" 3 15
    mkdir ears
    echo 'spatial: {monitor: binaural, sofa: own.sofa}' >ears/own.yml
    expect_error ears/own.sofa glooo-render left.score -o config.wav -c ears/own.yml
    cp /usr/share/libmysofa/default.sofa ears/own.sofa || skip "libmysofa's set is elsewhere"
    glooo-render left.score -o config.wav -c ears/own.yml
    cmp flag.wav config.wav
}

test_the_seed_changes_the_file_and_the_block_does_not() {
    write_score
    glooo-render two.score -o 256.wav
    for block in 16 100 4096; do
        glooo-render two.score -o "$block.wav" --block "$block"
        cmp 256.wav "$block.wav"
    done
    glooo-render two.score -o other.wav --seed 2
    expect_status 1 cmp other.wav 256.wav
}

test_a_note_starts_on_time_and_a_held_one_is_released_and_dies_away() {
    echo '0.5 /note 57 120' >held.score
    glooo-render held.score -o held.wav --outputs mono
    read -r first last < <(audible_span held.wav)
    expect_between "$first" 0.5 0.6
    expect_between "$last" 1.5 5
    expect_between "$(samples held.wav | tail -n 1 | xargs)" -0.00001 0.00001
}

test_start_values_of_the_config_act_like_events() {
    printf 'intensity_scale: 127\ncontrols: {n_partials: 3}\n' >three.yml
    printf '0 /n_partials 3\n0 /intensity 0.5\n' >plain.score
    echo '0 /intensity 63.5' >scaled.score
    glooo-render plain.score -o plain.wav
    glooo-render scaled.score -o scaled.wav -c three.yml
    cmp plain.wav scaled.wav
}

test_bad_input_is_one_clear_error_and_leaves_the_old_output() {
    write_score
    printf '0 /pitch 57\n1 /intensty 1\n' >typo.score
    head -c 5000 "$ROOT/models/cello.glooo" >cut.glooo
    echo 'num_voices: [' >open.yml
    echo old >out.wav
    sox -n tone.wav synth 0.1 sine 440
    expect_error "tone.wav: a sound file is no score" glooo-render tone.wav -o out.wav
    expect_error absent.score glooo-render absent.score -o out.wav
    expect_error "typo.score:2: unknown control '/intensty'" glooo-render typo.score -o out.wav
    expect_error cut.glooo glooo-render two.score -o out.wav -m cut.glooo
    expect_error 'open.yml:2: not valid YAML' glooo-render two.score -o out.wav -c open.yml
    expect_error nowhere/out.wav glooo-render two.score -o nowhere/out.wav
    expect_equal "$(cat out.wav)" old
}

test_an_input_is_never_replaced() {
    write_score
    cp two.score score.wav
    expect_error score.wav glooo-render score.wav -o ./score.wav
    cmp two.score score.wav
}

test_wrong_usage_exits_with_2() {
    write_score
    expect_status 2 glooo-render two.score
    expect_status 2 glooo-render two.score -o out.wav --outputs quad
    expect_status 2 glooo-render two.score -o out.wav --order 2
    expect_status 2 glooo-render two.score -o out.wav --outputs ambisonics --order 6
    expect_status 2 glooo-render two.score -o out.wav --rate 4000
    expect_absent out.wav
}

test_the_example_scores_render_without_a_warning() {
    local score name
    for score in "$ROOT"/config/demo-*.score; do
        name=$(basename "$score" .score) name=${name#demo-}
        if [[ -e $ROOT/config/$name.yml ]]; then set -- -c "$name"; else set -- -m "$name"; fi
        expect_status 0 glooo-render "$@" "$score" -o out.wav --quiet --rate 16000
        expect_equal "$(cat stderr)" ""
    done
}

run_tests
