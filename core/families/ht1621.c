/*
 * HT1621, TM1621 and HT1622: a three-bit ID, then nine-bit commands, or an address and nibbles.
 * Pages are those of the HT1621 data sheet, revision 1.30, and of the HT1622's, revision 2.70.
 *
 * A part's `variant` is VARIANT_HT1621 or VARIANT_HT1622.
 */
#include "core/families/ht1621_codes.h"
#include "core/families/ht1621_timer.h"

enum {
    ID_COMMAND = 4,
    ID_WRITE = 5, /* and read-modify-write */
    ID_READ = 6,
    ID_BITS = 3,
    ADDRESS_BITS = 6,
    COMMAND_BITS = 9,
};

enum phase {
    AWAITING_ID,
    COMMANDS,
    AWAITING_ADDRESS,
    DATA,
    IGNORING,
};

struct ht1621 {
    enum phase phase;
    uint8_t id, address;
    bool has_whole_word; /* a command or a nibble, in this transfer */

    bool sys_en, lcd_on;
    enum ht1621_command clock; /* XTAL, RC or EXT */
    uint8_t bias_com;          /* the whole code; 0 until there has been one */
    struct ht1621_timer timer;
};

/* The sheets give only a typical frequency. */
static const struct clock_limits external_clock = {.max_millihz = INT64_MAX};

/* The clocks and the outputs. */

/* Page 7: XTAL 32K also takes a clock on OSCI, in place of a crystal. */
static bool is_external(const struct chip *chip)
{
    const struct ht1621 *state = chip->decoder;
    return state->clock == EXT || (state->clock == XTAL && !chip->options[OPTION_XTAL]);
}

/* From the system clock to 32 kHz. */
static unsigned prescaler_of(const struct chip *chip)
{
    return is_ht1622(chip) || ((const struct ht1621 *)chip->decoder)->clock == XTAL ? 1 : 8;
}

static void update_drive(struct chip *chip)
{
    const struct ht1621 *state = chip->decoder;
    const bool runs = state->sys_en || is_external(chip);
    const enum clock_source source = is_external(chip) ? SOURCE_PIN : SOURCE_OSCILLATOR;
    const unsigned mux = state->bias_com ? 2 + bits(state->bias_com, 3, 2) : chip->part->coms;
    const enum bias bias = state->bias_com && !bit(state->bias_com, 0) ? BIAS_HALF : BIAS_THIRD;
    const int64_t millihz = prescaler_of(chip) == 1 ? HERTZ(32768) : HERTZ(256000);

    const struct drive drive = {
        .enabled = state->lcd_on && runs,
        .blank_reason = state->lcd_on && !runs
                            ? "has had LCD ON, but its oscillator is off; send SYS EN (01h)"
                            : NULL,
        .mux = mux,
        .bias = is_ht1622(chip) ? BIAS_QUARTER : bias,
        .mode_is_unset = !is_ht1622(chip) && !state->bias_com,
        .segs = chip_segs(chip),
        .coms = (uint8_t)low_bits(mux),
        .ram_rows = chip->part->coms,
        .ram_columns = chip->part->segs,
        .oscillator_millihz = runs && !is_external(chip) ? millihz : 0,
        .source = runs ? source : SOURCE_NONE,
        /* Page 6 of both: an LCD clock of 256 Hz for each COM, or a frame of 64 Hz. */
        .frame_cycles = is_ht1622(chip) ? 512 : prescaler_of(chip) * 128 * mux,
        .clock_limits = &external_clock,
    };
    chip_set_drive(chip, &drive);
}

static enum logic output(const struct chip *chip, enum timer_pin pin)
{
    const struct ht1621 *state = chip->decoder;
    if (chip->drive.source == SOURCE_NONE)
        return pin == TIMER_IRQ ? LOGIC_FLOATING : LOGIC_LOW;
    return ht1621_timer_output(&state->timer, pin, chip_cycles(chip));
}

static int64_t next_output_change_ns(const struct chip *chip)
{
    const struct ht1621 *state = chip->decoder;
    return ht1621_timer_next_change_ns(&state->timer, &chip->scan.counter, chip_now_ns(chip));
}

/* Commands. */

/*
 * Page 8: on the HT1621, enabling the time base or the WDT disables the other, and WDT DIS stops
 * both. On the HT1622 they are independent.
 */
static void route_irq(struct chip *chip, enum ht1621_command command)
{
    struct ht1621 *state = chip->decoder;
    if (!is_ht1622(chip) && command != TIMER_DIS)
        state->timer.timer_en = state->timer.wdt_en = false;
    if (command == TIMER_EN || command == TIMER_DIS)
        state->timer.timer_en = command == TIMER_EN;
    else
        state->timer.wdt_en = command == WDT_EN;
}

static void apply_command(struct chip *chip, enum ht1621_command command, unsigned code)
{
    struct ht1621 *state = chip->decoder;
    switch (command) {
    case SYS_DIS:
        /* It turns the bias generator off too, but has no effect on an external clock (page 8). */
        if (!is_external(chip))
            state->sys_en = state->lcd_on = false;
        break;
    case SYS_EN:
        state->sys_en = true;
        break;
    case LCD_OFF:
    case LCD_ON:
        state->lcd_on = command == LCD_ON;
        break;
    case TIMER_DIS:
    case WDT_DIS:
    case TIMER_EN:
    case WDT_EN:
        route_irq(chip, command);
        break;
    case TONE_OFF:
    case TONE_ON:
        state->timer.tone_on = command == TONE_ON;
        break;
    case TONE_4K:
    case TONE_2K:
        state->timer.tone_2k = command == TONE_2K;
        state->timer.tone_on |= is_ht1622(chip);
        break;
    case XTAL:
    case RC:
    case EXT:
        state->clock = command;
        break;
    case BIAS_COM:
        state->bias_com = (uint8_t)code;
        break;
    case IRQ_DIS:
    case IRQ_EN:
        state->timer.irq_en = command == IRQ_EN;
        break;
    case RATE:
        state->timer.rate = (uint8_t)bits(code, 2, 0);
        break;
    default:
        break;
    }
}

static void run_command(struct chip *chip, unsigned code)
{
    struct ht1621 *state = chip->decoder;
    const enum ht1621_command command = ht1621_command_of(chip, code);
    const struct ht1621_timer old_timer = state->timer;
    ht1621_explain(chip, command, code);
    if (command == TEST || command == NO_COMMAND)
        chip_warn(chip, FINDING_UNKNOWN_COMMAND,
                  PHRASE("%x is %{not a command|the maker's test mode} of %c; a command is the ID "
                         "100, eight bits of code from the MSB, and one more bit",
                         code, command == TEST));
    apply_command(chip, command, code);

    state->timer.prescaler = prescaler_of(chip);
    ht1621_timer_rebase(&state->timer, &old_timer, chip_cycles(chip));
    if (command == CLR_TIMER || (command == CLR_WDT && !is_ht1622(chip)))
        state->timer.base_origin = chip_cycles(chip);
    if (command == CLR_WDT)
        state->timer.wdt_periods = 0;
    update_drive(chip);
    if (chip->drive.enabled && state->clock == XTAL && !is_external(chip))
        chip_note(chip, FINDING_NO_CLOCK,
                  PHRASE("%c is enabled on XTAL 32K, and is taken to have a crystal; on a board "
                         "without one it would stand still, so there send RC 256K (18h)"));
    /* Data fills the RAM alike in every mode, so it does not matter which came first. */
    chip->history.mux_at_first_write = chip->drive.mux;
}

/* The defaults of the command summary. RAM keeps its noise. */
static void reset(struct chip *chip)
{
    struct ht1621 *state = chip->decoder;
    *state = (struct ht1621){.clock = RC, .timer = {.rate = 7, .base_origin = chip_cycles(chip)}};
    state->timer.prescaler = prescaler_of(chip);
    update_drive(chip);
}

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

/* Returns whether the address has RAM. If not, raises a warning if `warns`, and else a note. */
static bool describe_access(const struct chip *chip, bool warns)
{
    const unsigned address = ((const struct ht1621 *)chip->decoder)->address;
    const struct ram_place place = addressed_place(chip);
    if (address < address_count(chip)) {
        CHIP_EXPLAIN(chip, "address %d: SEG%d, COM%d to COM%d", address, place.column, place.row,
                     place.row + NIBBLE_BITS - 1);
        return true;
    }
    CHIP_EXPLAIN(chip, "address %d has no RAM", address);
    (warns ? chip_warn : chip_note)(
        chip, FINDING_POINTER_RANGE,
        PHRASE("%c has no RAM above address %d, and its data sheet does not say what becomes of "
               "an access there; each address is four bits, so a byte takes two",
               address_count(chip) - 1));
    return false;
}

static void write_nibble(struct chip *chip, unsigned nibble)
{
    /* Many drivers clear more RAM than there is, so zeros past its end are only noted. */
    if (describe_access(chip, nibble != 0))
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
    if (describe_access(chip, true) && !bit(chip->defined[place.row], place.column))
        chip_note(chip, FINDING_UNDEFINED_RAM,
                  PHRASE("RAM of %c was read before it was written; it is random at power-on, so "
                         "clear it before any read-modify-write"));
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
    chip_warn(chip, FINDING_UNKNOWN_COMMAND, why);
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
        run_command(chip, word >> 1);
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
    chip_warn(chip, FINDING_CUT_TRANSFER,
              PHRASE("%c dropped %{|a command|an address|a nibble}, since CS rose after %d of its "
                     "%d bits; hold CS low until the last rising edge of WR",
                     state->phase, count, word_bits(chip)));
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
    return (const uint8_t[]){state->address,      state->sys_en,         state->lcd_on,
                             state->bias_com,     state->timer.timer_en, state->timer.wdt_en,
                             state->timer.irq_en, state->timer.tone_on}[index];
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
    .reset = reset,
    .begin = begin,
    .word_bits = word_bits,
    .write_word = write_word,
    .take_rest = take_rest,
    .peek = peek,
    .sent = sent,
    .output = output,
    .next_output_change_ns = next_output_change_ns,
    .locate = locate,
    .registers = registers,
    .inspect = inspect,
    .start_up = start_up,
    .set_pointer = set_pointer,
    .enable_advice = "send SYS EN (01h) and LCD ON (03h)",
    .drops_spare_coms = true,
};
