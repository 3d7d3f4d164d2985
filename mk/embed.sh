#!/bin/sh
# Writes C source that holds the given Maude files, as shell/library_files.h declares them.
set -eu

echo '#include "shell/library_files.h"'
number=0
for file in "$@"; do
    number=$((number + 1))
    echo "static const char text_${number}[] ="
    LC_ALL=C sed -e 's/[\\"?]/\\&/g' -e 's/^/"/' -e 's/$/\\n"/' "$file"
    echo '"";'
done

echo 'const Source library_files[] = {'
number=0
for file in "$@"; do
    number=$((number + 1))
    echo "    {\"${file##*/}\", text_$number, sizeof text_$number - 1, 1},"
done
echo '    {NULL, NULL, 0, 0},'
echo '};'
