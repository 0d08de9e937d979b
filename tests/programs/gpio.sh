#!/bin/sh
# Runs a tool of libgpiod 1 or 2, whichever is installed. The two take their arguments differently.
# Usage: gpio.sh get|set|mon|info CHIP [--OPTION[=VALUE]...] [LINE[=LEVEL]...]
set -eu
tool=gpio$1 chip=$2
shift 2

case $("$tool" --version) in
*' v1.'*)
    options=''
    while [ "${1:-}" != "${1+${1#--}}" ]; do
        options="$options $1"
        shift
    done
    # shellcheck disable=SC2086
    exec "$tool" $options "$chip" "$@"
    ;;
esac

case $tool in
gpioget) set -- --numeric "$@" ;;
gpioset) set -- --toggle=0 "$@" ;; # or it would hold the lines until it is killed
esac
exec "$tool" --chip "$chip" "$@"
