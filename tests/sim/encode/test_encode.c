/* What `segsim encode` gives is sent to the chips, and read back from the glass. */
#include "tests/kit/kit.h"

#include <segsim/encode.h>

static bool build(const char *part, const char *glass)
{
    segsim_free(board);
    board = segsim_new(random_below(1000));
    assert_int_equal(segsim_add_chip(board, part), SEGSIM_OK);
    return segsim_set_glass(board, glass) == SEGSIM_OK;
}

/* It passes, with no finding up to the end. Returns what the glass reads. */
static const char *round_trip(const char *text, const char *const *labels)
{
    const char *scenario = segsim_encode(board, text, labels);
    if (!scenario)
        fail_msg("%s", segsim_error(board));
    play("%s", text_of("%s", scenario));
    segsim_finish(board);
    assert_string_equal(findings(), "");
    return segsim_text(board);
}

/* Characters that no other shares a form with. */
static const char *random_text(void)
{
    const char *text = "";
    const size_t length = 1 + random_below((unsigned)segsim_character_count(board));
    for (size_t i = 0; i < length; i++)
        text = text_of("%s%c", text, "2346789-ACEFHLPU"[random_below(16)]);
    return text;
}

TEST(random_texts_come_back_on_every_part_and_built_in_glass)
{
    const char *part = NULL;
    const char *glass = NULL;
    unsigned tried = 0;
    for (size_t p = 0; (part = segsim_list_name(SEGSIM_LIST_PARTS, p)); p++) {
        for (size_t g = 0; (glass = segsim_list_name(SEGSIM_LIST_GLASSES, g / 4)); g++) {
            if (!build(part, glass)) {
                assert_contains(segsim_error(board), "has no SEG");
                continue;
            }
            /* These state the thresholds for 1:4, which the 1:8 of an HT1622 does not reach. */
            if (text_after(glass, "stm32") && text_equal(part, "ht1622"))
                continue;
            /* Each built-in glass needs a SEG that this package lacks. */
            if (!text_equal(glass, "grid") && text_equal(part, "tm1621d"))
                continue;
            int element = 0;
            /* In 1:8 the outputs from SEG40 on are backplanes. */
            do
                element =
                    segsim_element(board, random_below((unsigned)segsim_element_count(board)));
            while (!bit(chip_segs(board->chips.at[0]) & low_bits(40),
                        (unsigned)segsim_element_number(board, element, SEGSIM_ELEMENT_SEG)));
            const char *label =
                text_of("%s", segsim_element_string(board, element, SEGSIM_ELEMENT_PINS));
            const bool has_text = segsim_glass_number(board, SEGSIM_GLASS_HAS_TEXT) == 1;
            const char *text = has_text ? random_text() : "";
            assert_string_equal(round_trip(text, has_text ? NULL : (const char *[]){label, NULL}),
                                text);
            assert_true(has_text || segsim_is_lit(board, label) == 1);
            tried++;
        }
    }
    assert_true(tried >= 80);
}

TEST(the_bytes_are_those_of_known_drivers)
{
    build("pca8561a", "lcd-s401m16kr");
    assert_contains(segsim_encode(board, "1234", NULL),
                    "i2c write 38 04 14 00 00 A6 00 00 FE 00 00 68 00 00\n");
    build("pcf8576d", "lcd-s401c52tr");
    assert_contains(segsim_encode(board, "1234", NULL), "i2c write 38 E0 00 60 DA F2 66 00\n");
}

TEST(a_text_moves_right_to_where_its_marks_are)
{
    build("pca8561a", "lcd-s401m16kr");
    assert_string_equal(round_trip("1:05", NULL), " 1:05");
    build("pca8561b", "lcd-s401m16kr");
    assert_string_equal(round_trip("-2.5°", NULL), "-2.5°");
}

/*
 * In 1:3 each byte leaves out one bit of its third column, so a second transfer rewrites those
 * columns. No byte in 1:3 reaches COM2/SEG39 of a PCF8576D. For a glass that uses it, the RAM is
 * filled in 1:4, with the display off.
 */
TEST(every_element_of_1_3_can_be_lit_though_bytes_skip_some)
{
    static const char *const lasts[] = {"S38", "S39"};
    for (size_t i = 0; i < COUNT_OF(lasts); i++) {
        write_file("t.glass",
                   text_of("S1 S2 S3 %s\nCOM0 A B C D\nCOM1 E F G H\nCOM2 I J K L\n", lasts[i]));
        build("pcf8576d", "t.glass");
        round_trip("", (const char *[]){"I", "J", "K", "L", "B", NULL});
        assert_int_equal(segsim_is_lit(board, "L"), 1);
    }
}

TEST(straps_cascades_and_the_grid_get_what_they_need)
{
    static const char *const chips[] = {"pcf8562,osc=1,a1=1,sa0=1,wrap=32", "pca8553,ifs=1,pore=0",
                                        "pca8536bt,vlcd=6V"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        play("chip %s\n", chips[i]);
        round_trip(NULL, (const char *[]){"COM3/SEG31", NULL});
        assert_int_equal(segsim_is_lit(board, "COM3/SEG31"), 1);
    }
    assert_contains(run("segsim encode 1234 --chip pca8561a,first_nack=1 --glass lcd-s401m16kr | "
                        "segsim run - --strict"),
                    "text: \"1234\"");
    write_file("c.glass", "S0 S1 b.S38 b.S39\nCOM0 1A 1B 1C 1D\nCOM1 1E 1F 1G \"A ; B\"\n");
    assert_contains(run("segsim encode 2 --on 'A ; B' --chip pcf8576d --chip "
                        "pcf8576d,name=b,a0=1,osc=1 --glass c.glass | segsim run - --strict"),
                    "2 of 2 expectations met");
}

TEST(what_cannot_be_shown_is_refused)
{
    static const char command[] = "segsim encode %s --chip pca8561a --glass lcd-s401m16kr";
    refused("cannot show the '5' of \"12345\"", command, "12345");
    refused("cannot show the 'W'", command, "1W");
    refused("cannot show the '€'", command, "€");
    refused("cannot show the '2'", command, "'1\\n2'");
    refused("BELL", command, "1 --on BELL");
    refused("either a picture", command, "");
    refused("either a picture", command, "1 --header");
    refused("no characters", "segsim encode 1 --chip pca8561a");
    assert_contains(run(command, "--:--"), "expect text \"--:--\"");
}

TEST(firmware_built_on_the_header_shows_its_text_in_c_and_in_cpp)
{
    static const char *const boards[][2] = {
        {"pca8561a", "pca8561-ard"}, {"pcf8576d", "lcd-s401c52tr"}, {"pca8536bt", "lcd-s401m16kr"},
        {"pcf8562", "odd.glass"},    {"ht1621", "lcd-s401m16kr"},   {"ht1622", "lcd-s401m16kr"},
        {"bu9795a", "lcd-s401m16kr"}};
    write_file("odd.glass", "S0 S1 S2 S3 S4 S5 S6 S7 S8\nCOM0 1B 1A 1F 2B 2A 2F 3B 3A 3F\nCOM1 1C "
                            "1G 1E 2C 2G 2E 3C 3G 3E\nCOM2 */ 1D 1DP a-b 2D 2DP a_b 3D 3DP\n");
    write_file(
        "main.c",
        "#include \"map.h\"\n#include <segsim/segsim.h>\n#include <stdio.h>\n"
        "static segsim_board *board;\n"
        "#ifdef WORDS\n"
        "static void pin(const char *name, int level) { segsim_set_pin(board, name, level); "
        "segsim_advance(board, 4000); }\n"
        "static void send(uint8_t to, const uint8_t *bytes, uint8_t count, uint8_t skip) {\n"
        "    pin(\"cs\", to);\n"
        "    for (int i = skip; i < 8 * count; i++) { pin(\"wr\", 0); pin(\"data\", bytes[i / 8] "
        ">> (7 - i % 8) & 1); pin(\"wr\", 1); }\n"
        "    pin(\"cs\", 1); }\n#else\n"
        "static void send(uint8_t to, const uint8_t *bytes, uint8_t count) {\n"
        "    if (to) segsim_i2c_transfer(board, to, bytes, count, NULL, 0);\n"
        "    else segsim_spi_transfer(board, NULL, bytes, count, NULL, 0);\n"
        "    segsim_advance(board, 1000000); }\n#endif\n"
        "int main(int argc, char **argv) {\n"
        "    uint8_t ram[LCD_RAM_BYTES] = {0};\n"
        "    board = segsim_new((uint64_t)argc); segsim_add_chip(board, argv[1]); "
        "segsim_set_glass(board, argv[2]);\n"
        "    segsim_advance(board, 1000000); lcd_play(lcd_start, ram, send);\n"
        "    lcd_print(ram, 0, \"8888\"); lcd_play(lcd_update, ram, send);\n"
        "    lcd_print(ram, 0, \"42.9\"); LCD_SET(ram, 3E, 1); lcd_play(lcd_update, ram, send);\n"
        "    segsim_settle(board); segsim_finish(board);\n"
        "    printf(\"%s %zu\", segsim_text(board), segsim_finding_count(board)); "
        "segsim_free(board); }\n");
    for (size_t i = 0; i < COUNT_OF(boards); i++)
        assert_string_equal(
            run("segsim encode --header --chip %s --glass %s >map.h && cc -x %s -Wall -Wextra "
                "-Wpedantic -Wconversion -Werror -fno-exceptions $INSTRUMENT -I$SOURCE/sim/include "
                "main.c -x none "
                "$BUILD/libsegsim.so.1 -Wl,-rpath,$BUILD && ./a.out %s %s",
                boards[i][0], boards[i][1],
                i == 1                 ? "c++"
                : *boards[i][0] == 'h' ? "c -DWORDS"
                                       : "c",
                boards[i][0], boards[i][1]),
            "42.8 0");
}

TEST(each_element_gets_a_name_of_its_own_that_can_be_read)
{
    static const char *const names[][2] = {{"+", "PLUS"},
                                           {"COM0_SEG0", "COM0_SEG0"},
                                           {"kΩ", "K_OHM"},
                                           {"mΩ", "m_OHM"},
                                           {"MΩ", "M_OHM"},
                                           {"°C", "DEG_C"},
                                           {"%RH", "PERCENT_RH"},
                                           {"a_b", "A_B"},
                                           {"a-b", "A_MINUS_B"},
                                           {"low-bat", "LOW_BAT"},
                                           {"温", "COM0_SEG10"},
                                           {"度", "COM0_SEG11_2"},
                                           {"COM0_SEG11", "COM0_SEG11"}};
    const char *heading = "";
    const char *row = "COM0";
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        heading = text_of("%s,SEG%zu", heading, i);
        row = text_of("%s,%s", row, names[i][0]);
    }
    write_file("names.glass", text_of("%s\n%s\n", heading, row));
    assert_true(build("ht1621", "names.glass"));
    const char *header = segsim_encode_header(board);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_contains(header, text_of("/* COM0/SEG%zu */\n#define LCD_%s_BIT ", i, names[i][1]));
    /* Release 1.1 gave it this name. */
    assert_contains(header, "#define LCD_K___BYTE LCD_K_OHM_BYTE\n");
    write_file("names.h", header);
    assert_string_equal(run("awk '/^#define LCD_.*_BYTE / {print $2}' names.h | sort | uniq -d"),
                        "");
}

TEST(supplies_that_are_not_given_suit_the_glass)
{
    static const char *const cases[][3] = {
        {"ht1621", "voltage = 3V", "vdd=3.3V vlcd=3V"},
        {"ht1621", "voltage = 5V", "vdd=5V vlcd=5V"},
        {"ht1621,vdd=5V", "voltage = 3V", "vdd=5V vlcd=3V"},
        {"pca8536at", "voltage = 3V", "vdd=3V vlcd=3V"},
        {"stm32lcd", "voltage = 3V", "vlcd=3V"},
        {"pca8561a", "vth_off = 1.6V\nvth_on = 2.4V", "vlcd=4.48V"},
        {"pca8561a", "vth_off = 1.2V\nvth_on = 1.8V", "vlcd=3.3V"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("v.glass", text_of("%s\nS0 S1\nCOM0 1A 1E\nCOM1 1B 1F\nCOM2 1C 1G\nCOM3 1D -\n",
                                      cases[i][1]));
        assert_true(build(cases[i][0], "v.glass"));
        assert_contains(segsim_encode(board, "4", NULL), cases[i][2]);
        assert_string_equal(round_trip("4", NULL), "4");
    }
    assert_true(build("ht1621,vlcd=3.3V", "lcd-s401m16kr,voltage=3V"));
    assert_contains(segsim_encode(board, "4", NULL), "vlcd=3.3V");
}

RUN_TESTS(T(each_element_gets_a_name_of_its_own_that_can_be_read),
          T(supplies_that_are_not_given_suit_the_glass),
          T(random_texts_come_back_on_every_part_and_built_in_glass),
          T(the_bytes_are_those_of_known_drivers), T(a_text_moves_right_to_where_its_marks_are),
          T(every_element_of_1_3_can_be_lit_though_bytes_skip_some),
          T(straps_cascades_and_the_grid_get_what_they_need), T(what_cannot_be_shown_is_refused),
          T(firmware_built_on_the_header_shows_its_text_in_c_and_in_cpp))
