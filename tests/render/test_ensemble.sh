#!/bin/bash
# General MIDI files with --ensemble.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/smf.sh
source "$ROOT/tests/support/smf.sh"

GM_RESET='00 f005 7e7f0901f7'

# The programs of these tests find only the models that a case installs.
mkdir -p "$SCRATCH/prefix/bin"
cp "$BUILD/bin/glooo-render" "$SCRATCH/prefix/bin"
PATH=$SCRATCH/prefix/bin:$PATH

install_models() { # NAME[=SHIPPED]...
    export XDG_DATA_HOME=$PWD/data
    mkdir -p data/glooo/models
    for name in "$@"; do
        ln -s "$ROOT/models/${name#*=}.glooo" "data/glooo/models/${name%=*}.glooo"
    done
}

# play NAME EVENTS [OPTION]...: first-order Ambisonics of a track with these events.
play() {
    smf 0 0060 "$2 $END" >"$1.mid"
    expect_status 0 glooo-render --ensemble --rate 8000 --outputs ambisonics --order 1 "$1.mid" \
        -o "$1.wav" "${@:3}"
}

# note CHANNEL: a quarter of a second of A3; the channel is a hexadecimal digit, from 0.
note() {
    echo "00 9${1}3964 30 8${1}3900"
}

level_db() {
    sox -V1 "$1.wav" -n remix 1 stats 2>&1 | awk '/RMS lev dB/ { print $4 }'
}

expect_gain_db() { # NAME REFERENCE DB
    expect_between "$(awk "BEGIN { print $(level_db "$1") - ($(level_db "$2")) - ($3) }")" -0.1 0.1
}

# The direction of the sound's intensity: W times Y, against W times X.
expect_azimuth() { # NAME DEGREES
    expect_between "$(sox -V1 "$1.wav" -t dat - | awk -v wanted="$2" '{ y += $2 * $3; x += $2 * $5 }
        END { print atan2(y, x) * 57.29578 - wanted }')" -3 3
}

test_volume_and_expression_are_gains_on_the_general_midi_curve() {
    install_models cello
    play full "00 b0077f $(note 0)"
    play half "00 b00740 $(note 0)"
    expect_gain_db half full -11.9
    play both "00 b00740 00 b00b40 $(note 0)"
    expect_gain_db both full -23.8
    play start "$(note 0)"
    expect_gain_db start full -4.15
    play reset "00 b00740 00 b00b40 00 b07900 00 b10700 $(note 0)"
    expect_gain_db reset half 0
    play scaled "00 b0077f $(note 0)" --set volume=0.5
    expect_gain_db scaled full -6.02
}

test_programs_and_sections_give_the_same_file_on_any_number_of_threads() {
    install_models cello violin tenor-sax
    local events="00 c030 00 c128 00 c242 00 c334 00 c430" channel jobs
    for channel in 0 1 2 3 4; do
        events+=" 00 9${channel}3964 04 9${channel}4064"
    done
    for jobs in 1 2 5; do
        play "$jobs" "$events 10 c042 00 c230 20 b07b00" -j "$jobs"
        cmp 1.wav "$jobs.wav"
    done
    expect_between "$(level_db 1)" -50 0
}

test_pan_is_the_azimuth_and_channels_without_one_sit_apart() {
    install_models cello
    for pan in 00:90 20:46 40:0 7f:-90; do
        play pan "00 b10a${pan%:*} 00 b00a10 $(note 1)"
        expect_azimuth pan "${pan#*:}"
    done
    for seat in 0:45 1:-45 2:15 3:-15; do
        play seat "$(note "${seat%:*}")"
        expect_azimuth seat "${seat#*:}"
    done
}

test_a_reset_returns_to_the_start_values() {
    install_models cello violin
    play plain "$(note 1)"
    play reset "00 b10720 00 b10b20 00 b10a00 00 c128 $GM_RESET $(note 1)"
    cmp plain.wav reset.wav
}

test_a_program_picks_the_nearest_model_and_its_own_name_wins() {
    install_models cello violin tenor-sax accordion=violin
    play all "00 c028 00 c129 00 c241 00 c315 00 c430 00 b00a00 00 b05b20 $(note 0) $(note 1)
        $(note 2) $(note 3) $(note 4) $(note 9) 00 c02a $(note 0)"
    expect_equal "$(sed '$d; s/^glooo-render: //' stderr)" "channel 1: program 41 (violin) on violin
channel 1: program 43 (cello) on cello
channel 2: program 42 (viola) on violin
channel 3: program 66 (alto-sax) on tenor-sax
channel 4: program 22 (accordion) on accordion
channel 5: program 49 (string-ensemble-1) on violin, 3 players
all.mid: left out: 1 drum note on channel 10; controller 91 (reverb)"
    play chosen "00 c030 $(note 0)"
    play fixed "00 c041 $(note 0)" -m violin --set players=3
    expect_contains stderr 'on violin (fixed), 3 players'
    cmp chosen.wav fixed.wav
}

test_a_config_changes_the_table_and_fixes_instruments() {
    install_models cello violin
    mkdir own
    ln -s "$ROOT/models/tenor-sax.glooo" own/reed.glooo
    printf '%s\n' 'programs: {42: [absent, reed.glooo*2], 41-44: cello}' \
        'instruments: [{}, {}, {model: violin, controls: {spatial/azimuth: 120}}]' >own/a.yml
    play three "00 c028 00 c129 00 c22a $(note 0) $(note 1) $(note 2)" -c own/a.yml
    expect_contains stderr 'channel 1: program 41 (violin) on cello'
    expect_contains stderr 'channel 2: program 42 (viola) on reed, 2 players'
    expect_contains stderr 'channel 3: program 43 (cello) on violin (fixed)'
    play third "$GM_RESET $(note 2)" -c own/a.yml
    expect_azimuth third 120
    echo 'ensemble: true' >>own/a.yml
    glooo-render --rate 8000 --outputs ambisonics --order 1 third.mid -c own/a.yml -o keyed.wav
    cmp third.wav keyed.wav
}

test_mistakes_in_the_table_name_their_line() {
    install_models cello
    echo '0 /note 57 100' >a.score
    while IFS='|' read -r entry message; do
        printf 'programs:\n  1: cello\n  %s\n' "$entry" >a.yml
        expect_error "a.yml:3: programs: $message" glooo-render -c a.yml a.score -o a.wav
    done <<'END'
0: cello|'0' is no program from 1 to 128
120-129: cello|'120-129' is no program
1-1: cello|program 1 is listed twice
2: chello|chello: no such model; known are cello
2: cello*17|'cello*17': give 1 to 16 players
2: {a: b}|name a model
END
}

test_the_channels_of_further_ports_get_free_instruments_and_then_share() {
    install_models cello violin
    local second first='00 ff210100' channel
    second="00 ff210101 00 c028 00 b00a7f $(note 0) $END"
    smf 1 0060 "$first 00 b00700 $(note 0) $END" "$second" >two.mid
    expect_status 0 glooo-render --ensemble --rate 8000 --outputs ambisonics --order 1 two.mid -o two.wav
    expect_contains stderr 'port 2, channel 1: program 41 (violin) on violin; is instrument 2'
    expect_azimuth two -90
    for channel in {0..8} {a..f}; do
        first+=" 00 9${channel}3964 01 8${channel}3900"
    done
    smf 1 0060 "$first $END" "00 ff210101 $(note 0) 00 c128 $(note 1) $END" >many.mid
    expect_status 0 glooo-render --ensemble --rate 8000 many.mid -o many.wav
    expect_contains stderr 'port 1, channel 16: program 1 (acoustic-grand-piano) on cello; shares instrument 15'
    expect_contains stderr 'port 2, channel 2: program 41 (violin) on violin; is instrument 16'
}

test_without_the_flag_several_programs_get_a_hint() {
    install_models cello
    smf 0 0060 "00 c028 $(note 0) 00 c12a $(note 1) $END" >two.mid
    expect_status 0 glooo-render --rate 8000 two.mid -o two.wav
    expect_contains stderr 'two.mid has 2 programs; --ensemble gives'
    smf 0 0060 "00 c028 $(note 0) 00 c12a 00 c910 $(note 9) $END" >one.mid
    expect_status 0 glooo-render --rate 8000 one.mid -o one.wav
    ! grep -q ensemble stderr || fail "$(cat stderr)"
}

run_tests
