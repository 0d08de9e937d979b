/*
 * segsim builds with simavr 1.6, 1.7 and 1.8. simavr executes the instructions, says where each
 * part has its registers, times the ADC, and supplies the comparator and self-programming. The
 * other peripherals are segsim's own, so only the ADC's timing differs between those versions.
 */
#include "frontends/avr/parts/simavr.h"

#include "support/units.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* All that the CPU can address. simavr reports an access outside the RAM, but still makes it. */
#define DATA_SPACE (0x10000 + 0x100)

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

static const char *find_core(const char *mcu, size_t length)
{
    for (avr_kind_t **kind = avr_kind; *kind; kind++)
        for (size_t i = 0; i < COUNT_OF((*kind)->names); i++) {
            const char *name = (*kind)->names[i];
            if (name && strlen(name) == length && strncmp(name, mcu, length) == 0)
                return name;
        }
    return NULL;
}

const char *simavr_core_name(const char *mcu)
{
    size_t length = strlen(mcu);
    if (strcmp(mcu, STAND_IN) == 0)
        return "atmega328p";
    if (series_lists(BROKEN_MCUS, mcu))
        return NULL;
    /* An A, L or V after the name is another process or voltage, with the same registers. */
    while (!find_core(mcu, length) && length > 0 && strchr("alv", mcu[length - 1]))
        length--;
    return find_core(mcu, length);
}

static const char *summary_of(const char *mcu)
{
    const struct series *series = series_of(mcu);
    if (strcmp(mcu, STAND_IN) == 0)
        return "runs as an atmega328p, without TWI1, SPI1, USART1, port E and timers 3 and 4";
    if (!series->pinout.scl.port)
        return "has no default bus, so name the display's pins with --wire";
    if (series->usi.usicr)
        return "the display is on its USI pins";
    return series->pinout.digital
               ? "the display is on its TWI or SPI pins; --wire also takes Arduino numbers"
               : "the display is on its TWI or SPI pins";
}

static int compare_names(const void *a, const void *b)
{
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

void simavr_list(void (*row)(const char *name, const char *summary))
{
    const char *names[MAX_NAMES] = {STAND_IN};
    size_t count = 1;
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; i < COUNT_OF((*kind)->names) && count < MAX_NAMES; i++) {
            const char *name = (*kind)->names[i];
            /* --mcu is taken in lower case, and one alias is not. */
            if (name && simavr_core_name(name) && !strchr(name, 'L'))
                names[count++] = name;
        }
    }
    qsort((void *)names, count, sizeof *names, compare_names);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || strcmp(names[i], names[i - 1]) != 0)
            row(names[i], summary_of(names[i]));
}

/* For some cores simavr prints to standard output, which is the firmware's. */
static void init_quietly(avr_t *avr)
{
    fflush(stdout);
    const int saved = dup(STDOUT_FILENO);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDOUT_FILENO);
    avr_init(avr);
    fflush(stdout);
    dup2(saved, STDOUT_FILENO);
    close(saved);
    close(nowhere);
}

static void ignore_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)avr, (void)level, (void)format, (void)arguments;
}

avr_t *simavr_open(const char *mcu, uint32_t hertz, struct error *error)
{
    avr_global_logger_set(ignore_log);
    const char *name = simavr_core_name(mcu);
    avr_t *avr = name ? avr_make_mcu_by_name(name) : NULL;
    if (!avr) {
        error_set(error, "simavr has no '%.40s'; 'segsim list mcus' names those that it has", mcu);
        return NULL;
    }
    init_quietly(avr);
    avr->frequency = hertz;
    uint8_t *data = calloc(1, DATA_SPACE);
    if (!data) {
        simavr_close(avr);
        return (void)FAIL_MEMORY(error), NULL;
    }
    free(avr->data);
    avr->data = data;
    return avr;
}

void simavr_close(avr_t *avr)
{
    if (avr)
        avr_terminate(avr);
    free(avr);
}

void *simavr_find(const avr_t *avr, const char *kind, const void *after)
{
    avr_io_t *io = after ? ((const avr_io_t *)after)->next : avr->io_port;
    while (io && strcmp(io->kind, kind) != 0)
        io = io->next;
    return io;
}

avr_ioport_t *simavr_port(const avr_t *avr, char name)
{
    avr_ioport_t *port = simavr_find(avr, "port", NULL);
    while (port && port->name != name)
        port = simavr_find(avr, "port", port);
    return port;
}

struct gpio simavr_gpio(const avr_t *avr, avr_regbit_t port_bit)
{
    for (const avr_ioport_t *port = NULL; (port = simavr_find(avr, "port", port));)
        if (port->r_port == port_bit.reg)
            return (struct gpio){port->name, port_bit.bit};
    return (struct gpio){0};
}

void simavr_retire(avr_io_t *io)
{
    io->reset = NULL;
    io->ioctl = NULL;
}
