/* The dump, as read by tools that owe nothing to segsim. */
#include "tests/kit/kit.h"

#include <math.h>

#define DECODE "sigrok-cli -i w.vcd -P %s -A %s | sed 's/.*: //' | xargs"

static void dump(const char *scenario, const char *flags)
{
    write_file("w.scn", scenario);
    run("segsim run w.scn --vcd w.vcd %s", flags);
}

/* The changes of one signal, as lines of "time value". */
static const char *changes_of(const char *name)
{
    return text_of(
        "awk '$1 == \"$var\" && $5 == \"%s\" {c = $4} /^#/ {t = substr($1, 2)} /^[rb]/ && "
        "$2 == c {print t, substr($1, 2)} /^[01z]/ && "
        "substr($1, 2) == c {print t, substr($1, 1, 1)}' w.vcd",
        name);
}

TEST(sigrok_decodes_the_i2c_bus_to_the_bytes_sent)
{
    dump("chip pca8561a\n i2c speed 400kHz\n i2c write 38 04 46 64 00 90\n"
         "i2c write 38 04 read 2\n i2c write 3C 00 expect nack\n",
         "");
    assert_string_equal(
        run(DECODE, "i2c:scl=scl:sda=sda",
            "i2c=address-write:address-read:data-write:data-read:nack:repeat-start"),
        "Write 38 04 46 64 00 90 Write 38 04 Start repeat Read 38 46 64 NACK Write 3C NACK");
}

TEST(sigrok_decodes_the_spi_bus_to_the_bytes_sent)
{
    dump("chip pca8561b\n spi write 04 A5 3C\n spi write 84 read 2\n wait 5us\n", "");
    assert_string_equal(run(DECODE, "spi:clk=scl:mosi=sdio:cs=ce", "spi=mosi-data"),
                        "04 A5 3C 84 A5 3C");
}

/* Each value of a bus's decoded byte, as lines of "from to value". */
static const char *bytes_of(const char *bus)
{
    return text_of("awk 'function stamp(now,   i, v) {"
                   "  for (i = 7; i >= 0; i--) v = level[i] == \"z\" ? -1e9 : 2 * v + level[i];"
                   "  v = v < 0 ? \"\" : sprintf(\"%%02X\", v);"
                   "  if (v == shown) return;"
                   "  if (shown != \"\") print from, now, shown;"
                   "  from = now; shown = v}"
                   "$5 ~ /^%s_byte/ {bit[$4] = substr($5, 9)}"
                   "/^[01z]/ && substr($1, 2) in bit {level[bit[substr($1, 2)]] = substr($1, 1, 1)}"
                   "/^#/ {if (t != \"\") stamp(t); t = substr($1, 2)} END {stamp(t)}' w.vcd",
                   bus);
}

static const char *values_of(const char *bus)
{
    return run("%s | cut -d' ' -f3 | xargs", bytes_of(bus));
}

TEST(each_decoded_byte_spans_the_bits_that_sigrok_finds_for_it)
{
    dump("chip pca8561a\n i2c write 38 04 46 00 00\n i2c write 38 04 read 2\n"
         "i2c write 3C 00 expect nack\n",
         "");
    assert_string_equal(values_of("i2c"), "70 04 46 00 00 70 04 71 46 00 78");
    run("sigrok-cli -i w.vcd -P i2c:scl=scl:sda=sda:address_format=unshifted "
        "--protocol-decoder-samplenum -A i2c=address-write:address-read:data-write:data-read | "
        "grep -E ': [0-9A-F]{2}$' | sed 's/-/ /; s/ i2c.*: / /' >theirs");
    assert_string_equal(
        run("%s | paste - theirs | awk '$1 <= $4 && $5 <= $2 && $3 \"\" == $6' | wc -l",
            bytes_of("i2c")),
        "11");
}

TEST(each_bus_has_its_own_decoded_bytes)
{
    dump("chip pca8561a name=a\n chip pca8561b name=b\n spi write 04 A5 A5\n i2c write 38 04 3C\n"
         "spi write 84 read 1\n",
         "");
    assert_string_equal(values_of("spi"), "04 A5 A5 84 A5");
    assert_string_equal(values_of("i2c"), "70 04 3C");
}

/* The HT1621's SYS EN is 100 0000-0001-X. A write is 101, six bits of address, and nibbles. */
TEST(holteks_words_are_decoded_one_by_one)
{
    dump("chip ht1621\n bits 100 000000011\n bits 101 100001 1100\n", "");
    assert_string_equal(values_of("spi"), "04 01 05 21 0C");
}

TEST(no_decoded_byte_is_lost_in_a_long_dump_or_on_a_slow_bus)
{
    dump(text_of("chip bu9796a\n wait 1ms\n i2c write 3E C8\n i2c write 3E 00%s\n i2c speed 2Hz\n"
                 "i2c write 3E 00 C3\n",
                 repeated(" 5A", 1000)),
         "");
    assert_true(number_from(run("wc -c <w.vcd")) > 2 * VCD_BUFFER_BYTES);
    assert_string_equal(run("%s | cut -d' ' -f3 | uniq -c | xargs", bytes_of("i2c")),
                        "1 7C 1 C8 1 7C 1 00 1000 5A 1 7C 1 00 1 C3");
    run("segsim run w.scn --vcd stepped.vcd --no-skip && cmp w.vcd stepped.vcd");
}

/* Table 12: 0.333 and 0.577 of V_LCD. */
TEST(a_probes_rms_follows_the_picture)
{
    dump("chip pca8561a\n i2c write 38 02 01\n wait 100ms\n i2c write 38 04 01\n wait 1s\n"
         "i2c write 38 02 00\n wait 100ms\n",
         "--probe COM0/SEG0");
    static const char at_ms[] = "%s | awk '$1 <= %de6 {v = $2} END {print v}'";
    assert_string_equal(run(at_ms, changes_of("COM0_SEG0_rms"), 0), "0");
    assert_string_equal(run(at_ms, changes_of("COM0_SEG0_rms"), 100), "1.1");
    assert_string_equal(run(at_ms, changes_of("COM0_SEG0_rms"), 150), "1.905");
    assert_string_equal(run(at_ms, changes_of("COM0_SEG0_rms"), 1200), "0");
    run("segsim run w.scn --vcd w.vcd --probe COM0/SEG0 --vcd-from 500ms --vcd-to 1s");
    assert_string_equal(run("%s", changes_of("COM0_SEG0_rms")), "500000000 1.905");
}

TEST(gtkwave_reads_every_signal_and_each_that_the_save_file_names)
{
    dump(TEST_SCENARIO, "--probe COM0/SEG3");
    run("vcd2fst w.vcd w.fst && fst2vcd w.fst >back.vcd");
    assert_string_equal(run("grep -c '^$var real' back.vcd"), "26");
    assert_string_equal(run("grep -c '^r' back.vcd"), run("grep -c '^r' w.vcd"));
    run("grep -o 'board[.][^ ][^ ]*' w.gtkw | sed 's/.*[.]//' >names; grep -q i2c_byte7 names");
    assert_string_equal(
        run("while read -r n; do grep -q \" $n \" back.vcd && echo $n; done <names"),
        run("cat names"));
    assert_contains(run("cat w.gtkw"),
                    "@88020\n[color] 2\n+{1H} board.lcd.COM0_SEG3\n@20000\n-\n-");
}

TEST(a_name_that_ends_in_fst_writes_fst)
{
    dump(TEST_SCENARIO, "");
    run("segsim run w.scn --vcd v.fst && test -s v.gtkw");
    assert_string_equal(run("fst2vcd v.fst | grep -c '^r'"), run("grep -c '^r' w.vcd"));
    refused("gtkwave", "PATH=$BUILD segsim run w.scn --vcd v.fst");
}

TEST(the_rms_of_a_dumped_probe_is_that_of_table_12)
{
    dump(TEST_SCENARIO, "--probe COM0/SEG1 --probe COM0/SEG0");
    static const char integrate[] =
        "%s | awk '$1 > 1e8 {if (t) {s += v * v * ($1 - t); d += $1 - t} t = $1; "
        "v = $2} d >= 125e6 && !told++ {print sqrt(s / d)}'";
    assert_near(number_from(run(integrate, changes_of("COM0_SEG1"))), 3.3 * 0.577, 0.003);
    assert_near(number_from(run(integrate, changes_of("COM0_SEG0"))), 3.3 * 0.333, 0.003);
    assert_string_equal(run("%s | cut -d' ' -f2 | sort -u | xargs", changes_of("COM2")),
                        "0 1.1 2.2 3.3");
}

TEST(the_timescale_scales_the_times)
{
    dump("chip pca8561a\n wait 2ms\n pin rst 0\n wait 1ms\n", "--timescale 10us");
    assert_contains(run("cat w.vcd"), "$timescale 10 us $end");
    assert_string_equal(run("%s", changes_of("rst")), "0 1\n200 0");
    refused("1, 10 or 100", "segsim run w.scn --vcd w.vcd --timescale 5ns");
    refused("needs --vcd", "segsim run w.scn --timescale 1us");
}

TEST(registers_are_dumped_only_on_request)
{
    dump("chip pca8561a\n i2c write 38 02 0B\n", "");
    assert_lacks(run("cat w.vcd"), "$var reg");
    dump("chip pca8561a\n i2c write 38 02 0B\n", "--vcd-internals");
    assert_contains(run("%s", changes_of("Display_ctrl_1")), " 00001011");
}

TEST(a_pwm_output_has_its_duty_cycle_in_the_dump)
{
    run("segsim run $SOURCE/examples/pca8536.scn --vcd w.vcd");
    assert_near(number_from(run("%s | tail -n 21 | awk 'NR == 1 {f = $1} v {h += $1 - t} {t = $1; "
                                "v = $2} END {print h / (t - f)}'",
                                changes_of("GP0"))),
                0.25, 0.001);
}

TEST(the_clock_output_is_in_the_dump)
{
    dump("chip pca8561a\n i2c write 38 01 05 01\n wait 1s\n", "");
    assert_near(number_from(run("%s | grep -c ' 1'", changes_of("clk"))), 512, 2);
}

TEST(each_chip_has_a_scope_and_each_spi_chip_an_enable)
{
    dump("chip pca8561a name=a\n chip pca8561b name=b\n chip pca8536bt name=c\n wait 1ms\n", "");
    assert_string_equal(run("awk '$1 == \"$scope\" {print $3} $2 == \"wire\" && "
                            "$5 !~ /GP|_byte/ {print $5}' w.vcd | xargs"),
                        "board scl sda sck ce sdio ce_c a rst clk b rst clk c rst clk");
}

/* 64 Hz at 1:4 is 512 slots in a second. */
TEST(the_last_second_of_a_year_can_be_dumped_alone)
{
    dump(TEST_SCENARIO "wait 365d\n", "--for 365d --vcd-from 31535999s");
    assert_string_equal(run("grep '^#' w.vcd | sed -n '1p;$p' | xargs"),
                        "#31535999000000000 #31536000000000000");
    assert_string_equal(run("grep -c '^#' w.vcd"), "514");
    assert_contains(run("cat w.gtkw"), "[timestart] 31535999000000000\n");
}

TEST(a_span_that_makes_no_sense_is_refused_and_one_that_is_not_reached_is_named)
{
    write_file("t.scn", TEST_SCENARIO);
    refused("--vcd-from applies to a dump, so it needs --vcd", "segsim run t.scn --vcd-from 1s");
    refused("later than --vcd-from", "segsim run t.scn --vcd w.vcd --vcd-from 2s --vcd-to 2s");
    refused("earlier than --for", "segsim run t.scn --vcd w.vcd --vcd-from 2s --for 1s");
    refused("--vcd-to", "segsim run t.scn --vcd w.vcd --vcd-to 5");
    assert_contains(shell("segsim run t.scn --vcd w.vcd --vcd-from 1h").err, "before --vcd-from");
    assert_string_equal(run("grep -c '^#' w.vcd"), "1");
}

/* The data sheet gives the refresh 30 ms, and no traffic follows it. */
TEST(a_register_that_changes_by_itself_is_dumped_at_that_moment)
{
    const char *changes = "segsim run t.scn --quiet --vcd-internals --vcd t.vcd %s && awk '$5 == "
                          "\"OTP\" {id = $4} /^#/ {ms = int(substr($1, 2) / 1e6)} /^b/ && $2 == id "
                          "{print ms, substr($1, 2) + 0}' t.vcd | tail -n 1";
    write_file("t.scn", "chip pca8536at\n i2c write 38 00 16\n wait 1ms\n i2c write 38 00 F0\n"
                        "wait 500ms\n");
    assert_string_equal(run("%s", text_of(changes, "")), "31 10");
    assert_string_equal(run("%s", text_of(changes, "--no-skip")), "31 10");
    assert_string_equal(run("%s", text_of(changes, "--vcd-from 400ms")), "400 10");
    assert_string_equal(run("%s", text_of(changes, "--vcd-to 30ms")), "1 1");
}

RUN_TESTS(T(each_decoded_byte_spans_the_bits_that_sigrok_finds_for_it),
          T(each_bus_has_its_own_decoded_bytes), T(holteks_words_are_decoded_one_by_one),
          T(no_decoded_byte_is_lost_in_a_long_dump_or_on_a_slow_bus),
          T(a_probes_rms_follows_the_picture),
          T(a_register_that_changes_by_itself_is_dumped_at_that_moment),
          T(the_last_second_of_a_year_can_be_dumped_alone),
          T(a_span_that_makes_no_sense_is_refused_and_one_that_is_not_reached_is_named),
          T(sigrok_decodes_the_i2c_bus_to_the_bytes_sent),
          T(sigrok_decodes_the_spi_bus_to_the_bytes_sent),
          T(gtkwave_reads_every_signal_and_each_that_the_save_file_names),
          T(a_name_that_ends_in_fst_writes_fst), T(the_rms_of_a_dumped_probe_is_that_of_table_12),
          T(the_timescale_scales_the_times), T(registers_are_dumped_only_on_request),
          T(a_pwm_output_has_its_duty_cycle_in_the_dump), T(the_clock_output_is_in_the_dump),
          T(each_chip_has_a_scope_and_each_spi_chip_an_enable))
