#!/usr/bin/env bash
# Prints the tables of docs/performance.md. Usage: run.sh BUILD
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
PATH=$(realpath "$1"):$(realpath "$1")/tests:$PATH
work=$(mktemp -d "$(realpath "$1")/work.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"

heading() {
    printf '\n| %s |\n|%s\n' "$1" "$(sed 's/[^|]//g; s/$/|/; s/|/---|/g' <<<"$1")"
}

# Runs two commands, and fills in a jq template with their best times in seconds as .[0] and .[1].
compare() {
    hyperfine --shell none --warmup 1 --runs "$1" --export-json times.json "$2" "$3" >hyperfine.log 2>&1 ||
        { cat hyperfine.log >&2 && return 1; }
    jq -r "def r(n): . * n | round / n + 0; [.results[].min] | \"$4\"" times.json
}

idle() {
    printf 'chip %s\nwait 1ms\n%b\nwait 1s\n' "$1" "$2" >second.scn
    sed 's/^wait 1s/wait 365d/' second.scn >year.scn
    compare 30 'segsim run --quiet second.scn' 'segsim run --quiet year.scn' \
        "| $1 | \(.[0] * 1e3 | r(10)) ms | \(.[1] * 1e3 | r(10)) ms | \((.[1] - .[0]) * 1e3 | r(10)) ms |"
}

idle_years() {
    local part blink='01 1C 01 06 FF FF' pwm='80 F0 80 CF 80 DF 80 70 C0 20 80 51 20 FF'
    heading 'Part | An idle second | An idle year | More'
    for part in pca8561a pca8553 pcf8553; do
        idle $part "i2c write 38 ${blink/1C/0C}"
    done
    idle pca8561b "spi write $blink"
    for part in pcf8562 pcf8576d; do
        idle $part 'i2c write 38 C8 F1 00 FF FF'
    done
    idle pca8536at "i2c write 38 00 16\nwait 1ms\ni2c write 38 $pwm"
    idle pca8536bt "spi write 20 00 16\nwait 1ms\nspi write 20 $pwm"
}

firmware() {
    local period
    heading 'Ten seconds of AVR firmware | segsim avr | Bare simavr | Share of its speed'
    for period in 100 10; do
        "$source/tests/firmware/build-sketch.sh" busy atmega328p standard -DPERIOD_MS=$period
        compare 5 'segsim avr busy.elf --chip pca8561a --for 10s --quiet --strict' 'bare-simavr busy.elf 10' \
            "| Writes the RAM every $period ms | \(.[0] | r(100)) s | \(.[1] | r(100)) s | \(.[1] / .[0] * 100 | round) % |"
    done
}

peak() {
    env time -f '%M' -o peak.txt segsim "$@" --chip pca8561a --quiet
    printf '%s kB' "$(<peak.txt)"
}

write_capture() {
    printf 'i2c write 38 02 01\nrepeat %d\ni2c write 38 04 55 AA 01 55 AA 02 55 AA 01 55 AA 02\nend\n' "$1" >traffic.scn
    segsim run traffic.scn --chip pca8561a --quiet --vcd capture.vcd
}

memory() {
    local small large
    heading 'Work | Peak memory | Longer work | Peak memory'
    echo 'i2c write 38 02 01 00 55' >on.scn
    echo "| 12 minutes, dumped | $(peak run on.scn --vcd /dev/null --for 12min) | 2 hours | $(peak run on.scn --vcd /dev/null --for 2h) |"
    write_capture 2100
    small="Replay of $(($(stat -c %s capture.vcd) / 1000000)) MB of VCD | $(peak replay capture.vcd)"
    write_capture 172000
    large="$(($(stat -c %s capture.vcd) / 1000000)) MB | $(peak replay capture.vcd)"
    echo "| $small | $large |"
}

echo "$(sed -n 's/^model name.*: //p' /proc/cpuinfo | head -n 1), $(nproc) cores; $(cc --version | head -n 1); $(verilator --version)"
heading 'Work | segsim | Verilator | Speed | Dump'
against-verilator .
idle_years
firmware
memory
