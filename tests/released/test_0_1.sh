#!/bin/bash
# What version 0.1 offered still works. The folder 0.1 holds its configs and scores, and a model, a
# label file, JSON keys and levels that its programs wrote. None of those files may ever change.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/synth.sh
source "$ROOT/tests/support/synth.sh"

OLD=$ROOT/tests/released/0.1
MODEL=$OLD/small.glooo

level_db() { # FILE START_S LENGTH_S
    sox "$1" -n trim "$2" "$3" stats 2>&1 | awk '/RMS lev/ { print $4 }'
}

render_notes() {
    local pitch
    mkdir notes
    for pitch in 57 69; do
        printf '0.1 /note %s 100\n2.1 /intensity 0\n' "$pitch" >note.score
        glooo-render -q -m "$MODEL" note.score -o "notes/midi$pitch.wav" --outputs mono --rate 8000
    done
}

test_its_scores_play_its_model_at_the_same_levels() {
    local score levels part count=0
    while read -r score levels; do
        expect_status 0 glooo-render -q -m "$MODEL" "$OLD/$score" -o out.wav --outputs mono --rate 16000
        expect_equal "$(cat stderr)" ""
        read -ra levels <<<"$levels"
        for part in "${!levels[@]}"; do
            expect_between "$(awk "BEGIN { print $(level_db out.wav $((2 * part)) 2) - (${levels[part]}) }")" -1 1
            count=$((count + 1))
        done
    done <"$OLD/levels.txt"
    expect_equal "$count" 15
}

test_its_controls_take_their_whole_ranges_and_all_their_modes() {
    expect_status 0 glooo-render -q -m "$MODEL" "$OLD/controls.score" -o out.wav --rate 16000
    expect_equal "$(cat stderr)" ""
}

test_its_configs_are_accepted() {
    local config
    for config in "$OLD"/*.yml; do
        expect_status 0 glooo-synth --check --config "$config" --model "$MODEL"
    done
}

test_its_models_and_configs_keep_their_names() {
    local name
    for name in cello violin tenor-sax; do
        expect_status 0 glooo-info "$name"
    done
    for name in "$OLD"/*.yml; do
        expect_status 0 glooo-synth --check -c "$(basename "$name" .yml)" -m "$MODEL"
    done
}

test_glooo_info_keeps_its_options_and_json_keys() {
    glooo-info "$MODEL" --json | jq -r '[paths | map(strings) | join(".")] | unique[]' >keys
    expect_equal "$(grep -vxFf keys "$OLD/json-keys.txt" || true)" ""
    expect_status 0 glooo-info "$MODEL" --html page.html --export folder --quiet
    expect_contains page.html 'Rendered by glooo 0.1'
    expect_status 0 glooo-model folder -o again.glooo
}

test_glooo_render_keeps_its_options_and_outputs() {
    local kind
    render_notes
    for kind in stereo:2 binaural:2 ambisonics:16 ports:104 mono:1; do
        expect_status 0 glooo-render note.score --output out.wav --model "$MODEL" --config "$OLD/glooo.yml" \
            --outputs "${kind%:*}" --rate 8000 --block 64 --seed 7 --quiet
        expect_equal "$(soxi -c out.wav 2>/dev/null)" "${kind#*:}"
    done
    expect_status 0 glooo-render note.score -o out.wav -m "$MODEL" --outputs ambisonics --order 2
    expect_equal "$(soxi -c out.wav 2>/dev/null)" 9
    for kind in features timbre; do
        expect_status 0 glooo-render --follow notes/midi57.wav --follow-mode "$kind" -m "$MODEL" -o out.wav
        expect_between "$(level_db out.wav 0.5 1)" -50 -10
    done
}

test_the_tools_that_make_a_model_keep_their_options_and_read_its_labels() {
    render_notes
    expect_status 0 glooo-segment notes/midi69.wav --output labels --force --quiet
    expect_equal "$(cut -f2 labels/midi69.txt | xargs)" "$(cut -f2 "$OLD/labels.txt" | xargs)"
    cp "$OLD/labels.txt" notes/midi57.txt
    expect_status 0 glooo-analyze notes/midi57.wav --output analysis --resynth --quiet
    [[ -s analysis/midi57.tonal.wav && -s analysis/midi57.residual.wav ]] || fail "$(ls analysis)"
    glooo-model notes --dry-run >table.tsv
    expect_status 0 glooo-model table.tsv --output a.glooo --jobs 1 --include '*.wav' --exclude '*69*' \
        --cache cache --name Mine --credit Me --keep-levels --keep-trajectories \
        --interpolation partial --strict --quiet
    expect_equal "$(glooo-info a.glooo --json | jq -c '[.name, .credit, (.sounds | length)]')" '["Mine","Me",1]'
    expect_status 0 glooo-render -q -m "$MODEL" "$OLD/demo-tenor-sax.score" -o playing.wav --outputs mono --rate 8000
    expect_status 0 glooo-model --performance playing.wav -o b.glooo
}

test_the_synth_keeps_its_options_ports_and_answers() {
    start_private_jack jackd.log
    start_synth --model "$MODEL" --config "$OLD/glooo.yml" --listen 127.0.0.1 --no-connect --wait \
        --record take.score --seed 2
    jack_lsp "$SYNTH" | cut -d: -f2 >ports
    expect_equal "$(grep -vxFf ports "$OLD/ports.txt" || true)" ""
    send /note ff 57 100
    wait_until is_sounding
    ask /status
    grep -qaP '^/status\x00,ffff\x00' reply
    ask /model
    grep -qaP '^/model\x00+,s\x00' reply
    stop_synth
    expect_contains take.score '/note 57 100'
}

run_tests
