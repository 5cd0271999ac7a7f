#!/bin/bash
# A performance with known dips, swells and vibrato is learned, and bare notes give them back.
# Neither the oscillator nor the measures share code with glooo.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"
# shellcheck source=tests/support/notes.sh
source "$ROOT/tests/support/notes.sh"

export LC_ALL=C
NOTE_S=1.6
KEYS="57 59 62 60 58 61 59 62"

# perform FILE DIP_DB SWELL_DB VIBRATO_CENTS VIBRATO_HZ [TAPER_DB LOUDER_DB]: 24 notes. Swell and
# vibrato are sines. Each note falls by TAPER_DB in its last 1.2 s, and key 62 is louder.
perform() {
    awk -v keys="$KEYS" -v note_s="$NOTE_S" -v dip="$2" -v swell="$3" -v cents="$4" -v hz="$5" \
        -v taper="${6:-0}" -v louder="${7:-0}" 'BEGIN {
        rate = 16000
        turn = 2 * atan2(0, -1)
        count = split(keys, key)
        print "; Sample Rate", rate
        for (i = 0; i < 24 * note_s * rate; i++) {
            note = int(i / rate / note_s)
            t = i / rate - note * note_s
            edge = t < note_s - t ? t : note_s - t
            inside = edge < 0.06 ? 0.5 - 0.5 * cos(turn * edge / 0.12) : 1
            body = edge < 0.2 ? edge / 0.2 : 1
            db = body * swell * sin(turn * (t + 0.382 * note)) - dip * (1 - inside)
            db += louder * (key[note % count + 1] == 62) - taper * (t > 0.4) * (t - 0.4) / 1.2
            pitch = key[note % count + 1] + body * cents / 100 * sin(turn * (hz * t + 0.29 * note))
            phase += turn * 440 * 2 ^ ((pitch - 69) / 12) / rate
            print i / rate, 0.2 * 10 ^ (db / 20) * (sin(phase) + sin(2 * phase) / 2 + sin(3 * phase) / 4)
        }
    }' | sox -R -t dat - -b 16 "$1" fade 0.02
}

# measure FILE: the notes' mean dip, swell, vibrato depth and rate. Each period of the fundamental
# gives a level and a pitch.
measure() {
    sox "$1" -e float -b 32 whole.wav rate 8000
    sox whole.wav fundamental.wav sinc -t 80 -370
    sox -M whole.wav fundamental.wav -t dat - | awk -v note_s="$NOTE_S" '
        /^;/ { next }
        last < 0 && $3 >= 0 {
            at = $1 - $3 / ($3 - last) / 8000
            time[++n] = at
            db[n] = 10 * log(power / (at - before) + 1e-20) / log(10)
            cents[n] = -1200 * log(at - before) / log(2)
            before = at
            power = 0
        }
        { last = $3; power += $2 * $2 }
        END {
            for (i = 2; i < n; i++) {
                note = int(time[i] / note_s + 0.1)
                t = time[i] - note * note_s
                level = (db[i - 1] + db[i] + db[i + 1]) / 3
                if (t < 0.2 && (!(note in low) || level < low[note])) low[note] = level
                if (t < 0.4 || t > 1.4) continue
                if (!size[note]++) first[note] = i
                mean_db[note] += db[i]
                mean_cents[note] += cents[i]
            }
            for (note = 0; size[note] > 100; note++) {
                mean_db[note] /= size[note]
                mean_cents[note] /= size[note]
                if (note > 0) measure_note(note)
            }
            print dip / notes, swell / notes, depth / notes, rate / notes
        }
        function measure_note(k,    i, off, squares_db, squares_cents, side, turns, from, to) {
            for (i = first[k]; i < first[k] + size[k]; i++) {
                squares_db += (db[i] - mean_db[k]) ^ 2
                off = cents[i] - mean_cents[k]
                squares_cents += off ^ 2
                if (off > 4 && side < 0) { to = time[i]; if (!turns++) from = to }
                side = off > 4 ? 1 : off < -4 ? -1 : side
            }
            notes++
            dip += (mean_db[k] < mean_db[k - 1] ? mean_db[k] : mean_db[k - 1]) - low[k]
            swell += sqrt(2 * squares_db / size[k])
            depth += sqrt(2 * squares_cents / size[k])
            rate += turns > 1 ? (turns - 1) / (to - from) : 0
        }'
}

# expect_within PERCENT "FOUND..." EXPECTED...
expect_within() {
    local percent=$1 value values
    read -ra values <<<"$2"
    shift 2
    expect_equal "${#values[@]}" $#
    for value in "${values[@]}"; do
        expect_between "$(awk -v a="$value" -v b="$1" 'BEGIN { print 100 * a / b }')" \
            $((100 - percent)) $((100 + percent))
        shift
    done
}

# round_trip DIP_DB SWELL_DB VIBRATO_CENTS VIBRATO_HZ
round_trip() {
    perform played.wav "$@"
    glooo-model -q --performance played.wav --style bowed -o m.glooo
    awk -v keys="$KEYS" -v note_s="$NOTE_S" 'BEGIN {
        count = split(keys, key)
        for (i = 0; i < 64; i++) {
            print i * note_s, "/note", key[i % count + 1], 89
            print (i + 1) * note_s, "/note", key[i % count + 1], 0
        }
    }' >score
    glooo-render -m ./m.glooo score -o rendered.wav --outputs mono --rate 16000
    local played rendered
    played=$(measure played.wav)
    rendered=$(measure rendered.wav)
    echo "made with $*; measured $played; given back $rendered"
    expect_within 5 "$played" "$@"
    expect_within 15 "$rendered" "$@"
}

test_shallow_dips_and_a_quick_narrow_vibrato_come_back() {
    round_trip 10 1.5 18 6.5
}

test_deep_dips_and_a_slow_wide_vibrato_come_back() {
    round_trip 20 3 45 5
}

test_a_taper_is_learned_from_any_playing_and_pitch_levels_from_the_own() {
    perform played.wav 12 0.3 10 6 4 4
    glooo-model -q --performance played.wav -o own.glooo
    expect_between "$(query own.glooo .phrasing_taper_db)" 3.2 4.6
    expect_between "$(query own.glooo '.phrasing_pitch_levels_db | .[62] - .[59]')" 3.4 4.6
    note notes/A3.wav 220 0.5
    glooo-model -q notes --phrasing played.wav -o other.glooo
    expect_between "$(query other.glooo .phrasing_taper_db)" 3.2 4.6
    expect_equal "$(query other.glooo .phrasing_pitch_spread_db)" 0
}

run_tests
