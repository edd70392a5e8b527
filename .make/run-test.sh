#!/bin/sh
# Runs one test file, prints a line about it (and its whole output if it failed), and writes
# "PASSED FAILED SKIPPED" to a file. A failure shows only there, so that the other files still run.
# Usage: run-test.sh COUNT_FILE NAME COMMAND...
set -u
counts=$1
name=$2
log=${counts%.count}.log
shift 2

mkdir -p "$(dirname "$counts")"
start=$(date +%s)
timeout --foreground 900 "$@" >"$log" 2>&1 </dev/null
status=$?

# Check prints "50%: Checks: 4, Failures: 1, Errors: 1", and takes a skipped test for a passed one.
# Node.js prints "# pass 3". Output with neither is that of a single test.
awk -v status="$status" '
    /^[0-9]+%: Checks: / { counted = 1; failed += $5 + $7; passed += $3 - $5 - $7 }
    /^SKIP: / { skipped++; passed-- }
    /^# pass / { counted = 1; passed += $3 }
    /^# (fail|cancelled) / { failed += $3 }
    /^# skipped / { skipped += $3 }
    END {
        if (!counted && status == 0) passed++
        if (status != 0 && !failed) failed = 1
        print (passed > 0 ? passed : 0), failed + 0, skipped + 0
    }' "$log" >"$counts"

read -r passed failed skipped <"$counts"
summary="$name ($passed of $((passed + failed + skipped)), $(($(date +%s) - start)) s)"
if [ "$failed" -eq 0 ]; then
    echo "ok   $summary"
    sed -n 's/^SKIP: /     skipped /p' "$log"
else
    printf 'FAIL %s, exit status %s\n%s\n' "$summary" "$status" "$(cat "$log")"
fi
