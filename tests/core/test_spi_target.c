#include "tests/kit/kit.h"

static const char *clock_bits(const char *bits, bool mode_3)
{
    const char *text = "";
    for (; *bits; bits++)
        if (*bits != ' ')
            text = text_of("%s%spin sdio %c\n wait 500ns\n pin scl 1\n wait 500ns\n%s", text,
                           mode_3 ? "pin scl 0\n" : "", *bits, mode_3 ? "" : "pin scl 0\n");
    return text;
}

/* PCA8561 section 11.2. */
TEST(modes_0_and_3_both_write)
{
    for (int mode_3 = 0; mode_3 < 2; mode_3++) {
        play("chip pca8561b\n pin scl %d\n pin ce 0\n %s pin ce 1\n wait 1us\n"
             "spi write 81 read 1 expect 1C\n",
             mode_3, clock_bits("00000001 00011100", mode_3));
        assert_string_equal(findings(), "");
    }
}

TEST(a_byte_cut_off_by_ce_is_not_written)
{
    play("chip pca8561b\n pin ce 0\n %s pin ce 1\n wait 1us\n spi write 84 read 2 expect 11 00\n",
         clock_bits("00000100 00010001 1111111", false));
}

TEST(clocks_with_ce_high_are_ignored)
{
    play("chip pca8561b\n %s spi write 84 read 1 expect 00\n",
         clock_bits("00000100 11111111", false));
}

/* PCA8561 section 11.2. */
TEST(sdio_turns_round_after_the_falling_edge_and_is_let_go_with_ce)
{
    play("chip pca8561b\n spi write 04 80\n pin ce 0\n %s pin sdio z\n",
         clock_bits("10000100", false));
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_FLOATING);
    play_on("wait 150ns\n");
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_HIGH);
    play_on("pin scl 1\n wait 500ns\n pin scl 0\n wait 150ns\n");
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_LOW);
    play_on("pin ce 1\n wait 50ns\n");
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_FLOATING);
    assert_string_equal(findings(), "");
}

TEST(a_controller_that_keeps_driving_in_a_read_is_named)
{
    play("chip pca8561b\n spi write 84 00\n");
    assert_contains(findings(), "t_t(SDI-SDO)");
    play("chip pca8561b\n spi write 84\n");
    assert_string_equal(findings(), "");
}

TEST(a_reset_ends_a_read)
{
    play("chip pca8561b\n pin ce 0\n %s pin sdio z\n wait 1us\n pin rst 0\n",
         clock_bits("10000100", false));
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_FLOATING);
}

static void check_limits(const char *chip, const unsigned limits_ns[8])
{
    const unsigned low = limits_ns[1];
    const unsigned high = limits_ns[2];
    const struct {
        const char *name, *before, *after;
        unsigned elapsed_ns;
    } cases[] = {
        {"f_SCL", text_of("pin ce 0\n wait 1us\n pin scl 1\n wait %uns\n pin scl 0", high),
         "pin scl 1", high},
        {"t_LOW", "pin ce 0\n wait 1us\n pin scl 1\n wait 1us\n pin scl 0", "pin scl 1", 0},
        {"t_HIGH", "pin ce 0\n wait 1us\n pin scl 1", "pin scl 0", 0},
        {"t_su(CE_N)", "pin ce 0", "pin scl 1", 0},
        {"t_h(CE_N)", "pin ce 0\n wait 1us\n pin scl 1", "pin ce 1", 0},
        {"t_rec(CE_N)", "pin ce 0\n wait 1us\n pin ce 1", "pin ce 0", 0},
        {"time t_su was", "pin ce 0\n wait 1us\n pin sdio 1", "pin scl 1", 0},
        {"time t_h was", "pin ce 0\n wait 1us\n pin scl 1", "pin sdio 1", 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (unsigned short_by = 0; short_by < 2 && short_by <= limits_ns[i]; short_by++) {
            play("chip %s\n %s\n wait %uns\n %s\n", chip, cases[i].before,
                 limits_ns[i] - cases[i].elapsed_ns - short_by, cases[i].after);
            assert_int_equal(strstr(findings(), cases[i].name) != NULL, short_by);
            if (!short_by && (i > 0 || low + high <= limits_ns[0]))
                assert_string_equal(findings(), "");
        }
    }
}

TEST(each_limit_of_the_pca8561_table_21_is_checked)
{
    check_limits("pca8561b", (const unsigned[]){200, 150, 80, 30, 10, 70, 5, 50});
}

TEST(the_pca8536_limits_of_table_46_depend_on_vdd)
{
    check_limits("pca8536bt vdd=2.7V", (const unsigned[]){200, 80, 80, 80, 0, 100, 5, 10});
    check_limits("pca8536bt vdd=2.699999V", (const unsigned[]){500, 200, 200, 150, 0, 100, 10, 25});
}

TEST(the_controller_is_legal_wherever_a_part_allows_it)
{
    static const struct {
        const char *chip, *speed, *bytes;
        bool legal;
    } cases[] = {
        {"pca8561b", "4.347MHz", "81 read 1 expect 04", true},
        {"pca8561b", "5MHz", "81 read 1 expect 04", false},
        {"pca8536bt", "5MHz", "20 00 16", true},
        {"pca8536bt", "5.1MHz", "20 00 16", false},
        {"pca8536bt vdd=1.8", "2MHz", "20 00 16", true},
        {"pca8536bt vdd=1.8", "2.1MHz", "20 00 16", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play("chip %s\n spi speed %s\n repeat 2\n spi write %s\n wait 1ms\n end\n", cases[i].chip,
             cases[i].speed, cases[i].bytes);
        assert_int_equal(segsim_finding_count(board) == 0, cases[i].legal);
    }
}

TEST(each_spi_chip_has_its_own_chip_enable)
{
    play("chip pca8561a name=i\n chip pca8561b name=a\n chip pca8553 name=b ifs=1\n"
         "spi write 04 11\n spi b write 04 22\n i2c write 38 04 33\n"
         "spi a write 84 read 1 expect 11\n spi b write 84 read 1 expect 22\n"
         "i2c write 38 04 read 1 expect 33\n");
}

TEST(sdio_changes_40_ns_after_scl_falls_or_ce_rises)
{
    play("chip pca8561b\n spi write 04 80\n pin ce 0\n %s pin sdio z\n wait 39ns\n",
         clock_bits("10000100", false));
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_FLOATING);
    play_on("wait 1ns\n");
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_HIGH);
    play_on("wait 1us\n pin ce 1\n wait 39ns\n");
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_HIGH);
    play_on("wait 1ns\n");
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_FLOATING);
}

TEST(a_read_that_a_reset_has_ended_does_not_go_on)
{
    play("chip pca8561b\n pin ce 0\n %s pin sdio z\n wait 1us\n pin rst 0\n wait 10us\n"
         "pin rst 1\n repeat 9\n pin scl 1\n wait 1us\n pin scl 0\n wait 1us\n end\n",
         clock_bits("10000100", false));
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_FLOATING);
    assert_lacks(findings(), "floating-input");
}

TEST(a_read_from_a_bad_pointer_leaves_sdio_alone)
{
    play("chip pca8561b\n pin ce 0\n %s pin sdio z\n wait 1us\n", clock_bits("10010000", false));
    assert_int_equal(segsim_get_pin(board, "sdio"), SEGSIM_FLOATING);
}

TEST(sdio_floats_until_it_is_first_driven)
{
    play("chip pca8561b\n pin ce 0\n repeat 8\n wait 1us\n pin scl 1\n wait 1us\n pin scl 0\n "
         "end\n");
    assert_contains(findings(), "floating-input");
}

TEST(data_that_changes_at_the_right_edge_blames_the_speed_and_any_other_the_mode)
{
    static const char *const cases[][2] = {
        {"pin scl 0\n pin sdio 1\n wait 4ns\n pin scl 1\n", "5 ns: slow the bus"},
        {"pin scl 0\n wait 1ns\n pin sdio 1\n wait 4ns\n pin scl 1\n", "5 ns: change data"},
        {"pin scl 0\n wait 1us\n pin scl 1\n pin scl 0\n pin sdio 1\n", "50 ns: slow the bus"},
        {"pin scl 0\n wait 1us\n pin scl 1\n pin sdio 1\n", "50 ns: change data"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play("chip pca8561b\n pin ce 0\n wait 1us\n pin scl 1\n wait 1us\n %s", cases[i][0]);
        assert_contains(findings(), text_of("needs at least %s", cases[i][1]));
    }
}

RUN_TESTS(T(modes_0_and_3_both_write), T(a_byte_cut_off_by_ce_is_not_written),
          T(clocks_with_ce_high_are_ignored),
          T(sdio_turns_round_after_the_falling_edge_and_is_let_go_with_ce),
          T(a_controller_that_keeps_driving_in_a_read_is_named), T(a_reset_ends_a_read),
          T(each_limit_of_the_pca8561_table_21_is_checked),
          T(the_pca8536_limits_of_table_46_depend_on_vdd),
          T(the_controller_is_legal_wherever_a_part_allows_it),
          T(each_spi_chip_has_its_own_chip_enable),
          T(sdio_changes_40_ns_after_scl_falls_or_ce_rises),
          T(a_read_that_a_reset_has_ended_does_not_go_on),
          T(a_read_from_a_bad_pointer_leaves_sdio_alone), T(sdio_floats_until_it_is_first_driven),
          T(data_that_changes_at_the_right_edge_blames_the_speed_and_any_other_the_mode))
