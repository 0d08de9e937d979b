/* Which parts load, and what firmware is told of the blocks that they lack here. */
#include "tests/frontends/avr/probe.h"

#define AT(address) "_SFR_MEM8(" #address ")"

TEST(every_listed_mcu_loads)
{
    write_file("f.hex", ":02000000FFCF30\n:00000001FF\n");
    assert_contains(run("segsim list mcus"), "  atmega328pb ");
    run("for mcu in $(segsim list mcus | awk '/^  at/ {print $1}'); do "
        "segsim avr f.hex --mcu $mcu --chip pcf8562 --for 2ms --quiet || exit; done");
    run("echo :02000000FFCF30 >hex.ino; echo :00000001FF >>hex.ino; segsim avr hex.ino --chip "
        "pcf8562 --for 1ms");
    refused("Export Compiled Binary", "segsim avr $SOURCE/tests/firmware/wire.ino --chip pcf8562");
}

TEST(a_block_that_is_not_modelled_is_named_in_place_of_other_advice)
{
    static const char *const cases[][4] = {
        {UNO, "--mcu atmega328pb", AT(0xDC) " = 0xA4; WAIT_FOR(" AT(0xDC) " & 8);", "TWI1 (TWCR1)"},
        {UNO, "--mcu atmega328pb", "DDRB = 0x2C; SPCR = 0x50; SPDR = 1;" AT(0xAC) " = 0x50;",
         "SPI1 (SPCR1)"},
        {UNO, "", AT(0xC9) " = 8; WAIT_FOR(" AT(0xC8) " & 0x20);", "USART1 (UCSR1B)"},
        {UNO, "", "WAIT_FOR(" AT(0x38) " & 1);", "timer 3 (TIFR3)"},
        {UNO, "", AT(0x72) " = 1; WAIT_FOR(n);", "timer 4 (TIMSK4)"},
        {UNO, "", "TWAR = 0x20; TWCR = 0x44; WAIT_FOR(TWCR & 0x80);", "the TWI as a target (TWAR)"},
        {UNO, "", "SPCR = 0x40; WAIT_FOR(SPSR & 0x80);", "the SPI as a target"},
        {UNO, "", "UCSR0C = 0xC0;", "UMSEL"},
        {"atmega32u4", "", "USBCON = 0x80; WAIT_FOR(n);", "USB (USBCON)"},
        {"attiny85", "", "PLLCSR = 2; WAIT_FOR(PLLCSR & 1);", "the PLL (PLLCSR)"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        build_probe(cases[i][0], "", cases[i][2]);
        const char *list =
            run(RUN_PROBE "%s --for 80ms --json - | jq -r '.findings[] | .severity + .message'",
                cases[i][1]);
        assert_contains(list, "notethe firmware uses");
        assert_contains(list, cases[i][3]);
        assert_lacks(list, "\n");
    }
}

/* The data sheet gives the 32U4 endpoints 0 to 6. */
TEST(a_usb_endpoint_takes_nothing_and_prints_nothing)
{
    const char *body = "UENUM = 6; UEDATX = 1; UEINTX = 0xFF; RESULT(0x100 + UEBCLX + UEINTX);";
    assert_result("atmega32u4", "", body, 0x100);
    assert_string_equal(shell(RUN_PROBE "--quiet").out, "");
}

TEST(the_328pb_runs_what_a_328p_does_and_an_idle_timer_gets_no_note)
{
    build_probe(UNO, "", AT(0x91) " = 3;" AT(0x90) " = 1; ACSR |= _BV(ACD); DDRB = PORTB = 0x20;");
    assert_lacks(run(RUN_PROBE "--mcu atmega328pb --expect 'pin D13 1' 2>&1"), "does not model");
}

TEST(a_sensor_beside_an_spi_display_gets_a_device_suggested)
{
    build_probe(UNO, "",
                "TWBR = 2; TWCR = 0xA4; WAIT_FOR(TWCR & 0x80); TWDR = 0x90; TWCR = 0x84; "
                "WAIT_FOR(TWCR & 0x80); UDR0 = TWSR == 0x18 ? 'A' : 'N'; TWCR = 0x94;");
    const char *said = run("segsim avr f.elf --freq 1MHz --chip pca8561b --expect 'serial N' 2>&1");
    assert_contains(said, "give --device 48");
    assert_lacks(said, "wrong-pins");
    assert_lacks(
        run("segsim avr f.elf --freq 1MHz --chip pca8561b --device 48 --expect 'serial A' 2>&1"),
        "--device");
}

RUN_TESTS(T(every_listed_mcu_loads),
          T(a_block_that_is_not_modelled_is_named_in_place_of_other_advice),
          T(a_usb_endpoint_takes_nothing_and_prints_nothing),
          T(the_328pb_runs_what_a_328p_does_and_an_idle_timer_gets_no_note),
          T(a_sensor_beside_an_spi_display_gets_a_device_suggested))
