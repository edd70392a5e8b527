#!/bin/sh
# Draws the pictures of Markdown pages from the requests in them, on the demo plant.
#
#     pictures.sh PROGRAM PAGE...
#
# A request is a code block opened with "```json picture", or a comment "<!-- picture {...} -->" on one line.
# It makes the next image on the page, in the format that the image's name ends in, and at 720 by 405 unless it
# has a width. With PICTURES_DIR set, the pictures go there instead; PICTURES_QUERY adds to every request.
set -eu

program=$1
shift
work=$(mktemp -d)
daemon=
trap '[ -z "$daemon" ] || { kill "$daemon"; wait "$daemon"; } 2>/dev/null || true; rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

# A line for each picture: its path, a tab, and its request.
awk '
    FNR == 1 { request = ""; folder = FILENAME; sub(/[^\/]*$/, "", folder) }
    /^```json picture$/ { request = ""; reading = 1; next }
    /^```/ { reading = 0 }
    reading { request = request $0; next }
    /^<!-- picture .* -->$/ { request = substr($0, 14, length($0) - 17); next }
    request != "" && match($0, /!\[[^]]*\]\([^)]+\)/) {
        path = substr($0, RSTART, RLENGTH - 1)
        sub(/^[^]]*\]\(/, "", path)
        print folder path "\t" request
        request = ""
    }' "$@" > "$work/pictures"

mkfifo "$work/output"
"$program" serve --listen 127.0.0.1:0 --data "$work/data" --demo > "$work/output" 2> "$work/log" &
daemon=$!
exec 3< "$work/output"
read -r _ _ address <&3 || { cat "$work/log" >&2; exit 1; }

while IFS=$(printf '\t') read -r path request; do
    query="compression=small&format=${path##*.}${PICTURES_QUERY:+&$PICTURES_QUERY}"
    case $request in
    *'"width"'*) ;;
    *) query="$query&width=720&height=405" ;;
    esac
    if ! curl --silent --show-error --fail-with-body --noproxy '*' --output "$work/answer" \
        --data-binary "$request" "$address/v1/scenes/demo/render?$query"; then
        echo "$path: $(cat "$work/answer")" >&2
        exit 1
    fi
    path=${PICTURES_DIR:+$PICTURES_DIR/}$path
    mkdir -p "$(dirname "$path")"
    mv "$work/answer" "$path"
    echo "DRAW $path"
done < "$work/pictures"
