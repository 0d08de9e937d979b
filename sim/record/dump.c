#include "sim/record/dump.h"

#include "core/gpo.h"
#include "sim/record/dump_bytes.h"
#include "sim/record/dump_levels.h"

#include <math.h>
#include <stdlib.h>

#define UNKNOWN (-1)

struct dump_chip {
    int64_t pin_levels[PIN_COUNT], register_values[MAX_DUMPED_REGISTERS];
    struct dump_levels levels;
};

struct wires_text {
    char text[3 * sizeof(struct vcd_signal)]; /* two changes, and what the second writes past it */
    size_t length;
};

struct dump {
    struct listener listener; /* due at the next change of a clock, SYNC, PWM, timer or register */
    const struct pins *pins;
    const struct mcu *mcu;
    struct dump_shape shape;
    struct signals signals;
    unsigned i2c_wires;
    struct wires_text i2c_texts[I2C_IDLE + 1][I2C_IDLE + 1]; /* by what changed, and the wires */
    int64_t sck_level, sdio_level, line_values[MAX_LINES], button_levels[MAX_BUTTONS], serial_value;
    int64_t rms_values[MAX_PROBES];
    struct dump_bytes bytes;
    struct vcd vcd;
    struct dump_chip chips[];
};

static void put_real(struct dump *dump, int64_t now_ns, struct vcd_signal signal, int64_t *last,
                     int64_t millionths)
{
    if (*last != millionths)
        vcd_end(&dump->vcd, vcd_put_microvolts(vcd_begin(&dump->vcd, now_ns), signal, millionths));
    *last = millionths;
}

/* LCD outputs. */

/* In whole millivolts: equal periods differ in the seventh digit, and that is no change. */
static void take_readings(void *context, const struct display *display,
                          const struct readings *readings)
{
    struct dump *dump = context;
    for (size_t i = 0; i < dump->shape.probes.count; i++) {
        const struct element probe = dump->shape.probes.at[i];
        if (probe.chip == display->chip->index)
            put_real(dump, chip_now_ns(display->chip), dump->signals.probes_rms[i],
                     &dump->rms_values[i],
                     1000 * llround(1000 * readings->at[probe.com][probe.seg].rms));
    }
}

static void take_levels(void *context, const struct display *display)
{
    dump_levels_take(&((struct dump *)context)->chips[display->chip->index].levels, display);
}

static void repeat_levels(void *context, const struct display *display, int64_t until_ns)
{
    dump_levels_repeat(&((struct dump *)context)->chips[display->chip->index].levels, display,
                       until_ns);
}

/* Logic. */

/* Which wire changes next depends on the data, so a table is quicker than any branch. */
static void make_i2c_texts(struct dump *dump)
{
    for (unsigned changed = 0; changed <= I2C_IDLE; changed++) {
        for (unsigned wires = 0; wires <= I2C_IDLE; wires++) {
            char *const text = dump->i2c_texts[changed][wires].text;
            char *out = text;
            if (changed & I2C_SCL)
                out = vcd_put_bit(out, dump->signals.scl, logic_of(wires & I2C_SCL));
            if (changed & I2C_SDA)
                out = vcd_put_bit(out, dump->signals.sda, logic_of(wires & I2C_SDA));
            dump->i2c_texts[changed][wires].length = (size_t)(out - text);
        }
    }
}

/* Writes a time stamp and an edge of I2C, whose text has that length. */
static inline char *put_edge(const struct vcd *vcd, struct vcd_stamps *stamps, char *out,
                             int64_t time_ns, const struct wires_text *made, size_t length)
{
    out = vcd_put_time(vcd, stamps, out, time_ns);
    memcpy(out, made->text, 2 * sizeof(struct vcd_signal));
    return out + length;
}

/*
 * A branch on whether SDA changes would often be mispredicted, since that depends on the data. So
 * the edge is always written, and kept only if it is real.
 */
static inline char *put_edge_if(bool is_real, const struct vcd *vcd, struct vcd_stamps *stamps,
                                char *out, int64_t time_ns, const struct wires_text *made,
                                size_t length)
{
    const int64_t last_tick = stamps->last_tick;
    const char *end = put_edge(vcd, stamps, out, time_ns, made, length);
    stamps->last_tick = last_tick + (stamps->last_tick - last_tick) * is_real;
    return out + (end - out) * is_real;
}

static void take_i2c(void *context, int64_t now_ns)
{
    struct dump *dump = context;
    struct vcd *vcd = &dump->vcd;
    const unsigned wires = dump->pins->i2c.bus.wires;
    const unsigned changed = (wires ^ dump->i2c_wires) & I2C_IDLE;
    const struct wires_text *made = &dump->i2c_texts[changed][wires];
    if (dump->signals.scl.length)
        vcd_end(vcd,
                put_edge_if(changed, vcd, &vcd->stamps, vcd_room(vcd), now_ns, made, made->length));
    dump->i2c_wires = wires;
}

/* Most of the time of a busy bus's dump goes here, so all that the loop needs is in locals. */
static void take_i2c_clocks(void *context, const struct i2c_clocking *clocking,
                            const struct i2c_clocks *clocks)
{
    struct dump *dump = context;
    struct vcd *vcd = &dump->vcd;
    const struct wires_text *scl = dump->i2c_texts[I2C_SCL];
    const struct wires_text *sda = dump->i2c_texts[I2C_SDA];
    const size_t scl_length = scl->length;
    const size_t sda_length = sda->length;
    const int64_t low_ns = clocking->low_ns;
    const int64_t period_ns = i2c_period_ns(clocking);
    const unsigned levels = clocks->controller & clocks->targets;
    const unsigned changes = i2c_clocks_changes(*clocks, dump->i2c_wires);
    int64_t fell_ns = clocks->end_ns - clocks->count * period_ns;
    const int64_t later_change_ns = clocks->change_ns;
    int64_t change_ns = clocking->hold_ns;
    if (!dump->signals.scl.length)
        return;

    char *out = vcd_room(vcd);
    struct vcd_stamps stamps = vcd->stamps;
    for (unsigned i = clocks->count; i-- > 0; change_ns = later_change_ns) {
        out = put_edge_if(bit(changes, i), vcd, &stamps, out, fell_ns + change_ns,
                          &sda[(size_t)bit(levels, i) * I2C_SDA], sda_length);
        out = put_edge(vcd, &stamps, out, fell_ns + low_ns, &scl[I2C_SCL], scl_length);
        fell_ns += period_ns;
        out = put_edge(vcd, &stamps, out, fell_ns, &scl[0], scl_length);
    }
    vcd->stamps = stamps;
    vcd_end(vcd, out);
    dump->i2c_wires = (levels & 1) * I2C_SDA;
}

static void take_bus_event(void *context, const struct bus_event *event)
{
    dump_bytes_take(&((struct dump *)context)->bytes, event);
}

static void put_bit(struct dump *dump, int64_t now_ns, struct vcd_signal signal, int64_t *last,
                    enum logic level)
{
    if (*last != level)
        vcd_end(&dump->vcd, vcd_put_bit(vcd_begin(&dump->vcd, now_ns), signal, level));
    *last = level;
}

static void put_pin(struct dump *dump, int64_t now_ns, unsigned chip, enum pin_name name)
{
    const struct vcd_signal signal = dump->signals.chips[chip].pins[name];
    if (signal.length)
        put_bit(dump, now_ns, signal, &dump->chips[chip].pin_levels[name],
                pins_read(dump->pins, (struct pin){(uint8_t)name, (uint8_t)chip}));
}

static void put_registers(struct dump *dump, int64_t now_ns, const struct chip *chip)
{
    int64_t *values = dump->chips[chip->index].register_values;
    const struct family *family = chip->part->family;
    for (unsigned i = 0; family->registers[i]; i++) {
        const uint8_t value = family->inspect(chip, i);
        if (value != values[i])
            vcd_end(&dump->vcd, vcd_put_byte(vcd_begin(&dump->vcd, now_ns),
                                             dump->signals.chips[chip->index].registers[i], value));
        values[i] = value;
    }
    if (!family->next_register_change_ns)
        return;
    struct timeline *time = dump->pins->time;
    dump->listener.due_ns = earlier(dump->listener.due_ns, family->next_register_change_ns(chip));
    time->due_ns = earlier(time->due_ns, dump->listener.due_ns);
}

/* Not inlined, so that take_buses() has fewer registers to save in a plain dump of I2C. */
__attribute__((noinline)) static void put_spi_and_registers(struct dump *dump, int64_t now_ns)
{
    const struct pins *pins = dump->pins;
    const bool has_spi = dump->signals.sck.length > 0;
    if (has_spi) {
        put_bit(dump, now_ns, dump->signals.sck, &dump->sck_level, logic_of(pins->spi.scl));
        put_bit(dump, now_ns, dump->signals.sdio, &dump->sdio_level, pins->spi.sdio);
    }
    for (unsigned i = 0; has_spi && i < pins->chips->count; i++) {
        put_pin(dump, now_ns, i, PIN_CE);
        put_pin(dump, now_ns, i, PIN_RD);
    }
    for (unsigned i = 0; dump->shape.with_registers && i < pins->chips->count; i++)
        put_registers(dump, now_ns, pins->chips->at[i]);
}

static void take_buses(void *context, int64_t now_ns)
{
    struct dump *dump = context;
    take_i2c(dump, now_ns);
    if (dump->signals.sck.length > 0 || dump->shape.with_registers)
        put_spi_and_registers(dump, now_ns);
}

static int64_t next_pin_change_ns(const struct chip *chip)
{
    const int64_t now_ns = chip_now_ns(chip);
    const struct clock output = chip_clk_output(chip);
    const struct clock *clk = chip->drive.clk_pin == CLK_INPUT ? &chip->clk.clock : &output;
    const struct family *family = chip->part->family;
    return earlier(earlier(clock_next_edge_ns(clk, now_ns), chip_next_sync_change_ns(chip)),
                   family->output
                       ? family->next_output_change_ns(chip)
                       : gpo_next_change_ns(&chip->drive.gpo, &chip->pwm_counter, now_ns));
}

static void take_pins(void *context, int64_t now_ns)
{
    struct dump *dump = context;
    const struct chips *chips = dump->pins->chips;
    dump->listener.due_ns = NEVER;
    take_buses(dump, now_ns);
    for (unsigned i = 0; i < chips->count; i++) {
        for (unsigned name = PIN_RST; name < PIN_COUNT; name++)
            put_pin(dump, now_ns, i, name);
        dump->listener.due_ns = earlier(dump->listener.due_ns, next_pin_change_ns(chips->at[i]));
    }
}

/* Only what was there when the dump began has a signal. */
static void take_mcu(void *context, int64_t now_ns)
{
    struct dump *dump = context;
    const struct mcu *mcu = dump->mcu;
    const struct signals *signals = &dump->signals;
    for (unsigned i = 0; i < mcu->line_count; i++) {
        const struct line *line = &mcu->lines[i];
        if (signals->lines[i].length && line->is_analog)
            put_real(dump, now_ns, signals->lines[i], &dump->line_values[i], line->input_uv);
        else if (signals->lines[i].length)
            put_bit(dump, now_ns, signals->lines[i], &dump->line_values[i], line_level(line));
    }
    for (unsigned i = 0; i < mcu->button_count && signals->buttons[i].length; i++)
        put_bit(dump, now_ns, signals->buttons[i], &dump->button_levels[i],
                logic_of(mcu->buttons[i].is_pressed));
    if (signals->serial_input.length)
        put_real(dump, now_ns, signals->serial_input, &dump->serial_value,
                 INT64_C(1000000) * mcu->last_taken);
}

/* Its beginning and end. */

static void begin_chip(struct dump *dump, struct display *display)
{
    struct dump_chip *record = &dump->chips[display->chip->index];
    memset(record->pin_levels, UNKNOWN, sizeof record->pin_levels);
    memset(record->register_values, UNKNOWN, sizeof record->register_values);
    record->levels.vcd = &dump->vcd;
    record->levels.signals = &dump->signals;
    record->levels.probes = &dump->shape.probes;
    dump_levels_begin(&record->levels, display);
    take_readings(dump, display, display_readings(display));
}

void dump_begin(struct dump *dump, const struct scene *scene)
{
    const int64_t now_ns = timeline_now_ns(dump->pins->time);
    vcd_end(&dump->vcd, vcd_begin(&dump->vcd, now_ns));
    vcd_print(&dump->vcd, "$dumpvars\n");
    dump->i2c_wires = ~dump->pins->i2c.bus.wires;
    dump->sck_level = dump->sdio_level = UNKNOWN;
    memset(dump->rms_values, UNKNOWN, sizeof dump->rms_values);
    for (unsigned i = 0; i < scene->chips->count; i++)
        begin_chip(dump, scene->displays[i]);
    memset(dump->line_values, UNKNOWN, sizeof dump->line_values);
    memset(dump->button_levels, UNKNOWN, sizeof dump->button_levels);
    dump->serial_value = UNKNOWN;
    take_pins(dump, now_ns);
    take_mcu(dump, now_ns);
    dump_bytes_begin(&dump->bytes, &dump->vcd, &dump->signals);
    vcd_print(&dump->vcd, "$end\n");
    events_listen(dump->pins->time->events, &dump->listener);
}

void dump_end(struct dump *dump)
{
    /* A last time stamp, so that viewers show the final levels for as long as they lasted. */
    vcd_end(&dump->vcd, vcd_begin(&dump->vcd, timeline_now_ns(dump->pins->time)));
    dump_bytes_end(&dump->bytes);
    events_leave(dump->pins->time->events, &dump->listener);
}

struct dump *dump_open(const struct mcu *mcu, const struct scene *scene,
                       const struct dump_shape *shape, FILE *stream)
{
    struct dump *dump = calloc(1, sizeof *dump + scene->chips->count * sizeof *dump->chips);
    if (!dump)
        return NULL;
    dump->listener = (struct listener){dump,
                                       .bus_event = take_bus_event,
                                       .i2c_changed = take_i2c,
                                       .i2c_clocked = take_i2c_clocks,
                                       .bus_changed = take_buses,
                                       .pins_changed = take_pins,
                                       .mcu_changed = take_mcu,
                                       .sampled = take_levels,
                                       .repeated = repeat_levels,
                                       .measured = take_readings};
    dump->pins = mcu->pins;
    dump->mcu = mcu;
    dump->shape = *shape;
    /* With fewer than two probes, the first elements of the glass are added. */
    for (size_t i = 0; i < scene->glass->element_count && dump->shape.probes.count < 2; i++)
        probes_add(&dump->shape.probes, scene->glass->elements[i].wiring);
    vcd_open(&dump->vcd, stream, shape->tick_ns, "segsim " SEGSIM_RELEASE);
    signals_declare(&dump->signals, &dump->vcd, scene->chips, mcu, &dump->shape.probes,
                    shape->with_registers);
    make_i2c_texts(dump);
    return dump;
}

const struct dump_shape *dump_shape_of(const struct dump *dump)
{
    return &dump->shape;
}

int dump_close(struct dump *dump, bool complete)
{
    if (complete)
        vcd_close(&dump->vcd);
    const int write_error = dump->vcd.write_error;
    free(dump);
    return write_error;
}
