# shellcheck shell=bash
# A tiny model folder with the original's shape and faults.

# Three of five states are valid, with tables of one to three points. The values end in $1.
moving() {
    echo "{med: 1$1, std: 0.2$1, mean: 1$1, ICMF: {icmf_1: {icmf: 1$1, support: 0.0},
        dist_centers: [0.9$1, 1$1, 1.1$1], valid: [1.0, 0.0, 1.0, 0.0, 1.0],
        icmf_2: {icmf: [0.9$1, 1$1, 1.1$1, .inf]}, icmf_3: {icmf: [0.9$1, 1$1]}}}"
}

# still VALUE DEVIATION
still() {
    echo "{med: $1, std: $2, mean: $1, ICMF: {icmf_1: {icmf: [$1]}, dist_centers: $1, valid: 1.0}}"
}

# sound LEVEL_EXPONENT RATIO_DEVIATION: a flat first partial, a stray second and an absent third,
# rumble in band 1 and a partial's leftover in band 9.
sound() {
    local band
    echo "param: {tuningFreq: 445.0, lHop: 256.0, fs: 96000.0, F0: {minStrength: -.inf}}
ATT: {start: 1.0, stop: 61.0, duration: 0.16}
REL: {duration: 8.0, start: 436.0, stop: 3436.0,
  PARTIALS: {P_1: {lambda: 40.0}, P_2: {lambda: 1.0}, P_3: {lambda: 1.0}}}
SUS:
  PARTIALS:
    P_1: {FRE: $(still 0.986 "$2"), AMP: $(moving "E-$1")}
    P_2: {FRE: $(still 0.2 0.4), AMP: $(moving "E-$(($1 + 1))")}
    P_3: {FRE: $(still 0.0 0.0), AMP: $(still 0.0 0.0)}
  RESIDUAL:"
    for band in {1..24}; do
        echo "    BARK_$band: {NRG: $(still "1.0E-$(($1 + (band == 1 || band == 9 ? 0 : 4)))" 0.0)}"
    done
}

make_folder() {
    mkdir -p fiddle/yaml
    local note level
    for level in 1 2 3 4; do
        sound "$level" 0.001 | tee "fiddle/yaml/a$level.yml" >"fiddle/yaml/b$level.yml"
    done
    printf 'note \t pp \t\t mp \t\t mf \t\t ff \n69\ta4\ta3\ta2\ta1' >fiddle/sample-assignment_SMALL.txt
    printf 'note pp mp mf ff\n69\ta4\ta3\ta2\ta1\t\n81  b4 b3 b2 b1\n' >fiddle/sample-assignment_STANDARD.txt
    for note in 69 70 71; do
        echo "$note a$note b$note c$note a1"
    done >fiddle/sample-assignment_ALL.txt
}
