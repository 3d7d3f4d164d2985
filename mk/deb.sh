#!/bin/sh
# Usage: deb.sh ROOT VERSION MAINTAINER FOLDER
# Makes a Debian package, in FOLDER, of what has been installed below ROOT.
set -eu
umask 022

root=$1
strip "$root/usr/bin/maudlin"
strip --strip-unneeded "$root"/usr/lib/libmaudlin.so.*
strip --strip-debug "$root/usr/lib/libmaudlin.a"
gzip -9n "$root/usr/share/man/man1/maudlin.1"
install -D -m 644 LICENSE "$root/usr/share/doc/maudlin/copyright"

install -d -m 755 "$root/DEBIAN"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
cat >"$root/DEBIAN/control" <<END
Package: maudlin
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: $3
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: libc6 (>= $(getconf GNU_LIBC_VERSION | cut -d ' ' -f 2)), libgmp10
Recommends: gcc | c-compiler, libedit2
Suggests: graphviz, libgmp-dev, pkgconf
Section: science
Priority: optional
Description: rewriting logic interpreter and LTL model checker
 Maudlin reads the language of Maude. It reduces, rewrites, searches and model
 checks, and compiles busy operators to machine code if it finds a C compiler.
 The package includes the library libmaudlin and its header.
END

chmod -R u=rwX,go=rX "$root"
dpkg-deb --root-owner-group --build "$root" "$4"
