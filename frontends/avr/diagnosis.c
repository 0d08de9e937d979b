#include "frontends/avr/diagnosis.h"

#include "frontends/common/board_error.h"
#include "support/quantity.h"

#include <segsim/why.h>

#include <string.h>

#define STALLED_AFTER_NS MILLISECONDS(20)
#define JUMP_TO_ITSELF 0xCFFF

size_t first_silent_chip(const segsim_board *board)
{
    size_t chip = 0;
    while (segsim_chip_uint(board, chip, SEGSIM_CHIP_WAS_ADDRESSED))
        chip++;
    return chip;
}

bool lacks_set_up(segsim_board *board)
{
    const char *cause = segsim_blank_cause(board);
    return cause &&
           text_find(cause, (const char *[]){"not-addressed", "no-data", "disabled", NULL}) >= 0;
}

static bool has_stalled(const struct avr_machine *machine)
{
    return machine->stall.loops &&
           timebase_now_ns(&machine->core.time) - machine->stall.since_ns >= STALLED_AFTER_NS;
}

static void raise_stall(const struct avr_machine *machine, const struct symbols *symbols,
                        const char *step, const char *advice)
{
    struct text text = {0};
    text_add(&text, "the CPU has stalled%s%s%s, ", step ? " " : "", step ? step : "",
             machine->stall.state.sreg[S_I] ? "" : ", with interrupts off");
    stall_describe_place(&machine->stall, &machine->code, symbols, &text);
    text_add(&text, "; %s", advice);
    segsim_raise(machine->wiring.board, "stalled", step != NULL, text_chars(&text));
    text_free(&text);
}

static bool has_stopped_on_purpose(const struct avr_machine *machine)
{
    return code_word(&machine->code, machine->stall.address) == JUMP_TO_ITSELF;
}

void diagnose_turn(const struct avr_machine *machine, const struct symbols *symbols)
{
    const char *step = twi_awaited_step(&machine->twi);
    if (step && has_stalled(machine) && !machine->stall.state.sreg[S_I] &&
        !has_stopped_on_purpose(machine))
        raise_stall(machine, symbols, step,
                    "Wire needs the TWI's interrupt, so use it from setup() on, and not in a "
                    "global constructor, an interrupt handler, or after cli()");
}

/* The SPI leaves it to DDR whether its pins drive. */
static bool blame_spi_pins(const struct avr_machine *machine)
{
    const struct bus_activity *spi = &machine->ports.activity.spi;
    if (spi->bytes == 0 || spi->wired_bytes > 0 ||
        !wiring_joins(&machine->wiring, spi->clock, SEGSIM_PIN_SCK))
        return false;
    segsim_raise(machine->wiring.board, "bus-setup", false,
                 "the SPI sent bytes while SCK was an input; call SPI.begin() first, or make SCK "
                 "and MOSI outputs");
    return true;
}

static bool blame_idle_twi(const struct avr_machine *machine, size_t chip)
{
    if (!twi_is_enabled(&machine->twi) ||
        segsim_board_number(machine->wiring.board, SEGSIM_BOARD_TRANSFERS) > 0 ||
        isnan(segsim_chip_number(machine->wiring.board, chip, SEGSIM_CHIP_I2C_ADDRESS)))
        return false;
    segsim_raise(
        machine->wiring.board, "bus-setup", false,
        "the TWI was set up, but nothing was sent; Wire sends its bytes only at endTransmission()");
    return true;
}

/* An idle main loop looks the same, so it takes a wait elsewhere, and a display that is not set up.
 */
static bool blame_wait(const struct avr_machine *machine, const struct symbols *symbols)
{
    const char *function = symbols_find(symbols, machine->stall.state.pc);
    const bool may_be_idle = function
                                 ? strcmp(function, "main") == 0 || strcmp(function, "loop") == 0 ||
                                       strstr(function, "serialEvent")
                                 : true;
    if (!lacks_set_up(machine->wiring.board) || !has_stalled(machine) ||
        (may_be_idle && (machine->stall.state.sreg[S_I] || has_stopped_on_purpose(machine))))
        return false;
    raise_stall(machine, symbols, NULL,
                "it has not set the display up yet, so see what that loop waits for");
    return true;
}

/* As a finding, it takes the place of the advice for a chip that was never addressed. */
static void raise_gap(const struct avr_machine *machine, const struct symbols *symbols,
                      struct text *text)
{
    if (has_stalled(machine) && !has_stopped_on_purpose(machine)) {
        text_add(text, ", and the CPU waits ");
        stall_describe_place(&machine->stall, &machine->code, symbols, text);
    }
    text_add(text, "; that may be why the display got nothing, so try a build without it");
    if (strstr(text_chars(text), "USBCON"))
        text_add(text, ": 'while (!Serial)' waits for ever, and Serial1 is the UART");
    segsim_raise(machine->wiring.board, "not-modelled", false, text_chars(text));
}

static bool blame_pins(const struct avr_machine *machine, size_t chip)
{
    return blame_spi_pins(machine) ||
           activity_blame(&machine->ports.activity, &machine->wiring, chip);
}

void diagnose_end(const struct avr_machine *machine, const struct symbols *symbols)
{
    const size_t chip = first_silent_chip(machine->wiring.board);
    const bool is_silent = chip < segsim_chip_count(machine->wiring.board);
    if (twi_awaited_step(&machine->twi) && has_stalled(machine))
        return;
    struct text text = {0};
    const enum gap_kind gap = unmodelled_describe(&machine->unmodelled, GAP_ROUTINE, &text);
    if (!is_silent) {
        if (lacks_set_up(machine->wiring.board))
            activity_blame_garbling(&machine->ports.activity, &machine->wiring);
        if (gap == GAP_NONE)
            blame_wait(machine, symbols);
    } else if (gap == GAP_BUS || !blame_pins(machine, chip)) {
        if (gap != GAP_NONE)
            raise_gap(machine, symbols, &text);
        else if (!blame_wait(machine, symbols))
            blame_idle_twi(machine, chip);
    }
    text_free(&text);
}
