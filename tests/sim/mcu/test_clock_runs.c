/* A list of edges that is played at once, against a call for each of them. */
#include "sim/mcu/clock_runs.h"
#include "tests/sim/bus/i2c_trace.h"

struct waveform {
    struct segsim_edge edges[64];
    size_t count;
    int64_t end_ns;
};

static void add(struct waveform *wave, int64_t delay_ns, enum segsim_pin pin, bool high,
                bool samples)
{
    wave->end_ns += delay_ns;
    wave->edges[wave->count++] = (struct segsim_edge){wave->end_ns, pin, high, samples};
}

static struct waveform i2c_frame(struct i2c_clocking timing, unsigned frame)
{
    struct waveform wave = {.count = 0};
    for (unsigned i = 9; i-- > 0;) {
        add(&wave, timing.hold_ns, SEGSIM_PIN_SDA, bit(frame, i), false);
        add(&wave, timing.low_ns - timing.hold_ns, SEGSIM_PIN_SCL, true, true);
        add(&wave, timing.high_ns, SEGSIM_PIN_SCL, false, false);
    }
    return wave;
}

/* From a low SCL to a START, or to a STOP. */
static struct waveform i2c_condition(bool stop)
{
    struct waveform wave = {.count = 0};
    add(&wave, 300, SEGSIM_PIN_SDA, !stop, false);
    add(&wave, 2000, SEGSIM_PIN_SCL, true, false);
    add(&wave, 2000, SEGSIM_PIN_SDA, stop, false);
    if (!stop)
        add(&wave, 599 + random_below(2), SEGSIM_PIN_SCL, false, false);
    return wave;
}

static struct waveform spi_frame(struct bit_time timing, unsigned mode, enum segsim_pin data,
                                 unsigned frame, unsigned width)
{
    struct waveform wave = {.count = 0};
    const bool idle = mode & SPI_MODE_CPOL;
    const unsigned late = mode & SPI_MODE_CPHA;
    for (unsigned half = 0; half < 2 * width; half++) {
        const bool rises = idle == half % 2;
        if (half % 2 == late)
            add(&wave, 0, data, bit(frame, width - 1 - half / 2), false);
        add(&wave, rises ? timing.low_ns : timing.high_ns, SEGSIM_PIN_SCK, rises, half % 2 == late);
    }
    return wave;
}

/* Each change of the data comes later than the clock edge before it. */
static struct waveform with_hold(struct waveform wave, int64_t hold_ns)
{
    for (struct segsim_edge *edge = wave.edges; edge < wave.edges + wave.count; edge++)
        edge->offset_ns += edge->pin == SEGSIM_PIN_SCK ? 0 : hold_ns;
    return wave;
}

/* One edge comes at another time, has another level, or is sampled or not. */
static void spoil(struct waveform *wave)
{
    struct segsim_edge *edge = &wave->edges[random_below((unsigned)wave->count)];
    const unsigned how = random_below(3);
    if (how == 0)
        edge->offset_ns = later(0, edge->offset_ns + random_below(400) - 200);
    else if (how == 1)
        edge->level = (uint8_t)random_below(3);
    else
        edge->samples = !edge->samples;
}

static uint32_t play_one_by_one(const struct waveform *wave, int64_t from_ns)
{
    uint32_t sampled = 1;
    for (const struct segsim_edge *edge = wave->edges; edge < wave->edges + wave->count; edge++) {
        const enum segsim_pin data = edge->pin <= SEGSIM_PIN_SDA ? SEGSIM_PIN_SDA : SEGSIM_PIN_SDIO;
        segsim_advance_to(board, from_ns + edge->offset_ns);
        segsim_set_pin_at(board, edge->pin, SEGSIM_ALL_CHIPS, edge->level);
        if (edge->samples)
            sampled =
                sampled << 1 | (segsim_get_pin_at(board, data, SEGSIM_ALL_CHIPS) == SEGSIM_HIGH);
    }
    return sampled;
}

struct trace {
    struct text text;
    bool is_at_once;
    uint32_t place; /* a new one for each list */
};

static void send(struct trace *trace, struct waveform wave)
{
    /* A list may begin in the past, or while the answer to the last one is due. */
    static const int64_t pauses_ns[] = {0, 0, 0, 40, 101, 3000, 3000, -200, -3000, 130000};
    const int64_t from_ns = segsim_now(board) + pauses_ns[random_below(COUNT_OF(pauses_ns))];
    uint32_t sampled = 1;
    if (random_below(10) == 0)
        spoil(&wave);
    trace->place++;
    if (trace->is_at_once)
        assert_int_equal(segsim_play_edges(board, from_ns, wave.edges, wave.count, &sampled), 0);
    else
        sampled = play_one_by_one(&wave, from_ns);
    text_add(&trace->text, "sampled %X by %lld, of places %u and %u\n", sampled,
             (long long)segsim_now(board), board->origins.i2c_place, board->origins.spi_place);
}

/* Mostly legal, and else just past a limit. The slowest meets the PCA8536's time-out. */
static void transfer_on_i2c(struct trace *trace)
{
    static const struct i2c_clocking timings[] = {
        {300, 1300, 1200}, {300, 5000, 5000}, {300, 5000, 5000},      {151, 1900, 600},
        {300, 1299, 1300}, {100, 5000, 5000}, {300, 1562500, 1562500}};
    const struct i2c_clocking timing = timings[random_below(COUNT_OF(timings))];
    const bool reads = random_below(3) == 0;
    send(trace, i2c_condition(false));
    send(trace, i2c_frame(timing, (0x70U | reads) << 1 | 1));
    for (unsigned left = random_below(5); left > 0; left--)
        send(trace, i2c_frame(timing, reads ? 0x1FEU | (left == 1) : random_below(32) << 1 | 1));
    if (random_below(4))
        send(trace, i2c_condition(true));
}

static void transfer_on_spi(struct trace *trace)
{
    static const struct bit_time timings[] = {{250, 250}, {150, 80},    {149, 250},
                                              {250, 79},  {4000, 4000}, {130000, 4000}};
    const struct bit_time timing = timings[random_below(COUNT_OF(timings))];
    const unsigned mode = random_below(4) ? 3 * random_below(2) : random_below(4);
    const enum segsim_pin data = random_below(2) ? SEGSIM_PIN_MOSI : SEGSIM_PIN_SDIO;
    segsim_set_pin_at(board, SEGSIM_PIN_SCK, SEGSIM_ALL_CHIPS, mode >= SPI_MODE_CPOL);
    segsim_advance(board, 4000);
    segsim_set_pin_at(board, SEGSIM_PIN_CE, 0, random_below(8) == 0);
    for (unsigned left = random_below(5); left > 0; left--) {
        const unsigned width = random_below(4) ? 8 : 1 + random_below(20);
        const struct waveform wave =
            spi_frame(timing, mode, data, random_below(0x10000) & 0x8F8F, width);
        send(trace, with_hold(wave, random_below(8) ? 0 : 70));
    }
    segsim_advance(board, random_below(2) ? 4000 : 10);
    segsim_set_pin_at(board, SEGSIM_PIN_CE, 0, SEGSIM_HIGH);
}

static void take_event(void *context, const struct bus_event *event)
{
    text_add(&((struct trace *)context)->text, "event %d: %02X %X %d at %lld, told at %lld\n",
             event->kind, event->byte, event->word, event->acknowledged, (long long)event->time_ns,
             (long long)segsim_now(board));
}

static uint32_t locate(void *trace)
{
    return ((struct trace *)trace)->place;
}

static void describe(void *trace, uint32_t place)
{
    (void)trace;
    segsim_add_frame(board, "list", place, NULL);
}

static struct text trace_of(unsigned seed, bool is_at_once)
{
    static const char *const boards[] = {"chip pca8561a\n i2c write 38 02 01",
                                         "chip pca8536at",
                                         "chip pcf8576",
                                         "chip pca8561b\n spi write 02 01",
                                         "chip ht1622",
                                         "chip pca8536bt\n chip pca8561a name=b"};
    struct trace trace = {.is_at_once = is_at_once};
    play("%s\n wait 2ms\n", boards[seed % COUNT_OF(boards)]);
    const bool has_spi = segsim_has_pin(board, SEGSIM_PIN_SCK, SEGSIM_ALL_CHIPS);
    const bool has_i2c = segsim_has_pin(board, SEGSIM_PIN_SCL, SEGSIM_ALL_CHIPS);
    const struct listener listener = {&trace, .bus_event = take_event};
    struct i2c_trace wires = {0};
    if (!has_spi)
        i2c_trace_begin(&wires, &trace.text);
    events_listen(&board->events, &listener);
    segsim_set_locator(board, locate, describe, &trace);
    random_seed(seed);
    for (unsigned i = 0; i < 20; i++)
        (has_i2c && (!has_spi || random_below(2)) ? transfer_on_i2c : transfer_on_spi)(&trace);
    events_leave(&board->events, &listener);
    events_leave(&board->events, &wires.listener);
    segsim_set_locator(board, NULL, NULL, NULL);
    for (size_t i = 0; i < board->findings.count; i++)
        text_add(&trace.text, "%s x%d, of place %u\n", board->findings.entries[i].message,
                 (int)board->findings.entries[i].count,
                 segsim_origin_line(segsim_finding_origin(board, i)));
    return trace.text;
}

TEST(a_list_gives_the_same_bits_events_findings_and_origins_as_a_call_for_each_edge)
{
    for (unsigned seed = 0; seed < 240; seed++) {
        struct text at_once = trace_of(seed, true);
        struct text one_by_one = trace_of(seed, false);
        if (strcmp(text_chars(&at_once), text_chars(&one_by_one)) != 0)
            fail_msg("seed %u gives another trace as a list", seed);
        text_free(&at_once);
        text_free(&one_by_one);
    }
}

static void address_in_a_transfer(void)
{
    segsim_i2c_transfer(board, 0x38, NULL, 0, NULL, 0);
}

static void address_as_a_byte(void)
{
    segsim_i2c_start(board);
    segsim_i2c_send(board, 0x70);
}

static void address_as_a_list(void)
{
    const struct waveform address = i2c_frame((struct i2c_clocking){300, 5000, 5000}, 0xE1);
    uint32_t sampled = 0;
    segsim_i2c_start(board);
    segsim_play_edges(board, segsim_now(board), address.edges, address.count, &sampled);
}

/* A PCF8562 warns when it is addressed without V_LCD. Returns the place of that warning, or 0. */
static unsigned place_of_supply_warning(void (*send_address)(void), bool may_skip)
{
    struct trace trace = {.place = 7};
    play("chip pcf8562\n wait 2ms\n supply vlcd off\n wait 1us\n");
    segsim_set_skipping(board, may_skip);
    segsim_set_locator(board, locate, describe, &trace);
    send_address();
    segsim_set_locator(board, NULL, NULL, NULL);
    assert_int_equal(segsim_finding_count(board), 1);
    assert_contains(segsim_finding_message(board, 0), "was used with V_DD but no V_LCD");
    return segsim_origin_line(segsim_finding_origin(board, 0));
}

/* Unlike most findings, it takes the host's present place, and not that of its transfer. */
TEST(a_supply_finding_inside_a_fast_byte_has_the_same_origin_as_in_a_stepped_one)
{
    void (*const ways[])(void) = {address_in_a_transfer, address_as_a_byte, address_as_a_list};
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        assert_int_equal(place_of_supply_warning(ways[i], true),
                         place_of_supply_warning(ways[i], false));
}

/* Plays the edges before `first`, and returns how many can then be skipped. */
static size_t skipped_of(const struct waveform *wave, size_t first)
{
    const int64_t from_ns = segsim_now(board);
    uint32_t sampled = 0;
    segsim_play_edges(board, from_ns, wave->edges, first, &sampled);
    segsim_advance_to(board, from_ns + wave->edges[first].offset_ns);
    return clock_runs_skip(&board->pins, &wave->edges[first], wave->count - first, &sampled);
}

TEST(a_legal_byte_takes_the_fast_path_unless_skipping_is_off)
{
    for (int may_skip = 0; may_skip < 2; may_skip++) {
        const struct waveform address = i2c_frame((struct i2c_clocking){300, 1300, 1200}, 0xE1);
        play("chip pca8561a\n wait 2ms\n" BANG_START);
        segsim_set_skipping(board, may_skip);
        assert_int_equal(skipped_of(&address, 0), may_skip * 9 * 3);
        for (unsigned mode = 0; mode <= 3; mode += 3) {
            const struct waveform byte =
                spi_frame((struct bit_time){250, 250}, mode, SEGSIM_PIN_MOSI, 0x55, 8);
            play("chip pca8561b\n wait 2ms\n");
            segsim_set_skipping(board, may_skip);
            segsim_set_spi_mode(board, (int)mode);
            segsim_spi_select(board, 0, 1);
            segsim_spi_shift(board, SEGSIM_SPI_WRITE, 4);
            assert_int_equal(skipped_of(&byte, mode == 3), may_skip * 7 * 3);
        }
    }
}

static const char *error_at(int64_t from_ns, struct segsim_edge edge)
{
    const struct segsim_edge edges[] = {{0, SEGSIM_PIN_SCL, SEGSIM_LOW, 0}, edge};
    uint32_t sampled = 0;
    assert_int_equal(segsim_play_edges(board, from_ns, edges, 2, &sampled), SEGSIM_ERROR);
    return segsim_error(board);
}

TEST(a_bad_edge_is_refused)
{
    play("chip pca8561a\n");
    assert_contains(error_at(0, (struct segsim_edge){1, SEGSIM_PIN_SCK, 0, 0}), "of one bus");
    assert_contains(error_at(0, (struct segsim_edge){1, SEGSIM_PIN_RST, 0, 0}), "of one bus");
    assert_contains(error_at(0, (struct segsim_edge){1, SEGSIM_PIN_SDA, 3, 0}), "not a pin level");
    assert_contains(error_at(0, (struct segsim_edge){-1, SEGSIM_PIN_SDA, 0, 0}), "offset");
    assert_contains(error_at(1, (struct segsim_edge){NEVER, SEGSIM_PIN_SDA, 0, 0}), "offset");
    assert_contains(error_at(NEVER, (struct segsim_edge){1, SEGSIM_PIN_SDA, 0, 0}), "100 years");
    play("chip pca8561b\n");
    assert_contains(error_at(0, (struct segsim_edge){1, SEGSIM_PIN_SDA, 0, 0}), "no chip on I2C");
}

TEST(a_byte_that_ends_past_the_limit_of_time_is_refused)
{
    const struct waveform address = i2c_frame((struct i2c_clocking){300, 5000, 5000}, 0xE1);
    uint32_t sampled = 0;
    play("chip pca8561a\n wait 2ms\n" BANG_START);
    assert_int_equal(segsim_play_edges(board, MAX_DURATION_NS - address.end_ns + 1, address.edges,
                                       address.count, &sampled),
                     SEGSIM_ERROR);
    assert_contains(segsim_error(board), "100 years");
}

/* The edges come at one instant, so the input filter swallows the pulse. */
TEST(edges_from_the_earliest_of_times_are_played_now)
{
    const struct segsim_edge pulse[] = {{0, SEGSIM_PIN_SCL, SEGSIM_LOW, 0},
                                        {5000, SEGSIM_PIN_SCL, SEGSIM_HIGH, 0}};
    uint32_t sampled = 0;
    play("chip pca8561a\n wait 2ms\n");
    assert_int_equal(segsim_play_edges(board, INT64_MIN, pulse, 2, &sampled), SEGSIM_OK);
    assert_int_equal(segsim_now(board), MILLISECONDS(2));
    assert_int_equal(segsim_finding_count(board), 1);
    assert_contains(segsim_finding_message(board, 0), "swallowed an SCL pulse");
}

RUN_TESTS(T(edges_from_the_earliest_of_times_are_played_now),
          T(a_supply_finding_inside_a_fast_byte_has_the_same_origin_as_in_a_stepped_one),
          T(a_byte_that_ends_past_the_limit_of_time_is_refused),
          T(a_list_gives_the_same_bits_events_findings_and_origins_as_a_call_for_each_edge),
          T(a_legal_byte_takes_the_fast_path_unless_skipping_is_off), T(a_bad_edge_is_refused))
