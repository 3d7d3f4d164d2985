#!/bin/sh
# Installs those of the given Debian packages that are missing, or else prints the command.
set -eu

if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system. Make sure that you have the equivalents of: $*"
    exit 0
fi

missing=
for package in "$@"; do
    if ! dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed; then
        missing="$missing $package"
    fi
done
[ -n "$missing" ] || exit 0

# sudo may ask for a password only if there is a terminal to ask at.
as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif [ -t 0 ]; then
        sudo "$@"
    else
        sudo -n "$@"
    fi
}

echo "Installing the missing packages:$missing"
as_root apt-get update -q || true
# shellcheck disable=SC2086 # one word for each package
if ! as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -q -y --no-install-recommends $missing; then
    echo "Could not install them. Run this, and then try again:" >&2
    echo "    sudo apt-get update && sudo apt-get install$missing" >&2
    echo "If you have them from elsewhere, add INSTALL_PACKAGES=no to the make command." >&2
    exit 1
fi
