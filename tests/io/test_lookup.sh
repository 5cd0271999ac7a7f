#!/bin/bash
# Models and configs that are asked for by a mistyped name.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"

test_the_nearest_shipped_name_is_suggested() {
    expect_error "(did you mean headphones?)" glooo-synth --check -c headphone
    expect_error "(did you mean ssr?)" glooo-synth --check -c srr.yml
    expect_error "celo: no such model (did you mean cello?)" glooo-synth --check -m celo
    expect_error "(did you mean tenor-sax?)" glooo-info sax.glooo
    echo "0 /model Chello" >a.score
    expect_error "(did you mean cello?)" glooo-render a.score -o a.wav
}

test_a_name_has_any_letter_case_and_an_unknown_one_lists_the_known() {
    expect_equal "$(glooo-info --json Tenor-SAX | jq -r .file)" "$ROOT/models/tenor-sax.glooo"
    cp "$ROOT/tests/model/version1.glooo" Own.glooo
    printf '0 /model %s\n' VIOLIN.GLOOO own >a.score
    glooo-render a.score -m Own.glooo --rate 8000 -o a.wav
    expect_error "; known are bassoon, bells, cello, " glooo-info kazoo
    echo "0 /model kazoo" >a.score
    expect_error "; known are bassoon, bells, cello, " glooo-render a.score -o a.wav
}

test_the_list_has_each_name_once_and_goes_on_past_a_damaged_model() {
    local -x XDG_DATA_HOME=$PWD
    mkdir -p glooo/models
    cp "$ROOT/tests/model/version1.glooo" glooo/models/violin.glooo
    expect_status 0 glooo-info --list
    expect_equal "$(cut -d' ' -f1 stdout | xargs)" "name $(tail -n +2 "$ROOT/models/recipes.tsv" | cut -f 1 | LC_ALL=C sort | xargs)"
    grep -qE '^violin +C3 to C#4 +held +Generated for tests$' stdout
    touch glooo/models/{a,long-name-{100..130}}.glooo
    expect_status 1 glooo-info --list
    expect_contains stderr a.glooo
    expect_contains stdout violin
    expect_error ", ..." glooo-info kazoo
    expect_status 2 glooo-info --list cello
}

test_the_users_own_names_count_but_only_those_that_would_be_found() {
    local models=$XDG_DATA_HOME/glooo/models
    mkdir -p "$models/ocarina.glooo"
    touch "$models"/{theremin.glooo,ocarina.txt}
    expect_error "(did you mean theremin?)" glooo-info teremin
    expect_error "okarina: no such model; give" glooo-info okarina
}

run_tests
