#!/usr/bin/env bash
# Builds a sketch of this folder. Usage: build-sketch.sh NAME MCU VARIANT [FLAG...]
set -euo pipefail
here=$(dirname "$0")
builder=$here/../../examples/build-sketch.sh
mcu=$2
[[ -n ${BUILD:-} ]] || exec "$builder" "$here/$1.ino" "${@:2}"

# The builder compiles Arduino's core into the folder $mcu, unless that exists. The tests share one
# copy for each part and each version of the builder.
core=$BUILD/tests/arduino-$mcu-$3-$(cksum <"$builder" | cut -d' ' -f1)
exec {lock}>"$core.lock"
flock "$lock"
[[ -d $mcu || ! -d $core ]] || ln -s "$core" "$mcu"
"$builder" "$here/$1.ino" "${@:2}"
[[ -d $core ]] || { cp -rT "$mcu" "$core.part" && mv "$core.part" "$core"; }
