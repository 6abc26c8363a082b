# shellcheck shell=bash
# SPDX-License-Identifier: GPL-3.0-or-later
# What the sweeps share: settings, running cases in parallel, and recording their results.
#
# A sweep works in $RESULTS/NAME.  There "verdicts" has a line for each case, "fired" has a line for
# each pass that changed a case, and a failed case keeps its directory.

set -u
export LC_ALL=C

ROOT=$(realpath -- "$(dirname -- "${BASH_SOURCE[0]}")/../..")
BUILD=$(realpath -m -- "${BUILD:-$ROOT/build}")
PLUGIN=$(realpath -m -- "${PLUGIN:-$BUILD/weft.so}")
RESULTS=$(realpath -m -- "${RESULTS:-$BUILD/long/results}")
: "${GCC:=gcc}" "${GXX:=g++}" "${GFORTRAN:=gfortran}" "${JOBS:=2}"
: "${COMPILE_TIMEOUT:=180}" "${RUN_TIMEOUT:=20}" "${MODES:=default forced replaced}"
EMULATOR=$(sh "$ROOT/scripts/emulator" "$GCC")

die() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
    exit 2
}

# require_number NAME MINIMUM
require_number() {
    if ! [[ ${!1} =~ ^(0|[1-9][0-9]{0,14})$ ]] || ((${!1} < $2)); then
        die "$1 must be a whole number from $2 up, not '${!1}'"
    fi
}

all_passes() {
    sed -n 's/^PASS([A-Z_0-9]*, *"\([^"]*\)".*/\1/p' "$ROOT/include/weft/passes.def"
}

# Sets the array "weft" to the options that load the plugin with the given arguments.
set_weft_options() {
    weft=("-fplugin=$PLUGIN" "${@/#/-fplugin-arg-weft-}")
}

# The same for one of the modes in which outside code is built.
set_weft_mode() {
    case $1 in
    default) set_weft_options ;;
    forced) set_weft_options passes=all force verify && weft+=(-fchecking) ;;
    replaced) set_weft_options passes=all force verify replace && weft+=(-fchecking) ;;
    *) die "unknown mode '$1'; the modes are default, forced and replaced" ;;
    esac
}

# The arguments as one line that a shell reads back unchanged.
quoted() {
    local line
    printf -v line '%q ' "$@"
    printf '%s\n' "${line% }"
}

# write_script PATH COMMAND...: the script adds its own arguments to the command.
write_script() {
    printf '#!/usr/bin/env bash\nexec %s "$@"\n' "$(quoted "${@:2}")" >"$1" && chmod +x -- "$1"
}

# Puts cross-cc.sh in front of each compiler, so that what they link can be run like any program.
emulate_programs() {
    local name
    for name in GCC GXX GFORTRAN; do
        write_script "$work/${name,,}" "$ROOT/testsuite/long/cross-cc.sh" "$EMULATOR" "${!name}"
        printf -v "$name" %s "$work/${name,,}"
    done
    RUN_TIMEOUT=$((5 * RUN_TIMEOUT))
}

begin_sweep() {
    require_number JOBS 1
    [[ -f $PLUGIN ]] || die "no plugin at $PLUGIN; run make"
    sweep=$1
    work=$RESULTS/$sweep
    rm -rf -- "$work"
    mkdir -p -- "$work" && touch -- "$work/verdicts" "$work/fired" || exit 2
    [[ -z $EMULATOR ]] || emulate_programs
    ulimit -c 0
}

# The verdicts.  Each ends the case, which runs in a subshell inside its own directory.
conclude() {
    printf '%s %s %s\n' "$1" "$sweep" "$case_name${2:+: $2}" >>"$work/verdicts"
    if [[ -f remarks ]]; then
        sed -n 's/.* optimized: *weft-\([a-z-]*\):.*/\1/p' remarks | sort -u >>"$work/fired"
    fi
    [[ $1 == FAIL || -n ${KEEP:-} ]] || rm -rf -- "$case_directory"
    exit 0
}

pass() {
    conclude PASS
}

# skip REASON
skip() {
    conclude SKIP "$1"
}

# fail REASON [DETAIL...]
fail() {
    local report
    report=$(printf '%s\n' "cd $(quoted "$case_directory")" "${@:2}" | sed '/^$/d; s/^/    /')
    printf 'FAIL: %s %s: %s\n%s\n' "$sweep" "$case_name" "$1" "$report" |
        tee -- "$case_directory/failure"
    conclude FAIL "$1"
}

run_case() {
    case_name=$2
    case_directory=$work/${case_name//\//_}
    (mkdir -- "$case_directory" && cd -- "$case_directory" && "$1" "$case_name" </dev/null
        exit 1) || (fail "the sweep's script stopped without a verdict")
}

# run_cases FUNCTION CASE...
run_cases() {
    local check=$1 started=0 name
    shift
    # Background jobs ignore an interrupt; each ends with its case.
    trap 'wait; exit 130' INT
    for name; do
        ((started < JOBS)) || wait -n
        run_case "$check" "$name" &
        ((++started % 200)) || echo "$sweep: $started of $#"
    done
    wait
}

# A sweep that is part of a larger check leaves the summary to that.
end_sweep() {
    [[ -n ${NO_SUMMARY:-} ]] || exec "$ROOT/testsuite/long/summarize.sh" "$sweep"
}

# run_limited SECONDS OUTPUT COMMAND...: the shell's own note of a signal goes to OUTPUT too.
run_limited() {
    { timeout -k 2 "$1" "${@:3}"; } >"$2" 2>&1
}

describe_status() {
    if (($1 == 124)); then
        echo "timed out"
    elif (($1 > 128)); then
        echo "died of SIG$(kill -l "$1" 2>/dev/null)"
    else
        echo "ended with status $1"
    fi
}

# The place and option of each warning in a log.  Its text may quote values that a rewrite changes,
# the link warns about the number of its partitions, and Weft about pragmas that it cannot honour.
warnings_in() {
    sed -n '/^lto-wrapper: /d; /warning: weft: /d; s/: [Ww]arning: .*\(\[-W[^]]*\]\)$/ \1/p; t; /[Ww]arning: /p' "$1" | sort -u
}

# new_warnings WEFT-LOG PLAIN-LOG
new_warnings() {
    comm -23 <(warnings_in "$1") <(warnings_in "$2")
}

first_errors() {
    grep -m 3 -E '[Ee]rror:|\] Error ' "$1" || tail -n 3 "$1"
}
