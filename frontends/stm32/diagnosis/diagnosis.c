#include "frontends/stm32/diagnosis/diagnosis.h"

#include "frontends/mcu/diagnosis.h"
#include "frontends/stm32/peripherals/gpio/ports.h"
#include "frontends/stm32/peripherals/lcd/lcd.h"

#include <segsim/chips.h>

#include <string.h>

/* What unoptimised code puts before the loop of an empty function. */
#define PROLOGUE_BYTES 4

/* Begins a message with those words and a place in the code. */
static struct text text_about(const struct arm_cpu *cpu, const char *words, uint32_t address)
{
    struct text text = {0};
    text_add(&text, "%s ", words);
    cpu_describe_place(cpu->core.soc->cpu, address, &text);
    return text;
}

static bool report_wait(struct arm_cpu *cpu)
{
    struct soc *soc = cpu->core.soc;
    const struct polled_register *wait = polling_find_stall(&cpu->waits, soc);
    if (!wait)
        return false;
    struct peripheral *peripheral = soc_peripheral_at(soc, wait->address);
    struct text text = text_about(cpu, "the code at", wait->block);
    text_add(&text, " %s the register at %08Xh",
             soc_now(soc) - wait->last_ns < STALLED_AFTER_NS && !cpu->has_halted
                 ? "waits for"
                 : "gave up waiting for",
             wait->address);
    if (peripheral && peripheral == soc->lcd) {
        if (lcd_explain_wait(peripheral, wait->address - peripheral->config.base, &text))
            return cpu_raise(soc->cpu, "stalled", false, &text);
        text_free(&text);
        return false;
    }
    if (peripheral)
        text_add(&text, " (%s + %02Xh), which %s", peripheral->config.name,
                 wait->address - peripheral->config.base,
                 peripheral_is_clocked(peripheral) ? "nothing that is modelled changes"
                                                   : "has no clock from RCC");
    else
        text_add(&text, ", which is not modelled");
    text_add(&text, "; to get past it, add 'stub %08X %08X' to a scenario", wait->address,
             wait->exit_value);
    return cpu_raise_at(soc->cpu, wait->origin, "stalled", false, &text);
}

/* Ports are checked apart from the buses, and last: firmware often sets up unused ports. */
static bool report_clock(struct soc *soc, bool of_ports)
{
    for (size_t i = 0; i < soc->peripheral_count; i++) {
        const struct peripheral *peripheral = soc->peripherals[i];
        const enum peripheral_role role = peripheral->ops->role;
        const bool is_suspect =
            of_ports ? role == ROLE_GPIO
                     : role == ROLE_RTC || role == ROLE_I2C_OR_SPI || role == ROLE_DMA;
        struct error text;
        if (!is_suspect || !peripheral->was_written_unclocked)
            continue;
        error_set(&text,
                  "%s was written while its clock was off, and ignored that; first set bit %u of "
                  "RCC's enable register at %08Xh",
                  peripheral->config.name, peripheral->config.enable.bit,
                  soc->rcc->config.base + peripheral->config.enable.offset);
        const char port = peripheral->config.name[strlen(peripheral->config.name) - 1];
        const bool may_be_cause =
            of_ports ? port_lines(&soc->cpu->gpios, port)->wired != 0 : role != ROLE_RTC;
        return cpu_raise_bus_setup(soc->cpu, peripheral->unclocked_origin, may_be_cause, text.text);
    }
    return false;
}

/* A pin that is not wired may be meant for something else, so that is only a note. */
static bool report_debugger_pins(struct soc *soc, bool only_wired, bool may_be_cause)
{
    struct text pins = {0};
    for (unsigned i = 0; i < 2 * GPIO_PINS; i++) {
        const struct gpio gpio = {(char)('A' + i / GPIO_PINS), i % GPIO_PINS};
        if (ports_is_blocked_by_debugger(soc, gpio) &&
            (!only_wired || gpio_is_wired(&soc->cpu->gpios, gpio)))
            text_add(&pins, "%s%s", pins.length ? " and " : "", gpio_name(gpio).text);
    }
    if (pins.length == 0)
        return false;
    struct text text = {0};
    text_add(&text,
             "the firmware drives %s to no effect, since this part gives PA13 to PA15, PB3 and PB4 "
             "to JTAG "
             "at reset; enable AFIO's clock and set SWJ_CFG in AFIO_MAPR, as "
             "__HAL_AFIO_REMAP_SWJ_NOJTAG() does",
             text_chars(&pins));
    text_free(&pins);
    return cpu_raise(soc->cpu, "bus-setup", may_be_cause, &text);
}

static bool is_in_loop(const struct arm_cpu *cpu)
{
    return cpu->state == AWAKE && cpu->loop.address &&
           soc_now(cpu->core.soc) - cpu->loop.until_ns < MILLISECONDS(5);
}

/* The loop's callers are on the stack only while the CPU is in it, and not in another handler. */
static uint32_t loop_origin(const struct arm_cpu *cpu)
{
    const struct soc *soc = cpu->core.soc;
    const bool is_there = cpu->loop.exception == soc->nvic.current &&
                          symbols_at(&soc->cpu->symbols, cpu->loop.address) ==
                              symbols_at(&soc->cpu->symbols, cpu->core.pc);
    return is_there ? cpu_origin(soc->cpu)
                    : locator_mark(soc->cpu->locator, (struct stack_top){.pc = cpu->loop.address});
}

/* ThreadX idles in PendSV. */
static bool loops_in_handler(const struct arm_cpu *cpu)
{
    return is_in_loop(cpu) && cpu->loop.exception && cpu->loop.exception != EXCEPTION_PENDSV;
}

/* The start-up code's default handler is such a loop. */
static bool is_stuck_in_handler(const struct arm_cpu *cpu)
{
    return loops_in_handler(cpu) && !cpu->loop.polls && !core_has_crashed(&cpu->core);
}

/* Firmware may wait for the watchdog on purpose, but hardly in a handler that does nothing else. */
static bool is_default_handler(const struct arm_cpu *cpu)
{
    return is_stuck_in_handler(cpu) && cpu->loop.exception == cpu->core.soc->nvic.current &&
           cpu->loop.address - (exception_vector(cpu->core.soc, cpu->loop.exception) - 1) <=
               PROLOGUE_BYTES;
}

void stm32_diagnose_watchdog(struct arm_cpu *cpu)
{
    const struct soc *soc = cpu->core.soc;
    core_abandon_fault(&cpu->core);
    if (!is_default_handler(cpu))
        return;
    struct text text =
        text_about(cpu, "the watchdog reset a CPU that had stalled at", cpu->loop.address);
    text_add(&text, ", in the handler of %s; see that it has a handler of its own",
             exception_name(soc, cpu->loop.exception).text);
    cpu_report(soc->cpu, loop_origin(cpu), "restart", true, "%s", text_chars(&text));
    text_free(&text);
}

static void describe_polled(struct soc *soc, uint32_t address, struct text *text)
{
    const struct peripheral *peripheral = soc_peripheral_at(soc, address);
    text_add(text, ", reading the register at %08Xh", address);
    if (peripheral)
        text_add(text, " (%s + %02Xh)", peripheral->config.name, address - peripheral->config.base);
}

/*
 * A healthy main loop also waits. So a loop is blamed only in a handler or an error function, or if
 * it halts or polls before the display is set up.
 */
static bool report_loop(struct arm_cpu *cpu, bool is_set_up)
{
    struct soc *soc = cpu->core.soc;
    const unsigned exception = cpu->loop.exception;
    const char *function = symbols_find(&soc->cpu->symbols, cpu->loop.address);
    const bool is_in_it =
        is_in_loop(cpu) &&
        (cpu->has_halted || cpu->loop.until_ns - cpu->loop.since_ns >= STALLED_AFTER_NS);
    const bool is_in_handler = loops_in_handler(cpu);
    const bool has_given_up =
        function && (strstr(function, "Error_Handler") || strstr(function, "assert"));
    if (!is_in_it ||
        !(is_in_handler || has_given_up || (!is_set_up && (cpu->has_halted || cpu->loop.polls))))
        return false;
    struct text text = text_about(cpu, "the CPU has stalled at", cpu->loop.address);
    if (is_in_handler)
        text_add(&text, ", in the handler of %s", exception_name(soc, exception).text);
    if (cpu->loop.polls)
        describe_polled(soc, cpu->loop.polled, &text);
    text_add(
        &text, "; %s",
        is_in_handler
            ? "see that it has a handler of its own, and that this waits for no other interrupt"
        : cpu->loop.polls ? "it has not set the display up yet, so see what that loop waits for"
                          : "see which call failed and led there");
    return cpu_raise_at(soc->cpu, loop_origin(cpu), "stalled", is_in_handler, &text);
}

static void report_sleep(struct arm_cpu *cpu)
{
    struct soc *soc = cpu->core.soc;
    if ((cpu->state != WAITS_FOR_INTERRUPT && cpu->state != WAITS_FOR_EVENT) ||
        (!cpu->has_halted && soc_now(soc) - cpu->asleep_since_ns < STALLED_AFTER_NS))
        return;
    struct text text = text_about(cpu, "the CPU has slept at", cpu->core.pc - 2);
    text_add(&text, " since %s; it has not set the display up yet, so see what should wake it",
             duration_name(cpu->asleep_since_ns).text);
    cpu_raise_at(soc->cpu, cpu_origin(soc->cpu), "stalled", false, &text);
}

static void report_stray_write(struct arm_cpu *cpu, bool may_be_cause)
{
    const uint32_t address = cpu->stray_write.address;
    if (!cpu->stray_write.block)
        return;
    struct text text = text_about(cpu, "the code at", cpu->stray_write.block);
    text_add(
        &text, " wrote to %08Xh %s into the run, but that is flash and stays as it is; %s", address,
        duration_name(cpu->stray_write.time_ns).text,
        address < FLASH_BASE
            ? "look for a null pointer, such as a bus's handle that is used before it is set up"
            : "unlock the flash and set PG first");
    cpu_raise_bus_setup(cpu->core.soc->cpu, cpu->stray_write.origin, may_be_cause,
                        text_chars(&text));
    text_free(&text);
}

static void report_clock_output(struct soc *soc)
{
    const char *name = segsim_line_name(
        soc->board, segsim_pin_driver(soc->board, SEGSIM_PIN_CLK, SEGSIM_ALL_CHIPS));
    struct text text = {0};
    if (!name || ports_setup(soc, gpio_parse(name)).mode != MODE_ALTERNATE)
        return;
    text_add(&text,
             "CLK is on %s, but MCO and the timers' outputs are not modelled; give the clock in a "
             "scenario",
             name);
    cpu_raise(soc->cpu, "not-modelled", false, &text);
}

void stm32_diagnose(struct arm_cpu *cpu)
{
    struct soc *soc = cpu->core.soc;
    core_abandon_fault(&cpu->core);
    const bool is_set_up = soc->lcd_use.was_enabled || !lacks_set_up(soc->board);
    const bool is_silent = first_silent_chip(soc->board) < segsim_chip_count(soc->board);
    const bool is_about_lcd = lcd_diagnose(soc);
    bool is_explained = soc->setup_fault_is_certain || core_has_crashed(&cpu->core) ||
                        report_debugger_pins(soc, true, is_silent || !is_set_up) ||
                        report_wait(cpu) || is_about_lcd;
    if (!is_explained && (is_silent || !is_set_up))
        is_explained = report_clock(soc, false) ||
                       (gaps_may_be_the_bus(&soc->gaps) && cpu_raise_gap(soc->cpu, "")) ||
                       (*soc->setup_fault && (report_debugger_pins(soc, false, is_silent) ||
                                              cpu_raise_bus_setup(soc->cpu, soc->setup_fault_origin,
                                                                  true, soc->setup_fault))) ||
                       cpu_report_wrong_pins(soc->cpu) || report_clock(soc, true) ||
                       report_debugger_pins(soc, false, false);
    const struct polled_register *wait = polling_find_stall(&cpu->waits, soc);
    if (is_silent && (!is_explained || (wait && !soc_peripheral_at(soc, wait->address))))
        cpu_raise_gap(soc->cpu, "");
    /* An interrupt without a handler is reported whatever else is wrong. */
    const bool is_stalled =
        (!is_explained || is_stuck_in_handler(cpu)) && report_loop(cpu, is_set_up);
    if (!is_explained && !is_stalled && !is_set_up)
        report_sleep(cpu);
    report_clock_output(soc);
    report_stray_write(cpu, !is_explained && !soc->cpu->has_blamed_gap);
    if (soc->lacks_cyccnt)
        cpu_note(soc->cpu, "the firmware starts CYCCNT, which a Cortex-M0 or M0+ lacks, so it "
                           "stays 0; use SysTick or a timer");
}
