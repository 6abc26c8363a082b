#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: simulate.sh FOLDER LLVM_MCA CPU COMPILER WEFT_OPTIONS SOURCE...
# Prints the simulated cycles that an iteration of each inner loop takes, built in four ways.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
folder=$1 mca=$2 cpu=$3 compiler=$4 weft=$5
shift 5
mkdir -p "$folder"

for build in gcc sms modulo list; do
    case $build in
    gcc) options= ;;
    sms) options='-fmodulo-sched -fmodulo-sched-allow-regmoves' ;;
    modulo) options="$weft -fplugin-arg-weft-passes=modulo" ;;
    list) options="$weft -fplugin-arg-weft-passes=list -fplugin-arg-weft-replace" ;;
    esac
    for source; do
        # shellcheck disable=SC2086
        $compiler -mcpu="$cpu" -ffp-contract=off -g1 $options -S "$source" -o "$folder/kernel.s"
        awk -v kernel="$(basename "$source" .c)" -f "$here/inner-loops.awk" "$folder/kernel.s"
    done >"$folder/$build.s"
    "$mca" -mtriple="$($compiler -dumpmachine)" -mcpu="$cpu" -all-views=false -summary-view \
        "$folder/$build.s" >"$folder/$build.mca"
done

echo
echo "Simulated cycles an iteration, $cpu"
cd "$folder"
awk -f "$here/compare-loops.awk" gcc.s gcc.mca sms.s sms.mca modulo.s modulo.mca list.s list.mca
