#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Measures what the default passes cost.  PARTS chooses among zlib, binutils and growth.
# All times are CPU times, taken alternately with and without Weft.

# shellcheck source=testsuite/long/common.sh
. "$(dirname -- "$0")/common.sh"
# shellcheck source=testsuite/long/recipes.sh
. "$ROOT/testsuite/long/recipes.sh"

MEASURE_CC=$ROOT/testsuite/long/measure-cc.sh

# report LABEL sum|best|peak LOG: one row, from lines "plain|weft USER SYSTEM KIB".
report() {
    awk -v label="$1" -v how="$2" '
        { value = how == "peak" ? $4 / 1024 : $2 + $3 }
        how == "sum" { result[$1] += value }
        how == "peak" && value > result[$1] { result[$1] = value }
        how == "best" && (!($1 in result) || value < result[$1]) { result[$1] = value }
        END {
            plain = result["plain"]; weft = result["weft"]
            printf "%-36s %9.2f %9.2f %+9.2f %8.3f\n", label, plain, weft, weft - plain,
                plain ? weft / plain : 0
        }' "$3"
}

# Each workload is given the directory of a build and the label for its line in run.log.
run_zlib() {
    command time -q -a -o run.log -f "$2 %U %S %M" "$1/minigzip" -6 <"$large_input" >/dev/null
}

run_binutils() {
    command time -q -a -o run.log -f "$2 %U %S %M" \
        "$1/binutils/objdump" -d "$baseline/binutils/objdump" "$baseline/binutils/ar" >/dev/null
}

measure_program() {
    local program=$1 round
    unpack_for "$program"
    build_baseline "$program" || die "plain GCC does not build $program; see $baseline/build.log"
    make_compiler "$MEASURE_CC" "$PWD/compile.log" "$PLUGIN" "$GCC"
    JOBS=1 "build_$program" >build.log 2>&1 || die "$program does not build; see $PWD/build.log"
    report "$program: compile time, s" sum compile.log
    report "$program: peak memory, MiB" peak compile.log
    for ((round = 0; round < 5; round++)); do
        if ! "run_$program" "$baseline" plain || ! "run_$program" . weft; then
            die "$program does not run"
        fi
    done
    report "$program: run time, s" best run.log
}

# measure_function KIND COUNT
measure_function() {
    local round
    "$ROOT/testsuite/long/large-function.sh" "$1" "$2" >"$1-$2.c"
    for ((round = 0; round < 3; round++)); do
        "$MEASURE_CC" "$1-$2.log" "$PLUGIN" "$GCC" -O3 -c "$1-$2.c" || die "$1-$2.c does not compile"
    done
    report "function of $2 $1, s" best "$1-$2.log"
    "$GCC" -O3 -c "$1-$2.c" -fplugin="$PLUGIN" -fplugin="$BUILD/long/times.so" \
        -fplugin-arg-times-log="$1-$2.times"
    awk '/^weft-/ { sum += $2 } END { printf "%-56s %+9.2f\n", "  of which in the passes", sum }' \
        "$1-$2.times"
}

measure_growth() {
    local part
    for part in blocks:30 statements:30 nests:4 gotos:100; do
        measure_function "${part%:*}" "${part#*:}"
        measure_function "${part%:*}" $((10 * ${part#*:}))
    done
}

type -P time >/dev/null || die "GNU time is not installed; run make deps-long"
read -ra parts <<<"${PARTS:-zlib binutils growth}"
for part in "${parts[@]}"; do
    [[ $part =~ ^(zlib|binutils|growth)$ ]] || die "unknown part '$part'; use zlib, binutils, growth"
done
begin_sweep cost
large_input=$("$GCC" -print-prog-name=cc1)
printf '%-36s %9s %9s %9s %8s\n' "" plain Weft added ratio
for part in "${parts[@]}"; do
    mkdir -p -- "$work/$part" && cd -- "$work/$part" || exit 2
    if [[ $part == growth ]]; then
        measure_growth
    else
        measure_program "$part"
    fi
done
