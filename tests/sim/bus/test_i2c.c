/* The controller's fast path for whole bytes, against the same bytes taken edge by edge. */
#include "tests/kit/kit.h"

struct trace {
    struct listener listener;
    struct text text;
    unsigned wires, fast_runs;
};

static void take_changes(void *context, const struct i2c_change *changes, size_t count)
{
    struct trace *trace = context;
    trace->fast_runs += count > 1;
    for (const struct i2c_change *change = changes; change < changes + count; change++) {
        if (change->wires != trace->wires)
            text_add(&trace->text, "%u@%lld ", change->wires, (long long)change->time_ns);
        trace->wires = change->wires;
    }
}

static void take_bus(void *context, int64_t now_ns)
{
    take_changes(context, &(struct i2c_change){now_ns, board->pins.i2c.bus.wires}, 1);
}

static void take_event(void *context, const struct bus_event *event)
{
    text_add(&((struct trace *)context)->text, "\n%d %02X %d %u at %lld, notified at %lld\n",
             event->kind, event->byte, event->acknowledged, event->stray_bits,
             (long long)event->time_ns, (long long)segsim_now(board));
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

static void act(void)
{
    static const unsigned pauses_ns[] = {0, 30, 101, 599, 1200, 24000000, 30000000};
    struct i2c *i2c = &board->pins.i2c;
    const unsigned kind = random_below(16);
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
    } else {
        /* Runs of zeros hold SDA low for as long as the PCA8536's time-out. */
        i2c_clock_frame(i2c, random_below(512) & (random_below(2) ? 0x1FF : 3U << random_below(8)));
    }
}

static struct trace trace_of(const char *part, unsigned seed, bool may_skip)
{
    struct trace trace = {.listener = {&trace, .bus_event = take_event, .i2c_changed = take_changes,
                                       .bus_changed = take_bus},
                          .wires = I2C_IDLE};
    play("chip %s\n wait 2ms\n", part);
    segsim_set_skipping(board, may_skip);
    events_listen(&board->events, &trace.listener);
    random_seed(seed);
    for (unsigned step = 0; step < 150; step++)
        act();
    events_leave(&board->events, &trace.listener);
    for (size_t i = 0; i < board->findings.count; i++)
        text_add(&trace.text, "\n%s x%d", board->findings.entries[i].message,
                 (int)board->findings.entries[i].count);
    return trace;
}

TEST(the_fast_path_gives_the_same_edges_events_and_findings_as_stepping)
{
    static const char *const names[] = {"pca8561a", "pca8536at", "pcf8576", "pca8536at"};
    unsigned fast_runs = 0;
    for (unsigned seed = 0; seed < 200; seed++) {
        struct trace fast = trace_of(names[seed % COUNT_OF(names)], seed, true);
        struct trace stepped = trace_of(names[seed % COUNT_OF(names)], seed, false);
        if (strcmp(text_chars(&fast.text), text_chars(&stepped.text)) != 0)
            fail_msg("seed %u gives another trace on the fast path", seed);
        assert_int_equal(stepped.fast_runs, 0);
        fast_runs += fast.fast_runs;
        text_free(&fast.text);
        text_free(&stepped.text);
    }
    assert_true(fast_runs > 1000);
}

static unsigned fast_runs_on(const char *boards, struct i2c_clocking clocking)
{
    struct trace trace = {.listener = {&trace, .i2c_changed = take_changes}};
    play("%s\n wait 2ms\n", boards);
    set_clocking(clocking);
    events_listen(&board->events, &trace.listener);
    segsim_i2c_transfer(board, 0x38, (const uint8_t[]){0x04, 0x55}, 2, NULL, 0);
    events_leave(&board->events, &trace.listener);
    text_free(&trace.text);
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

RUN_TESTS(T(a_pulse_too_short_for_the_filter_does_not_take_the_fast_path),
          T(the_fast_path_gives_the_same_edges_events_and_findings_as_stepping),
          T(clocks_on_the_limits_take_the_fast_path_and_those_past_them_do_not))
