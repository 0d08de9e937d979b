/*
 * HT1621, TM1621 and HT1622: a three-bit ID, then nine-bit commands, or an address and nibbles.
 * Pages are those of the HT1621 data sheet, revision 1.30, and of the HT1622's, revision 2.70.
 *
 * A part's `variant` is VARIANT_HT1621 or VARIANT_HT1622.
 */
#include "core/families/ht1621_commands.h"

enum {
    ID_COMMAND = 4,
    ID_WRITE = 5, /* and read-modify-write */
    ID_READ = 6,
    ID_BITS = 3,
    ADDRESS_BITS = 6,
    COMMAND_BITS = 9,
};

/* RAM. A nibble is in wire order here, so its top bit is D0. */

static unsigned nibbles_per_column(const struct chip *chip)
{
    return chip->part->coms / NIBBLE_BITS;
}

static unsigned address_count(const struct chip *chip)
{
    return chip->part->segs * nibbles_per_column(chip);
}

static struct ram_place addressed_place(const struct chip *chip)
{
    const unsigned address = ((const struct ht1621 *)chip->decoder)->address;
    return (struct ram_place){address % nibbles_per_column(chip) * NIBBLE_BITS,
                              address / nibbles_per_column(chip)};
}

static void step_address(struct ht1621 *state)
{
    state->address = (uint8_t)bits(state->address + 1U, ADDRESS_BITS - 1, 0);
}

/* Returns whether the address has RAM. If not, raises a finding. */
static bool describe_access(const struct chip *chip, enum severity severity)
{
    const unsigned address = ((const struct ht1621 *)chip->decoder)->address;
    const struct ram_place place = addressed_place(chip);
    if (address < address_count(chip)) {
        CHIP_EXPLAIN(chip, "address %d: SEG%d, COM%d to COM%d", address, place.column, place.row,
                     place.row + NIBBLE_BITS - 1);
        return true;
    }
    CHIP_EXPLAIN(chip, "address %d has no RAM", address);
    CHIP_RAISE(chip, FINDING_POINTER_RANGE, severity,
               "%c has no RAM above address %d, and its data sheet does not say what becomes of an "
               "access there; each address is four bits, so a byte takes two",
               address_count(chip) - 1);
    return false;
}

static void write_nibble(struct chip *chip, unsigned nibble)
{
    /* Many drivers clear more RAM than there is, so zeros past its end are only noted. */
    if (describe_access(chip, nibble ? SEVERITY_WARNING : SEVERITY_NOTE))
        chip_store_nibble(chip, addressed_place(chip), nibble);
    step_address(chip->decoder);
}

static uint8_t peek(const struct chip *chip)
{
    return chip_load_nibble(chip, addressed_place(chip));
}

/* In read-modify-write it is the write that steps the address (page 11). */
static void sent(struct chip *chip)
{
    struct ht1621 *state = chip->decoder;
    const struct ram_place place = addressed_place(chip);
    if (describe_access(chip, SEVERITY_WARNING) && !bit(chip->defined[place.row], place.column))
        CHIP_NOTE(chip, FINDING_UNDEFINED_RAM,
                  "RAM of %c was read before it was written; it is random at power-on, so clear it "
                  "before any read-modify-write");
    if (state->id == ID_READ)
        step_address(state);
}

/* Transfers. */

static void begin(struct chip *chip)
{
    struct ht1621 *state = chip->decoder;
    state->phase = AWAITING_ID;
    state->has_whole_word = false;
}

static unsigned word_bits(const struct chip *chip)
{
    static const unsigned widths[] = {[AWAITING_ID] = ID_BITS,
                                      [COMMANDS] = COMMAND_BITS,
                                      [AWAITING_ADDRESS] = ADDRESS_BITS,
                                      [DATA] = NIBBLE_BITS,
                                      [IGNORING] = 8};
    return widths[((const struct ht1621 *)chip->decoder)->phase];
}

static void ignore_transfer(struct chip *chip, const struct phrase *why)
{
    ((struct ht1621 *)chip->decoder)->phase = IGNORING;
    chip->history.has_ignored = true;
    chip_raise(chip, FINDING_UNKNOWN_COMMAND, SEVERITY_WARNING, chip_now_ns(chip), why);
}

static void take_id(struct chip *chip, unsigned id)
{
    struct ht1621 *state = chip->decoder;
    CHIP_EXPLAIN(chip, "%{no ID|no ID|no ID|no ID|COMMAND|WRITE|READ|no ID}", id);
    state->id = (uint8_t)id;
    state->phase = id == ID_COMMAND ? COMMANDS : AWAITING_ADDRESS;
    if (id < ID_COMMAND || id > ID_READ)
        ignore_transfer(chip,
                        PHRASE("%c ignored a transfer that began with %d%d%d; after CS falls, "
                               "send 100 for commands, 101 to write or 110 to read",
                               bit(id, 2), bit(id, 1), bit(id, 0)));
}

static enum reply write_word(struct chip *chip, unsigned word)
{
    struct ht1621 *state = chip->decoder;
    state->has_whole_word |= state->phase == COMMANDS || state->phase == DATA;
    if (state->phase == AWAITING_ID) {
        take_id(chip, word);
    } else if (state->phase == COMMANDS) {
        ht1621_run_command(chip, word >> 1);
    } else if (state->phase == AWAITING_ADDRESS) {
        CHIP_EXPLAIN(chip, "address %d", word);
        state->address = (uint8_t)word;
        state->phase = DATA;
    } else if (state->phase == DATA && state->id == ID_WRITE) {
        write_nibble(chip, word);
    } else {
        CHIP_EXPLAIN(chip, "ignored");
        if (state->phase == DATA)
            ignore_transfer(chip, PHRASE("%c ignored data after the ID 110, which is READ; clock a "
                                         "read with RD, or send 101 to write"));
    }
    return state->phase == DATA ? REPLY_TURN_ROUND : REPLY_ACK;
}

/* An SPI controller pads a transfer to whole bytes, with up to seven bits that do no harm. */
static void take_rest(struct chip *chip, unsigned rest, unsigned count)
{
    const struct ht1621 *state = chip->decoder;
    (void)rest;
    /* Firmware that sets its pins up may make a stray clock or two, which is no ID. */
    if (state->phase == AWAITING_ID || state->phase == IGNORING ||
        (state->has_whole_word && count < COMMAND_BITS - 1))
        return;
    CHIP_WARN(chip, FINDING_CUT_TRANSFER,
              "%c dropped %{|a command|an address|a nibble}, since CS rose after %d of its %d "
              "bits; hold CS low until the last rising edge of WR",
              state->phase, count, word_bits(chip));
}

static struct phrase locate(const struct chip *chip, unsigned row, unsigned column)
{
    return *PHRASE("address %d, bit D%d", column * nibbles_per_column(chip) + row / NIBBLE_BITS,
                   row % NIBBLE_BITS);
}

static const char *const registers[] = {"address", "SYS_EN", "LCD_ON",  "BIAS_COM", "TIMER_EN",
                                        "WDT_EN",  "IRQ_EN", "TONE_ON", NULL};

static uint8_t inspect(const struct chip *chip, unsigned index)
{
    const struct ht1621 *state = chip->decoder;
    return (const uint8_t[]){state->address,       is_set(chip, SYS_EN),   is_set(chip, LCD_ON),
                             state->bias_com,      is_set(chip, TIMER_EN), is_set(chip, WDT_EN),
                             is_set(chip, IRQ_EN), is_set(chip, TONE_ON)}[index];
}

static struct script script_of(uint32_t value, unsigned bit_count)
{
    struct script script = {.length = (bit_count + 7) / 8};
    script.unsent_bits = 8 * (unsigned)script.length - bit_count;
    for (size_t i = 0; i < script.length; i++)
        script.bytes[i] = (uint8_t)(value >> 8 * (script.length - 1 - i));
    return script;
}

static struct script commands_of(const unsigned *codes, unsigned count)
{
    uint32_t value = ID_COMMAND;
    for (unsigned i = 0; i < count; i++)
        value = value << COMMAND_BITS | codes[i] << 1;
    return script_of(value, ID_BITS + count * COMMAND_BITS);
}

static bool start_up(const struct chip *chip, const struct mode *mode, struct start_up *start_up)
{
    const bool exists = is_ht1622(chip)
                            ? mode->mux == 8 && mode->bias == BIAS_QUARTER
                            : mode->mux >= 2 && mode->mux <= 4 && mode->bias != BIAS_QUARTER;
    if (!exists || mode->frame_inversion)
        return false;
    /* RC, SYS EN and BIAS & COM; then LCD ON. */
    const unsigned codes[] = {0x18, 0x01, 0x20 | (mode->mux - 2) << 2 | (mode->bias == BIAS_THIRD)};
    *start_up = (struct start_up){{commands_of(codes, is_ht1622(chip) ? 2 : 3)},
                                  commands_of((const unsigned[]){0x03}, 1)};
    return true;
}

static struct script set_pointer(const struct chip *chip, unsigned place)
{
    return script_of(ID_WRITE << ADDRESS_BITS | place,
                     place < address_count(chip) ? ID_BITS + ADDRESS_BITS : 0);
}

_Static_assert(sizeof(struct ht1621) <= MAX_DECODER_SIZE, "the host copies it");

const struct family ht1621_family = {
    .state_size = sizeof(struct ht1621),
    .reset = ht1621_reset,
    .begin = begin,
    .word_bits = word_bits,
    .write_word = write_word,
    .take_rest = take_rest,
    .peek = peek,
    .sent = sent,
    .output = ht1621_output,
    .next_output_change_ns = ht1621_next_output_change_ns,
    .locate = locate,
    .registers = registers,
    .inspect = inspect,
    .start_up = start_up,
    .set_pointer = set_pointer,
    .enable_advice = "send SYS EN (01h) and LCD ON (03h)",
    .drops_spare_coms = true,
};
