#include "frontends/avr/notes.h"

#include "frontends/avr/diagnosis.h"

#include <inttypes.h>
#include <string.h>

/* Whether a finding  has one of these ids. */
static bool has_finding(const segsim_board *board, const char *const *ids)
{
    for (size_t i = 0; i < segsim_finding_count(board); i++)
        if (text_find(segsim_finding_id(board, i), ids) >= 0)
            return true;
    return false;
}

static void tell_of_wiring(const struct avr_machine *machine, const struct console *console)
{
    static const char *const causes[] = {"wrong-pins", "bus-setup",    "stalled",
                                         "no-ack",     "not-modelled", NULL};
    const struct activity *activity = &machine->ports.activity;
    const segsim_board *board = machine->wiring.board;
    struct text wiring = {0};
    wiring_describe(&machine->wiring, &wiring);
    if (activity_lacks_device(activity, &machine->wiring))
        console_note(console,
                     "the TWI addressed %02Xh, but this board has nothing on I2C; if a sensor or "
                     "the like is there, give --device %02X",
                     activity->i2c_address, activity->i2c_address);
    else if (first_silent_chip(board) < segsim_chip_count(board) && !has_finding(board, causes))
        console_note(console, "the wiring is %s; --wire changes it",
                     wiring.length ? wiring.chars : "empty");
    text_free(&wiring);
}

static void tell_of_gaps(const struct avr_machine *machine, const struct console *console)
{
    segsim_board *board = machine->wiring.board;
    struct text text = {0};
    if (unmodelled_describe(&machine->unmodelled, lacks_set_up(board) ? GAP_ROUTINE : GAP_BLOCK,
                            &text) &&
        !has_finding(board, (const char *[]){"not-modelled", NULL}))
        console_note(console, "%s", text_chars(&text));
    text_free(&text);
}

static void tell_of_edges_in_sleep(const struct pin_interrupts *pins, const struct console *console)
{
    for (size_t i = 0; i < pins->count; i++)
        if (pins->external[i].had_edge_in_sleep)
            console_note(console,
                         "an edge came on INT%u in a sleep from which, by the data sheet, only its "
                         "low level wakes the CPU; use that, or a pin change interrupt",
                         pins->external[i].number);
}

/* Standard input may be meant for somebody else, unless the firmware shows an interest. */
static void tell_of_serial_input(const struct sender *sender, const struct console *console)
{
    bool is_meant = sender->source->is_scenario;
    uint64_t overruns = 0;
    for (size_t i = 0; i < sender->uarts->count; i++) {
        is_meant |= sender->uarts->list[i].receiver.was_read;
        overruns += sender->uarts->list[i].receiver.overruns;
    }
    if (!sender->was_ever_heard && segsim_serial_waiting(sender->ports->wiring->board) > 0)
        console_note(console,
                     "the serial input was not sent, since no UART's receiver was enabled");
    if (is_meant && overruns)
        console_note(console,
                     "the UART lost %" PRIu64 " byte%s of input that UDR was not read in time for",
                     overruns, overruns == 1 ? "" : "s");
    if (is_meant && sender->missed)
        console_note(console,
                     "the UART lost %" PRIu64 " byte%s of input in a sleep that stops its clock",
                     sender->missed, sender->missed == 1 ? "" : "s");
}

void notes_tell(const struct avr_machine *machine, const struct console *console)
{
    tell_of_wiring(machine, console);
    tell_of_gaps(machine, console);
    tell_of_edges_in_sleep(&machine->pin_interrupts, console);
    tell_of_serial_input(&machine->sender, console);
    if (machine->watchdog.resets)
        console_note(console, "the watchdog reset the CPU %u time%s", machine->watchdog.resets,
                     machine->watchdog.resets == 1 ? "" : "s");
    if (machine->faults.unhandled_vector)
        console_note(console, "interrupt %u has no handler, and restarts the firmware",
                     machine->faults.unhandled_vector);
}

/* These blocks give their edges to the display's wires alone. */
bool notes_check_lines(const struct avr_machine *machine, struct error *error)
{
    const struct gpio rxd = machine->core.series->rxd;
    const struct gpio txd = {rxd.port, (uint8_t)(rxd.bit + 1)};
    for (size_t i = 0; i < machine->lines.count; i++) {
        const struct gpio gpio = machine->lines.list[i].gpio;
        if (bit(machine->ports.list[gpio.port - 'A'].ever_lent, gpio.bit) ||
            (gpio_equal(gpio, txd) && machine->uarts.has_printed))
            return FAIL(error,
                        "P%c%u is used by the TWI, the SPI or a UART, whose levels there are not "
                        "modelled, so the scenario can neither drive nor check it",
                        gpio.port, gpio.bit);
    }
    return true;
}
