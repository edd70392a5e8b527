#!/bin/sh
# Every request that the docs show is answered, and the picture that each names is in the repository.
set -eu

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

set -- docs/*.md
[ ! -e README.md ] || set -- README.md "$@"

PICTURES_DIR=$folder PICTURES_QUERY=scale=0.1 sh .make/pictures.sh "$PROGRAM" "$@" > "$folder/drawn"
requests=$(cat "$@" | grep -c -e '^```json picture$' -e '^<!-- picture ')
[ "$requests" -gt 0 ]
[ "$(wc -l < "$folder/drawn")" -eq "$requests" ]
while read -r _ path; do
    [ -s "$path" ] || { echo "$path is missing; run make docs" >&2; exit 1; }
done < "$folder/drawn"
