#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Installs Weft as a new user would: from a git URL, from the tarball and from the Debian package.
# Each goes into a folder of its own and must then, with its sources deleted, speed up the example.

# shellcheck source=testsuite/long/common.sh
. "$(dirname -- "$0")/common.sh"

user_make() {
    env -u MAKEFLAGS -u MAKELEVEL make GCC="$GCC" "$@" >>make.log 2>&1 ||
        fail "make $* fails" "$(first_errors make.log)"
}

from_git() {
    git clone --quiet "file://$ROOT" source || fail "git does not clone it"
    user_make -C source install DESTDIR="$PWD/a root" PREFIX=/usr
}

from_tarball() {
    user_make -C "$ROOT" dist BUILD="$PWD"
    mkdir source && tar -xf weft-*.tar.gz -C source --strip-components=1
    user_make -C source install DESTDIR="$PWD/a root" PREFIX=/usr
}

from_package() {
    user_make -C "$ROOT" deb BUILD="$BUILD"
    local package=("$BUILD"/weft-gcc-"$("$GCC" -dumpversion)"_*.deb)
    dpkg-deb --field "${package[0]}" Depends | grep -qE '^gcc-[0-9]+ \(= ' ||
        fail "the package does not depend on one version of GCC"
    dpkg-deb --extract "${package[0]}" "a root"
}

check_source() {
    "from_$1"
    rm -rf source
    local folder command=("$GCC" -O3 -ffp-contract=off "$ROOT/examples/matmul.c")
    folder=$PWD/a\ root$("$GCC" -print-file-name=plugin)
    "${command[@]}" -o plain && "${command[@]}" -iplugindir="$folder" -fplugin=weft -o weft \
        -I"a root/usr/include" -include weft.h -fopt-info-optimized=remarks || fail "it does not load"
    grep -q weft-jam remarks || fail "it does not optimize"
    [[ $(./plain 200 | cut -d ' ' -f 2) == "$(./weft 200 | cut -d ' ' -f 2)" ]] || fail "the results differ"
    "a root/usr/bin/weft-tune" --version >/dev/null || fail "the tuner does not run"
    compgen -G "a root/usr/share/man/man1/weft-tune.1*" >/dev/null || fail "there is no manual page"
    user_make -C "$ROOT" uninstall DESTDIR="$PWD/a root" PREFIX=/usr
    [[ $1 == package || -z $(find "a root" ! -type d) ]] || fail "make uninstall leaves files"
    pass
}

[[ -z $EMULATOR ]] || die "this check needs a native compiler"
begin_sweep install
for source in git tarball package; do
    run_case check_source "$source"
done
end_sweep
