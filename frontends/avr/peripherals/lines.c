#include "frontends/avr/peripherals/lines.h"

#include <math.h>

#define NOT_REPORTED (-1)

bool lines_have(const struct lines *lines, struct gpio gpio)
{
    return gpio.port && bit(lines->pins[gpio.port - 'A'], gpio.bit);
}

static void report(void *context)
{
    struct lines *lines = context;
    for (struct gpio_line *line = lines->list; line < lines->list + lines->count; line++) {
        const int level = (int)ports_level(lines->ports, line->gpio);
        if (level == line->reported)
            continue;
        if (!lines->cause_is_outside)
            player_catch_up(lines->ports->player);
        line->reported = level;
        segsim_report_level(lines->ports->wiring->board, line->number, level);
    }
}

static void put_levels(struct lines *lines, const struct gpio_line *line)
{
    const segsim_board *board = lines->ports->wiring->board;
    ports_put(lines->ports, line->gpio, FROM_RESISTOR,
              (enum logic)segsim_get_line(board, line->number, SEGSIM_LINE_PULL));
    ports_put(lines->ports, line->gpio, FROM_LINE,
              (enum logic)segsim_get_line(board, line->number, SEGSIM_LINE_INPUT));
}

void lines_follow(struct lines *lines, int number)
{
    const segsim_board *board = lines->ports->wiring->board;
    const double volts = segsim_get_line_volts(board, number);
    lines->cause_is_outside = true;
    if (!isnan(volts))
        analog_put(lines->analog, pinout_place_of(lines->ports->core, board, number).input,
                   (int64_t)(volts * 1e6 + 0.5));
    for (size_t i = 0; i < lines->count; i++)
        if (lines->list[i].number == number)
            put_levels(lines, &lines->list[i]);
    lines->cause_is_outside = false;
}

/* An analog line has no voltage until it is given one, though the board then reads 0 V. */
void lines_attach(struct lines *lines, struct ports *ports, struct analog *analog)
{
    const segsim_board *board = ports->wiring->board;
    *lines = (struct lines){.ports = ports, .analog = analog};
    for (int number = 0; (size_t)number < segsim_line_count(board); number++) {
        const struct place place = pinout_place_of(ports->core, board, number);
        if (place.gpio.port)
            lines->pins[place.gpio.port - 'A'] |= (uint8_t)(1 << place.gpio.bit);
        if (place.is_analog)
            continue;
        lines->list[lines->count] = (struct gpio_line){number, place.gpio, NOT_REPORTED};
        put_levels(lines, &lines->list[lines->count++]);
    }
    if (lines->count == 0)
        return;
    lines->cause_is_outside = true;
    report(lines);
    lines->cause_is_outside = false;
    listeners_add(&ports->on_change, report, lines);
    listeners_add(&ports->core->on_reset, report, lines);
}
