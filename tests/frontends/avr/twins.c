#include "tests/frontends/avr/twins.h"

#include "frontends/avr/machine.h"
#include "frontends/avr/peripherals/pinout.h"
#include "tests/frontends/avr/scribble.h"

#include <stdlib.h>
#include <string.h>

struct twin {
    struct avr_machine machine;
    segsim_board *board;
    size_t first_line; /* those before it are wires */
};

static bool twin_has_ended(const struct twin *twin)
{
    return twin->machine.has_halted || *twin->machine.cpu.crash.cause;
}

static bool always(const void *context)
{
    (void)context;
    return true;
}

/* It has an I2C chip, an SPI chip, and a line on each of the pins of port B that those leave. */
static struct twin *twin_new(const char *mcu, const struct image *image, bool may_skip)
{
    struct error error = {0};
    struct twin *twin = calloc(1, sizeof *twin);
    if (!twin)
        abort();
    struct cpu *cpu = &twin->machine.cpu;
    segsim_board *board = twin->board = segsim_new(0);
    *cpu = (struct cpu){&avr_model, .host = {.has_input = always}, .board = board,
                        .gpios.player = &cpu->player};
    if (!avr_machine_open(&twin->machine, mcu, 8000000, image, &error))
        abort();
    segsim_set_mcu(board, cpu_name_pin, cpu_take_news, cpu);
    segsim_set_skipping(board, may_skip);
    segsim_add_chip(board, "pca8536at,vlcd=5");
    segsim_add_chip(board, "pca8561b,name=b");
    pinout_add_default_wires(&twin->machine.core, &cpu->gpios);
    twin->first_line = segsim_line_count(board);
    for (uint8_t i = 0; i < 4; i++)
        if (!gpio_is_wired(&cpu->gpios, (struct gpio){'B', i}))
            segsim_line(board, SEGSIM_MCU_GPIO, gpio_name((struct gpio){'B', i}).text);
    if (!cpu_start(cpu, &error))
        abort();
    segsim_advance_to(board, segsim_ready_at(board));
    return twin;
}

static void twin_free(struct twin *twin)
{
    segsim_free(twin->board);
    cpu_free(&twin->machine.cpu);
}

/* A pin changes or a byte is sent, and the CPU runs for a while. */
static void twin_take_turn(struct twin *twin, uint32_t choice, int64_t longest_ns)
{
    const size_t lines = segsim_line_count(twin->board) - twin->first_line;
    if (choice % 2 && lines > 0)
        segsim_set_line(twin->board, (int)(twin->first_line + choice / 2 % lines),
                        (int)(choice / 8 % 3));
    else
        segsim_serial_send(twin->board, &(char){(char)(choice / 2)}, 1);
    avr_machine_run(&twin->machine, segsim_now(twin->board) + 1 + choice % longest_ns, false);
}

static const char *twins_differ(const struct twin *one, const struct twin *other)
{
    const avr_t *a = one->machine.core.avr;
    const avr_t *b = other->machine.core.avr;
    if (a->cycle != b->cycle || segsim_now(one->board) != segsim_now(other->board))
        return "time";
    if (a->pc != b->pc || twin_has_ended(one) != twin_has_ended(other))
        return "PC";
    if (memcmp(a->sreg, b->sreg, sizeof a->sreg) != 0)
        return "SREG";
    if (memcmp(a->data, b->data, a->ramend + 1U) != 0)
        return "registers or RAM";
    if (one->machine.stall.loops != other->machine.stall.loops ||
        one->machine.stall.since_ns != other->machine.stall.since_ns)
        return "stall";
    return segsim_board_number(one->board, SEGSIM_BOARD_BYTES) ==
                   segsim_board_number(other->board, SEGSIM_BOARD_BYTES)
               ? NULL
               : "bus";
}

static bool has_unwatched_timer(const struct twin *twin)
{
    for (size_t i = 0; i < twin->machine.timers.count; i++)
        if (twin->machine.timers.list[i].is_unwatched)
            return true;
    return false;
}

static uint64_t skipped_cycles_of(const struct twin *twin)
{
    return twin->machine.skipper.skipped_cycles + twin->machine.code.skipped_cycles;
}

static struct likeness run(const char *mcu, const struct image *image, unsigned turns,
                           int64_t longest_ns, uint32_t seed)
{
    struct twin *twins[] = {twin_new(mcu, image, true), twin_new(mcu, image, false)};
    struct likeness likeness = {0};
    for (; turns > 0 && !likeness.difference && !twin_has_ended(twins[0]); turns--) {
        seed = seed * 1664525 + 1013904223;
        twin_take_turn(twins[0], seed >> 8, longest_ns);
        twin_take_turn(twins[1], seed >> 8, longest_ns);
        likeness.difference = skipped_cycles_of(twins[1]) || has_unwatched_timer(twins[1])
                                  ? "both have skipped"
                                  : twins_differ(twins[0], twins[1]);
        likeness.unwatched_turns += has_unwatched_timer(twins[0]);
    }
    likeness.cycles = twins[0]->machine.core.avr->cycle;
    likeness.skipped_cycles = skipped_cycles_of(twins[0]);
    likeness.replays = twins[0]->machine.skipper.replays;
    twin_free(twins[0]);
    twin_free(twins[1]);
    return likeness;
}

struct likeness twins_run_file(const char *path, unsigned turns)
{
    struct error error = {0};
    struct symbols symbols = {0};
    struct image *image = image_load(path, &symbols, &error);
    const struct likeness likeness = image ? run(image->mcu, image, turns, MILLISECONDS(16), 1)
                                           : (struct likeness){.difference = "file"};
    free(image);
    symbols_free(&symbols);
    return likeness;
}

struct likeness twins_run_scribble(const uint8_t *data, size_t size, unsigned turns)
{
    static const struct {
        const char *name;
        unsigned ram;
    } parts[] = {{"atmega328p", 0x100}, {"attiny85", 0x60},    {"atmega2560", 0x200},
                 {"attiny84", 0x60},    {"atmega32u4", 0x100}, {"attiny2313", 0x60},
                 {"atmega8", 0x60},     {"atmega128", 0x100}};
    static struct image image;
    if (size < 2)
        return (struct likeness){0};
    const size_t part = data[0] % COUNT_OF(parts);
    scribble_firmware(&image, parts[part].ram, data + 2, size - 2);
    return run(parts[part].name, &image, turns, MILLISECONDS(2), data[1]);
}
