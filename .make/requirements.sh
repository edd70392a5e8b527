#!/bin/sh
# Fails, naming what is missing, unless this machine can compile the program. Installs nothing.
# Usage: CC=... CXX=... requirements.sh PKG_CONFIG_MODULE...
set -eu

absent=
for tool in "${CC%% *}" "${CXX%% *}" pkg-config; do
    command -v "$tool" >/dev/null || absent="$absent $tool"
done
if [ -z "$absent" ]; then
    if ! pkg-config --exists "$@"; then
        for module in "$@"; do
            pkg-config --exists "$module" || absent="$absent $module"
        done
    fi
    # These two libraries are not found through pkg-config.
    for header in meshoptimizer.h draco/draco_features.h; do
        echo "#include <$header>" | $CC -E -x c - >/dev/null 2>&1 || absent="$absent $header"
    done
fi
[ -n "$absent" ] || exit 0

{
    echo "partshot cannot be built. Not found:$absent"
    packages=$(sh .ci/packages.sh missing build | paste -sd ' ')
    [ -z "$packages" ] || echo "Missing Debian packages: $packages"
    echo "Run 'make packages' to install them, or 'make run' to install, build and start."
} >&2
exit 2
