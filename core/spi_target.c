#include "core/spi_target.h"

/* A transfer that has had no clock for this long was not just cut off by the end of the run. */
#define IDLE_TRANSFER_NS MILLISECONDS(100)

void spi_target_init(struct spi_target *spi, struct chip *chip)
{
    *spi = (struct spi_target){
        .chip = chip,
        .ce_changed_ns = LONG_AGO,
        .scl_rose_ns = LONG_AGO,
        .scl_fell_ns = LONG_AGO,
        .sdio_changed_ns = LONG_AGO,
        .sampled_ns = LONG_AGO,
        .sdio_floats = true,
        .rd_rose_ns = LONG_AGO,
        .bit_sent_ns = NEVER,
        .output = LOGIC_FLOATING,
        .due_ns = NEVER,
    };
}

/* The least V_DD at which the part would allow that span, or 0. `limit` is in one of its rows. */
static int32_t vdd_that_allows(const struct chip *chip, const struct limit *limit, int64_t span_ns)
{
    const struct spi_limits *rows = chip->part->ratings->spi;
    const size_t offset = (size_t)((const char *)limit - (const char *)rows);
    for (size_t row = offset / sizeof *rows; row-- > 0;) {
        const void *same_limit = (const char *)&rows[row] + offset % sizeof *rows;
        if (!limit_is_broken(chip->observer, same_limit, span_ns))
            return rows[row].min_vdd_uv;
    }
    return 0;
}

static void report(const struct chip *chip, struct violation violation, enum severity severity)
{
    const struct limit *limit = violation.limit;
    const int64_t span_ns = violation.to_ns - violation.from_ns;
    const int32_t vdd_uv = vdd_that_allows(chip, limit, span_ns);
    const struct phrase *addition = PHRASE(
        ". With a V_DD of %v or more this is allowed, so give vdd= if the board has that", vdd_uv);
    const struct finding finding = {FINDING_BUS_TIMING,
                                    severity,
                                    violation.to_ns,
                                    chip,
                                    PHRASE(limit->text, span_ns, limit->min_ns),
                                    vdd_uv ? addition : NULL};
    chip->observer->finding(chip->observer->context, &finding);
}

__attribute__((cold)) static void take_short_span(struct spi_target *spi, const struct limit *limit,
                                                  int64_t since_ns)
{
    const struct chip *chip = spi->chip;
    const int64_t now_ns = chip_now_ns(chip);
    if (!limit_is_broken(chip->observer, limit, now_ns - since_ns) || !chip->powered)
        return;
    if (!spi->defers_violations)
        report(chip, (struct violation){limit, since_ns, now_ns}, SEVERITY_WARNING);
    else if (!spi->violation.limit)
        spi->violation = (struct violation){limit, since_ns, now_ns};
}

static inline void check(struct spi_target *spi, const struct limit *limit, int64_t since_ns)
{
    if (chip_now_ns(spi->chip) - since_ns < limit->min_ns)
        take_short_span(spi, limit, since_ns);
}

static void check_longest(const struct spi_target *spi, int64_t since_ns, bool high)
{
    const struct chip *chip = spi->chip;
    const int64_t span_ns = chip_now_ns(chip) - since_ns;
    /* WR may stand still for any time while RD clocks a read. */
    if (chip->selected && since_ns > spi->rd_rose_ns &&
        span_ns - chip->observer->resolution_ns > spi_limits_of(spi->chip)->longest_pulse_ns)
        CHIP_RAISE(chip, FINDING_BUS_TIMING,
                   chip->observer->has_host_pauses ? SEVERITY_NOTE : SEVERITY_WARNING,
                   "WR %{low|high} time t_CLK was %t; %c allows at most %t: do not pause inside a "
                   "transfer",
                   high, span_ns, spi_limits_of(spi->chip)->longest_pulse_ns);
}

static void emit_event(const struct spi_target *spi, struct bus_event *event)
{
    const struct observer *observer = spi->chip->observer;
    event->spi = true;
    event->time_ns = observer->now_ns;
    event->chip = spi->chip;
    observer->bus_event(observer->context, event);
}

void spi_target_check_read(const struct spi_target *spi)
{
    const struct chip *chip = spi->chip;
    if (chip->data_read_ns < spi->bit_sent_ns)
        return;
    const struct spi_limits *limits = spi_limits_of(chip);
    const int64_t span_ns = chip->data_read_ns - spi->bit_sent_ns;
    if (limit_is_broken(chip->observer, &limits->read_delay, span_ns))
        report(chip, (struct violation){&limits->read_delay, spi->bit_sent_ns, chip->data_read_ns},
               limits->read_delay_is_advice ? SEVERITY_NOTE : SEVERITY_WARNING);
}

/* Ends the bit that the chip is sending, if any, and begins the next or releases the line. */
static void send_bit(struct spi_target *spi, enum logic level)
{
    spi_target_check_read(spi);
    spi->bit_sent_ns = level == LOGIC_FLOATING ? NEVER : chip_now_ns(spi->chip);
    spi->chip->data_read_ns = LONG_AGO;
    spi->next_output = level;
    spi->due_ns = earlier(spi->due_ns, chip_now_ns(spi->chip) + SPI_RESPONSE_NS);
}

void spi_target_run(struct spi_target *spi)
{
    spi->output = spi->next_output;
    spi->due_ns = NEVER;
}

void spi_target_drop(struct spi_target *spi)
{
    spi->sending = spi->is_readable = spi->is_strobed = false;
    spi->output = LOGIC_FLOATING;
    spi->due_ns = spi->bit_sent_ns = NEVER;
}

static void begin(struct spi_target *spi)
{
    spi->defers_violations = chip_takes_words(spi->chip);
    spi->violation.limit = NULL;
    check(spi, &spi_limits_of(spi->chip)->ce_recovery, spi->ce_changed_ns);
    spi->scl_rose_ns = spi->scl_fell_ns = spi->sampled_ns = spi->rd_rose_ns = LONG_AGO;
    spi->clocks = 0;
    emit_event(spi, &(struct bus_event){.kind = BUS_START});
}

static void end(struct spi_target *spi)
{
    const unsigned rest = spi->shift & (unsigned)low_bits(spi->clocks);
    check(spi, &spi_limits_of(spi->chip)->ce_hold, later(spi->scl_rose_ns, spi->rd_rose_ns));
    if (spi_limits_of(spi->chip)->needs_last_fall && spi->scl && spi->clocks == 0 &&
        spi->chip->selected)
        CHIP_NOTE(
            spi->chip, FINDING_BUS_TIMING,
            "CSB of %c rose while SCL was high; by its data sheet it latches a byte as SCL falls "
            "after the eighth bit, so SPI mode 0 is the safe one");
    chip_take_rest(spi->chip, rest, spi->clocks);
    chip_end(spi->chip, spi->clocks > 0);
    emit_event(spi, &(struct bus_event){.kind = BUS_STOP,
                                        .stray_bits = spi->clocks,
                                        .width = chip_takes_words(spi->chip) ? spi->width : 0,
                                        .word = rest});
    /* In mode 0 the last fall of SCL begins a bit that nobody wants. */
    if (spi->sending && !spi->scl && spi->clocks == 0)
        spi->bit_sent_ns = NEVER;
    spi->ce_has_risen = true;
    if (spi->sending || spi->is_strobed || spi->output != LOGIC_FLOATING)
        send_bit(spi, LOGIC_FLOATING);
    spi->sending = spi->is_readable = spi->is_strobed = false;
}

void spi_target_set_ce(struct spi_target *spi, bool high)
{
    if (spi->enabled == !high)
        return;
    spi->enabled = !high;
    if (spi->enabled)
        begin(spi);
    else
        end(spi);
    spi->ce_changed_ns = chip_now_ns(spi->chip);
}

void spi_target_conclude(const struct spi_target *spi)
{
    const struct chip *chip = spi->chip;
    if (!spi->enabled || spi->ce_has_risen || !chip->part->ratings->needs_ce_edges ||
        !chip->history.got_data || chip_now_ns(chip) - spi->scl_rose_ns < IDLE_TRANSFER_NS)
        return;
    /* A CE that fell after power-on has at least initialised the interface once. */
    CHIP_RAISE(chip, FINDING_BUS_STUCK, spi->ce_changed_ns > 0 ? SEVERITY_NOTE : SEVERITY_WARNING,
               "CE of %c has been low since %t, and has never risen; it must not be tied low, so "
               "raise it after each transfer",
               spi->ce_changed_ns);
}

static void take_byte(struct spi_target *spi)
{
    struct chip *chip = spi->chip;
    const struct family *family = chip->part->family;
    struct bus_event event = {
        .kind = spi->sending ? BUS_READ : BUS_WRITE,
        .byte = (uint8_t)spi->shift,
        .model_byte = spi->reply,
    };
    if (!spi->sending && chip->selected && spi->sdio_floats)
        CHIP_WARN(
            chip, FINDING_FLOATING_INPUT,
            "%c took a byte from a data line that nobody drives; %{it cannot be read|a read needs "
            "the R/W bit, 80h, in its address byte}, and a write needs the pin to be an output",
            family->sent != NULL);
    if (spi->sending)
        family->sent(chip);
    else if (chip->selected)
        spi->sending = chip_write(chip, event.byte) == REPLY_TURN_ROUND;
    if (spi->sending)
        spi->reply = family->peek(chip);
    emit_event(spi, &event);
}

static void take_word(struct spi_target *spi)
{
    const unsigned word = spi->shift & (unsigned)low_bits(spi->width);
    if (spi->defers_violations && spi->violation.limit)
        report(spi->chip, spi->violation, SEVERITY_WARNING);
    spi->defers_violations = false;
    spi->is_readable =
        spi->chip->selected && chip_write_word(spi->chip, word, spi->width) == REPLY_TURN_ROUND;
    spi->read_clocks = 0;
    emit_event(spi, &(struct bus_event){.kind = BUS_WRITE, .width = spi->width, .word = word});
    spi->width = chip_word_bits(spi->chip);
}

static void scl_rose(struct spi_target *spi)
{
    const struct spi_limits *limit = spi_limits_of(spi->chip);
    /* The transfer begins with its first clock: a CE line that only bounces is no traffic. */
    if (spi->scl_rose_ns == LONG_AGO) {
        check(spi, &limit->ce_setup, spi->ce_changed_ns);
        chip_begin(spi->chip, false, chip_now_ns(spi->chip));
        spi->width = chip_word_bits(spi->chip);
    } else if (limit->longest_pulse_ns) {
        check_longest(spi, spi->scl_fell_ns, false);
    }
    check(spi, &limit->period, spi->scl_rose_ns);
    check(spi, &limit->low, spi->scl_fell_ns);
    spi->scl_rose_ns = chip_now_ns(spi->chip);
    if (!spi->sending) {
        const bool at_falling_edge =
            spi->sdio_changed_ns <= later(spi->scl_fell_ns, spi->ce_changed_ns);
        check(spi, at_falling_edge ? &limit->fast_clock_setup : &limit->setup,
              spi->sdio_changed_ns);
        spi->sampled_ns = spi->scl_rose_ns;
    }
    spi->shift = spi->shift << 1 | spi->sdio;
    if (++spi->clocks < spi->width)
        return;
    spi->clocks = 0;
    if (chip_takes_words(spi->chip))
        take_word(spi);
    else
        take_byte(spi);
}

static void scl_fell(struct spi_target *spi)
{
    const struct spi_limits *limit = spi_limits_of(spi->chip);
    /* Figure 3 of Holtek's sheets times CS to the falling edge. */
    if (spi->scl_rose_ns == LONG_AGO && chip_takes_words(spi->chip))
        check(spi, &limit->ce_setup, spi->ce_changed_ns);
    check(spi, &limit->high, spi->scl_rose_ns);
    if (limit->longest_pulse_ns)
        check_longest(spi, spi->scl_rose_ns, true);
    spi->scl_fell_ns = chip_now_ns(spi->chip);
    if (spi->sending)
        send_bit(spi, logic_of(bit(spi->reply, 7 - spi->clocks)));
    else if (spi->output != LOGIC_FLOATING)
        send_bit(spi, LOGIC_FLOATING);
}

void spi_target_set_scl(struct spi_target *spi, bool high)
{
    if (spi->scl == high)
        return;
    spi->scl = high;
    if (spi->enabled && high)
        scl_rose(spi);
    else if (spi->enabled)
        scl_fell(spi);
}

static void rd_fell(struct spi_target *spi)
{
    check(spi, &spi_limits_of(spi->chip)->read_high, spi->rd_rose_ns);
    spi->rd_fell_ns = chip_now_ns(spi->chip);
    /* From here on it is the chip that changes DATA. */
    spi->sampled_ns = LONG_AGO;
    spi->is_strobed = true;
    spi->reply = spi->chip->part->family->peek(spi->chip);
    send_bit(spi, logic_of(bit(spi->reply, NIBBLE_BITS - 1 - spi->read_clocks)));
}

static void rd_rose(struct spi_target *spi)
{
    check(spi, &spi_limits_of(spi->chip)->read_low, spi->rd_fell_ns);
    spi->rd_rose_ns = chip_now_ns(spi->chip);
    spi->is_strobed = false;
    spi->read_shift = bits(spi->read_shift << 1 | spi->sdio, NIBBLE_BITS - 1, 0);
    spi->read_clocks = (spi->read_clocks + 1) % NIBBLE_BITS;
    if (spi->read_clocks > 0)
        return;
    spi->chip->part->family->sent(spi->chip);
    emit_event(spi, &(struct bus_event){.kind = BUS_READ,
                                        .width = NIBBLE_BITS,
                                        .word = spi->read_shift,
                                        .byte = (uint8_t)spi->read_shift,
                                        .model_byte = spi->reply});
}

/* Only edges count, so RD may stay low throughout. */
void spi_target_set_rd(struct spi_target *spi, bool high)
{
    if (spi->rd_is_low == !high || spi->chip->part->lacks_rd)
        return;
    spi->rd_is_low = !high;
    if (spi->is_strobed)
        rd_rose(spi);
    else if (!high && spi->is_readable && spi->clocks == 0)
        rd_fell(spi);
}

void spi_target_set_sdio(struct spi_target *spi, enum logic level)
{
    const bool high = level == LOGIC_HIGH;
    spi->sdio_floats = level == LOGIC_FLOATING;
    if (spi->sdio == high)
        return;
    spi->sdio = high;
    if (spi->enabled)
        check(spi,
              spi->scl ? &spi_limits_of(spi->chip)->hold
                       : &spi_limits_of(spi->chip)->fast_clock_hold,
              spi->sampled_ns);
    spi->sdio_changed_ns = chip_now_ns(spi->chip);
}
