#!/bin/sh
# Packs a built program and man page as BUILD/partshot_VERSION_ARCHITECTURE.deb. It needs no root.
# Usage: build.sh BUILD VERSION
set -eu
umask 022

build=$1
version=$2
here=$(dirname "$0")
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-partshot} <${DEBEMAIL:-partshot@example.invalid}>"
depends=$(sh .ci/packages.sh list runtime | paste -sd , | sed 's/,/, /g')
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
chmod 755 "$root"

install -D -s "$build/partshot" "$root/usr/bin/partshot"
install -D -m 644 "$build/partshot.1" "$root/usr/share/man/man1/partshot.1"
gzip -9n "$root/usr/share/man/man1/partshot.1"
install -D -m 644 LICENSE "$root/usr/share/doc/partshot/copyright"
install -D -m 644 "$here/partshot.service" "$root/lib/systemd/system/partshot.service"
# Only root may read the settings, for they can hold tokens.
install -D -m 600 "$here/partshot.default" "$root/etc/default/partshot"
size=$(du -sk "$root" | cut -f 1)

install -D -t "$root/DEBIAN" "$here/postinst" "$here/prerm" "$here/postrm"
echo /etc/default/partshot >"$root/DEBIAN/conffiles"
(cd "$root" && find lib usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)
cat >"$root/DEBIAN/control" <<END
Package: partshot
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $size
Depends: libc6 (>= 2.36), libstdc++6, $depends
Section: graphics
Priority: optional
Description: headless rendering service for large CAD and BIM models
 A daemon and command line that draw pictures of a model with parts
 highlighted, and tell which part is at a pixel. They need no display
 and no GPU.
END
dpkg-deb --root-owner-group --build "$root" "$build/partshot_${version}_$architecture.deb"
