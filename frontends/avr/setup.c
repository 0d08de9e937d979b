#include "frontends/avr/setup.h"

#include "frontends/common/board_error.h"
#include "frontends/session/outputs.h"

#include <stdlib.h>
#include <sys/stat.h>

#define CPU_RANGE ((struct range){QUANTITY_FREQUENCY, HERTZ(1000), HERTZ(100000000)})

static bool open_machine(struct firmware *firmware, const struct options *options,
                         const struct image *image, struct error *error)
{
    const char *given = option(options, FLAG_MCU);
    const char *name = given ? given : *image->mcu ? image->mcu : "atmega328p";
    char mcu[40] = "";
    int64_t millihz = HERTZ(16000000);
    for (size_t i = 0; name[i] && i + 1 < sizeof mcu; i++)
        mcu[i] = to_lower(name[i]);
    firmware->mcu_is_overruled = given && *image->mcu && !text_equal(given, image->mcu);
    firmware->mcu_is_guessed = !given && !*image->mcu;
    if (!option_quantity(options, FLAG_FREQ, CPU_RANGE, &millihz, error))
        return false;
    if (avr_machine_open(&firmware->machine, mcu, (uint32_t)(millihz / 1000), image, error))
        return true;
    error_locate(error, options->operands[0], 0);
    return false;
}

/* For the chips and devices that the board has by now. */
static bool wire_up(struct firmware *firmware, struct error *error)
{
    struct avr_machine *machine = &firmware->machine;
    const char *wires = NULL;
    machine->wiring = pinout_wiring(&machine->core, firmware->session.run.board);
    for (size_t i = 0; (wires = option_at(firmware->session.options, FLAG_WIRE, i)); i++)
        if (!wiring_parse(&machine->wiring, wires, error))
            return option_blame(FLAG_WIRE, error);
    pinout_add_defaults(&machine->core, &machine->wiring);
    return true;
}

static bool is_free(const struct wiring *wiring, struct gpio gpio, struct error *error)
{
    const struct wire *wire = wiring_at(wiring, gpio);
    return !wiring_uses(wiring, gpio) ||
           FAIL(error,
                "P%c%u is wired to the display's %s; use another pin, or move that with --wire",
                gpio.port, gpio.bit,
                !wire                ? "supply"
                : wire->only_listens ? "miso"
                                     : segsim_pin_name(wire->pin));
}

static bool find_part(struct firmware *firmware, enum segsim_mcu_part part, const char *name,
                      struct error *error)
{
    const struct avr_core *core = &firmware->machine.core;
    firmware->named = (struct place){0};
    if (part == SEGSIM_MCU_REGISTER)
        return FAIL(error, "an AVR's registers cannot be stubbed");
    if (part == SEGSIM_MCU_SERIAL) {
        firmware->serial.namings++;
        return simavr_find(core->avr, "uart", NULL) ||
               FAIL(error, "the %s has no UART", core->avr->mmcu);
    }
    if (!pinout_find(core, name, part == SEGSIM_MCU_ANALOG, &firmware->named, error))
        return false;
    /* A wire that fails may be for a chip that is yet to come. */
    return !(firmware->wiring_is_final || wire_up(firmware, error)) ||
           is_free(&firmware->machine.wiring, firmware->named.gpio, error);
}

static const char *name_part(void *context, enum segsim_mcu_part part, const char *name)
{
    struct firmware *firmware = context;
    struct error error = {0};
    if (find_part(firmware, part, name, &error))
        return firmware->named.name;
    result_of(false, firmware->session.run.board, &error);
    return NULL;
}

static void take_news(void *context, enum segsim_mcu_news news, int line)
{
    machine_take_news(&((struct firmware *)context)->machine, news, line);
}

static bool prepare_session(struct firmware *firmware, const struct options *options,
                            struct error *error)
{
    const struct session_mcu mcu = {name_part, take_news, firmware};
    return session_prepare(&firmware->session, options, option(options, FLAG_SCENARIO), &mcu,
                           error);
}

static bool lines_are_free(const struct avr_machine *machine, struct error *error)
{
    const segsim_board *board = machine->wiring.board;
    for (int line = 0; (size_t)line < segsim_line_count(board); line++)
        if (!is_free(&machine->wiring, pinout_place_of(&machine->core, board, line).gpio, error))
            return false;
    return true;
}

/* The pin was named before the chip that takes it. A second reading fails at that line. */
static void locate_conflict(struct firmware *firmware, const struct options *options,
                            struct error *error)
{
    const char *path = option(options, FLAG_SCENARIO);
    struct stat status;
    struct error located = {0};
    if (path && (is_standard_input(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode)))
        return;
    firmware->wiring_is_final = true;
    session_free(&firmware->session);
    if (!prepare_session(firmware, options, &located))
        *error = located;
}

bool firmware_set_up(struct firmware *firmware, const struct options *options, struct error *error)
{
    if (options->operand_count != 1)
        return FAIL(error, "avr needs one firmware file, .elf or .hex");
    struct image *image = image_load(options->operands[0], &firmware->symbols, error);
    const bool is_open = image && open_machine(firmware, options, image, error);
    free(image);
    if (!is_open || !prepare_session(firmware, options, error) || !wire_up(firmware, error))
        return false;
    if (!lines_are_free(&firmware->machine, error))
        return locate_conflict(firmware, options, error), false;
    firmware->wiring_is_final = true;
    if (firmware->mcu_is_overruled)
        console_note(&firmware->session.console,
                     "the firmware was built for another MCU than --mcu names");
    serial_source_choose(&firmware->serial, &firmware->session);
    avr_machine_start(&firmware->machine, outputs_use_stdout(options) ? stderr : stdout,
                      &firmware->serial);
    return true;
}
