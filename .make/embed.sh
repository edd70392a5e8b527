#!/bin/sh
# Prints C source that carries files inside the binary, as a table for scene/base/asset.h.
# Usage: embed.sh TABLE FILE...
set -eu
table=$1
shift
echo '#include "scene/base/asset.h"'
n=0
for file in "$@"; do
    echo "static const unsigned char file${n}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    n=$((n + 1))
done
echo "const Asset ${table}[] = {"
n=0
for file in "$@"; do
    echo "{\"$file\", (const char *)file$n, sizeof file$n - 1},"
    n=$((n + 1))
done
echo '{0}};'
