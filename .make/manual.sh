#!/bin/sh
# Prints the man page: a template, with each command's own --help in place of @COMMANDS@.
# Usage: manual.sh PROGRAM TEMPLATE
set -eu

program=$1
version=$("$program" --version)
commands=$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')

# Turns one command's help into roff.
format_help() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" | awk '
        function text(line) { sub(/^ +/, "", line); if (line != "") print "\\&" line }
        /^Usage: / { sub(/^Usage: /, ""); print ".SS \"" $0 "\""; next }
        /^$/ { if (examples) print ".EE\n.RE"; examples = 0; new_paragraph = 1; next }
        new_paragraph && NR > 3 { print ".PP" }
        { new_paragraph = 0 }
        /^Examples:$/ { examples = 1; print ".RS\n.EX"; next }
        examples { text($0); next }
        /^[A-Z][^.]*:$/ { print ".I \"" $0 "\""; next }
        /^(  \\-., |      )\\-\\-/ {
            sub(/^ +/, "")
            gap = index($0 "  ", "  ")
            print ".TP\n.B " substr($0, 1, gap - 1)
            text(substr($0, gap))
            next
        }
        { text($0) }
        END { if (examples) print ".EE\n.RE" }'
}

sed -e "s/@VERSION@/$version/" -e '/^@COMMANDS@$/,$d' "$2"
for command in $commands; do
    help=$("$program" "$command" --help)
    printf '%s\n' "$help" | format_help
done
sed '1,/^@COMMANDS@$/d' "$2"
