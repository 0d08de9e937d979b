/* The controller's fast path for SPI writes, against the same bits taken edge by edge. */
#include "core/spi_fast_path.h"
#include "tests/kit/kit.h"

static const char *const boards[] = {
    "chip pca8561b\n spi write 02 01\n",
    "chip pca8536bt\n",
    "chip bu9795a\n",
    "chip ht1621\n bits 100 00000001 0 00000011 0\n",
    "chip ht1622\n",
    "chip pca8561b\n chip pca8553 ifs=1 name=b\n",
    "chip ht1622\n chip pca8536bt name=b\n",
    "chip pca8553 ifs=1\n chip pca8561a name=b\n",
};

static void take_event(void *text, const struct bus_event *event)
{
    text_add(text, "event %d %02X %X of %u, %u stray, at %lld, after %llu clocks\n", event->kind,
             event->byte, event->word, event->width, event->stray_bits, (long long)event->time_ns,
             (unsigned long long)board->pins.spi.clocks);
}

/* Shows whether a slot that falls inside a byte comes in its turn. */
static void take_slot(void *text, const struct display *display)
{
    text_add(text, "slot at %lld, after %llu clocks\n", (long long)chip_now_ns(display->chip),
             (unsigned long long)board->pins.spi.clocks);
}

/* All that a later edge may be judged by. */
static void add_state(struct text *text)
{
    const struct spi *spi = &board->pins.spi;
    text_add(text, "at %lld: %llu clocks, %d %d\n", (long long)segsim_now(board),
             (unsigned long long)spi->clocks, spi->scl, spi->sdio);
    for (const struct spi_target *at = spi->targets; at < spi->targets + board->chips.count; at++)
        text_add(text, "%lld %lld %lld %lld %lld %X %u %d\n", (long long)at->scl_rose_ns,
                 (long long)at->scl_fell_ns, (long long)at->sdio_changed_ns,
                 (long long)at->sampled_ns, (long long)at->chip->data_read_ns, at->shift,
                 at->clocks, at->output);
}

/* On a limit of one of the parts, or a nanosecond to either side. */
static struct bit_time random_timing(void)
{
    static const struct bit_time edges[] = {
        {150, 80},    {120, 80},    {250, 250},   {100, 300},     {300, 100},     {500, 500},
        {1666, 1666}, {3333, 3333}, {4000, 4000}, {125000, 4000}, {4000, 125000}, {900000, 900000},
    };
    struct bit_time timing = edges[random_below(COUNT_OF(edges))];
    timing.low_ns += (int64_t)random_below(3) - 1;
    timing.high_ns += (int64_t)random_below(3) - 1;
    return timing;
}

static void send_symbols(unsigned chip)
{
    char symbols[64] = "101";
    uint8_t in[sizeof symbols];
    const unsigned first = random_below(2) ? 3 : 0;
    for (unsigned i = first, count = first + random_below(60); i < count; i++)
        symbols[i] = (random_below(20) ? "01" : " ?")[random_below(2)];
    spi_transfer_bits(&board->pins.spi, chip, symbols, in);
}

static void disturb(unsigned chip)
{
    static const enum pin_name pins[] = {PIN_SCK, PIN_SCK, PIN_SDIO, PIN_CE, PIN_RD, PIN_RST};
    static const int32_t supplies_mv[] = {0, 2600, 3300, 5000, 5000};
    if (random_below(4) == 0)
        pins_supply(&board->pins, (struct pin){PIN_VDD, (uint8_t)chip},
                    MILLIVOLTS(supplies_mv[random_below(COUNT_OF(supplies_mv))]));
    else
        pins_drive(&board->pins,
                   (struct pin){(uint8_t)pins[random_below(COUNT_OF(pins))], (uint8_t)chip},
                   (enum logic)random_below(3));
}

static void act(struct text *text)
{
    static const unsigned pauses_ns[] = {1, 39, 80, 3000, 121000, 200000, 2000000};
    struct spi *spi = &board->pins.spi;
    const unsigned last_chip = board->chips.count - 1;
    const unsigned chip =
        chip_bus(board->chips.at[last_chip]) == BUS_SPI ? random_below(last_chip + 1) : 0;
    const unsigned kind = random_below(24);
    if (kind < 2) {
        spi->timing = random_timing();
    } else if (kind == 2) {
        spi->mode = random_below(2) ? random_below(4) : 0;
    } else if (kind < 6) {
        spi_select(spi, chip);
    } else if (kind < 8) {
        spi_deselect(spi, chip);
    } else if (kind < 10) {
        segsim_advance(board, pauses_ns[random_below(COUNT_OF(pauses_ns))]);
    } else if (kind < 12) {
        disturb(chip);
    } else if (kind == 12) {
        send_symbols(chip);
    } else if (kind == 13 && board->pins.i2c.bus.chip_count > 0) {
        /* The answer on I2C is then due inside the next byte on SPI. */
        i2c_start(&board->pins.i2c);
        i2c_send(&board->pins.i2c, 0x70);
    } else {
        const enum segsim_spi_direction direction = random_below(2)   ? SEGSIM_SPI_WRITE
                                                    : random_below(4) ? SEGSIM_SPI_EXCHANGE
                                                                      : SEGSIM_SPI_READ;
        const unsigned byte = random_below(256) & (random_below(2) ? 0xFF : 0x8F);
        text_add(text, "saw %02X\n", spi_shift(spi, direction, (uint8_t)byte));
    }
    add_state(text);
}

static struct text trace_of(unsigned seed, bool may_skip)
{
    struct text text = {0};
    const struct listener listener = {&text, .bus_event = take_event, .sampled = take_slot};
    play("%s wait 2ms\n", boards[seed % COUNT_OF(boards)]);
    segsim_set_skipping(board, may_skip);
    events_listen(&board->events, &listener);
    random_seed(seed);
    for (unsigned step = 0; step < 150; step++)
        act(&text);
    events_leave(&board->events, &listener);
    for (size_t i = 0; i < board->findings.count; i++)
        text_add(&text, "%s x%d\n", board->findings.entries[i].message,
                 (int)board->findings.entries[i].count);
    return text;
}

TEST(the_fast_path_gives_the_same_state_events_and_findings_as_stepping)
{
    for (unsigned seed = 0; seed < 240; seed++) {
        struct text fast = trace_of(seed, true);
        struct text stepped = trace_of(seed, false);
        if (strcmp(text_chars(&fast), text_chars(&stepped)) != 0)
            fail_msg("seed %u gives another trace on the fast path", seed);
        text_free(&fast);
        text_free(&stepped);
    }
}

/* How many clocks of the second byte of a transfer the fast path would take. */
static unsigned fast_clocks(const char *part, int64_t low_ns, int64_t high_ns)
{
    play("chip %s\n wait 2ms\n", part);
    struct spi *spi = &board->pins.spi;
    spi->timing = (struct bit_time){low_ns, high_ns};
    spi_select(spi, 0);
    spi_shift(spi, SEGSIM_SPI_WRITE, 0x04);
    return spi_fast_path_clocks(&spi->targets[0], spi->timing, 8);
}

/* The PCA8561 needs t_LOW 150 ns and t_HIGH 80 ns, and the BU9795A a cycle of 400 ns. */
TEST(clocks_on_the_limits_take_the_fast_path_and_those_past_them_do_not)
{
    assert_int_equal(fast_clocks("pca8561b", 150, 80), 7);
    assert_int_equal(fast_clocks("pca8561b", 149, 80), 0);
    assert_int_equal(fast_clocks("pca8561b", 150, 79), 0);
    assert_int_equal(fast_clocks("bu9795a", 200, 200), 7);
    assert_int_equal(fast_clocks("bu9795a", 200, 199), 0);
}

RUN_TESTS(T(the_fast_path_gives_the_same_state_events_and_findings_as_stepping),
          T(clocks_on_the_limits_take_the_fast_path_and_those_past_them_do_not))
