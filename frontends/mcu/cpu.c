#include "frontends/mcu/cpu.h"

#include <stdarg.h>
#include <stdlib.h>

struct cpu *cpu_load(const struct cpu_model *model, const struct cpu_settings *settings,
                     struct cpu_host host, struct error *error)
{
    struct cpu *cpu = calloc(1, model->size);
    if (!cpu)
        return error_set(error, "out of memory"), NULL;
    cpu->model = model;
    cpu->host = host;
    cpu->gpios.player = &cpu->player;
    if (model->load(cpu, settings, error))
        return cpu;
    cpu_free(cpu);
    return NULL;
}

const char *cpu_name_pin(void *context, enum segsim_mcu_part part, const char *name)
{
    struct cpu *cpu = context;
    struct error error = {0};
    cpu->serial_is_named |= part == SEGSIM_MCU_SERIAL;
    if (cpu->model->find(cpu, part, name, &cpu->pin_name, &error))
        return part == SEGSIM_MCU_GPIO || part == SEGSIM_MCU_ANALOG ? cpu->pin_name.text : name;
    segsim_set_error(cpu->board, error.text, false);
    return NULL;
}

void cpu_take_news(void *context, enum segsim_mcu_news news, int line)
{
    struct cpu *cpu = context;
    if (!cpu->has_started)
        return;
    /* The CPU's answer to one piece of news may bring another. */
    const bool was_current = cpu->gpios.board_is_current;
    cpu->gpios.board_is_current = true;
    cpu->model->take_news(cpu, news, line);
    cpu->gpios.board_is_current = was_current;
}

bool cpu_start(struct cpu *cpu, struct error *error)
{
    cpu->player.board = cpu->board;
    gpio_map_refresh(&cpu->gpios);
    cpu->gpios.board_is_current = true;
    cpu->has_started = cpu->model->start(cpu, error);
    cpu->gpios.board_is_current = false;
    segsim_update_lines(cpu->board);
    return cpu->has_started;
}

void cpu_free(struct cpu *cpu)
{
    if (!cpu)
        return;
    cpu->model->close(cpu);
    symbols_free(&cpu->symbols);
    free(cpu);
}

void cpu_note(const struct cpu *cpu, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (cpu->host.note)
        cpu->host.note(cpu->host.context, text);
}

void cpu_crash(struct cpu *cpu, uint32_t address, uint32_t stack_pointer, const char *cause)
{
    if (*cpu->crash.cause)
        return;
    snprintf(cpu->crash.cause, sizeof cpu->crash.cause, "%s", cause);
    cpu->crash.address = address;
    cpu->crash.stack_pointer = stack_pointer;
}

void activity_note(struct activity *activity, char port, unsigned changed, int64_t now_ns)
{
    for (; changed; changed &= changed - 1) {
        struct pin_activity *pin = &activity->pins[port - 'A'][__builtin_ctz(changed)];
        *pin = (struct pin_activity){pin->edges + 1, now_ns};
    }
}

void cpu_serial_print(struct cpu *cpu, char byte)
{
    cpu->has_printed = true;
    if (cpu->host.print)
        cpu->host.print(cpu->host.context, byte);
    /* Only a scenario that names the port can ask for its output. */
    if (cpu->serial_is_named) {
        player_catch_up(&cpu->player);
        segsim_serial_print(cpu->board, &byte, 1);
    }
}

bool cpu_serial_waits(struct cpu *cpu)
{
    if (cpu->host.feed_input)
        cpu->host.feed_input(cpu->host.context);
    return segsim_serial_waiting(cpu->board) > 0;
}

bool cpu_serial_is_open(const struct cpu *cpu)
{
    return segsim_serial_is_scripted(cpu->board) ||
           (cpu->host.has_input && cpu->host.has_input(cpu->host.context));
}
