#include "frontends/avr/machine.h"

#include <avr_eeprom.h>
#include <avr_uart.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Without this simavr looks at its timers after every instruction, and runs at half the speed. */
#define CYCLES_PER_BURST 1000
#define CYCLES_PER_TURN 400000
#define JUMP_TO_ITSELF 0xCFFF
/* All that the CPU can address. simavr reports a wild access, and then makes it all the same. */
#define DATA_SPACE (0x10000 + 0x100)
#define FLASH_SPACE (0x2000000 + 0x100)

int64_t machine_now_ns(const struct machine *machine)
{
    const uint64_t hertz = machine->avr->frequency;
    const uint64_t cycle = machine->avr->cycle;
    return machine->origin_ns +
           (int64_t)(cycle / hertz * SECONDS(1) + cycle % hertz * SECONDS(1) / hertz);
}

/* The first cycle that is not before that time. */
static avr_cycle_count_t cycle_at(const struct machine *machine, int64_t time_ns)
{
    const int64_t hertz = machine->avr->frequency;
    const int64_t ns = later(0, time_ns - machine->origin_ns);
    return (avr_cycle_count_t)(ns / SECONDS(1) * hertz +
                               (ns % SECONDS(1) * hertz + SECONDS(1) - 1) / SECONDS(1));
}

void machine_call_at(struct machine *machine, int64_t time_ns, avr_cycle_timer_t function)
{
    const avr_cycle_count_t cycle = cycle_at(machine, time_ns);
    avr_cycle_timer_register(machine->avr,
                             cycle > machine->avr->cycle ? cycle - machine->avr->cycle : 1,
                             function, machine);
}

avr_io_t *machine_find(const struct machine *machine, const char *kind, avr_io_t *after)
{
    avr_io_t *io = after ? after->next : machine->avr->io_port;
    while (io && strcmp(io->kind, kind) != 0)
        io = io->next;
    return io;
}

/* avr_register_io_write() would only add to simavr's own handler, so that is overwritten. */
void machine_take_register(struct machine *machine, avr_io_addr_t address, avr_io_read_t read,
                           avr_io_write_t write)
{
    avr_t *avr = machine->avr;
    const avr_io_addr_t io = AVR_DATA_TO_IO(address);
    avr->io[io].r.c = read;
    avr->io[io].w.c = write;
    avr->io[io].r.param = avr->io[io].w.param = machine;
}

void edges_add(struct edges *edges, int64_t time_ns, enum pin_name pin, bool high, bool samples)
{
    edges->list[edges->count++] = (struct edge){time_ns, pin, high, samples};
}

static int64_t next_edge_ns(const struct edges *edges)
{
    return edges->played < edges->count ? edges->list[edges->played].time_ns : NEVER;
}

static void play_edges(struct machine *machine, int64_t until_ns)
{
    for (;;) {
        struct edges *edges = next_edge_ns(&machine->twi.edges) <= next_edge_ns(&machine->spi.edges)
                                  ? &machine->twi.edges
                                  : &machine->spi.edges;
        if (next_edge_ns(edges) == NEVER || next_edge_ns(edges) > until_ns)
            return;
        const struct edge *edge = &edges->list[edges->played++];
        board_wait(machine->board, edge->time_ns);
        if (edges->connected)
            pins_drive(machine->board, (struct pin){(uint8_t)edge->pin, 0}, logic_of(edge->high));
        if (edge->samples)
            edges->sampled =
                edges->sampled << 1 |
                (!edges->connected ||
                 pins_read(machine->board, (struct pin){(uint8_t)edges->data, 0}) == LOGIC_HIGH);
    }
}

void machine_catch_up(struct machine *machine)
{
    const int64_t now_ns = machine_now_ns(machine);
    play_edges(machine, now_ns);
    board_wait(machine->board, now_ns);
}

static void print_character(avr_irq_t *irq, uint32_t value, void *machine)
{
    FILE *stream = ((struct machine *)machine)->uart;
    (void)irq;
    fputc((int)(value & 0xFF), stream);
    if (value == '\n')
        fflush(stream);
}

/* The default flags print in colour, and sleep at each poll. */
static void attach_uarts(struct machine *machine)
{
    for (avr_io_t *io = NULL; (io = machine_find(machine, "uart", io));) {
        ((avr_uart_t *)io)->flags = 0;
        avr_irq_register_notify(io->irq + UART_IRQ_OUTPUT, print_character, machine);
    }
}

static void take_reset(avr_io_t *io)
{
    struct machine *machine = (struct machine *)io;
    machine->avr->run_cycle_limit = CYCLES_PER_BURST;
    machine->origin_ns += later(0, board_now_ns(machine->board) - machine_now_ns(machine));
    machine->resets++;
    machine->sleep = (struct sleep){0};
    twi_reset(machine);
    spi_reset(machine);
    gpio_update(machine);
}

static bool widen(uint8_t **memory, size_t size, size_t space)
{
    uint8_t *wide = calloc(1, space);
    if (!wide)
        return false;
    memcpy(wide, *memory, size);
    free(*memory);
    *memory = wide;
    return true;
}

static bool load(struct machine *machine, const struct image *image, struct error *error)
{
    avr_t *avr = machine->avr;
    if (image->flash_end > avr->flashend + 1 || image->eeprom_end > avr->e2end + 1)
        return FAIL(error,
                    "the image is too large: it has %u bytes of flash and %u of EEPROM, but the %s "
                    "has %u and %u",
                    image->flash_end, image->eeprom_end, avr->mmcu, avr->flashend + 1,
                    avr->e2end + 1);
    if (!widen(&avr->data, avr->ramend + 1U, DATA_SPACE) ||
        !widen(&avr->flash, avr->flashend + 1, FLASH_SPACE))
        return FAIL_MEMORY(error);
    memcpy(avr->flash, image->flash, image->flash_end);
    machine->program_end = avr->codeend = image->flash_end;
    const avr_eeprom_t *eeprom = (const avr_eeprom_t *)machine_find(machine, "eeprom", NULL);
    if (eeprom)
        memcpy(eeprom->eeprom, image->eeprom, image->eeprom_end);
    return true;
}

/* For some cores simavr prints to standard output, which is the firmware's. */
static void init_quietly(avr_t *avr)
{
    fflush(stdout);
    const int saved = dup(STDOUT_FILENO);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDOUT_FILENO);
    avr_init(avr);
    fflush(stdout);
    dup2(saved, STDOUT_FILENO);
    close(saved);
    close(nowhere);
}

static void ignore_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)avr, (void)level, (void)format, (void)arguments;
}

bool machine_open(struct machine *machine, const char *mcu, uint32_t hertz,
                  const struct image *image, struct error *error)
{
    avr_global_logger_set(ignore_log);
    /* simavr 1.6 crashes while it sets that one up. */
    avr_t *avr = strcmp(mcu, "atmega16m1") != 0 ? avr_make_mcu_by_name(mcu) : NULL;
    if (!avr)
        return FAIL(
            error,
            "simavr has no '%.40s'; it has the atmega328p, atmega2560, atmega32u4 and their kin",
            mcu);
    init_quietly(avr);
    avr->custom.data = machine;
    avr->frequency = hertz;
    avr->run_cycle_limit = CYCLES_PER_BURST;
    machine->avr = avr;
    machine->pinout = pinout_of(mcu);
    machine->origin_ns = board_ready_ns(machine->board);
    machine->io = (avr_io_t){.kind = "segsim", .reset = take_reset};
    avr_register_io(avr, &machine->io);
    attach_uarts(machine);
    twi_attach(machine);
    spi_attach(machine);
    sleep_attach(machine);
    if (!load(machine, image, error))
        return false;
    faults_attach(machine);
    return true;
}

void machine_close(struct machine *machine)
{
    if (!machine->avr)
        return;
    avr_terminate(machine->avr);
    free(machine->avr);
}

static avr_cycle_count_t end_turn(avr_t *avr, avr_cycle_count_t when, void *machine)
{
    (void)avr, (void)when, (void)machine;
    return 0;
}

/* A return from main() ends so: a jump to itself with interrupts off. */
static bool has_halted(const struct machine *machine)
{
    const avr_t *avr = machine->avr;
    return !avr->sreg[S_I] &&
           (avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8) == JUMP_TO_ITSELF &&
           !sleep_leaves_work(machine);
}

void machine_run(struct machine *machine, int64_t until_ns, bool *ended)
{
    avr_t *avr = machine->avr;
    const avr_cycle_count_t wanted = cycle_at(machine, until_ns);
    const avr_cycle_count_t end =
        wanted < avr->cycle + CYCLES_PER_TURN ? wanted : avr->cycle + CYCLES_PER_TURN;
    /* A timer, so that neither a burst nor a sleep runs past the end. */
    if (end > avr->cycle)
        avr_cycle_timer_register(avr, end - avr->cycle, end_turn, machine);
    while (avr->cycle < end && !*ended) {
        if (avr->state == cpu_Running && machine->sleep.is_deep)
            sleep_wake(machine);
        if (avr->state == cpu_Running)
            avr->run(avr);
        else
            *ended = !sleep_go_on(machine, end);
    }
    if (avr->state == cpu_Crashed)
        faults_note_crash(machine, "simavr cannot go on");

    *ended |= machine->crashed || has_halted(machine);
    /* Not the cycle or two by which the last instruction overshot. */
    const int64_t now_ns = earlier(machine_now_ns(machine), until_ns);
    play_edges(machine, *ended ? NEVER : now_ns);
    board_wait(machine->board, now_ns);
}
