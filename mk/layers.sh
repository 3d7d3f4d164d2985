#!/bin/sh
# Usage: layers.sh FOLDER...
# Checks that each folder includes only its own headers and those of the folders before it.
set -eu

status=0
while [ $# -gt 1 ]; do
    folder=$1
    shift
    later=$(echo "$*" | tr ' ' '|')
    if grep -rnE "^ *# *include *[\"<](\.\./|($later|tests)/|(include/)?maudlin\.h)" "$folder"; then
        echo "$folder/ may not include these." >&2
        status=1
    fi
done
exit $status
