#include "tests/core/probe.h"

#define WRITE_38 "01110000 1"
#define READ_38 "01110001 1"

TEST(a_bit_banged_write_lands_and_is_acknowledged_on_the_wire)
{
    play("chip pca8561a\n" BANG_START "%s pin sda 1\n wait 2us\n", bang("01110000"));
    assert_false(pin_is_high("sda"));
    play_on("%s" BANG_STOP "i2c write 38 04 read 1 expect A5\n", bang("1 00000100 1 10100101 1"));
    assert_string_equal(findings(), "");
}

/* PCA8561 section 11.1. */
TEST(the_address_pins_choose_among_four_addresses)
{
    for (unsigned pins = 0; pins < 4; pins++) {
        play("chip pca8561a a0=%u a1=%u\n", pins & 1, pins >> 1);
        for (unsigned address = 0x30; address < 0x40; address++)
            assert_int_equal(segsim_i2c_transfer(board, address, NULL, 0, NULL, 0),
                             address == 0x38 + pins ? SEGSIM_OK : SEGSIM_NACK_ADDRESS);
    }
}

/* PCA8561 section 11.1. */
TEST(a_byte_cut_off_by_stop_or_start_is_not_written)
{
    for (int bits = 1; bits < 8; bits++) {
        const char *partial =
            bang(text_of(WRITE_38 "00000100 1 00010001 1 %.*s", bits, "11111111"));
        play("chip pca8561a\n" BANG_START "%s" BANG_STOP "i2c write 38 04 read 2 expect 11 00\n",
             partial);
        play("chip pca8561a\n" BANG_START "%s i2c write 38 04 read 2 expect 11 00\n", partial);
    }
}

TEST(bytes_without_a_start_are_ignored)
{
    play("chip pca8561a\n pin scl 0\n wait 2us\n %s" BANG_STOP "i2c write 38 04 read 1 expect 00\n",
         bang(WRITE_38 "00000100 1 11111111 1"));
}

static const char *with_spike(const char *pin, unsigned width_ns)
{
    const bool on_scl = strcmp(pin, "scl") == 0;
    return text_of(
        "chip pca8561a\n" BANG_START
        "%s pin sda 1\n wait 2us\n %spin %s %d\n wait %uns\n pin %s %d\n wait 2us\n %s %s" BANG_STOP
        "i2c write 38 04 read 1 expect 81\n",
        bang(WRITE_38 "00000100 1"), on_scl ? "" : "pin scl 1\n wait 1us\n", pin, on_scl, width_ns,
        pin, !on_scl, on_scl ? "" : "pin scl 0\n wait 1us\n",
        bang(on_scl ? "10000001 1" : "0000001 1"));
}

/* PCA8561 section 15. */
TEST(spikes_up_to_50_ns_are_filtered)
{
    assert_string_equal(failures_of(with_spike("scl", 50)), "");
    assert_contains(findings(),
                    "note spike: the input filter of lcd swallowed an SCL pulse of 50 ns");
    assert_lacks(findings(), "bus-timing");
    assert_string_equal(failures_of(with_spike("sda", 50)), "");
    assert_contains(failures_of(with_spike("scl", 51)), "expected 81");
    assert_contains(failures_of(with_spike("sda", 51)), "expected 81");
}

TEST(a_spike_on_one_line_does_not_lose_an_edge_of_the_other)
{
    static const char *const crowds[] = {
        "pin sda 1\n wait 10ns\n pin scl 1\n wait 10ns\n pin scl 0\n",
        "pin scl 1\n wait 10ns\n pin sda 1\n wait 10ns\n pin scl 0\n",
    };
    for (size_t i = 0; i < COUNT_OF(crowds); i++)
        play("chip pca8561a\n" BANG_START
             "%s pin sda 0\n wait 1us\n %s wait 2us\n pin scl 1\n wait 2us\n pin scl 0\n"
             "wait 1us\n"
             "%s" BANG_STOP "i2c write 38 04 read 1 expect 81\n",
             bang(WRITE_38 "00000100 1"), crowds[i], bang("0000001 1"));
}

/*
 * PCA8561 Table 20, on the receiver that all parts share. Each scenario has one interval, %u, at
 * its limit or a nanosecond short of it.
 */
TEST(each_limit_of_table_20_is_checked_to_the_nanosecond)
{
    static const struct {
        const char *name;
        unsigned limit_ns;
        const char *before, *after;
    } limits[] = {
        {"t_LOW", 1300, "pin scl 0", "pin scl 1"},
        {"t_HIGH", 600, "pin scl 0\n wait 5us\n pin scl 1", "pin scl 0"},
        {"f_SCL", 2500 - 1000, "pin scl 0\n wait 5us\n pin scl 1\n wait 1us\n pin scl 0",
         "pin scl 1"},
        {"t_SU;DAT", 100, "pin scl 0\n wait 5us\n pin sda 0", "pin scl 1"},
        {"t_HD;STA", 600, "pin sda 0", "pin scl 0"},
        {"t_SU;STA", 600, BANG_START "pin sda 1\n wait 2us\n pin scl 1", "pin sda 0"},
        {"t_SU;STO", 600, BANG_START "wait 2us\n pin scl 1", "pin sda 1"},
        {"t_BUF", 1300, BANG_START "wait 2us\n pin scl 1\n wait 2us\n pin sda 1", "pin sda 0"},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        for (unsigned short_by = 0; short_by < 2; short_by++) {
            play("chip pca8561a\n %s\n wait %uns\n %s\n wait 10us\n", limits[i].before,
                 limits[i].limit_ns - short_by, limits[i].after);
            assert_int_equal(segsim_finding_count(board), short_by);
            assert_contains(findings(), short_by ? limits[i].name : "");
        }
    }
    assert_contains(findings(), "t_BUF was 1.299 us at");
    assert_contains(findings(), "needs at least 1.3 us");
}

TEST(the_controller_is_legal_up_to_400_khz_and_not_beyond)
{
    static const unsigned speeds[] = {1000,   100000, 333333, 384615,
                                      390000, 400000, 401000, 1000000};
    for (size_t i = 0; i < COUNT_OF(speeds); i++) {
        play("chip pca8561a\n i2c speed %uHz\n i2c write 38 01 08 01\n"
             "i2c write 38 01 read 2 expect 08 01\n",
             speeds[i]);
        assert_int_equal(strstr(findings(), "bus-timing") != NULL, speeds[i] > 400000);
    }
}

TEST(two_chips_that_answer_one_read_give_the_and_of_their_bytes)
{
    /* A PCA8561 with 3Ch in register 04h, and a PCA8536 whose status is 54h. */
    play(
        "chip pca8561a\n chip pca8536at\n i2c write 38 04 3C\n i2c write 38 04 read 1 expect 14\n");
}

/* PCF8562 section 7. */
TEST(mixed_parts_share_the_bus)
{
    play("chip pca8561a name=a a1=1\n chip pcf8562 name=b sa0=1\n chip pca8536at name=c\n"
         "wait 1ms\n"
         "i2c write 3A 04 01\n i2c write 3A 02 01\n i2c write 39 C9 00 40 00 00 00\n"
         "i2c write 38 00 16\n wait 1ms\n i2c write 38 80 F0 20 20 %s\n"
         "i2c write 38 00 51\n wait 100ms\n"
         "expect lit a.COM0/SEG0 b.COM0/SEG1 c.BP2/S0\n expect no-findings\n",
         repeated("00 ", 39));
}

TEST(a_read_may_end_without_a_nack)
{
    play("chip pca8561a\n i2c write 38 02 01 00 80\n i2c write 38 03\n" BANG_START "%s" BANG_STOP
         "i2c read 38 1 expect 80\n expect no-findings\n",
         bang(READ_38 "11111111 0"));
}

TEST(the_pca8561_takes_that_even_while_it_sends_a_zero)
{
    const char *acknowledged =
        text_of("chip pca8561a\n i2c write 38 04\n" BANG_START "%s", bang(READ_38 "11111111 0"));
    play("%s" BANG_STOP "i2c write 38 01 read 1 expect 04\n expect no-findings\n", acknowledged);
    assert_contains(findings(), "note bus-stuck");
    play("%s i2c write 38 01 read 1 expect 04\n expect no-findings\n", acknowledged);
}

TEST(another_chip_that_sends_a_zero_holds_the_bus_until_it_is_clocked_free)
{
    play("chip pca8536at\n" BANG_START "%s" BANG_STOP, bang(READ_38 "11111111 0"));
    assert_false(pin_is_high("sda"));
    play_on("pin scl 0\n wait 2us\n %s" BANG_STOP "i2c read 38 1 expect 54\n expect no-findings\n",
            bang("111111111"));
}

TEST(a_bus_with_no_powered_chip_checks_no_timing)
{
    play("chip pca8561a vdd=0 vlcd=0\n i2c speed 1MHz\n i2c write 38 00 expect nack\n");
    assert_lacks(findings(), "bus-timing");
}

TEST(a_chip_that_is_reset_leaves_its_twin_answering)
{
    play("chip pca8561a\n chip pca8561a name=b\n" BANG_START
         "%s pin b.rst 0\n pin b.rst 0\n %s" BANG_STOP "i2c write 38 04 read 1 expect A5\n",
         bang("01110000 1 00000100 1 1010"), bang("0101 1"));
}

TEST(a_reset_in_mid_transfer_frees_sda_and_waits_for_a_start)
{
    play("chip pca8561a\n" BANG_START "%s pin sda 1\n wait 1us\n", bang("01110000"));
    assert_false(pin_is_high("sda"));
    play_on("pin rst 0\n wait 20us\n pin rst 1\n");
    assert_true(pin_is_high("sda"));
    play_on("%s" BANG_STOP "i2c write 38 04 read 1 expect 00\n", bang("1 00000100 1 11111111 1"));
    play("chip pca8561a\n" BANG_START "%s pin rst 0\n wait 20us\n pin rst 1\n %s", bang("0111"),
         bang("0000 1"));
    assert_contains(findings(), "was reset during the transfer");
}

static void check_sda_follows_in_100_ns(bool high)
{
    play_on("wait 2us\n pin scl 1\n wait 2us\n pin scl 0\n wait 99ns\n");
    assert_int_equal(pin_is_high("sda"), !high);
    play_on("wait 1ns\n");
    assert_int_equal(pin_is_high("sda"), high);
}

TEST(a_chip_changes_sda_100_ns_after_scl_falls)
{
    play("chip pca8561a\n i2c write 38 04 AA\n i2c write 38 04\n" BANG_START "%s pin sda 1\n",
         bang("0111000"));
    for (unsigned clock = 0; clock < 10; clock++)
        check_sda_follows_in_100_ns(clock % 2);
}

TEST(a_nack_ends_a_read_until_the_next_start)
{
    play("chip pca8561a\n i2c write 38 04\n" BANG_START "%s", bang(READ_38 "11111111 1"));
    for (int clock = 0; clock < 18; clock++) {
        play_on("%s", bang("1"));
        assert_true(pin_is_high("sda"));
    }
    assert_int_equal(inspect("pointer"), 0x05);
}

TEST(the_pca8561_gives_way_to_a_condition_only_in_the_first_bit_of_a_byte)
{
    play("chip pca8561a\n i2c write 38 04\n" BANG_START "%s" BANG_STOP, bang(READ_38 "1"));
    assert_false(pin_is_high("sda"));
    play("chip pca8561a\n" BANG_START "%s" BANG_STOP, bang("01110000"));
    assert_false(pin_is_high("sda"));
    play("chip pca8561a\n i2c write 38 04\n" BANG_START
         "%s pin sda 1\n wait 2us\n pin scl 1\n wait 1us\n pin sda 1\n wait 1us\n",
         bang(READ_38));
    assert_false(pin_is_high("sda"));
    assert_string_equal(findings(), "");
}

TEST(a_spike_on_sda_is_not_worth_a_note)
{
    assert_string_equal(failures_of(with_spike("sda", 50)), "");
    assert_lacks(findings(), "spike");
}

TEST(edges_of_both_lines_inside_the_filter_keep_their_order_and_their_times)
{
    play("chip pca8561a\n pin scl 0\n wait 5us\n pin sda 0\n wait 20ns\n pin scl 1\n wait 1us\n");
    assert_contains(findings(), "t_SU;DAT was 20 ns");
    play("chip pca8561a\n pin sda 0\n wait 20ns\n pin scl 0\n wait 1us\n");
    assert_contains(findings(), "t_HD;STA was 20 ns");
    play_on("%s" BANG_STOP "i2c write 38 04 read 1 expect A5\n",
            bang(WRITE_38 "00000100 1 10100101 1"));
}

/* t_HD;DAT is 0. */
TEST(sda_may_change_at_the_instant_that_scl_falls)
{
    const char *text = "";
    for (const char *bit = "011100001000001001101001011"; *bit; bit++)
        text = text_of("%spin scl 0\n pin sda %c\n wait 2us\n pin scl 1\n wait 2us\n", text, *bit);
    play("chip pca8561a\n pin sda 0\n wait 2us\n %s pin scl 0\n" BANG_STOP
         "i2c write 38 04 read 1 expect A5\n",
         text);
    assert_string_equal(findings(), "");
}

TEST(a_masked_change_of_sda_beside_an_edge_of_scl_is_no_condition)
{
    static const char *const changes[] = {"pin scl 0\n pin sda 0\n",
                                          "pin scl 0\n wait 2us\n pin scl 1\n pin sda 0\n"};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        play("chip pca8561a\n i2c write 38 04\n" BANG_START
             "%s pin scl 1\n wait 2us\n %s wait 2us\n",
             bang(READ_38), changes[i]);
        assert_lacks(findings(), "bus-stuck");
    }
}

TEST(sda_is_let_go_when_the_last_chip_in_a_read_is_reset)
{
    play("chip pca8561a name=a\n chip pca8561a name=b\n i2c write 38 04\n" BANG_START
         "%s pin b.rst 0\n wait 1us\n",
         bang(READ_38 "1"));
    assert_false(pin_is_high("sda"));
    play_on("pin a.rst 0\n");
    for (int clock = 0; clock < 9; clock++) {
        assert_true(pin_is_high("sda"));
        play_on("%s", bang("1"));
    }
}

TEST(the_bus_takes_as_many_chips_as_a_board_does)
{
    const char *chips = "";
    for (unsigned i = 1; i < MAX_CHIPS; i++)
        chips = text_of("%schip pca8561a name=c%u vdd=0 vlcd=0\n", chips, i);
    play("%s chip pca8561a a0=1\n i2c write 39 01 read 1 expect 04\n", chips);
}

TEST(the_acknowledge_comes_no_sooner_when_sda_changes_as_scl_falls)
{
    play("chip pca8561a\n" BANG_START "%s pin sda 0\n wait 2us\n pin scl 1\n wait 2us\n"
         "pin scl 0\n pin sda 1\n wait 99ns\n",
         bang("0111000"));
    assert_true(pin_is_high("sda"));
    play_on("wait 1ns\n");
    assert_false(pin_is_high("sda"));
}

RUN_TESTS(T(a_bit_banged_write_lands_and_is_acknowledged_on_the_wire),
          T(the_address_pins_choose_among_four_addresses),
          T(a_byte_cut_off_by_stop_or_start_is_not_written), T(bytes_without_a_start_are_ignored),
          T(spikes_up_to_50_ns_are_filtered),
          T(a_spike_on_one_line_does_not_lose_an_edge_of_the_other),
          T(each_limit_of_table_20_is_checked_to_the_nanosecond),
          T(the_controller_is_legal_up_to_400_khz_and_not_beyond),
          T(two_chips_that_answer_one_read_give_the_and_of_their_bytes),
          T(mixed_parts_share_the_bus), T(a_read_may_end_without_a_nack),
          T(the_pca8561_takes_that_even_while_it_sends_a_zero),
          T(another_chip_that_sends_a_zero_holds_the_bus_until_it_is_clocked_free),
          T(a_bus_with_no_powered_chip_checks_no_timing),
          T(a_chip_that_is_reset_leaves_its_twin_answering),
          T(a_reset_in_mid_transfer_frees_sda_and_waits_for_a_start),
          T(a_chip_changes_sda_100_ns_after_scl_falls), T(a_nack_ends_a_read_until_the_next_start),
          T(the_pca8561_gives_way_to_a_condition_only_in_the_first_bit_of_a_byte),
          T(a_spike_on_sda_is_not_worth_a_note),
          T(edges_of_both_lines_inside_the_filter_keep_their_order_and_their_times),
          T(sda_may_change_at_the_instant_that_scl_falls),
          T(a_masked_change_of_sda_beside_an_edge_of_scl_is_no_condition),
          T(sda_is_let_go_when_the_last_chip_in_a_read_is_reset),
          T(the_bus_takes_as_many_chips_as_a_board_does),
          T(the_acknowledge_comes_no_sooner_when_sda_changes_as_scl_falls))
