#include "frontends/avr/parts/models.h"

#include "frontends/avr/parts/series.h"
#include "support/units.h"

#include <stdlib.h>
#include <string.h>

/* Before 1.8, simavr crashes while it sets these up. */
#ifdef SIMAVR_FROM_1_8
#define BROKEN_MCUS ""
#else
#define BROKEN_MCUS " atmega16m1 atmega64m1 "
#endif

#define STAND_IN "atmega328pb"
#define MAX_NAMES 256

/* libsimavr exports its table of cores, but no installed header declares it. */
extern avr_kind_t *avr_kind[];

const char *models_core_of(const char *mcu)
{
    if (strcmp(mcu, STAND_IN) == 0)
        return "atmega328p";
    return series_lists(BROKEN_MCUS, mcu) ? NULL : mcu;
}

static const char *summary_of(const char *mcu)
{
    const struct series *series = series_of(mcu);
    if (strcmp(mcu, STAND_IN) == 0)
        return "as an atmega328p: no TWI1, SPI1, USART1, port E, or timers 3 and 4";
    if (!series->pinout.scl.port)
        return "give its pins with --wire";
    if (series->usi.usicr)
        return "the bus is on its USI";
    return series->pinout.digital ? "the bus is on its TWI or SPI; pins also by Arduino number"
                                  : "the bus is on its TWI or SPI";
}

static int compare_names(const void *a, const void *b)
{
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

void models_list(void (*row)(const char *name, const char *summary))
{
    const char *names[MAX_NAMES] = {STAND_IN};
    size_t count = 1;
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; i < COUNT_OF((*kind)->names) && count < MAX_NAMES; i++) {
            const char *name = (*kind)->names[i];
            /* --mcu is taken in lower case, and one alias is not. */
            if (name && models_core_of(name) && !strchr(name, 'L'))
                names[count++] = name;
        }
    }
    qsort((void *)names, count, sizeof *names, compare_names);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || strcmp(names[i], names[i - 1]) != 0)
            row(names[i], summary_of(names[i]));
}
