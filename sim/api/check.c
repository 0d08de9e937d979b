#include "sim/api/check.h"

#include <math.h>
#include <stdlib.h>

void *allocate(segsim_board *board, size_t size)
{
    void *memory = board ? calloc(1, size) : NULL;
    if (!memory)
        segsim_set_error(board, "out of memory", false);
    return memory;
}

bool to_whole(segsim_board *board, double value, double scale, struct range range, int64_t *whole)
{
    const double scaled = round(value * scale);
    if (!(scaled >= (double)range.min && scaled <= (double)range.max))
        return FAIL(&board->error, "%g is outside the range of %s to %s", value,
                    quantity_name(range.quantity, range.min).text,
                    quantity_name(range.quantity, range.max).text);
    *whole = (int64_t)scaled;
    return true;
}

int element_number(struct element element)
{
    return element.chip << 16 | element.com << 8 | element.seg;
}

bool element_numbered(const segsim_board *board, int number, struct element *element)
{
    const struct chip *chip = number >= 0 ? chip_at(board, (size_t)number >> 16) : NULL;
    *element = (struct element){(uint8_t)(number >> 16), (uint8_t)(number >> 8), (uint8_t)number};
    return chip && element->com < chip->part->coms && element->seg < chip->part->segs;
}

bool is_level(segsim_board *board, int level)
{
    return (level >= SEGSIM_LOW && level <= SEGSIM_FLOATING) ||
           FAIL(&board->error, "%d is not a pin level", level);
}
