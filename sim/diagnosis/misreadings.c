/* Common mistakes that make a chip misread a transfer, each with a function that corrects it. */
#include "sim/diagnosis/journal.h"

#include <string.h>

#define CONTINUATION 0x80
/* A shorter transfer often has what looks like a length byte by chance, as 02 01 00 does. */
#define LONG_TRANSFER 5

/*
 * Counts the leading bytes that look like commands. A driver sends each command at most once, and
 * the one that loads the pointer (command 0) last.
 */
static size_t count_commands(const struct chip *chip, const uint8_t *bytes, size_t count,
                             bool past_pointer)
{
    const struct family *family = chip->part->family;
    unsigned seen = 0;
    size_t length = 0;
    while (family->chaining == CHAINS_COMMANDS && length < count &&
           (past_pointer || !bit(seen, 0))) {
        const int command = family->command_of(chip, bytes[length]);
        if (command < 0 || bit(seen, (unsigned)command))
            break;
        seen |= 1U << command;
        length++;
    }
    return length;
}

static void chain(uint8_t *bytes, size_t commands)
{
    for (size_t i = 0; i + 1 < commands; i++)
        bytes[i] |= CONTINUATION;
}

static size_t chain_up_to_pointer(const struct chip *chip, uint8_t *bytes, size_t count)
{
    chain(bytes, count_commands(chip, bytes, count, false));
    return count;
}

/* After the pointer, one byte that looks like a command is more likely data. */
static size_t chain_past_pointer(const struct chip *chip, uint8_t *bytes, size_t count)
{
    size_t commands = 0;
    while (commands < count && !(bytes[commands] & CONTINUATION))
        commands++;
    commands = count_commands(chip, bytes, commands, true);
    chain(bytes, commands >= 3 ? commands : 0);
    return count;
}

static size_t end_chain_at_pointer(const struct chip *chip, uint8_t *bytes, size_t count)
{
    const size_t commands = count_commands(chip, bytes, count, false);
    size_t chained = 0;
    while (chained < count && (bytes[chained] & CONTINUATION))
        chained++;
    if (commands == 0 || commands == count || chained < commands ||
        chip->part->family->command_of(chip, bytes[commands - 1]) != 0)
        return count;
    /* Leaves the chain alone if, as sent, it is a plausible series of commands. */
    if (count_commands(chip, bytes, count, true) < chained + (chained < count))
        bytes[commands - 1] &= (uint8_t)~CONTINUATION;
    return count;
}

/* Control bytes that are chained. */

static bool is_control_byte(uint8_t byte)
{
    return bits(byte, 4, 0) == 0 && bits(byte, 6, 5) != 3;
}

/* Past the end for a family that has none. */
static size_t first_control_byte(const struct chip *chip, size_t count)
{
    return chip->part->family->chaining != CHAINS_CONTROL_BYTES ? count : chip_bus(chip) == BUS_SPI;
}

static size_t chain_control_bytes(const struct chip *chip, uint8_t *bytes, size_t count)
{
    for (size_t i = first_control_byte(chip, count);
         i + 3 < count && bits(bytes[i], 6, 0) == 0 && is_control_byte(bytes[i + 2]); i += 2)
        bytes[i] |= CONTINUATION;
    return count;
}

static size_t end_control_bytes(const struct chip *chip, uint8_t *bytes, size_t count)
{
    size_t i = first_control_byte(chip, count);
    while (i + 2 < count && (bytes[i] & CONTINUATION) && is_control_byte(bytes[i + 2]))
        i += 2;
    if (i + 2 < count)
        bytes[i] &= (uint8_t)~CONTINUATION;
    return count;
}

/* Mistakes in the use of a bus driver, which can happen with any chip. */

static size_t reverse_bits(const struct chip *chip, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count && chip_bus(chip) == BUS_SPI; i++)
        bytes[i] = reversed_bits(bytes[i]);
    return count;
}

static size_t remove_byte(uint8_t *bytes, size_t count, size_t index)
{
    memmove(bytes + index, bytes + index + 1, count - 1 - index);
    return count - 1;
}

static bool has_length(const uint8_t *bytes, size_t count)
{
    return count >= 3 && bytes[1] == count - 2;
}

static size_t remove_length(const struct chip *chip, uint8_t *bytes, size_t count)
{
    return chip_bus(chip) == BUS_I2C && has_length(bytes, count) ? remove_byte(bytes, count, 1)
                                                                 : count;
}

static size_t remove_long_length(const struct chip *chip, uint8_t *bytes, size_t count)
{
    return count >= LONG_TRANSFER ? remove_length(chip, bytes, count) : count;
}

/*
 * Every long transfer has a length byte, and their lengths differ. Transfers of one length prove
 * nothing, since the first byte of a picture often stays the same while the rest changes.
 */
bool misreading_is_systematic(const struct misreading *misreading, const struct journal *journal)
{
    size_t previous = 0;
    bool lengths_differ = false;
    if (misreading->correct != remove_long_length)
        return false;
    for (const struct journal_entry *entry = journal->entries;
         entry < journal->entries + journal->count; entry++) {
        if (entry->length < LONG_TRANSFER)
            continue;
        if (!has_length(journal->bytes + entry->first, entry->length))
            return false;
        lengths_differ |= previous && entry->length != previous;
        previous = entry->length;
    }
    return lengths_differ;
}

static size_t remove_address(const struct chip *chip, uint8_t *bytes, size_t count)
{
    if (chip_bus(chip) != BUS_I2C || count < 2)
        return count;
    const unsigned address = chip->i2c_address;
    return bytes[0] == address || bytes[0] == address << 1 ? remove_byte(bytes, count, 0) : count;
}

/*
 * Treats a transfer that raises a warning as display data: puts the bytes that set the pointer in
 * place of its first `dropped` bytes. Any transfer fits this, so it is never reported as a cause.
 */
static size_t set_pointer_if_warned(const struct chip *chip, uint8_t *bytes, size_t count,
                                    size_t dropped)
{
    const struct script head = chip->part->family->set_pointer(chip, 0);
    struct chip_copy trial;
    chip_copy_from(&trial, chip);
    chip_copy_open(&trial, bytes, count);
    chip_copy_close(&trial);
    if (!trial.warned || head.unsent_bits || count + head.length > LONGEST_ENTRY)
        return count;
    memmove(bytes + head.length, bytes + dropped, count - dropped);
    memcpy(bytes, head.bytes, head.length);
    return count + head.length - dropped;
}

static size_t put_head_in_front(const struct chip *chip, uint8_t *bytes, size_t count)
{
    return set_pointer_if_warned(chip, bytes, count, 0);
}

static size_t replace_head(const struct chip *chip, uint8_t *bytes, size_t count)
{
    return set_pointer_if_warned(chip, bytes, count, 1);
}

#define C_IS_MISSING                                                                               \
    "took commands for display data, since the continuation bit before them is 0",                 \
        "set it (80h) in every command of a transfer but the last",                                \
        "with the continuation bit set in every command but the last"
#define HAS_A_LENGTH                                                                               \
    "took the length byte of an SMBus block write for data, which shifts all that follows",        \
        "use a plain I2C write, such as write_i2c_block_data or i2cset's mode i",                  \
        "without the length byte of the SMBus block write"

#define LACKS_A_PULSE                                                                              \
    "took an ID for more of the words before it, since CS stayed low between them",                \
        "raise CS before each new ID", "with a pulse on CS before each new ID"
#define IS_PADDED                                                                                  \
    "took the padding of whole bytes for bits of its words",                                       \
        "its words have 3, 9, 6 and 4 bits, with nothing before or between them",                  \
        "without the padding that fills its words up to whole bytes"

const struct misreading misreadings[] = {
    {FINDING_EXTRA_BYTE, false, remove_address, "got its own address once more, as the first byte",
     "the bus driver sends the address by itself, so leave it out",
     "without the address among the bytes", NULL},
    {FINDING_CONTINUATION_BIT, false, chain_up_to_pointer, C_IS_MISSING, NULL},
    {FINDING_CONTINUATION_BIT, false, chain_past_pointer, C_IS_MISSING, NULL},
    {FINDING_CONTINUATION_BIT, true, end_chain_at_pointer,
     "took display data for commands, since the continuation bit of the last command is 1",
     "clear it (80h) in the command before the data",
     "with the continuation bit cleared in the last command", NULL},
    {FINDING_CONTINUATION_BIT, false, chain_control_bytes,
     "took a control byte for a command, since the continuation bit of the one before it is 0",
     "set CO (80h) in every control byte of a transfer but the last",
     "with the continuation bit set in every control byte but the last", NULL},
    {FINDING_CONTINUATION_BIT, true, end_control_bytes,
     "took every other byte for a control byte, since the continuation bit of the last one is 1",
     "clear CO (80h) in the control byte before a run of bytes",
     "with the continuation bit cleared in the last control byte", NULL},
    /* Reversed bits often begin with Holtek's ID of a write, so these come before that. */
    {FINDING_PADDED_WORDS, false, NULL, IS_PADDED, words_drop_leading_padding},
    {FINDING_PADDED_WORDS, false, NULL, IS_PADDED, words_pack_nibbles},
    {FINDING_PADDED_WORDS, false, NULL, IS_PADDED, words_pack_fields},
    {FINDING_PADDED_WORDS, false, NULL, IS_PADDED, words_pack_high_nibbles},
    {FINDING_PADDED_WORDS, false, NULL, IS_PADDED, words_pack_high_fields},
    {FINDING_MISSING_SELECT, false, NULL, LACKS_A_PULSE, words_split_after_commands},
    {FINDING_MISSING_SELECT, false, NULL, LACKS_A_PULSE, words_split_everywhere},
    {FINDING_BIT_ORDER, false, reverse_bits,
     "got bytes that make sense only with their bits reversed",
     "the SPI bit order must be MSB first (MSBFIRST, not LSBFIRST)",
     "with SPI's bit order set to MSB first", NULL},
    {FINDING_EXTRA_BYTE, true, remove_long_length, HAS_A_LENGTH, NULL},
    {FINDING_EXTRA_BYTE, false, remove_length, HAS_A_LENGTH, NULL},
    {FINDING_COUNT, false, NULL, NULL, NULL,
     "without the 7 bits of padding that end each write, which overwrite the next address (fill "
     "them with that address's data)",
     words_drop_trailing_padding},
    {FINDING_COUNT, false, NULL, NULL, NULL, "with an address of exactly 6 bits",
     words_fit_address},
    {FINDING_COUNT, false, put_head_in_front, NULL, NULL,
     "with the bytes in front that select the RAM, as 'segsim encode' gives them", NULL},
    {FINDING_COUNT, false, replace_head, NULL, NULL,
     "with the data sent to the first address of the RAM, as 'segsim encode' does", NULL},
    {0},
};
