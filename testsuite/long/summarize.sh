#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# summarize.sh [--every-pass] SWEEP...
# Adds up finished sweeps.  With --every-pass, a pass that changed no program is a failure.

# shellcheck source=testsuite/long/common.sh
. "$(dirname -- "$0")/common.sh"

every_pass=false
if [[ ${1:-} == --every-pass ]]; then
    every_pass=true
    shift
fi
cd -- "$RESULTS" || exit 2
verdicts=$(cat -- "${@/%//verdicts}") || exit 2
passed=$(grep -c ^PASS <<<"$verdicts")
failed=$(grep -c ^FAIL <<<"$verdicts")

printf '%-20s' "programs changed by"
printf ' %10s' "$@"
echo
idle=()
for pass in $(all_passes); do
    printf '  %-18s' "$pass"
    for sweep; do
        printf ' %10d' "$(grep -cxF -- "$pass" "$sweep/fired")"
    done
    echo
    grep -qxF -- "$pass" "${@/%//fired}" || idle+=("$pass")
done

sed -n 's/^SKIP \([^ ]*\) [^:]*: /skipped in \1: /p' <<<"$verdicts" | sort | uniq -c
sed -n 's/^FAIL/FAIL:/p' <<<"$verdicts" | sort -V
if $every_pass; then
    for pass in "${idle[@]}"; do
        echo "FAIL: $pass never fired"
        ((++failed))
    done
fi
echo "$passed passed, $failed failed"
((failed == 0 && passed > 0))
