#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# sweep.sh nests|spellings|edges|mazes|loops|calls|csmith
# Generates COUNT programs from the seed FIRST on.  Each must print with Weft what it prints at -O0.

# shellcheck source=testsuite/long/common.sh
. "$(dirname -- "$0")/common.sh"
# shellcheck source=testsuite/long/options.sh
. "$ROOT/testsuite/long/options.sh"

TOOLS=$BUILD/long

# The warnings that GCC gives after a plugin's passes, and so the only ones that Weft can cause.
LATE_WARNINGS=(-Wuninitialized -Wmaybe-uninitialized -Warray-bounds -Wrestrict -Wnonnull
    -Wstrict-overflow=1)

# Each generator sets "inputs", the compiler's arguments after the flags.
generate_nests() {
    inputs=(-I"$ROOT/testsuite/random/nest" program.c "$TOOLS/nest-runtime.o" -lm)
    "$TOOLS/gen-nest" "$1" >program.c
}

# The program's first line gives its suffix, and then any flags that it needs.
generate_spellings() {
    local suffix needed
    "$TOOLS/gen-spelling" "$1" >program || return
    read -r _ suffix needed <program
    mv program "program.$suffix"
    inputs=(-I"$ROOT/testsuite/random/spelling" ${needed:+"$needed"} "program.$suffix" -lm)
    case $suffix in
    cc) compiler=$GXX ;;
    f90) compiler=$GFORTRAN ;;
    esac
}

generate_edges() {
    inputs=(program.c)
    "$TOOLS/gen-edges" "$1" >program.c
}

generate_mazes() {
    inputs=(program.c)
    "$TOOLS/gen-maze" "$1" >program.c
}

generate_loops() {
    inputs=(-I"$ROOT/testsuite/random" program.c "$TOOLS/loop-runtime.o")
    "$TOOLS/gen-loop" "$1" >program.c
}

generate_calls() {
    local suffix parts needed
    "$TOOLS/gen-calls" "$1" >program || return
    read -r _ suffix parts needed <program
    mv program "program.$suffix"
    read -ra inputs <<<"$needed"
    inputs+=(-I"$ROOT/testsuite/random" "program.$suffix")
    [[ $suffix == c ]] || compiler=$GXX
    if [[ $parts == split ]]; then
        printf '#define HELPERS\n#include "program.c"\n' >helpers.c
        inputs+=(-DSPLIT helpers.c)
    fi
}

generate_csmith() {
    inputs=(-isystem "${CSMITH_INCLUDE:-/usr/include/csmith}" program.c)
    csmith --seed "$1" --max-funcs 6 --no-argc >program.c
}

run_reference() {
    local command=("$compiler" -O0 -w -ffp-contract=off "${inputs[@]}" -o reference)
    run_limited "$COMPILE_TIMEOUT" reference.log "${command[@]}" ||
        fail "it does not compile at -O0" "$(quoted "${command[@]}")" "$(first_errors reference.log)"
    if [[ $sweep == csmith ]]; then
        run_limited 1 expected ./reference || skip "it does not finish at -O0"
    else
        run_limited "$RUN_TIMEOUT" expected ./reference ||
            fail "at -O0 it $(describe_status $?)" "$(quoted "${command[@]}")"
    fi
}

# Plain GCC is consulted only when something looks wrong.
compile_plain() {
    [[ -f plain ]] || run_limited "$COMPILE_TIMEOUT" plain.log "${plain[@]}" -o plain ||
        skip "plain GCC fails to compile it too"
}

# fail_with_commands REASON DETAIL TEST: TEST is how weft-bisect tells good from bad.
fail_with_commands() {
    fail "$1" "$(quoted "${command[@]}")" "$2" \
        "bisect: $(quoted "$ROOT/scripts/weft-bisect") '$3' $(quoted "${command[@]}")"
}

compile_with_weft() {
    run_limited "$COMPILE_TIMEOUT" weft.log "${command[@]}" -fopt-info-optimized=remarks
    local status=$?
    if ((status != 0)); then
        compile_plain
        fail_with_commands "the compiler $(describe_status $status)" "$(first_errors weft.log)" true
    fi
}

compare_output() {
    local problem="the output differs"
    if run_limited "$RUN_TIMEOUT" output ./weft; then
        cmp -s expected output && return
    else
        problem="the program $(describe_status $?)"
    fi
    compile_plain
    if ! run_limited "$RUN_TIMEOUT" plain.output ./plain || ! cmp -s expected plain.output; then
        skip "plain GCC differs from -O0 too"
    fi
    fail_with_commands "$problem" "$(diff expected output | grep -m 2 '^>')" \
        "timeout $RUN_TIMEOUT ./weft | cmp -s - expected"
}

compare_warnings() {
    [[ -n $(warnings_in weft.log) ]] || return 0
    compile_plain
    local added
    added=$(new_warnings weft.log plain.log)
    [[ -z $added ]] || fail "a new warning" "$(quoted "${command[@]}")" "$added"
}

check_seed() {
    local compiler=$GCC
    "generate_$sweep" "$1" || fail "the generator failed"
    seed_choices "$sweep $1"
    choose_flags
    choose_arguments
    set_weft_options "${arguments[@]}" verify
    plain=("$compiler" "${flags[@]}" -ffp-contract=off -fchecking "${LATE_WARNINGS[@]}" "${inputs[@]}")
    command=("${plain[@]}" "${weft[@]}" -o weft)
    quoted "${command[@]}" >compile-command
    run_reference
    compile_with_weft
    compare_output
    compare_warnings
    pass
}

case ${1:-} in
nests) : "${COUNT:=2000}" ;;
spellings) : "${COUNT:=300}" ;;
edges) : "${COUNT:=200}" ;;
mazes) : "${COUNT:=500}" ;;
loops) : "${COUNT:=200}" ;;
calls) : "${COUNT:=200}" ;;
csmith)
    : "${COUNT:=500}"
    command -v csmith >/dev/null || die "csmith is not installed; run make deps-long"
    ;;
*) die "usage: sweep.sh nests|spellings|edges|mazes|loops|calls|csmith" ;;
esac
: "${FIRST:=1}"
require_number FIRST 0
require_number COUNT 1
begin_sweep "$1"
mapfile -t seeds < <(seq "$FIRST" $((FIRST + COUNT - 1)))
run_cases check_seed "${seeds[@]}"
end_sweep
