/* Which of the AVR's pins goes to which of the board's. */
#include "frontends/avr/machine.h"

#include <string.h>

static const struct pinout pinouts[] = {
    /* Arduino Uno and Nano. */
    {" atmega8 atmega48 atmega88 atmega168 atmega328 ",
     {'C', 5},
     {'C', 4},
     {'B', 2},
     {'B', 3},
     {'B', 4},
     {'B', 5},
     "D0D1D2D3D4D5D6D7B0B1B2B3B4B5C0C1C2C3C4C5",
     "C0C1C2C3C4C5"},
    /* Arduino Mega. */
    {" atmega128 atmega1280 atmega1281 atmega2560 ",
     {'D', 0},
     {'D', 1},
     {'B', 0},
     {'B', 2},
     {'B', 3},
     {'B', 1},
     "E0E1E4E5G5E3H3H4H5H6B4B5B6B7J1J0H1H0D3D2D1D0A0A1A2A3A4A5A6A7C7C6C5C4C3C2C1C0D7G2G1G0L7L6L5L4L"
     "3L2L1L0B3B2B1B0",
     "F0F1F2F3F4F5F6F7K0K1K2K3K4K5K6K7"},
    /* Arduino Leonardo and Micro. */
    {" atmega32u4 ",
     {'D', 0},
     {'D', 1},
     {'B', 0},
     {'B', 2},
     {'B', 3},
     {'B', 1},
     "D2D3D1D0D4C6D7E6B4B5B6B7D6C7B3B1B2B0F7F6F5F4F1F0",
     "F7F6F5F4F1F0"},
    {" atmega16 atmega32 atmega164 atmega324 atmega644 atmega1284 ",
     {'C', 0},
     {'C', 1},
     {'B', 4},
     {'B', 5},
     {'B', 6},
     {'B', 7},
     "",
     ""},
    /* Any other has only what --wire gives it. */
    {"", {0}, {0}, {0}, {0}, {0}, {0}, "", ""},
};

const struct pinout *pinout_of(const char *mcu)
{
    char name[40];
    size_t length = strlen(mcu);
    /* The letters after the number, as in atmega328pa, change no pin. */
    while (length > 0 && strchr("palL", mcu[length - 1]))
        length--;
    snprintf(name, sizeof name, " %.*s ", (int)length, mcu);
    const struct pinout *pinout = pinouts;
    while (*pinout->mcus && !strstr(pinout->mcus, name))
        pinout++;
    return pinout;
}

static avr_ioport_t *find_port(const struct machine *machine, char name)
{
    avr_io_t *io = machine_find(machine, "port", NULL);
    while (io && ((avr_ioport_t *)io)->name != name)
        io = machine_find(machine, "port", io);
    return (avr_ioport_t *)io;
}

/* PB2, or an Arduino's 10, D10 or A4. */
static struct gpio parse_gpio(const struct pinout *pinout, const char *name)
{
    const char first = to_lower(*name);
    const char *table = first == 'a' ? pinout->analog : pinout->digital;
    const char *at = name + (first == 'a' || first == 'd');
    unsigned number = 0;
    if (first == 'p' && is_letter(name[1]) && name[2] >= '0' && name[2] <= '7' && !name[3])
        return (struct gpio){(char)(to_lower(name[1]) - 'a' + 'A'), (uint8_t)(name[2] - '0')};
    if (!text_take_number(&at, &number) || *at || number >= strlen(table) / 2)
        return (struct gpio){0};
    table += (size_t)2 * number;
    return (struct gpio){table[0], (uint8_t)(table[1] - '0')};
}

const struct wire *wiring_at(const struct machine *machine, struct gpio gpio)
{
    for (size_t i = 0; i < machine->wire_count; i++)
        if (gpio_equal(machine->wires[i].gpio, gpio))
            return &machine->wires[i];
    return NULL;
}

static bool has_wire(const struct machine *machine, struct pin pin, bool only_listens)
{
    for (const struct wire *wire = machine->wires; wire < machine->wires + machine->wire_count;
         wire++)
        if (wire->pin.name == pin.name && wire->only_listens == only_listens &&
            (pin.name < PIN_CE || wire->pin.device == pin.device))
            return true;
    return false;
}

static void add_wire(struct machine *machine, struct pin pin, struct gpio gpio, bool only_listens)
{
    machine->wires[machine->wire_count++] =
        (struct wire){pin, gpio, only_listens, find_port(machine, gpio.port), LOGIC_FLOATING};
}

static bool take_assignment(struct machine *machine, char *assignment, struct error *error)
{
    char *equals = strchr(assignment, '=');
    struct pin pin;
    if (!equals)
        return FAIL(error, "expected PIN=PORT, as in rst=PD2, not '%.40s'", assignment);
    *equals = '\0';
    const char *name = text_trim(assignment);
    const char *place = text_trim(equals + 1);
    const struct gpio gpio = parse_gpio(machine->pinout, place);
    const bool only_listens = text_ends_with(name, "miso");
    if (!pins_find(machine->board, name, PIN_TO_DRIVE, &pin))
        return *error = machine->board->error, false;
    if (!gpio.port || !find_port(machine, gpio.port))
        return FAIL(error,
                    "the %s has no pin '%.40s'; name one as PD2, or as an Arduino's D2 or A0",
                    machine->avr->mmcu, place);
    if (has_wire(machine, pin, only_listens) || machine->wire_count + 8 >= MAX_WIRES)
        return FAIL(error, "%s is wired twice", name);
    if (wiring_at(machine, gpio) &&
        (pin.name <= PIN_CE || wiring_at(machine, gpio)->pin.name != pin.name))
        return FAIL(error, "%s is wired to two pins", place);
    add_wire(machine, pin, gpio, only_listens);
    return true;
}

bool wiring_parse(struct machine *machine, const char *list, struct error *error)
{
    while (*list) {
        char assignment[256];
        text_take_field(&list, ',', assignment, sizeof assignment);
        if (!take_assignment(machine, assignment, error))
            return false;
    }
    return true;
}

static void add_default(struct machine *machine, enum pin_name name, struct gpio gpio,
                        bool only_listens)
{
    const struct device *device = pins_first_device(machine->board, name);
    const struct pin pin = {(uint8_t)name, (uint8_t)(device ? device->index : 0)};
    if (device && gpio.port && !has_wire(machine, pin, only_listens) && !wiring_at(machine, gpio))
        add_wire(machine, pin, gpio, only_listens);
}

void wiring_add_defaults(struct machine *machine)
{
    const struct pinout *pinout = machine->pinout;
    add_default(machine, PIN_SCL, pinout->scl, false);
    add_default(machine, PIN_SDA, pinout->sda, false);
    add_default(machine, PIN_CE, pinout->ss, false);
    add_default(machine, PIN_SCK, pinout->sck, false);
    add_default(machine, PIN_SDIO, pinout->miso, true);
    if (!has_wire(machine, (struct pin){PIN_SDIO, 0}, false))
        add_default(machine, PIN_MOSI, pinout->mosi, false);
}

void wiring_describe(const struct machine *machine, struct text *text)
{
    for (const struct wire *wire = machine->wires; wire < machine->wires + machine->wire_count;
         wire++)
        text_add(text, "%s%s=P%c%u", text->length ? ", " : "",
                 wire->only_listens ? "miso" : pin_word(wire->pin.name), wire->gpio.port,
                 wire->gpio.bit);
}
