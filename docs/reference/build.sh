#!/usr/bin/env bash
# Makes the reference of the C and Python interfaces in BUILD/docs. Usage: build.sh BUILD
set -euo pipefail
build=$(realpath "$1")
cd "$(dirname "$0")/../.."
pages=$build/docs-source

rm -rf "$pages" "$build/docs"
docs/reference/headers.py "$pages/c" sim/include/segsim/*.h frontends/window/include/segsim/*.h
cp docs/reference/*.rst "$pages"
SEGSIM_LIBRARY=$build/libsegsim.so PYTHONPATH=frontends/python PYTHONDONTWRITEBYTECODE=1 \
    "${PYTHON:-python3}" -m sphinx -q -W --keep-going -c docs/reference -d "$pages/.cache" "$pages" "$build/docs"
