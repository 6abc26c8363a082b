#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Runs GCC's own self-checking programs.  Whatever passes with plain GCC must pass with Weft, in
# each of the MODES.  EVERY=N takes each Nth test; MATCH=TEXT those so named.

# shellcheck source=testsuite/long/common.sh
. "$(dirname -- "$0")/common.sh"
# shellcheck source=testsuite/long/sources.sh
. "$ROOT/testsuite/long/sources.sh"

SUITE=$GCC_SOURCE/gcc/testsuite
RUN_DIRECTIVE='dg-do +"?run'

# The loop suites' compile-only tests come too: they are the nests that have crashed optimizers.
list_tests() (
    cd -- "$SUITE" || exit
    printf '%s\n' gcc.c-torture/execute/{,ieee/}*.c gcc.dg/{graphite,vect}/*.c \
        gfortran.fortran-torture/execute/*.[fF]*
    grep -lE "$RUN_DIRECTIVE" gcc.dg/torture/*.c g++.dg/torture/*.C
)

# The quoted text of each DIRECTIVE that has no target selector, or one that plainly names this
# machine.  A test that needs more fails with plain GCC as well, and is skipped.
directive_text() {
    awk -F '"' -v directive="[{] *$1 " -v machine="$MACHINE" '
        $1 ~ directive && ($3 !~ /target/ || (index($3, machine) && $3 !~ /!|ia32|ilp32/)) {
            printf "%s ", $2
        }' "$source"
}

folder_flags() {
    case $1 in
    gcc.dg/vect/fast-math-*) echo -ftree-vectorize -fno-vect-cost-model -ffast-math ;;
    gcc.dg/vect/wrapv-*) echo -ftree-vectorize -fno-vect-cost-model -fwrapv ;;
    gcc.dg/vect/*) echo -ftree-vectorize -fno-vect-cost-model ;;
    */ieee/*) echo -fno-inline ;;
    esac
}

# Sets "compiler", "flags" and "extra_sources".
read_directives() {
    local words word
    case $1 in
    *.c) compiler=$GCC ;;
    *.C) compiler=$GXX ;;
    *) compiler=$GFORTRAN ;;
    esac
    flags=("-O$((2 + ${#1} % 2))" -ffp-contract=off)
    [[ $1 == *.c ]] && flags+=(-Wno-implicit -Wno-builtin-declaration-mismatch)
    read -ra words <<<"$(folder_flags "$1") $(directive_text 'dg-(additional-)?options')"
    for word in "${words[@]}"; do
        [[ $word == -fdump-* || $word == -fopt-info* ]] || flags+=("$word")
    done
    read -ra words <<<"$(directive_text dg-additional-sources)"
    extra_sources=()
    for word in "${words[@]}"; do
        extra_sources+=("${source%/*}/$word")
    done
}

is_run_test() {
    case $1 in
    gcc.dg/graphite/* | gcc.dg/vect/*)
        grep -qE "$RUN_DIRECTIVE" "$source" ||
            { ! grep -qE 'dg-do +(compile|assemble|link)' "$source" && grep -qw main "$source"; }
        ;;
    esac
}

# compile NAME [OPTION...]: a fixed seed and output name make equal code give equal objects.
compile() {
    command=("$compiler" "${flags[@]}" "${@:2}" -frandom-seed=0 -c "$source" -o test.o)
    run_limited "$COMPILE_TIMEOUT" "$1.log" "${command[@]}" && mv test.o "$1.o"
}

# link_and_run NAME [OPTION...]
link_and_run() {
    run_limited "$COMPILE_TIMEOUT" "$1.output" \
        "$compiler" "${flags[@]}" "${@:2}" "$1.o" "${extra_sources[@]}" -lm -o "$1" &&
        run_limited "$RUN_TIMEOUT" "$1.output" "./$1"
}

# Plain GCC is consulted only when something looks wrong.
compile_plain() {
    local command
    [[ -f plain.o ]] || compile plain -fchecking || skip "plain GCC fails to compile it too"
}

check_compilation() {
    local mode=$1 status added
    compile "$mode" "${weft[@]}" -fopt-info-optimized="$mode.remarks"
    status=$?
    [[ -f $mode.remarks ]] && cat "$mode.remarks" >>remarks
    ((status != 0)) || [[ -n $(warnings_in "$mode.log") ]] || return 0
    compile_plain
    ((status == 0)) || fail "$mode: the compiler $(describe_status $status)" \
        "$(quoted "${command[@]}")" "$(first_errors "$mode.log")"
    added=$(new_warnings "$mode.log" plain.log)
    [[ -z $added ]] || fail "$mode: a new warning" "$(quoted "${command[@]}")" "$added"
}

check_execution() {
    local mode=$1 status
    link_and_run "$mode" "${weft[@]}" && return
    status=$?
    compile_plain
    link_and_run plain || skip "it fails with plain GCC too"
    fail "$mode: the program $(describe_status $status)" "$(quoted "${command[@]}")" \
        "$(tail -n 3 "$mode.output")"
}

# Whether no earlier mode has given the same object as MODE.
is_new_object() {
    local earlier
    for earlier in "${modes[@]}"; do
        [[ $earlier == "$1" ]] && return 0
        cmp -s "$earlier.o" "$1.o" && return 1
    done
}

check_test() {
    local mode
    source=$SUITE/$1
    read_directives "$1"
    for mode in "${modes[@]}"; do
        set_weft_mode "$mode"
        check_compilation "$mode"
        is_run_test "$1" && is_new_object "$mode" && check_execution "$mode"
    done
    pass
}

: "${EVERY:=1}"
require_number EVERY 1
read -ra modes <<<"$MODES"
for mode in "${modes[@]}"; do
    set_weft_mode "$mode"
done
MACHINE=$("$GCC" -dumpmachine | cut -d - -f 1)
begin_sweep gcc-suite
unpack_gcc
mapfile -t tests < <(list_tests | grep -F -- "${MATCH:-}" | awk -v n="$EVERY" '(NR - 1) % n == 0')
run_cases check_test "${tests[@]}"
end_sweep
