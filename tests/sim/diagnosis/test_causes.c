/* One cause in place of its symptoms. */
#include "tests/kit/kit.h"
#include "tests/sim/diagnosis/boards.h"

#define BIG "chip pca8536at\n i2c write 38 00 16\n wait 1ms\n i2c write 38 00 F0\n"
#define SPI "chip pca8561b\n glass lcd-s401m16kr\n"
#define TRIPLEX "chip pcf8576d\n glass triplex.glass\n wait 2ms\n"

static const char *outcome_of(const char *scenario)
{
    write_file("triplex.glass", "S0 S1 S2 S3 S4 S5\nCOM0 1B 1A 1F 2B 2A 2F\nCOM1 1C 1G 1E 2C 2G "
                                "2E\nCOM2 UP 1D 1DP DOWN 2D 2DP\n");
    play("%s wait 300ms\n", scenario);
    segsim_finish(board);
    return findings();
}

static void assert_only(const char *scenario, const char *beginning, const char *part)
{
    const char *list = outcome_of(scenario);
    assert_contains(list, beginning);
    assert_contains(list, part);
    assert_string_equal(strchr(list, '\n'), "\n");
}

TEST(a_wrong_continuation_bit_is_named_with_the_bytes_to_send)
{
    assert_only(STATIC "i2c write 38 49 60 00 " STATIC_1234 "\n", "warning continuation-bit",
                "send C9 E0 00 60 ... in place of 49 60 00 60");
    assert_only(STATIC "i2c write 38 60 49 00 " STATIC_1234 "\n", "warning continuation-bit",
                "send E0 C9 00");
    assert_only(STATIC "i2c write 38 00 60 49\n i2c write 38 E0 00 " STATIC_1234 "\n",
                "warning continuation-bit", "send 80 E0 49 in");
    assert_only(STATIC "i2c write 38 C9 E0 00 00 00 00 00\n i2c write 38 E0 80 DA F2 66 60\n",
                "warning continuation-bit", "send E0 00 DA");
    assert_only(STATIC "i2c write 38 C9 E0 00 00 00 00 00\n i2c write 38 E0 80 " STATIC_1234 "\n",
                "note continuation-bit", "send E0 00 60");
    assert_only(BIG "i2c write 38 00 51 20 FF FF 17 FF\n", "warning continuation-bit",
                "send 80 51 20 FF");
    assert_only(BIG "i2c write 38 80 51 A0 FF FF FF FF\n", "warning continuation-bit",
                "send 80 51 20 FF");
}

TEST(mistakes_with_a_bus_driver_are_named)
{
    assert_only(SPI "spi write 40 80 00 28\n", "warning bit-order",
                "send 02 01 00 14 in place of 40 80 00 28");
    assert_only(SPI "spi write 02\n spi write 01\n spi write 00\n spi write 14\n spi write A6\n",
                "warning cut-transfer", "CE rises after each byte");
    assert_only(QUAD "i2c write 38 02\n i2c write 38 01\n i2c write 38 00\n i2c write 38 14\n",
                "warning cut-transfer", "between one START and one STOP");
    assert_only(QUAD "i2c write 38 02 01\n i2c write 38 04 0C " QUAD_1234 " 00 00\n",
                "warning extra-byte", "SMBus block write");
    assert_only(QUAD "i2c write 38 02 01\n i2c write 38 04 0A " QUAD_1234 "\n", "note extra-byte",
                "SMBus block write");
    assert_only(QUAD "i2c write 38 70 02 01\n i2c write 38 70 04 14\n", "warning extra-byte",
                "its own address");
    assert_only(STATIC "i2c write 38 70 C9 E0 00 " STATIC_1234 "\n", "warning extra-byte",
                "its own address");
    assert_only(STATIC "i2c write 38 32 30 31 32 32 34\n", "warning sent-as-text", "\"201224\"");
}

TEST(a_driver_for_another_family_is_named)
{
    assert_only(QUAD "i2c write 38 C9 E0 00 " STATIC_1234 "\n", "warning wrong-part",
                "a pcf8562 or pcf8576d");
    assert_only(STATIC SHOW_1234, "warning wrong-part", "a pca8561a or");
}

TEST(a_wrong_mode_is_not_also_a_wrong_voltage)
{
    assert_only(QUAD "i2c write 38 02 0D 00 14\n", "warning mux-mismatch", "need 1:4");
    assert_only("chip pca8536at\n glass lcd-s401m16kr\n i2c write 38 00 16\n wait 1ms\n i2c write "
                "38 20 FF FF FF FF FF FF FF FF FF FF\n i2c write 38 00 F0 51\n",
                "warning mux-mismatch", "need 1:4");
}

TEST(a_transfer_that_wires_buffer_has_cut_is_told_from_one_sent_in_pieces)
{
    const char *clear = text_of("i2c write 38 80 80 20%s\n i2c write 38 80 94 20%s\n",
                                repeated(" 00", 20), repeated(" 00", 20));
    const char *cut = text_of("i2c write 38 80 80 20%s\n", repeated(" FF", 29));
    assert_only(text_of(BIG "%s%s i2c write 38 00 51\n", clear, cut), "note cut-transfer",
                "before column 29");
    assert_only(text_of(BIG "%s i2c write 38 00 51\n", cut), "warning cut-transfer",
                "before column 29");
    assert_string_equal(outcome_of(text_of(BIG "%s i2c write 38 20%s\n i2c write 38 00 51\n", cut,
                                           repeated(" FF", 11))),
                        "");
}

TEST(the_row_that_1_3_skips_is_named_unless_it_is_rewritten)
{
    assert_only(TRIPLEX "i2c write 38 CB E0 00 00 00 00\n", "warning skipped-row", "COM2/SEG2");
    assert_only(TRIPLEX "i2c write 38 C8 E0 00 00 00 00\n i2c write 38 CB E0 00 FF FF\n",
                "note skipped-row", "Table 7");
    assert_string_equal(
        outcome_of(TRIPLEX
                   "i2c write 38 C3 E0 00 FF FF\n i2c write 38 02 FF FF\n i2c write 38 4B\n"),
        "");
}

TEST(a_picture_that_goes_at_each_update_is_a_dropout_and_a_blink_is_not)
{
    static const char loop[] =
        QUAD "i2c write 38 02 01\n repeat 5\n i2c write 38 %s\n wait %s\n" SHOW_1234
             "wait 480ms\n end\n";
    assert_only(text_of(loop, "04 " QUAD_ZEROS, "20ms"), "note dropout", "vanishes for 21.");
    assert_only(text_of(loop, "02 00", "30ms"), "note dropout", "vanishes for 30.");
    assert_string_equal(outcome_of(text_of(loop, "04 " QUAD_ZEROS, "480ms")), "");
    assert_string_equal(outcome_of(text_of(loop, "04 " QUAD_ZEROS, "1us")), "");
}

TEST(no_advice_is_given_that_the_traffic_has_followed)
{
    const char *list =
        outcome_of("chip pcf8576d a0=1\n wait 2ms\n i2c write 38 E1 24 00 00 00 00\n");
    assert_contains(list, "longer than the RAM");
    assert_lacks(list, "device-select");
    assert_lacks(outcome_of("chip pcf8576d\n i2c write 38 49\n wait 1ms\n i2c write 38 00 60\n"),
                 "send mode-set");
    assert_contains(
        outcome_of(
            "chip pcf8576d a0=1\n wait 2ms\n i2c write 38 E1 24 00 00\n i2c write 38 00 00\n"),
        "send device-select before each refill (E1h selects lcd)");
    assert_contains(outcome_of(BIG "i2c write 38 80 A7 20 00 00\n"), "so send fewer bytes");
    assert_contains(outcome_of(BIG "i2c write 38 80 A7 20 00\n i2c write 38 20 00\n"),
                    "so load it again");
    assert_contains(outcome_of(STATIC "i2c write 38 C9 FA E0 00 " STATIC_1234 "\n"),
                    "the bank that is not shown");
}

TEST(a_finding_with_no_known_cause_is_kept)
{
    assert_only(STATIC "i2c write 38 E0 00 " STATIC_1234 "\n", "warning never-enabled",
                "send mode-set");
    assert_only(SPI "spi write 02 01 00 14\n spi write 40 00\n spi write 02 01\n",
                "warning reserved-bits", "40h");
}

TEST(unwritten_ram_is_a_note_only_where_a_glass_might_not_show_it)
{
    assert_only("chip pcf8576d\n wait 2ms\n i2c write 38 C8 E0 00 00 00 00 00\n",
                "note undefined-ram", "--glass");
    assert_only("chip pcf8576d\n wait 2ms\n i2c write 38 48\n", "warning undefined-ram",
                "write all of it");
    assert_only(STATIC "i2c write 38 C9 E0 00 00 00\n", "warning undefined-ram", "write all of it");
}

TEST(a_symptom_can_still_be_expected_and_comes_back_if_its_cause_is_allowed)
{
    play(SPI "spi write 40 80 00 28\n expect finding reserved-bits\n expect finding bit-order\n");
    const char *list = outcome_of(SPI "allow bit-order\n spi write 40 80 00 28\n");
    assert_contains(list, "warning reserved-bits");
    assert_contains(list, "note bit-order");
}

TEST(a_finding_counts_at_once_and_its_message_outlives_it)
{
    play(SPI "pin ce 0\n wait 1us\n");
    segsim_spi_exchange(board, 0x40);
    segsim_spi_exchange(board, 0x80);
    const char *message = segsim_finding_message(board, 0);
    assert_true(segsim_warning_count(board) > 0 &&
                segsim_finding_number(board, 0, SEGSIM_FINDING_IS_SETTLED) == 0);
    play_on("wait 1us\n pin ce 1\n");
    assert_string_equal(segsim_finding_id(board, 0), "bit-order");
    assert_true(segsim_finding_number(board, 0, SEGSIM_FINDING_IS_SETTLED) == 1);
    assert_contains(message, "the SPI address byte was 40h");
}

TEST(a_cause_is_found_after_any_amount_of_good_traffic)
{
    assert_only(STATIC "repeat 1000\n i2c write 38 C9 E0 00 " STATIC_1234
                       "\n end\n i2c write 38 E0 80 DA F2 66 60\n",
                "warning continuation-bit", "send E0 00 DA");
}

TEST(a_glass_on_two_clocks_is_not_told_to_change_its_vlcd)
{
    const char *cascade =
        "chip pcf8576d\n chip pcf8576d name=right a0=1 osc=1\n glass two.glass%s\n"
        "wait 2ms\n i2c write 38 C8 E0 00 F0\n i2c write 38 E1 00 A0\n wait 1s\n";
    write_file("two.glass", "SEG0 right.SEG0\nCOM0 P T\nCOM1 Q U\nCOM2 R V\nCOM3 S W\n");
    const char *list = outcome_of(text_of(cascade, "\n clock 1536Hz"));
    assert_contains(list, "different frame rates");
    assert_lacks(list, "V_LCD");
    assert_contains(outcome_of(text_of(cascade, " voltage=5V")), "raise V_LCD");
}

TEST(a_dropout_is_found_behind_a_reset_at_each_update)
{
    static const char loop[] = "%s repeat 5\n %s\n wait %s\n %s\n wait 1s\n end\n";
    write_four_digits("four.glass", 0);
    assert_only(text_of(loop, ROHM, "i2c write 3E EA C8 00 00 00 00 00", "40ms",
                        "i2c write 3E 00 " FOUR_1234),
                "note dropout", "vanishes for 40.");
    assert_only(text_of(loop, STATIC,
                        "i2c write 38 41\n i2c write 38 49\n i2c write 38 E0 00 00 00 00 00",
                        "20ms", "i2c write 38 E0 00 " STATIC_1234),
                "note dropout", "vanishes for 20.");
    assert_string_equal(outcome_of(text_of(loop, ROHM, "i2c write 3E EA C8 00 00 00 00 00", "1ms",
                                           "i2c write 3E 00 " FOUR_1234)),
                        "");
}

TEST(the_framing_of_holteks_words_is_named_with_the_bits_to_send)
{
    write_four_digits("four.glass", 0);
    assert_only(
        HOLTEK
        "bits 100 00101001 0\n bits 100 00000001 0\n bits 100 00000011 0 101 000000 " FOUR_1234_BITS
        "\n",
        "warning missing-select", "send 100 000000110, a pulse on CS, 101 000000 0000 0110");
    assert_only(HOLTEK "spi write 08 52\n spi write 08 02\n spi write 08 06\n",
                "warning padded-words", "send 100 001010010 in place of 08 52");
    assert_contains(outcome_of(HOLTEK "spi write A1 04\n spi write 01 04\n spi write 01 06\n"),
                    "warning bit-order");
    /* Commands that lack their ninth bit are no bytes, in any order. */
    assert_lacks(outcome_of(HOLTEK "bits 100 00101001 100 00000001 100 00000011\n"), "bit-order");
    /* IRQ DIS and F1 begin as an ID does. */
    assert_string_equal(outcome_of(HOLTEK "bits 101 000000 " FOUR_1234_BITS
                                          "\n bits 100 00101001 0 "
                                          "10000000 0 10100000 0 00000001 0 00000011 0\n"),
                        "");
}

RUN_TESTS(T(a_dropout_is_found_behind_a_reset_at_each_update),
          T(the_framing_of_holteks_words_is_named_with_the_bits_to_send),
          T(a_glass_on_two_clocks_is_not_told_to_change_its_vlcd),
          T(a_wrong_continuation_bit_is_named_with_the_bytes_to_send),
          T(mistakes_with_a_bus_driver_are_named), T(a_driver_for_another_family_is_named),
          T(a_wrong_mode_is_not_also_a_wrong_voltage),
          T(a_transfer_that_wires_buffer_has_cut_is_told_from_one_sent_in_pieces),
          T(the_row_that_1_3_skips_is_named_unless_it_is_rewritten),
          T(a_picture_that_goes_at_each_update_is_a_dropout_and_a_blink_is_not),
          T(no_advice_is_given_that_the_traffic_has_followed),
          T(a_finding_with_no_known_cause_is_kept),
          T(unwritten_ram_is_a_note_only_where_a_glass_might_not_show_it),
          T(a_symptom_can_still_be_expected_and_comes_back_if_its_cause_is_allowed),
          T(a_finding_counts_at_once_and_its_message_outlives_it),
          T(a_cause_is_found_after_any_amount_of_good_traffic))
