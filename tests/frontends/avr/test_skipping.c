/* Waits are skipped, and nothing shows it. */
#include "tests/frontends/avr/probe.h"
#include "tests/frontends/avr/twins.h"

static const char *const optimisations[] = {"-Os", "-O1", "-O2", "-O0"};

/* Each has a number from 1 to 250 in place of every N. */
static const char *const statements[] = {
    "CYCLES(3 * N);",
    "CYCLES(97 * N);",
    "CYCLES(262150 + N);",
    "for (uint8_t i = 0; i < N / 8; i++) CYCLES(1000 + N);",
    "for (uint16_t i = 0; i < 3 * N; i++) CYCLES(N / 4);",
    "for (volatile uint16_t i = 0; i < 20 * N; i++) {}",
    "for (volatile int32_t i = 9 * N; i >= -N; i -= 3) {}",
    "for (uint16_t i = hash % 5000; i != 5001; i++) __asm__ volatile(\"nop\");",
    "{ uint8_t t = ticks; WAIT_FOR((uint8_t)(ticks - t) > N % 3) }",
    "{ uint32_t c = 0; for (uint8_t t = ticks; t == ticks;) c += N; report(c >> 4); }",
    "{ uint16_t t = TCNT1; WAIT_FOR((uint16_t)(TCNT1 - t) > 100U * N) }",
    "TCCR0B = 2 + N % 2; TIFR0 = 1; WAIT_FOR(TIFR0 & 1)",
    "TCCR0A = N % 2; TCCR0B = 3; WAIT_FOR(TCNT0 >> 3 == N >> 3)",
    "cli(); CYCLES(90 * N); sei();",
    "{ uint16_t t = 30 * N; WAIT_FOR(!(PIND & 4) || !--t) report(t); }",
    "{ uint16_t t = 30 * N; WAIT_FOR(!(PINC & 1) || !--t) report(t); }",
    "PCMSK1 = 1; PCICR ^= 2;",
    "TWSR = 2; TWCR = 0xA4; WAIT_FOR(!(PINC & 0x10)) report(0); twi(0, 0); twi(16, TWSR = 0);",
    "show(N);",
    "shift_out(N);",
    "ADCSRA = 0xC7; WAIT_FOR(!(ADCSRA & 0x40)) report(ADC);",
    "eeprom_write_byte(0, N); eeprom_busy_wait();",
    "wdt_enable(WDTO_15MS); for (uint16_t i = 200U * N; --i;) wdt_reset(); wdt_disable();",
    "SLEEP(SLEEP_MODE_IDLE);",
    "cli(); DIVIDE(1); CYCLES(40 * N); DIVIDE(0); sei();",
};

/* Whole bytes on both buses, and all that the firmware can do in the middle of one. */
static const char *const bus_statements[] = {
    "TWBR = 1 + N / 8; show(N); show(N + 1);",
    "SPCR = 0x50 | (N & 0x0F); SPSR = N >> 4; shift_out(N); shift_out(N + 1);",
    "SPCR = 0x51; for (uint8_t i = 0; i < 9; i++) shift_out(N + i);",
    "cli(); TWBR = 2; for (uint8_t i = 0; i < 4; i++) show(N + i); sei();",
    "twi(32, 0); twi(0, 0x71); twi(64, 0); report(TWDR); twi(0, 0); report(TWDR); twi(16, 0);",
    "PORTB &= ~4; spi(0x84); report(spi(0)); report(spi(N)); PORTB |= 4;",
    "begin_twi_byte(N); report(PINC); end_twi_byte();",
    "begin_twi_byte(N); TWCR = 0;",
    "begin_twi_byte(N); shift_out(N); end_twi_byte();",
    "begin_twi_byte(N); cli(); DIVIDE(1); CYCLES(N); DIVIDE(0); sei(); end_twi_byte();",
    "begin_twi_byte(N); pulse_rst(); end_twi_byte();",
    "begin_twi_byte(N); ADCSRA = 0x8A; SLEEP(SLEEP_MODE_ADC); end_twi_byte();",
    "begin_spi_byte(N); report(PINB); end_spi_byte();",
    "begin_spi_byte(N); SPDR = 1; SPCR = 0; end_spi_byte(); SPCR = 0x52;",
    "begin_spi_byte(N); PORTB |= 4; end_spi_byte();",
    "begin_spi_byte(N); pulse_rst(); end_spi_byte();",
    "if (N < 40 && !(MCUSR & 8)) { wdt_enable(0); for (;;) N & 1 ? show(N) : shift_out(N); }",
};

/* Makes f.elf of f.c, with each level of optimisation in turn. */
static void compile(const char *header, size_t level)
{
    run("avr-gcc -mmcu=atmega328p -std=gnu11 %s -w -include $SOURCE/tests/firmware/%s f.c -o f.elf",
        optimisations[level % COUNT_OF(optimisations)], header);
}

static void write_firmware(const char *const choices[], unsigned count)
{
    FILE *file = fopen("f.c", "w");
    fprintf(file, "int main(void) { set_up(%u, %u); for (;;) {\n", 40 + random_below(200),
            20 + random_below(200));
    for (unsigned i = 0; i < 25; i++) {
        const unsigned number = 1 + random_below(250);
        fprintf(file, "#undef N\n#define N %u\n%s report(0);\n", number,
                choices[random_below(count)]);
    }
    fputs("} }\n", file);
    fclose(file);
}

/* `within` ends a turn as soon as it holds, so when that is seen must not depend on skipping. */
static void write_scenario(void)
{
    FILE *file = fopen("t.scn", "w");
    fputs("chip pca8561a\n chip pca8561b,name=b\n button A PD2\n button B PC0\n wait 6ms\n", file);
    for (unsigned i = 0; i < 12; i++) {
        const unsigned us = 1 + random_below(15000);
        fprintf(file, "press %c %uus\n serial \"%u\"\n", "AB"[random_below(2)], us, us);
        fprintf(file, "within %uus expect on lcd.COM0/SEG%u\n", 15001 - us, random_below(8));
    }
    fclose(file);
}

static void assert_same_files(const char *arguments, const char *files)
{
    run("for how in '' --no-skip; do segsim avr %s $how --log --history --json r.json >out 2>err; "
        "[ $? -lt 2 ] || { cat err; exit 1; }; cat out err r.json %s >all$how; "
        "done; cmp all all--no-skip",
        arguments, files);
}

static void assert_same_outputs(const char *arguments)
{
    assert_same_files(text_of("%s --vcd w.vcd", arguments), "w.vcd");
}

TEST(generated_firmware_gives_the_same_output_report_and_dump)
{
    for (unsigned seed = 0; seed < 8; seed++) {
        random_seed(seed);
        write_firmware(statements, COUNT_OF(statements));
        write_scenario();
        compile("witness.h", seed);
        assert_same_outputs("f.elf --freq 8MHz --scenario t.scn");
        assert_true(number_from(run("wc -c <out")) > 100);
    }
}

/* The statements, and the end of the run, fall inside bytes. */
static void write_bus_scenario(void)
{
    static const char *const lines[] = {
        "within 3ms expect pin sda 0",
        "within 3ms expect pin scl 1",
        "within 3ms expect pin sck 1",
        "for 200us expect pin sda 1",
        "within 3ms expect on b.COM0/SEG1",
        "within 3ms expect on lcd.COM0/SEG1",
        "supply b.vdd 0V\n wait 9us\n supply b.vdd 3.3V",
        "press A 30us",
    };
    FILE *file = fopen("t.scn", "w");
    fputs("chip pca8561a\n chip pca8561b,name=b\n button A PD2\n wait 6ms\n", file);
    for (unsigned i = 0; i < 40; i++)
        fprintf(file, "%s\n wait %uns\n", lines[random_below(COUNT_OF(lines))],
                1 + random_below(5000000));
    fclose(file);
}

/* A dump makes the board take SPI edge by edge, so each runs without one too. */
TEST(generated_firmware_that_keeps_its_buses_busy_gives_the_same_results)
{
    const char *arguments = "f.elf --freq 8MHz --wire rst=PD4 --scenario t.scn";
    for (unsigned seed = 0; seed < 6; seed++) {
        random_seed(seed);
        write_firmware(bus_statements, COUNT_OF(bus_statements));
        write_bus_scenario();
        compile("witness.h -g", seed);
        assert_same_outputs(arguments);
        assert_same_files(arguments, "");
        assert_true(number_from(run("wc -c <out")) > 100);
    }
}

/* Each read of a port with a wire moves the board on, and so lets the scenario see the picture. */
TEST(a_poll_beside_the_bus_is_answered_at_the_same_cycle)
{
    write_file("f.c", "int main(void) { set_up(0, 32); cli(); TCCR2B = 0; show(1);\n"
                      "WAIT_FOR(!(PINC & 1)) report(0); }");
    compile("witness.h", 0);
    write_file("t.scn", "chip pca8561a\n button B PC0\n wait 6ms\n"
                        "within 1s expect on COM0/SEG0\n press B 5ms\n");
    assert_same_outputs("f.elf --freq 8MHz --scenario t.scn");
    assert_int_equal(strlen(run("cat out")), 8);
}

TEST(a_stall_is_found_alike)
{
    build_probe(UNO, "", "TWBR = 9; TWCR = 0xA5; WAIT_FOR(n)");
    assert_same_outputs("f.elf --chip pca8561a --for 200ms");
    assert_contains(run("cat err"), "stalled");
}

TEST(scribbled_firmware_leaves_the_cpu_the_same_after_each_turn)
{
    uint64_t cycles = 0;
    uint64_t skipped_cycles = 0;
    for (unsigned seed = 0; seed < 200; seed++) {
        uint8_t data[400];
        random_seed(seed);
        for (size_t i = 0; i < sizeof data; i++)
            data[i] = (uint8_t)random_below(256);
        const struct likeness likeness = twins_run_scribble(data, sizeof data, 30);
        if (likeness.difference)
            fail_msg("with seed %u, the %s differs", seed, likeness.difference);
        cycles += likeness.cycles;
        skipped_cycles += likeness.skipped_cycles;
    }
    assert_true(skipped_cycles > cycles / 5);
}

/* Its loop writes OCR1AL, which sets one of simavr's timers, and then has a short delay. */
TEST(a_single_step_is_one_instruction_even_if_that_sets_a_timer)
{
    static const uint8_t data[] = {0x7B, 0x73, 0x70, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA, 0x69,
                                   0x70, 0xB5, 0x6A, 0,    0,    0,    0,    0,    0x9C};
    assert_null(twins_run_scribble(data, sizeof data, 8).difference);
}

static struct likeness assert_alike(const char *path, const char *what, unsigned turns)
{
    const struct likeness likeness = twins_run_file(path, turns);
    if (likeness.difference)
        fail_msg("the %s differs in %s", likeness.difference, what);
    return likeness;
}

static void assert_mostly_skipped(const char *path, const char *what, double share)
{
    const struct likeness likeness = assert_alike(path, what, 12);
    const double skipped = (double)likeness.skipped_cycles / (double)likeness.cycles;
    if (skipped < share)
        fail_msg("only %.3f of %s is skipped", skipped, what);
}

static void assert_wait_is_skipped(const char *wait, size_t level)
{
    write_file("f.c", text_of("int main(void) { for (;;) { %s } }", wait));
    compile("probe.h", level);
    assert_mostly_skipped("f.elf", text_of("%s at level %zu", wait, level), 0.9);
}

TEST(a_counted_loop_is_skipped_however_it_is_optimised)
{
    static const char *const waits[] = {
        "CYCLES(20000); CYCLES(300000); CYCLES(90000000);",
        "for (uint16_t i = 0; i < 60000; i++) CYCLES(30);",
        "for (volatile uint32_t i = 0; i < 100000; i++) {}",
        ("uint16_t i = 60000; __asm__ volatile(\"1: sbiw %0, 1\\n sbiw %0, 0\\n brne 1b\" : "
         "\"+w\"(i));"),
        "for (int16_t i = -30000; i < 30000 + n; i += 2) __asm__ volatile(\"nop\");",
    };
    for (size_t i = 0; i < COUNT_OF(waits); i++)
        for (size_t level = 0; level < COUNT_OF(optimisations); level++)
            assert_wait_is_skipped(waits[i], level);
}

TEST(a_poll_is_skipped)
{
    static const char *const waits[] = {
        "WAIT_FOR(n)",
        "while (!n) wdt_reset();",
        "for (uint16_t i = 0;; i++) __asm__ volatile(\"mov r2, r3\\n mov r3, %0\" ::\"r\"(i));",
        "SPCR = 0x53; SPDR = 1; WAIT_FOR(SPSR & 0x80)",
        "WAIT_FOR(!(PINC & 0x10))",
        "TCCR1B = 3; TIFR1 = 1; WAIT_FOR(TIFR1 & 1)",
        "TCCR1B = 3; TCNT1 = 0; WAIT_FOR(TCNT1 > 5000)",
        "ASSR = 0x20; TCCR2B = 2; TCNT2 = 0; WAIT_FOR(TCNT2 > 200)",
    };
    for (size_t i = 0; i < COUNT_OF(waits); i++)
        assert_wait_is_skipped(waits[i], i);
}

TEST(a_sketch_is_skipped_while_it_waits_on_micros_or_millis)
{
    static const char *const waits[] = {"in_delay", "in_while", "in_loop"};
    for (size_t i = 0; i < COUNT_OF(waits); i++) {
        run("$SOURCE/tests/firmware/build-sketch.sh waits atmega328p standard -DWAIT=%s", waits[i]);
        assert_mostly_skipped("waits.elf", waits[i], 0.75);
        assert_same_outputs("waits.elf --chip pca8561a --for 350ms");
    }
}

/* Only what delay() needs of Arduino's core. micros() and the overflow count wrap after 40 ticks.
 */
TEST(delay_is_replayed_however_arduino_is_built)
{
    static const char *const builds[] = {
        "-mmcu=atmega328p -DF_CPU=16000000L -Os -flto -I variants/standard",
        "-mmcu=atmega328p -DF_CPU=8000000L -O2 -I variants/standard",
        "-mmcu=atmega2560 -DF_CPU=16000000L -O2 -flto -I variants/mega",
        "-mmcu=atmega32u4 -DF_CPU=8000000L -Os -I variants/leonardo",
    };
    write_file("f.c",
               "#include <Arduino.h>\n extern volatile unsigned long timer0_overflow_count;\n"
               "int main(void) { timer0_overflow_count = -40; init();\n"
               "for (unsigned ms = 0;; ms = 3 * ms + 1) { delay(1); delay(ms); } }");
    for (size_t i = 0; i < COUNT_OF(builds); i++) {
        run("env -C /usr/share/arduino/hardware/arduino/avr avr-gcc %s -w -I cores/arduino "
            "cores/arduino/{wiring,hooks}.c $PWD/f.c -o $PWD/f.elf",
            builds[i]);
        const struct likeness likeness = assert_alike("f.elf", builds[i], 40);
        /* Timer 0 interrupts every 16384 cycles. */
        assert_true(likeness.replays > likeness.cycles / 16384);
        assert_true(likeness.skipped_cycles > likeness.cycles / 100 * 85);
    }
}

TEST(a_loop_that_comes_again_with_other_values_is_skipped_alike)
{
    for (size_t level = 0; level < COUNT_OF(optimisations); level++) {
        run("avr-gcc -mmcu=atmega328p -std=gnu11 %s $SOURCE/tests/firmware/repeated_loops.c -o "
            "f.elf",
            optimisations[level]);
        assert_true(assert_alike("f.elf", optimisations[level], 130).replays > 500);
    }
}

/* There is no code where EIND then leads, so the run ends at the next call. */
TEST(a_replay_sees_that_eind_has_changed)
{
    build_probe("atmega2560", "void nothing(void) {} ISR(TIMER1_OVF_vect) { EIND = ++n > 3; }",
                "TCCR1B = 1; TIMSK1 = 1; sei(); for (;;) __asm__ volatile("
                "\".rept 40\\n nop\\n .endr\\n eicall\\n nop\" :: \"z\"(nothing));");
    const struct likeness likeness = assert_alike("f.elf", "EICALL", 12);
    assert_true(likeness.replays > 0);
    assert_in_range(likeness.cycles, 4 * 65536, 4 * 65536 + 300);
}

TEST(a_timer_that_was_left_unwatched_is_found_as_it_would_be)
{
    run("avr-gcc -mmcu=atmega328p -std=gnu11 -Os $SOURCE/tests/firmware/idle_timers.c -o f.elf");
    assert_true(assert_alike("f.elf", "idle_timers.c", 100).unwatched_turns > 50);
}

TEST(the_wait_for_each_byte_on_a_bus_is_replayed)
{
    static const char *const transfers[] = {"show(i)", "shift_out(i)"};
    for (size_t i = 0; i < COUNT_OF(transfers); i++) {
        write_file("f.c", text_of("int main(void) { set_up(0, 32); TCCR2B = 0;\n"
                                  "for (uint8_t i = 0;; i++) %s; }",
                                  transfers[i]));
        compile("witness.h", 0);
        const struct likeness likeness = assert_alike("f.elf", transfers[i], 12);
        /* Those of at least half of the bytes, which take up to 1024 cycles. */
        assert_true(likeness.replays > likeness.cycles / 2048);
    }
}

TEST(the_wait_for_wire_is_skipped_between_its_interrupts)
{
    run("$SOURCE/tests/firmware/build-sketch.sh waits atmega328p standard -DWAIT=show");
    assert_mostly_skipped("waits.elf", "Wire", 0.25);
    assert_same_outputs("waits.elf --chip pca8561a --for 50ms");
}

/* The second loop begins with two words, which a skip passes over in every other round. */
TEST(the_traps_at_the_heads_of_loops_do_not_show)
{
    build_probe(UNO, "",
                "for (uint8_t round = 0;; round++) { uint8_t count = 200;\n"
                "n += pgm_read_byte(round); CYCLES(900);\n"
                "__asm__ volatile(\"sbrc %1, 0\\n 1: lds r0, n\\n dec %0\\n brne 1b\" : "
                "\"+r\"(count) : \"r\"(round)); }");
    assert_mostly_skipped("f.elf", "the sum of the flash", 0.75);
}

/* The counts include 0. The handler sums up where each interrupt has come, and with what flags. */
TEST(short_delays_between_writes_to_a_port_are_skipped)
{
    for (unsigned seed = 0; seed < 4; seed++) {
        random_seed(seed);
        build_probe(seed % 2 ? UNO : "atmega2560",
                    "#include <util/delay_basic.h>\n"
                    "ISR(TIMER1_COMPA_vect, ISR_NAKED) { __asm__(\"in r2, 0x3F\\n add r3, r2\\n"
                    " add r3, r24\\n lds r4, 0x84\\n add r3, r4\\n out 0x3F, r2\\n reti\"); }",
                    text_of("OCR1A = %u; TCCR1B = 9; TIMSK1 = 2; sei();\n"
                            "for (uint8_t i = 0;; i++) { PINB = 1; cli(); CYCLES(%u); sei();\n"
                            "_delay_loop_1(i %% 32); PINB = 1; _delay_loop_2(1 + i %% 23);\n"
                            "if (!i) _delay_loop_2(260); }",
                            60 + random_below(200), 20 + random_below(30)));
        assert_mostly_skipped("f.elf", "short delays", 0.4);
    }
}

RUN_TESTS(T(short_delays_between_writes_to_a_port_are_skipped),
          T(the_traps_at_the_heads_of_loops_do_not_show),
          T(generated_firmware_that_keeps_its_buses_busy_gives_the_same_results),
          T(the_wait_for_each_byte_on_a_bus_is_replayed),
          T(the_wait_for_wire_is_skipped_between_its_interrupts),
          T(generated_firmware_gives_the_same_output_report_and_dump),
          T(a_poll_beside_the_bus_is_answered_at_the_same_cycle), T(a_stall_is_found_alike),
          T(scribbled_firmware_leaves_the_cpu_the_same_after_each_turn),
          T(a_single_step_is_one_instruction_even_if_that_sets_a_timer),
          T(a_counted_loop_is_skipped_however_it_is_optimised), T(a_poll_is_skipped),
          T(a_sketch_is_skipped_while_it_waits_on_micros_or_millis),
          T(delay_is_replayed_however_arduino_is_built),
          T(a_loop_that_comes_again_with_other_values_is_skipped_alike),
          T(a_replay_sees_that_eind_has_changed),
          T(a_timer_that_was_left_unwatched_is_found_as_it_would_be))
