#include "sim/mcu/clock_runs.h"

/* The edges of a clock. */
enum {
    DATA,
    RISE,
    FALL,
    EDGES_PER_CLOCK
};

#define MAX_CLOCKS 16
#define LONGEST_PERIOD_NS SECONDS(1)

struct clock_run {
    struct i2c_clocking clocking; /* on SPI too */
    unsigned clocks;
    uint32_t bits;
    int64_t end_ns; /* the offset at which its last clock would fall */
};

/* Whether the offsets, up to the second rise, are in order and too small to overflow. */
static bool begins_in_order(const struct segsim_edge *edges)
{
    const struct segsim_edge *last = &edges[EDGES_PER_CLOCK + RISE];
    for (const struct segsim_edge *edge = edges; edge < last; edge++)
        if (edge[0].offset_ns > edge[1].offset_ns)
            return false;
    return last->offset_ns <= LONGEST_PERIOD_NS;
}

static bool is_edge(const struct segsim_edge *edge, int64_t offset_ns, enum segsim_pin pin,
                    bool high, bool samples)
{
    return edge->offset_ns == offset_ns && edge->pin == pin && edge->level == high &&
           edge->samples == samples;
}

/*
 * The equal clocks with which the edges begin. The first two give the timing. The fall of the last
 * is not looked at, since an SPI frame in mode 3 ends without one.
 */
static struct clock_run find_run(const struct segsim_edge *edges, size_t count,
                                 enum segsim_pin clock_pin)
{
    if (count <= EDGES_PER_CLOCK + RISE || !begins_in_order(edges))
        return (struct clock_run){.clocks = 0};
    const int64_t hold_ns = edges[EDGES_PER_CLOCK + DATA].offset_ns - edges[FALL].offset_ns;
    const int64_t low_ns = edges[EDGES_PER_CLOCK + RISE].offset_ns - edges[FALL].offset_ns;
    const int64_t high_ns = edges[FALL].offset_ns - edges[RISE].offset_ns;
    struct clock_run run = {{hold_ns, low_ns, high_ns}, .end_ns = edges[DATA].offset_ns - hold_ns};
    for (size_t first = 0; first + RISE < count && run.clocks < MAX_CLOCKS;
         first += EDGES_PER_CLOCK) {
        const struct segsim_edge *clock = &edges[first];
        const bool high = clock[DATA].level == SEGSIM_HIGH;
        if ((first > 0 && !is_edge(clock - 1, run.end_ns, clock_pin, false, false)) ||
            !is_edge(&clock[DATA], run.end_ns + hold_ns, edges->pin, high, false) ||
            !is_edge(&clock[RISE], run.end_ns + low_ns, clock_pin, true, true))
            break;
        run.bits = run.bits << 1 | high;
        run.clocks++;
        run.end_ns += low_ns + high_ns;
    }
    return run;
}

/* Only an edge that is played by itself is checked against the limit of simulated time. */
static bool may_pass_time_limit(const struct timeline *time)
{
    return timeline_now_ns(time) > MAX_DURATION_NS - MAX_CLOCKS * LONGEST_PERIOD_NS;
}

static unsigned skip_i2c(struct i2c *i2c, const struct segsim_edge *edges, size_t count,
                         unsigned *seen)
{
    const size_t frame_edges = (size_t)I2C_FRAME_CLOCKS * EDGES_PER_CLOCK;
    if (count < frame_edges || may_pass_time_limit(i2c->time))
        return 0;
    const struct clock_run run = find_run(edges, frame_edges, SEGSIM_PIN_SCL);
    const bool is_frame =
        run.clocks == I2C_FRAME_CLOCKS &&
        is_edge(&edges[frame_edges - 1], run.end_ns, SEGSIM_PIN_SCL, false, false);
    *seen = run.bits;
    return is_frame && i2c_skip_frame(i2c, &run.clocking, seen) ? I2C_FRAME_CLOCKS : 0;
}

static unsigned skip_spi(struct spi *spi, const struct segsim_edge *edges, size_t count,
                         unsigned *seen)
{
    const struct clock_run run = find_run(edges, count, SEGSIM_PIN_SCK);
    if (run.clocks == 0 || run.clocking.hold_ns != 0 || may_pass_time_limit(spi->time))
        return 0;
    const struct bit_time timing = {run.clocking.low_ns, run.clocking.high_ns};
    const unsigned left = spi_skip_clocks(spi, timing, run.bits, run.clocks);
    *seen = run.bits >> left;
    return run.clocks - left;
}

size_t clock_runs_skip(struct pins *pins, const struct segsim_edge *edges, size_t count,
                       uint32_t *sampled)
{
    unsigned seen = 0;
    unsigned clocks = 0;
    if (edges->pin == SEGSIM_PIN_SDA)
        clocks = skip_i2c(&pins->i2c, edges, count, &seen);
    else if (pin_is_spi_data((struct pin){(uint8_t)edges->pin, 0}) && spi_may_skip(&pins->spi))
        clocks = skip_spi(&pins->spi, edges, count, &seen);
    if (clocks > 0)
        *sampled = *sampled << clocks | seen;
    return (size_t)clocks * EDGES_PER_CLOCK;
}
