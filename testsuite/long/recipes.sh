# shellcheck shell=bash
# SPDX-License-Identifier: GPL-3.0-or-later
# How to build and test the real programs.  Each recipe works in the current directory, with the
# compiler ./cc.  test_PROGRAM prints one "FAIL: ..." line for each test that fails.

# shellcheck source=testsuite/long/sources.sh
. "$ROOT/testsuite/long/sources.sh"

# make_compiler COMMAND...: a script keeps the options whole through configure and libtool.
make_compiler() {
    write_script cc "$@"
}

# configure_package SOURCE OPTION...: under an emulator, the target passes for this machine.
configure_package() {
    local cross=() tool
    if [[ -n $EMULATOR ]]; then
        cross=(--build="$("$GCC" -dumpmachine)")
        for tool in ar ranlib; do
            cross+=("${tool^^}=$("$GCC" -print-prog-name=$tool)")
        done
    fi
    "$1/configure" CC="$PWD/cc" "${cross[@]}" "${@:2}"
}

unpack_for() {
    local program
    for program; do
        case $program in
        zlib | libiberty) unpack_gcc ;;
        binutils) unpack_binutils ;;
        *) die "unknown program '$program'" ;;
        esac
    done
}

# The options of the make that started the check are not for these packages.
package_make() {
    env -u MAKEFLAGS -u MFLAGS make --output-sync=line MAKEINFO=true "$@"
}

build_zlib() {
    local zlib=$GCC_SOURCE/zlib file objects=()
    local options=(-O3 -DHAVE_UNISTD_H -I"$zlib")
    for file in "$zlib"/{adler32,*compr*,crc32,deflate,gz*,inf*,trees,zutil}.c; do
        objects+=("$(basename -- "$file" .c).o")
        ./cc "${options[@]}" -c "$file" -o "${objects[-1]}" || return
    done
    for file in example minigzip infcover; do
        ./cc "${options[@]}" "$zlib/test/$file.c" "${objects[@]}" -o "$file" || return
    done
}

test_zlib() {
    local level
    ./example || echo "FAIL: example"
    ./infcover || echo "FAIL: infcover"
    cat -- "$GCC_SOURCE"/zlib/*.[ch] example >sample
    for level in -1 -6 -9 -f -h -r; do
        ./minigzip "$level" <sample >sample.gz && gzip -dc sample.gz | cmp - sample &&
            ./minigzip -d <sample.gz | cmp - sample || echo "FAIL: minigzip $level"
    done
}

build_libiberty() {
    configure_package "$GCC_SOURCE/libiberty" CFLAGS=-O3 && package_make -j"$JOBS"
}

test_libiberty() {
    package_make -k check || echo "FAIL: make check"
}

build_binutils() {
    configure_package "$BINUTILS_SOURCE" CFLAGS=-O2 --disable-{nls,werror,shared,libctf} \
        --disable-{gold,gprof,gprofng,ld,gas} --without-{debuginfod,zstd,msgpack} &&
        package_make -j"$JOBS" all-binutils
}

test_binutils() {
    package_make -C binutils check CC_FOR_TARGET="$GCC" >check.log 2>&1
    grep -s '^# of expected passes' binutils/binutils.sum || echo "FAIL: no test ran"
    sed -nE 's/^(FAIL|UNRESOLVED): /FAIL: /p' binutils/binutils.sum
}

# Sets "baseline" to a directory that holds PROGRAM as plain GCC builds it, and the log of its tests.
build_baseline() {
    baseline=$BUILD/long/plain-$("$GCC" -dumpfullversion)${EMULATOR:+-$("$GCC" -dumpmachine)}/$1
    [[ -f $baseline/test.log ]] && return
    rm -rf -- "$baseline"
    mkdir -p -- "$baseline" && (
        cd -- "$baseline" && make_compiler "$GCC" && "build_$1" >build.log 2>&1 || exit
        "test_$1" >test.partial 2>&1
        mv test.partial test.log
    )
}
