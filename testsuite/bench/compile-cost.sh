#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# The table of `make bench-compile': what Weft adds to the cost of compiling each source.
#
# Usage: compile-cost.sh RESOURCES 'COMPILER FLAG...' 'WEFT-FLAG...' SOURCE...
set -euf

resources=$1 compiler=$2 weft_flags=$3
shift 3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Print the CPU seconds, the peak KiB and the bytes of code for the command $1 on the source $2.
cost() {
    # shellcheck disable=SC2086 # The command is a list of words.
    usage=$("$resources" $1 -DLARGE -c "$2" -o "$scratch/kernel.o") || exit
    echo "$usage $(size -A "$scratch/kernel.o" | awk '/^\.text/ { sum += $2 } END { print sum }')"
}

for source; do
    plain=$(cost "$compiler" "$source")
    woven=$(cost "$compiler $weft_flags" "$source")
    echo "$(basename "$source" .c) $plain $woven" >>"$scratch/costs"
    [ ! -t 2 ] || printf . >&2
done
[ ! -t 2 ] || echo >&2

awk '
function track(what, value) {
    total[what] += value
    if (NR == 1 || value > most[what]) {
        most[what] = value
        worst[what] = $1
    }
    return value
}
function summarize(what, format) {
    printf "extra %s: mean " format ", most " format " (%s)\n",
        what, total[what] / NR, most[what], worst[what]
}
BEGIN {
    printf "%-18s %17s %17s %17s\n", "", "CPU seconds", "peak MiB", "bytes of code"
    printf "%-18s %8s %8s %8s %8s %8s %8s\n",
        "kernel", "gcc", "weft", "gcc", "weft", "gcc", "weft"
}
{
    printf "%-18s %8.2f %+8.2f %8.1f %+8.1f %8d %+8d\n", $1,
        $2, track("time", $5 - $2),
        $3 / 1024, track("memory", ($6 - $3) / 1024),
        $4, track("code", $7 - $4)
}
END {
    print ""
    summarize("time", "%.2f s")
    summarize("memory", "%.1f MiB")
    summarize("code", "%d bytes")
}' "$scratch/costs"
