/* The controller's fast path for whole bytes, against the same bytes taken edge by edge. */
#include "tests/sim/bus/i2c_trace.h"

#include <segsim/traffic.h>

static void take_event(void *text, const struct bus_event *event)
{
    text_add(text, "\n%d %02X %d %u at %lld, notified at %lld\n", event->kind, event->byte,
             event->acknowledged, event->stray_bits, (long long)event->time_ns,
             (long long)segsim_now(board));
}

/* Shows whether a slot that falls inside a transfer comes in its turn. */
static void take_slot(void *text, const struct display *display)
{
    text_add(text, "slot at %lld ", (long long)chip_now_ns(display->chip));
}

/* On a limit of Fast-mode, or of the filter, or a nanosecond to either side. */
static struct i2c_clocking random_clocking(void)
{
    static const struct i2c_clocking edges[] = {
        {300, 1300, 1200},       {300, 1900, 600},        {150, 1400, 1200},
        {1300, 1400, 1200},      {300, 5000, 5000},       {300, 4700, 5300},
        {300, 1562500, 1562500}, {300, 1388900, 1388900}, {300, 4166700, 4166700},
    };
    struct i2c_clocking clocking = edges[random_below(COUNT_OF(edges))];
    clocking.hold_ns += (int64_t)random_below(3) - 1;
    clocking.low_ns += (int64_t)random_below(3) - 1;
    clocking.high_ns += (int64_t)random_below(3) - 1;
    return clocking;
}

static void set_clocking(struct i2c_clocking clocking)
{
    struct i2c *i2c = &board->pins.i2c;
    i2c->clocking = clocking;
    i2c->is_legal = i2c_fast_path_allows(&i2c->bus, &clocking);
}

/* The controller's last byte is left to later actions, which need not end the read properly. */
static void begin_read(struct text *text)
{
    struct i2c *i2c = &board->pins.i2c;
    const uint8_t address = random_below(3) ? 0x70 : 0x90;
    i2c_start(i2c);
    i2c_send(i2c, address);
    i2c_send(i2c, (uint8_t)(4 + random_below(8)));
    i2c_start(i2c);
    i2c_send(i2c, address | 1);
    for (unsigned left = random_below(4); left > 0; left--)
        text_add(text, "read %02X ", i2c_receive(i2c, true));
}

/* Some switch the display on or off, or reset the chip, so that events fall due inside them. */
static void transfer(struct text *text)
{
    static const unsigned addresses[] = {0x38, 0x38, 0x38, 0x48, 0x39};
    uint8_t out[] = {(uint8_t)random_below(6), random_below(8) ? (uint8_t)random_below(8) : 0x2C,
                     (uint8_t)random_below(256), (uint8_t)random_below(256)};
    uint8_t in[3] = {0};
    const unsigned address = addresses[random_below(COUNT_OF(addresses))];
    const size_t out_count = random_below(sizeof out + 1);
    const size_t in_count = random_below(2) ? 0 : random_below(sizeof in + 1);
    /* Most often on an idle bus, where nothing else stands against handing the bytes over. */
    if (random_below(4) && board->pins.i2c.bus.controller != I2C_IDLE)
        i2c_stop(&board->pins.i2c);
    const int result = segsim_i2c_transfer(board, address, out, out_count, in, in_count);
    text_add(text, "result %d, %02X %02X %02X ", result, in[0], in[1], in[2]);
}

static void restart_chip(void)
{
    const struct pin vdd = {PIN_VDD, (uint8_t)random_below(board->chips.count)};
    pins_supply(&board->pins, vdd, 0);
    pins_supply(&board->pins, vdd, MILLIVOLTS(3300));
}

static void act(struct text *text)
{
    static const unsigned pauses_ns[] = {0, 30, 101, 599, 1200, 24000000, 30000000};
    struct i2c *i2c = &board->pins.i2c;
    const unsigned kind = random_below(28);
    if (kind < 2) {
        set_clocking(random_clocking());
    } else if (kind < 5) {
        i2c_start(i2c);
        if (random_below(4))
            i2c_send(i2c, random_below(4) ? 0x70 : 0x71);
    } else if (kind == 5) {
        i2c_stop(i2c);
    } else if (kind == 6) {
        segsim_advance(board, pauses_ns[random_below(COUNT_OF(pauses_ns))]);
    } else if (kind < 9) {
        i2c_drive(i2c, kind == 7 ? I2C_SCL : I2C_SDA, random_below(2));
        segsim_advance(board, pauses_ns[random_below(5)]);
    } else if (kind < 11) {
        begin_read(text);
    } else if (kind < 14) {
        text_add(text, "read %02X ", i2c_receive(i2c, random_below(4)));
    } else if (kind < 20) {
        transfer(text);
    } else if (kind == 20 && random_below(8) == 0) {
        restart_chip();
    } else {
        /* Runs of zeros hold SDA low for as long as the PCA8536's time-out. */
        const unsigned mask = random_below(2) ? 0x1FF : 3U << random_below(8);
        text_add(text, "saw %03X ", i2c_clock_frame(i2c, random_below(512) & mask));
    }
}

/* The device's registers have long runs of zeros too. */
#define DEVICE "device 48\n"
#define REGISTERS "set device48 04 00 80 01 FF 55 00 7F AA 40 02 FE 00\n wait 2ms\n"
#define FILL "i2c write 38 04 " TEST_RAM "\n"

static const char *const boards[] = {
    DEVICE "chip pca8561a\n" REGISTERS FILL,
    DEVICE "chip pca8536at\n" REGISTERS,
    DEVICE "chip pcf8576\n" REGISTERS "i2c write 38 48\n",
    DEVICE "chip pca8561a\n chip pca8536at name=b\n" REGISTERS FILL,
    DEVICE "chip pca8561a\n chip pca8553 name=b\n" REGISTERS FILL "i2c write 38 02 01\n",
};

/* Without `wires` to listen to them, whole transfers are handed over. */
static struct text trace_of(unsigned seed, bool may_skip, struct i2c_trace *wires)
{
    struct text text = {0};
    const struct listener listener = {&text, .bus_event = take_event, .sampled = take_slot};
    play("%s", boards[seed % COUNT_OF(boards)]);
    /* As in a replay, where the controller also plays the targets' bits. */
    board->pins.i2c.bus.listening = seed % 7 == 0;
    segsim_set_skipping(board, may_skip);
    events_listen(&board->events, &listener);
    if (wires)
        i2c_trace_begin(wires, &text);
    random_seed(seed);
    for (unsigned step = 0; step < 150; step++) {
        act(&text);
        text_add(&text, "wires %u at %lld\n", board->pins.i2c.bus.wires,
                 (long long)segsim_now(board));
    }
    events_leave(&board->events, &listener);
    if (wires)
        events_leave(&board->events, &wires->listener);
    for (size_t i = 0; i < board->findings.count; i++)
        text_add(&text, "\n%s x%d", board->findings.entries[i].message,
                 (int)board->findings.entries[i].count);
    return text;
}

TEST(the_fast_path_gives_the_same_edges_events_and_findings_as_stepping)
{
    unsigned fast_runs = 0;
    unsigned fast_reads = 0;
    for (unsigned seed = 0; seed < 300; seed++) {
        struct i2c_trace wires = {0};
        struct text stepped = trace_of(seed, false, seed % 2 ? &wires : NULL);
        assert_int_equal(wires.fast_runs, 0);
        struct text fast = trace_of(seed, true, seed % 2 ? &wires : NULL);
        if (strcmp(text_chars(&fast), text_chars(&stepped)) != 0)
            fail_msg("seed %u gives another trace on the fast path", seed);
        fast_runs += wires.fast_runs;
        fast_reads += wires.fast_reads;
        text_free(&fast);
        text_free(&stepped);
    }
    assert_true(fast_runs > 1000);
    assert_true(fast_reads > 500);
}

static unsigned fast_runs_on(const char *chips, struct i2c_clocking clocking)
{
    struct text text = {0};
    struct i2c_trace trace;
    play("%s\n wait 2ms\n", chips);
    set_clocking(clocking);
    i2c_trace_begin(&trace, &text);
    segsim_i2c_transfer(board, 0x38, (const uint8_t[]){0x04, 0x55}, 2, NULL, 0);
    events_leave(&board->events, &trace.listener);
    text_free(&text);
    return trace.fast_runs;
}

static unsigned fast_runs_in_a_write(struct i2c_clocking clocking)
{
    return fast_runs_on("chip pca8561a", clocking);
}

/* Only the chips have limits, but the filter of 50 ns is there for all. */
TEST(a_pulse_too_short_for_the_filter_does_not_take_the_fast_path)
{
    const char *no_chip_on_i2c = "device 38\n chip pca8561b";
    assert_int_equal(fast_runs_on(no_chip_on_i2c, (struct i2c_clocking){300, 351, 300}), 6);
    assert_int_equal(fast_runs_on(no_chip_on_i2c, (struct i2c_clocking){300, 350, 300}), 0);
    assert_int_equal(fast_runs_on(no_chip_on_i2c, (struct i2c_clocking){300, 600, 50}), 0);
}

/* Fast-mode: t_LOW 1.3 us, t_HIGH 0.6 us, t_SU;DAT 100 ns and 400 kHz. A byte is two fast runs. */
TEST(clocks_on_the_limits_take_the_fast_path_and_those_past_them_do_not)
{
    assert_int_equal(fast_runs_in_a_write((struct i2c_clocking){151, 1300, 1200}), 6);
    assert_int_equal(fast_runs_in_a_write((struct i2c_clocking){1800, 1900, 600}), 6);
    assert_int_equal(fast_runs_in_a_write((struct i2c_clocking){150, 1300, 1200}), 0);
    assert_int_equal(fast_runs_in_a_write((struct i2c_clocking){300, 1299, 1300}), 0);
    assert_int_equal(fast_runs_in_a_write((struct i2c_clocking){300, 1300, 1199}), 0);
    assert_int_equal(fast_runs_in_a_write((struct i2c_clocking){300, 2000, 599}), 0);
    assert_int_equal(fast_runs_in_a_write((struct i2c_clocking){1801, 1900, 600}), 0);
}

/* At 100 kHz a bit takes 10 us, and SDA changes 300 ns into it. */
TEST(an_expectation_on_a_wire_sees_the_edges_inside_a_byte)
{
    play("chip pca8561a\n wait 2ms\n");
    segsim_set_traffic(board, SEGSIM_TRAFFIC_RUNNING);
    segsim_i2c_start(board);
    const int64_t began_ns = segsim_now(board);
    segsim_scenario *scenario = segsim_scenario_new(board);
    assert_int_equal(segsim_scenario_read(scenario, "t", "for 1s expect pin sda 0"), SEGSIM_OK);
    segsim_scenario_step(scenario);
    segsim_i2c_send(board, 0x20);
    assert_int_equal(segsim_expectation_failed_at(scenario, 0), began_ns + 20300);
    segsim_scenario_free(scenario);
}

static void dump_from_inside_a_transfer(const char *path, bool may_skip)
{
    play("chip pca8561a\n wait 2ms\n");
    segsim_set_skipping(board, may_skip);
    assert_int_equal(segsim_set_dump_span(board, MICROSECONDS(2234), SEGSIM_NEVER), SEGSIM_OK);
    assert_int_equal(segsim_attach_dump(board, path), SEGSIM_OK);
    play_on(FILL);
    assert_int_equal(segsim_finish(board), SEGSIM_OK);
}

TEST(a_dump_that_begins_inside_a_transfer_has_its_edges)
{
    dump_from_inside_a_transfer("fast.vcd", true);
    dump_from_inside_a_transfer("stepped.vcd", false);
    run("cmp fast.vcd stepped.vcd");
}

RUN_TESTS(T(a_dump_that_begins_inside_a_transfer_has_its_edges),
          T(an_expectation_on_a_wire_sees_the_edges_inside_a_byte),
          T(a_pulse_too_short_for_the_filter_does_not_take_the_fast_path),
          T(the_fast_path_gives_the_same_edges_events_and_findings_as_stepping),
          T(clocks_on_the_limits_take_the_fast_path_and_those_past_them_do_not))
