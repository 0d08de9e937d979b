/*
 * The LCD controller of the STM32L0, L1 and L4. The registers and their fields are those of ST's
 * device headers, and sections are those of RM0367. docs/parts/stm32lcd.md lists what is assumed.
 */
#include "core/chip.h"
#include "support/fields.h"

enum {
    CR = 0x00,
    FCR = 0x04,
    SR = 0x08,
    CLR = 0x0C,
    RAM = 0x14, /* two words for each COM */
};

/* A field is its mask. */
enum {
    /* LCD_CR */
    LCDEN = 1 << 0,
    VSEL = 1 << 1,
    DUTY = 7 << 2,
    BIAS = 3 << 5,
    MUX_SEG = 1 << 7,
    BUFEN = 1 << 8,
    PROTECTED_BY_ENS = VSEL | DUTY | BIAS | MUX_SEG | BUFEN,
    /* LCD_FCR */
    HD = 1 << 0,
    SOFIE = 1 << 1,
    UDDIE = 1 << 3,
    PON = 7 << 4,
    DEAD = 7 << 7,
    CC = 7 << 10,
    BLINKF = 7 << 13,
    BLINK = 3 << 16,
    DIV = 15 << 18,
    PS = 15 << 22,
    FCR_FIELDS = HD | SOFIE | UDDIE | PON | DEAD | CC | BLINKF | BLINK | DIV | PS,
    /* LCD_SR. LCD_CLR has a bit in the place of SOF and of UDD. */
    ENS = 1 << 0,
    SOF = 1 << 1,
    UDR = 1 << 2,
    UDD = 1 << 3,
    RDY = 1 << 4,
    FCRSF = 1 << 5,
};

enum {
    LAST_DUTY = 4,
    LAST_BIAS = 2,
    SYNC_CYCLES = 2, /* of LCDCLK, from a write to LCD_FCR until FCRSF */
    SHARED_PINS = 4, /* COM4 to COM7, which are SEGs below 1/8 duty */
};

/* Section 17.4.1. */
#define MAX_LCDCLK HERTZ(1000000)

/* By DUTY and BIAS. A reserved value acts as the last one that is not. */
static const unsigned muxes[] = {1, 2, 3, 4, 8, 8, 8, 8};
static const enum bias biases[] = {BIAS_QUARTER, BIAS_HALF, BIAS_THIRD, BIAS_THIRD};

struct stm32lcd {
    uint32_t cr, fcr;
    /* When SOF and FCRSF are set: in the past while they are, and NEVER if nothing will set them.
     */
    int64_t sof_ns, fcrsf_ns;
};

/* The drive. */

/* Section 17.4.2: cycles of LCDCLK in one phase, which is one line of the scan. */
static unsigned phase_cycles(uint32_t fcr)
{
    return (16 + field(fcr, DIV)) << field(fcr, PS);
}

static int32_t contrast_uv(uint32_t fcr)
{
    static const int32_t mv[MAX_CONTRAST + 1] = {2600, 2730, 2860, 2990, 3120, 3260, 3400, 3550};
    return 1000 * mv[field(fcr, CC)];
}

/* Half a blink is 2^(BLINKF + 2) phases. The scan counts it in whole pairs of frames. */
static unsigned blink_frames(uint32_t fcr, const struct drive *drive)
{
    const unsigned pair_phases = drive_frame_slots(drive);
    const unsigned pairs = ((4U << field(fcr, BLINKF)) + pair_phases / 2) / pair_phases;
    return fcr & BLINK ? 2 * (pairs ? pairs : 1) : 0;
}

/* A CPU knows its pins. Without one, the last four SEGs give way to COM4 to COM7 or to MUX_SEG. */
static void choose_outputs(const struct chip *chip, struct drive *drive)
{
    const struct stm32lcd *state = chip->decoder;
    const struct on_chip *own = &chip->on_chip;
    drive->coms = (uint8_t)low_bits(drive->mux);
    if (own->has_cpu) {
        drive->open_coms = drive->coms & (uint8_t)~own->inputs.coms;
        drive->open_segs = low_bits(chip->part->segs) & ~own->inputs.segs;
        drive->coms &= own->inputs.coms;
        drive->segs = own->inputs.segs;
    } else {
        const bool shares_pins = drive->mux == MAX_COMS || state->cr & MUX_SEG;
        drive->segs = low_bits(drive->ram_columns - (shares_pins ? SHARED_PINS : 0));
    }
}

static struct drive drive_of(const struct chip *chip)
{
    static const enum blink_area areas[] = {BLINKS_ALL, BLINKS_SEG0_ON_COM0, BLINKS_SEG0,
                                            BLINKS_ALL};
    const struct stm32lcd *state = chip->decoder;
    const int64_t lcdclk = chip->on_chip.inputs.clock_millihz;
    const unsigned mux = muxes[field(state->cr, DUTY)];
    struct drive drive = {
        /* It takes LCDCLK to start the outputs, and they stand still if it stops. */
        .enabled = state->cr & LCDEN && (lcdclk || chip->drive.enabled),
        .has_last_frame = true,
        .mux = mux,
        .bias = mux == 1 ? BIAS_STATIC : biases[field(state->cr, BIAS)],
        .frame_inversion = true,
        .dead_lines = field(state->fcr, DEAD),
        .step_up_uv = state->cr & VSEL ? 0 : contrast_uv(state->fcr),
        .ram_rows = chip->part->coms,
        .ram_columns = chip->options[OPTION_44_SEGS] ? 44 : chip->part->segs,
        .blink_area = areas[field(state->fcr, BLINK)],
    };
    /* A slot is half a phase, so the scan counts both edges of LCDCLK. */
    drive.frame_cycles = drive_frame_slots(&drive) * phase_cycles(state->fcr);
    if (drive.enabled || chip->drive.enabled) {
        drive.source = SOURCE_OSCILLATOR;
        drive.oscillator_millihz = earlier(2 * lcdclk, CLOCK_MAX_MILLIHZ);
    }
    drive.blink_frames = blink_frames(state->fcr, &drive);
    choose_outputs(chip, &drive);
    return drive;
}

/* When the next odd frame begins, or else the next of either kind. */
static int64_t next_frame_ns(const struct chip *chip, bool odd_only)
{
    const struct stm32lcd *state = chip->decoder;
    const struct drive *drive = &chip->drive;
    if (!(state->cr & LCDEN) || !drive->enabled)
        return NEVER;
    struct scan scan = chip->scan;
    scan_advance(&scan, drive, chip->ram, chip_now_ns(chip));
    const int64_t odd = scan.frame_start - scan.frame % 2 * drive->frame_cycles;
    const int64_t even = odd + 2 * (int64_t)drive->mux * scan.slot_cycles;
    return counter_reaches_ns(&scan.counter, !odd_only && chip_cycles(chip) < even
                                                 ? even
                                                 : odd + 2 * (int64_t)drive->frame_cycles);
}

/* Finds the times of the flags and of the update that are yet to come. */
static void schedule(struct chip *chip)
{
    struct stm32lcd *state = chip->decoder;
    struct on_chip *own = &chip->on_chip;
    const int64_t now_ns = chip_now_ns(chip);
    const struct clock lcdclk = clock_start(now_ns, own->inputs.clock_millihz);
    if (state->sof_ns > now_ns)
        state->sof_ns = next_frame_ns(chip, false);
    if (state->fcrsf_ns == NEVER || (state->fcrsf_ns > now_ns && !clock_runs(&lcdclk)))
        state->fcrsf_ns = clock_cycle_ns(&lcdclk, SYNC_CYCLES);
    own->update_ns = own->update_is_requested ? next_frame_ns(chip, true) : NEVER;
    own->needs_clock = state->cr & LCDEN || state->fcrsf_ns == NEVER;
}

static void apply(struct chip *chip)
{
    const struct drive drive = drive_of(chip);
    /* A display that starts begins with an odd frame, so its scan is first stopped. */
    if (drive.enabled && !chip->drive.enabled) {
        struct drive stopped = chip->drive;
        stopped.source = SOURCE_NONE;
        stopped.oscillator_millihz = 0;
        chip_set_drive(chip, &stopped);
    }
    chip_set_drive(chip, &drive);
    schedule(chip);
    if (drive.enabled && chip->on_chip.inputs.clock_millihz > MAX_LCDCLK)
        CHIP_NOTE(chip, FINDING_BUS_TIMING,
                  "LCDCLK was %f; %c allows at most %f, so divide HSE further",
                  chip->on_chip.inputs.clock_millihz, MAX_LCDCLK);
}

static void reset(struct chip *chip)
{
    struct on_chip *own = &chip->on_chip;
    *(struct stm32lcd *)chip->decoder = (struct stm32lcd){.sof_ns = NEVER, .fcrsf_ns = LONG_AGO};
    for (unsigned row = 0; row < MAX_COMS; row++) {
        chip->ram[row] = own->buffer[row] = 0;
        chip->defined[row] = low_bits(chip->part->segs);
    }
    own->update_is_requested = own->update_is_done = false;
    own->unrequested_ns = NEVER;
    own->lost_words = 0;
    struct drive drive = drive_of(chip);
    drive.has_last_frame = false;
    chip_set_drive(chip, &drive);
    schedule(chip);
}

/* The registers. */

static uint32_t status(const struct chip *chip)
{
    const struct stm32lcd *state = chip->decoder;
    const int64_t now_ns = chip_now_ns(chip);
    return to_field(state->cr & LCDEN || chip->drive.enabled, ENS) |
           to_field(state->sof_ns <= now_ns, SOF) |
           to_field(chip->on_chip.update_is_requested, UDR) |
           to_field(chip->on_chip.update_is_done, UDD) | to_field(chip->drive.enabled, RDY) |
           to_field(state->fcrsf_ns <= now_ns, FCRSF);
}

static int64_t next_status_change_ns(const struct chip *chip)
{
    const struct stm32lcd *state = chip->decoder;
    const int64_t now_ns = chip_now_ns(chip);
    return earlier(earlier(state->sof_ns > now_ns ? state->sof_ns : NEVER,
                           state->fcrsf_ns > now_ns ? state->fcrsf_ns : NEVER),
                   earlier(chip->on_chip.update_ns, chip->last_frame_ends_ns));
}

static uint32_t read_register(const struct chip *chip, uint32_t offset)
{
    const struct stm32lcd *state = chip->decoder;
    if (offset < RAM)
        return (const uint32_t[]){state->cr, state->fcr, status(chip), 0, 0}[offset / 4];
    const unsigned word = (offset - RAM) / 4;
    return (uint32_t)(chip->on_chip.buffer[word / 2] >> 32 * (word % 2));
}

static void write_cr(struct chip *chip, uint32_t value)
{
    struct stm32lcd *state = chip->decoder;
    const uint32_t kept = status(chip) & ENS ? PROTECTED_BY_ENS : 0;
    /* A write of 0 is a usual way to disable the display. */
    if ((value ^ state->cr) & kept && value != 0)
        CHIP_NOTE(chip, FINDING_WRITE_PROTECTED,
                  "%c ignored a change of DUTY, BIAS, VSEL, MUX_SEG or BUFEN, since ENS was set; "
                  "clear LCDEN and wait until ENS is 0 first");
    const uint32_t cr = (state->cr & kept) | (value & (LCDEN | PROTECTED_BY_ENS) & ~kept);
    CHIP_EXPLAIN(chip,
                 "display %{off|on}, %{static|1:2|1:3|1:4|1:8|DUTY 5|DUTY 6|DUTY 7}, bias "
                 "%{1/4|1/2|1/3|reserved}, %{internal|external} V_LCD%{|, MUX_SEG}",
                 cr & LCDEN, field(cr, DUTY), field(cr, BIAS), field(cr, VSEL), field(cr, MUX_SEG));
    if (cr & LCDEN && (field(cr, DUTY) > LAST_DUTY || field(cr, BIAS) > LAST_BIAS))
        CHIP_WARN(chip, FINDING_RESERVED_BITS,
                  "%c was enabled with DUTY %d and BIAS %d, of which one is reserved; DUTY is 0 to "
                  "4, and BIAS is 0 for 1/4, 1 for 1/2 or 2 for 1/3",
                  field(cr, DUTY), field(cr, BIAS));
    chip->history.was_enabled |= cr & LCDEN;
    state->cr = cr;
    apply(chip);
}

static void write_fcr(struct chip *chip, uint32_t fcr)
{
    struct stm32lcd *state = chip->decoder;
    CHIP_EXPLAIN(chip,
                 "a phase is LCDCLK / %d, contrast %d (%v), dead time %d%{|, SEG0 on COM0 blinks|, "
                 "SEG0 blinks|, all blinks}%{|, SOFIE|, UDDIE|, SOFIE, UDDIE}",
                 phase_cycles(fcr), field(fcr, CC), contrast_uv(fcr), field(fcr, DEAD),
                 field(fcr, BLINK), field(fcr, SOFIE) + 2 * field(fcr, UDDIE));
    state->fcr = fcr & FCR_FIELDS;
    state->fcrsf_ns = NEVER;
    apply(chip);
}

static void write_sr(struct chip *chip, uint32_t value)
{
    if (!(value & UDR))
        return;
    CHIP_EXPLAIN(chip, "update requested");
    chip->on_chip.update_is_requested = true;
    chip->on_chip.unrequested_ns = NEVER;
    schedule(chip);
}

static void write_clr(struct chip *chip, uint32_t value)
{
    CHIP_EXPLAIN(chip, "clears %{nothing|SOF|UDD|SOF and UDD}",
                 field(value, SOF) + 2 * field(value, UDD));
    if (value & SOF)
        ((struct stm32lcd *)chip->decoder)->sof_ns = NEVER;
    if (value & UDD)
        chip->on_chip.update_is_done = false;
    schedule(chip);
}

static void write_ram(struct chip *chip, unsigned word, uint32_t value)
{
    struct on_chip *own = &chip->on_chip;
    const unsigned row = word / 2;
    const unsigned first = 32 * (word % 2);
    const uint64_t mask = (uint64_t)UINT32_MAX << first & low_bits(chip->drive.ram_columns);
    const uint64_t changes = (own->buffer[row] ^ (uint64_t)value << first) & mask;
    CHIP_EXPLAIN(chip, "COM%d, from SEG%d%{|; ignored, since UDR is set}", row, first,
                 own->update_is_requested);
    own->lost_words &= ~(UINT32_C(1) << word);
    chip->history.ram_was_written |= changes != 0;
    chip->history.stored[row] |= own->update_is_requested ? 0 : mask;
    if (!changes)
        return;
    if (own->update_is_requested) {
        own->lost_words |= UINT32_C(1) << word;
        own->lost_ns = chip_now_ns(chip);
        CHIP_NOTE(chip, FINDING_WRITE_PROTECTED,
                  "%c ignored a write to LCD_RAM%d, since UDR was still set; wait until UDR is 0 "
                  "before writing",
                  word);
        return;
    }
    own->buffer[row] ^= changes;
    own->unrequested_ns = earlier(own->unrequested_ns, chip_now_ns(chip));
}

static void write_register(struct chip *chip, struct register_write write)
{
    if (write.offset == CR)
        write_cr(chip, write.value);
    else if (write.offset == FCR)
        write_fcr(chip, write.value);
    else if (write.offset == SR)
        write_sr(chip, write.value);
    else if (write.offset == CLR)
        write_clr(chip, write.value);
    else
        write_ram(chip, (write.offset - RAM) / 4, write.value);
}

static const char *const names[] = {
    "CR",   "FCR",  "SR",   "CLR",  "",      "RAM0",  "RAM1",  "RAM2",  "RAM3",  "RAM4",  "RAM5",
    "RAM6", "RAM7", "RAM8", "RAM9", "RAM10", "RAM11", "RAM12", "RAM13", "RAM14", "RAM15", NULL};

static struct phrase locate(const struct chip *chip, unsigned row, unsigned column)
{
    (void)chip;
    return *PHRASE("LCD_RAM%d, bit %d", 2 * row + column / 32, column % 32);
}

static const char *const fields[] = {"LCDEN", "VSEL", "DUTY", "BIAS",  "MUX_SEG", "PS", "DIV", "CC",
                                     "DEAD",  "PON",  "HD",   "BLINK", "BLINKF",  "SR", NULL};

static uint8_t inspect(const struct chip *chip, unsigned index)
{
    static const uint32_t of_cr[] = {LCDEN, VSEL, DUTY, BIAS, MUX_SEG};
    static const uint32_t of_fcr[] = {PS, DIV, CC, DEAD, PON, HD, BLINK, BLINKF};
    const struct stm32lcd *state = chip->decoder;
    if (index < COUNT_OF(of_cr))
        return (uint8_t)field(state->cr, of_cr[index]);
    const size_t in_fcr = index - COUNT_OF(of_cr);
    return (uint8_t)(in_fcr < COUNT_OF(of_fcr) ? field(state->fcr, of_fcr[in_fcr]) : status(chip));
}

/* Setting it up. */

static bool has_mode(const struct chip *chip, const struct mode *mode, struct start_up *start_up)
{
    (void)chip;
    *start_up = (struct start_up){0};
    return mode->frame_inversion && (mode->mux <= 4 || mode->mux == MAX_COMS);
}

/* The PS and DIV that come nearest to the frame rate. */
static uint32_t dividers_for(const struct register_set_up *wanted)
{
    const int64_t pair_phases = 2 * wanted->mode.mux + wanted->dead_lines;
    uint32_t best = 0;
    int64_t least_miss = INT64_MAX;
    for (unsigned both = 0; both <= field(PS | DIV, PS | DIV); both++) {
        const uint32_t fcr = to_field(both, PS | DIV);
        const int64_t error =
            2 * wanted->clock_millihz / (pair_phases * phase_cycles(fcr)) - wanted->frame_millihz;
        if (later(error, -error) < least_miss) {
            least_miss = later(error, -error);
            best = fcr;
        }
    }
    return best;
}

static size_t set_up(const struct register_set_up *wanted,
                     struct register_write writes[MAX_SET_UP_WRITES])
{
    const struct mode *mode = &wanted->mode;
    const bool is_external = wanted->contrast == EXTERNAL_VLCD;
    const unsigned duty = mode->mux == MAX_COMS ? LAST_DUTY : mode->mux - 1;
    const unsigned bias = mode->bias == BIAS_HALF ? 1 : mode->bias == BIAS_THIRD ? 2 : 0;
    size_t count = 0;
    writes[count++] = (struct register_write){
        FCR, dividers_for(wanted) | to_field(wanted->dead_lines, DEAD) |
                 (is_external ? 0 : to_field((unsigned)wanted->contrast, CC))};
    writes[count++] = (struct register_write){CR, to_field(duty, DUTY) | to_field(bias, BIAS) |
                                                      to_field(is_external, VSEL) | LCDEN};
    for (unsigned word = 0; word < 2 * mode->mux; word++) {
        const uint32_t value = (uint32_t)(wanted->ram[word / 2] >> 32 * (word % 2));
        if (value)
            writes[count++] = (struct register_write){RAM + 4 * word, value};
    }
    writes[count++] = (struct register_write){SR, UDR};
    return count;
}

_Static_assert(sizeof(struct stm32lcd) <= MAX_DECODER_SIZE, "the host copies it");

const struct family stm32lcd_family = {
    .state_size = sizeof(struct stm32lcd),
    .reset = reset,
    .register_file =
        &(const struct register_file){"LCD_", names, read_register, write_register, apply, set_up},
    .locate = locate,
    .registers = fields,
    .inspect = inspect,
    .next_register_change_ns = next_status_change_ns,
    .start_up = has_mode,
    .enable_advice = "set LCDEN in LCD_CR",
    .drops_spare_coms = true,
};
