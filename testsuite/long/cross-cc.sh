#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# cross-cc.sh EMULATOR COMPILER ARGUMENT...
# Runs a cross compiler.  If it links a program, that becomes PROGRAM.elf, and PROGRAM a script that
# runs it under the emulator.

emulator=$1 program=a.out previous=
shift
for argument; do
    case $argument in
    -c | -S | -E | -r | -shared) exec "$@" ;;
    esac
    [ "$previous" = -o ] && program=$argument
    previous=$argument
done

"$@" || exit
[ -f "$program" ] && [ "$(head -c 4 -- "$program")" = "$(printf '\177ELF')" ] || exit 0
mv -- "$program" "$program.elf"
quoted=$(realpath -- "$program.elf" | sed "s/'/'\\\\''/g")
printf '#!/bin/sh\nexec %s '\''%s'\'' "$@"\n' "$emulator" "$quoted" >"$program"
chmod +x -- "$program"
