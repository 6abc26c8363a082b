# shellcheck shell=bash
# SPDX-License-Identifier: GPL-3.0-or-later
# Unpacks, once, the parts of Debian's source packages that the checks use.

GCC_SOURCE=$BUILD/long/gcc-source
BINUTILS_SOURCE=$BUILD/long/binutils-source

# unpack PACKAGE ARCHIVE DIRECTORY PATH...: each PATH is below the archive's top directory.
unpack() {
    local package=$1 archive=$2 directory=$3 paths=("${@:4}")
    [[ -d $directory ]] && return
    [[ -f $archive ]] || die "$package is not installed; run make deps-long"
    echo "unpacking $archive"
    rm -rf -- "$directory.partial"
    mkdir -p -- "$directory.partial" &&
        tar -xf "$archive" -C "$directory.partial" --strip-components=1 --wildcards \
            --no-wildcards-match-slash "${paths[@]/#/*/}" &&
        mv -- "$directory.partial" "$directory" || exit 2
}

unpack_gcc() {
    local archives=(/usr/src/gcc-12/gcc-12*.tar.xz)
    unpack gcc-12-source "${GCC_ARCHIVE:-${archives[0]}}" "$GCC_SOURCE" \
        zlib libiberty include config config.guess config.sub install-sh mkinstalldirs \
        move-if-change 'gcc/testsuite/gcc.dg/*.h' gcc/testsuite/gcc.dg/{torture,graphite,vect} \
        gcc/testsuite/{gcc.c-torture/execute,g++.dg/torture,gfortran.fortran-torture/execute}
}

unpack_binutils() {
    local archives=(/usr/src/binutils/binutils-*.tar.xz)
    unpack binutils-source "${BINUTILS_ARCHIVE:-${archives[0]}}" "$BINUTILS_SOURCE"
    # The archive's scanner is older than its source, which would make the build ask for flex.
    touch -- "$BINUTILS_SOURCE/binutils/arlex.c"
}
