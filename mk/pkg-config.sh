#!/bin/sh
# Usage: pkg-config.sh VERSION PREFIX LIBDIR INCLUDEDIR LIBRARIES
# Writes maudlin.pc. Folders below the prefix refer to it, so that the installation can be moved.
set -eu

prefix=$2

escaped() {
    printf '%s\n' "$1" | sed 's/ /\\ /g'
}

from_prefix() {
    case $1 in
    "$prefix"/*) escaped "\${prefix}${1#"$prefix"}" ;;
    *) escaped "$1" ;;
    esac
}

cat <<END
prefix=$(escaped "$prefix")
libdir=$(from_prefix "$3")
includedir=$(from_prefix "$4")

Name: maudlin
Description: Rewriting logic and LTL model checking in Maude's language
Version: $1
Cflags: -I\${includedir}
Libs: -L\${libdir} -lmaudlin
Libs.private: $5
END
