#include "frontends/linux/server/gpio_pins.h"

#include "frontends/common/board_error.h"

/* The wiring knows pins by port and bit, and here there is one port. */
static struct gpio gpio_of(unsigned number)
{
    return (struct gpio){'G', (uint8_t)number};
}

static bool find_gpio(const void *mcu, const char *name, struct gpio *gpio, struct error *error)
{
    const char *rest = text_after(name, "GPIO");
    unsigned number = 0;
    (void)mcu;
    if (!rest || !text_take_number(&rest, &number) || *rest || number >= MAX_GPIO_PINS)
        return FAIL(error, "'%.40s' is no line of /dev/gpiochipN; they are GPIO0 to GPIO%d", name,
                    MAX_GPIO_PINS - 1);
    *gpio = gpio_of(number);
    return true;
}

void gpio_pins_init(struct gpio_pins *pins, segsim_board *board)
{
    pins->wiring.board = board;
    pins->wiring.find_gpio = find_gpio;
}

const char *gpio_pins_name(struct gpio_pins *pins, enum segsim_mcu_part part, const char *name,
                           struct error *error)
{
    static const char *const refusals[] = {
        [SEGSIM_MCU_ANALOG] = "a Linux program has no analog input here; give it an ADC on I2C "
                              "with 'device' and 'set'",
        [SEGSIM_MCU_SERIAL] = "a Linux program has no serial port here; it keeps its own standard "
                              "input and output, so use a pipe",
        [SEGSIM_MCU_REGISTER] = "a Linux program reads no registers of a microcontroller, so "
                                "there is nothing to stub"};
    struct gpio gpio = {0};
    if (part != SEGSIM_MCU_GPIO) {
        error_set(error, "%s", refusals[part]);
        return NULL;
    }
    if (!find_gpio(NULL, name, &gpio, error))
        return NULL;
    snprintf(pins->name, sizeof pins->name, "GPIO%u", gpio.bit);
    return pins->name;
}

void gpio_pins_start(struct gpio_pins *pins)
{
    const struct wiring *wiring = &pins->wiring;
    for (unsigned i = 0; i < MAX_GPIO_PINS; i++)
        pins->at[i] = (struct gpio_pin){
            .drive = SEGSIM_FLOATING,
            .bias = SEGSIM_FLOATING,
            .level = SEGSIM_ERROR, /* so that the first is reported */
            .put = SEGSIM_FLOATING,
            .line = -1,
            .wire = wiring_at(wiring, gpio_of(i)),
            .has_supply = supplies_hang_on(&wiring->supplies, gpio_of(i)),
        };
    for (int line = 0; line < (int)segsim_line_count(wiring->board); line++) {
        struct gpio gpio = {0};
        struct error unused;
        if (find_gpio(NULL, segsim_line_name(wiring->board, line), &gpio, &unused))
            pins->at[gpio.bit].line = line;
    }
    for (unsigned i = 0; i < MAX_GPIO_PINS; i++)
        if (i < USUAL_GPIO_PINS || pins->at[i].line >= 0 || wiring_uses(wiring, gpio_of(i)))
            pins->count = i + 1;
    supplies_start(&wiring->supplies, wiring->board);
    gpio_pins_settle(pins);
}

static int either(int stronger, int weaker)
{
    return stronger != SEGSIM_FLOATING ? stronger : weaker;
}

static int from_outside(const struct gpio_pins *pins, const struct gpio_pin *pin,
                        enum segsim_line_number which)
{
    return pin->line < 0 ? SEGSIM_FLOATING : segsim_get_line(pins->wiring.board, pin->line, which);
}

static int driven_level(const struct gpio_pins *pins, const struct gpio_pin *pin)
{
    return either(pin->drive, from_outside(pins, pin, SEGSIM_LINE_INPUT));
}

static int pulled_level(const struct gpio_pins *pins, const struct gpio_pin *pin)
{
    return either(from_outside(pins, pin, SEGSIM_LINE_PULL), pin->bias);
}

/* A pull moves only a wire that has no stronger resistor, and that no chip drives. */
static int level_to_put(const struct gpio_pins *pins, const struct gpio_pin *pin)
{
    const enum segsim_pin end = pin->wire->pin;
    const bool follows_pull =
        end == SEGSIM_PIN_RST || end == SEGSIM_PIN_CE || end == SEGSIM_PIN_SCK;
    return either(driven_level(pins, pin),
                  follows_pull ? pulled_level(pins, pin) : SEGSIM_FLOATING);
}

/* Of the edges of one call, the data's come while the clock is low, as a program means them. */
enum turn {
    CLOCK_FALLS,
    OTHERS_CHANGE,
    CLOCK_RISES,
    TURNS,
};

static enum turn turn_of(enum segsim_pin end, int level)
{
    if (end == SEGSIM_PIN_SCL)
        return level == SEGSIM_LOW ? CLOCK_FALLS : CLOCK_RISES;
    if (end == SEGSIM_PIN_SCK)
        return level == SEGSIM_HIGH ? CLOCK_RISES : CLOCK_FALLS;
    return OTHERS_CHANGE;
}

static void put_on_wires(struct gpio_pins *pins, unsigned number, enum turn turn)
{
    const struct wiring *wiring = &pins->wiring;
    struct gpio_pin *pin = &pins->at[number];
    const int level = level_to_put(pins, pin);
    if (level == pin->put || turn != turn_of(pin->wire->pin, level))
        return;
    pin->put = level;
    for (const struct wire *wire = pin->wire; wire < wiring->wires + wiring->count; wire++)
        if (wire->gpio.bit == number && !wire->only_listens)
            segsim_set_pin_at(wiring->board, wire->pin, wire->chip, level);
}

static void switch_supply(struct gpio_pins *pins, unsigned number)
{
    struct gpio_pin *pin = &pins->at[number];
    if (!pin->has_supply || pin->is_supplying == (pin->drive == SEGSIM_HIGH))
        return;
    pin->is_supplying = !pin->is_supplying;
    supplies_switch(&pins->wiring.supplies, pins->wiring.board, gpio_of(number), pin->is_supplying);
}

/* A pin that drives reads its own level, so a push-pull SDA never sees an acknowledge. */
static void find_level(struct gpio_pins *pins, struct gpio_pin *pin)
{
    segsim_board *board = pins->wiring.board;
    const int on_wire =
        pin->wire ? segsim_get_pin_at(board, pin->wire->pin, pin->wire->chip) : SEGSIM_FLOATING;
    const int level = either(driven_level(pins, pin), either(on_wire, pulled_level(pins, pin)));
    if (level == pin->level)
        return;
    pin->level = level;
    if (pin->line >= 0)
        segsim_report_level(board, pin->line, level);
}

void gpio_pins_settle(struct gpio_pins *pins)
{
    for (unsigned i = 0; i < pins->count; i++)
        switch_supply(pins, i);
    for (unsigned turn = 0; turn < TURNS; turn++)
        for (unsigned i = 0; i < pins->count; i++)
            if (pins->at[i].wire)
                put_on_wires(pins, i, (enum turn)turn);
    for (unsigned i = 0; i < pins->count; i++)
        find_level(pins, &pins->at[i]);
}

/* A wire that names no chip goes to the first that has the pin. */
static size_t enabled_chip(const segsim_board *board, const struct wire *wire)
{
    size_t chip = wire->chip == SEGSIM_ALL_CHIPS ? 0 : wire->chip;
    while (chip < segsim_chip_count(board) && !segsim_has_pin(board, SEGSIM_PIN_CE, chip))
        chip++;
    return chip;
}

bool gpio_pins_enable(const struct gpio_pins *pins, size_t chip)
{
    const struct wiring *wiring = &pins->wiring;
    for (const struct wire *wire = wiring->wires; wire < wiring->wires + wiring->count; wire++)
        if (wire->pin == SEGSIM_PIN_CE && enabled_chip(wiring->board, wire) == chip)
            return true;
    return false;
}

void gpio_pins_note_output(struct gpio_pins *pins, unsigned number)
{
    const struct gpio_pin *pin = &pins->at[number];
    if (pins->has_noted_output || *pins->note || pin->wire || pin->has_supply || pin->line >= 0)
        return;
    pins->has_noted_output = true;
    snprintf(pins->note, sizeof pins->note,
             "the program drives GPIO%u, which is wired to nothing; if it goes to the board, say "
             "so as in --wire rst=GPIO%u",
             number, number);
}

void gpio_pins_note_input(struct gpio_pins *pins, unsigned number)
{
    const struct gpio_pin *pin = &pins->at[number];
    if (pins->has_noted_input || *pins->note || pin->wire || pin->level != SEGSIM_FLOATING)
        return;
    pins->has_noted_input = true;
    snprintf(
        pins->note, sizeof pins->note,
        "the program reads GPIO%u, which floats and is taken as low; give it a bias, a --wire, "
        "or a button with a resistor",
        number);
}
