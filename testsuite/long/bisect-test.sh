#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Tests weft-bisect on a mock compiler, which makes 40 rewrites of which a chosen one is wrong.

# shellcheck source=testsuite/long/common.sh
. "$(dirname -- "$0")/common.sh"

write_mock() {
    cat >'mock cc' <<'END'
#!/bin/sh
guilty=$1 symptom=$2 limit=40
for argument; do
    case $argument in
    -fplugin-arg-weft-limit=*) limit=${argument#*=} ;;
    -fopt-info-optimized=*) remarks=${argument#*=} ;;
    esac
done
[ "$limit" -le 40 ] || limit=40
seq -f 'a.c:%g:1: optimized: weft-tile: tiled' "$limit" >>"$remarks"
if [ "$limit" -lt "$guilty" ]; then echo right; else echo wrong; fi >result
[ "$symptom" != crash ] || grep -q right result
END
    chmod +x 'mock cc'
}

# expect STATUS LAST-LINE TEST GUILTY SYMPTOM
expect() {
    write_mock
    "$ROOT/scripts/weft-bisect" "$3" './mock cc' "$4" "$5" >output 2>&1
    local status=$?
    [[ $status == "$1" && $(tail -n 1 output) == *"$2"* ]] ||
        fail "expected status $1 and '$2'" "$(cat output)"
    pass
}

check_bisection() {
    case $1 in
    wrong-*) expect 0 "a.c:${1#*-}:1:" 'grep -q right result' "${1#*-}" output ;;
    crash) expect 0 a.c:7:1: true 7 crash ;;
    never-bad) expect 1 "passes with every rewrite" 'grep -q right result' 99 output ;;
    always-bad) expect 1 "no rewrite at all" 'grep -q right result' 0 output ;;
    esac
}

begin_sweep bisect
run_cases check_bisection wrong-{1,2,16,23,40} crash never-bad always-bad
end_sweep
