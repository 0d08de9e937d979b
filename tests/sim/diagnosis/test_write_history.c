/* Which write made an element what it is, and which spoilt the right picture. */
#include "tests/kit/kit.h"
#include "tests/sim/diagnosis/boards.h"

#include <segsim/origin.h>
#include <segsim/why.h>

#define DRAWN ROHM "i2c write 3E 00 " FOUR_1234 "\n wait 100ms\n"

static const char *last_write(const char *name)
{
    return segsim_element_string(board, segsim_find_element(board, name),
                                 SEGSIM_ELEMENT_LAST_WRITE);
}

TEST(the_write_that_spoilt_the_right_picture_is_named_on_every_family)
{
    static const char *const cases[][3] = {
        {DRAWN "i2c write 3E 00 06 00 00\n", "(line 5) until the write 00 06 00 00 at 103.",
         "(line 7)"},
        {STATIC "i2c write 38 C9 E0 00 " STATIC_1234 "\n i2c write 38 E0 08 FF\n",
         "(line 4) until the write E0 08 FF at", "(line 5)"},
        {QUAD SHOW_1234 "i2c write 38 00 2C\n i2c write 38 02 01\n",
         "(line 3) until the software reset 00 2C at", "(line 4)"},
        {QUAD SHOW_1234 "pin rst 0\n wait 1ms\n pin rst 1\n", "until a pulse on RST at",
         "(line 4)"},
        {HOLTEK HOLTEK_ON "bits 101 000000 " FOUR_1234_BITS "\n bits 101 000011 1111\n",
         "(line 5) until the write 101 000011 1111 at", "(line 6)"},
        {HOLTEK HOLTEK_ON "bits 101 000000 " FOUR_1234_BITS "\n spi write A1 3E 00\n",
         "until the write A1 3E 00 at", "(line 6)"},
        {("chip pca8536bt\n glass four.glass\n spi write 20 00 16\n wait 1ms\n spi write 20 00 F0 "
          "03 07 51\n"
          "spi write 20 80 80 20 " FOUR_1234 "\n spi write 20 80 82 20 00\n"),
         "until the write 20 80 82 20 00 at", "(line 7)"},
    };
    write_four_digits("four.glass", 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *failure = failure_after(cases[i][0]);
        assert_contains(failure, "the right picture was in the RAM from");
        assert_contains(failure, cases[i][1]);
        assert_contains(failure, text_of("%s spoilt it", cases[i][2]));
    }
}

TEST(later_writes_do_not_hide_the_one_that_spoilt_it)
{
    write_four_digits("four.glass", 0);
    assert_contains(
        failure_after(DRAWN "i2c write 3E 02 00\n i2c write 3E 04 00\n i2c write 3E 06 C7\n"),
        "(line 7) spoilt it");
    /* After so many changes the old pictures are gone, but each element's last write is not. */
    assert_contains(failure_after(DRAWN "i2c write 3E 02 00\n repeat 1500\n i2c write 3E 06 C7\n "
                                        "i2c write 3E 06 C6\n end\n"),
                    "2A 2G 2B 2E 2D have been off since the write 02 00 at");
    assert_contains(last_write("1B"), "(line 5)");
}

TEST(each_kind_of_expectation_is_told)
{
    static const char *const expectations[] = {
        "expect on 2A",
        "expect off BAT",
        "expect text exactly 1234",
        "expect lit 1B 1C 2A 2B 2D 2E 2G 3A 3B 3C 3D 3G 4B 4C 4F 4G",
        "within 100ms expect text 1234",
        "for 100ms expect text 1234"};
    write_four_digits("four.glass", 0);
    for (size_t i = 0; i < COUNT_OF(expectations); i++)
        assert_contains(failures_of(text_of(DRAWN "i2c write 3E 02 00 5E C7\n wait 200ms\n %s\n",
                                            expectations[i])),
                        "write 02 00 5E C7 at");
}

TEST(a_stored_screen_and_image_are_told)
{
    write_four_digits("four.glass", 0);
    write_file("one.screen", "1B 1C\n");
    assert_contains(
        failures_of(ROHM
                    "i2c write 3E 00 06\n i2c write 3E 02 7C\n wait 200ms\n expect screen one\n"),
        "(line 6) spoilt it");
    write_file("t.scn", DRAWN "wait 1s\n screenshot right.png\n");
    run("segsim run t.scn");
    write_file("t.scn", DRAWN "i2c write 3E 02 00\n wait 1s\n expect image right.png\n");
    assert_contains(shell("segsim run t.scn").err, "(line 7) spoilt it; see ");
}

TEST(a_picture_that_never_stood_has_its_wrong_elements_traced)
{
    write_four_digits("four.glass", 0);
    const char *failure = failure_after(ROHM "i2c write 3E 00 06 7C 5E\n i2c write 3E 06 D6\n");
    assert_contains(failure, "; 4D has been on since the write 06 D6 at");
    assert_lacks(failure, "stood");
    assert_contains(failure_after(QUAD "i2c write 38 02 01 00 14 00 00 A6 00 00 FE\n"),
                    "; 2A 3A 4F were never written");
    /* The right strokes are there, beside noise. */
    failure =
        failures_of(HOLTEK HOLTEK_ON "bits 101 000000 0000 0110\n wait 200ms\n expect text 1\n");
    assert_contains(failure, "were never written");
    assert_lacks(failure, "holds that picture");
}

TEST(an_element_knows_the_write_that_last_changed_it)
{
    write_four_digits("four.glass", 0);
    play(DRAWN "i2c write 3E 00 06 7E\n");
    assert_contains(last_write("1B"), "on since the write 00 06 7C 5E C6 at 3.");
    assert_contains(last_write("2C"), "on since the write 00 06 7E at 103.");
    assert_contains(last_write("1A"), "off since the write EA C8 00 00 00 00 ... at");
    assert_string_equal(last_write("COM0/SEG20"), "never written");
    play_on("supply vdd off\n wait 1s\n supply vdd 3.3V\n");
    assert_contains(last_write("1B"), "unwritten since the return of power");
}

TEST(a_cascade_names_the_chip)
{
    write_file("two.glass", "SEG0 right.SEG0\nCOM0 P T\nCOM1 Q U\nCOM2 R V\nCOM3 S W\n");
    assert_contains(
        failures_of(
            "chip pcf8576d\n chip pcf8576d name=right a0=1 osc=1\n glass two.glass\n wait 2ms\n "
            "i2c write 38 C8 E0 00 F0\n i2c write 38 E1 00 80\n i2c write 38 E1 00 00\n "
            "wait 200ms\n expect lit P Q R S T\n"),
        "(line 6) until the write E1 00 00 to right at");
}

TEST(the_stm32s_own_controller_names_its_register)
{
    static const char drawn[] =
        "chip stm32lcd\n glass four.glass\n clock 32768Hz\n register write FCR 00C00000\n "
        "register write CR 0000004F\n register write RAM0 68\n register write RAM2 FE\n register "
        "write RAM4 A6\n ";
    write_four_digits("four.glass", 0);
    assert_contains(
        failure_after(text_of("%s register write RAM6 14\n register write SR 4\n wait 200ms\n "
                              "register write RAM2 7E\n register write SR 4\n",
                              drawn)),
        "(line 9) until the write LCD_RAM2 = 0x0000007E at 200 ms (line 12) spoilt it");
    assert_contains(failure_after(text_of("%s register write SR 4\n", drawn)),
                    "2D 3D were never written");
    assert_contains(failure_after(text_of(
                        "%s register write SR 4\n wait 200ms\n register write RAM6 14\n", drawn)),
                    "set UDR");
}

static uint32_t locate(void *context)
{
    return *(const uint32_t *)context;
}

static void describe(void *context, uint32_t place)
{
    (void)context;
    segsim_add_frame(board, "src/clock.c", place, "draw");
}

TEST(firmware_is_told_its_source_line)
{
    uint32_t line = 40;
    write_four_digits("four.glass", 0);
    play(DRAWN);
    segsim_set_locator(board, locate, describe, &line);
    segsim_i2c_transfer(board, 0x3E, (const uint8_t[]){0x02, 0x00}, 2, NULL, 0);
    line = 41;
    segsim_i2c_transfer(board, 0x3E, (const uint8_t[]){0x04, 0x00}, 2, NULL, 0);
    segsim_settle(board);
    assert_contains(segsim_why_not_text(board, "1234"), "(at clock.c:40 in draw()) spoilt it");
    assert_contains(last_write("3A"), "(at clock.c:41 in draw())");
    segsim_set_locator(board, NULL, NULL, NULL);
}

TEST(the_library_answers_for_a_text_and_for_elements)
{
    write_four_digits("four.glass", 0);
    play(ROHM "i2c write 3E 00 06\n i2c write 3E 00 02\n wait 200ms\n");
    const int elements[] = {segsim_find_element(board, "1C"), segsim_find_element(board, "1B")};
    assert_string_equal(segsim_why_not_lit(board, elements, 1), "");
    assert_contains(segsim_why_not_lit(board, elements, 2), "(line 6) spoilt it");
    assert_memory_equal(segsim_why_not_text(board, "1"), "the right picture", 17);
    /* The answer is about the picture to come, as that of segsim_shows() is. */
    segsim_i2c_transfer(board, 0x3E, (const uint8_t[]){0x00, 0x06}, 2, NULL, 0);
    assert_string_equal(segsim_why_not_text(board, "1"), "");
    assert_null(segsim_why_not_text(board, NULL));
    assert_null(segsim_why_not_lit(board, (const int[]){-1}, 1));
    assert_contains(segsim_error(board), "no element number -1");
}

RUN_TESTS(T(the_stm32s_own_controller_names_its_register),
          T(the_write_that_spoilt_the_right_picture_is_named_on_every_family),
          T(later_writes_do_not_hide_the_one_that_spoilt_it), T(each_kind_of_expectation_is_told),
          T(a_stored_screen_and_image_are_told),
          T(a_picture_that_never_stood_has_its_wrong_elements_traced),
          T(an_element_knows_the_write_that_last_changed_it), T(a_cascade_names_the_chip),
          T(firmware_is_told_its_source_line), T(the_library_answers_for_a_text_and_for_elements))
