#!/usr/bin/env bash
# Writes the first inputs of the fuzz targets, and their dictionaries, into the present folder.
# Usage: seed.sh SEGSIM
set -euo pipefail
source=$(realpath "$(dirname "$0")/../..")
examples=$source/examples
segsim=$1

# The words that a parser knows are the short strings in its source.
dictionary() {
    (cd "$source" && find "${@:2}" -name '*.c' -exec cat {} +) |
        LC_ALL=C grep -oE '"[^"]*"' | LC_ALL=C grep -xE '"[ !#$&-Z_a-z|[-]{2,24}"' |
        grep -v '\.h"$' | sort -u >"$1.dict"
}

# Each block of a page of the manual that has no language, as a file.
blocks() {
    awk -v stem="$2/$1" '/^```/ { inside = !inside; wanted = inside && $0 == "```"; n++; next }
        wanted { print >(stem n) }' "$source/docs/$1.md"
}

seed_scenario() {
    dictionary scenario sim/scenario sim/chips sim/bus support/quantity.c core/part.c
    cp "$examples"/*.scn "$examples"/{climate,thermostat}/*.scn "$examples"/*.glass scenario/
    sed -i "s|^glass \(.*\.glass\)|glass $PWD/scenario/\1|" scenario/*.scn
    blocks scenarios scenario
    # One for each statement, since a mutation anywhere spoils a whole scenario.
    local count=0 statement
    while read -r statement; do
        printf '%s\n' 'chip pca8536at' 'chip ht1621 name=b' 'device 50 pointer=16 fill=FF name=rom' \
            'button UP PD3 pressed=1 resistor=0 key=u' 'stub 0x40006400 0x11' 'allow no-ack' \
            'i2c write 38 16' "$statement" >"scenario/statement$count"
        count=$((count + 1))
    done <<'END'
bits b 101 000000 read 4 expect 0000 write 0110 read 4
spi b write 80 read 1 expect 00
i2c read 50 2 expect FF FF
analog A0 1.2V
pin PD2 z
clock 512Hz
supply b.vdd off
temperature -20C
set rom 0100 12 34
expect registers rom 0100 12 34
press UP 1s
serial "a\r\t\x1B"
within 1s expect serial "ok"
within 1s expect pin PD2 0
for 1s expect duty GP0 25% within 1%
for 1s expect lit none
within 1s expect frame b 64Hz within 1Hz
within 1s expect finding no-ack
expect text exactly " 1:05"
expect image a.png within 0.5%
screenshot a.png
expect screen a
for 1s expect blink COM0/SEG0-COM0/SEG3 1Hz within 0.1Hz
hold rom 0100 12 34
expect on COM0/SEG0-COM0/SEG3
expect rms all-on above 1.6V
expect dc all below 50mV
expect current below 5uA
expect awake below 1%
END
    printf 'include other.scn\nrepeat 2\ninclude "other.scn"\nend\n\fwait 1ms\nexpect screen a\n' >scenario/include
    printf '%s\n' 'chip stm32lcd' 'register write CR 4D' 'register read SR expect 31' >scenario/registers
    echo COM0/SEG0 >a.screen
    touch a.png
}

seed_screen() {
    printf '"%s"\n' none COM SEG BP lcd. DP G1 // >screen.dict
    cp "$examples"/thermostat/suite/screens/*.screen screen/
    printf '%s\n' '1A-1F, 1DP-4DP // ranges' '"2G1" COM0/SEG3-COM0/SEG9' none >screen/words
}

seed_glass() {
    dictionary glass sim/glass support/quantity.c
    cp "$examples"/*.glass "$examples"/{climate,thermostat}/*.glass glass/
    blocks glass glass
    printf '%s\n' 'bars = B3-B1' 'SEG0 SEG1 SEG2' 'COM0 B1 B2 B3' >glass/bars
    "$segsim" list pca8561-ard >glass/built-in
    printf 'Title;;\r\n"vth_on";1,7 V\r\n;COM0;COM1\r\nSEG0;1R1C1;"a;b"\r\nSEG1;1R2C1;-\r\n' >glass/sheet
    iconv -t UTF-16 glass/sheet >glass/utf-16
    printf '%s\n' 'strokes = A B C D E F H I J G K N M L' 'SEG0 SEG1 SEG2 SEG3' 'COM0 1A 1B 1C 1D' \
        'COM1 1E 1F 1G 1H' 'COM2 1I 1J 1K 1L' 'COM3 1M 1N 1DP -' >glass/lettering
    printf '%s\n' 'PIN 1 2' 'LCD SEG0 COM0' '  COM1 COM0 SEG' 'Bit D1 D0 RAM' '  1A   ?    SEG0' \
        '0:01.5 -> COM1/SEG1 ? 1B (x)' 'lcd: SEG2/COM0 = -' >glass/notes
    cat >glass/spellings <<'END'
icons = P1
t_on = 60ms
t_off = 140ms
capacitance = 0.72nF
lines = 2-1, 3
| | **SEG0** | SEG1 | SEG2 | SEG3 | Notes |
|---|---|---|---|---|---|
| COM0 | A1 | E1 | `2B/2C` | P1 | x |
| COM1 | B1 | F1 | 3ADEG | COL1 | |
| COM2 | C1 | G1 | 3B | DIG3_F | |
| COM3 | D1 | DOT1 | 3C | N/C | |
END
}

seed_xlsx() {
    dictionary xlsx frontends/xlsx sim/glass/{heading,settings}.c
    printf '%s\0' '<w><sheets><sheet name="a" id="1"/><sheet id="2" state="hidden"/></sheets></w>' \
        '<r><Relationship Id="1" Target="a.xml"/><Relationship Id="2" Target="/xl/b.xml"/><Relationship Type="/sharedStrings" Target="strings.xml"/></r>' \
        '<s><si><t>SEG0</t></si><si><r><t>COM</t></r><r><t>0_x000D_</t></r></si></s>' \
        '<w><sheetData><row><c r="B1" t="s"><v>0</v></c></row><row r="3"><c t="s"><v>1</v></c><c><f/><v>1.5</v></c></row></sheetData><mergeCells><mergeCell ref="B3:C4"/></mergeCells></w>' \
        '<w><sheetData><row><c t="inlineStr"><is><t>"COM1/SEG0" 1A</t></is></c></row></sheetData></w>' >xlsx/parts
    printf '%s\n' 'A1 str vth_on' 'B1 n 1.7' 'B2 s 0' 'C2 str SEG1' 'A3 s 1' 'B3 str 1A' 'A4 str COM1' \
        'C4 str "a,b"_x000D_' B3:C3 >xlsx/cells
}

seed_art() {
    dictionary art frontends/panel
    cp "$examples"/{climate,thermostat}/*.svg art/
    printf '<svg><switch><g id="_x31_A"><a data-com="0" data-seg="1"/></g></switch><rect><title>1B</title></rect></svg>' >art/small
    printf '<svg><style>@import "a.css"; g>a{fill:url(#p)}</style><defs><g id="p"><use href="#q"/></g><text id="q">x</text></defs><use xlink:href="#p" id="1A_2"/><g inkscape:label="1B copy"><image href="a%%20b.png"/></g></svg>' >art/links
}

seed_options() {
    dictionary options frontends/cli/options.c frontends/cli/commands/rms.c sim/chips core/part.c
    printf '%s\n' 0 --chip pca8536at,vlcd=5V,name=a --expect 'rms COM0/SEG1 1V within 1mV' --for=1s \
        --probe BP0/S3 --seed 7 --allow no-ack,not-reset --history --temperature -20C >options/run
    printf '%s\n' 2 --chip=ht1621 --glass lcd-s401m16kr,voltage=3V --device 48,name=t,pointer=16 \
        --button UP,PD2,key=u --no-skip >options/avr
    printf '%s\n' 6 --chip bu9796a --vlcd 2V:3V:0.5V --temperature -20C:60C:40C --bias 1/3 \
        --vth-off 1.1V --vth-on 1.7V --capacitance 0.72nF --inversion line >options/rms
    printf '%s\n' 2 a.elf --chip ht1621 --scenario a --scenario b --jobs 2 --coverage --gdb 3333 >options/suite
    printf '%s\n' 8 a.csv --com CH1 --seg a.csv:CH2 --chip pcf8576d --probe COM0/SEG0 >options/measure
    printf '%s\n' 7 --chip pca8561a --glass pca8561-ard --on 1DP '-1.5\n' >options/encode
}

# A row's format, which gets its number and the volts of a COM and a SEG.
scope_rows() {
    awk -v row="$1" 'BEGIN { for (i = 0; i < 150; i++) { slot = int(i / 16) % 4 + 1
        printf row "\n", i, substr("1021", slot, 1), substr("2200", slot, 1) } }'
}

seed_measure() {
    dictionary measure waveforms/capture frontends/measure
    { printf '\0Time (ms),COM,SEG\n' && scope_rows %d,%d,%d; } >measure/plain
    { printf '1\0X,CH1,SEG,Start,Increment\nSequence,Volt,mV,-1,1e-4\n' && scope_rows %d,%d,%d000; } >measure/numbered
    { printf 'A\0Label;;SEG\nChannel Data;A;B\n(s);(V);(V)\n' && scope_rows '%d;%d,0;%d,0'; } >measure/named
    { printf '\0Record Length,9,,-2,0\nSource,COM,,-1,0\n' && scope_rows ,,,%d,%d,%d; } >measure/beside
}

seed_descriptions() {
    dictionary descriptions sim/chips sim/bus sim/glass/load.c core/part.c
    printf '%s\n' 0pca8561a,vlcd=3V 1pca8561-ard 248,name=t,pointer=16,fill=FFh '5A1.°|4DP' 6TEST \
        '3UP PD2 key=u pressed=1 resistor=0' 4rst=GPIO6,lcd.vdd=GPIO7,scl=GPIO2 '7 1:05' 81A 9COM0/SEG1 :rst \
        ';no-ack' >descriptions/i2c
    printf '%s\n' 0ht1621 0bu9795a,name=b 1lcd-s401m16kr,voltage=3V 512:34 \
        4cs=GPIO1,b.ce=GPIO2,wr=GPIO3,miso=GPIO4 >descriptions/spi
}

# FILE, and bytes in hexadecimal with the lowest first. 0*N is so many zeros.
bytes() {
    local word
    for word in "${@:2}"; do
        if [[ $word == 0\** ]]; then head -c "${word#0\*}" /dev/zero; else printf %b "\x$word"; fi
    done >"$1"
}

# All but the last are a struct call and what follows it. Its first byte chooses the device.
seed_kernel() {
    bytes kernel/smbus 01 '0*15' 02 '0*7' 20 07 '0*14' 05 '0*3' 01 02 '0*34'
    bytes kernel/rdwr 01 '0*15' 02 '0*7' 07 07 '0*6' 02 '0*7' 38 00 00 00 01 '0*11' 38 00 01 00 02 '0*11' 02
    bytes kernel/message '0*16' 02 '0*7' 00 6b 20 40 '0*4' 01 '0*7' 01 '0*7' 01 '0*7' 02 '0*15' 82 00
    bytes kernel/mode '0*16' 02 '0*7' 01 6b 01 80 '0*13'
    # An output, an input with events on the same wire, a change of level, a read, and a new setting.
    bytes kernel/gpio 04 0b 00 02 48 08 '0*6' 0b 00 03 48 34 00 01 48 34 48 34 0d 02 00 00 01 02 01 00 01 00 01 \
        0f 03 00 30 '0*7' 0e 02 00 00 04 00 04 00 04 00 04
}

# On I2C, on SPI, and as Holtek's words: a chip's set-up.
seed_wiring() {
    bytes wiring/i2c 20 0a 00 09 70 09 02 09 01 0a 01 0e 02
    bytes wiring/cascade 09 0a 00 09 70 09 c9 0a 01 0d 2c 0a 00 09 72 09 48 0a 01
    bytes wiring/spi 23 0b 00 07 20 07 39 0b 01 0c 03 0b 00 07 02 07 01 0b 01
    bytes wiring/words 1f 0b 00 02 04 08 02 08 06 08 52 0b 01 0c 03 0b 00 02 05 05 00 03 0f 0b 01 0f 04
}

# The actions are those of enum sketch_request_kind; 0b ends a turn, and 0c writes anywhere.
seed_mailbox() {
    bytes mailbox/i2c 00 04 c8 '0*3' 64 02 13 12 ff ff 70 01 '0*3' 02 01 0b 02 01 00 6f 00 03 01 00 01 00 0b 0a
    bytes mailbox/spi 01 00 01 0a 00 02 05 c8 '0*3' 64 00 0d 0b 0c 0a '0*5' 0b \
        05 c8 '0*3' 64 02 0d 0b 0c 0a '0*5' 02 01 0b 00 01 0a 01 02 01 01 0c 00 00 0b 09
    bytes mailbox/faults 06 0c 84 4d 61 62 63 64 06 01 00 01 00 0b 07 '0*4' 0b 0c 04 a0 01 '0*3' 0b 08
}

seed_prototypes() {
    dictionary prototypes frontends/arduino/build/prototypes.c
    cp "$examples"/firmware/*.ino prototypes/
    printf '%s\n' 'int a = b(1), c[] = {1};' '# 1 "a.h" 1' 'struct s { void f(); };' '# 3 "b.ino" 2' \
        'void s::f() { t(R"x(})x"); }' 'template <class T> T t(T a = 0) { return b(a); }' \
        'extern "C" __attribute__((used)) int b(int) { return 1; }' >prototypes/forms
}

seed_sketch_build() {
    dictionary sketch_build frontends/arduino/build/{failure,libraries}.c
    mkdir -p core/esp32 book/libraries/Lcd/src
    touch book/libraries/Lcd/library.properties
    echo 'void ledcWrite(int);' >core/esp32/ledc.h
    local count=0 code
    for code in '#include <ledc.h>' 'int a = ledcWrite(1);' 'struct String {} s; int a = s.b;' 'int f(); int main() { f(); }'; do
        echo "$code" >sketch.ino
        LC_ALL=C g++ -xc++ sketch.ino -o sketch.out 2>"sketch_build/$count" || true
        count=$((count + 1))
    done
    printf '\0directories:\n  user: "book"\nsketchbook.path=book\r\n' >sketch_build/settings
}

seed_suite() {
    printf '%s' 'E3141 31  E424154 31 31 E3161  31 F61 2F61 733A31 3141 3141 F62 2F61 733A32 3141  ' >suite/export
}

# The first byte chooses the library. The other seeds must have been made.
seed_stand_ins() {
    local name
    gzip -9 <"$source/docs/avr.md" >stand_ins.g
    { gzip -c "$examples/pca8561.scn" && echo a | gzip; } >stand_ins.members.g
    cp "$examples/pca8561.scn" stand_ins.p
    cp i2c.sr stand_ins.z
    printf '[global]\n; note\n[device 1]\nprobe1 = SCL ; a\n  more\nunitsize:1\r\n' >stand_ins.i
    avr-gcc -mmcu=atmega328p -Os -nostartfiles "$source/tests/firmware/frames.c" -o stand_ins.e
    printf '1e21\n0.1\n"°\\\t\x01\xEF\xBF\xBF\n' >stand_ins.j
    for name in stand_ins.*[.]? stand_ins.?; do
        { printf %s "${name: -1}" && cat "$name"; } >"stand_ins/$name"
    done
}

seed_image() {
    avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os -s "$examples/firmware/clock.c" -o image/elf
    avr-objcopy -O ihex image/elf image/hex
}

seed_debug_info() {
    local firmware=$source/tests/firmware
    printf '"%s"\n' .debug_{info,abbrev,line,line_str,str,ranges,rnglists} _ZN >debug_info.dict
    avr-gcc -mmcu=atmega328p -Os -gdwarf-2 -nostartfiles "$firmware/frames.c" -o debug_info/avr
    arm-none-eabi-gcc -mcpu=cortex-m4 -DF0 -O2 -g1 -nostdlib -Wl,-n -T "$firmware/stm32/flash.ld" \
        "$firmware"/{stm32/start,frames}.c -o debug_info/arm
}

# The first byte is the family, plus 9 for bare instructions or 18 for accesses to registers.
seed_stm32() {
    local firmware=$source/tests/firmware/stm32 format first
    arm-none-eabi-gcc -mcpu=cortex-m0 -DF0 -DWAY=2 -Os -nostdlib -Wl,-n -T "$firmware/flash.ld" "$firmware"/{start,buses}.c -o stm32.elf
    for format in elf32-littlearm ihex binary; do
        arm-none-eabi-objcopy -O $format stm32.elf stm32.image
        printf '\0' | cat - stm32.image >stm32/$format
    done
    for first in {9..26}; do
        { printf %b "\\x$(printf %x "$first")" && gzip <"$firmware/buses.c"; } >"stm32/$first"
    done
}

# The first byte is 0 for the AVR and 1 for the STM32; 2 more if the packets are framed already.
seed_gdb() {
    dictionary gdb frontends/mcu/debug/gdb_{commands,monitor}.c
    printf '%s\n' '0?' g "G$(printf %078d 1)" m800084,4 M8000bc,1:a4 Z0,4,2 c z0,4,2 Z4,800100,1 c \
        'vCont;r0,8' s D >gdb/avr
    { echo 0 && printf 'monitor %s\n' reset glass findings time stop\ {finding,picture,failure,end} && echo c; } >gdb/monitor
    printf '%s\n' 1qSupported qXfer:features:read:target.xml:0,800 g "G$(printf %0448d 1)" >gdb/registers
    printf '%s\n' 1me000e010,10 Me000e010,8:0700000040000000 Z2,20000ffc,4 c 'vCont;s' k >gdb/stm32
    printf '0M800100,7f8:%04080d\n' 0 >gdb/longest
    # shellcheck disable=SC2016 # these begin packets
    printf '2+$?#3f-$g#00$c#63\3$QStartNoAckMode#b0' >gdb/framed
}

# NAME CHOICES-AND-MAP [PRESET], with the capture as standard input. @ is the first board, A the next.
capture() {
    { printf '%s\0%s\0' "$2" "${3:-}" && cat; } >"capture/$1"
}

dump() {
    echo "$2" | "$segsim" run - --chip "$1" --quiet --vcd -
}

seed_levels() {
    dump pca8561a $'i2c write 38 02 01\ni2c write 38 02 read 1' >i2c.vcd
    sigrok-cli -I vcd:downsample=5000 -i i2c.vcd -o i2c.sr
    sigrok-cli -i i2c.sr -O csv -o i2c.csv
    vcd2fst i2c.vcd i2c.fst >/dev/null
    capture vcd @ <i2c.vcd
    capture sr @ <i2c.sr
    capture fst @ <i2c.fst
    capture csv @ <i2c.csv
    sed 's/ scl / D0 /; s/ sda / D1 /' i2c.vcd | capture unnamed @
    gzip <i2c.csv | capture gz @
    dump pca8561b 'spi write 82 read 1' | capture spi @sda=none,scl=none
    dump ht1621 'bits 110 000000 read 4' | capture words G
    # shellcheck disable=SC2016 # these are the keywords of VCD
    printf '$scope module t $end $var wire 2 ! bus [1:0] $end $upscope $end $enddefinitions $end\n#0 b11 !\n#5 b1x !\n#9 b0 !\n' |
        capture vector 'Ascl=t.bus[1],sda=bus[0]' $'chip pcf8562\ni2c write 38 49\nwithin 1s expect lit none'
    printf 'Time [s],SCL,SDA\n2026-01-30T14:06:09.1+00:00,1,1\n2026-01-30T14:06:09.2+00:00,1,0\n' | capture logic2 A
    printf 'Sample, Data[Hex]\n0, 3\n5, 1\n9, 0\n' | capture packed Iscl=D0,sda=D1
    printf 'X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1e-3,2e-6\n0,3.3,3.2,\n1,3.3,0.1,\n2,0.1,0.0,\n' |
        capture volts Ascl=CH1,sda=C2
}

seed_tables() {
    printf 'Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n1.0,0,0x38,0x02,Write,ACK\n1.1,0,0x38,0x01,Write,ACK\n' | capture packets A
    printf 'name,type,start_time,ack,address,read,data\nI2C,start,1,,,,\nI2C,address,2,true,0x38,false,\nI2C,data,3,true,,,0x49\nI2C,stop,4,,,,\n' | capture table A
    printf 'Time [s],Packet ID,MOSI,MISO\n1.0,0,0x02,0xFF\n1.1,1,0x01,0xFF\n' | capture spi-packets F
    printf 'name,type,start_time,duration,mosi,miso\nSPI,enable,1,0,,\nSPI,result,2,0,0x48,0x00\nSPI,disable,3,0,,\n' | capture spi-table F
    printf 'Time [s], Analyzer Name, Decoded Protocol Result\n1.0,I2C,Setup Write to [0x70] + ACK\na note\n1.1,I2C,0x49 + ACK\n' | capture search A
    printf 'Time [s], Analyzer Name, Decoded Protocol Result\n1.0,SPI,MOSI: 0x03;  MISO: 0xFF\n' | capture spi-search F
}

seed_logs() {
    printf 'My log:\n~~~\n> 21:35:43.239 -> 70 02 01 // on\n70h 4 0xA5\n~~~\n' | capture bare A
    printf 'uint8_t a[] = {112, 2, 1};\n' | capture list A
    printf '[12ms] [0x38]W+(02)+(01)-\nS0111000R+00000010-s\n[S] 0x70-W[A] 02 A [P]\n' | capture sniffers A
    printf 'I2C>[0x70 2]\nI2C START BIT\nWRITE: 0x70 ACK\nI2C>[0x70 4]\n' | capture prompt A
    printf 'write to 0x38 ack data: 0x02 0x01\nread to 0x38 nak\n' | capture logic2-terminal A
    printf '$ i2cset -y 1 0x38 2 1 i\ni2ctransfer -y 1 w1@0x38 1 r1\n0x04\n' | capture commands A
    printf '[0x02(0xFF)0x01(0xFF)]\nMOSI: 82 00\nMISO: FF 01\n' | capture spi-log F
    printf '100 00000001 0\n101 000000 1010\n' | capture bit-strings G
    sigrok-cli -i i2c.sr -P i2c:scl=scl:sda=sda --protocol-decoder-samplenum | capture sigrok-i2c I
    printf 'spi-1: %s\n' 0 1 0 0 0 0 0 0 02 01 '02 01' | capture sigrok-spi F
    printf '%s spi-1: %s\n' 1-9 FF 1-9 02 9-17 FF 9-17 01 0-18 'FF FF' 0-18 '02 01' | capture sigrok-wires F
}

mkdir -p art avr capture debug_info descriptions gdb glass image kernel mailbox measure options \
    prototypes scenario screen sketch_build stand_ins stm32 suite wiring xlsx
dictionary capture waveforms/capture frontends/replay
seed_scenario
seed_screen
seed_glass
seed_xlsx
seed_art
seed_options
seed_descriptions
seed_measure
seed_kernel
seed_image
seed_debug_info
gzip <"$source/docs/avr.md" | split -b 200 - avr/noise
seed_stm32
seed_gdb
seed_levels
seed_tables
seed_logs
seed_wiring
seed_mailbox
seed_prototypes
seed_sketch_build
seed_suite
seed_stand_ins
