/* What a failed expectation suggests, and what the log says of the glass. */
#include "tests/kit/kit.h"
#include "tests/sim/diagnosis/boards.h"

#define ON_STATIC(bytes) STATIC "i2c write 38 C9 E0 00 " bytes "\n"

TEST(the_correction_that_would_match_is_named)
{
    static const char *const cases[][2] = {
        {ON_STATIC("06 5B 4F 66"), "match with the bits of each byte reversed"},
        {ON_STATIC("06 AD 2F 66"), "match with the nibbles of each byte swapped"},
        {ON_STATIC("9F 25 0D 99"), "match with every bit inverted"},
        {ON_STATIC("66 F2 DA 60"), "match with the order of the characters reversed"},
        {ON_STATIC("00 " STATIC_1234), "match with the data shifted 1 byte earlier"},
        {ON_STATIC("30 6D 79 33 00"), "match with the data shifted 1 column earlier"},
        {ON_STATIC("00 00 00 00") "i2c write 38 FA 00 " STATIC_1234 "\n",
         "match with the other bank"},
        {STATIC "i2c write 38 C8 E0 00 " STATIC_1234 "\n", "with the drive mode set to static"},
        {STATIC "i2c write 38 00 " STATIC_1234 "\n i2c write 38 49\n",
         "with the drive mode set before the data"},
        {QUAD "i2c write 38 02 01 00 68 00 00 FE 00 00 A6 00 00 14\n",
         "match with the COMs reversed"},
        {QUAD "i2c write 38 02 01\n i2c write 38 04 0A " QUAD_1234 "\n",
         "match without the length byte"},
        {QUAD "i2c write 38 02 01\n i2c write 38 " QUAD_1234 "\n",
         "with the bytes in front that select the RAM"},
        {QUAD "i2c write 38 02 01\n i2c write 38 00 " QUAD_1234 "\n",
         "sent to the first address of the RAM"},
        {QUAD "i2c write 38 02 01 00 06 5B 4F 66\n", "'segsim encode' gives the bytes"},
        {QUAD SHOW_1234 "supply vlcd 5.5V\n", "the RAM holds that picture"},
        {ON_STATIC("01 02 03 04"), "the chip has no font"},
        {ON_STATIC("31 32 33 34"), "the chip has no font"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(failure_after(cases[i][0]), cases[i][1]);
}

TEST(a_shift_is_found_at_any_distance_on_every_family)
{
    /* Each clears the RAM, and then writes 1234 from column 0 on. */
    static const struct {
        const char *chip, *set_up, *picture;
        unsigned ram_bytes, last_first_seg;
    } rigs[] = {
        {"bu9792", "i2c write 3E EA C8 00", "i2c write 3E 00 " FOUR_1234, 18, 28},
        {"pcf8576d", "i2c write 38 C8 E0 00", "i2c write 38 E0 00 " FOUR_1234, 20, 32},
        {"bu9795a", "spi write EA C8 00", "spi write 00 " FOUR_1234, 18, 27},
        {"ht1621", HOLTEK_ON "spi speed 100kHz\n spi write A0 00",
         "bits 101 000000 " FOUR_1234_BITS, 16, 24},
    };
    for (size_t i = 0; i < COUNT_OF(rigs); i++) {
        for (unsigned seg = rigs[i].last_first_seg; seg > 8; seg -= 7) {
            write_four_digits("far.glass", seg);
            assert_contains(
                failure_after(text_of("chip %s\n glass far.glass\n wait 2ms\n %s%s\n %s\n",
                                      rigs[i].chip, rigs[i].set_up,
                                      repeated(" 00", rigs[i].ram_bytes), rigs[i].picture)),
                text_of("shifted %u columns later", seg));
        }
    }
}

TEST(data_that_is_late_or_wraps_round_is_moved_back)
{
    write_four_digits("four.glass", 0);
    assert_contains(failure_after(ROHM "i2c write 3E 17 " FOUR_1234 "\n"),
                    "shifted 23 columns earlier");
    assert_contains(failure_after(ROHM "i2c write 3E EC 01 " FOUR_1234 "\n"),
                    "which wraps round, shifted 3 columns later");
}

TEST(a_shift_by_single_bits_is_found)
{
    static const char *const cases[][2] = {
        {ROHM "i2c write 3E 00 03 3E 2F 63 00\n", "shifted 1 bit earlier"},
        {ROHM "i2c write 3E 00 33 E2 F6 30\n", "shifted 3 bits later"},
        {ROHM "i2c write 3E 00 00 03 3E 2F 63 00\n", "shifted 9 bits earlier"},
        {ROHM "i2c write 3E 00 0C F8 BC 8D\n", "each byte rotated 1 bit right"},
        {HOLTEK HOLTEK_ON "bits 101 0000000 " FOUR_1234_BITS "\n", "an address of exactly 6 bits"},
        {HOLTEK HOLTEK_ON "spi write A0 " FOUR_1234 "\n", "an address of exactly 6 bits"},
    };
    write_four_digits("four.glass", 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(failure_after(cases[i][0]), cases[i][1]);
}

TEST(holteks_words_in_padded_bytes_are_named)
{
    static const char *const cases[][2] = {
        /* The digits from right to left, and then one of them alone. */
        {HOLTEK_ON
         "spi write A3 63 00\n spi write A2 2F 00\n spi write A1 3E 00\n spi write A0 03 00\n",
         "without the 7 bits of padding"},
        {HOLTEK_ON "bits 101 000000 " FOUR_1234_BITS "\n spi write A1 3E 7F\n",
         "without the 7 bits of padding"},
        {"spi write 08 52\n spi write 08 02\n spi write 08 06\n spi write 01 40 " FOUR_1234 "\n",
         "without the padding"},
        {"spi write 04 29\n spi write 04 01\n spi write 04 03\n spi write 05 00 " FOUR_1234 "\n",
         "without the padding"},
        {HOLTEK_ON "spi write A0 00 " FOUR_1234 "\n", "without the padding"},
        {HOLTEK_ON "spi write A0 00 06 7C\n spi write A0 04 5E C6\n", "without the padding"},
        {HOLTEK_ON "spi write A0 00 06 7C\n spi write A0 10 5E C6\n", "without the padding"},
        {HOLTEK_ON "spi write A0 00 00 60 70 C0\n spi write A0 10 50 E0 C0 60\n",
         "without the padding"},
        {HOLTEK_ON "spi write 05 00 00 06 07 0C 05 0E 0C 06\n", "without the padding"},
    };
    write_four_digits("four.glass", 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(failure_after(text_of(HOLTEK "%s", cases[i][0])), cases[i][1]);
    /* From left to right, each digit mends what the padding before it has cleared. */
    assert_string_equal(failure_after(HOLTEK HOLTEK_ON "spi write A0 03 00\n spi write A1 3E 00\n "
                                                       "spi write A2 2F 00\n spi write A3 63 00\n"),
                        "");
    assert_string_equal(findings(), "");
}

TEST(a_missing_pulse_on_the_chip_select_is_named)
{
    static const char *const cases[][2] = {
        {HOLTEK "spi write 85 20\n spi write 80 20\n spi write 80 60 A0 03 3E 2F 63 00\n",
         "before each new ID"},
        {HOLTEK "bits 100 00101001 0 100 00000001 0 100 00000011 0 101 000000 " FOUR_1234_BITS "\n",
         "before each new ID"},
        {HOLTEK "bits 100 00101001 0 00000001 0 00000011 0 101 000000 " FOUR_1234_BITS "\n",
         "before each new ID"},
        {HOLTEK HOLTEK_ON "bits 101 000000 0000 0110 0111 1100 101 000100 0101 1110 1100 0110\n",
         "before each new ID"},
        {HOLTEK HOLTEK_ON "spi write A0 03 00 A1 3E 00 A2 2F 00 A3 63 00\n", "before each new ID"},
        {"chip pca8561b\n glass lcd-s401m16kr\n spi write 02 01 00 04 " QUAD_1234 "\n",
         "after byte 3 of 02 01 00 04"},
        {"chip bu9795a\n glass four.glass\n wait 2ms\n spi write EA 00 " FOUR_1234 " 48\n",
         "after byte 6 of EA 00"},
    };
    write_four_digits("four.glass", 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(failure_after(cases[i][0]), cases[i][1]);
}

TEST(a_match_that_chance_could_well_give_is_no_hint)
{
    /* Some shift of a full digit lights any few elements, and a mirror turns 5 into 2. */
    assert_lacks(failures_of(ON_STATIC("00 FE 00 00") "wait 200ms\n expect on 1A 1B 1C 1D 1E\n"),
                 "would match");
    assert_lacks(failures_of(ON_STATIC("00 40 00 00") "wait 200ms\n expect lit 1B\n"),
                 "would match");
    assert_lacks(failures_of(ON_STATIC("00 DA 60 00") "wait 200ms\n expect text 12\n"),
                 "would match");
    assert_contains(failures_of(ON_STATIC("06 5B 4F 66") "wait 200ms\n expect on 1B 1C 2A 2B 2D 2E "
                                                         "2G 3A 3B 3C 3D 3G 4B 4C 4F 4G\n"),
                    "the bits of each byte reversed");
}

/* The bytes of a wrong picture: any bits, a few bits, or digits. */
static const char *random_picture(unsigned kind)
{
    static const unsigned digits[] = {0xBE, 0x06, 0x7C, 0x5E, 0xC6, 0xDA, 0xFA, 0x0E, 0xFE, 0xDE};
    const unsigned count = 1 + random_below(4);
    const char *bytes = "";
    for (unsigned i = 0; i < count; i++)
        bytes = text_of("%s %02X", bytes,
                        kind == 0   ? random_below(256)
                        : kind == 1 ? 1U << random_below(8)
                                    : digits[random_below(10)]);
    return bytes;
}

/* A number, or some strokes that follow one another. */
static const char *random_expectation(unsigned kind)
{
    static const unsigned limits[] = {10, 100, 1000, 10000};
    const unsigned first = random_below(28);
    const unsigned count = 1 + random_below(8);
    const char *list = kind == 1 ? "on" : "lit";
    if (kind == 0)
        return text_of("text %u", random_below(limits[count % 4]));
    for (unsigned i = first; i < first + count; i++)
        list = text_of("%s %u%c", list, 1 + i / 7 % 4, (char)('A' + i % 7));
    return list;
}

TEST(at_most_one_in_a_hundred_random_wrong_pictures_gets_a_hint)
{
    unsigned wrong = 0;
    unsigned hints = 0;
    write_four_digits("four.glass", 0);
    random_seed(1);
    for (unsigned i = 0; i < 360; i++) {
        const char *picture = random_picture(i % 3);
        const char *failure =
            failures_of(text_of(ROHM "i2c write 3E 00%s\n wait 40ms\n expect %s\n", picture,
                                random_expectation(i / 3 % 3)));
        wrong += *failure != '\0';
        hints += strstr(failure, "would match") != NULL;
    }
    printf("%u of %u wrong pictures got a hint\n", hints, wrong);
    assert_true(wrong > 300 && 100 * hints <= wrong);
}

TEST(elements_get_the_same_help)
{
    assert_contains(failures_of(ON_STATIC("06 00 00 00") "wait 200ms\n expect lit 1B 1C\n"),
                    "match with the bits of each byte reversed");
}

TEST(nothing_is_suggested_for_another_text_a_blank_one_or_a_right_ram)
{
    assert_lacks(failure_after(ON_STATIC("60 DA F2 FE")), "would match");
    assert_lacks(failures_of(ON_STATIC("60 00 00 00") "wait 200ms\n expect text \"\"\n"),
                 "would match");
    assert_lacks(failure_after(QUAD "i2c write 38 04 " QUAD_1234 "\n"), "would match");
}

TEST(a_failure_on_a_blank_glass_in_mid_run_says_why)
{
    assert_contains(
        failures_of(QUAD "i2c write 38 02 01\n wait 99ms\n expect text 1234\n" SHOW_1234),
        "its RAM was never written");
}

TEST(the_log_says_what_a_write_changed_and_what_the_glass_then_reads)
{
    write_file("t.scn", STATIC "i2c write 38 C1 E0 00 60 00 00 00\n i2c write 38 49\n i2c write 38 "
                               "49\n i2c write 38 00 DA\n");
    assert_string_equal(run("segsim run t.scn --log | grep -o '= .*'"),
                        "= on: 1B 1C; the glass would read \"1\", but the display is off\n= the "
                        "glass reads \"1\"\n= on: 1A 1D 1E 1G; off: 1C; the glass reads \"2\"");
}

RUN_TESTS(T(a_shift_is_found_at_any_distance_on_every_family),
          T(data_that_is_late_or_wraps_round_is_moved_back), T(a_shift_by_single_bits_is_found),
          T(holteks_words_in_padded_bytes_are_named),
          T(a_missing_pulse_on_the_chip_select_is_named),
          T(a_match_that_chance_could_well_give_is_no_hint),
          T(at_most_one_in_a_hundred_random_wrong_pictures_gets_a_hint),
          T(the_correction_that_would_match_is_named), T(elements_get_the_same_help),
          T(nothing_is_suggested_for_another_text_a_blank_one_or_a_right_ram),
          T(a_failure_on_a_blank_glass_in_mid_run_says_why),
          T(the_log_says_what_a_write_changed_and_what_the_glass_then_reads))
