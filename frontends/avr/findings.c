/* What only the AVR can tell about a run: why a display stayed blank, and input that was lost. */
#include "frontends/avr/machine.h"
#include "frontends/mcu/diagnosis.h"

#include <segsim/chips.h>

#include <inttypes.h>
#include <math.h>
#include <string.h>

static bool has_stalled(struct avr_machine *machine)
{
    return machine->stall.loops &&
           timebase_now_ns(&machine->core.time) - machine->stall.since_ns >= STALLED_AFTER_NS;
}

/* `step` says where a TWI transfer stands still, or is NULL. */
static void raise_stall(struct avr_machine *machine, const char *step, const char *advice)
{
    struct text text = {0};
    text_add(&text, "the CPU has stalled%s%s%s, ", step ? " " : "", step ? step : "",
             machine->stall.state.sreg[S_I] ? "" : ", with interrupts off");
    stall_describe_place(&machine->stall, &machine->code, &text);
    text_add(&text, "; %s", advice);
    cpu_raise(&machine->cpu, "stalled", step != NULL, &text);
}

static bool loop_is_empty(struct avr_machine *machine)
{
    return code_word(&machine->code, machine->stall.address) == JUMP_TO_ITSELF;
}

void avr_diagnose_midway(struct avr_machine *machine)
{
    const char *step = twi_awaited_step(&machine->twi);
    if (step && has_stalled(machine) && !machine->stall.state.sreg[S_I] && !loop_is_empty(machine))
        raise_stall(machine, step,
                    "Wire needs the TWI's interrupt, so use it from setup() on, and not in a "
                    "global constructor, an interrupt handler, or after cli()");
}

/* The SPI leaves it to DDR whether its pins drive. */
static bool report_spi_pins(const struct cpu *cpu)
{
    const struct bus_activity *spi = &cpu->activity.spi;
    if (spi->bytes == 0 || spi->wired_bytes > 0 ||
        !gpio_is_wired_to(&cpu->gpios, spi->clock, SEGSIM_PIN_SCK))
        return false;
    segsim_raise(cpu->board, "bus-setup", false,
                 "the SPI sent bytes while SCK was an input; call SPI.begin() first, or make SCK "
                 "and MOSI outputs");
    return true;
}

static void report_idle_twi(struct avr_machine *machine, size_t chip)
{
    segsim_board *board = machine->cpu.board;
    if (twi_is_enabled(&machine->twi) && segsim_board_number(board, SEGSIM_BOARD_TRANSFERS) == 0 &&
        !isnan(segsim_chip_number(board, chip, SEGSIM_CHIP_I2C_ADDRESS)))
        segsim_raise(board, "bus-setup", false,
                     "the TWI was set up, but nothing was sent; Wire sends its bytes only at "
                     "endTransmission()");
}

/* An idle main loop also waits. So a loop is blamed only elsewhere, or with interrupts off. */
static bool report_wait(struct avr_machine *machine)
{
    const char *function = symbols_find(&machine->cpu.symbols, machine->stall.state.pc);
    const bool may_be_idle = !function || strcmp(function, "main") == 0 ||
                             strcmp(function, "loop") == 0 || strstr(function, "serialEvent");
    if (!lacks_set_up(machine->cpu.board) || !has_stalled(machine) ||
        (may_be_idle && (machine->stall.state.sreg[S_I] || loop_is_empty(machine))))
        return false;
    raise_stall(machine, NULL,
                "it has not set the display up yet, so see what that loop waits for");
    return true;
}

static bool report_gap(struct avr_machine *machine)
{
    struct text place = {0};
    if (has_stalled(machine) && !loop_is_empty(machine))
        stall_describe_place(&machine->stall, &machine->code, &place);
    const bool has_gap = cpu_raise_gap(&machine->cpu, text_chars(&place));
    text_free(&place);
    return has_gap;
}

void avr_diagnose(struct cpu *cpu)
{
    struct avr_machine *machine = machine_of(cpu);
    const size_t chip = first_silent_chip(cpu->board);
    if (twi_awaited_step(&machine->twi) && has_stalled(machine))
        return;
    struct text text = {0};
    const enum gap_kind gap = unmodelled_describe(&machine->unmodelled, GAP_ROUTINE, &text);
    text_free(&text);
    if (chip == segsim_chip_count(cpu->board)) {
        if (lacks_set_up(cpu->board))
            activity_report_crossed_wires(cpu);
        if (gap == GAP_NONE)
            report_wait(machine);
        return;
    }
    if (gap != GAP_BUS && (report_spi_pins(cpu) || activity_report_wrong_pins(cpu, chip)))
        return;
    if (!report_gap(machine) && !report_wait(machine))
        report_idle_twi(machine, chip);
}

static void note_edges_in_sleep(const struct pin_interrupts *pins, const struct cpu *cpu)
{
    for (size_t i = 0; i < pins->count; i++)
        if (pins->external[i].had_edge_in_sleep)
            cpu_note(cpu,
                     "an edge came on INT%u in a sleep from which, by the data sheet, only its "
                     "low level wakes the CPU; use that, or a pin change interrupt",
                     pins->external[i].number);
}

/* Standard input may be meant for another program, so its loss counts only if UDR was ever read. */
static void note_serial_input(const struct sender *sender, const struct cpu *cpu)
{
    bool is_meant = segsim_serial_is_scripted(cpu->board);
    uint64_t overruns = 0;
    for (size_t i = 0; i < sender->uarts->count; i++) {
        is_meant |= sender->uarts->list[i].was_read;
        overruns += sender->uarts->list[i].overruns;
    }
    if (!sender->had_receiver && segsim_serial_waiting(cpu->board) > 0)
        cpu_note(cpu, "the serial input was not sent, since no UART's receiver was enabled");
    if (is_meant && overruns)
        cpu_note(cpu, "the UART lost %" PRIu64 " byte%s of input that UDR was not read in time for",
                 overruns, plural(overruns));
    if (is_meant && sender->lost_in_sleep)
        cpu_note(cpu, "the UART lost %" PRIu64 " byte%s of input in a sleep that stops its clock",
                 sender->lost_in_sleep, plural(sender->lost_in_sleep));
}

/* The TWI, the SPI and the UARTs give their edges to the display's wires alone. */
static bool check_named_pins(const struct ports *ports, struct error *error)
{
    const struct gpio rxd = ports->core->series->rxd;
    for (char port = 'A'; port < 'A' + GPIO_PORTS; port++) {
        const uint32_t txd = port == rxd.port && ports->core->cpu->has_printed ? 2U << rxd.bit : 0;
        const uint32_t unknown = port_lines(&ports->core->cpu->gpios, port)->named &
                                 (ports->list[port - 'A'].was_with_peripheral | txd);
        if (unknown)
            return FAIL(error,
                        "P%c%d is used by the TWI, the SPI or a UART, whose levels there are not "
                        "modelled, so the scenario can neither drive nor check it",
                        port, __builtin_ctz(unknown));
    }
    return true;
}

bool avr_conclude(struct cpu *cpu, struct error *error)
{
    const struct avr_machine *machine = machine_of(cpu);
    note_edges_in_sleep(&machine->pin_interrupts, cpu);
    note_serial_input(&machine->sender, cpu);
    if (machine->core.unhandled_vector)
        cpu_note(cpu, "interrupt %u has no handler, and restarts the firmware",
                 machine->core.unhandled_vector);
    return check_named_pins(&machine->ports, error);
}
