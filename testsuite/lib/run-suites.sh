#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: run-suites.sh FOLDER MAKE TARGET...
# Makes each TARGET, keeping its output in FOLDER, and adds up their lines `N passed, N failed`.
set -u

folder=$1 make=$2
shift 2
mkdir -p "$folder"
passed=0 failed=0

add_up() {
    counts=$(sed -n 's/^\([0-9][0-9]*\) passed, \([0-9][0-9]*\) failed$/\1 \2/p' "$1" | tail -n 1)
    counts=${counts:-0 0}
    suite_passed=${counts% *} suite_failed=${counts#* }
    # A suite that broke down, or ran nothing, has failed even if it counted no failure.
    if [ "$suite_failed" -eq 0 ] && { [ ! -f "$1.ok" ] || [ "$suite_passed" -eq 0 ]; }; then
        suite_failed=1
    fi
    passed=$((passed + suite_passed)) failed=$((failed + suite_failed))
}

for suite; do
    log=$folder/$suite.log
    rm -f "$log.ok"
    echo "== $suite"
    { "$make" "$suite" && : >"$log.ok"; } | tee "$log"
    add_up "$log"
done

echo '== total'
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
