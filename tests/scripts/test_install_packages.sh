#!/bin/bash
# scripts/install-packages on a pretended system, whose PATH holds only what a case puts there.
# shellcheck source=tests/support/test.sh
source "$(dirname "$0")/../support/test.sh"

# pretend COMMAND [SCRIPT]
pretend() {
    printf '#!/bin/bash\n%s\n' "${2:-}" >"bin/$1"
    chmod +x "bin/$1"
}

make_system() {
    mkdir bin
    ln -s "$(command -v env)" "$(command -v sort)" bin
    pretend id "echo $1"
    pretend apt-get "echo \"\$DEBIAN_FRONTEND \$*\" >>calls"
}

install_for() {
    PATH=$PWD/bin "$ROOT/scripts/install-packages" "$@"
}

test_only_what_is_missing_is_installed_and_without_questions() {
    make_system 0
    pretend oscsend
    expect_status 0 install_for jack
    expect_contains stderr "Installing missing packages with apt-get: jackd2"
    grep -qE '^noninteractive .* install --yes .*--no-remove jackd2$' calls
}

test_nothing_happens_if_all_is_there() {
    make_system 1000
    pretend clang-format
    pretend clang-tidy
    pretend shellcheck
    expect_status 0 install_for lint
    expect_equal "$(cat stdout stderr)" ""
    expect_absent calls
}

test_a_user_goes_through_sudo() {
    make_system 1000
    expect_status 1 install_for lint
    expect_contains stderr "no sudo"
    pretend sudo 'echo sudo >>calls; "$@"'
    expect_status 0 install_for lint
    expect_equal "$(grep -c '^sudo$' calls)" 2
}

test_jack1_stays() {
    make_system 0
    pretend dpkg-query "[[ \$3 == libjack0 ]] && echo installed"
    expect_status 0 install_for build jack
    expect_contains calls " jackd1 "
    expect_contains calls " libjack-dev "
    expect_status 1 grep jackd2 calls
}

test_other_systems_get_a_list() {
    make_system 0
    rm bin/apt-get
    expect_status 1 install_for jack
    expect_contains stderr "then try again: jackd2 liblo-tools"
}

run_tests
