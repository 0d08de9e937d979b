#!/usr/bin/env bash
# Remakes the pictures in this folder from the real programs. Usage: remake.sh SEGSIM [PAGE]
# PAGE is the web page, by default the one that ./dev web has built.
set -euo pipefail
segsim=$(realpath "$1")
page=$(realpath "${2:-$(dirname "$0")/../../build-web/segsim.html}")
cd "$(dirname "$0")"
examples=../../examples
work=$(mktemp -d)
SCREEN=1600x1100
# shellcheck source=tests/kit/screen.sh
. ../../tests/kit/screen.sh

"$segsim" run $examples/pca8561.scn --quiet --scope scope.png --probe 1J --probe 1H
"$segsim" rms --chip pca8561a --mux 4 --inversion line --vth-off 1.1V --vth-on 1.7V --plot curve.png --quiet

# Runs a guide's examples in the work folder, so that its picture is what a reader gets.
follow_guide() {
    env -C "$work" PATH="${segsim%/*}:$PATH" "$PWD/../../tests/docs/run-examples.sh" "$PWD/../guides/$1"
}

follow_guide coin-cell.md
convert "$work/range.png" -gravity east -crop 560x400+0+0 +repage vlcd-window.png # the last chart

follow_guide gtkwave.md
env -C "$work" gtkwave waves.vcd waves.gtkw >/dev/null 2>&1 &
await_title 'GTKWave.*waves'
sleep 3
photograph gtkwave.png
kill $!

"$segsim" run $examples/climate/climate.scn --window >"$work/window.log" &
await_title '21.5'
point_at 14 28
xdotool click 1
await grep -q RMS "$work/window.log"
xdotool mousemove 0 0
sleep 1
photograph window.png
xdotool key q
wait $!

printf '%s\n' 'i2c write 70 02 01' 'i2c write 38 04 46 64' 'wait 100ms' 'expect text "TEST"' >"$work/blank.scn"
"$segsim" run "$work/blank.scn" --chip pca8561a --glass pca8561-ard --window >/dev/null 2>&1 &
await_title '^segsim'
sleep 1.5
photograph blank.png
xdotool key q
wait $! || (($? == 1))

# Takes ten frames of the window in each second, for so many tenths of a second.
frames=0
film() {
    local last=$((frames + $1))
    while ((frames < last)); do
        sleep 0.1 &
        photograph "$work/frame-$((1000 + frames++)).ppm"
        wait $!
    done
}

# Presses a button of the board three times, by its key.
press_thrice() {
    for _ in 1 2 3; do
        xdotool keydown "$1"
        film 2
        xdotool keyup "$1"
        film 6
    done
}

# The set point goes down until the heating stops. Then the flame goes on the scope, and lights again.
avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os $examples/thermostat/firmware/{thermostat,display,board_avr}.c \
    -o "$work/thermostat.elf"
"$segsim" avr "$work/thermostat.elf" --scenario $examples/thermostat/room.scn --window >"$work/thermostat.log" 2>&1 &
thermostat=$!
await_title '19.0'
xdotool mousemove 0 0
xdotool windowsize "$window" 800 640
sleep 1
film 6
press_thrice d
film 4
point_at 21 53
xdotool click 1
await grep -q HEAT "$work/thermostat.log"
xdotool mousemove 0 0
film 10
press_thrice u
film 12
xdotool key q
wait $thermostat
convert -delay 10 "$work"/frame-*.ppm +dither +remap -layers Optimize thermostat.gif

node --input-type=module - "$(command -v chromium)" "$page" <<'END'
import { chromium } from "playwright-core";
const browser = await chromium.launch({ executablePath: process.argv[2] });
const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
await page.goto(`file://${process.argv[3]}`);
await page.locator(".live .clock", { hasText: /^[3-9]/ }).waitFor();
await page.screenshot({ path: "web.png" });
await browser.close();
END

mogrify -strip ./*.png
rm -r "$work"
