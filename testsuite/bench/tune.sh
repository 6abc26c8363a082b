#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# The table of `make bench-tune': each kernel as weft-tune leaves it, over the same with the defaults.
#
# Usage: tune.sh WEFT-TUNE SECONDS RUNNERS 'COMPILER FLAG...' SOURCE...
set -euf

tuner=$1 budget=$2 runners=$3 compiler=$4
shift 4
objects=$runners/kernels
mkdir -p "$objects/tuned"

# Print the number of calls of the kernel $1 that take a quarter of a second.
calls_for() {
    "$runners/time-kernels" "$objects" 0.1 'weft weft' large "$1" | awk '
        $2 == "large" { print int(0.25 / ($4 * ($5 == "ms" ? 1e-3 : 1e-6))) + 1 }'
}

names=()
for source; do
    name=$(basename "$source" .c)
    [[ $name != *_fixed ]] || name+=.large
    names+=("$name")
    printf -v build '%s -DLARGE %q -o %q -lm' "$compiler" "$source" "$objects/tuned/$name.so"
    printf -v run '%q %q tuned %q %d' "$runners/run-kernel" "$objects" "$name" "$(calls_for "$name")"
    rm -f "$objects/tuned/$name.conf"
    "$tuner" --budget "$budget" --repeats 3 --build "$build" --run "$run" \
        --output "$objects/tuned/$name.conf" >"$objects/tuned/$name.log" 2>&1 || {
        cat "$objects/tuned/$name.log" >&2
        exit 1
    }
    echo "$name: $(sed -n '/^version/!{/^[a-z]/H}; ${x; s/\n/; /g; s/^; //; s/^$/the defaults/; p}' "$objects/tuned/$name.conf")"
done
echo
"$runners/time-kernels" "$objects" 4 'weft tuned' large "${names[*]}"
