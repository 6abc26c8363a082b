#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Measures normalization on real code: the files of zlib, libiberty and binutils with the most gotos.
# Growth is the machine code over plain GCC's; the share is the pass's part of the compile time.

# shellcheck source=testsuite/long/common.sh
. "$(dirname -- "$0")/common.sh"
# shellcheck source=testsuite/long/recipes.sh
. "$ROOT/testsuite/long/recipes.sh"

MODES=(plain default selector boolean)

# measure FILE MODE: prints the bytes of code, and the seconds of the pass and of the compilation.
measure() {
    case $2 in
    plain) set_weft_options passes=none ;;
    default) set_weft_options passes=normalize ;;
    *) set_weft_options passes=normalize force "normalize-factor=$2" ;;
    esac
    rm -f passes
    command time -q -o total -f '%U %S' "$GCC" -O2 -w -DHAVE_CONFIG_H -DDEBUGDIR='""' "${includes[@]}" "${weft[@]}" \
        -fplugin="$BUILD/long/times.so" -fplugin-arg-times-log=passes -c "$1" -o file.o ||
        die "$1 does not compile"
    size -A file.o | awk '/^\.text/ { bytes += $2 } END { printf "%d ", bytes }'
    awk '$1 == "weft-normalize" { seconds = $2 } END { printf "%f ", seconds }' passes
    awk '{ printf "%f ", $1 + $2 }' total
}

# measure_files FILE...: with the flags in "includes".
measure_files() {
    local file mode
    for file; do
        printf '%s %d ' "${file##*/}" "$(grep -cw goto "$file")"
        for mode in "${MODES[@]}"; do
            measure "$file" "$mode"
        done
        echo
    done
}

report() {
    awk 'function row(name, f,    mode) {
            printf "%-14s %6d %8d", name, f[2], f[3]
            for (mode = 6; mode <= 12; mode += 3)
                printf " %+8.1f%% %6.2f%%", 100 * (f[mode] / f[3] - 1), 100 * f[mode + 1] / f[mode + 2]
            print ""
        }
        BEGIN {
            printf "%30s %17s %17s %17s\n", "", "default", "force, selector", "force, boolean"
            printf "%-14s %6s %8s", "file", "gotos", "bytes"
            for (i = 0; i < 3; i++) printf " %9s %7s", "growth", "share"
            print ""
        }
        { split($0, fields); row($1, fields); for (i = 2; i <= NF; i++) sums[i] += $i }
        END { row("all", sums) }' results
}

begin_sweep normalize
unpack_for zlib binutils
build_baseline binutils || die "plain GCC does not build binutils; see $baseline/build.log"
cd -- "$work" || exit 2
{
    includes=()
    measure_files "$GCC_SOURCE"/zlib/inf{late,fast}.c
    includes=(-I"$baseline/libiberty" -I"$GCC_SOURCE/include")
    measure_files "$GCC_SOURCE"/libiberty/{regex,rust-demangle}.c
    includes=(-I"$baseline"/{binutils,bfd} -I"$BINUTILS_SOURCE"/{bfd,include,zlib})
    measure_files "$BINUTILS_SOURCE"/binutils/{stabs,objcopy}.c
    includes=(-I"$baseline/bfd" -I"$BINUTILS_SOURCE"/{bfd,include})
    measure_files "$BINUTILS_SOURCE"/bfd/{elflink,elf,dwarf2,coffgen,srec}.c
} >results
report
