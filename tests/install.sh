#!/bin/sh
# Installs the last commit from a clone, from the tarball and from the Debian package, each into a
# scratch folder. Then it removes the sources, and tries each installation from another folder.
#
# It compiles once: the unpacked tarball gets the clone's objects, and make still misses any source
# or header that the tarball lacks.
set -eu

repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM
cd "$scratch"

# The outer make's settings, such as BUILD or a sanitizer, are not this build's.
unset MAKEFLAGS MFLAGS MAKELEVEL BUILD CFLAGS LDFLAGS MAUDE_LIB MAUDLIN_GC_STRESS

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

quiet_make() {
    make -j2 CFLAGS=-O0 "$@" >make.log 2>&1 || {
        tail -n 30 make.log >&2
        fail "make $*"
    }
}

install_from_clone() {
    git clone -q "file://$repository" clone
    quiet_make -C clone install PREFIX="$scratch/from clone"
    quiet_make -C clone dist deb
}

install_from_tarball() {
    mkdir unpacked
    tar -xzf clone/build/maudlin-*.tar.gz -C unpacked --strip-components 1
    cp -R clone/build unpacked/build
    find unpacked/build -exec touch -h -r make.log {} +
    rm unpacked/build/maudlin unpacked/build/internal.a unpacked/build/generated/library_files.*
    quiet_make -C unpacked install DESTDIR="$scratch/staged" PREFIX="$scratch/from-tarball"
    [ ! -e from-tarball ] || fail "make install ignored DESTDIR"
    cp -R "staged$scratch/from-tarball" from-tarball
    quiet_make -C unpacked uninstall DESTDIR="$scratch/staged" PREFIX="$scratch/from-tarball"
    [ -z "$(find staged ! -type d)" ] || fail "make uninstall left $(find staged ! -type d)"
}

# The scratch root has no other packages, so the dependencies are this machine's.
install_from_package() {
    mkdir -p from-deb/var/lib/dpkg/updates from-deb/var/lib/dpkg/info
    : >from-deb/var/lib/dpkg/status
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$scratch/from-deb" --log="$scratch/dpkg.log" \
        --force-not-root --force-depends --path-include='*' \
        --install clone/build/maudlin_*.deb >dpkg.out 2>&1 || fail "dpkg: $(cat dpkg.out)"
}

# A compiler that adds a constructor to what it builds, which leaves a file when that is loaded.
make_telltale_compiler() {
    cat >telltale.c <<'END'
#include <fcntl.h>
#include <stdlib.h>
__attribute__((constructor)) static void tell(void) { creat(getenv("TELLTALE"), 0600); }
END
    printf '#!/bin/sh\nexec cc "$@" "%s"\n' "$scratch/telltale.c" >telltale-cc
    chmod +x telltale-cc
}

check_program() {
    "$1/bin/maudlin" "$1/share/maudlin/examples/lmst/check.maude" </dev/null >output
    [ "$(grep -c '^result Bool: true' output)" -eq 2 ] || fail "LMST's verdicts, from $1"
    grep -q '^states: 176' output || fail "LMST's states, from $1"
    [ -s "$1/share/maudlin/prelude/pals.maude" ] || fail "no library sources in $1"

    rm -f loaded
    TELLTALE=$PWD/loaded MAUDLIN_CC=$scratch/telltale-cc "$1/bin/maudlin" --native=always \
        -e 'red in NAT-LIST : reverse(1 2 3) .' >output
    grep -q ': 3 2 1$' output || fail "the answer of native code, from $1"
    [ -e loaded ] || fail "no native code was loaded, from $1"
}

check_manual() {
    gzip -cdf "$1"/share/man/man1/maudlin.1* | sed 's/\\-/-/g' >manual
    for flag in $("$1/bin/maudlin" --help | awk '$1 ~ /^-/ { print $1 }'); do
        grep -q -e "$flag" manual || fail "the manual page does not have $flag"
    done
}

# pkg-config escapes the spaces in a path, which takes `eval` to undo.
check_embedding() (
    embed=$1/share/maudlin/examples/embed
    export PKG_CONFIG_PATH="$1/lib/pkgconfig"
    [ "maudlin $(pkg-config --modversion maudlin)" = "$("$1/bin/maudlin" --version | tr M m)" ] ||
        fail "the version in maudlin.pc, in $1"
    eval "cc \"\$embed/embed.c\" $(pkg-config ${2:+"$2"} --cflags --libs maudlin) -o shared"
    LD_LIBRARY_PATH=$1/lib ./shared "$embed/buffer.maude" | cmp - "$embed/expected.txt"
    eval "cc \"\$embed/embed.c\" $(pkg-config ${2:+"$2"} --static --cflags --libs maudlin |
        sed 's/-lmaudlin/-l:libmaudlin.a/') -o static"
    ./static "$embed/buffer.maude" | cmp - "$embed/expected.txt"
)

install_from_clone
install_from_tarball
install_from_package
rm -rf clone unpacked
make_telltale_compiler

mkdir elsewhere
cd elsewhere
for prefix in "from clone" from-tarball from-deb/usr; do
    check_program "$scratch/$prefix"
    check_manual "$scratch/$prefix"
done
check_embedding "$scratch/from clone"
check_embedding "$scratch/from-tarball"
check_embedding "$scratch/from-deb/usr" --define-prefix
embed=$scratch/from-tarball/share/maudlin/examples/embed
PKG_CONFIG_PATH=$scratch/from-tarball/lib/pkgconfig python3 "$embed/embed.py" |
    cmp - "$embed/expected.txt"
echo "The installations from the clone, the tarball and the package all work."
