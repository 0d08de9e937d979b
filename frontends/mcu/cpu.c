#include "frontends/mcu/cpu.h"

#include <segsim/chips.h>

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>

struct cpu *cpu_load(const struct cpu_model *model, const struct cpu_settings *settings,
                     struct cpu_host host, struct error *error)
{
    struct cpu *cpu = calloc(1, model->size);
    if (!cpu)
        return error_set(error, "out of memory"), NULL;
    cpu->model = model;
    cpu->settings = *settings;
    cpu->host = host;
    cpu->serial_ns = cpu->gap_ns = NEVER;
    cpu->gpios.player = &cpu->player;
    if (!model->load(cpu, settings, error)) {
        cpu_free(cpu);
        return NULL;
    }
    cpu->locator = locator_new(cpu, model->instruction_set, &cpu->symbols, settings->source_reader);
    return cpu;
}

uint32_t cpu_origin(const struct cpu *cpu)
{
    return cpu->locator ? locator_mark(cpu->locator, cpu->model->instruction_set->stack_top(cpu))
                        : 0;
}

uint32_t cpu_access_origin(const struct cpu *cpu)
{
    return cpu->is_executing ? cpu_origin(cpu) : 0;
}

uint32_t cpu_continuing_origin(const struct cpu *cpu, uint32_t begun)
{
    return cpu->is_executing ? locator_continue(cpu->locator, cpu_origin(cpu), begun) : begun;
}

/* The edges of a bus controller come after the instruction that asked for them. */
static uint32_t locate(void *context)
{
    const struct cpu *cpu = context;
    return cpu->blamed           ? *cpu->blamed
           : cpu->player.playing ? cpu->player.playing->origin
                                 : cpu_access_origin(cpu);
}

static void describe_origin(void *context, uint32_t origin)
{
    const struct cpu *cpu = context;
    locator_describe(cpu->locator, origin, cpu->board);
}

void cpu_sample(struct cpu *cpu)
{
    const enum cpu_state state = cpu->model->state(cpu);
    if (state == CPU_HALTED || (state != CPU_CRASHED && segsim_wants_sample(cpu->board)))
        segsim_add_sample(cpu->board, cpu_origin(cpu));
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
    if (news == SEGSIM_SERIAL_WAITS)
        cpu->serial_ns = earlier(cpu->serial_ns, segsim_now(cpu->board));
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
    if (cpu->locator)
        segsim_set_locator(cpu->board, locate, describe_origin, cpu);
    segsim_report_sleep(cpu->board, false, 0);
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
    locator_free(cpu->locator);
    symbols_free(&cpu->symbols);
    free(cpu);
}

int64_t cpu_now_ns(const struct cpu *cpu)
{
    return cpu->player.now_ns(cpu->player.clock);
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

void cpu_add_finding(struct cpu *cpu, uint32_t origin, const char *id, bool is_warning,
                     int64_t time_ns, const char *message)
{
    cpu->blamed = &origin;
    segsim_add_finding(cpu->board, id, is_warning, time_ns, message);
    cpu->blamed = NULL;
}

void cpu_report(struct cpu *cpu, uint32_t origin, const char *id, bool is_warning,
                const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    cpu_add_finding(cpu, origin, id, is_warning, cpu_now_ns(cpu), text);
}

void cpu_report_reset(struct cpu *cpu, bool by_watchdog)
{
    cpu_report(cpu, cpu_origin(cpu), "restart", false, "%s",
               by_watchdog ? "the watchdog reset the CPU; if that is not meant, feed it in time"
                           : "the firmware reset the CPU");
}

static bool is_low(const struct cpu *cpu, enum segsim_pin pin, size_t chip)
{
    return segsim_get_pin_at(cpu->board, pin, chip) == SEGSIM_LOW;
}

/* What shows that a transfer on the chip's bus has not ended, or NULL. */
static const char *sign_of_transfer(const struct cpu *cpu, size_t chip)
{
    const bool i2c = chip_is_on_i2c(cpu->board, chip);
    const struct edges *edges = i2c ? &cpu->player.i2c : &cpu->player.spi;
    if (i2c && (is_low(cpu, SEGSIM_PIN_SCL, chip) || is_low(cpu, SEGSIM_PIN_SDA, chip)))
        return "with SCL or SDA low; that draws current through the pull-up, so send STOP and "
               "wait until it is on the bus";
    if (edges->connected && edges->played < edges->count)
        return "in the middle of a byte; wait until the bus controller has finished";
    if (!i2c && segsim_chip_uint(cpu->board, chip, SEGSIM_CHIP_WAS_ADDRESSED) &&
        is_low(cpu, SEGSIM_PIN_CE, chip))
        return "with the chip enable low; raise it after the last byte, to end the transfer";
    return NULL;
}

void cpu_check_buses(struct cpu *cpu, const char *action)
{
    const char *sign = NULL;
    for (size_t chip = 0; !sign && chip < segsim_chip_count(cpu->board); chip++)
        if (segsim_chip_uint(cpu->board, chip, SEGSIM_CHIP_IS_POWERED))
            sign = sign_of_transfer(cpu, chip);
    if (sign)
        cpu_report(cpu, cpu_origin(cpu), "bus-stuck", false, "the CPU %s %s", action, sign);
}

void cpu_enter_deep_sleep(struct cpu *cpu)
{
    player_catch_up(&cpu->player);
    cpu_check_buses(cpu, "went to sleep");
}

bool chip_is_on_i2c(const segsim_board *board, size_t chip)
{
    return !isnan(segsim_chip_number(board, chip, SEGSIM_CHIP_I2C_ADDRESS));
}

void cpu_use_gap(struct cpu *cpu)
{
    if (cpu->gap_ns == NEVER)
        cpu->gap_origin = cpu_access_origin(cpu);
    cpu->gap_ns = earlier(cpu->gap_ns, cpu_now_ns(cpu));
}

void cpu_send_address(struct cpu *cpu, uint32_t origin, uint8_t address)
{
    if (cpu->activity.i2c_address)
        return;
    cpu->activity.i2c_address = address;
    cpu->activity.i2c_address_origin = origin;
    cpu->activity.i2c_address_ns = cpu_now_ns(cpu);
}

void cpu_crash(struct cpu *cpu, uint32_t address, uint32_t stack_pointer, uint32_t origin,
               const char *cause)
{
    if (*cpu->crash.cause)
        return;
    snprintf(cpu->crash.cause, sizeof cpu->crash.cause, "%s", cause);
    cpu->crash.address = address;
    cpu->crash.stack_pointer = stack_pointer;
    cpu->crash.origin = origin;
}

void cpu_serial_print(struct cpu *cpu, char byte)
{
    cpu->has_printed = true;
    cpu->activity.serial_bytes++;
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
    cpu->has_listened = true;
    if (cpu->host.feed_input)
        cpu->host.feed_input(cpu->host.context);
    return segsim_serial_waiting(cpu->board) > 0;
}

bool cpu_serial_is_open(const struct cpu *cpu)
{
    return segsim_serial_is_scripted(cpu->board) ||
           (cpu->host.has_input && cpu->host.has_input(cpu->host.context));
}
