/* The traffic that shows a RAM in a mode, which `segsim rms` and `segsim encode` send. */
#include "sim/chips/sequence.h"
#include "tests/core/probe.h"

#include <stdlib.h>

static const struct {
    const char *chip, *muxes;
    unsigned address; /* 0: SPI */
    enum bias finest;
    bool inverts_frames;
    unsigned segs; /* 0: the 48 outputs less the backplanes */
} chips[] = {
    {"pca8561a pore=0", "1234", 0x38, BIAS_THIRD, true, 18},
    {"pca8553 ifs=1", "1234", 0, BIAS_THIRD, true, 40},
    {"pcf8562 a0=1 a2=1", "1234", 0x38, BIAS_THIRD, false, 32},
    {"pcf8576d a1=1 sa0=1", "1234", 0x39, BIAS_THIRD, false, 40},
    {"pca8536at", "468", 0x38, BIAS_QUARTER, true, 0},
    {"pca8536bt", "468", 0, BIAS_QUARTER, true, 0},
};

static struct script script[MAX_SEQUENCE_TRANSFERS];
static size_t count;

static bool compose(const struct mode *mode)
{
    struct sequence sequence;
    uint64_t ram[MAX_COMS];
    count = sequence_make(&sequence, first_chip(), mode, NULL)
                ? sequence_transfers(&sequence, memset(ram, 0x55, sizeof ram), script)
                : 0;
    return count > 0;
}

static void send(unsigned address)
{
    for (size_t i = 0; i < count; i++) {
        segsim_advance(board, MILLISECONDS(2));
        if (address)
            segsim_i2c_transfer(board, address, script[i].bytes, script[i].length, NULL, 0);
        else
            segsim_spi_transfer(board, NULL, script[i].bytes, script[i].length, NULL, 0);
    }
}

static void check_even_segs_are_on(unsigned mux, unsigned segs)
{
    const char *ram = ram_of(0, segs);
    for (unsigned row = 0; row < mux; row++)
        for (unsigned seg = 0; seg < segs; seg++)

            assert_int_equal(ram[row * (segs + 1) + seg], seg % 2 ? '0' : '1');
}

static void check_mode(size_t i, const struct mode *mode)
{
    const bool exists = strchr(chips[i].muxes, (int)('0' + mode->mux)) &&
                        mode->bias <= chips[i].finest &&
                        (chips[i].inverts_frames || !mode->frame_inversion);
    play("chip %s\n i2c speed 400kHz\n", chips[i].chip);
    assert_int_equal(compose(mode), exists);
    if (!exists)
        return;
    send(chips[i].address);
    const struct drive *drive = &first_chip()->drive;

    assert_true(drive->enabled && drive->blink_frames == 0);
    assert_int_equal(drive->mux, mode->mux);
    assert_int_equal(drive->bias, mode->bias);
    assert_int_equal(drive->frame_inversion, mode->frame_inversion);
    check_even_segs_are_on(mode->mux, chips[i].segs ? chips[i].segs : 48 - mode->mux);
    assert_string_equal(findings(), "");
}

TEST(each_mode_that_a_part_has_is_shown_with_the_even_segs_on_and_no_finding)
{
    for (size_t i = 0; i < 2 * COUNT_OF(chips); i++) {
        check_mode(i / 2, &(struct mode){1, BIAS_STATIC, i % 2});
        for (unsigned mux = 2; mux <= 9; mux++)
            for (enum bias bias = BIAS_HALF; bias <= BIAS_QUARTER; bias++)
                check_mode(i / 2, &(struct mode){mux, bias, i % 2});
    }
}

static const char *bytes_for(const char *chip, struct mode mode)
{
    const char *text = "";
    play("chip %s\n", chip);
    assert_true(compose(&mode));
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < script[i].length; j++)
            text = text_of("%s%s%02X", text, j ? " " : "/", script[i].bytes[j]);
    return text;
}

TEST(a_sequence_has_no_spare_byte_and_its_unused_bits_are_0)
{
    const char *bytes = bytes_for("pca8561a", (struct mode){4, BIAS_THIRD, false});
    assert_string_equal(bytes, "/00 2C/04 55 55 01 55 55 01 55 55 01 55 55 01/02 01");
    bytes = bytes_for("pcf8562", (struct mode){3, BIAS_THIRD, false});
    assert_string_equal(bytes, text_of("/C3 F8 70/E0 00%s E0/E0 01%s/4B", repeated(" E3 1C", 5),
                                       repeated(" 1C E3", 5)));
    bytes = bytes_for("pca8536at", (struct mode){6, BIAS_QUARTER, false});
    assert_string_equal(bytes,
                        text_of("/00 16/00 F0 02 04/80 80 20%s FC 0F/80 A6 20 FC 0F C0/00 51",
                                repeated(" FC 0F C0", 9)));
}

TEST(the_byte_and_bit_that_an_element_is_said_to_have_switch_it_on)
{
    static const char *const starts[] = {
        "pcf8576d\n wait 1ms\n i2c write 38 C9 00", "pcf8576d\n wait 1ms\n i2c write 38 CA 00",
        "pcf8562\n wait 1ms\n i2c write 38 CB 00", "pcf8562\n wait 1ms\n i2c write 38 C8 00",
        "pca8536at\n i2c write 38 00 16\n wait 1ms\n i2c write 38 80 02 80 80 20"};
    for (size_t i = 0; i < 3 * COUNT_OF(starts); i++) {
        const unsigned seg = 9 + (unsigned)i % 3 * 5;
        play("chip %s 00\n", starts[i / 3]);
        const unsigned com = (first_chip()->drive.mux - 1) / 2;
        const char *place =
            strstr(segsim_element_string(board, segsim_element_at(board, 0, com, seg),
                                         SEGSIM_ELEMENT_PLACE),
                   "byte ");
        const unsigned byte = (unsigned)strtoul(place + 5, NULL, 10);
        const unsigned mask = 1U << (strstr(place, "bit ")[4] - '0');
        play("chip %s%s %02X\n", starts[i / 3], repeated(" 00", byte), mask);
        assert_true(bit(first_chip()->ram[com] & first_chip()->defined[com], seg));
    }
}

static const char *modes_of(const char *chip)
{
    char modes[128] = "";
    play("chip %s\n", chip);
    for (unsigned i = 0; i < 8 * 6; i++) {
        const struct mode mode = {2 + i / 6, (enum bias)(BIAS_HALF + i / 2 % 3), i % 2};
        struct start_up start_up;
        if (first_chip()->part->family->start_up(first_chip(), &mode, &start_up))
            snprintf(modes + strlen(modes), sizeof modes - strlen(modes), " 1:%u,1/%d%s", mode.mux,
                     (int)mode.bias, mode.frame_inversion ? ",frame" : "");
    }
    return text_of("%s", modes);
}

TEST(the_parts_of_holtek_and_rohm_have_the_modes_of_their_sheets)
{
    assert_string_equal(modes_of("ht1621"), " 1:2,1/2 1:2,1/3 1:3,1/2 1:3,1/3 1:4,1/2 1:4,1/3");
    assert_false(compose(&(struct mode){1, BIAS_STATIC, false}));
    assert_string_equal(modes_of("ht1622"), " 1:8,1/4");
    assert_string_equal(modes_of("bu9796a"), " 1:4,1/2 1:4,1/2,frame 1:4,1/3 1:4,1/3,frame");
}

static const char *aim_at(unsigned place)
{
    const struct script set_pointer = first_chip()->part->family->set_pointer(first_chip(), place);
    const char *text = "";
    for (size_t i = 0; i < set_pointer.length; i++)
        text = text_of("%s %02X", text, set_pointer.bytes[i]);
    return text;
}

TEST(a_pca8561_gets_two_bytes_for_frame_inversion_and_no_data_past_0fh)
{
    assert_contains(bytes_for("pca8561a", (struct mode){4, BIAS_THIRD, true}), "/00 2C/03 01/04 ");
    assert_string_equal(aim_at(11), " 0F");
    assert_string_equal(aim_at(12), "");
}

TEST(a_rohm_part_is_reset_filled_and_switched_on)
{
    const char *bytes = bytes_for("bu9796a", (struct mode){4, BIAS_HALF, true});
    assert_string_equal(bytes, text_of("/EA 26/00%s/4C", repeated(" F0", 10)));
    assert_string_equal(aim_at(19), " 13");
    assert_string_equal(aim_at(20), "");
    /* The last half byte comes round to SEG0. */
    bytes = bytes_for("bu9795a", (struct mode){4, BIAS_THIRD, false});
    assert_string_equal(bytes, text_of("/EA 22/E8 00%s FF/48", repeated(" F0", 17)));
    assert_string_equal(aim_at(31), " E8 1F");
    assert_string_equal(aim_at(34), " EC 02");
    assert_string_equal(aim_at(35), "");
}

static void check_words(const char *chip, struct mode mode, const char *set_up, const char *data)
{
    struct text words = {0};
    play("chip %s\n", chip);
    assert_true(compose(&mode));
    for (size_t i = 0; i < count; i++) {
        script_spell(&script[i], first_chip(), &words);
        text_add(&words, ";");
    }
    assert_string_equal(text_chars(&words),
                        text_of(" 100 00011000 0 00000001 0%s;%s 100 00000011 0;", set_up, data));
    text_free(&words);
}

TEST(a_holtek_part_gets_its_clock_and_bias_then_its_data_and_then_lcd_on)
{
    const char *data = text_of(" 101 000000%s;", repeated(" 1111 0000", 16));
    check_words("ht1621", (struct mode){4, BIAS_THIRD, false}, " 00101001 0", data);
    data = text_of(" 101 000000%s;", repeated(" 1111 0000", 16));
    check_words("ht1621", (struct mode){2, BIAS_HALF, false}, " 00100000 0", data);
    assert_string_equal(aim_at(31), " 01 5F");
    assert_string_equal(aim_at(32), "");
    /* No transfer is longer than 32 bytes. */
    const char *first = text_of(" 101 000000%s;", repeated(" 1111 1111 0000 0000", 15));
    check_words("ht1622", (struct mode){8, BIAS_QUARTER, false}, "",
                text_of("%s 101 111100 1111 1111 0000 0000;", first));
}

RUN_TESTS(T(the_byte_and_bit_that_an_element_is_said_to_have_switch_it_on),
          T(each_mode_that_a_part_has_is_shown_with_the_even_segs_on_and_no_finding),
          T(a_sequence_has_no_spare_byte_and_its_unused_bits_are_0),
          T(the_parts_of_holtek_and_rohm_have_the_modes_of_their_sheets),
          T(a_rohm_part_is_reset_filled_and_switched_on),
          T(a_pca8561_gets_two_bytes_for_frame_inversion_and_no_data_past_0fh),
          T(a_holtek_part_gets_its_clock_and_bias_then_its_data_and_then_lcd_on))
