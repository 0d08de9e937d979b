#include "sim/replay/replay.h"

#include <stdlib.h>

/* Changes within one sample are played in this order, so that data is valid at a clock edge. */
enum phase {
    PHASE_CONTROL, /* RST, CLK, and CE falling */
    PHASE_CLOCK_FALLS,
    PHASE_DATA,
    PHASE_CLOCK_RISES,
    PHASE_CE_RISES,
    PHASE_COUNT,
};

static enum phase phase_of(enum pin_name name, enum logic level)
{
    if (name == PIN_SCL || name == PIN_SCK || name == PIN_RD)
        return level == LOGIC_LOW ? PHASE_CLOCK_FALLS : PHASE_CLOCK_RISES;
    if (name == PIN_CE && level != LOGIC_LOW)
        return PHASE_CE_RISES;
    return name < PIN_CE ? PHASE_DATA : PHASE_CONTROL;
}

/* An unknown level is taken as no change. */
static enum logic level_in(const struct replay_step *step, unsigned wire, enum logic before)
{
    if (bit(step->unknown, wire))
        return before;
    return bit(step->floating, wire) ? LOGIC_FLOATING : logic_of(bit(step->high, wire));
}

/* The index of the wire that is this pin of any chip, or SIZE_MAX. */
static size_t find_wire(const struct replay *replay, enum pin_name name)
{
    for (size_t i = 0; i < replay->count; i++)
        if (replay->wires[i].pin.name == name)
            return i;
    return SIZE_MAX;
}

/* The recorded CLK is then ignored, since a modelled oscillator is out of phase with it. */
static bool model_drives_clk(const struct pins *pins)
{
    for (unsigned i = 0; i < pins->chips->count; i++)
        if (pins->chips->at[i]->drive.clk_pin != CLK_INPUT)
            return true;
    return false;
}

static void play_clk(struct replay *replay, const struct replay_wire *wire)
{
    struct pins *pins = replay->pins;
    struct replay_clock *clock = &replay->clock;
    const int64_t now_ns = timeline_now_ns(pins->time);
    if (model_drives_clk(pins)) {
        if (pins_are_clocked_by_edges(pins))
            pins_set_clock(pins, pins->generator.source_millihz);
        return;
    }
    /* A clock that a scenario has set overrides the recorded one. */
    if (clock_runs(&pins->generator))
        return;
    pins_drive(pins, wire->pin, wire->level);
    if (wire->level != LOGIC_HIGH || wire != &replay->wires[find_wire(replay, PIN_CLK)])
        return;
    /* Its rate is averaged over the cycles since it last changed. */
    const int64_t mean_ns =
        clock->cycles > 1 ? (clock->last_ns - clock->first_ns) / (clock->cycles - 1) : 0;
    if (clock->cycles == 0 ||
        (mean_ns && llabs(now_ns - clock->last_ns - mean_ns) >
                        mean_ns / 20 + 2 * pins->time->observer.resolution_ns))
        *clock = (struct replay_clock){now_ns, now_ns, 0};
    clock->last_ns = now_ns;
    clock->cycles++;
}

static void continue_clock(struct replay *replay)
{
    const struct replay_clock *clock = &replay->clock;
    if (clock->cycles < 3 || model_drives_clk(replay->pins))
        return;
    const double period_ns =
        (double)(clock->last_ns - clock->first_ns) / (double)(clock->cycles - 1);
    if (period_ns >= 100 && period_ns < 1e10 &&
        (double)(timeline_now_ns(replay->pins->time) - clock->last_ns) <= 2 * period_ns)
        pins_set_clock(replay->pins, (int64_t)(1e12 / period_ns + 0.5));
}

/* With four wires recorded, SDIO is MISO while a chip sends and MOSI otherwise. */
static void play_spi_data(struct replay *replay)
{
    const size_t sdio = find_wire(replay, PIN_SDIO);
    const size_t mosi = find_wire(replay, PIN_MOSI);
    const bool from_sdio =
        mosi == SIZE_MAX || (sdio != SIZE_MAX && spi_is_turned_round(&replay->pins->spi));
    const size_t wire = from_sdio ? sdio : mosi;
    if (wire != SIZE_MAX && replay->wires[wire].level != replay->pins->spi.controller)
        spi_set_sdio(&replay->pins->spi, replay->wires[wire].level, false);
}

static void play_wire(struct replay *replay, unsigned index)
{
    const struct replay_wire *wire = &replay->wires[index];
    if (wire->pin.name == PIN_CLK)
        play_clk(replay, wire);
    else if (wire->pin.name == PIN_SDIO || wire->pin.name == PIN_MOSI)
        play_spi_data(replay);
    else
        pins_drive(replay->pins, wire->pin, wire->level);
    if ((wire->pin.name == PIN_SCK || wire->pin.name == PIN_RD) && wire->level == LOGIC_LOW)
        play_spi_data(replay);
}

static void play_changes(struct replay *replay, const struct replay_step *step)
{
    uint64_t due[PHASE_COUNT] = {0};
    for (unsigned i = 0; i < replay->count; i++) {
        struct replay_wire *wire = &replay->wires[i];
        const enum logic level = level_in(step, i, wire->level);
        due[phase_of(wire->pin.name, level)] |= (uint64_t)(level != wire->level) << i;
        wire->level = level;
    }
    for (unsigned phase = 0; phase < PHASE_COUNT; phase++)
        for (uint64_t left = due[phase]; left; left &= left - 1)
            play_wire(replay, (unsigned)__builtin_ctzll(left));
}

/* The wires were at these levels before the recording began, so they make no edges. */
static void play_first_levels(struct replay *replay, const struct replay_step *step)
{
    unsigned lines = I2C_IDLE;
    for (unsigned i = 0; i < replay->count; i++) {
        struct replay_wire *wire = &replay->wires[i];
        const enum logic level = level_in(step, i, LOGIC_FLOATING);
        if (wire->pin.name <= PIN_SDA && level == LOGIC_LOW)
            lines &= wire->pin.name == PIN_SCL ? I2C_SDA : I2C_SCL;
        if (wire->pin.name == PIN_SCK)
            pins_drive(replay->pins, wire->pin, level);
        if (wire->pin.name <= PIN_SCK)
            wire->level = level;
    }
    i2c_bus_listen(&replay->pins->i2c.bus, lines);
    play_changes(replay, step);
    pins_forget_edges(replay->pins);
}

/* Compares the recorded answers with those that the modelled chips would have given. */

static void compare_read(const struct replay *replay, const struct bus_event *event)
{
    struct findings *findings = replay->pins->time->findings;
    if (event->byte == event->model_byte || *replay->answers.reads_unrecorded)
        return;
    if (event->width)
        findings_raise(findings, SEVERITY_WARNING, FINDING_REPLAY_MISMATCH, event->chip,
                       event->byte << 8 | event->model_byte,
                       "the captured chip sent the bits %s; the model of %s sends %s",
                       word_name(event->byte, event->width).text, event->chip->name,
                       word_name(event->model_byte, event->width).text);
    else
        findings_raise(findings, SEVERITY_WARNING, FINDING_REPLAY_MISMATCH, event->chip,
                       event->byte << 8 | event->model_byte,
                       "the captured chip sent %02Xh; the model of %s sends %02Xh", event->byte,
                       event->chip->name, event->model_byte);
}

static void compare_acknowledge(const struct replay *replay, const struct bus_event *event)
{
    struct findings *findings = replay->pins->time->findings;
    const struct chip *chip = event->chip;
    const bool is_address = event->kind == BUS_ADDRESS;
    if (event->acknowledged == event->model_acknowledged)
        return;
    if (replay->answers.unanswered && !replay->answers.has_answered[chip->index])
        findings_raise(findings, SEVERITY_WARNING, FINDING_REPLAY_MISMATCH, chip, 0,
                       "the real chip has never answered so far: address %02Xh got a NACK; the "
                       "model of %s answers, and shows what was sent, so check the real chip's "
                       "supply, reset, address pins and wiring",
                       event->byte >> 1, chip->name);
    else
        findings_raise(findings, SEVERITY_WARNING, FINDING_REPLAY_MISMATCH, chip,
                       event->acknowledged << 8 | event->byte,
                       "the captured chip answered %s %02Xh with %s; the model of %s answers %s",
                       is_address ? "address" : "byte", event->byte >> is_address,
                       event->acknowledged ? "ACK" : "NACK", chip->name,
                       event->acknowledged ? "NACK" : "ACK");
}

static void take_event(void *context, const struct bus_event *event)
{
    struct replay *replay = context;
    if (!event->chip || event->kind == BUS_START || event->kind == BUS_STOP)
        return;
    replay->answers.has_traffic = true;
    if (event->kind == BUS_ADDRESS) {
        replay->answers.unanswered = !event->acknowledged;
        replay->answers.has_answered[event->chip->index] |= event->acknowledged;
    } else if (replay->answers.unanswered && !event->spi) {
        /* A controller that goes on after a refused address talks to nobody: that is one fault. */
        return;
    }
    if (event->kind == BUS_READ)
        compare_read(replay, event);
    else if (!event->spi)
        compare_acknowledge(replay, event);
}

void replay_begin(struct replay *replay, int64_t resolution_ns, bool *reads_unrecorded)
{
    struct pins *pins = replay->pins;
    pins->time->observer.resolution_ns = resolution_ns;
    pins->spi.listening = true;
    i2c_bus_listen(&pins->i2c.bus, I2C_IDLE);
    *reads_unrecorded =
        find_wire(replay, PIN_MOSI) != SIZE_MAX && find_wire(replay, PIN_SDIO) == SIZE_MAX;
    events_leave(pins->time->events, &replay->listener);
    replay->listener = (struct listener){replay, .bus_event = take_event};
    replay->answers = (struct replay_answers){.reads_unrecorded = reads_unrecorded};
    for (unsigned i = pins->chips->count; i-- > 0;)
        if (pins->chips->at[i]->history.was_addressed)
            replay->answers.preset = pins->chips->at[i];
    events_listen(pins->time->events, &replay->listener);
}

void replay_levels(struct replay *replay, const struct replay_step *step)
{
    (replay->started ? play_changes : play_first_levels)(replay, step);
    replay->started = true;
}

void replay_end(struct replay *replay)
{
    const struct chip *preset = replay->answers.preset;
    continue_clock(replay);
    if (preset && !replay->answers.has_traffic)
        findings_remark(replay->pins->time->findings, FINDING_NEVER_ADDRESSED, preset,
                        "the capture had not addressed %s when it ended; the glass shows only "
                        "what was sent before it, so check the channels and the address",
                        preset->name);
}
