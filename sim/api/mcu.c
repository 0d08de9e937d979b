/* <segsim/mcu.h> */
#include "sim/mcu/mcu.h"
#include "sim/api/check.h"
#include "sim/board/wire_check.h"

#include <math.h>

int segsim_set_mcu(segsim_board *board, segsim_namer *name, segsim_notifier *notify, void *context)
{
    if (!board)
        return SEGSIM_ERROR;
    struct mcu *mcu = &board->mcu;
    mcu->is_there = true;
    mcu->name = name;
    mcu->notify = notify;
    mcu->context = context;
    return SEGSIM_OK;
}

int segsim_report_sleep(segsim_board *board, int is_asleep, int64_t time_ns)
{
    if (!board || ((time_ns < 0 || time_ns > 2 * MAX_DURATION_NS) &&
                   !FAIL(&board->error, "that time is outside the run")))
        return SEGSIM_ERROR;
    usage_note_sleep(&board->usage, is_asleep != 0, time_ns);
    return SEGSIM_OK;
}

/* Lines. */

int segsim_line(segsim_board *board, enum segsim_mcu_part part, const char *name)
{
    if (!board || ((unsigned)part > SEGSIM_MCU_ANALOG &&
                   !FAIL(&board->error, "a line must be a GPIO or an analog input")))
        return SEGSIM_ERROR;
    return mcu_line(&board->mcu, or_empty(name),
                    part == SEGSIM_MCU_ANALOG ? LINE_ANALOG : LINE_TO_READ, &board->error);
}

size_t segsim_line_count(const segsim_board *board)
{
    return board ? board->mcu.line_count : 0;
}

static const struct line *line_at(const segsim_board *board, int line)
{
    return board && (size_t)line < board->mcu.line_count ? &board->mcu.lines[line] : NULL;
}

const char *segsim_line_name(const segsim_board *board, int line)
{
    return line_at(board, line) ? line_at(board, line)->name : NULL;
}

int segsim_get_line(const segsim_board *board, int number, enum segsim_line_number which)
{
    const struct line *line = line_at(board, number);
    if (!line || line->is_analog)
        return SEGSIM_ERROR;
    switch (which) {
    case SEGSIM_LINE_INPUT:
        return (int)line->input;
    case SEGSIM_LINE_PULL:
        return (int)line->pull;
    case SEGSIM_LINE_LEVEL:
        return (int)line_level(line);
    case SEGSIM_LINE_IS_NAMED:
        return line->is_named;
    case SEGSIM_LINE_IS_WIRED:
        return line->wire != NULL;
    case SEGSIM_LINE_PIN:
        return line->wire && !wire_is_supply(line->wire) ? line->wire->pin.name : SEGSIM_ERROR;
    default:
        return SEGSIM_ERROR;
    }
}

double segsim_get_line_volts(const segsim_board *board, int number)
{
    const struct line *line = line_at(board, number);
    return line && line->is_analog ? (double)line->input_uv / 1e6 : NAN;
}

static bool has_line(segsim_board *board, int line, bool is_analog)
{
    return board && ((line_at(board, line) && line_at(board, line)->is_analog == is_analog) ||
                     FAIL(&board->error, "%d is no %s line", line, is_analog ? "analog" : "logic"));
}

int segsim_set_line(segsim_board *board, int line, int level)
{
    if (!has_line(board, line, false) || !is_level(board, level))
        return SEGSIM_ERROR;
    mcu_put_level(&board->mcu, (unsigned)line, (enum logic)level);
    return SEGSIM_OK;
}

int segsim_set_line_volts(segsim_board *board, int line, double volts)
{
    int64_t uv = 0;
    if (!has_line(board, line, true) || !to_whole(board, volts, 1e6, SUPPLY_RANGE, &uv))
        return SEGSIM_ERROR;
    mcu_put_volts(&board->mcu, (unsigned)line, uv);
    return SEGSIM_OK;
}

int segsim_report_level(segsim_board *board, int line, int level)
{
    if (!has_line(board, line, false) || !is_level(board, level))
        return SEGSIM_ERROR;
    board->mcu.lines[line].has_level = true;
    board->mcu.lines[line].level = (enum logic)level;
    mcu_announce_change(&board->mcu);
    return SEGSIM_OK;
}

static void record_line(segsim_board *board, struct line *line, enum logic output)
{
    struct mcu *mcu = &board->mcu;
    if (line->track == NO_TRACK)
        line->track = pin_log_watch(&board->pin_log, line->name);
    board_record_pin(board, line->track, output,
                     mcu->write_is_open ? SEGSIM_CHANGE_WITH_LAST : SEGSIM_CHANGE_ALONE);
    mcu->write_is_open = true;
}

int segsim_drive_line(segsim_board *board, int number, int output, int pull)
{
    const bool is_with_peripheral = output == SEGSIM_BY_PERIPHERAL;
    if (!has_line(board, number, false) || !(is_with_peripheral || is_level(board, output)) ||
        !is_level(board, pull))
        return SEGSIM_ERROR;
    struct line *line = &board->mcu.lines[number];
    if (!is_with_peripheral && line->output != (enum logic)output)
        record_line(board, line, (enum logic)output);
    line->output = is_with_peripheral ? LOGIC_FLOATING : (enum logic)output;
    line->own_pull = (enum logic)pull;
    line->is_with_peripheral = is_with_peripheral;
    line->is_resolved = true;
    return SEGSIM_OK;
}

int segsim_update_lines(segsim_board *board)
{
    if (board)
        levels_update(&board->mcu);
    return status(board != NULL);
}

int segsim_report_read(segsim_board *board, int number, int64_t time_ns)
{
    if (!has_line(board, number, false))
        return SEGSIM_ERROR;
    const struct line *line = &board->mcu.lines[number];
    if (line->wire && pin_is_spi_data(line->wire->pin) && line->output == LOGIC_FLOATING)
        spi_note_read(&board->pins.spi, time_ns);
    return SEGSIM_OK;
}

int64_t segsim_line_due_at(const segsim_board *board, int number)
{
    const struct line *line = line_at(board, number);
    if (!line)
        return SEGSIM_ERROR;
    const int64_t targets_ns = earlier(board->pins.i2c.bus.due_ns, board->pins.spi.due_ns);
    return line_due_ns(&board->mcu, line, earlier(targets_ns, board->chip_checks_ns));
}

/* Wires. */

int segsim_wire(segsim_board *board, const char *list)
{
    return status(board && wiring_parse(&board->mcu, or_empty(list), &board->error));
}

int segsim_wire_default(segsim_board *board, enum segsim_pin pin, const char *gpio,
                        int only_listens)
{
    return status(board &&
                  (segsim_pin_name(pin) || FAIL(&board->error, "%d is not a pin", (int)pin)) &&
                  wiring_add_default(&board->mcu, (enum pin_name)pin, or_empty(gpio),
                                     only_listens != 0, &board->error));
}

int segsim_pin_driver(const segsim_board *board, enum segsim_pin pin, size_t chip)
{
    const struct pin end = {(uint8_t)pin, (uint8_t)chip};
    const struct wire *wire =
        segsim_has_pin(board, pin, chip) ? wiring_find(&board->mcu, end, false) : NULL;
    return wire ? (int)wire->line : SEGSIM_ERROR;
}

const char *segsim_describe_wiring(segsim_board *board)
{
    if (!board)
        return NULL;
    wiring_describe(&board->mcu, new_answer(board));
    return answer_of(board);
}

/* Buttons. */

int segsim_add_button(segsim_board *board, const char *description)
{
    return status(board && mcu_add_button(&board->mcu, or_empty(description), &board->error));
}

size_t segsim_button_count(const segsim_board *board)
{
    return board ? board->mcu.button_count : 0;
}

const char *segsim_button_string(const segsim_board *board, size_t index,
                                 enum segsim_button_string which)
{
    if (index >= segsim_button_count(board))
        return NULL;
    const struct button *button = &board->mcu.buttons[index];
    return which == SEGSIM_BUTTON_NAME                  ? button->name
           : which == SEGSIM_BUTTON_KEY && *button->key ? button->key
                                                        : NULL;
}

int segsim_is_pressed(const segsim_board *board, size_t button)
{
    return button < segsim_button_count(board) ? board->mcu.buttons[button].is_pressed
                                               : SEGSIM_ERROR;
}

int segsim_press(segsim_board *board, const char *button, int pressed)
{
    const int index = board ? mcu_find_button(&board->mcu, or_empty(button), &board->error) : -1;
    if (index >= 0)
        mcu_press(&board->mcu, (unsigned)index, pressed != 0);
    return status(index >= 0);
}

/* The serial port. */

static bool has_bytes(segsim_board *board, const char *bytes)
{
    return board && (bytes || FAIL(&board->error, "the bytes are NULL"));
}

int segsim_serial_send(segsim_board *board, const char *bytes, size_t count)
{
    return status(has_bytes(board, bytes) && mcu_send(&board->mcu, bytes, count, &board->error));
}

int segsim_serial_receive(segsim_board *board)
{
    return board ? mcu_receive(&board->mcu) : SEGSIM_ERROR;
}

int segsim_serial_is_scripted(const segsim_board *board)
{
    return board && board->mcu.uses_serial_input;
}

size_t segsim_serial_waiting(const segsim_board *board)
{
    return board ? board->mcu.serial_input.length - board->mcu.taken : 0;
}

int segsim_serial_print(segsim_board *board, const char *bytes, size_t count)
{
    if (!has_bytes(board, bytes))
        return SEGSIM_ERROR;
    mcu_print(&board->mcu, bytes, count);
    return SEGSIM_OK;
}

int segsim_stub(const segsim_board *board, size_t index, uint32_t *address, uint32_t *value)
{
    if (!board || index >= board->mcu.stub_count || !address || !value)
        return SEGSIM_ERROR;
    *address = board->mcu.stubs[index].address;
    *value = board->mcu.stubs[index].value;
    return SEGSIM_OK;
}
