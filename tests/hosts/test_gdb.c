/* Sessions of the real avr-gdb and gdb-multiarch, and packets that they would never send. Most of
 * the time goes into starting GDB, so a session checks several things. */
#include "tests/hosts/hosts.h"

#include <stdlib.h>

#define THERMOSTAT "$SOURCE/examples/thermostat"
#define DEBUGGED "$SOURCE/tests/firmware/debugged.c"
#define AWAIT_PORT                                                                                 \
    "for ((i = 0; i < 1200; i++)); do ! [[ $(<err) =~ 127.0.0.1:([0-9]+) ]] || break; sleep "      \
    "0.05; "                                                                                       \
    "done; port=${BASH_REMATCH[1]}; "

static const char *const debuggers[] = {"avr-gdb -nx -batch avr.elf",
                                        "gdb-multiarch -nx -batch stm32.elf"};
static const char *const commands[] = {"segsim avr avr.elf",
                                       "segsim stm32 stm32.elf --mcu stm32f4"};

/* The same for the thermostat. */
static const char *const product_debuggers[] = {"avr-gdb -nx -batch a.elf",
                                                "gdb-multiarch -nx -batch s.elf"};
static const char *const products[] = {"segsim avr a.elf", "segsim stm32 s.elf --mcu stm32g071rb"};

static void build_once(void)
{
    static bool is_built;
    if (is_built)
        return;
    run("avr-gcc -mmcu=atmega328p -Og -gdwarf-2 " DEBUGGED " -o avr.elf");
    build("F4", "-Og -g " DEBUGGED);
    run("mv f.elf stm32.elf");
    run("cd " THERMOSTAT "/firmware; avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -Os -gdwarf-2 "
        "thermostat.c display.c board_avr.c -o $OLDPWD/a.elf; arm-none-eabi-gcc "
        "-mcpu=cortex-m0plus "
        "-Os -g -nostartfiles --specs=nano.specs -T stm32.ld thermostat.c display.c board_stm32.c "
        "-o $OLDPWD/s.elf");
    is_built = true;
}

/* The command with which GDB starts segsim by itself. */
static const char *target(enum host host, const char *options)
{
    return text_of("target remote | %s --chip pca8561a --gdb - %s\n", commands[host], options);
}

/* Returns what GDB and segsim have printed. */
static const char *debug(enum host host, const char *options, const char *script)
{
    build_once();
    write_file("s.gdb", text_of("%s%s", target(host, options), script));
    return run("%s -x s.gdb 2>&1", debuggers[host]);
}

/* Starts segsim on a free port, and does `actions`. Then its status is in the file `status`. */
static const char *serve(const char *command, const char *actions)
{
    build_once();
    return run("set -e; : >err; %s --gdb 0 >out 2>>err </dev/null & server=$!; " AWAIT_PORT
               "%s; wait $server && echo 0 >status || echo $? >status",
               command, actions);
}

static const char *connect_with(const char *debugger, const char *script)
{
    write_file("s.gdb", script);
    return text_of("%s -ex \"target remote 127.0.0.1:$port\" -x s.gdb 2>&1", debugger);
}

TEST(breakpoints_steps_variables_and_calls)
{
    for (enum host host = AVR; host <= STM32; host++) {
        const char *out = debug(host, "--strict",
                                "set $reset = $pc\n load\n set $pc = $reset\n break add\n "
                                "continue\n backtrace\n finish\n delete\n"
                                "next\n print total\n set var total = 100\n print add(5)\n"
                                "break finish\n continue\n print total\n continue\n");
        assert_contains(out, "Breakpoint 1, add (amount=");
        assert_contains(out, " in main () at ");
        assert_contains(out, "Value returned is $1 = 3\n");
        assert_contains(out, "$2 = 7\n$3 = 105\n");
        assert_contains(out, "$4 = 105\n");
        assert_contains(out, "exited normally");
    }
}

TEST(watchpoints_see_each_way_of_addressing_and_no_neighbour)
{
    for (enum host host = AVR; host <= STM32; host++) {
        const char *script = text_of(
            "watch total\n continue\n delete\n rwatch cell\n ignore $bpnum 100\n"
            "break finish\n continue\n info watchpoints\n delete\n kill\n"
            "%s tbreak add\n continue\n watch *(char *)%s\n awatch cell\n ignore $bpnum 100\n"
            "continue\n break finish\n continue\n info watchpoints\n",
            target(host, ""), host == AVR ? "0x8000B8" : "0x4000541C");
        const char *out = debug(host, "", script);
        assert_contains(out, "Old value = 0\nNew value = 3\nadd (");
        assert_contains(out, "already hit 8 times");
        out = strstr(out, "already hit 8 times");
        assert_contains(out, "New value = 66 'B'");
        assert_contains(out, "already hit 15 times");
    }
}

/* The seconds of the next `monitor time` that follows "time=". */
static double next_time(const char **out)
{
    assert_contains(*out, "time=");
    *out = strstr(*out, "time=") + strlen("time=");
    return number_from(*out);
}

TEST(a_loop_that_would_be_skipped_hits_every_time)
{
    /* The loop first runs freely up to a tick, so that it has been skipped before. */
    static const char hits[] =
        "tbreak in_loop\n continue\n watch ticks\n continue\n delete\n"
        "tbreak in_loop\n continue\n echo time=\n monitor time\n"
        "break in_loop\n ignore $bpnum 99\n continue\n echo time=\n monitor time\n delete\n"
        "rwatch ticks\n ignore $bpnum 99\n continue\n echo time=\n monitor time\n delete\n kill\n";
    for (enum host host = AVR; host <= STM32; host++) {
        const char *out = debug(host, "", text_of("%s%s%s", hits, target(host, "--no-skip"), hits));
        double times[3];
        for (size_t i = 0; i < COUNT_OF(times); i++)
            times[i] = next_time(&out);
        for (size_t i = 0; i < COUNT_OF(times); i++)
            assert_near(next_time(&out), times[i], 0);
        /* An iteration has from 5 to 15 cycles of 62.5 ns. */
        for (size_t i = 1; i < COUNT_OF(times); i++)
            assert_near(times[i] - times[i - 1], 100 * 10 * 62.5e-9, 100 * 5 * 62.5e-9);
    }
}

TEST(a_session_ends_a_wait_steps_over_a_sleep_and_meets_a_crash)
{
    for (enum host host = AVR; host <= STM32; host++) {
        const char *out =
            debug(host, "--for 1s",
                  text_of("break in_loop\n continue\n set var stays = 1\n ignore 1 100\n continue\n"
                          "set var stays = 0\n delete\n tbreak at_sleep\n continue\n"
                          "set var ticks = 0\n stepi\n backtrace\n print/d ticks\n"
                          "break %s if ticks == 3\n continue\n print/d ticks\n delete\n"
                          "set var crashes = 1\n continue\n backtrace\n continue\n",
                          host == AVR ? "__vector_11" : "on_systick"));
        assert_contains(out, "Temporary breakpoint 2, ");
        /* The step goes over the interrupt, but a breakpoint in its handler holds. */
        assert_contains(out, "#0  main (");
        assert_contains(out, "$1 = 1");
        assert_contains(out, "$2 = 3");
        assert_contains(out, "received signal SIGSEGV");
        assert_contains(strstr(strstr(out, "SIGSEGV"), "#0 "), "main () at ");
        assert_contains(out, "exited with code 01");
    }
}

TEST(an_avr_has_its_eeprom_its_low_registers_and_its_peripherals)
{
    const char *out =
        debug(AVR, "",
              "print/x saved\n set var saved = 7\n"
              "watch saved\n watch *(char *)0x80003E\n continue\n continue\n delete\n"
              "break in_loop\n continue\n set $before = *(unsigned *)0x800084\n stepi\n"
              "print *(unsigned *)0x800084 - $before\n"
              "set var *(char *)0x800024 = 1\n set var *(char *)0x800023 = 1\n"
              "print/d *(char *)0x800025\n");
    assert_contains(out, "$1 = 0x5a");
    assert_contains(out, "Old value = 7 '\\a'\nNew value = 8 '\\b'");
    assert_contains(out, "Old value = 0 '\\000'\nNew value = 4 '\\004'");
    /* TCNT1 counts each cycle, and a NOP takes one. A write to PINB toggles PORTB. */
    assert_contains(out, "$2 = 1\n$3 = 1");
}

TEST(peripherals_of_an_stm32_are_read_as_they_are_and_stay_so)
{
    /* The firmware's read of SYST_CSR would clear COUNTFLAG. A write to BSRR sets ODR. */
    assert_contains(
        debug(STM32, "",
              "break on_systick\n continue\n print/x *(int *)0xE000E010\n"
              "print/x *(int *)0xE000E010\n set var *(int *)0x40023830 = 1\n"
              "set var *(int *)0x40020018 = 8\n print *(int *)0x40020014\n"
              "print $xpsr & 0x10001FF\n print $msp == $sp\n set $s1 = 1.5\n stepi\n print $s1\n"),
        "$1 = 0x10007\n$2 = 0x10007\n$3 = 8\n$4 = 16777231\n$5 = 1\n");
}

TEST(monitor_stops_at_events_and_shows_the_board)
{
    /* The thermostat lacks its sensor. */
    write_file("t.scn", "chip pca8561a\n wait 25ms\n expect text NO\n wait 300ms\n");
    for (enum host host = AVR; host <= STM32; host++) {
        const char *out = serve(
            text_of("%s --scenario t.scn --glass " THERMOSTAT "/thermostat.glass", products[host]),
            connect_with(product_debuggers[host],
                         "monitor reset halt\n monitor help\n monitor findings\n"
                         "monitor stop finding\n continue\n monitor stop none\n"
                         "tbreak board_await_tick\n continue\n monitor glass\n"
                         "monitor stop failure\n continue\n monitor stop picture\n continue\n"
                         "monitor stop end\n continue\n continue\n"));
        static const char *const in_order[] = {"monitor stop picture  ",
                                               "No findings.",
                                               "[no-ack]",
                                               "SIGTRAP",
                                               "\\n20.0\"\nicons: ",
                                               "t.scn:3: failed: ",
                                               "the glass shows \"",
                                               "The run is at its end",
                                               "exited with code 01"};
        for (size_t i = 0; i < COUNT_OF(in_order); i++) {
            assert_contains(out, in_order[i]);
            out = strstr(out, in_order[i]);
        }
    }
}

TEST(a_session_changes_no_result)
{
    static const char *const data_register[] = {"0x8000BB", "0x40005428"};
    build_once();
    for (enum host host = AVR; host <= STM32; host++) {
        const char *command = text_of("%s --scenario " THERMOSTAT "/thermostat.scn --log --history "
                                      "--json r.json --vcd w.vcd",
                                      products[host]);
        run("%s >out 2>err </dev/null; mkdir -p plain; mv out err r.json w.vcd plain", command);
        const char *script = text_of(
            "break display_show\n continue\n set $i = 0\n while $i < 2\n next 3\n step\n stepi 40\n"
            "watch *(char *)%s\n continue\n continue\n x/8xb %s - 4\n monitor glass\n"
            "delete $bpnum\n tbreak board_await_tick\n continue\n next 2\n continue\n"
            "set $i = $i + 1\n end\n delete\n monitor stop picture\n continue\n monitor glass\n"
            "monitor stop none\n continue\n",
            data_register[host], data_register[host]);
        const char *out = serve(command, connect_with(product_debuggers[host], script));
        assert_contains(out, "New value = ");
        assert_contains(out, "exited normally");
        run("sed -i '/waiting for GDB/d' err; grep -q 'I2C\\|i2c' err; "
            "for file in out err r.json w.vcd; do cmp $file plain/$file || exit; done");
    }
}

/* The length of the run depends on where in the straight code each interrupt has come. */
TEST(a_session_moves_no_interrupt_in_long_code_without_a_branch)
{
    write_file("f.c",
               "#include \"chip.h\"\n"
               "volatile unsigned steps, sum, ticks;\n"
               "void on_systick(void) { sum = sum * 31 + steps; ticks++; }\n"
               "#define TIMES_8(code) code code code code code code code code\n"
               "int main(void) {\n"
               "    R(0xE000E014) = 1000; R(0xE000E010) = 7;\n"
               "    while (ticks < 20) { TIMES_8(TIMES_8(steps++; steps++; steps++; steps++;)) }\n"
               "    R(0xE000E010) = 0;\n"
               "    for (steps = sum % 9973; steps; steps--) {}\n"
               "    R(0xE000ED0C) = 0x05FA0004;\n"
               "}\n");
    build("F4", "f.c");
    const char *command = "segsim stm32 f.elf --mcu stm32f4 --chip pca8561a --for 10ms";
    run("%s --json plain.json 2>&1 </dev/null", command);
    run("gdb-multiarch -nx -batch f.elf -ex 'target remote | %s --json r.json --gdb -' "
        "-ex continue 2>&1; grep -q '\"restart\"' r.json; cmp r.json plain.json",
        command);
}

TEST(detach_lets_it_finish)
{
    for (enum host host = AVR; host <= STM32; host++) {
        const char *command = text_of("%s --chip pca8561a --json r.json", commands[host]);
        serve(command, connect_with(debuggers[host], "break add\n continue\n detach\n"));
        assert_string_equal(run("cat status; jq .passed r.json"), "0\ntrue");
    }
}

TEST(another_gdb_takes_over_ctrl_c_stops_an_endless_wait_and_kill_never_passes)
{
    for (enum host host = AVR; host <= STM32; host++) {
        const char *first = "-ex \"target remote 127.0.0.1:$port\" -ex 'break add' -ex continue "
                            "-ex 'set var stays = 1' -ex disconnect";
        const char *second =
            connect_with(debuggers[host],
                         "print total\n monitor stop none\n break in_loop\n continue\n delete\n"
                         "shell (sleep 0.3; kill -INT $PPID) &\n continue\n print total\n kill\n");
        const char *out =
            serve(text_of("%s --chip pca8561a --for 100000h --json r.json", commands[host]),
                  text_of("%s %s; %s", debuggers[host], first, second));
        assert_contains(out, "$1 = 0");
        assert_contains(out, "received signal SIGINT");
        assert_contains(out, "$2 = 7");
        assert_string_equal(run("cat status; jq .passed r.json"), "143\nfalse");
    }
}

TEST(it_listens_on_loopback_only_and_says_when_it_cannot)
{
    const char *out =
        serve("segsim avr avr.elf --chip pca8561a",
              "awk -v port=$(printf :%04X $port) '$4 == \"0A\" && $2 ~ port \"$\" { print $2 }' "
              "/proc/net/tcp; "
              "segsim avr avr.elf --chip pca8561a --gdb $port 2>&1 || echo exit $?; kill $server");
    assert_contains(out, "0100007F:");
    assert_contains(out, "the port is in use; give another, or 0 for any free one\nexit 2");
    assert_string_equal(run("cat status"), "143");
    refused("no.elf", "segsim avr no.elf --gdb - </dev/null");
    refused("--gdb takes a port up to 65535", "segsim avr avr.elf --chip pca8561a --gdb 65536");
    refused("not 'localhost:1'", "segsim avr avr.elf --chip pca8561a --gdb localhost:1");
    refused("needs standard input and output", "segsim avr avr.elf --gdb - --json -");
    refused("needs standard input and output",
            "segsim avr avr.elf --gdb - --scenario - </dev/null");
    refused("--watch cannot go with --gdb", "segsim avr avr.elf --gdb 0 --window --watch");
}

TEST(the_window_lives_while_the_board_stands_still)
{
    build_once();
    write_file(
        "look.sh",
        "window=$(xdotool search --name '^segsim'); xdotool windowfocus $window\n"
        "until xdotool getwindowname $window | grep -q '19.0/20.0 (stopped)'; do sleep 0.05; done\n"
        "xdotool key Prior s; until [ -e segsim-1.png ]; do sleep 0.05; done; sleep 0.3\n");
    write_file("s.gdb",
               "target remote | segsim avr a.elf --scenario " THERMOSTAT
               "/room.scn --window --json r.json --gdb -\n"
               "break display_show\n continue\n finish\n shell timeout 60 sh look.sh\n kill\n");
    run("set -e; rm -f r.json; . $SOURCE/tests/kit/screen.sh; %s -x s.gdb 2>&1; await test -e "
        "r.json",
        product_debuggers[AVR]);
    assert_string_equal(run("jq '.celsius, .time_s < 0.1' r.json"), "30\ntrue");
}

static const char *packet(const char *body)
{
    unsigned sum = 0;
    for (const char *c = body; *c; c++)
        sum += (uint8_t)*c;
    return text_of("$%s#%02x", body, sum % 256);
}

/* All that is on standard output, up to the end of the input. */
static const char *answer_to(const char *input)
{
    write_file("in", input);
    const struct outcome outcome = shell("%s --chip pca8561a --log --gdb - <in", commands[AVR]);
    assert_int_equal(outcome.status, 143);
    return outcome.out;
}

TEST(bad_packets_get_an_error_and_the_session_goes_on)
{
    static const char *const bad[] = {
        "m",       "m0",  "m100000000,1", "m900000,1", "M800100,2:00", "M800100,1:0",
        "M0,1:77", "G00", "Z0",           "Z0,2",      "vCont;r4",     "qRcmd,6"};
    struct text input = {0};
    build_once();
    assert_string_equal(answer_to("noise$?#00$?#3f-$x#78"), "-+$T05#b9$T05#b9+$#00");
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        text_add(&input, "%s", packet(bad[i]));
    text_add(&input, "$%s#%02x$?#3f", repeated("g", 4097), 'g' * 4097 % 256);
    assert_string_equal(answer_to(input.chars),
                        text_of("%s+$T05#b9", repeated("+$E01#a6", COUNT_OF(bad) + 1)));
    text_clear(&input);
    for (unsigned i = 0; i <= 256; i++)
        text_add(&input, "%s", packet(text_of("Z0,%x,2", 2 * i)));
    assert_string_equal(answer_to(input.chars), text_of("%s+$E01#a6", repeated("+$OK#9a", 256)));
    text_free(&input);
}

RUN_TESTS(T(breakpoints_steps_variables_and_calls),
          T(watchpoints_see_each_way_of_addressing_and_no_neighbour),

          T(a_loop_that_would_be_skipped_hits_every_time),
          T(a_session_ends_a_wait_steps_over_a_sleep_and_meets_a_crash),

          T(an_avr_has_its_eeprom_its_low_registers_and_its_peripherals),
          T(peripherals_of_an_stm32_are_read_as_they_are_and_stay_so),
          T(monitor_stops_at_events_and_shows_the_board), T(a_session_changes_no_result),
          T(a_session_moves_no_interrupt_in_long_code_without_a_branch), T(detach_lets_it_finish),
          T(another_gdb_takes_over_ctrl_c_stops_an_endless_wait_and_kill_never_passes),
          T(it_listens_on_loopback_only_and_says_when_it_cannot),
          T(the_window_lives_while_the_board_stands_still),
          T(bad_packets_get_an_error_and_the_session_goes_on))
