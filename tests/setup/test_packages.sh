#!/bin/sh
# What the set-up installs and says, against stand-ins for dpkg-query, apt-get, sudo and id.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
    echo "$*" >&2
    exit 1
}

stand_in() {
    printf '#!/bin/sh\n%s\n' "$2" >"$work/$1"
    chmod +x "$work/$1"
}

# Everything is installed but the packages named.
pretend_missing() {
    sh .ci/packages.sh list build runtime test | grep -vxE "$1" | sed 's/^/installed /' >"$work/status"
    : >"$work/calls"
}

stand_in dpkg-query "cat '$work/status'"
stand_in apt-get "echo \"apt-get \$*\" >>'$work/calls'"
stand_in sudo "echo sudo >>'$work/calls'; exec \"\$@\""
stand_in id 'echo 1000'
PATH=$work:$PATH

# Node.js is on this machine, so its packages do not count.
pretend_missing 'nodejs|npm'
[ -z "$(sh .ci/packages.sh install build runtime test)" ] || fail "it spoke with nothing missing"
[ ! -s "$work/calls" ] || fail "it called apt-get with nothing missing"

pretend_missing 'libzip-dev|curl|chromium'
said=$(sh .ci/packages.sh install build runtime)
[ "$said" = "Installing missing packages: curl libzip-dev" ] || fail "it said: $said"
calls=$(paste -sd ' ' "$work/calls")
case $calls in
"sudo apt-get "*" update sudo apt-get "*" install -y --no-install-recommends curl libzip-dev") ;;
*) fail "it called: $calls" ;;
esac

stand_in id 'echo 0'
pretend_missing 'curl'
sh .ci/packages.sh install runtime >/dev/null
! grep -q sudo "$work/calls" || fail "root used sudo"

pretend_missing 'libzip-dev'
if said=$(MAKEFLAGS='' PKG_CONFIG_LIBDIR=$work make BUILD="$work/build" 2>&1); then
    fail "plain make passed without its libraries"
fi
case $said in
*"Missing Debian packages: libzip-dev"*) ;;
*) fail "plain make said: $said" ;;
esac
[ ! -s "$work/calls" ] || fail "plain make called apt-get"
