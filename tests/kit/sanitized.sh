#!/usr/bin/env bash
# Runs a command, and fails if ASan, LSan or UBSan reports on any process that the command starts.
# Usage: sanitized.sh COMMAND [ARG...]
#
# The reports go to files in $SANITIZER_REPORTS, so no redirection or exit status can hide them.
set -euo pipefail
kit=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
SANITIZER_REPORTS=$(mktemp -d)
trap 'rm -rf "$SANITIZER_REPORTS"' EXIT

# The usual exit status is 1, which is also that of a failed expectation.
# To match leaks.supp, LSan would read the debug information of every library at each exit, which
# takes several times as long as most runs. Names of libraries match without that.
options="log_path=$SANITIZER_REPORTS/report:exitcode=99:symbolize=0"
export SANITIZER_REPORTS
# A build in which undefined behaviour traps has no UBSan library. ASan reports the SIGILL.
export ASAN_OPTIONS=$options:handle_abort=1:handle_sigill=1
export LSAN_OPTIONS="suppressions='$kit/leaks.supp':print_suppressions=0"
# Beside ASan, gcc's UBSan writes to standard error whatever log_path says. But its summary goes
# through ASan, and so does the stack when it aborts.
export UBSAN_OPTIONS=$options:print_stacktrace=1:print_summary=1:report_error_type=1:abort_on_error=1

# Prints a report with the function and line of each frame that is not in a system library.
show_report() {
    local line frame='^( +#[0-9]+) .*\((/.*)\+(0x[0-9a-f]+)\)'
    while IFS= read -r line; do
        if [[ $line =~ $frame && -e ${BASH_REMATCH[2]} && ${BASH_REMATCH[2]} != ?(/usr)/lib* ]]; then
            line="${BASH_REMATCH[1]} $(addr2line -fpe "${BASH_REMATCH[@]:2}") (${BASH_REMATCH[2]##*/})"
        fi
        printf '%s\n' "$line"
    done <"$1"
}

status=0
"$@" || status=$?
shopt -s nullglob
for report in "$SANITIZER_REPORTS"/*; do
    echo "A sanitizer reported on process ${report##*.}:" >&2
    show_report "$report" >&2
    status=1
done
exit "$status"
