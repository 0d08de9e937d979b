/* Ranges of labels, and bar graphs. */
#include "sim/glass/range.h"
#include "tests/kit/kit.h"

#include <math.h>
#include <segsim/encode.h>

#define TABLE "SEG0 SEG1 SEG2 SEG3 SEG4 SEG5\nCOM0 B1 B2 B3 B4 B1-B2 B6\n"
#define BOARD "chip pca8561a\nglass g.glass\ni2c write 38 02 01\n"

static const char *names_of(const char *word)
{
    struct label_range range;
    const char *names = "";
    for (size_t i = 0; range_parse(word, &range) && i < range.count; i++)
        names = text_of("%s%s%s", names, i ? " " : "", range_name(&range, i).text);
    return names;
}

TEST(the_ends_of_a_range_differ_in_one_number_or_letter)
{
    static const char *const rows[][2] = {
        {"B1-B3", "B1 B2 B3"},
        {"b3-B1", "b3 b2 b1"},
        {"B9-B11", "B9 B10 B11"},
        {"B11-B13", "B11 B12 B13"},
        {"B08-B10", "B08 B09 B10"},
        {"B1-B11", "B1 B2 B3 B4 B5 B6 B7 B8 B9 B10 B11"},
        {"B11-B21", "B11 B12 B13 B14 B15 B16 B17 B18 B19 B20 B21"},
        {"B2-B2", "B2"},
        {"1DP-3DP", "1DP 2DP 3DP"},
        {"2A-2c", "2A 2B 2C"},
        {"BAR-1-BAR-2", "BAR-1 BAR-2"},
        {"COM0/SEG9-COM0/SEG10", "COM0/SEG9 COM0/SEG10"},
        {"B1-C8", ""},
        {"B1-", ""},
        {"-", ""},
        {"ON-OFF", ""},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_string_equal(names_of(rows[i][0]), rows[i][1]);
}

TEST(a_range_stands_for_each_of_its_labels_and_a_label_wins)
{
    write_file("g.glass", TABLE);
    play(BOARD
         "i2c write 38 04 07\nwait end\nexpect lit B3-B1\nexpect on B2-B3\nexpect off B1-B2\n");
    assert_contains(failures_of(BOARD "i2c write 38 04 05\nwait end\nexpect on B1-B3\n"),
                    "off: B2");
    assert_contains(segsim_encode(board, "", (const char *const[]){"B2-B4", NULL}), " 0E");
    assert_int_equal(segsim_find_elements(board, "B1-B4", NULL, 0), 4);
    assert_int_equal(segsim_add_probe(board, "B1-B4"), SEGSIM_OK);
    assert_contains(error_of(BOARD "expect on B1-B6\n"), "in the range 'B1-B6', 'B5' is neither");
}

static double number_of(const char *label, enum segsim_element_number which)
{
    return segsim_element_number(board, segsim_find_element(board, label), which);
}

TEST(each_bars_line_is_a_graph_in_the_order_given)
{
    write_file("g.glass", "bars = B3-B1\nbars = B4, B6\n" TABLE);
    play(BOARD);
    assert_near(number_of("B1", SEGSIM_ELEMENT_BAR), 2, 0);
    assert_near(number_of("B1", SEGSIM_ELEMENT_BAR_GRAPH), 0, 0);
    assert_near(number_of("B6", SEGSIM_ELEMENT_BAR), 1, 0);
    assert_near(number_of("B6", SEGSIM_ELEMENT_BAR_GRAPH), 1, 0);
    assert_true(isnan(number_of("B1-B2", SEGSIM_ELEMENT_BAR)));
    write_file("g.glass", "bars = B1-B3\nbars = B4-B6\n" TABLE);
    assert_contains(error_of(BOARD), "g.glass:2: 'B5' is not a label");
    write_file("g.glass", "icons = B2-B4\nbars = B1-B3 B3\n" TABLE);
    assert_contains(error_of(BOARD), "g.glass:2: B3 is listed as a bar twice");
}

TEST(ranges_and_bar_graphs_are_limited)
{
    write_file("g.glass", TABLE);
    assert_contains(error_of(BOARD "expect on B1-B1024\n"), "'B5' is neither");
    assert_contains(error_of(BOARD "expect on B1-B1025\n"),
                    "test.scn:4: the range 'B1-B1025' has more than the limit of 1024 labels");
    write_file("g.glass", "icons = B999999999-B0\n" TABLE);
    assert_contains(error_of(BOARD), "g.glass:1: the range 'B999999999-B0' has more than");
    write_file("g.glass", text_of("%s" TABLE, repeated("bars = B1\n", 17)));
    assert_contains(error_of(BOARD), "g.glass:17: a glass has at most 16 bar graphs");
}

RUN_TESTS(T(the_ends_of_a_range_differ_in_one_number_or_letter),
          T(a_range_stands_for_each_of_its_labels_and_a_label_wins),
          T(each_bars_line_is_a_graph_in_the_order_given), T(ranges_and_bar_graphs_are_limited))
