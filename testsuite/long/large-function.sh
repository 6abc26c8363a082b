#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# large-function.sh blocks|statements|nests|gotos COUNT
# Prints a function with COUNT of the named parts, to show how compile time grows with them.

print_blocks() {
    echo "for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) {"
    for ((part = 1; part <= $1; part++)); do
        echo "    if (a[j * n + i] > $part) c[j * n + i] += b[i + $part];"
    done
    echo "}"
}

print_statements() {
    echo "for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) {"
    for ((part = 1; part <= $1; part++)); do
        echo "    c[(j + $part) * n + i] += a[j * n + i] * b[i + $part];"
    done
    echo "}"
}

print_nests() {
    for ((part = 1; part <= $1; part++)); do
        echo "for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) for (int k = 0; k < n; k++)"
        echo "    c[i * n + j] += a[i * n + k] * b[k * n + j] * $part;"
        echo "between($part);"
    done
}

# Each jump goes to one of the ten labels of its group, so most cycles have several entries.
print_gotos() {
    RANDOM=1
    for ((part = 0; part < $1; part++)); do
        echo "l$part: c[n & 255] += $part; n = a[n & 255];"
        echo "    if (n & $((1 << part % 13))) goto l$((part - part % 10 + RANDOM % 10));"
    done
    for (( ; part % 10 > 0; part++)); do
        echo "l$part:;"
    done
}

if ! [[ $# == 2 && $1 =~ ^(blocks|statements|nests|gotos)$ && $2 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: large-function.sh blocks|statements|nests|gotos COUNT" >&2
    exit 2
fi
echo "void between(int);"
echo "void large(int n, double *c, const double *a, const double *b) {"
"print_$1" "$2"
echo "}"
