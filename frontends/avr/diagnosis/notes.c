/* What a user should know at the end of a run, and no finding says. */
#include "frontends/avr/diagnosis/diagnosis.h"

#include <inttypes.h>

static void note_edges_in_sleep(const struct pin_interrupts *pins, const struct cpu *cpu)
{
    for (size_t i = 0; i < pins->count; i++)
        if (pins->external[i].had_edge_in_sleep)
            cpu_note(cpu,
                     "an edge came on INT%u in a sleep from which, by the data sheet, only its "
                     "low level wakes the CPU; use that, or a pin change interrupt",
                     pins->external[i].number);
}

/* Standard input may be meant for somebody else, unless the firmware shows an interest. */
static void note_serial_input(const struct sender *sender, const struct cpu *cpu)
{
    bool is_meant = segsim_serial_is_scripted(cpu->board);
    uint64_t overruns = 0;
    for (size_t i = 0; i < sender->uarts->count; i++) {
        is_meant |= sender->uarts->list[i].receiver.was_read;
        overruns += sender->uarts->list[i].receiver.overruns;
    }
    if (!sender->had_receiver && segsim_serial_waiting(cpu->board) > 0)
        cpu_note(cpu, "the serial input was not sent, since no UART's receiver was enabled");
    if (is_meant && overruns)
        cpu_note(cpu, "the UART lost %" PRIu64 " byte%s of input that UDR was not read in time for",
                 overruns, plural(overruns));
    if (is_meant && sender->missed)
        cpu_note(cpu, "the UART lost %" PRIu64 " byte%s of input in a sleep that stops its clock",
                 sender->missed, plural(sender->missed));
}

/* The TWI, the SPI and the UARTs give their edges to the display's wires alone. */
static bool check_named_pins(const struct sender *sender, struct error *error)
{
    const struct ports *ports = sender->ports;
    const struct gpio rxd = ports->core->series->rxd;
    for (char port = 'A'; port < 'A' + GPIO_PORTS; port++) {
        const uint32_t txd = port == rxd.port && sender->uarts->has_printed ? 2U << rxd.bit : 0;
        const uint32_t unknown = port_lines(&ports->cpu->gpios, port)->named &
                                 (ports->list[port - 'A'].was_with_peripheral | txd);
        if (unknown)
            return FAIL(error,
                        "P%c%d is used by the TWI, the SPI or a UART, whose levels there are not "
                        "modelled, so the scenario can neither drive nor check it",
                        port, __builtin_ctz(unknown));
    }
    return true;
}

bool diagnosis_conclude(const struct avr_diagnosis *diagnosis, struct error *error)
{
    note_edges_in_sleep(diagnosis->pin_interrupts, diagnosis->cpu);
    note_serial_input(diagnosis->sender, diagnosis->cpu);
    if (diagnosis->faults->unhandled_vector)
        cpu_note(diagnosis->cpu, "interrupt %u has no handler, and restarts the firmware",
                 diagnosis->faults->unhandled_vector);
    return check_named_pins(diagnosis->sender, error);
}
