#!/usr/bin/env bash
# Seeds and runs the fuzz targets, one for each processor at a time.
# Usage: run.sh BUILD SECONDS [TARGET...]. Corpora, logs and finds stay in BUILD/fuzz.
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
build=$(realpath "$1")
seconds=$2
targets=("${@:3}")
((${#targets[@]})) || mapfile -t targets < <(cd "$build" && printf '%s\n' fuzz-* | cut -d- -f2-)
mkdir -p "$build/fuzz"
cd "$build/fuzz"

fuzz() {
    local flags=()
    [[ ! -e $1.dict ]] || flags=(-dict="$1.dict")
    # simavr's own leaks would start a slow search after each input. The search at exit remains.
    [[ ! $1 =~ ^(avr|debug_info|gdb)$ ]] || flags+=(-detect_leaks=0)
    mkdir -p "$1"
    if "$build/fuzz-$1" "$1" "${flags[@]}" -max_total_time="$seconds" -max_len=8192 -timeout=20 \
        -entropic_scale_per_exec_time=1 -close_fd_mask=3 -artifact_prefix="$1-" \
        </dev/null >"$1.log" 2>&1; then
        echo "$1: $(tail -n 1 "$1.log")"
    else
        echo "$1: FAILED; see $PWD/$1.log" && return 1
    fi
}

"$source/tests/kit/sanitized.sh" "$source/tests/fuzz/seed.sh" "$build/segsim"
export -f fuzz
export build seconds LSAN_OPTIONS=suppressions=$source/tests/kit/leaks.supp:print_suppressions=0
# shellcheck disable=SC2016 # the inner shell expands it
printf '%s\n' "${targets[@]}" | xargs -P "$(nproc)" -n 1 bash -c 'fuzz "$0"'
