/* The log: a line for each transfer, and under it a line for each byte. */
#include "sim/board.h"

#include <inttypes.h>

#define INDENT "                  "

void log_explain(struct segsim_board *board, const struct chip *chip, const struct phrase *phrase)
{
    struct text *explanation = &board->monitor.explanation;
    const char *name = device_of(chip)->name;
    if (explanation->length)
        text_add(explanation, "; ");
    if (board->device_count > 1)
        text_add(explanation, "%s: ", name);
    phrase_write(explanation, phrase, name);
}

static void add_time(struct text *line, int64_t time_ns)
{
    text_add(line, "%8" PRId64 ".%03d ms  ", time_ns / 1000000, (int)(time_ns / 1000 % 1000));
}

static void describe_address(struct monitor *monitor, const struct bus_event *event)
{
    add_time(&monitor->line, monitor->start_ns);
    text_add(&monitor->line, "I2C %s %02Xh", event->byte & 1 ? "read" : "write", event->byte >> 1);
    if (event->chip)
        text_add(&monitor->line, " (%s)", device_of(event->chip)->name);
    text_add(&monitor->line, "%s%s", monitor->repeated_start ? ", repeated START" : "",
             event->acknowledged ? "" : ": NACK");
}

static void describe_byte(struct monitor *monitor, const struct bus_event *event)
{
    const bool refused = !event->spi && event->kind == BUS_WRITE && !event->acknowledged;
    text_add(&monitor->line, INDENT "%s %02X%s%s%s", event->kind == BUS_READ ? "<" : ">",
             event->byte, refused ? " NACK" : "", monitor->explanation.length ? "  " : "",
             text_chars(&monitor->explanation));
}

static void emit(struct monitor *monitor)
{
    if (monitor->line.length)
        monitor->log(monitor->log_context, text_chars(&monitor->line));
    text_clear(&monitor->line);
}

void log_event(struct segsim_board *board, const struct bus_event *event)
{
    struct monitor *monitor = &board->monitor;
    if (event->stray_bits) {
        text_add(&monitor->line, INDENT "cut off after %u of 8 bits", event->stray_bits);
        emit(monitor);
    }
    if (event->kind == BUS_START) {
        monitor->start_ns = event->time_ns;
        monitor->repeated_start = event->repeated;
    }
    if (event->kind == BUS_START && event->spi) {
        add_time(&monitor->line, event->time_ns);
        text_add(&monitor->line, "SPI (%s)", device_of(event->chip)->name);
    } else if (event->kind == BUS_ADDRESS) {
        describe_address(monitor, event);
    } else if (event->kind == BUS_WRITE || event->kind == BUS_READ) {
        describe_byte(monitor, event);
    }
    emit(monitor);
    text_clear(&monitor->explanation);
}
