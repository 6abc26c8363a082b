#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: run-unit.sh PROGRAM...
# Runs unit tests, which print a PASS or FAIL line for each test, and counts those lines.
set -u

passed=0 failed=0
for program; do
    timeout "${UNIT_TIMEOUT:-300}" "$program" >"$program.log" 2>&1
    status=$?
    passes=$(grep -c '^PASS: ' "$program.log")
    failures=$(grep -c '^FAIL: ' "$program.log")
    grep -v '^PASS: ' "$program.log"
    if [ "$failures" -eq 0 ] && { [ "$status" -ne 0 ] || [ "$passes" -eq 0 ]; }; then
        printf 'FAIL: %s: exit status %s after %s tests\n' "$program" "$status" "$passes"
        failures=1
    fi
    passed=$((passed + passes)) failed=$((failed + failures))
done

echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
