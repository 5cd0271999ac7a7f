#!/bin/bash
# glooo-synth's morph model, through changes of config and of server.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/synth.sh
source "$ROOT/tests/support/synth.sh"
# shellcheck source=tests/support/notes.sh
source "$ROOT/tests/support/notes.sh"

morph_model_is() {
    ask /morph_model
    [[ $(tr '\0' ' ' <reply | xargs) == "/morph_model ,s $1" ]]
}

# The model "pure" has next to no second partial, and the cello has a strong one.
second_partial_is() { # strong|weak
    record port.wav 1 32 "$SYNTH:partial_"{1,2}
    sox port.wav -n trim 0.5 stats 2>&1 |
        awk -v wanted="$1" '/^RMS lev/ { found = $5 > -60 && wanted == ($6 > $5 - 30 ? "strong" : "weak") }
            END { exit !found }'
}

test_the_morph_model_sounds_and_outlasts_a_reload_and_a_server() {
    played set/A3.wav 57 0.5 0.001
    mkdir -p "$XDG_DATA_HOME/glooo/models"
    glooo-model -q set -o "$XDG_DATA_HOME/glooo/models/pure.glooo"
    start_both --record take.score
    morph_model_is none
    hold_still_note 57
    send /morph i 1
    wait_until second_partial_is strong
    send /morph_model s pure
    wait_until second_partial_is weak
    kill -HUP "$SYNTH_PID"
    wait_until has_logged 'morph model pure' 2
    stop_server TERM
    wait_until has_logged 'waiting for'
    restart_server 44100
    wait_until jack_lsp_has_synth
    wait_until second_partial_is weak
    morph_model_is pure
    send /morph_model s none
    wait_until second_partial_is strong
    stop_synth
    expect_equal "$(awk '/morph_model/ { print $3 }' take.score | xargs)" "pure pure none"
    expect_status 0 glooo-render take.score -o take.wav
}

jack_lsp_has_synth() {
    [[ -n $(jack_lsp "$SYNTH:partial_2") ]]
}

test_the_config_changes_it_and_nothing_bad_does() {
    echo "morph_model: violin" >live.yml
    start_both -c live.yml
    morph_model_is violin
    send /morph_model s "$ROOT/models/cello.glooo"
    send /morph_model i 1
    send '/morph_mode?' s cello
    send '/*' s cello
    expect_equal "$(status_field 4)" 4
    printf '%s\n' "model: tenor-sax" "morph_model: kazoo" >live.yml
    kill -HUP "$SYNTH_PID"
    wait_until has_logged 'playing on as before'
    morph_model_is violin
    ask /model
    expect_contains reply cello
    send /model s violin
    send /morph_model s tenor-sax
    wait_until morph_model_is tenor-sax
    wait_until has_logged ': model violin'
    echo >live.yml
    kill -HUP "$SYNTH_PID"
    wait_until morph_model_is none
    stop_synth
}

run_tests
