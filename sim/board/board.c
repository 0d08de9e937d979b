#include "sim/board/board.h"

#include "sim/board/look.h"
#include "sim/board/records.h"
#include "sim/chips/description.h"
#include "sim/findings/kinds.h"
#include "sim/glass/load.h"

#include <math.h>
#include <stdlib.h>

static void take_finding(void *context, const struct finding *finding)
{
    findings_take(&((struct segsim_board *)context)->findings, finding);
}

/* Not inlined, so that take_bus_event() has fewer registers to save in a run without firmware. */
__attribute__((noinline)) static void follow_origins(struct segsim_board *board,
                                                     const struct bus_event *event)
{
    origins_take_event(&board->origins, event);
    if (event->chip)
        profile_note_traffic(&board->profile, event->time_ns,
                             origins_of_transfer(&board->origins, event->chip));
    for (unsigned i = 0; i < board->chips.count; i++) {
        const struct chip *chip = board->chips.at[i];
        if (event->spi ? chip == event->chip : chip->selected && chip_bus(chip) == BUS_I2C)
            origins_follow_chip(&board->origins, chip,
                                event->kind != BUS_START && event->kind != BUS_ADDRESS);
    }
}

static void take_bus_event(void *context, const struct bus_event *event)
{
    struct segsim_board *board = context;
    board_note_change(board);
    if (board->origins.locate)
        follow_origins(board, event);
    EVENTS_NOTIFY(&board->events, bus_event, event);
    /* Every board has these two listeners, and direct calls are quicker than the list. */
    root_cause_take_event(&board->root_cause, event);
    monitor_take_event(&board->monitor, event);
    if (event->kind == BUS_STOP || event->repeated)
        EVENTS_NOTIFY(&board->events, transfer_ended, event->time_ns);
}

static void take_change(void *board)
{
    board_note_change(board);
    board_refresh(board);
}

struct segsim_board *board_new(uint64_t seed)
{
    struct segsim_board *board = calloc(1, sizeof *board);
    if (!board)
        return NULL;
    board->time = (struct timeline){
        .observer = {.context = board, .finding = take_finding, .bus_event = take_bus_event},
        .due_ns = NEVER,
        .events = &board->events,
        .findings = &board->findings,
        .owner = board,
        .run = board_run,
        .refresh = take_change,
    };
    board->chip_checks_ns = board->stray_pin_ns = board->usage.stopped_ns = NEVER;
    board->scene.chips = &board->chips;
    board->seed = seed;
    board->celsius = ROOM_CELSIUS;
    board->findings.included = &board->included;
    board->findings.now_ns = &board->time.observer.now_ns;
    board->findings.origins = &board->origins;
    board->changed_ns = board->scripted_ns = board->input_ns = board->prompted_ns = LONG_AGO;
    pins_init(&board->pins, &board->time, &board->chips);
    board->mcu.pins = &board->pins;
    monitor_init(&board->monitor, &board->chips, &board->pins.i2c.bus, &board->findings);
    board->monitor.spi = &board->pins.spi;
    picture_checker_init(&board->picture_checker, &board->scene, &board->findings);
    events_listen(&board->events, &board->monitor.listener);
    events_listen(&board->events, &board->picture_checker.listener);
    root_cause_init(&board->root_cause, &board->scene, &board->findings);
    blank_history_init(&board->blank_history, &board->root_cause);
    write_history_init(&board->write_history, &board->root_cause);
    events_listen(&board->events, &board->write_history.listener);
    events_listen(&board->events, &board->blank_history.listener);
    records_init(board);
    return board;
}

void board_free(struct segsim_board *board)
{
    records_free(board);
    next_scene_free(&board->preview);
    for (unsigned i = 0; i < board->chips.count; i++) {
        free(board->chips.at[i]->decoder);
        free(board->chips.at[i]);
        free(board->scene.displays[i]);
    }
    glass_free(board->scene.glass);
    findings_free(&board->findings);
    findings_free(&board->outlook);
    profile_free(&board->profile);
    included_files_free(&board->included);
    origins_free(&board->origins);
    write_history_free(&board->write_history);
    root_cause_free(&board->root_cause);
    text_free(&board->blank.message);
    devices_free(&board->pins.devices);
    mcu_free(&board->mcu);
    pin_log_free(&board->pin_log);
    advice_free(&board->wiring_advice);
    free(board->replay);
    text_free(&board->text);
    text_free(&board->answer);
    free(board);
}

static bool choose_name(struct segsim_board *board, char name[CHIP_NAME_SIZE])
{
    if (*name && chips_lookup(&board->chips, name))
        return FAIL(&board->error, "two chips are named '%s'", name);
    for (unsigned number = 1; !*name || chips_lookup(&board->chips, name); number++)
        snprintf(name, CHIP_NAME_SIZE, "lcd%.0u", number > 1 ? number : 0);
    return true;
}

static bool can_take_chip(struct segsim_board *board)
{
    const struct glass *glass = board->scene.glass;
    if (board_now_ns(board) > 0 || board->records.dump || (glass && !glass->is_grid))
        return FAIL(
            &board->error,
            "chips come first: before the glass is set, a dump is attached, or any time passes");
    if (board->chips.count == MAX_CHIPS)
        return FAIL(&board->error, "a board holds at most %d chips", MAX_CHIPS);
    return true;
}

bool board_add_chip(struct segsim_board *board, const char *description)
{
    struct chip_config config;
    if (!can_take_chip(board) || !description_parse(description, &config, &board->error) ||
        !choose_name(board, config.name))
        return false;
    if (config.part->bus == BUS_NONE && chips_first_on(&board->chips, BUS_NONE))
        return FAIL(&board->error, "a board has one microcontroller, and so one %s",
                    config.part->name);
    struct chip *chip = malloc(sizeof *chip);
    struct display *display = malloc(sizeof *display);
    void *decoder = calloc(1, config.part->family->state_size);
    if (!chip || !display || !decoder) {
        free(chip);
        free(display);
        free(decoder);
        return FAIL_MEMORY(&board->error);
    }
    config.index = board->chips.count++;
    config.seed = board->seed + UINT64_C(0x1000193) * config.index;
    board->chips.at[config.index] = chip;
    board->scene.displays[config.index] = display;
    chip_init(chip, &config, decoder, &board->time.observer);
    chip_set_temperature(chip, (int32_t)lround(1000 * board->celsius));
    display_init(display, chip, &board->events);
    display->default_vdd_uv = config.vdd_is_default ? config.vdd_uv : -1;
    display->default_vlcd_uv = config.vlcd_is_default ? config.vlcd_uv : -1;
    pins_connect(&board->pins, chip);
    return board_set_glass(board, glass_load("grid", "", board->converter, &board->error)) &&
           devices_check_addresses(&board->pins.devices, &board->chips, &board->error);
}

struct device *board_add_device(struct segsim_board *board, const char *description)
{
    struct devices *devices = &board->pins.devices;
    if (board->records.dump && !pin_first_chip(&board->chips, PIN_SCL)) {
        error_set(&board->error, "add the first I2C device before a dump is attached");
        return NULL;
    }
    struct device *device = devices_add(devices, &board->pins.i2c.bus, description, &board->error);
    if (device && !devices_check_addresses(devices, &board->chips, &board->error)) {
        free(devices->at[--devices->count]);
        return NULL;
    }
    board->chips.has_i2c_devices = devices->count > 0;
    return device;
}

bool board_set_glass(struct segsim_board *board, struct glass *glass)
{
    if (glass && (board_now_ns(board) > 0 || board->records.dump)) {
        glass_free(glass);
        return FAIL(&board->error, "set the glass before a dump is attached or any time passes");
    }
    if (!scene_mount(&board->scene, glass, &board->findings, &board->error))
        return false;
    board_refresh(board);
    return true;
}

void board_set_temperature(struct segsim_board *board, double celsius)
{
    board->celsius = celsius;
    for (unsigned i = 0; i < board->chips.count; i++)
        chip_set_temperature(board->chips.at[i], (int32_t)lround(1000 * celsius));
    take_change(board);
}

bool board_allow(struct segsim_board *board, const char *id)
{
    enum finding_id found = FINDING_NO_ACK;
    if (!finding_named(id, &found, &board->error))
        return false;
    findings_allow(&board->findings, found);
    return true;
}
