#!/bin/bash
# The morph model in scores and in the config.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"

# render OUT SCORE [OPTION]...: the score's lines end in commas, and a note follows them.
render() {
    echo "$2, 0 /note 60 100, 0.6 /note 60 0" | tr , '\n' >score
    glooo-render -q --outputs mono score -o "$1" "${@:3}"
}

test_the_ends_of_a_morph_are_each_models_own_sound() {
    render cello.wav ""
    render sax.wav "" -m tenor-sax
    expect_status 1 cmp cello.wav sax.wav
    render out.wav "0 /morph_model tenor-sax"
    cmp out.wav cello.wav
    render out.wav "0 /morph_model tenor-sax, 0 /morph 1"
    cmp out.wav sax.wav
    render out.wav "0 /morph_model tenor-sax, 0 /morph 1, 0 /morph_model None"
    cmp out.wav cello.wav
}

test_the_config_may_give_a_path_which_scores_then_know_by_name() {
    mkdir set
    cp "$ROOT/models/tenor-sax.glooo" set/own.glooo
    echo "morph_model: own.glooo" >set/morph.yml
    render sax.wav "" -m tenor-sax
    render out.wav "0 /morph 1" -c set/morph.yml
    cmp out.wav sax.wav
    render out.wav "0 /morph_model none, 0 /model own" -c set/morph.yml
    cmp out.wav sax.wav
    expect_error "would replace an input" render set/own.glooo "" -c set/morph.yml
}

test_a_path_or_an_unknown_name_is_refused() {
    expect_error "score:1: /morph_model takes a name" render out.wav "0 /morph_model $ROOT/models/cello.glooo"
    expect_error "score:1: /morph_model takes a name" render out.wav "0 /morph_model"
    expect_error "score:1: kazoo: no such model" render out.wav "0 /morph_model kazoo"
    expect_error "none: no such model" render out.wav "0 /model none"
    echo "morph_model: kazoo" >morph.yml
    expect_error kazoo render out.wav "" -c morph.yml
    expect_error kazoo glooo-synth --check -c morph.yml
    expect_absent out.wav
}

run_tests
