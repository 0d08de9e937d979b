/* Logs as people paste them, and tables whose words are not bytes. */
#include "frontends/replay/replay.h"
#include "tests/kit/kit.h"

#include <stdlib.h>

/* For a PCA8561: the display on, and A5h and 46h into the first columns of COM0. */
#define SHOWN "2 transfers: 1010010101100010"
/* For an HT1621: the oscillator on, and 1010 and 0110 into the first two addresses. */
#define HOLTEK_BITS "100 00000001 0\n101 000000 1010 0110\n"

static char notes[2048];

/* Returns the count of transfers, the start of COM0's RAM and any warnings; or else the error. */
static const char *replayed_with(const char *chip, const char *log, struct replay_options options)
{
    static const char *const no_maps[] = {NULL};
    struct error error = {0};
    bool ended = false;
    options.maps = no_maps;
    play("chip %s\n", chip);
    write_file("log", log);
    struct capture_replay replay = {.board = board};
    bool good = replay_open(&replay, "log", &options, &error);
    while (good && !ended)
        good = replay_run(&replay, MAX_DURATION_NS, &ended, &error);
    snprintf(notes, sizeof notes, "%s", good ? text_chars(&replay.capture->notes) : "");
    replay_close(&replay);
    if (!good)
        return text_of("%s", error.text);
    const char *warning = strstr(findings(), "warning");
    return text_of("%.0f transfers: %.16s%s", segsim_board_number(board, SEGSIM_BOARD_TRANSFERS),
                   ram_of(0, 16), warning ? warning : "");
}

static const char *replayed(const char *chip, const char *log)
{
    return replayed_with(chip, log, (struct replay_options){0});
}

static void assert_holtek_shown(const char *log)
{
    assert_lacks(replayed("ht1621", log), "warning");
    assert_string_equal(ram_of(0, 2), "10 01 11 00");
}

static void assert_all_shown(const char *chip, const char *const *logs, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(replayed(chip, logs[i]), SHOWN) != 0)
            fail_msg("%s\ngives %s", logs[i], replayed(chip, logs[i]));
}

TEST(bare_bytes_are_read_in_every_spelling)
{
    static const char *const on_i2c[] = {
        "70 02 01\n70 04 A5 46",
        "38 02 01\n38 04 a5 46\n",
        "70 2 1\n70 4 A5 46\n",
        "70h 02h 01h\n70h 04h A5h 46h\n",
        "$70 $02 $01\n$70 $04 $A5 $46\n",
        "70-02-01\n70-04-A5-46\n",
        "70:02:01\n70:04:A5:46\n",
        "700201\n7004A546\n",
        "112, 2, 1\n112, 4, 165, 70\n",
        "0x70 0x02 1\n0x70 0x04 0xA5 70\n",
        "0x38: 02 01\n0x38: 04 A5 46\n",
        "70\n02\n01\n\n70\n04\nA5\n46\n",
        "uint8_t on[] = {0x70, 2, 1};\nuint8_t ram[4] = {\n0x70, 4, /* COM0 */\n0xA5, 70\n};\n",
        "01110000 00000010 00000001\n01110000 00000100 10100101 01000110\n",
    };
    static const char *const on_either[] = {
        "02 01\n04 A5 46\n",
        "0x02,0x01\n0x04,0xA5,0x46\n",
        "{{0x02, 0x01}, {0x04, 0xA5, 0x46}}\n",
        "start\nTX: 02 01\nTX: 04 A5 46\n",
    };
    assert_all_shown("pca8561a", on_i2c, COUNT_OF(on_i2c));
    assert_all_shown("pca8561a", on_either, COUNT_OF(on_either));
    assert_all_shown("pca8561b", on_either, COUNT_OF(on_either));
    assert_holtek_shown(HOLTEK_BITS);
}

TEST(the_lines_of_sniffers_and_tools_are_read)
{
    static const char *const on_i2c[] = {
        "[12ms] [0x38]W+(02)+(01)+\n[15ms] [0x38]W+(04)+(A5)+(46)+\n",
        "[70+02+01+]\n[0x70+0x04+0xA5+0x46+]\n",
        "s70a02a01ap\ns70a04aA5a46ap\n",
        "S 70 A 02 A 01 A P S 70 A 04 A A5 A 46 A P\n",
        "S0111000W+00000010+00000001+s\nS0111000W+00000100+10100101+01000110+s\n",
        "# 0 ( 2) : [S] 0x70-W[A] 0x02[A] 0x01[A] [P]\n[S] 0x70-W[A] 0x04[A] 0xA5[A] 0x46[A] [P]\n",
        "write to 0x38 ack data: 0x02 0x01 \nwrite to 0x38 ack data: 0x04 0xA5 0x46\n",
        "$ sudo i2cset -y 1 0x38 2 1\npi@pi:~ $ i2ctransfer -y 1 w3@0x38 4 0xa5 70 # COM0\n",
        ("I2C>[0x70 2 1]\nI2C START BIT\nWRITE: 0x70 ACK\nWRITE: 0x02 ACK\nWRITE: 0x01 ACK\n"
         "I2C STOP BIT\nI2C>[0x70 4 0xA5 70]\nI2C>\n"),
        ("1.0,I2C,Setup Write to [p (0x70)] + ACK\n1.1,I2C,'2' (0x02) + ACK\n1.2,I2C,0x01 + ACK\n"
         "I2C,Setup Write to [0x70] + ACK\nI2C,0x04 + ACK\nI2C,0xA5 + ACK\nI2C,F (0x46) + ACK\n"),
        ("Analyzer Name, Decoded Protocol Result\nI2C,Setup Write to [0x70] + ACK\nI2C,0x02 + ACK\n"
         "I2C,0x01 + ACK\nI2C,Setup Write to [0x70] + ACK\nI2C,0x04 + ACK\nI2C,0xA5 + ACK\n"
         "I2C,0x46 + ACK\n"),
        "I (310) lcd: addr 38 W 02 01\n[00:00:01][D][lcd:031]: addr 0x38 write: 04 A5 46\n",
    };
    static const char *const on_spi[] = {
        "[0x02(0xFF)0x01(0xFF)][0x04(0xFF)0xA5(0xFF)0x46(0xFF)]\n",
        ("/CS ENABLED\nWRITE: 0x02 READ: 0xFF\nWRITE: 0x01\n/CS DISABLED\n/CS ENABLED\n"
         "WRITE: 0x04\nWRITE: 0xA5\nWRITE: 0x46\n/CS DISABLED\n"),
        "MOSI: 02 01\nMISO: FF FF\nMOSI: 04 A5 46\nMISO: FF FF FF\n",
        ("1.00,SPI,MOSI: 0x02;  MISO: 0xFF\n1.01,SPI,MOSI: 0x01;  MISO: 0xFF\n1.10,SPI,MOSI: 0x04\n"
         "1.11,SPI,MOSI: 0xA5\n1.12,SPI,MOSI: 0x46\n"),
        "Packet ID,MOSI,MISO\n0,0x02,\n0,0x01,\n1,4,\n1,0b 1010 0101,\n1,01000110,\n",
    };
    assert_all_shown("pca8561a", on_i2c, COUNT_OF(on_i2c));
    assert_all_shown("pca8561b", on_spi, COUNT_OF(on_spi));
}

TEST(what_a_forum_puts_around_a_log_is_passed_over)
{
    static const char *const logs[] = {
        ("Every time I get this:\n70 02 01\n70 04 A5 46\nIt should show 12:34, at 0x38. Any "
         "ideas?\n"),
        "Hi, here it is, thanks\n```text\n70,02,01\n70,04,A5,46\n```\n",
        "> > 70\u00A002\u00A001 // on\n> `70 04 A5 46`\n",
        "On 2024-01-05 10:05, Jo wrote:\n$ sigrok-cli -C D0,D1 --time 10\n70 02 01\n70 04 A5 46\n",
        "[code]70 02 01\r\n70 04 A5 46[/code]\r\n",
        "21:35:43.239 -> 70 2 1 \n21:35:43.239 -> 70 4 A5 46 \n",
        ("> ```\n> Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n> "
         "1.0,0,0x38,0x02,Write,ACK\n"
         "> 1.1,0,0x38,0x01,Write,ACK\n> 1.2,1,0x38,0x04,Write,ACK\n> 1.3,1,0x38,0xA5,Write,ACK\n"
         "> 1.4,1,0x38,0x46,Write,ACK\n> ```\nWhat is wrong, please?\n"),
    };
    assert_all_shown("pca8561a", logs, COUNT_OF(logs));
}

static const char *decoded(const char *decoder, const char *options)
{
    return run("sigrok-cli -I vcd:downsample=100 -i w.vcd -P %s %s", decoder, options);
}

static void assert_decoded(const char *chip, const char *decoder, const char *options)
{
    char *log = strdup(decoded(decoder, options));
    const char *const logs[] = {log};
    assert_all_shown(chip, logs, 1);
    free(log);
}

TEST(sigrok_clis_text_is_read_whichever_annotations_it_shows)
{
    static const char i2c[] = "i2c:scl=scl:sda=sda";
    static const char spi[] = "spi:clk=scl:mosi=sdio:cs=ce";
    static const char both[] = "spi:clk=scl:mosi=sdio:miso=ce:cs=ce";
    static const char record[] = "printf '%s 02 01\\nwait 1ms\\n%s 04 A5 46\\n' | "
                                 "segsim run - --chip %s --quiet --vcd w.vcd";
    run(record, "i2c write 38", "i2c write 38", "pca8561a");
    assert_decoded("pca8561a", i2c, "");
    assert_decoded("pca8561a", i2c, "-A i2c=address-write:data-write");
    assert_decoded("pca8561a", i2c, "-A i2c=data-write --protocol-decoder-samplenum");
    assert_decoded("pca8561a", "i2c:scl=scl:sda=sda:address_format=unshifted", "-A i2c=addr-data");
    run(record, "spi write", "spi write", "pca8561b");
    assert_decoded("pca8561b", spi, "");
    assert_decoded("pca8561b", spi, "-A spi=mosi-transfer");
    assert_decoded("pca8561b", spi, "-A spi=mosi-data --protocol-decoder-samplenum");
    assert_decoded("pca8561b", both, "");
    assert_decoded("pca8561b", both, "--protocol-decoder-samplenum");
    assert_decoded("pca8561b", both, "-A spi=mosi-data:miso-data:mosi-transfer:miso-transfer");
    assert_decoded("pca8561b", "spi:clk=scl:mosi=sdio:cs=ce:wordsize=4", "");
    assert_decoded("pca8561b", "spi:clk=scl:mosi=sdio:cs=ce:wordsize=1", "-A spi=mosi-transfer");
}

TEST(each_assumption_is_a_note)
{
    replayed("pca8561a", "The log:\n70 02 01\n70 04 46 64\n");
    assert_contains(notes, "passed over: 1 line, from line 1 on: 'The log:'");
    assert_contains(notes, "taken as hexadecimal");
    assert_contains(notes, "each line is taken as one");
    assert_contains(notes, "taken as acknowledged");
    assert_contains(notes, "taken as 8-bit");
    assert_contains(notes, "timing is not judged");
    replayed("pca8561a", "04 A5\n");
    assert_contains(notes, "first bytes such as 04h are taken as data");
    replayed("pca8561a", "S 0x38 W ACK 0x02 ACK 0x01 ACK P\n");
    assert_lacks(notes, "acknowledged");
    assert_lacks(notes, "each line");
}

TEST(traffic_that_is_not_understood_is_an_error_with_its_line)
{
    static const char *const cases[][2] = {
        {"70 02 01\n70 04 4G 46\n", "log:2: '4G' is not a byte"},
        {"then 70 02 01 is sent, and nothing else happens\n70 04 A5\n", "log:1: 'then' is not"},
        {"70 02 01\nthe next write is 04 A5, and does nothing\n", "log:2: 'the' is not"},
        {"70 02 01\ns70a0Ga01ap\n", "log:2: 's70a0Ga01ap' is not"},
        {"B: 02 01\n", "log:1: 'B' has one digit"},
        {"70 02 01\n70 04 46 ...\n", "log:2: '...' is not"},
        {"70 02 01\n70 04 A546\n", "log:2: 'A546' is not a byte"},
        {"70 02 01 70 04\nA5 46\n", "log:2: A5h is no chip's address"},
        {"1 70 02 01\n2 70 04 A5\n", "log:1: the second byte looks like the chip's address"},
        {"No,Data\n11,0x70\n12,0x02\n", "log:1: segsim does not know a table"},
        {"70 02 A 01 03\n", "log:1: cannot tell whether A is an ACK"},
        {"S 70 02 01 P\n04 A5\n", "log:2: '04' is outside the transfers"},
        {"i2c-1: Start\ni2c-1: Something else\n", "log:2: 'Something' is not"},
        {"i2c-1: Address write: 38\ni2c-2: Data write: 02\n", "log:2: the log has two decoders"},
        {"i2c-1: Address write: 70\ni2c-1: Data write: 02\n", "log:1: cannot tell whether"},
        {"i2ctransfer -y 1 w3@0x38 2 1\n", "log:1: 'w3@0x38' is followed by only 2"},
        {"i2cset -y 1 0x38 2 0x0001 w\n", "log:1: 'w' is not a byte"},
        {"spi-1: 02 01\n", "this is SPI traffic, but lcd is on I2C"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(replayed("pca8561a", cases[i][0]), cases[i][1]);
    refused("limit of a million", "segsim replay <(yes '70 02 01 00') --chip pca8561a");
    refused("a log's limit of 64 MiB", "segsim replay <(echo 70 02 01; yes \"#$(printf %%9999s)\" "
                                       "| head -n 7000) --chip pca8561a");
}

TEST(recorded_answers_are_compared)
{
    /* Device_ctrl is 04h after a reset. */
    static const char read[] = "i2ctransfer -y 1 w1@0x38 1 r1\n%s\n";
    assert_lacks(replayed("pca8561a", text_of(read, "0x04")), "warning");
    assert_contains(replayed("pca8561a", text_of(read, "0x05")), "replay-mismatch");
    assert_contains(replayed("pca8561a", text_of(read, "")), "must follow it");
    assert_lacks(replayed("pca8561a", "[70+01+[71+04-]\n"), "warning");
    assert_contains(replayed("pca8561a", "write to 0x38 nak\n"), "has never answered");
    /* The 8-bit address in place of the 7-bit one reaches nobody. */
    assert_contains(replayed("pca8561a", "i2cset -y 1 0x70 4 0xFF\n"), ": 00000000");
    assert_contains(replayed("pca8561a", "i2c-1: Address write: 70\ni2c-1: NACK\n"
                                         "i2c-1: Data write: 04\ni2c-1: Data write: FF\n"),
                    ": 00000000");
}

TEST(no_finding_rests_on_times_that_were_made_up)
{
    /* Initialize, refresh the OTP, and power down: each needs a wait before the next. */
    replayed("pca8536at", "70 00 16\n70 00 F0\n70 00 42\n");
    assert_string_equal(findings(), "");
    run("segsim replay log --chip pca8536at --to-scenario s.scn && segsim run s.scn --strict");
    replayed("pca8561a", "[1000ms] 70 02 01\n[3500ms] 70 04 A5\n");
    assert_in_range(segsim_now(board), MILLISECONDS(2500), MILLISECONDS(2510));
}

/* Logic 2's table of HOLTEK_BITS, in words of so many bits. */
static const char *table_of_words(unsigned bits, const char *format)
{
    static struct text table;
    unsigned word = 0;
    unsigned count = 0;
    text_clear(&table);
    text_add(&table, "name,type,start_time,mosi\nSPI,enable,0,\n");
    for (const char *at = HOLTEK_BITS; *at; at++) {
        if (*at == '\n')
            text_add(&table, "SPI,disable,0,\n%s", at[1] ? "SPI,enable,0,\n" : "");
        word = *at == '\n' ? 0 : *at == ' ' ? word : word << 1 | (*at == '1');
        count = *at == '\n' ? 0 : count + (*at != ' ');
        if (count == bits) {
            text_add(&table, "SPI,result,0,%s\n", text_of(format, word));
            word = count = 0;
        }
    }
    return table.chars;
}

TEST(words_that_are_not_bytes_are_read_rightly_or_refused)
{
    assert_holtek_shown(table_of_words(1, "0x%02X"));
    assert_contains(notes, "taken as one bit");
    assert_holtek_shown(table_of_words(1, "%u"));
    assert_contains(replayed("ht1621", table_of_words(3, "0x%02X")), "fewer than 8 bits");
    assert_contains(replayed("ht1621", table_of_words(4, "%u")), "fewer than 8 bits");
    assert_contains(replayed("ht1621", table_of_words(9, "%u")), "is not a byte");
    assert_contains(replayed("ht1621", table_of_words(16, "0x%04X")), "is not a byte");
    replayed("ht1621", table_of_words(8, "0x%02X"));
    assert_contains(notes, "drops the bits after");

    static const char nibbles[] = "0 2 0 1\n0 4 A 5 4 6\n";
    assert_contains(replayed("pca8561b", nibbles), "fewer than 8 bits");
    assert_string_equal(replayed_with("pca8561b", nibbles, (struct replay_options){.word_bits = 4}),
                        SHOWN);
    assert_contains(replayed_with("pca8561b", nibbles, (struct replay_options){.word_bits = 3}),
                    "log:2: 'A' does not fit --word-bits 3");
    assert_contains(replayed("pca8561b", "Packet ID,MOSI\n0,02\n0,46\n"), "'02' is not a byte");
    assert_string_equal(replayed("pca8561b", "02 01\n04 01 00 00 00 00 00 00\n"),
                        "2 transfers: 1000000000000000");
    assert_contains(replayed("pca8561b", "01 06\n02 01\n04 03\n"), "3 transfers: 11");
}

TEST(a_row_of_units_does_not_name_the_channels)
{
    run("printf 'Time [s],SCL,SDA\\ns,-,-\\n0,1,1\\n0.1,1,0\\n' | segsim replay - --chip pca8561a");
}

TEST(a_log_with_no_set_up_meets_no_expectation_of_its_picture)
{
    static const char replay[] = "echo '%s 00 60 DA F2 66' | segsim replay - --chip pcf8576d "
                                 "--glass lcd-s401c52tr --expect 'text 1234'";
    const struct outcome blank = shell(replay, "70 E0");
    assert_int_equal(blank.status, 1);
    assert_contains(text_of("%s%s", blank.out, blank.err), "--preset");
    run(replay, "70 C9 E0");
}

RUN_TESTS(T(bare_bytes_are_read_in_every_spelling), T(the_lines_of_sniffers_and_tools_are_read),
          T(what_a_forum_puts_around_a_log_is_passed_over),
          T(sigrok_clis_text_is_read_whichever_annotations_it_shows), T(each_assumption_is_a_note),
          T(traffic_that_is_not_understood_is_an_error_with_its_line),
          T(recorded_answers_are_compared), T(no_finding_rests_on_times_that_were_made_up),
          T(words_that_are_not_bytes_are_read_rightly_or_refused),
          T(a_row_of_units_does_not_name_the_channels),
          T(a_log_with_no_set_up_meets_no_expectation_of_its_picture))
