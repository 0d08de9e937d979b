/* Bugs that are planted in a kitchen timer: on each CPU, each message leads to its line. */
#include "tests/firmware/timer/bugs.h"
#include "tests/kit/kit.h"

#define TIMER "$SOURCE/tests/firmware/timer"
#define ARDUINO "/usr/share/arduino/hardware/arduino/avr"

struct build {
    const char *name, *flags;
    const char *family; /* of an STM32, or NULL for an AVR */
};

/* The first is as the Arduino IDE builds. The third ends functions with jumps to others. */
static const struct build builds[] = {
    {"lto", "-Os -gdwarf-2 -flto", NULL},
    {"plain", "-Os -gdwarf-2 -mcall-prologues -mrelax", NULL},
    {"m4", "-mcpu=cortex-m4 -DL4 -O2 -g", "l4"},
    {"m4-lto", "-mcpu=cortex-m4 -DL4 -Os -g -flto", "l4"},
    {"m0", "-mcpu=cortex-m0 -DF0 -O0 -gdwarf-4", "f0"},
};

static const char *source_of(const struct build *build)
{
    return build->family ? "timer_stm32.c" : "timer.ino";
}

static void make(const struct build *build)
{
    if (shell("test -e %s.elf", build->name).status == 0)
        return;
    if (build->family)
        run("arm-none-eabi-gcc %s -ffreestanding -nostdlib -T " TIMER "/../stm32/flash.ld " TIMER
            "/../stm32/start.c " TIMER "/*.c -lgcc -o %s.elf",
            build->flags, build->name);
    else
        run("a=" ARDUINO "; c=$a/cores/arduino; w=$a/libraries/Wire/src; avr-gcc -mmcu=atmega328p "
            "%s -w -std=gnu++11 -fno-threadsafe-statics -ffunction-sections -DF_CPU=16000000L "
            "-DDECIMAL_DIG=17 -I$c -I$a/variants/standard -I$w -Wl,--gc-sections "
            "$c/{wiring,wiring_digital,WInterrupts,hooks}.c $w/utility/twi.c $w/Wire.cpp "
            "$c/{main,Print,abi}.cpp -x c++ " TIMER "/timer.ino -o %s.elf 2>&1",
            build->flags, build->name);
}

static unsigned line_of(const struct build *build, const char *mark)
{
    return (unsigned)number_from(
        run("grep -nw '@%s' " TIMER "/%s | cut -d: -f1", mark, source_of(build)));
}

/* "timer.ino:20 in show()" */
static const char *place(const struct build *build, const char *mark, const char *function)
{
    return text_of("%s:%u in %s()", source_of(build), line_of(build, mark), function);
}

/* Returns all that the run has printed, and leaves its report in r.json. */
static const char *run_timer(const struct build *build, enum bug bug, const char *checks,
                             const char *options)
{
    const char *pins = build->family ? "pin PA0 %u\npin PA1 %u\npin PA2 %u\n"
                                     : "pin PD5 %u\npin PD6 %u\npin PD7 %u\n";
    make(build);
    run("printf '%s%%s\\n' %d %d %d '%s' >t.scn", pins, bug & 1, bug >> 1 & 1, bug >> 2, checks);
    return text_of("%s", shell("segsim %s%s %s.elf --chip pcf8562,vlcd=3.3V --glass lcd-s401c52tr "
                               "--scenario t.scn --json r.json %s 2>&1 </dev/null",
                               build->family ? "stm32 --mcu stm32" : "avr",
                               build->family ? build->family : "", build->name, options)
                             .out);
}

/* Of the first finding with that id, in the same words: its origin, or its first caller. */
static const char *reported(const char *id, const char *field)
{
    return text_of("%s",
                   run("jq -r 'first(.findings[] | select(.id == \"%s\")) | .%s | "
                       "\"\\(.file | sub(\".*/\"; \"\")):\\(.line) in \\(.function)()\"' r.json",
                       id, field));
}

#define RINGS "within 600ms expect text \" 030\""

TEST(the_timer_without_a_bug_passes_and_its_log_names_each_call)
{
    for (const struct build *build = builds; build < builds + COUNT_OF(builds); build++) {
        const char *out = run_timer(build, NONE, RINGS, "--strict --log");
        assert_contains(out, "passed; 1 of 1");
        assert_contains(out, text_of("I2C write 38h (lcd)  at %s, from %s",
                                     place(build, "show", "show"), place(build, "count", "count")));
        assert_lacks(out, "(lcd)\n");
        assert_lacks(out, "twi");
        assert_lacks(out, "hal");
    }
}

TEST(a_wrong_address_names_the_call_that_sends_it_in_every_report)
{
    for (const struct build *build = builds; build < builds + COUNT_OF(builds); build++) {
        const char *out = run_timer(build, WRONG_ADDRESS, "wait 10ms", "--junit r.xml");
        const char *sender = place(build, "command", "command");
        const char *caller = place(build, "address", build->family ? "set_up" : "setup");
        assert_contains(out, text_of("[no-ack]\n    at %s, from %s", sender, caller));
        assert_contains(run("cat r.xml"), text_of("at %s, from %s", sender, caller));
        assert_string_equal(reported("no-ack", "origin"), sender);
        assert_string_equal(reported("no-ack", "callers[0]"), caller);
        run("cmp \"$(jq -r '.findings[0].origin.file' r.json)\" " TIMER "/%s", source_of(build));
    }
}

TEST(a_wrong_mode_names_the_transfer_that_set_it_and_not_a_later_one)
{
    for (const struct build *build = builds; build < builds + COUNT_OF(builds); build++) {
        run_timer(build, WRONG_MODE, "wait 300ms", "");
        assert_string_equal(reported("mux-mismatch", "callers[0]"),
                            place(build, "mode", build->family ? "set_up" : "setup"));
    }
}

TEST(a_hang_is_named_by_any_check_that_fails_after_it)
{
    for (const struct build *build = builds; build < builds + COUNT_OF(builds); build++) {
        const char *hang = text_of("the CPU spent that time at %s", place(build, "hang", "ring"));
        assert_contains(run_timer(build, HANG, RINGS, ""), hang);
        assert_contains(run_timer(build, HANG, "wait 2s\nexpect text \" 030\"", ""), hang);
    }
}

TEST(a_regular_pause_is_named_but_not_as_a_hang)
{
    for (const struct build *build = builds; build < builds + COUNT_OF(builds); build++) {
        const char *out = run_timer(build, NONE, "wait 790ms\nexpect text \"9999\"", "");
        assert_contains(out, "failed: expected");
        assert_lacks(out, "got nothing");
        assert_contains(out, text_of("the last 395 ms at %s", place(build, "delay", "count")));
        assert_contains(run_timer(build, NONE, "within 790ms expect text \"9999\"", ""),
                        text_of("that time at %s", place(build, "delay", "count")));
    }
}

TEST(a_loop_that_keeps_sending_is_named_once_and_not_the_depths_of_its_driver)
{
    write_file("f.c", "#include <avr/io.h>\n"
                      "void await(void) { while (!(TWCR & 0x80)) {} }\n"
                      "void strobe(char bits) { TWCR = bits; await(); }\n"
                      "void put(char byte) { TWDR = byte; strobe(0x84); }\n"
                      "void show(void) {\n"
                      "    strobe(0xA4); put(0x70); put(4);\n"
                      "    put(1); TWCR = 0x94; while (TWCR & 0x10) {}\n"
                      "}\n"
                      "void ring(void) { for (;;) show(); }\n"
                      "int main(void) { TWBR = 72; ring(); }\n");
    write_file("f.scn", "wait 200ms\nexpect on COM0/SEG1\nexpect on COM0/SEG2\n");
    run("avr-gcc -mmcu=atmega328p -O1 -fno-inline -gdwarf-2 f.c -o f.elf");
    const char *out = shell("segsim avr f.elf --chip pca8561a --scenario f.scn </dev/null").err;
    assert_contains(out, "of the last 100 ms at f.c:");
    assert_contains(out, " in show(), from f.c:9 in ring(), from f.c:10 in main()\n");
    assert_lacks(strstr(out, "f.scn:3"), "the CPU");
    assert_contains(shell("segsim avr f.elf --chip pca8561a --for 1ms --log 2>&1 </dev/null").out,
                    "in put(), from f.c:6 in show(), from f.c:9, f.c:10\n");
}

TEST(a_wild_call_names_the_call)
{
    for (const struct build *build = builds; build < builds + COUNT_OF(builds); build++) {
        const char *function = build->family ? "main" : "loop";
        assert_contains(run_timer(build, WILD_CALL, RINGS, ""),
                        text_of("backtrace: %s() at %s:%u", function, source_of(build),
                                line_of(build, "call")));
        assert_string_equal(reported("crash", "origin"), place(build, "call", function));
    }
}

TEST(a_crash_in_a_library_has_a_backtrace_and_names_the_user_s_call)
{
    for (const struct build *build = builds; build < builds + COUNT_OF(builds); build++) {
        const char *out = run_timer(build, BAD_POINTER, RINGS, "");
        assert_contains(out, build->family ? "backtrace: HAL_Copy() at stm32_hal_lcd.c:"
                                           : "backtrace: mem");
        assert_contains(out, text_of("from show() at %s:%u, from count() at", source_of(build),
                                     line_of(build, "copy")));
        assert_string_equal(reported("crash", "origin"), place(build, "copy", "show"));
    }
}

TEST(a_wait_in_an_interrupt_handler_names_the_handler_s_line)
{
    for (const struct build *build = builds; build < builds + COUNT_OF(builds); build++) {
        run_timer(build, WAIT_IN_HANDLER,
                  build->family ? RINGS : "pin PD2 0\nwait 50ms\npin PD2 1\n" RINGS, "");
        assert_string_equal(reported("stalled", build->family ? "origin" : "callers[0]"),
                            place(build, "handler", build->family ? "on_systick" : "onButton"));
    }
}

TEST(a_byte_that_an_interrupt_or_dma_sends_on_spi_has_the_code_that_began_it)
{
    /* By its name, this copy of the firmware counts as the HAL. */
    write_file("f.c", "#define main hal_main\n#include \"stm32_hal_spi.c\"\n#undef main\n"
                      "int main(void) {\n"
                      "    set_up(); set_pin(GPIOA, 4, 0);\n"
                      "    feed((const uint8_t *)\"\\0\\x2A\", 2);\n"
                      "    for (;;) {}\n"
                      "}\n");
    for (int way = 1; way <= 2; way++) {
        run("d=" TIMER
            "/../stm32; cp $d/buses.c stm32_hal_spi.c; arm-none-eabi-gcc -mcpu=cortex-m4 "
            "-DL4 -DSPI -DWAY=%d -O1 -g -nostdlib -I$d -T $d/flash.ld $d/start.c f.c -o f.elf && "
            "segsim stm32 f.elf --mcu stm32l4 --chip pca8561b --for 20ms --json r.json 2>&1 "
            "</dev/null",
            way);
        assert_string_equal(reported("bad-reset-code", "origin"), "f.c:6 in main()");
    }
}

TEST(an_address_that_the_user_s_own_handler_sends_has_the_handler_s_line)
{
    write_file("f.c", "#include <avr/interrupt.h>\n"
                      "ISR(TWI_vect) { TWDR = 0x20; TWCR = TWSR == 8 ? 0x85 : 0x94; }\n"
                      "int main(void) { TWBR = 72; TWCR = 0xA5; sei(); for (;;) {} }\n");
    run("avr-gcc -mmcu=atmega328p -Os -gdwarf-2 f.c -o f.elf && "
        "segsim avr f.elf --chip pca8561a --for 10ms --json r.json 2>&1 </dev/null");
    assert_string_equal(reported("no-ack", "origin"), "f.c:2 in __vector_24()");
}

TEST(skipping_changes_no_origin)
{
    for (const struct build *build = builds; build < builds + 3; build += 2) {
        const char *skipped = run_timer(build, HANG, RINGS, "--log");
        run("mv r.json skipped.json");
        assert_string_equal(run_timer(build, HANG, RINGS, "--log --no-skip"), skipped);
        run("cmp r.json skipped.json");
    }
}

TEST(with_symbols_only_functions_are_named_and_with_neither_nothing_is)
{
    for (const struct build *build = builds + 1; build < builds + 3; build++) {
        const char *tool = build->family ? "arm-none-eabi-strip" : "avr-strip";
        const struct build stripped = {"stripped", "", build->family};
        make(build);
        run("%s -g %s.elf -o stripped.elf", tool, build->name);
        assert_contains(run_timer(&stripped, HANG, RINGS, ""), "spent that time in ring()");
        run_timer(&stripped, BAD_POINTER, RINGS, "");
        assert_string_equal(run("jq -c '.findings[0].origin' r.json"),
                            "{\"file\":null,\"line\":null,\"function\":\"show\"}");
        run("%s stripped.elf", tool);
        assert_lacks(run_timer(&stripped, HANG, RINGS, "--log"), "()");
        assert_lacks(run_timer(&stripped, BAD_POINTER, RINGS, ""), "backtrace");
        assert_string_equal(run("jq -c '.findings[0] | [.id, .origin, .callers]' r.json"),
                            "[\"crash\",null,[]]");
    }
}

TEST(stabs_get_a_note_that_names_the_flag_for_lines)
{
    write_file("f.c", "int main(void) { ((void (*)(void))0x3456)(); return 0; }\n");
    /* Only the name of the section matters, and newer compilers have no -gstabs. */
    run("avr-gcc -mmcu=atmega328p f.c -o f.elf && avr-strip -g f.elf && "
        "avr-objcopy --add-section .stab=f.c f.elf stabs.elf");
    assert_contains(shell("segsim avr stabs.elf --chip pcf8562 </dev/null").err, "-gdwarf-2");
    assert_lacks(shell("segsim avr f.elf --chip pcf8562 </dev/null").err, "-gdwarf-2");
}

RUN_TESTS(T(the_timer_without_a_bug_passes_and_its_log_names_each_call),
          T(a_wrong_address_names_the_call_that_sends_it_in_every_report),
          T(a_wrong_mode_names_the_transfer_that_set_it_and_not_a_later_one),
          T(a_hang_is_named_by_any_check_that_fails_after_it),
          T(a_regular_pause_is_named_but_not_as_a_hang),
          T(a_loop_that_keeps_sending_is_named_once_and_not_the_depths_of_its_driver),
          T(a_wild_call_names_the_call),
          T(a_crash_in_a_library_has_a_backtrace_and_names_the_user_s_call),
          T(a_wait_in_an_interrupt_handler_names_the_handler_s_line),
          T(a_byte_that_an_interrupt_or_dma_sends_on_spi_has_the_code_that_began_it),
          T(an_address_that_the_user_s_own_handler_sends_has_the_handler_s_line),
          T(skipping_changes_no_origin),
          T(with_symbols_only_functions_are_named_and_with_neither_nothing_is),
          T(stabs_get_a_note_that_names_the_flag_for_lines))
