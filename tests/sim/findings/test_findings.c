#include "sim/findings/kinds.h"
#include "tests/kit/kit.h"

#define A "chip pca8561a\n"
#define B "chip pca8561b\n"
#define ON "i2c write 38 02 01 00 01\n wait 100ms\n"
#define F62 "chip pcf8562\n wait 1ms\n"
#define F62_TRIPLEX "chip pcf8562\n glass triplex.glass\n wait 1ms\n"
#define A36 "chip pca8536at\n i2c write 38 00 16\n wait 1ms\n"
#define EIGHT " 00 00 00 00 00 00 00 00"
#define A36_CLEAR A36 "i2c write 38 80 F0 20" EIGHT EIGHT EIGHT EIGHT EIGHT "\n"
#define LCD "chip stm32lcd\n clock 32768Hz\n register write CR 4D\n"

static const struct {
    const char *id, *raises, *near_miss;
} cases[] = {
    {"no-ack", A "i2c write 39 00\n", A "i2c write 38 00\n"},
    {"address-conflict", A A "i2c write 38 00\n", A "chip pca8561a a0=1\n i2c write 38 00\n"},
    {"address-conflict", A "chip pcf8562\n wait 1ms\n i2c write 38\n",
     A A "pin lcd2.rst 0\n i2c write 38 00\n"},
    {"address-conflict", "chip pcf8562\n" F62 "i2c write 38 40\n",
     "chip pcf8562 a1=1\n" F62 "i2c write 38 40\n"},
    {"no-update", LCD "register write RAM0 1\n",
     LCD "register write RAM0 1\n register write SR 4\n"},
    {"write-protected", LCD "register write SR 4\n register write RAM0 1\n",
     LCD "register write SR 4\n register write RAM0 0\n"},
    {"no-power", "chip pca8561b vdd=0 vlcd=0\n spi write 02 01\n",
     "chip pca8561b vdd=0 vlcd=0\n pin ce 0\n wait 1ms\n pin ce 1\n"},
    {"supply-order", F62 "supply vlcd off\n wait 1s\n supply vlcd 3V\n",
     F62 "supply vlcd off\n wait 999ms\n supply vdd off\n wait 1h\n"},
    {"supply-order", F62 "supply vlcd off\n", A "supply vlcd off\n wait 1h\n"},
    {"bus-timing", F62 "pin sync 0\n wait 999ns\n pin sync z\n",
     F62 "pin sync 0\n wait 1us\n pin sync z\n"},
    {"bus-stuck", F62 "pin sync 0\n wait 25ms\n pin sync z\n",
     F62 "pin sync 0\n wait 24ms\n pin sync z\n wait 1s\n"},
    {"bus-stuck", F62 "pin sync 0\n", F62 "pin sync 1\n"},
    {"too-early", A ON "i2c write 38 04 00\n expect on COM0/SEG0\n",
     A ON "i2c write 38 04 03\n expect on COM0/SEG0\n"},
    {"held-in-reset", A "pin rst 0\n i2c write 38 00\n",
     A "pin rst 0\n wait 1ms\n pin rst 1\n i2c write 38 00\n"},
    {"held-in-reset", "chip pca8561b\n pin rst 0\n spi write 00\n",
     "chip pca8561b\n pin rst 0\n pin ce 0\n wait 1us\n pin ce 1\n"},
    {"busy", "chip pcf8562\n i2c write 38 40\n", F62 "i2c write 38 40\n"},
    {"not-reset", "chip pca8561a pore=0\n i2c write 38 01 04\n",
     "chip pca8561a pore=0\n i2c write 38 00 2C 00 04\n"},
    {"not-reset", "chip pca8536at\n i2c write 38 00 F0\n", A36 "i2c write 38 00 F0\n"},
    {"bad-reset-code", A "i2c write 38 00 2D\n", A "i2c write 38 00 00\n i2c write 38 00 2C\n"},
    {"reserved-bits", A "i2c write 38 03 08\n",
     A "i2c write 38 03 07 FF FF FF\n i2c write 38 01 1C 01\n wait 20ms\n"},
    {"reserved-bits", "chip pca8561b\n spi write 21 04\n", "chip pca8561b\n spi write 01 04\n"},
    {"reserved-bits", A36 "i2c write 38 40 80\n", A36 "i2c write 38 40 7F\n"},
    {"unknown-command", F62 "i2c write 38 68\n", F62 "i2c write 38 67\n"},
    {"unknown-command", A "i2c write 38 01 07\n", A "i2c write 38 01 06\n"},
    {"write-only", A "i2c read 38 1\n", A "i2c write 38 01 read 1\n"},
    {"pointer-range", A "i2c write 38 0F 00 00\n" ON, A "i2c write 38 0F 00\n" ON},
    {"no-subaddress", F62 "i2c write 38 61 00\n", F62 "i2c write 38 61\n"},
    {"address-in-burst", A "i2c write 38 04 01 07 02 0A 03\n" ON,
     A "i2c write 38 04 01 07 02 06 03\n" ON},
    {"otp-missing", A36 "i2c write 38 00 51\n", A36 "i2c write 38 00 F0 51\n"},
    {"undefined-ram", F62 "i2c write 38 49 00 00 00\n wait 30ms\n",
     F62 "i2c write 38 49\n wait 5ms\n i2c write 38 00 00 00 00 00\n wait 1s\n"},
    {"undefined-ram", F62 "i2c write 38 C9 00 00 00 00 00\n i2c write 38 75\n wait 1s\n",
     F62 "i2c write 38 C9 00 00 00 00 00\n i2c write 38 71\n wait 1s\n"},
    {"off-glass", A "glass lcd-s401m16kr\n i2c write 38 02 01 00 00 FF\n wait 100ms\n",
     A "glass lcd-s401m16kr\n i2c write 38 02 01 00 80 FF\n wait 100ms\n"},
    {"never-enabled", A "i2c write 38 04 01\n", A ON "i2c write 38 02 00\n"},
    {"bus-timing", A "i2c speed 401kHz\n i2c write 38 00\n",
     A "i2c speed 400kHz\n i2c write 38 00\n"},
    {"bus-timeout", A36 "pin scl 0\n wait 25ms\n",
     A36 "pin scl 0\n wait 24999us\n pin scl 1\n wait 1s\n"},
    {"floating-input", "chip pca8561b\n spi write 04 read 1\n",
     "chip pca8561b\n spi write 84 read 1\n"},
    {"clock-conflict", "chip pcf8562\n clock 1536Hz\n", "chip pcf8562 osc=1\n clock 1536Hz\n"},
    {"clock-conflict", "chip pcf8562\n chip pcf8562 a0=1\n glass two.glass\n",
     "chip pcf8562\n chip pcf8562 a0=1 osc=1\n glass two.glass\n"},
    {"busy", "chip pcf8562\n wait 990us\n i2c write 38 40\n",
     "chip pcf8562\n wait 995us\n i2c write 38 40\n"},
    {"held-in-reset", "chip pca8561b\n pin sdio 0\n pin ce 0\n wait 1us\n pin scl 1\n pin rst 0\n",
     "chip pca8561b\n spi write 00\n pin rst 0\n"},
    {"never-enabled", "chip pca8561a pore=0\n i2c write 38 02 00 00 01\n",
     "chip pca8561a pore=0\n i2c write 38 02 01 00 01\n i2c write 38 02 00\n"},
    {"supply-order", "chip pca8536at vlcd=0V\n i2c write 38 00 16\n",
     "chip pca8561a vlcd=0V\n i2c write 38 00 2C\n"},
    {"supply-order", A36 "supply vdd off\n supply vlcd off\n",
     A36 "i2c write 38 00 52\n supply vdd off\n supply vlcd off\n"},
    {"no-clock", A36 "i2c write 38 00 1D C3\n wait 11ms\n",
     A36 "i2c write 38 00 19 C3\n wait 11ms\n"},
    {"mux-mismatch", A36_CLEAR "i2c write 38 00 51 59\n", A36_CLEAR "i2c write 38 00 59\n"},
    {"pwm-beat", A36_CLEAR "i2c write 38 80 44 80 C3 80 51 40 40\n wait 50ms\n",
     A36_CLEAR "i2c write 38 80 C3 80 51 40 40\n wait 50ms\n"},
    {"dc-stress",
     A "repeat 60\n i2c write 38 00 2C\n i2c write 38 01 04 01 01 FF\n wait 25ms\n end\n",
     A "repeat 60\n i2c write 38 01 04 01 01 FF\n wait 25ms\n end\n"},
    {"dc-stress", A "clock 1Hz\n i2c write 38 01 06 01\n", A "clock 2Hz\n i2c write 38 01 06 01\n"},
    {"write-only", A "i2c write 38 00 read 1\n", "chip pca8553\n i2c write 38 00 read 1\n"},
    {"spike", A "pin scl 0\n pin scl 1\n", A "pin scl 0\n wait 2us\n pin scl 1\n"},
    {"no-clock", A "i2c write 38 01 06 01\n wait 11ms\n clock 512Hz\n",
     A "i2c write 38 01 06 01\n wait 1ms\n clock 512Hz\n wait 1s\n"},
    {"no-clock", "chip pcf8562 osc=1\n wait 1ms\n i2c write 38 48\n",
     "chip pcf8562 osc=1\n wait 1s\n"},
    {"dc-stress", A "i2c write 38 01 06 01\n wait 1s\n",
     A "i2c write 38 01 06 01\n wait 900ms\n i2c write 38 02 00\n wait 9s\n"},
    {"dc-stress",
     A "i2c write 38 01 06 0D 00 01\n repeat 90\n pin clk 1\n wait 3ms\n pin clk 0\n"
       "wait 3ms\n pin clk 1\n wait 3ms\n pin clk 0\n wait 4ms\n end\n",
     A "i2c write 38 01 06 0D 00 01\n repeat 180\n pin clk 1\n wait 3ms\n pin clk 0\n"
       "wait 4ms\n end\n"},
    {"supply-range", "chip pca8561a vlcd=5.6V\n", "chip pca8561a vlcd=5.5V vdd=1.8V\n"},
    {"supply-range", A "supply vdd 1.7V\n", A "supply vdd 5.5V\n"},
    {"supply-range", "chip pca8536at vdd=5V\n",
     "chip pca8536at\n supply vdd 5V\n supply vlcd 9V\n"},
    {"supply-range",
     "chip pcf8562 vlcd=2.9V\n wait 1ms\n i2c write 38 48" EIGHT EIGHT "\n wait 50ms\n",
     "chip pcf8562 vlcd=2.9V\n wait 1ms\n i2c write 38 4C" EIGHT EIGHT "\n wait 50ms\n"},
    {"supply-order", A "supply vdd 0V\n wait 1us\n supply vlcd 0V\n",
     A "supply vdd 0V\n supply vlcd 0V\n wait 1us\n"},
    {"supply-order", A ON "supply vlcd 0V\n supply vdd 0V\n",
     A ON "i2c write 38 02 00\n supply vlcd 0V\n wait 1ms\n supply vdd 0V\n"},
    {"ghosting", "chip pca8561a vlcd=3.31V\n glass liquid.glass\n" ON,
     "chip pca8561a vlcd=3.3V\n glass liquid.glass\n" ON},
    {"ghosting", A "glass pca8561-ard\n i2c write 38 02 03\n wait 50ms\n",
     A "i2c write 38 02 03\n wait 50ms\n"},
    {"low-contrast", "chip pca8561a vlcd=2.94V\n glass liquid.glass\n" ON,
     "chip pca8561a vlcd=2.95V\n glass liquid.glass\n" ON},
    {"mux-mismatch", A "glass pca8561-ard\n i2c write 38 02 05\n wait 50ms\n",
     A "glass pca8561-ard\n i2c write 38 02 05\n wait 1ms\n i2c write 38 02 01\n wait 50ms\n"},
    {"mux-mismatch",
     "chip pca8536at\n glass liquid.glass\n i2c write 38 00 16\n wait 1ms\n"
     "i2c write 38 80 F0 80 03 80 07 20 00\n i2c write 38 00 C2 51\n wait 50ms\n",
     "chip pca8536at\n glass liquid.glass\n i2c write 38 00 16\n wait 1ms\n"
     "i2c write 38 80 F0 80 03 80 07 20 00\n i2c write 38 00 D2 51\n wait 50ms\n"},
    {"flicker", A "i2c write 38 01 00 01 01\n wait 200ms\n",
     A "i2c write 38 01 00 01 00\n wait 200ms\n i2c write 38 01 04 01 01\n wait 200ms\n"},
    {"pwm-beat", A36_CLEAR "i2c write 38 80 49 80 C3 80 51 40 40\n wait 50ms\n",
     A36_CLEAR "i2c write 38 80 48 80 C3 80 51 40 40\n wait 50ms\n"},
    {"pwm-beat", A36_CLEAR "i2c write 38 80 27 80 4E 80 C3 80 51 40 40\n wait 50ms\n",
     A36_CLEAR "i2c write 38 80 27 80 4C 80 C3 80 51 40 40\n wait 50ms\n"},
    {"temperature-range", A "temperature -41C\n", A "temperature -40C\n"},
    {"command-order", A ON "i2c write 38 01 0C\n",
     A "i2c write 38 01 0C\n" ON "i2c write 38 01 0C\n"},
    {"continuation-bit", F62 "i2c write 38 49 60 00 60 DA F2 66\n",
     F62 "i2c write 38 C9 E0 00 60 DA F2 66\n"},
    {"bit-order", B "spi write 40 80 00 28\n", B "spi write 02 01 00 14\n"},
    {"extra-byte", A "i2c write 38 70 02 01\n", A "i2c write 38 02 01\n"},
    {"sent-as-text", F62 "i2c write 38 32 30 31 32 32 34\n",
     F62 "i2c write 38 C9 00 32 30 31 32\n"},
    {"wrong-part", A "i2c write 38 C9 E0 00 60 DA F2 66\n",
     F62 "i2c write 38 C9 E0 00 60 DA F2 66\n"},
    {"cut-transfer", B "spi write 02\n spi write 01\n spi write 14\n", B "spi write 02 01 00 14\n"},
    {"missing-select", "chip ht1621\n spi speed 100kHz\n spi write 85 20 80 20 80 60\n",
     "chip ht1621\n spi speed 100kHz\n spi write 85 20 10 18\n"},
    {"padded-words", "chip ht1621\n spi speed 100kHz\n spi write 08 52\n",
     "chip ht1621\n spi speed 100kHz\n spi write 85 20\n"},
    {"skipped-row", F62_TRIPLEX "i2c write 38 CB 00 00\n wait 100ms\n",
     F62_TRIPLEX "i2c write 38 CB 00 00\n i2c write 38 02 00\n wait 100ms\n"},
    {"dropout", A "repeat 4\n" ON "i2c write 38 04 00\n wait 20ms\n end\n",
     A "repeat 4\n" ON "i2c write 38 04 00\n wait 7ms\n end\n"},
};

static void play_to_the_end(const char *scenario)
{
    play("%s", scenario);
    segsim_finish(board);
}

/* PCA8561 section 10; PCF8562 sections 8 and 9. */
TEST(each_finding_is_raised_by_its_mistake_and_not_by_a_near_miss)
{
    write_file("triplex.glass", "SEG0 SEG1 SEG2\nCOM0 A B C\nCOM1 D E F\nCOM2 G H I\n");
    write_file("two.glass", "SEG0 lcd2.SEG0\nCOM0 A B\n");
    write_file(
        "liquid.glass",
        "vth_off = 1.1V\nvth_on = 1.7V\nSEG0 SEG1\nCOM0 A B\nCOM1 C D\nCOM2 E F\nCOM3 G H\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play_to_the_end(cases[i].raises);
        assert_contains(findings(), text_of(" %s:", cases[i].id));
        play_to_the_end(cases[i].near_miss);
        assert_lacks(findings(), text_of(" %s:", cases[i].id));
    }
}

TEST(a_start_on_a_bus_that_a_chip_holds_is_named)
{
    const char *acknowledged_read = text_of(A36 BANG_START "%s", bang("01110001 1 11111111 0"));
    play("%s" BANG_STOP "i2c write 38\n expect finding bus-stuck\n", acknowledged_read);
    play("%s %s" BANG_STOP "i2c write 38\n expect no-findings\n", acknowledged_read,
         bang("11111111 1"));
}

/* One that only a CPU, a script or a capture can raise must be named by a test of those. */
TEST(no_finding_is_left_without_a_case)
{
    for (unsigned id = 0; id < FINDING_COUNT; id++) {
        const char *name = finding_kinds[id].id;
        const bool needs_a_front_end = id >= FINDING_WRONG_PINS || id == FINDING_NEVER_ADDRESSED ||
                                       id == FINDING_REPLAY_MISMATCH;
        bool found = false;
        for (size_t i = 0; i < COUNT_OF(cases); i++)
            found |= strcmp(cases[i].id, name) == 0;
        if (!found && needs_a_front_end)
            run("grep -rqE --include=test_\\* '([[\"]|finding |warning |note )%s\\b' "
                "$SOURCE/tests/frontends $SOURCE/tests/hosts",
                name);
        else if (!found)
            fail_msg("%s has no case", name);
    }
}

TEST(mistakes_seen_in_public_firmware_get_a_message_that_mends_them)
{
    static const struct {
        const char *scenario, *advice;
    } mistakes[] = {
        {A "i2c write 38 00 2A\n",
         "was written 2Ah, which resets nothing at 270.1 us; the code is 2Ch"},
        {A "i2c write 38 00 2B\n", "the code is 2Ch"},
        {A "i2c write 38 00 40\n", "without 0b is octal"},
        {A "i2c write 38 00 2C 01 04 02 01\n", "lands in 00h again, so start a new transfer"},
        {A "i2c write 38 01 04 02 01 03 00\n", "only the first byte is an address"},
        {A "pin rst 0\n i2c write 38 02 01\n", "drive RST high"},
        {A "i2c write 38 04 FF\n", "set DE, bit 0 of Display_ctrl_1 (02h)"},
        {F62 "i2c write 38 00 FF\n", "send mode-set with E"},
        {A36 "i2c write 38 20 FF\n", "(51h)"},
        {A ON "i2c write 38 02 E1\n",
         "Only DE, bit 0 of register 02h, turns the display on and off"},
        {A36_CLEAR "i2c write 38 00 03 51\n wait 50ms\n", "set the mode first"},
        {A36 "i2c write 38 20 00 00 00 00 00 00 00" EIGHT EIGHT EIGHT
             "\n i2c write 38 00 F0 51\n wait 50ms\n",
         "Wire buffer"},
        {"chip pcf8576d\n wait 1ms\n i2c write 38 C8 00 00 00 00 00" EIGHT EIGHT
         "\n i2c write 38 00 FF\n",
         "send device-select"},
        {A "i2c write 70 02 01\n", "nothing acknowledged address 70h at 100.1 us; "
                                   "lcd answers at 38h (70h is its 8-bit form)"},
        {A "i2c write 1C 02 01\n", "wants the 8-bit form, 70h"},
        {"chip pca8561a a0=1\n i2c write 38 02 01\n",
         "answers at 39h, as its address pins are strapped"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        play_to_the_end(mistakes[i].scenario);
        assert_contains(findings(), mistakes[i].advice);
    }
}

TEST(repeats_are_counted_and_not_listed_again)
{
    play(A "repeat 1000\n i2c write 38 00 2A\n end\n i2c write 38 00 2B\n");
    assert_int_equal(segsim_finding_count(board), 2);
    assert_int_equal(board->findings.entries[0].count, 1000);
    for (unsigned code = 0x30; code < 0x100; code++)
        play_on("i2c write 38 00 %02X\n", code);
    assert_true(segsim_finding_count(board) < 10);
}

TEST(a_condition_that_lasts_is_one_finding)
{
    play(A "i2c write 38 01 00 01 05 01\n wait 1d\n");
    assert_int_equal(segsim_finding_count(board), 1);
    assert_int_equal(board->findings.entries[0].count, 1);
}

TEST(an_animation_under_frame_inversion_is_no_dc_stress)
{
    play(A "i2c write 38 02 01 01\n repeat 200\n i2c write 38 04 55\n wait 9ms\n"
           "i2c write 38 04 AA\n wait 13ms\n end\n expect no-findings\n");
}

RUN_TESTS(T(each_finding_is_raised_by_its_mistake_and_not_by_a_near_miss),
          T(a_start_on_a_bus_that_a_chip_holds_is_named), T(no_finding_is_left_without_a_case),
          T(mistakes_seen_in_public_firmware_get_a_message_that_mends_them),
          T(repeats_are_counted_and_not_listed_again), T(a_condition_that_lasts_is_one_finding),
          T(an_animation_under_frame_inversion_is_no_dc_stress))
