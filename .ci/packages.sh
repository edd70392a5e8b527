#!/bin/sh
# Reads the list of Debian packages beside this script.
# Usage: packages.sh list GROUP...      prints the groups' packages
#        packages.sh missing GROUP...   prints those that are not installed
#        packages.sh install GROUP...   installs those, through sudo when not root
set -eu

fail() {
    echo "$*" >&2
    exit 2
}

has() {
    command -v "$1" >/dev/null 2>&1
}

list() {
    for group in "$@"; do
        sed -n "s/^$group: //p" "$catalog"
    done | tr ' ' '\n' | sort -u
}

is_installed() {
    case $1 in
    nodejs) node -e 'process.exit(parseInt(process.versions.node) >= 18 ? 0 : 1)' 2>/dev/null ;;
    npm) has npm ;;
    *) printf '%s\n' "$installed" | grep -qxF "$1" ;;
    esac
}

missing() {
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' 2>/dev/null | sed -n 's/^installed //p')
    for package in $(list "$@"); do
        is_installed "$package" || echo "$package"
    done
}

apt_get() {
    $as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 -o Dpkg::Use-Pty=0 "$@" >/dev/null
}

install() {
    if ! has apt-get; then
        echo "This system has no apt-get, so nothing is installed. $catalog lists what is needed." >&2
        return
    fi
    wanted=$(missing "$@" | paste -sd ' ')
    [ -n "$wanted" ] || return 0
    echo "Installing missing packages: $wanted"
    as_root=
    if [ "$(id -u)" -ne 0 ]; then
        has sudo || fail "There is no sudo. As root, run: apt-get update && apt-get install $wanted"
        as_root=sudo
    fi
    # One unreachable source fails the update, though the others may hold all that is wanted.
    apt_get update || echo "Not every package source could be updated; going on." >&2
    # shellcheck disable=SC2086 # one word a package
    apt_get install -y --no-install-recommends $wanted ||
        fail "The packages could not be installed. As root, try: apt-get install $wanted"
}

catalog=$(dirname "$0")/packages
case ${1-} in
list | missing | install) action=$1 && shift ;;
*) fail "Usage: $0 list|missing|install GROUP..." ;;
esac
for group in "$@"; do
    grep -q "^$group: " "$catalog" || fail "$catalog has no group named $group."
done
"$action" "$@"
