/* Right traffic that happens to look like a common mistake is not blamed for it. */
#include "tests/kit/kit.h"
#include "tests/sim/diagnosis/boards.h"

#include <segsim/encode.h>

#define METER "chip pca8561a\n glass meter.glass\n"
#define ICONS "chip pca8561a\n glass icons.glass\n"
#define CLEAR_STATIC STATIC "i2c write 38 C9 E0 00 00 00 00 00\n"

static void write_glasses(void)
{
    write_file("meter.glass", "SEG0 SEG1 SEG2 SEG3\nCOM0 1D 1DP 2D BAT\nCOM1 1E 1C 2E 2C\n"
                              "COM2 1G 1B 2G 2B\nCOM3 1F 1A 2F 2A\n");
    write_file("icons.glass", "SEG0 SEG1\nCOM0 BAT SUN\nCOM1 UP DOWN\nCOM2 KEY BELL\n"
                              "COM3 HOT COLD\n");
    write_four_digits("four.glass", 0);
}

static const char *outcome_of(const char *scenario)
{
    play("%s", scenario);
    segsim_finish(board);
    return findings();
}

TEST(display_data_that_equals_its_own_length_is_no_smbus_write)
{
    write_glasses();
    assert_string_equal(outcome_of(METER "i2c write 38 04 0B 00 00 0A 00 00 0B 00 00 0A 00 00\n"
                                         "i2c write 38 02 01\n wait 300ms\n expect text \"3.7\"\n"),
                        "");
    /* The first digit has one stroke of an animation, while the others change. */
    assert_string_equal(outcome_of(CLEAR_STATIC
                                   "i2c write 38 00 04 DA F2 66 00\n"
                                   "i2c write 38 60\n i2c write 38 00 04 DA F2 60 00\n"),
                        "");
    assert_string_equal(outcome_of(ICONS "i2c write 38 02 01\n i2c write 38 04 03 00 00 01\n"), "");
    /* Two lengths fit by chance, and a third transfer shows that the driver sends none. */
    assert_string_equal(outcome_of("chip pca8561a\n i2c write 38 02 01 00 00 00\n"
                                   "i2c write 38 04 03 01 02 03\n i2c write 38 04 04 1 2 3 4\n"),
                        "");
}

TEST(a_true_smbus_write_is_named_by_its_picture_or_by_its_lengths)
{
    static const char *const scenarios[] = {
        (METER "i2c write 38 02 01\n i2c write 38 04 0A 0B 00 00 0A 00 00 0B 00 00 0A\n"),
        (CLEAR_STATIC "i2c write 38 00 04 " STATIC_1234 "\n"),
        (QUAD "i2c write 38 02 01\n repeat 300\n i2c write 38 04 0A " QUAD_1234 "\n end\n"),
        (ICONS "i2c write 38 02 01\n i2c write 38 04 04 03 00 00 03\n"),
        ("chip pca8561a\n i2c write 38 02 01\n i2c write 38 04 03 11 22 33\n"
         "i2c write 38 07 04 11 22 33 44\n"),
    };
    write_glasses();
    for (size_t i = 0; i < COUNT_OF(scenarios); i++)
        assert_contains(outcome_of(scenarios[i]), "note extra-byte");
}

TEST(an_unusual_chain_of_commands_is_no_wrong_continuation_bit)
{
    /* The pointer is loaded twice. */
    assert_string_equal(outcome_of(STATIC "i2c write 38 C9 80 E0 F8 F0 00 " STATIC_1234 "\n"), "");
    /* The PCA8536 ignores the low five bits of a control byte. */
    write_glasses();
    assert_lacks(
        outcome_of("chip pca8536at\n glass four.glass\n i2c write 38 00 16\n wait 1ms\n"
                   "i2c write 38 80 F0 81 03 81 07 81 80 21 00 00 00 00\n i2c write 38 00 51\n"),
        "continuation-bit");
}

/* One part for each decoder and bus. */
static const char *const some_parts[] = {"pca8561a", "pca8561b",  "pca8553",   "pcf8562",
                                         "pcf8576",  "pca8536at", "pca8536bt", "ht1621",
                                         "ht1622",   "bu9796a",   "bu9795a",   "stm32lcd"};
static const char *const some_glasses[] = {"meter.glass", "four.glass", "lcd-s401m16kr",
                                           "pca8561-ard", "lcd-s401c52tr"};

/* A scenario for a random text and icon, or NULL if the glass does not fit the part. */
static const char *random_picture(const char *part, const char *glass)
{
    segsim_free(board);
    board = segsim_new(random_below(1000));
    assert_int_equal(segsim_add_chip(board, part), SEGSIM_OK);
    if (segsim_set_glass(board, glass) != SEGSIM_OK) {
        assert_contains(segsim_error(board), "has no SEG");
        return NULL;
    }
    const char *text = "";
    for (size_t i = 0; i < segsim_character_count(board); i++)
        text = text_of("%s%c", text, "0123456789 -"[random_below(12)]);
    const bool has_icon = strstr(glass, ".glass") && random_below(2);
    const char *scenario =
        segsim_encode(board, text, has_icon ? (const char *[]){"BAT", NULL} : NULL);
    if (!scenario)
        fail_msg("%s", segsim_error(board));
    return text_of("%s", scenario);
}

/* Some bytes light only what the glass lacks, which is the one finding that they may raise. */
static void assert_no_misreading(const char *scenario)
{
    const char *list = outcome_of(scenario);
    for (const char *line = list; *line; line = strchr(line, '\n') + 1)
        if (!text_after(line, "note off-glass"))
            fail_msg("%s%s", scenario, list);
}

TEST(what_encode_gives_for_random_pictures_is_never_misread)
{
    unsigned tried = 0;
    write_glasses();
    random_seed(1);
    for (size_t i = 0; i < 4 * COUNT_OF(some_parts) * COUNT_OF(some_glasses); i++) {
        const char *scenario =
            random_picture(some_parts[i % COUNT_OF(some_parts)],
                           some_glasses[i / COUNT_OF(some_parts) % COUNT_OF(some_glasses)]);
        if (scenario)
            assert_no_misreading(scenario);
        tried += scenario != NULL;
    }
    assert_true(tried >= 200);
}

/* Every value of the first byte of the RAM, in front of a picture that fills the rest. */
TEST(a_write_of_the_whole_ram_may_begin_with_any_byte)
{
    static const struct {
        const char *before, *rest;
    } writes[] = {
        {METER "i2c write 38 02 01\n i2c write 38 04", "00 00 0A 00 00 0B 00 00 0A 00 00"},
        {QUAD "i2c write 38 02 01 00", "00 00 A6 00 00 FE 00 00 68 00 00"},
        {QUAD "i2c write 38 02 01\n i2c write 38 04", "00 00 A6 00 00 FE 00 00 68 00 00"},
        {ICONS "i2c write 38 02 01\n i2c write 38 04", "00 00 01 00 00 02 00 00 03 00 00"},
        {"chip pca8561a\n i2c write 38 02 01\n i2c write 38 04", "1 2 3 4 5 6 7 8 9 A B"},
        {"chip pca8553\n glass four.glass\n i2c write 38 02 01\n i2c write 38 04",
         "0 0 0 0 A6 0 0 0 0 FE 0 0 0 0 68 0 0 0 0"},
        {CLEAR_STATIC "i2c write 38 00", "DA F2 66 00"},
        {ROHM "i2c write 3E 00", "7C 5E C6 0 0 0 0 0 0 0 0 0 0 0 0 0 0"},
        {"chip pca8536at\n glass four.glass\n i2c write 38 00 16\n wait 1ms\n"
         "i2c write 38 00 F0 03 07 51\n i2c write 38 80 80 20",
         "7C 5E C6 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0"},
    };
    write_glasses();
    for (size_t i = 0; i < COUNT_OF(writes); i++)
        for (unsigned first = 0; first <= UINT8_MAX; first++)
            assert_no_misreading(text_of("%s %02X %s\n", writes[i].before, first, writes[i].rest));
    for (unsigned first = 0; first <= UINT8_MAX; first++) {
        char digits[9] = "";
        for (unsigned i = 0; i < 8; i++)
            digits[i] = "01"[bit(first, i)];
        assert_no_misreading(
            text_of(HOLTEK "bits 101 000000 %s " FOUR_1234_BITS "\n" HOLTEK_ON, digits));
    }
}

RUN_TESTS(T(display_data_that_equals_its_own_length_is_no_smbus_write),
          T(a_true_smbus_write_is_named_by_its_picture_or_by_its_lengths),
          T(an_unusual_chain_of_commands_is_no_wrong_continuation_bit),
          T(what_encode_gives_for_random_pictures_is_never_misread),
          T(a_write_of_the_whole_ram_may_begin_with_any_byte))
