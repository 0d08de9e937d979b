#include "sim/bus/spi.h"
#include "sim/scenario/parser.h"
#include "support/keys.h"

#include <inttypes.h>
#include <string.h>

static bool comes_next(struct parser *parser, const char *keyword)
{
    const char *at = parser->at;
    const bool found = words_take_keyword(parser, keyword);
    parser->at = at;
    return found;
}

bool parse_bytes(struct parser *parser, uint32_t *count)
{
    while (!words_at_end(parser)) {
        uint8_t bytes[64];
        size_t taken = hex_take_pairs(&parser->at, bytes, sizeof bytes);
        if (taken == 0) {
            uint32_t byte = 0;
            if (comes_next(parser, "read") || comes_next(parser, "expect"))
                break;
            if (!words_take_hex(parser, "a hexadecimal byte, 00 to FF", UINT8_MAX, &byte))
                return false;
            bytes[taken++] = (uint8_t)byte;
        }
        if (!parser_keep(parser, bytes, taken))
            return false;
        *count += (uint32_t)taken;
    }
    return true;
}

static bool take_read_count(struct parser *parser)
{
    return words_take_count(parser, "a decimal count of bytes to read", 1, MAX_READ_COUNT,
                            &parser->statement.value);
}

static bool take_answer(struct parser *parser)
{
    struct statement *statement = &parser->statement;
    const bool is_i2c = statement->kind == DO_I2C;
    uint32_t count = 0;
    if (!words_take_keyword(parser, "expect"))
        return true;
    if (is_i2c && words_take_keyword(parser, "ack"))
        statement->answer = ANSWER_ACK;
    else if (is_i2c && words_take_keyword(parser, "nack"))
        statement->answer = ANSWER_NACK;
    if (statement->answer != ANSWER_ANY)
        return true;
    if (statement->value == 0)
        return is_i2c ? words_expected(parser, "ack or nack, since nothing is read")
                      : FAIL(parser->error, "SPI has no acknowledge, so 'expect' needs a 'read N'");
    statement->answer = ANSWER_BYTES;
    if (!parse_bytes(parser, &count))
        return false;
    return count == statement->value ||
           FAIL(parser->error, "%" PRId64 " bytes are read, but %" PRIu32 " are expected",
                statement->value, count);
}

static bool take_write(struct parser *parser)
{
    parser->statement.writes = true;
    return parse_bytes(parser, &parser->statement.length) &&
           (!words_take_keyword(parser, "read") || take_read_count(parser)) && take_answer(parser);
}

static bool take_address(struct parser *parser)
{
    uint32_t address = 0;
    if (!words_take_hex(parser, "a hexadecimal 7-bit address", UINT8_MAX, &address))
        return false;
    parser->statement.address = (uint8_t)address;
    return address <= 0x7F ||
           FAIL(parser->error, "%02Xh is not a 7-bit address; as one, it would be %02Xh", address,
                address >> 1);
}

static bool take_speed(struct parser *parser, struct range range)
{
    int64_t *millihz = &parser->statement.value;
    return words_take_quantity(parser, range, millihz) &&
           words_had_unit(parser, *millihz <= HERTZ(1000), "400kHz");
}

bool parse_may_drive_bus(struct parser *parser)
{
    return !parser->scenario->beside_traffic ||
           FAIL(parser->error, "the firmware or capture drives the bus, so the scenario cannot");
}

bool parse_i2c(struct parser *parser)
{
    if (words_take_keyword(parser, "speed"))
        return take_speed(parser, I2C_SPEED_RANGE);
    if (!pin_first_chip(&parser->board->chips, PIN_SCL))
        return FAIL(parser->error, "%s %s, not I2C", parser->board->chips.at[0]->name,
                    chip_bus_words(parser->board->chips.at[0]));
    parser->statement.kind = DO_I2C;
    if (words_take_keyword(parser, "write"))
        return parse_may_drive_bus(parser) && take_address(parser) && take_write(parser);
    if (words_take_keyword(parser, "read"))
        return parse_may_drive_bus(parser) && take_address(parser) && take_read_count(parser) &&
               take_answer(parser);
    return words_expected(parser, "write, read or speed");
}

/* `spi CHIP write` is for a board with several chips on SPI. */
static bool take_spi_chip(struct parser *parser)
{
    const bool named = !comes_next(parser, "write");
    if (named && !words_take(parser, "write or speed"))
        return false;
    if (named && !comes_next(parser, "write"))
        return FAIL(parser->error, "expected write or speed, not '%.40s'", parser->word.chars);
    const struct chip *chip =
        chips_find_on_spi(&parser->board->chips, named ? parser->word.chars : NULL, parser->error);
    if (chip)
        parser->statement.address = (uint8_t)chip->index;
    return chip && words_take_keyword(parser, "write");
}

bool parse_spi(struct parser *parser)
{
    if (words_take_keyword(parser, "speed"))
        return take_speed(parser, SPI_SPEED_RANGE);
    parser->statement.kind = DO_SPI;
    return parse_may_drive_bus(parser) && take_spi_chip(parser) && take_write(parser);
}

/* Keeps words of 0 and 1 up to a keyword, with each digit as one of the two `symbols`. */
static bool take_bits(struct parser *parser, const char *symbols, int64_t *count)
{
    *count = 0;
    do {
        if (!words_take(parser, "bits, as in 100 00101001 0"))
            return false;
        const char *word = text_chars(&parser->word);
        if (!*word || word[strspn(word, "01")])
            return FAIL(parser->error, "expected bits, as in 100 00101001 0, not '%.40s'", word);
        for (; *word; word++, ++*count)
            if (!parser_keep(parser, &symbols[*word == '1'], 1))
                return false;
    } while (!words_at_end(parser) && !comes_next(parser, "read") && !comes_next(parser, "write") &&
             !comes_next(parser, "expect"));
    return true;
}

static bool take_bit_read(struct parser *parser)
{
    struct statement *statement = &parser->statement;
    int64_t count = 0;
    int64_t expected = 0;
    if (!words_take_count(parser, "a decimal count of bits to read", 1, MAX_READ_COUNT, &count))
        return false;
    statement->value += count;
    if (statement->value > MAX_READ_COUNT)
        return FAIL(parser->error, "one statement reads at most %d bits", MAX_READ_COUNT);
    if (!words_take_keyword(parser, "expect")) {
        while (count > 0 && parser_keep(parser, "?", 1))
            count--;
        return count == 0;
    }
    statement->answer = ANSWER_BYTES;
    return take_bits(parser, "LH", &expected) &&
           (expected == count ||
            FAIL(parser->error, "%" PRId64 " bits are read, but %" PRId64 " are expected", count,
                 expected));
}

bool parse_bits(struct parser *parser)
{
    int64_t count = 0;
    const bool named = !words_at_end(parser) && !is_digit(*parser->at) &&
                       !comes_next(parser, "read") && !comes_next(parser, "expect");
    if (!parse_may_drive_bus(parser) || (named && !words_take(parser, "a chip's name")))
        return false;
    const struct chip *chip =
        chips_find_on_spi(&parser->board->chips, named ? parser->word.chars : NULL, parser->error);
    if (!chip || !take_bits(parser, "01", &count))
        return false;
    parser->statement.address = (uint8_t)chip->index;
    while (words_take_keyword(parser, "read"))
        if (!take_bit_read(parser) ||
            (words_take_keyword(parser, "write") && !take_bits(parser, "01", &count)))
            return false;
    if (comes_next(parser, "expect"))
        return FAIL(parser->error, "this bus has no acknowledge, so 'expect' needs a 'read N'");
    return parser_keep(parser, "", 1);
}

bool parse_register(struct parser *parser)
{
    struct statement *statement = &parser->statement;
    const struct chip *chip = chips_find_on_chip(&parser->board->chips, parser->error);
    uint32_t offset = 0;
    uint32_t value = 0;
    if (!chip)
        return false;
    statement->writes = words_take_keyword(parser, "write");
    if (!statement->writes && !words_take_keyword(parser, "read"))
        return words_expected(parser, "write or read");
    if (statement->writes && parser->scenario->beside_traffic)
        return FAIL(parser->error, "the firmware writes the registers, so the scenario cannot");
    if (!words_take(parser, "a register such as CR") ||
        !chip_find_register(chip, parser->word.chars, &offset, parser->error))
        return false;
    if (!statement->writes && !words_take_keyword(parser, "expect"))
        return words_expected(parser, "expect");
    if (!words_take_hex(parser, "a hexadecimal value of up to 32 bits", UINT32_MAX, &value))
        return false;
    statement->address = (uint8_t)offset;
    statement->value = value;
    statement->answer = statement->writes ? ANSWER_ANY : ANSWER_BYTES;
    return true;
}
