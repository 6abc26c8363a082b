#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# measure-cc.sh LOG PLUGIN COMPILER ARGUMENT...
# Stands in for a compiler.  It makes each object twice, back to back, so that a change in the
# machine's load affects both alike, and logs "plain|weft USER SYSTEM KIB".  Weft's object stays.

log=$1 plugin=$2 compiler=$3
shift 3
if [[ " $* " != *" -c "* || $* == *conftest* ]]; then
    exec "$compiler" "$@"
fi
command time -q -a -o "$log" -f 'plain %U %S %M' "$compiler" "$@" || exit
command time -q -a -o "$log" -f 'weft %U %S %M' "$compiler" -fplugin="$plugin" "$@"
