#include "frontends/mcu/gpio_map.h"

#include "support/text.h"

static unsigned lowest_pin(uint32_t mask)
{
    return (unsigned)__builtin_ctz(mask);
}

struct gpio gpio_parse(const char *name)
{
    unsigned number = 0;
    if (to_lower(*name) != 'p' || !is_letter(name[1]) || to_lower(name[1]) - 'a' >= GPIO_PORTS)
        return (struct gpio){0};
    const char *at = name + 2;
    if (!text_take_number(&at, &number) || *at || number >= GPIO_PINS)
        return (struct gpio){0};
    return (struct gpio){(char)(to_lower(name[1]) - 'a' + 'A'), (uint8_t)number};
}

struct short_text gpio_name(struct gpio gpio)
{
    struct short_text name;
    snprintf(name.text, sizeof name.text, "P%c%u", gpio.port, gpio.bit);
    return name;
}

static void drive_line(segsim_board *board, const struct port_lines *lines, unsigned pin)
{
    const struct port_drive *drive = &lines->drive;
    segsim_drive_line(board, lines->numbers[pin],
                      bit(drive->with_peripheral, pin) ? SEGSIM_BY_PERIPHERAL
                                                       : (int)level_at(drive->output, pin),
                      (int)level_at(drive->pull, pin));
}

void gpio_map_refresh(struct gpio_map *map)
{
    segsim_board *board = map->player->board;
    for (int line = 0; (size_t)line < segsim_line_count(board); line++) {
        const struct gpio gpio = gpio_parse(segsim_line_name(board, line));
        const int is_named = segsim_get_line(board, line, SEGSIM_LINE_IS_NAMED);
        const int pin = segsim_get_line(board, line, SEGSIM_LINE_PIN);
        if (!gpio.port || is_named == SEGSIM_ERROR) /* an analog input */
            continue;
        struct port_lines *lines = &map->ports[gpio.port - 'A'];
        lines->numbers[gpio.bit] = line;
        lines->present |= 1U << gpio.bit;
        lines->named |= (uint32_t)is_named << gpio.bit;
        lines->wired |= (uint32_t)segsim_get_line(board, line, SEGSIM_LINE_IS_WIRED) << gpio.bit;
        lines->on_bus |= (uint32_t)(pin >= 0 && pin < SEGSIM_PIN_CE) << gpio.bit;
        drive_line(board, lines, gpio.bit);
    }
}

int gpio_map_add_default(struct gpio_map *map, enum segsim_pin pin, struct gpio gpio,
                         bool only_listens)
{
    if (!gpio.port || gpio_is_wired(map, gpio))
        return SEGSIM_OK;
    const int result =
        segsim_wire_default(map->player->board, pin, gpio_name(gpio).text, only_listens);
    gpio_map_refresh(map);
    return result;
}

static uint32_t differences(struct pin_levels a, struct pin_levels b)
{
    return (a.held ^ b.held) | (a.high ^ b.high);
}

uint32_t gpio_map_changes(const struct gpio_map *map, char port, struct port_drive drive)
{
    const struct port_lines *lines = port_lines(map, port);
    return lines->present & (differences(drive.output, lines->drive.output) |
                             differences(drive.pull, lines->drive.pull) |
                             (drive.with_peripheral ^ lines->drive.with_peripheral));
}

static void record(struct gpio_map *map, struct gpio gpio, enum logic level,
                   enum segsim_pin_change change)
{
    segsim_board *board = map->player->board;
    struct port_lines *lines = &map->ports[gpio.port - 'A'];
    if (!bit(lines->watched, gpio.bit))
        lines->watch_numbers[gpio.bit] = segsim_watch_pin(board, gpio_name(gpio).text);
    lines->watched |= 1U << gpio.bit;
    if (segsim_record_pin(board, lines->watch_numbers[gpio.bit], (int)level, change) != SEGSIM_OK)
        lines->fully_recorded |= 1U << gpio.bit;
}

static void record_write(struct gpio_map *map, char port, struct port_drive drive)
{
    const struct port_drive *before = &port_lines(map, port)->drive;
    uint32_t pins = (differences(drive.output, before->output) | before->with_peripheral) &
                    ~drive.with_peripheral & ~port_lines(map, port)->fully_recorded;
    for (enum segsim_pin_change change = SEGSIM_CHANGE_ALONE; pins; pins &= pins - 1) {
        record(map, (struct gpio){port, (uint8_t)lowest_pin(pins)},
               level_at(drive.output, lowest_pin(pins)), change);
        change = SEGSIM_CHANGE_WITH_LAST;
    }
}

static bool has_room(const struct gpio_map *map, struct gpio gpio)
{
    return gpio.port && !bit(port_lines(map, gpio.port)->fully_recorded, gpio.bit);
}

void gpio_map_record_level(struct gpio_map *map, struct gpio gpio, bool high)
{
    if (has_room(map, gpio))
        record(map, gpio, logic_of(high), SEGSIM_CHANGE_BY_CONTROLLER);
}

void gpio_map_record_edges(struct gpio_map *map, const struct edges *edges, struct gpio clock,
                           struct gpio data)
{
    if (!has_room(map, clock))
        return;
    for (const struct segsim_edge *edge = edges->list; edge < edges->list + edges->count; edge++)
        gpio_map_record_level(
            map, edge->pin == SEGSIM_PIN_SCL || edge->pin == SEGSIM_PIN_SCK ? clock : data,
            edge->level);
}

struct pin_levels gpio_map_update(struct gpio_map *map, char port, struct port_drive drive)
{
    struct port_lines *lines = &map->ports[port - 'A'];
    uint32_t changed = gpio_map_changes(map, port, drive);
    const bool needs_update = changed || lines->wired;
    record_write(map, port, drive);
    lines->drive = drive;
    if (changed && !map->board_is_current)
        player_catch_up(map->player);
    for (; changed; changed &= changed - 1)
        drive_line(map->player->board, lines, lowest_pin(changed));
    if (needs_update)
        segsim_update_lines(map->player->board);
    return gpio_map_levels(map, port, drive);
}

static struct pin_levels read_lines(const struct gpio_map *map, const struct port_lines *lines,
                                    uint32_t pins, enum segsim_line_number which,
                                    struct pin_levels levels)
{
    for (; pins; pins &= pins - 1)
        level_put(&levels, lowest_pin(pins),
                  (enum logic)segsim_get_line(map->player->board, lines->numbers[lowest_pin(pins)],
                                              which));
    return levels;
}

/* A pin without a line has nothing on it but the CPU. */
struct pin_levels gpio_map_levels(const struct gpio_map *map, char port, struct port_drive drive)
{
    const struct port_lines *lines = port_lines(map, port);
    return read_lines(map, lines, lines->present, SEGSIM_LINE_LEVEL,
                      levels_over(drive.output, drive.pull));
}

struct pin_levels gpio_map_outside(const struct gpio_map *map, char port,
                                   enum segsim_line_number which)
{
    const struct port_lines *lines = port_lines(map, port);
    return read_lines(map, lines, lines->named, which, (struct pin_levels){0});
}

void gpio_map_report_read(const struct gpio_map *map, char port)
{
    const struct port_lines *lines = port_lines(map, port);
    const struct player *player = map->player;
    for (uint32_t pins = lines->on_bus & ~lines->drive.output.held; pins; pins &= pins - 1)
        segsim_report_read(player->board, lines->numbers[lowest_pin(pins)],
                           player->now_ns(player->clock));
}

int64_t gpio_map_due_ns(const struct gpio_map *map, char port)
{
    const struct port_lines *lines = port_lines(map, port);
    int64_t due_ns = lines->on_bus ? player_next_edge_ns(map->player) : NEVER;
    for (uint32_t pins = lines->wired; pins; pins &= pins - 1)
        due_ns = earlier(due_ns,
                         segsim_line_due_at(map->player->board, lines->numbers[lowest_pin(pins)]));
    return due_ns;
}

bool gpio_is_wired(const struct gpio_map *map, struct gpio gpio)
{
    return gpio.port && bit(port_lines(map, gpio.port)->wired, gpio.bit);
}

static int wired_pin(const struct gpio_map *map, struct gpio gpio)
{
    return segsim_get_line(map->player->board, port_lines(map, gpio.port)->numbers[gpio.bit],
                           SEGSIM_LINE_PIN);
}

bool gpio_is_wired_to(const struct gpio_map *map, struct gpio gpio, enum segsim_pin pin)
{
    return gpio_is_wired(map, gpio) && wired_pin(map, gpio) == (int)pin;
}

bool gpio_switches_supply(const struct gpio_map *map, struct gpio gpio)
{
    return gpio_is_wired(map, gpio) && wired_pin(map, gpio) == SEGSIM_ERROR;
}

bool gpio_map_drives(const struct gpio_map *map, enum segsim_pin pin)
{
    return segsim_pin_driver(map->player->board, pin, SEGSIM_ALL_CHIPS) >= 0;
}
