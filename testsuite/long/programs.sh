#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Builds real programs with Weft and runs their own tests.  A test may fail only if it fails with
# plain GCC.  PROGRAMS and MODES choose among the builds.

# shellcheck source=testsuite/long/common.sh
. "$(dirname -- "$0")/common.sh"
# shellcheck source=testsuite/long/recipes.sh
. "$ROOT/testsuite/long/recipes.sh"

failures_in() {
    grep '^FAIL' "$1" | sort -u
}

compare_with_plain() {
    local program=$1 added
    build_baseline "$program" || fail "plain GCC does not build it" "see $baseline/build.log"
    added=$(comm -23 <(failures_in test.log) <(failures_in "$baseline/test.log"))
    [[ -z $added ]] || fail "its tests fail; see test.log" "$added"
    added=$(new_warnings build.log "$baseline/build.log")
    [[ -z $added ]] || fail "a new warning" "$added"
    ! grep -qx 'FAIL: no test ran' test.log || fail "its tests do not run; see check.log"
}

check_build() {
    local program=${1%-*}
    echo "$sweep: building $1"
    set_weft_mode "${1##*-}"
    make_compiler timeout $((10 * COMPILE_TIMEOUT)) "$GCC" "${weft[@]}" \
        -fopt-info-optimized="$PWD/remarks"
    "build_$program" >build.log 2>&1 ||
        fail "the build fails; see build.log" "$(first_errors build.log)"
    # A miscompiled test might never end.
    (ulimit -t $((10 * RUN_TIMEOUT)) && "test_$program") >test.log 2>&1
    if [[ -n $(failures_in test.log)$(warnings_in build.log) ]]; then
        compare_with_plain "$program"
    fi
    pass
}

read -ra programs <<<"${PROGRAMS:-zlib libiberty binutils}"
read -ra modes <<<"$MODES"
begin_sweep programs
unpack_for "${programs[@]}"
for program in "${programs[@]}"; do
    for mode in "${modes[@]}"; do
        set_weft_mode "$mode"
        run_case check_build "$program-$mode"
    done
done
end_sweep
