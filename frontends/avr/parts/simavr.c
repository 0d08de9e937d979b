#include "frontends/avr/parts/simavr.h"

#include "frontends/avr/parts/models.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* All that the CPU can address. simavr reports an access outside the RAM, but still makes it. */
#define DATA_SPACE (0x10000 + 0x100)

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
    const char *name = models_core_of(mcu);
    avr_t *avr = name ? avr_make_mcu_by_name(name) : NULL;
    if (!avr) {
        error_set(error, "simavr has no '%.40s'; 'segsim list mcus' has those that load", mcu);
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
