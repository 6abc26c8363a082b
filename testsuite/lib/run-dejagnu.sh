#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: run-dejagnu.sh FOLDER
# Runs the DejaGnu suite with $RUNTESTFLAGS, leaves weft.sum and weft.log in FOLDER, and counts.
set -u

testsuite=$(cd "$(dirname "$0")/.." && pwd)
cd "$1" || exit
rm -rf weft.sum weft.log dejagnu

# Each of the two runs takes the next test that the other has not.
run() {
    mkdir -p "dejagnu/$1"
    # xargs honours the quotes in RUNTESTFLAGS without evaluating anything.
    printf '%s\n' "${RUNTESTFLAGS:-}" | DEJAGNU=$testsuite/config/site.exp \
        xargs runtest --tool weft --srcdir "$testsuite" --outdir "dejagnu/$1"
}

run 1 &
run 2
status=$?
wait $! || status=$?

cat dejagnu/[12]/weft.log >weft.log
cat dejagnu/[12]/weft.sum >weft.sum
# runtest shows the other kinds of failure itself.
grep '^UNRESOLVED: ' weft.sum
passed=$(grep -c '^PASS: ' weft.sum)
failed=$(grep -cE '^(FAIL|XPASS|UNRESOLVED|ERROR): ' weft.sum)
if [ "$failed" -eq 0 ] && { [ "$status" -ne 0 ] || [ "$passed" -eq 0 ]; }; then
    echo 'FAIL: runtest broke down or ran no test'
    failed=1
fi

echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
