#include "sim/scenario/parser.h"
#include "support/keys.h"

#define USUAL_PRESS_NS MILLISECONDS(100)

static bool keep_index(struct parser *parser, int index)
{
    parser->statement.address = (uint8_t)index;
    return index >= 0;
}

/* By its name, or else by its address. */
static int find_device(const struct devices *devices, const char *word, struct error *error)
{
    uint32_t address = 0;
    const int named = devices_find(devices, word, error);
    if (named >= 0 || !hex_parse(word, strlen(word), UINT8_MAX, &address))
        return named;
    for (unsigned i = 0; i < devices->count; i++)
        if (devices->at[i]->address == address)
            return devices_find(devices, devices->at[i]->name, error);
    return named;
}

bool parse_registers(struct parser *parser)
{
    struct statement *statement = &parser->statement;
    const struct devices *devices = &parser->board->pins.devices;
    uint32_t first = 0;
    if (!words_take(parser, "a device's name") ||
        !keep_index(parser, find_device(devices, parser->word.chars, parser->error)))
        return false;
    const struct device *device = devices->at[statement->address];
    if (!words_take_hex(parser,
                        device->size > 0x100 ? "the first register, 0000 to FFFF"
                                             : "the first register, 00 to FF",
                        (uint32_t)device->size - 1, &first) ||
        !parse_bytes(parser, &statement->length))
        return false;
    statement->value = first;
    return statement->length
               ? device_has_registers(device, first, statement->length, parser->error)
               : words_expected(parser, "the bytes of that register and those after it");
}

static bool take_level(struct parser *parser)
{
    static const char *const levels[] = {"0", "1", "z", "low", "high", NULL};
    for (int level = 0; levels[level]; level++) {
        parser->statement.value = level % 3;
        if (words_take_keyword(parser, levels[level]))
            return true;
    }
    return words_expected(parser, "0, 1 or z");
}

/* A pin of the chips, or else of the microcontroller, for which the kind becomes `other_kind`. */
static bool take_pin(struct parser *parser, enum pin_use use, enum statement_kind other_kind)
{
    struct segsim_board *board = parser->board;
    if (!words_take(parser, "a pin such as rst or PD2"))
        return false;
    const char *name = parser->word.chars;
    if (!board->mcu.is_there || pin_name_is_for_a_chip(name))
        return pin_find(&board->chips, name, use, &parser->statement.pin, parser->error);
    parser->statement.kind = (uint8_t)other_kind;
    return keep_index(parser,
                      mcu_line(&board->mcu, name,
                               use == PIN_TO_DRIVE ? LINE_TO_DRIVE : LINE_TO_READ, parser->error));
}

bool parse_pin(struct parser *parser)
{
    struct statement *statement = &parser->statement;
    if (!take_pin(parser, PIN_TO_DRIVE, DO_LINE))
        return false;
    if (statement->kind == DO_PIN && pin_is_on_a_bus(statement->pin) &&
        !parse_may_drive_bus(parser))
        return false;
    return take_level(parser);
}

bool parse_expected_pin(struct parser *parser)
{
    return take_pin(parser, PIN_TO_READ, EXPECT_LINE) && take_level(parser);
}

bool parse_analog(struct parser *parser)
{
    return words_take(parser, "an analog input such as A0") &&
           keep_index(parser, mcu_line(&parser->board->mcu, parser->word.chars, LINE_ANALOG,
                                       parser->error)) &&
           words_take_quantity(parser, SUPPLY_RANGE, &parser->statement.value);
}

bool parse_serial_text(struct parser *parser)
{
    if (!mcu_name(&parser->board->mcu, SEGSIM_MCU_SERIAL, "", parser->error) ||
        !words_take_bytes_of_text(parser, "text in quotes"))
        return false;
    parser->statement.length = (uint32_t)parser->word.length;
    if (parser->statement.kind == EXPECT_SERIAL && parser->word.length > SERIAL_BYTES)
        return FAIL(parser->error, "the text is longer than the limit of %d bytes", SERIAL_BYTES);
    return parser_keep(parser, parser->word.chars, parser->word.length + 1);
}

bool parse_serial(struct parser *parser)
{
    parser->board->mcu.uses_serial_input = true;
    return parse_serial_text(parser);
}

bool parse_press(struct parser *parser)
{
    struct statement *statement = &parser->statement;
    statement->value = USUAL_PRESS_NS;
    return words_take(parser, "a button's name") &&
           keep_index(parser,
                      mcu_find_button(&parser->board->mcu, parser->word.chars, parser->error)) &&
           (words_at_end(parser) || words_take_quantity(parser, DURATION_RANGE, &statement->value));
}

bool parse_stub(struct parser *parser)
{
    uint32_t address = 0;
    uint32_t value = 0;
    return words_take_hex(parser, "a register's hexadecimal address", UINT32_MAX, &address) &&
           words_take_hex(parser, "the hexadecimal value that it reads", UINT32_MAX, &value) &&
           mcu_add_stub(&parser->board->mcu, address, value, parser->error);
}
