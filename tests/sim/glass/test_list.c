/* A glass as a list, and notes that are half done. */
#include "tests/kit/kit.h"

#include <segsim/why.h>

#define BOARD "chip pca8561a\n glass g.glass\n"
#define DIGIT                                                                                      \
    "COM0/SEG0 1A\nCOM0/SEG1 1B\nCOM0/SEG2 1C\nCOM0/SEG3 1D\nCOM0/SEG4 1E\nCOM0/SEG5 1F\n"         \
    "COM0/SEG6 1G\n"

/* Lights these SEGs of a static glass. */
static void show(const char *glass, unsigned segs)
{
    write_file("g.glass", glass);
    play(BOARD "i2c write 38 02 0D 00 %02X %02X\n wait 300ms\n", segs & 0xFF, segs >> 8);
}

static const char *label_at(unsigned com, unsigned seg)
{
    const char *label =
        segsim_element_string(board, segsim_element_at(board, 0, com, seg), SEGSIM_ELEMENT_LABEL);
    return label ? label : "none";
}

TEST(a_line_is_read_as_people_note_it_down)
{
    static const char *const cases[][2] = {
        {"COM1/SEG9 3C", "3C"},
        {"com1/seg9\t3c", "3c"},
        {"COM1/SEG9: 3C", "3C"},
        {"COM1/SEG9=3C", "3C"},
        {"COM1/SEG9 -> 3C", "3C"},
        {"COM1/SEG9 → 3C", "3C"},
        {"COM1/SEG9 - 3C", "3C"},
        {"SEG 9 / COM 1 => 3C", "3C"},
        {"BP1 S9 3C", "3C"},
        {"COM,SEG,Label,Note\nCOM1,SEG9,3C,faint", "3C"},
        {"| **COM1/SEG9** | `3C` |", "3C"},
        {"lcd.COM1/SEG9 3C", "3C"},
        {"lcd: COM1/SEG9 3C", "3C"},
        {"12:30:01.250 -> COM1/SEG9 ? 3C", "3C"},
        {"37. COM1/SEG9 (address 4, bit 2) 3C # faint", "3C"},
        {"COM1/SEG9 ?\nCOM1/SEG9 3C\nCOM1/SEG9\nCOM1/SEG9 3C", "3C"},
        {"SEG9\nCOM0 -\nCOM1 ?\nCOM1/SEG9 3C", "3C"},
        {"COM1/SEG9 low battery", "low battery"},
        {"COM1/SEG9 -", "none"},
        {"COM1/SEG9: nothing", "none"},
        {"COM1/SEG9 ?", "COM1/SEG9"},
        {"COM1/SEG9 3C?", "COM1/SEG9"},
        {"COM1/SEG9,,faint", "COM1/SEG9"},
        {"COM1/SEG9,?,faint", "COM1/SEG9"},
        {"COM1/SEG9\t\tBELL", "BELL"},
        {"COM1/SEG9 =", "COM1/SEG9"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        show(text_of("My notes\n%s\nCOM0/SEG0 BAT\n", cases[i][0]), 0);
        assert_string_equal(text_of("%s: %s", cases[i][0], label_at(1, 9)),
                            text_of("%s: %s", cases[i][0], cases[i][1]));
    }
}

TEST(a_title_that_names_an_element_is_no_list)
{
    static const char *const titles[] = {"COM0/SEG9 3C is broken", "COM0/SEG0 is top left",
                                         "lcd COM0/SEG0 top"};
    for (size_t i = 0; i < sizeof titles / sizeof *titles; i++) {
        char glass[100];
        snprintf(glass, sizeof glass, "%s\nSEG0 SEG1\nCOM0 1A 1B\n", titles[i]);
        show(glass, 0);
        assert_int_equal(segsim_element_count(board), 2);
        assert_string_equal(label_at(0, 0), "1A");
    }
}

TEST(a_line_in_doubt_is_refused)
{
    static const char *const cases[][2] = {
        {"COM0/SEG0 1B", "COM0/SEG0 is '1B' here, but '1A' on line 1"},
        {"COM0/SEG0 -", "COM0/SEG0 is '-' here"},
        {"COM0/SEG1 1a", "the label '1a' is used twice"},
        {"COM0/SEG1 1B or 2B", "expected one element and one label"},
        {"COM0/SEG1,4,1B", "expected one element and one label"},
        {"COM0/SEG1 BAT COM0/SEG2 ANT", "expected one element and one label"},
        {"C0M0/SEG1 BAT", "expected an element and its label"},
        {"COM0/SEGl BAT", "expected an element and its label"},
        {"1B,COM0/SEG1,faint", "the label goes after the element"},
        {"BAT COM0/SEG1", "the label goes after the element"},
        {"1B", "expected an element and its label"},
        {"COM4/SEG1 1B", "the pca8561a has no COM4"},
        {"left COM0/SEG1 1B", "no chip is named 'left'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("g.glass", text_of("COM0/SEG0 1A\n%s\n", cases[i][0]));
        assert_contains(error_of(BOARD "wait 1ms\n"), text_of("g.glass:2: %s", cases[i][1]));
    }
}

TEST(a_seven_is_not_taken_for_a_one_while_its_top_is_unknown)
{
    static const char *const notes[] = {
        "COM0/SEG0 ?\nCOM0/SEG1 1B\nCOM0/SEG2 1C\n",
        "COM0/SEG1 1B\nCOM0/SEG2 1C\n",
        "SEG0 SEG1 SEG2 SEG3\nCOM0 ? 1B 1C ?\n",
    };
    for (size_t i = 0; i < COUNT_OF(notes); i++) {
        show(notes[i], 0x06);
        play_on("expect text \"1\"\n");
        show(notes[i], 0x07);
        assert_string_equal(segsim_text(board), "?");
        assert_false(segsim_shows(board, "1"));
        assert_contains(segsim_why_not_text(board, "1"),
                        "COM0/SEG0 is lit, and g.glass does not say yet what it is");
    }
}

TEST(an_unknown_element_may_be_a_point_or_another_digit)
{
    show(DIGIT "COM0/SEG7 ?\n", 0x86);
    assert_string_equal(segsim_text(board), "1");
    assert_false(segsim_shows(board, "1"));
}

TEST(the_only_question_mark_of_a_table_is_an_icon_unless_a_stroke_is_missing)
{
    show("SEG0 SEG1 SEG2 SEG3 SEG4 SEG5 SEG6 SEG7\nCOM0 1A 1B 1C 1D 1E 1F 1G ?\n", 0x86);
    play_on("expect text \"1\"\n expect on ?\n");
    show("SEG0 SEG1 SEG2 SEG3 SEG4 SEG5 SEG6\nCOM0 ? 1B 1C 1D 1E 1F 1G\n", 0x07);
    play_on("expect on ?\n");
    assert_false(segsim_shows(board, "1"));
    assert_contains(segsim_describe_glass(board, "g.glass"), "Not yet known\t1: COM0/SEG0\n");
}

TEST(a_lit_place_that_is_known_to_be_empty_is_no_doubt)
{
    show("COM0/SEG0 -\nCOM0/SEG1 1B\nCOM0/SEG2 1C\n", 0x07);
    assert_true(segsim_shows(board, "1"));
    show(DIGIT, 0x86);
    assert_true(segsim_shows(board, "1"));
}

TEST(only_a_finished_list_tells_which_mode_fits)
{
    static const char quadruplex[] = BOARD "i2c write 38 02 01\n wait 300ms\n";
    write_file("g.glass", "COM0/SEG1 1B\n");
    play("%s expect no-findings\n", quadruplex);
    write_file("g.glass", DIGIT);
    play("%s expect finding mux-mismatch\n", quadruplex);
}

TEST(the_description_says_what_is_missing)
{
    show("COM0/SEG0 ?\nCOM0/SEG1 2B\nCOM0/SEG2 2C\nCOM1/SEG2\nCOM1/SEG3 -\n", 0);
    const char *facts = segsim_describe_glass(board, "g.glass");
    assert_contains(facts, "2: 7 segments: 2B 2C; it lacks A D E F G\n");
    assert_contains(facts, "Icons\tnone\nNot yet known\t2: COM0/SEG0 COM1/SEG2\n"
                           "Missing\tall of character 1\n");
}

TEST(case_counts_only_between_labels_that_differ_in_nothing_else)
{
    show("SEG0 SEG1 SEG2\nCOM0 mΩ MΩ Bat\n", 0x05);
    play_on("expect lit mΩ BAT\n");
    show("SEG0 SEG1\nCOM0 mV MV\n", 0x02);
    play_on("expect lit MV\n");
    assert_int_equal(segsim_find_element(board, "mv"), SEGSIM_ERROR);
}

TEST(a_list_is_limited)
{
    show(repeated("COM0/SEG0 1A\n", 20000), 0);
    write_file("g.glass", repeated("COM0/SEG0 1A\n", 20001));
    assert_contains(error_of(BOARD), "g.glass:20001: the list is longer than the limit of 20000");
}

RUN_TESTS(T(a_line_is_read_as_people_note_it_down), T(a_title_that_names_an_element_is_no_list),
          T(a_line_in_doubt_is_refused), T(a_seven_is_not_taken_for_a_one_while_its_top_is_unknown),
          T(an_unknown_element_may_be_a_point_or_another_digit),
          T(the_only_question_mark_of_a_table_is_an_icon_unless_a_stroke_is_missing),
          T(a_lit_place_that_is_known_to_be_empty_is_no_doubt),
          T(only_a_finished_list_tells_which_mode_fits), T(the_description_says_what_is_missing),
          T(case_counts_only_between_labels_that_differ_in_nothing_else), T(a_list_is_limited))
