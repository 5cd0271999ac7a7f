# shellcheck shell=bash
# The memory cap under which the programs meet their limits. Needs test.sh.

# AddressSanitizer reserves terabytes, and so cannot start under a cap.
CAP_KIB=1000000
! grep -q __asan_init "$BUILD/bin/glooo-model" || CAP_KIB=$(ulimit -v)

capped() (
    ulimit -v "$CAP_KIB"
    "$@"
)
