#!/bin/sh
# Holds includes to the direction server -> api -> render -> scene, and GL and HTTP to their own layers.
set -eu
status=0

# forbid WHY PATTERN FOLDER...
forbid() {
    why=$1
    pattern=$2
    shift 2
    if grep -rnE --include='*.[ch]' --include='*.cc' "^ *# *include *[<\"]($pattern)" "$@" >&2; then
        echo "error: $why" >&2
        status=1
    fi
}

forbid "includes are written from the project's root" '\.\.?/' scene render api server tests
forbid "scene/base/ depends on nothing else in scene/" 'scene/([a-z_]+\.h|builder/|demo/|import/)' scene/base
forbid "scene/ may not include a layer above it" 'render/|api/|server/|tests/' scene
forbid "render/ may not include a layer above it" 'api/|server/|tests/' render
forbid "api/ may not include a layer above it" 'server/|tests/' api
forbid "server/ may not include test code" 'tests/' server
forbid "only render/ uses GL" 'epoxy/|EGL/|GL/' scene api server
forbid "only server/ uses HTTP" 'microhttpd' scene render api
exit $status
