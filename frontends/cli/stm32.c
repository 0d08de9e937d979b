/*
 * segsim-stm32, which `segsim stm32` starts. It links libunicorn, and so is under the GPL, version
 * 2, as a whole.
 */
#include "frontends/cli/program.h"
#include "frontends/mcu/catalogue.h"
#include "frontends/mcu/serial/source.h"
#include "frontends/session/outputs.h"
#include "frontends/session/session.h"
#include "frontends/stm32/diagnosis/diagnosis.h"
#include "frontends/stm32/image.h"
#include "frontends/stm32/machine.h"

#include <segsim/chips.h>

#include <stdlib.h>

#define DEFAULT_RUN_NS SECONDS(10)
#define DEFAULT_HSE HERTZ(8000000)
#define HSE_RANGE ((struct range){QUANTITY_FREQUENCY, HERTZ(1000000), HERTZ(50000000)})

struct firmware {
    struct session session;
    struct stm32_machine machine;
    struct symbols symbols;
    struct serial_source serial;
    char name[16]; /* the namer's answer */
    uint32_t fastest_hertz;
};

static const char *name_part(void *context, enum segsim_mcu_part part, const char *name)
{
    struct firmware *firmware = context;
    struct error error = {0};
    struct gpio gpio;
    firmware->serial.namings += part == SEGSIM_MCU_SERIAL;
    if (part == SEGSIM_MCU_SERIAL)
        return name;
    if (part == SEGSIM_MCU_REGISTER) {
        const unsigned long address = strtoul(name, NULL, 16);
        if (address % 4 == 0 &&
            (address >> 29 == 2 || address >> 20 == 0xE00 || address >> 13 == 0xA0000000 >> 13))
            return name;
        error_set(&error, "%sh is no register; they are at multiples of 4 from 40000000h on", name);
    } else if (stm32_machine_find_gpio(&firmware->machine, name, &gpio, &error)) {
        snprintf(firmware->name, sizeof firmware->name, "P%c%u", gpio.port, gpio.bit);
        return firmware->name;
    }
    segsim_set_error(firmware->session.run.board, error.text, false);
    return NULL;
}

static void take_news(void *context, enum segsim_mcu_news news, int line)
{
    struct stm32_machine *machine = &((struct firmware *)context)->machine;
    (void)line;
    machine->inputs_have_changed |= news != SEGSIM_SCENARIO_DUE;
    machine->soc.must_pause |= news == SEGSIM_SCENARIO_DUE;
}

static void stop_at_crash(struct firmware *firmware)
{
    struct session *session = &firmware->session;
    const struct arm_core *core = &firmware->machine.cpu.core;
    const int64_t now_ns = segsim_now(session->run.board);
    struct text place = {0};
    stm32_describe_place(&firmware->symbols, core->fault_address, &place);
    session->run.traffic_status = EXIT_FAILED;
    error_set(&session->run.traffic_failure,
              "the CPU crashed at address %s, with SP at 0x%08X: %s (%s into the run)",
              text_chars(&place), core_get(core, UC_ARM_REG_SP), core->fault,
              duration_name(now_ns).text);
    text_free(&place);
    /* A window that was to stay open still does, and shows what the firmware left. */
    if (!session->window || session->end_ns != NEVER)
        session->end_ns = now_ns;
}

static bool run(void *context, int64_t until_ns, bool *ended, struct error *error)
{
    struct firmware *firmware = context;
    (void)error;
    stm32_machine_run(&firmware->machine, until_ns, ended);
    firmware->fastest_hertz =
        (uint32_t)later(firmware->fastest_hertz, firmware->machine.soc.clocks.sysclk);
    if (*firmware->machine.cpu.core.fault)
        stop_at_crash(firmware);
    return true;
}

static void explain(void *context)
{
    struct firmware *firmware = context;
    stm32_diagnose(&firmware->machine.cpu, &firmware->symbols);
}

static bool lacks_explanation(const segsim_board *board)
{
    bool all_addressed = true;
    for (size_t i = 0; i < segsim_chip_count(board); i++)
        all_addressed &= segsim_chip_number(board, i, SEGSIM_CHIP_WAS_ADDRESSED) == 1;
    for (size_t i = 0; i < segsim_finding_count(board); i++)
        if (text_find(segsim_finding_id(board, i),
                      (const char *[]){"wrong-pins", "bus-setup", "stalled", "no-ack", NULL}) >= 0)
            return false;
    return !all_addressed;
}

/* What would explain a blank display, and that no finding about the chips can. */
static bool end(void *context, struct error *error)
{
    const struct firmware *firmware = context;
    const struct console *console = &firmware->session.console;
    const struct soc *soc = &firmware->machine.soc;
    const unsigned *resets = firmware->machine.resets;
    const unsigned bites = resets[RESET_IWDG] + resets[RESET_WWDG];
    struct text wiring = {0};
    (void)error;
    wiring_describe(&soc->wiring, &wiring);
    if (lacks_explanation(soc->board))
        console_note(console, "the wiring is %s; --wire changes it",
                     wiring.length ? wiring.chars : "empty");
    if (firmware->fastest_hertz > soc->family->max_hertz)
        console_note(console, "the CPU ran at %s, more than any %s can%s",
                     hertz_name(firmware->fastest_hertz).text, soc->family->name,
                     soc->has_used_hse ? "; --hse gives the crystal" : "");
    else if (soc->has_used_hse && !option(firmware->session.options, FLAG_HSE))
        console_note(console,
                     "the crystal was taken to be 8 MHz, so the CPU ran at %s; --hse gives another",
                     hertz_name(firmware->fastest_hertz).text);
    if (bites)
        console_note(console, "the watchdog reset the CPU %u time%s", bites, bites == 1 ? "" : "s");
    if (resets[RESET_SOFTWARE])
        console_note(console, "the firmware reset the CPU %u time%s", resets[RESET_SOFTWARE],
                     resets[RESET_SOFTWARE] == 1 ? "" : "s");
    text_free(&wiring);
    return true;
}

static bool prepare(struct firmware *firmware, const struct options *options, struct error *error)
{
    const struct session_mcu mcu = {name_part, take_news, firmware};
    struct stm32_machine *machine = &firmware->machine;
    struct soc *soc = &machine->soc;
    int64_t hse_millihz = DEFAULT_HSE;
    if (options->operand_count != 1)
        return FAIL(error, "stm32 needs one firmware file, .elf, .hex or .bin");
    if (!part_find(option(options, FLAG_STM32_MCU), &soc->part, error) ||
        !option_quantity(options, FLAG_HSE, HSE_RANGE, &hse_millihz, error) ||
        !stm32_machine_open(machine, error) ||
        !stm32_image_load(options->operands[0], &soc->part, &soc->memory, &firmware->symbols,
                          error) ||
        !session_prepare(&firmware->session, options, option(options, FLAG_SCENARIO), &mcu, error))
        return false;
    stm32_machine_attach(machine, firmware->session.run.board);
    const char *wires = NULL;
    for (size_t i = 0; (wires = option_at(options, FLAG_WIRE, i)); i++)
        if (!wiring_parse(&soc->wiring, wires, error))
            return option_blame(FLAG_WIRE, error);
    serial_source_choose(&firmware->serial, &firmware->session);
    soc->hse = (uint32_t)(hse_millihz / 1000);
    soc->console = outputs_use_stdout(options) ? stderr : stdout;
    soc->input = &firmware->serial.input;
    return stm32_machine_start(machine, error);
}

static int command_stm32(const struct options *options, struct error *error)
{
    struct firmware *firmware = calloc(1, sizeof *firmware);
    const struct traffic traffic = {.context = firmware,
                                    .run = run,
                                    .explain = explain,
                                    .end = end,
                                    .default_ns = DEFAULT_RUN_NS};
    if (!firmware) {
        error_set(error, "out of memory");
        return EXIT_TROUBLE;
    }
    const int status = prepare(firmware, options, error)
                           ? sessions_run(&firmware->session, 1, &traffic, error)
                           : EXIT_TROUBLE;
    stm32_machine_close(&firmware->machine);
    symbols_free(&firmware->symbols);
    session_free(&firmware->session);
    free(firmware);
    return status;
}

static int print_families(void)
{
    static const char *const cores[] = {"M0", "M0+", "M3", "M4", "M33"};
    catalogue_print_heading("stm32");
    for (size_t i = 0; i < stm32_family_count; i++) {
        const struct stm32_family *family = stm32_families[i];
        char summary[80];
        snprintf(summary, sizeof summary, "Cortex-%s, up to %u MHz; or any order code in it",
                 cores[family->cortex], family->max_hertz / MEGAHERTZ(1));
        catalogue_print_row(family->name, summary);
    }
    return fflush(stdout) == 0 ? EXIT_PASSED : EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
    return catalogue_is_wanted(argc, argv)
               ? print_families()
               : program_run(COMMAND_STM32, argv + (argc > 0), command_stm32);
}
