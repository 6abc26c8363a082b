#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Puts Weft's passes in the place of GCC's own.  Each of PROGRAMS (zlib, binutils) is built at -O2 in
# three ways, tested, and run under callgrind:
#   plain   by GCC alone
#   off     with the counterparts of PASSES switched off, and no rewrite by Weft
#   weft    with PASSES in their place
# BUILDS names those to make again; the others are kept from the last run.  The script fails if a
# test does, if a counterpart ran, or if a workload needs over MARGIN percent more instructions.

# shellcheck source=testsuite/long/common.sh
. "$(dirname -- "$0")/common.sh"
# shellcheck source=testsuite/long/recipes.sh
. "$ROOT/testsuite/long/recipes.sh"

: "${PROGRAMS:=zlib binutils}" "${BUILDS:=plain off weft}" "${PASSES:=loop,redundancy}" "${MARGIN:=3}"
# What the redundancy family must switch off.  dce5 and dce6 clear up inside the loop optimizer.
COUNTERPARTS='^((ccp|copyprop|fre|pre|sink|reassoc|tailr|cddce)[0-9]*|dce[2347])$'

# count NAME COMMAND...: logs the instructions run in all, and those of the program itself.
count() {
    valgrind -q --tool=callgrind --compress-strings=no --callgrind-out-file=profile "${@:2}" \
        >"$1.output" || die "$1 fails in $PWD"
    awk -v name="$1" -v program="ob=$(realpath -- "$2")" '
        /^ob=/ { is_own = $0 == program }
        /^calls=/ { getline; next }
        /^[-+*0-9]/ { all += $2; own += is_own * $2 }
        END { printf "%s %.0f %.0f\n", name, all, own }' profile >>counts
}

run_zlib() {
    local level
    cat -- "$GCC_SOURCE"/zlib/*.[ch] >text
    for level in -1 -6 -9; do
        count "minigzip$level" ./minigzip "$level" <text
    done
    count minigzip-d ./minigzip -d <minigzip-6.output
}

run_binutils() {
    local program=../plain/binutils/elfedit archive=../plain/bfd/.libs/libbfd.a
    count objdump binutils/objdump -dr "$archive"
    count readelf binutils/readelf -aW --debug-dump=frames "$archive"
    count nm binutils/nm-new -nC "$archive"
    count size binutils/size "$archive"
    count strings binutils/strings "$archive"
    count objcopy binutils/objcopy -O srec "$program" /dev/stdout
    cp -- "$archive" copy.a && count ar binutils/ar sD copy.a
}

# make_build PROGRAM BUILD
make_build() (
    local weft=()
    [[ $2 == off ]] && set_weft_options "passes=$PASSES" replace limit=0
    [[ $2 == weft ]] && set_weft_options "passes=$PASSES" replace
    rm -rf -- "$2" && mkdir -- "$2" && cd -- "$2" || exit 2
    # shellcheck disable=SC2016 # The last -O wins over the recipe's own.
    make_compiler sh -c 'exec "$@" -O2' cc "$GCC" "${weft[@]}" -fplugin="$BUILD/long/times.so" \
        -fplugin-arg-times-log="$PWD/times"
    "build_$1" >build.log 2>&1 || die "$1 does not build; see $PWD/build.log"
    mv times build.times
    "test_$1" >test.log 2>&1
    "run_$1"
)

report_counts() {
    printf '%-12s %14s %8s %8s   %s\n' instructions plain off weft "weft, without libraries"
    paste plain/counts off/counts weft/counts | awk -v margin="$MARGIN" '
        function more(count, base) { return 100 * (count / base - 1) }
        {
            printf "%-12s %14.0f %+7.2f%% %+7.2f%%   %+.2f%%\n", $1, $2, more($5, $2), more($8, $2),
                more($9, $3)
            if (more($8, $2) > margin) missed = missed "FAIL: " $1 " is over the margin\n"
        }
        END { printf "%s", missed }'
}

# GCC's side is each pass instance that ran in the plain build and not in the one with Weft.
report_times() {
    awk -v counterparts="$COUNTERPARTS" '
        function row(side, kind) { printf "%-4s %-20s %8.3f\n", side, kind, total[side, kind] | "sort" }
        function add(side, name, seconds) {
            sub(/[0-9]+$/, "", name)
            total[side, name] += seconds
            sum[side] += seconds
        }
        NR == FNR { plain[$1] += $2; next }
        { weft[$1] += $2 }
        END {
            for (name in plain) if (!(name in weft)) add("GCC", name, plain[name])
            for (name in weft) if (name ~ /^weft-/) add("Weft", substr(name, 6), weft[name])
            for (key in total) { split(key, part, SUBSEP); row(part[1], part[2]) }
            close("sort")
            printf "compile time, s: GCC %.2f, Weft %.2f, ratio %.2f\n", sum["GCC"], sum["Weft"],
                sum["GCC"] ? sum["Weft"] / sum["GCC"] : 0
            for (name in weft) if (name ~ counterparts) print "FAIL: " name " still runs"
        }' plain/build.times weft/build.times
}

report_tests() {
    local output
    comm -13 <(grep '^FAIL' plain/test.log | sort) <(grep '^FAIL' weft/test.log | sort)
    for output in plain/*.output; do
        cmp -s "$output" "weft/${output#*/}" || echo "FAIL: ${output#*/} differs"
    done
}

type -P valgrind >/dev/null || die "valgrind is not installed; run make deps-long"
require_number JOBS 1
read -ra programs <<<"$PROGRAMS"
for word in "${programs[@]}"; do
    [[ $word =~ ^(zlib|binutils)$ ]] || die "unknown program '$word'; use zlib, binutils"
done
for word in $BUILDS; do
    [[ $word =~ ^(plain|off|weft)$ ]] || die "unknown build '$word'; use plain, off, weft"
done
unpack_for "${programs[@]}"
status=0
for program in "${programs[@]}"; do
    mkdir -p -- "$RESULTS/replace/$program" && cd -- "$RESULTS/replace/$program" || exit 2
    for build in plain off weft; do
        if [[ " $BUILDS " == *" $build "* || ! -f $build/counts ]]; then
            make_build "$program" "$build" || exit
        fi
    done
    echo "== $program"
    { report_counts && report_times && report_tests; } | tee report
    grep -q '^FAIL' report && status=1
done
exit $status
