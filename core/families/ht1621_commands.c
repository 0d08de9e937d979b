/* Pages are those of the HT1621 data sheet, revision 1.30, and of the HT1622's, revision 2.70. */
#include "core/families/ht1621_commands.h"

/* Periods of the time base until the watchdog's (WDT's) flag is set. */
#define WDT_PERIODS 4

/* The sheets give only a typical frequency. */
static const struct clock_limits external_clock = {.max_millihz = INT64_MAX};

/* Page 7: XTAL 32K also takes a clock on OSCI, in place of a crystal. */
static bool is_external(const struct chip *chip)
{
    return is_set(chip, EXT) || (is_set(chip, XTAL) && !chip->options[OPTION_XTAL]);
}

/* From the system clock to 32 kHz. */
static unsigned prescaler_of(const struct chip *chip)
{
    return is_ht1622(chip) || is_set(chip, XTAL) ? 1 : 8;
}

static void update_drive(struct chip *chip)
{
    const struct ht1621 *state = chip->decoder;
    const bool runs = is_set(chip, SYS_EN) || is_external(chip);
    const enum clock_source source = is_external(chip) ? SOURCE_PIN : SOURCE_OSCILLATOR;
    const unsigned mux = state->bias_com ? 2 + bits(state->bias_com, 3, 2) : chip->part->coms;
    const enum bias bias = state->bias_com && !bit(state->bias_com, 0) ? BIAS_HALF : BIAS_THIRD;
    const int64_t millihz = prescaler_of(chip) == 1 ? HERTZ(32768) : HERTZ(256000);

    const struct drive drive = {
        .enabled = is_set(chip, LCD_ON) && runs,
        .blank_reason = is_set(chip, LCD_ON) && !runs
                            ? "has had LCD ON, but its oscillator is off; send SYS EN (01h)"
                            : NULL,
        .mux = mux,
        .bias = is_ht1622(chip) ? BIAS_QUARTER : bias,
        .mode_is_unset = !is_ht1622(chip) && !state->bias_com,
        .has_slow_clock = is_set(chip, XTAL) && !is_external(chip),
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

/* The defaults of the command summary. RAM keeps its noise. */
void ht1621_reset(struct chip *chip)
{
    *(struct ht1621 *)chip->decoder = (struct ht1621){.rate = 7, .base_origin = chip_cycles(chip)};
    update_drive(chip);
}

/* IRQ, BZ and BZb are not stepped: they are functions of the number of system clocks so far. */

static int64_t base_cycles(const struct chip *chip)
{
    return (int64_t)prescaler_of(chip) * 32768 >> ((const struct ht1621 *)chip->decoder)->rate;
}

static int64_t half_tone_cycles(const struct chip *chip)
{
    return (int64_t)prescaler_of(chip) * (is_set(chip, TONE_2K) ? 8 : 4);
}

enum logic ht1621_output(const struct chip *chip, enum timer_pin pin)
{
    const struct ht1621 *state = chip->decoder;
    const bool runs = chip->drive.source != SOURCE_NONE;
    if (pin != TIMER_IRQ)
        return logic_of(runs && is_set(chip, TONE_ON) &&
                        chip_cycles(chip) / half_tone_cycles(chip) % 2 == (pin == TIMER_BZ));
    const int64_t elapsed = chip_cycles(chip) - state->base_origin;
    const bool base_is_low = elapsed / (base_cycles(chip) / 2) % 2;
    const bool timed_out = elapsed >= (WDT_PERIODS - state->wdt_periods) * base_cycles(chip);
    const bool pulls = is_set(chip, TIMER_EN) && base_is_low;
    const bool wdt_pulls = is_set(chip, WDT_EN) && timed_out;
    return runs && is_set(chip, IRQ_EN) && (pulls || wdt_pulls) ? LOGIC_LOW : LOGIC_FLOATING;
}

static int64_t next_step_ns(const struct chip *chip, int64_t origin, int64_t step)
{
    const int64_t cycles = chip_cycles(chip);
    return counter_reaches_ns(&chip->scan.counter, cycles - (cycles - origin) % step + step);
}

int64_t ht1621_next_output_change_ns(const struct chip *chip)
{
    const int64_t origin = ((const struct ht1621 *)chip->decoder)->base_origin;
    /* The WDT's flag too is set on a step of the time base. */
    return earlier(is_set(chip, TONE_ON) ? next_step_ns(chip, 0, half_tone_cycles(chip)) : NEVER,
                   is_set(chip, IRQ_EN) ? next_step_ns(chip, origin, base_cycles(chip) / 2)
                                        : NEVER);
}

/* What a command does besides changing flags. */
enum action {
    STOPS_OSCILLATOR = 1,
    CLEARS_TIMER,
    CLEARS_WDT,
    SETS_BIAS,
    SETS_RATE,
    STARTS_TEST,
    IS_UNKNOWN,
};

#define HT1621 VARIANT_HT1621
#define HT1622 VARIANT_HT1622
#define BOTH (HT1621 | HT1622)

/* Pages 12 and 13 of both. The first row that fits counts. */
static const struct command {
    uint8_t opcode, mask, variants;
    const char *name;
    uint16_t clears, sets;
    enum action action;
} commands[] = {
    {0x00, 0xFF, BOTH, "SYS DIS", .action = STOPS_OSCILLATOR},
    {0x01, 0xFF, BOTH, "SYS EN", .sets = SYS_EN},
    {0x02, 0xFF, BOTH, "LCD OFF", .clears = LCD_ON},
    {0x03, 0xFF, BOTH, "LCD ON", .sets = LCD_ON},
    {0x04, 0xFF, BOTH, "TIMER DIS", .clears = TIMER_EN},
    /* Page 8: the time base and the WDT exclude each other only on the HT1621. */
    {0x05, 0xFF, HT1621, "WDT DIS", .clears = WDT_EN | TIMER_EN},
    {0x06, 0xFF, HT1621, "TIMER EN", .clears = WDT_EN, .sets = TIMER_EN},
    {0x07, 0xFF, HT1621, "WDT EN", .clears = TIMER_EN, .sets = WDT_EN},
    {0x05, 0xFF, HT1622, "WDT DIS", .clears = WDT_EN},
    {0x06, 0xFF, HT1622, "TIMER EN", .sets = TIMER_EN},
    {0x07, 0xFF, HT1622, "WDT EN", .sets = WDT_EN},
    {0x08, 0xFF, BOTH, "TONE OFF", .clears = TONE_ON},
    {0x09, 0xFF, HT1621, "TONE ON", .sets = TONE_ON},
    {0x0C, 0xFE, HT1621, "CLR TIMER", .action = CLEARS_TIMER},
    {0x0D, 0xFF, HT1622, "CLR TIMER", .action = CLEARS_TIMER},
    {0x0E, 0xFE, HT1621, "CLR WDT", .action = CLEARS_WDT},
    {0x0F, 0xFF, HT1622, "CLR WDT", .action = CLEARS_WDT},
    {0x14, 0xFC, HT1621, "XTAL 32K", .clears = EXT, .sets = XTAL},
    {0x18, 0xFC, BOTH, "RC %{256K|32K}", .clears = XTAL | EXT},
    {0x1C, 0xFC, BOTH, "EXT %{256K|32K}", .clears = XTAL, .sets = EXT},
    {0x20, 0xF8, HT1621, .action = SETS_BIAS},
    {0x28, 0xFC, HT1621, .action = SETS_BIAS},
    {0x40, 0xE0, HT1621, "TONE 4K", .clears = TONE_2K},
    {0x60, 0xE0, HT1621, "TONE 2K", .sets = TONE_2K},
    {0x40, 0xE0, HT1622, "TONE 4K", .clears = TONE_2K, .sets = TONE_ON},
    {0x60, 0xF0, HT1622, "TONE 2K", .sets = TONE_2K | TONE_ON},
    {0x80, 0xE8, BOTH, "IRQ DIS", .clears = IRQ_EN},
    {0x88, 0xE8, BOTH, "IRQ EN", .sets = IRQ_EN},
    {0xA0, 0xE0, HT1621, .action = SETS_RATE},
    {0xA0, 0xE8, HT1622, .action = SETS_RATE},
    {0xE0, 0xFF, BOTH, "TEST", .action = STARTS_TEST},
    {0xE3, 0xFF, BOTH, .name = "NORMAL"},
    {0x00, 0x00, BOTH, "not a command", .action = IS_UNKNOWN},
};

static void change_settings(struct chip *chip, const struct command *command, unsigned code)
{
    struct ht1621 *state = chip->decoder;
    state->flags = (state->flags & ~(unsigned)command->clears) | command->sets;
    /* SYS DIS turns the bias generator off too, but has no effect on an external clock (page 8). */
    if (command->action == STOPS_OSCILLATOR && !is_external(chip))
        state->flags &= ~(unsigned)(SYS_EN | LCD_ON);
    if (command->action == SETS_BIAS) {
        CHIP_EXPLAIN(chip, "BIAS %{1/2|1/3}, %d commons", bit(code, 0), 2 + bits(code, 3, 2));
        state->bias_com = (uint8_t)code;
    } else if (command->action == SETS_RATE) {
        state->rate = (uint8_t)bits(code, 2, 0);
        CHIP_EXPLAIN(chip, "F%d", 1 << state->rate);
    } else {
        CHIP_EXPLAIN(chip, command->name, is_ht1622(chip));
    }
}

void ht1621_run_command(struct chip *chip, unsigned code)
{
    struct ht1621 *state = chip->decoder;
    const int64_t old_period = base_cycles(chip);
    const int64_t elapsed = chip_cycles(chip) - state->base_origin;
    const struct command *command = commands;
    while ((code & command->mask) != command->opcode || !(command->variants & chip->part->variant))
        command++;
    change_settings(chip, command, code);
    if (command->action == STARTS_TEST || command->action == IS_UNKNOWN)
        CHIP_WARN(chip, FINDING_UNKNOWN_COMMAND,
                  "%x is %{not a command|the maker's test mode} of %c; a command is the ID 100, "
                  "eight bits of code from the MSB, and one more bit",
                  code, command->action == STARTS_TEST);

    /* The time base stays at the same fraction of its period, and the WDT keeps its count. */
    state->base_origin = chip_cycles(chip) - elapsed % old_period * base_cycles(chip) / old_period;
    state->wdt_periods = earlier(state->wdt_periods + elapsed / old_period, WDT_PERIODS);
    if (command->action == CLEARS_TIMER || (command->action == CLEARS_WDT && !is_ht1622(chip)))
        state->base_origin = chip_cycles(chip);
    if (command->action == CLEARS_WDT)
        state->wdt_periods = 0;
    update_drive(chip);
    if (chip->drive.enabled && is_set(chip, XTAL) && !is_external(chip))
        CHIP_NOTE(chip, FINDING_NO_CLOCK,
                  "%c is enabled on XTAL 32K, and is taken to have a crystal; if the board has "
                  "none, its clock would stand still, so send RC 256K (18h)");
    /* Data fills the RAM alike in every mode, so it does not matter which came first. */
    chip->history.mux_at_first_write = chip->drive.mux;
}
