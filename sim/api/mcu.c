/* <segsim/mcu.h> */
#include "sim/api/check.h"

#include <math.h>

int segsim_set_mcu(segsim_board *board, segsim_namer *name, segsim_notifier *notify, void *context)
{
    if (!board)
        return SEGSIM_ERROR;
    struct mcu *mcu = &board->pins.mcu;
    mcu->is_there = true;
    mcu->name = name;
    mcu->notify = notify;
    mcu->context = context;
    return SEGSIM_OK;
}

/* Lines. */

int segsim_line(segsim_board *board, enum segsim_mcu_part part, const char *name)
{
    if (!board || ((unsigned)part > SEGSIM_MCU_ANALOG &&
                   !FAIL(&board->error, "a line is on a GPIO or an analog input")))
        return SEGSIM_ERROR;
    return mcu_line(&board->pins.mcu, or_empty(name), part == SEGSIM_MCU_ANALOG, &board->error);
}

size_t segsim_line_count(const segsim_board *board)
{
    return board ? board->pins.mcu.line_count : 0;
}

static const struct line *line_at(const segsim_board *board, int line)
{
    return (size_t)line < segsim_line_count(board) ? &board->pins.mcu.lines[line] : NULL;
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
    return which == SEGSIM_LINE_INPUT   ? (int)line->input
           : which == SEGSIM_LINE_PULL  ? (int)line->pull
           : which == SEGSIM_LINE_LEVEL ? (int)line_level(line)
                                        : SEGSIM_ERROR;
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
    mcu_put_level(&board->pins.mcu, (unsigned)line, (enum logic)level);
    return SEGSIM_OK;
}

int segsim_set_line_volts(segsim_board *board, int line, double volts)
{
    int64_t uv = 0;
    if (!has_line(board, line, true) || !to_whole(board, volts, 1e6, SUPPLY_RANGE, &uv))
        return SEGSIM_ERROR;
    mcu_put_volts(&board->pins.mcu, (unsigned)line, uv);
    return SEGSIM_OK;
}

int segsim_report_level(segsim_board *board, int line, int level)
{
    if (!has_line(board, line, false) || !is_level(board, level))
        return SEGSIM_ERROR;
    mcu_report_level(&board->pins.mcu, (unsigned)line, (enum logic)level);
    return SEGSIM_OK;
}

/* Buttons. */

int segsim_add_button(segsim_board *board, const char *description)
{
    return status(board && mcu_add_button(&board->pins.mcu, or_empty(description), &board->error));
}

size_t segsim_button_count(const segsim_board *board)
{
    return board ? board->pins.mcu.button_count : 0;
}

const char *segsim_button_string(const segsim_board *board, size_t index,
                                 enum segsim_button_string which)
{
    if (index >= segsim_button_count(board))
        return NULL;
    const struct button *button = &board->pins.mcu.buttons[index];
    return which == SEGSIM_BUTTON_NAME                  ? button->name
           : which == SEGSIM_BUTTON_KEY && *button->key ? button->key
                                                        : NULL;
}

int segsim_is_pressed(const segsim_board *board, size_t button)
{
    return button < segsim_button_count(board) ? board->pins.mcu.buttons[button].is_pressed
                                               : SEGSIM_ERROR;
}

int segsim_press(segsim_board *board, const char *button, int pressed)
{
    const int index =
        board ? mcu_find_button(&board->pins.mcu, or_empty(button), &board->error) : -1;
    if (index >= 0)
        mcu_press(&board->pins.mcu, (unsigned)index, pressed != 0);
    return status(index >= 0);
}

/* The serial port. */

static bool has_bytes(segsim_board *board, const char *bytes)
{
    return board && (bytes || FAIL(&board->error, "the bytes are NULL"));
}

int segsim_serial_send(segsim_board *board, const char *bytes, size_t count)
{
    return status(has_bytes(board, bytes) &&
                  mcu_send(&board->pins.mcu, bytes, count, &board->error));
}

int segsim_serial_receive(segsim_board *board)
{
    return board ? mcu_receive(&board->pins.mcu) : SEGSIM_ERROR;
}

size_t segsim_serial_waiting(const segsim_board *board)
{
    return board ? board->pins.mcu.serial_input.length - board->pins.mcu.taken : 0;
}

int segsim_serial_print(segsim_board *board, const char *bytes, size_t count)
{
    if (!has_bytes(board, bytes))
        return SEGSIM_ERROR;
    mcu_print(&board->pins.mcu, bytes, count);
    return SEGSIM_OK;
}

int segsim_stub(const segsim_board *board, size_t index, uint32_t *address, uint32_t *value)
{
    if (!board || index >= board->pins.mcu.stub_count || !address || !value)
        return SEGSIM_ERROR;
    *address = board->pins.mcu.stubs[index].address;
    *value = board->pins.mcu.stubs[index].value;
    return SEGSIM_OK;
}
