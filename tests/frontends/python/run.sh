#!/usr/bin/env bash
# Makes the wheel from a git URL, installs it into a fresh venv outside the checkout, and runs the
# package's tests there, all offline. Usage: run.sh WINDOW-LIBRARY [PYTEST-ARG...]
set -euo pipefail
source=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../../..")
SEGSIM_WINDOW_LIBRARY=$(realpath "$1")
export SEGSIM_WINDOW_LIBRARY PYTHONDONTWRITEBYTECODE=1
unset SEGSIM_LIBRARY PYTHONPATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# A snapshot, so that what is not yet committed is tested too.
git init -q origin
git -C origin --work-tree="$source" add -A
git -C origin -c user.name=test -c user.email=test@example.com commit -qm Snapshot

# pip, pytest, numpy and matplotlib are the system's.
"${PYTHON:-/usr/bin/python3}" -m venv --system-site-packages --without-pip venv
pip=(venv/bin/python -m pip --quiet --disable-pip-version-check --no-cache-dir)
"${pip[@]}" wheel --no-index --no-build-isolation --wheel-dir wheels "git+file://$work/origin"
"${pip[@]}" install --no-index --ignore-installed wheels/segsim-*-py3-none-*.whl
venv/bin/python -m pytest -q -p no:cacheprovider "$source/tests/frontends/python" \
    "$source/tests/packaging" "$source"/tests/released/*/python "${@:2}"
