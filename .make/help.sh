#!/bin/sh
# Prints the "## target: what it does" comments of makefiles as a table.
# Usage: help.sh MAKEFILE...
set -eu
awk '/^## [^:]+: / {
    colon = index($0, ": ")
    printf "  make %-14s %s\n", substr($0, 4, colon - 4), substr($0, colon + 2)
}' "$@"
