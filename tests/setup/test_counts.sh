#!/bin/sh
# How the output and the exit status of a test program become the counts of `make test`.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# expect "PASSED FAILED SKIPPED" STATUS OUTPUT
expect() {
    # shellcheck disable=SC2016 # the inner shell expands them
    sh .make/run-test.sh "$work/a.count" name sh -c 'printf "%b\n" "$1"; exit "$0"' "$2" "$3" >/dev/null
    if [ "$(cat "$work/a.count")" != "$1" ]; then
        echo "status $2 and \"$3\" gave $(cat "$work/a.count"), not $1" >&2
        exit 1
    fi
}

expect '3 0 1' 0 'SKIP: no model\n100%: Checks: 4, Failures: 0, Errors: 0'
expect '1 3 0' 1 '25%: Checks: 4, Failures: 2, Errors: 1'
expect '4 1 0' 23 '100%: Checks: 4, Failures: 0, Errors: 0\nLeakSanitizer: detected memory leaks'
expect '5 3 1' 1 '# pass 5\n# fail 1\n# cancelled 2\n# skipped 1'
expect '1 0 0' 0 ''
expect '0 1 0' 139 ''
