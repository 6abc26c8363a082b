#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Build matmul.c with and without Weft, run both and compare them.
#
# Usage: demo.sh DIRECTORY 'COMPILER FLAG...' 'WEFT-FLAG...'
set -euf

directory=$1 compiler=$2 weft_flags=$3
source=$(dirname "$0")/matmul.c

# shellcheck disable=SC2086 # The command is a list of words.
build() {
    echo "\$ $2 $source"
    $2 "$source" -o "$directory/$1"
}

run() {
    "$directory/$1" >"$directory/$1.out"
    read -r _ checksum _ seconds _ <"$directory/$1.out"
    printf '%-13s %s s, checksum %s\n' "$2" "$seconds" "$checksum"
}

mkdir -p "$directory"
: >"$directory/remarks"
build plain "$compiler"
build weft "$compiler $weft_flags -fopt-info-optimized-missed=$directory/remarks"
echo
grep ': weft-' "$directory/remarks" || echo "Weft made no remarks."
echo

run plain "without Weft:"
plain_seconds=$seconds plain_checksum=$checksum
run weft "with Weft:"
awk "BEGIN { if ($seconds > 0) printf \"speed-up:     %.1fx\n\", $plain_seconds / $seconds }"
if [ "$checksum" != "$plain_checksum" ]; then
    echo "The results DIFFER."
    exit 1
fi
echo "The results match."
