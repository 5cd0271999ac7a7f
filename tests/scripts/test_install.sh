#!/bin/bash
# `make install`, `make uninstall`, and what they install.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"

# run_make TARGET VARIABLE...: with the programs as they are built.
run_make() {
    env -u MAKEFLAGS make -s -C "$ROOT" -o all BUILD="$(realpath --relative-to="$ROOT" "$BUILD")" "$@"
}

# completions PROGRAM WORD...: what Tab offers for the last word.
completions() (
    set +eEu +o pipefail
    trap - ERR
    # shellcheck source=completion/glooo.bash
    source "usr/share/bash-completion/completions/$1"
    complete -p "$1" >/dev/null || fail "$1 has no completion"
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    PATH=$PWD/usr/bin:$PATH _glooo "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    IFS='|' && echo "${COMPREPLY[*]}"
)

test_installed_programs_use_their_own_prefix_and_uninstall_leaves_the_user_s_files() {
    local prefix="$PWD/my \"é\" & it's <here>" program
    run_make install PREFIX="$prefix"
    for program in "$prefix"/bin/*; do
        test -s "$prefix/share/man/man1/${program##*/}.1"
    done
    expect_status 0 "$prefix/bin/glooo-info" --json cello
    expect_equal "$(jq -r .file stdout)" "$prefix/share/glooo/models/cello.glooo"
    expect_status 0 "$prefix/bin/glooo-synth" --check -c touchosc
    diff -r "$ROOT/config" "$prefix/share/doc/glooo/config"
    diff -r "$ROOT/docs" "$prefix/share/doc/glooo/docs"

    touch "$prefix/share/glooo/models/mine.glooo"
    run_make install PREFIX="$prefix"
    run_make uninstall PREFIX="$prefix"
    expect_equal "$(find "$prefix" ! -type d)" "$prefix/share/glooo/models/mine.glooo"
    expect_absent "$prefix/share/doc/glooo"
}

test_a_staged_unit_names_the_prefix_alone_and_all_can_read_the_files() {
    umask 077
    run_make install DESTDIR="$PWD/a stage" PREFIX='/opt/R&B 100%/'
    expect_contains 'a stage/opt/R&B 100%/share/systemd/user/glooo-synth@.service' \
        'ExecStart="/opt/R&B 100%%/bin/glooo-synth" --wait --config %i'
    expect_equal "$(find 'a stage' ! -perm -o=r)" ""
    run_make uninstall DESTDIR="$PWD/a stage" PREFIX='/opt/R&B 100%/'
    expect_equal "$(find 'a stage' ! -type d)" ""
}

test_the_example_builds_against_the_installed_library_as_c_and_cplusplus() {
    run_make install PREFIX="$PWD/usr"
    local flags library=usr/lib/libglooo.so
    export PKG_CONFIG_PATH=$PWD/usr/lib/pkgconfig
    expect_equal "$(pkg-config --modversion glooo)" "$(glooo-synth --version | awk '{ print $NF }')"
    expect_equal "$(nm -D --defined-only "$library" | awk '$3 !~ /^glooo_/')" ""
    readelf -d "$library" >dynamic
    expect_contains dynamic 'soname: [libglooo.so.0]'
    expect_equal "$(grep -c 'jack\|liblo\.' dynamic)" 0
    expect_equal "$(nm -D -u "$library" | grep -cwE 'stdout|stderr|puts|setlocale|sigaction|signal|exit')" 0
    read -ra flags < <(pkg-config --cflags --libs glooo)
    ! grep -q libasan dynamic || flags+=("-fsanitize=address,undefined")
    cc -Wall -Werror usr/share/doc/glooo/examples/scale.c "${flags[@]}" -o scale
    c++ -Wall -Werror -x c++ usr/share/doc/glooo/examples/scale.c "${flags[@]}" -o scale++
    LD_LIBRARY_PATH=usr/lib ./scale violin >scale.f32
    LD_LIBRARY_PATH=usr/lib ./scale++ violin | cmp - scale.f32
    expect_between "$(sox -t f32 -r 48000 -c 2 scale.f32 -n stat 2>&1 | awk '/^RMS +amp/ { print $3 }')" 0.01 0.3
    test -s usr/lib/lv2/glooo.lv2/glooo.so
}

test_without_lv2_make_says_what_it_leaves_out() {
    mkdir bin
    printf '#!/bin/bash\n[[ $* != *lv2* ]] && exec %q "$@"\n' "$(command -v pkg-config)" >bin/pkg-config
    chmod +x bin/pkg-config
    PATH=$PWD/bin:$PATH env -u MAKEFLAGS make -n -C "$ROOT" BUILD="$PWD/build" >plan
    expect_contains plan 'The LV2 plug-in is left out'
    expect_contains plan libglooo.so.0
    expect_equal "$(grep -c src/plugin plan)" 0
}

test_a_relative_prefix_is_refused() {
    expect_status 2 run_make install DESTDIR="$PWD/stage/" PREFIX=here
    expect_contains stderr "PREFIX is 'here', but must be an absolute path"
    expect_absent stage
}

test_tab_completes_options_values_and_names() {
    run_make install PREFIX="$PWD/usr"
    mkdir -p "$XDG_DATA_HOME/glooo/models"
    touch "$XDG_DATA_HOME/glooo/models/viola d'amore.glooo" viol.glooo viol.wav
    expect_equal "$(completions glooo-model --keep)" '--keep-levels|--keep-trajectories'
    expect_equal "$(completions glooo-synth -m vio)" "viol.glooo|viola|viola d'amore|violin|violin-section"
    expect_equal "$(completions glooo-synth --model = ce)" cello
    expect_equal "$(completions glooo-info --json te)" tenor-sax
    expect_equal "$(completions glooo-render -c touch)" touchosc
    expect_equal "$(completions glooo-render --outputs '')" 'ambisonics|binaural|mono|ports|stereo'
    expect_equal "$(completions glooo-render --seed '')" ''
    expect_equal "$(completions glooo-segment viol.w)" viol.wav
}

test_the_package_has_the_programs_version_and_every_model_s_terms() {
    expect_contains "$ROOT/debian/changelog" "glooo ($(glooo-synth --version | awk '{ print $NF }'))"
    for model in "$ROOT"/models/*.glooo; do
        expect_contains "$ROOT/debian/copyright" "models/$(basename "$model" .glooo).*"
    done
}

test_the_package_build_depends_on_all_that_the_tests_need() {
    local package
    awk '$1 ~ /^(build|jack|test)$/ && $2 !~ /^(gcc|libc6-dev)$/ { print $2 }' \
        "$ROOT/scripts/install-packages" >packages
    expect_contains packages libcmocka-dev
    sed -n '/^Build-Depends/,/^Standards/p' "$ROOT/debian/control" | tr -s ' ,' '\n' >depends
    while read -r package; do
        grep -qxF "$package" depends || fail "debian/control lacks $package"
    done <packages
}

run_tests
