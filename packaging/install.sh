#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: install.sh install PLUGIN TUNER | install.sh uninstall
# The folders are in WEFT_DESTDIR, WEFT_PREFIX and WEFT_PLUGINDIR.
set -eu

die() {
    printf '%s\n' "$@" >&2
    exit 1
}

case $WEFT_PLUGINDIR in
/*) ;;
*) die "GCC names no folder for plugins: run 'make deps', or give PLUGINDIR= as an absolute path" ;;
esac
# No shell has seen the tilde in "make PREFIX=~/.local", if it was dash.
case $WEFT_PREFIX in
\~ | \~/*) WEFT_PREFIX=$HOME${WEFT_PREFIX#?} ;;
esac

prefix=$WEFT_DESTDIR$WEFT_PREFIX
plugin=$WEFT_DESTDIR$WEFT_PLUGINDIR/weft.so
# The plugins that the other files serve, one a line.
register=$prefix/share/weft/plugins

require_writable() {
    mkdir -p -- "$1" 2>/dev/null && [ -w "$1" ] ||
        die "Cannot write to $1." \
            "Run 'sudo make install', or choose folders of your own with PREFIX= and PLUGINDIR=."
}

# put MODE FILE PATH: a compiler that runs meanwhile sees the old file or the new one.
put() {
    install -D -m "$1" -- "$2" "$3.new" && mv -f -- "$3.new" "$3"
    printf 'installed %s\n' "$3"
}

other_plugins() {
    [ ! -f "$register" ] || grep -vxF -- "$WEFT_PLUGINDIR/weft.so" "$register" || true
}

install_all() {
    umask 022
    require_writable "${plugin%/*}"
    require_writable "${register%/*}"
    put 644 "$1" "$plugin"
    put 755 "$2" "$prefix/bin/weft-tune"
    put 644 include/weft.h "$prefix/include/weft.h"
    put 644 docs/weft.1 "$prefix/share/man/man1/weft.1"
    ln -sf weft.1 "$prefix/share/man/man1/weft-tune.1"
    others=$(other_plugins)
    printf '%s\n' ${others:+"$others"} "$WEFT_PLUGINDIR/weft.so" >"$register"
}

uninstall_all() {
    rm -fv -- "$plugin"
    others=$(other_plugins)
    if [ -n "$others" ]; then
        printf '%s\n' "$others" >"$register"
        return
    fi
    rm -fv -- "$prefix/bin/weft-tune" "$prefix/include/weft.h" "$prefix/share/man/man1/weft.1" \
        "$prefix/share/man/man1/weft-tune.1" "$register"
    [ ! -d "${register%/*}" ] || rmdir -- "${register%/*}"
}

command=$1
shift
"${command}_all" "$@"
