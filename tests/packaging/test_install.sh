#!/bin/sh
# `make install` and the Debian package each give a program that renders away from the checkout, and a man
# page that has every flag. `make uninstall` leaves nothing.
set -eu
unset MAKEFLAGS

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
build=$scratch/build
mkdir "$build"
cp "$PROGRAM" "$build/partshot"

fail() {
    echo "$*" >&2
    exit 1
}

run_make() {
    make --silent --old-file="$build/partshot" BUILD="$build" PREFIX=/opt/cad DESTDIR="$scratch/a root" "$@"
}

assert_renders() {
    rm -f "$scratch/plant.png"
    (cd "$scratch" && "$1" render demo -o plant.png --width 64 --height 36 --quality low)
    head -c 4 "$scratch/plant.png" | grep -q PNG || fail "$1 wrote no PNG"
}

assert_has_every_flag() {
    for command in $("$PROGRAM" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
        sed -n "s/\\\\-/-/g; /^\.SS \"partshot $command/,/^\.S[SH] /p" "$1" >"$scratch/section"
        flags=$("$PROGRAM" "$command" --help | sed -n 's/^ \{2,6\}\(-., \)\{0,1\}\(--[^ ]*\).*/\2/p')
        [ -n "$flags" ] || fail "no flags were found for $command"
        printf '%s\n' "$flags" | while read -r flag; do
            grep '^\.B ' "$scratch/section" | grep -qF -e "$flag" || fail "the man page lacks $command $flag"
        done
    done
}

run_make install
assert_renders "$scratch/a root/opt/cad/bin/partshot"
assert_has_every_flag "$scratch/a root/opt/cad/share/man/man1/partshot.1"
run_make uninstall
[ -z "$(find "$scratch/a root" -type f)" ] || fail "make uninstall left files behind"

if ! command -v dpkg-deb >/dev/null; then
    echo "SKIP: the Debian package, for there is no dpkg-deb"
    exit
fi
sh .make/debian/build.sh "$build" 1.2.3 >/dev/null
dpkg-deb --extract "$build"/partshot_1.2.3_*.deb "$scratch/package"
started=$(sed -n 's/^ExecStart=\([^ ]*\).*/\1/p' "$scratch/package/lib/systemd/system/partshot.service")
assert_renders "$scratch/package$started"
