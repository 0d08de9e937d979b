/* What goes wrong in an AVR is a finding in the report, with its time. */
#include "tests/frontends/avr/probe.h"

/* "warning restart 2x at 16 ms: message", for each but never-addressed. */
static const char *findings_of(const char *mcu, const char *handlers, const char *body,
                               const char *options)
{
    build_probe(mcu, handlers, body);
    shell("segsim-avr f.elf --freq 1MHz --for 100ms --json r.json %s </dev/null", options);
    return run("jq -r '.findings[] | select(.id != \"never-addressed\") | \"\\(.severity) \\(.id) "
               "\\(.count)x at \\(.time_s * 1000 | floor) ms: \\(.message)\"' r.json");
}

#define I2C "--chip pca8561a"
#define SPI "--chip pca8561b"

TEST(an_interrupt_without_a_handler_is_a_warning_that_names_it)
{
    /* 256 counts of 1 MHz / 64, again and again */
    static const char body[] = "TCCR0B = 3; %s = _BV(TOIE0); sei(); for (;;);";
    assert_contains(
        findings_of(UNO, "", "CYCLES(30000); DDRD = PCMSK2 = PCICR = 4; sei(); PIND = 4; for (;;);",
                    I2C),
        "warning restart 3x at 30 ms: the interrupt PCINT2_vect has no handler");
    assert_contains(findings_of("attiny85", "", text_of(body, "TIMSK"), I2C),
                    "warning restart 6x at 16 ms: the interrupt TIMER0_OVF_vect");
    assert_contains(findings_of("atmega2560", "", text_of(body, "TIMSK0"), I2C),
                    "warning restart 6x at 16 ms: the interrupt TIMER0_OVF_vect");
    assert_string_equal(
        findings_of(UNO, "EMPTY_INTERRUPT(TIMER0_OVF_vect)", text_of(body, "TIMSK0"), I2C), "");
}

TEST(each_cause_of_a_restart_is_listed_and_counted)
{
    const char *list = findings_of(
        UNO,
        "uint8_t starts __attribute__((section(\".noinit\"))); void (*volatile callback)(void);",
        "MCUSR = 0; wdt_disable(); CYCLES(10000); switch (starts++) { case 0: case 1: callback(); "
        "case 2: wdt_enable(WDTO_15MS); for (;;); case 3: EECR = _BV(EERIE); sei(); for (;;); "
        "default: EECR = 0; }",
        I2C);
    assert_contains(list, "note restart 2x at 10 ms: the firmware jumped to address 0");
    assert_contains(list, "note restart 1x at 46 ms: the watchdog reset the CPU");
    assert_contains(list, "warning restart 1x at 56 ms: the interrupt EE_READY_vect");
}

TEST(a_handler_that_jumps_to_0_is_no_missing_handler)
{
    assert_contains(findings_of(UNO, "ISR(EE_READY_vect) { EECR = 0; __asm__(\"jmp 0\"); }",
                                "CYCLES(60000); EECR = _BV(EERIE); sei(); for (;;);", I2C),
                    "note restart 1x at 60 ms");
}

TEST(the_flash_at_address_0_reads_as_it_was_programmed)
{
    assert_result(UNO, "", "RESULT(pgm_read_word(0));", 0x940C); /* JMP */
}

#define TWI_STEP "void step(uint8_t bits) { TWCR = bits | 0x84; WAIT_FOR(TWCR & 0x80) }"
#define TWI_ADDRESS "CYCLES(5000); TWBR = 2; step(_BV(TWSTA)); TWDR = 0x70; step(0);"
#define POWER_DOWN "sei(); SLEEP(SLEEP_MODE_PWR_DOWN);"
#define SPI_BYTE                                                                                   \
    "PORTB = 4; DDRB = 0x2C; SPCR = 0x51; PORTB = 0; SPDR = 2; WAIT_FOR(SPSR & 0x80) SPDR = 0;"

TEST(a_transfer_that_a_sleep_or_the_end_leaves_unfinished_is_noted)
{
    static const char *const cases[][3] = {
        {I2C, TWI_ADDRESS "TWCR = 0x94;" POWER_DOWN,
         "note bus-stuck 1x at 5 ms: the CPU went to sleep with SCL or SDA low"},
        {I2C, TWI_ADDRESS, "the CPU stopped for good with SCL or SDA low"},
        {I2C, "DDRC = 0x20;" POWER_DOWN, "went to sleep with SCL or SDA low"},
        {SPI, SPI_BYTE POWER_DOWN, "went to sleep in the middle of a byte"},
        {SPI, SPI_BYTE "WAIT_FOR(SPSR & 0x80)" POWER_DOWN,
         "went to sleep with the chip enable low"},
        {I2C, TWI_ADDRESS "TWCR = 0x94; WAIT_FOR(!(TWCR & _BV(TWSTO)))" POWER_DOWN, NULL},
        {I2C, TWI_ADDRESS "TWCR = 0x94; sei(); SLEEP(SLEEP_MODE_IDLE);", NULL},
        {I2C, TWI_ADDRESS "TWCR = 0x94;", NULL},
        {I2C " --wire vdd=PD4,vlcd=PD4", "DDRC = 0x30;" POWER_DOWN, NULL},
        {SPI, SPI_BYTE "WAIT_FOR(SPSR & 0x80) PORTB = 4;" POWER_DOWN, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *list = findings_of(UNO, TWI_STEP, cases[i][1], cases[i][0]);
        if (cases[i][2])
            assert_contains(list, cases[i][2]);
        else
            assert_lacks(list, "bus-stuck");
    }
}

TEST(a_twi_that_sends_nothing_is_a_warning_only_if_it_never_will)
{
    /* A stall is looked for between the statements of a scenario. */
    static const char options[] = I2C " --scenario t.scn";
    write_file("t.scn", "repeat 9\n wait 10ms\n expect lit none\n end\n");
    assert_contains(findings_of(UNO, "", "TWCR = _BV(TWEN);", options), "warning bus-setup");
    assert_contains(findings_of(UNO, "", "TWCR = 0x45; sei(); for (;;);", options),
                    "warning bus-setup");
    assert_contains(findings_of(UNO, "", "TWCR = 0x45; sei(); WAIT_FOR(PIND & 4)", options),
                    "note bus-setup");
    assert_contains(findings_of(UNO, "", "TWCR = 0x45; sei(); CYCLES(500000);", options),
                    "note bus-setup");
}

TEST(a_gap_and_a_missing_device_are_reported_beside_a_display_that_was_addressed)
{
    assert_contains(findings_of(UNO, TWI_STEP,
                                TWI_ADDRESS
                                "TWCR = 0x94; CYCLES(20000); _SFR_MEM8(0x72) = 1; sei(); for (;;);",
                                I2C),
                    "note not-modelled 1x at 25 ms: the firmware uses the ATmega328PB's timer 4");
    assert_contains(
        findings_of(UNO, TWI_STEP, "CYCLES(7000); step(_BV(TWSTA)); TWDR = 0x90; step(0);", SPI),
        "note no-ack 1x at 7 ms: the TWI addressed 48h");
}

TEST(lost_input_has_the_time_of_its_loss)
{
    write_file("t.scn", "button B PD2\n wait 20ms\n serial \"a\"\n wait 10ms\n press B 5ms\n");
    const char *list =
        findings_of(UNO, "EMPTY_INTERRUPT(INT0_vect)",
                    "PORTD = 4; EICRA = 2; EIMSK = 1;" POWER_DOWN, I2C " --scenario t.scn");
    assert_contains(list, "note lost-input 1x at 20 ms: serial input came");
    assert_contains(list, "note lost-input 1x at 30 ms: an edge came on INT0");
}

RUN_TESTS(T(an_interrupt_without_a_handler_is_a_warning_that_names_it),
          T(each_cause_of_a_restart_is_listed_and_counted),
          T(a_handler_that_jumps_to_0_is_no_missing_handler),
          T(the_flash_at_address_0_reads_as_it_was_programmed),
          T(a_transfer_that_a_sleep_or_the_end_leaves_unfinished_is_noted),
          T(a_twi_that_sends_nothing_is_a_warning_only_if_it_never_will),
          T(a_gap_and_a_missing_device_are_reported_beside_a_display_that_was_addressed),
          T(lost_input_has_the_time_of_its_loss))
