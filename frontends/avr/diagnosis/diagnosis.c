#include "frontends/avr/diagnosis/diagnosis.h"

#include "frontends/mcu/diagnosis.h"

#include <segsim/chips.h>

#include <math.h>
#include <string.h>

static bool has_stalled(const struct avr_diagnosis *diagnosis)
{
    return diagnosis->stall.loops &&
           timebase_now_ns(&diagnosis->faults->code->core->time) - diagnosis->stall.since_ns >=
               STALLED_AFTER_NS;
}

static void raise_stall(const struct avr_diagnosis *diagnosis, const char *step, const char *advice)
{
    struct text text = {0};
    text_add(&text, "the CPU has stalled%s%s%s, ", step ? " " : "", step ? step : "",
             diagnosis->stall.state.sreg[S_I] ? "" : ", with interrupts off");
    stall_describe_place(&diagnosis->stall, diagnosis->faults->code, &diagnosis->cpu->symbols,
                         &text);
    text_add(&text, "; %s", advice);
    cpu_raise(diagnosis->cpu, "stalled", step != NULL, &text);
}

static bool has_stopped_on_purpose(const struct avr_diagnosis *diagnosis)
{
    return code_word(diagnosis->faults->code, diagnosis->stall.address) == JUMP_TO_ITSELF;
}

void diagnose_midway(const struct avr_diagnosis *diagnosis)
{
    const char *step = twi_awaited_step(diagnosis->twi);
    if (step && has_stalled(diagnosis) && !diagnosis->stall.state.sreg[S_I] &&
        !has_stopped_on_purpose(diagnosis))
        raise_stall(diagnosis, step,
                    "Wire needs the TWI's interrupt, so use it from setup() on, and not in a "
                    "global constructor, an interrupt handler, or after cli()");
}

/* The SPI leaves it to DDR whether its pins drive. */
static bool report_spi_pins(const struct avr_diagnosis *diagnosis)
{
    const struct bus_activity *spi = &diagnosis->cpu->activity.spi;
    if (spi->bytes == 0 || spi->wired_bytes > 0 ||
        !gpio_is_wired_to(&diagnosis->cpu->gpios, spi->clock, SEGSIM_PIN_SCK))
        return false;
    segsim_raise(diagnosis->cpu->board, "bus-setup", false,
                 "the SPI sent bytes while SCK was an input; call SPI.begin() first, or make SCK "
                 "and MOSI outputs");
    return true;
}

static bool report_idle_twi(const struct avr_diagnosis *diagnosis, size_t chip)
{
    if (!twi_is_enabled(diagnosis->twi) ||
        segsim_board_number(diagnosis->cpu->board, SEGSIM_BOARD_TRANSFERS) > 0 ||
        isnan(segsim_chip_number(diagnosis->cpu->board, chip, SEGSIM_CHIP_I2C_ADDRESS)))
        return false;
    segsim_raise(
        diagnosis->cpu->board, "bus-setup", false,
        "the TWI was set up, but nothing was sent; Wire sends its bytes only at endTransmission()");
    return true;
}

/* An idle main loop looks the same, so it takes a wait elsewhere, and a display that is not set up.
 */
static bool report_wait(const struct avr_diagnosis *diagnosis)
{
    const char *function = symbols_find(&diagnosis->cpu->symbols, diagnosis->stall.state.pc);
    const bool may_be_idle = function
                                 ? strcmp(function, "main") == 0 || strcmp(function, "loop") == 0 ||
                                       strstr(function, "serialEvent")
                                 : true;
    if (!lacks_set_up(diagnosis->cpu->board) || !has_stalled(diagnosis) ||
        (may_be_idle && (diagnosis->stall.state.sreg[S_I] || has_stopped_on_purpose(diagnosis))))
        return false;
    raise_stall(diagnosis, NULL,
                "it has not set the display up yet, so see what that loop waits for");
    return true;
}

static bool report_gap(const struct avr_diagnosis *diagnosis)
{
    struct text place = {0};
    if (has_stalled(diagnosis) && !has_stopped_on_purpose(diagnosis))
        stall_describe_place(&diagnosis->stall, diagnosis->faults->code, &diagnosis->cpu->symbols,
                             &place);
    const bool has_gap = cpu_raise_gap(diagnosis->cpu, text_chars(&place));
    text_free(&place);
    return has_gap;
}

static bool report_pins(const struct avr_diagnosis *diagnosis, size_t chip)
{
    return report_spi_pins(diagnosis) ||
           activity_report_wrong_pins(&diagnosis->cpu->activity, &diagnosis->cpu->gpios, chip);
}

void diagnose_end(const struct avr_diagnosis *diagnosis)
{
    const size_t chip = first_silent_chip(diagnosis->cpu->board);
    const bool is_silent = chip < segsim_chip_count(diagnosis->cpu->board);
    if (twi_awaited_step(diagnosis->twi) && has_stalled(diagnosis))
        return;
    struct text text = {0};
    const enum gap_kind gap = unmodelled_describe(&diagnosis->unmodelled, GAP_ROUTINE, &text);
    if (!is_silent) {
        if (lacks_set_up(diagnosis->cpu->board))
            activity_report_crossed_wires(&diagnosis->cpu->activity, &diagnosis->cpu->gpios);
        if (gap == GAP_NONE)
            report_wait(diagnosis);
    } else if ((gap == GAP_BUS || !report_pins(diagnosis, chip)) && !report_gap(diagnosis) &&
               !report_wait(diagnosis)) {
        report_idle_twi(diagnosis, chip);
    }
    text_free(&text);
}
