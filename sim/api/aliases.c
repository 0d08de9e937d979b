/* The earlier names of functions that now have a regular one. Released programs call them. */
#include <segsim/mcu.h>
#include <segsim/traffic.h>

#include <math.h>

void segsim_set_interrupt(segsim_board *board, int (*must_stop)(void *context), void *context)
{
    segsim_set_cancel(board, must_stop, context);
}

int segsim_drive(segsim_board *board, enum segsim_pin pin, size_t chip, int level)
{
    return segsim_set_pin_at(board, pin, chip, level);
}

int segsim_sense(const segsim_board *board, enum segsim_pin pin, size_t chip)
{
    return segsim_get_pin_at(board, pin, chip);
}

double segsim_line_number(const segsim_board *board, int line, enum segsim_line_number which)
{
    if (which == SEGSIM_LINE_VOLTS)
        return segsim_get_line_volts(board, line);
    const int value = segsim_get_line(board, line, which);
    return value == SEGSIM_ERROR ? NAN : (double)value;
}

int segsim_put_level(segsim_board *board, int line, int level)
{
    return segsim_set_line(board, line, level);
}

int segsim_put_volts(segsim_board *board, int line, double volts)
{
    return segsim_set_line_volts(board, line, volts);
}
