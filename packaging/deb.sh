#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Usage: deb.sh FOLDER VERSION GCC PLUGIN TUNER
# Writes a Debian package into FOLDER.  A plugin loads only into the build of GCC that it was made
# for, so the package depends on just that version.
set -eu
umask 022

folder=$1 version=$2 gcc=$3 plugin=$4 tuner=$5

# The package that has a file, under either of its names where /lib is a link to /usr/lib.
owner_of() {
    path=$(realpath -- "$1")
    { dpkg-query -S "$path" || dpkg-query -S "${path#/usr}"; } 2>/dev/null | sed -n '1s/:.*//p'
}

command -v dpkg-deb >/dev/null || { echo 'make deb needs dpkg-deb' >&2 && exit 1; }
compiler=$(owner_of "$(command -v "$gcc")")
[ -n "$compiler" ] || { echo "$gcc is from no Debian package; use 'make install'" >&2 && exit 1; }
compiler_version=$(dpkg-query -W -f '${Version}' "$compiler")
package=weft-$compiler
architecture=$(dpkg --print-architecture)
libraries=$(ldd "$plugin" | awk '/libisl|libc\./ { print $3 }' | while read -r library; do
    printf ', %s' "$(owner_of "$library")"
done)
# The packages for other compilers have the same tuner, header and manual.
siblings=$(printf 'weft-gcc-%s\n' 11 12 12-aarch64-linux-gnu | grep -vxF "$package" | paste -sd ,)

root=$(realpath -- "$folder")/$package.root
rm -rf -- "$root"
WEFT_DESTDIR=$root WEFT_PREFIX=/usr WEFT_PLUGINDIR=$("$gcc" -print-file-name=plugin) \
    sh packaging/install.sh install "$plugin" "$tuner" >/dev/null
rm -r -- "$root/usr/share/weft" "$root/usr/share/man/man1/weft-tune.1"
find "$root" \( -name weft.so -o -name weft-tune \) -exec strip --strip-unneeded {} +
gzip -9n "$root/usr/share/man/man1/weft.1"
ln -s weft.1.gz "$root/usr/share/man/man1/weft-tune.1.gz"
documents=$root/usr/share/doc/$package
install -D -m 644 -t "$documents/docs" docs/*.md docs/*.svg
install -m 644 README.md "$documents"
echo 'Weft is under the GNU General Public License, version 3 or later;' \
    'see /usr/share/common-licenses/GPL-3.' >"$documents/copyright"

mkdir "$root/DEBIAN"
cat >"$root/DEBIAN/control" <<END
Package: $package
Version: $version
Architecture: $architecture
Maintainer: ${DEB_MAINTAINER:-The Weft project <weft@example.invalid>}
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: $compiler (= $compiler_version)$libraries
Replaces: $siblings
Section: devel
Priority: optional
Description: GCC plugin that makes loops faster
 With -fplugin=weft, $compiler reorders, tiles and vectorizes the loops of
 C, C++ and Fortran programs, and keeps their results the same.
END
file=$folder/${package}_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$file" >/dev/null
rm -rf -- "$root"
echo "wrote $file"
