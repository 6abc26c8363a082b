#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: dist.sh FOLDER NAME
# Writes FOLDER/NAME.tar.gz: the files that git tracks, or outside a checkout all but the builds.
set -eu

list_files() {
    if [ -e .git ]; then
        git ls-files -z
    else
        find . \( -path ./build -o -samefile "$1" \) -prune -o -type f -printf '%P\0'
    fi
}

mkdir -p -- "$1"
list_files "$1" | LC_ALL=C sort -z >"$1/$2.files"
tar --null --files-from "$1/$2.files" --transform "s,^,$2/,S" --owner=0 --group=0 --numeric-owner \
    -czf "$1/$2.tar.gz"
rm -- "$1/$2.files"
echo "wrote $1/$2.tar.gz"
