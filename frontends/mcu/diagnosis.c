#include "frontends/mcu/diagnosis.h"

#include <segsim/chips.h>
#include <segsim/why.h>

#include <string.h>

size_t first_silent_chip(const segsim_board *board)
{
    size_t chip = 0;
    while (segsim_chip_uint(board, chip, SEGSIM_CHIP_WAS_ADDRESSED))
        chip++;
    return chip;
}

bool lacks_set_up(segsim_board *board)
{
    const char *cause = segsim_blank_cause(board);
    return cause &&
           text_find(cause, (const char *[]){"not-addressed", "no-data", "disabled", NULL}) >= 0;
}

void cpu_describe_place(const struct cpu *cpu, uint32_t address, struct text *text)
{
    text_add(text, "0x%0*X", cpu->model->address_digits, address);
    if (!symbols_find(&cpu->symbols, address))
        return;
    text_add(text, " in ");
    symbols_describe(&cpu->symbols, address, text);
}

bool cpu_raise(const struct cpu *cpu, const char *id, bool is_warning, struct text *text)
{
    segsim_raise(cpu->board, id, is_warning, text_chars(text));
    text_free(text);
    return true;
}

bool cpu_raise_gap(struct cpu *cpu, const char *waits_at)
{
    struct text text = {0};
    if (cpu->model->describe_gaps(cpu, GAP_ROUTINE, &text) == GAP_NONE)
        return false;
    text_add(&text, "%s%s; that may be why the display got nothing, so try a build without it",
             *waits_at ? ", and the CPU waits " : "", waits_at);
    if (strstr(text_chars(&text), "USBCON"))
        text_add(&text, ": 'while (!Serial)' waits for ever, and Serial1 is the UART");
    return cpu_raise(cpu, "not-modelled", false, &text);
}

static bool has_finding(const segsim_board *board, const char *const *ids)
{
    for (size_t i = 0; i < segsim_finding_count(board); i++)
        if (text_find(segsim_finding_id(board, i), ids) >= 0)
            return true;
    return false;
}

static void note_wiring(const struct cpu *cpu)
{
    static const char *const causes[] = {"wrong-pins", "bus-setup",    "stalled",
                                         "no-ack",     "not-modelled", NULL};
    const char *wiring = segsim_describe_wiring(cpu->board);
    const uint8_t address = cpu->activity.i2c_address;
    if (activity_lacks_device(cpu))
        cpu_note(cpu,
                 "the %s addressed %02Xh, but this board has nothing on I2C; if a sensor or "
                 "the like is there, give --device %02X",
                 cpu->model->i2c_name, address, address);
    else if (first_silent_chip(cpu->board) < segsim_chip_count(cpu->board) &&
             !has_finding(cpu->board, causes))
        cpu_note(cpu, "the wiring is %s; --wire changes it", *wiring ? wiring : "empty");
}

static void note_gaps(struct cpu *cpu)
{
    struct text text = {0};
    if (cpu->model->describe_gaps(cpu, lacks_set_up(cpu->board) ? GAP_ROUTINE : GAP_BLOCK, &text) &&
        !has_finding(cpu->board, (const char *[]){"not-modelled", NULL}))
        cpu_note(cpu, "%s", text_chars(&text));
    text_free(&text);
}

static void note_resets(const struct cpu *cpu, const char *cause, unsigned count)
{
    if (count)
        cpu_note(cpu, "the %s reset the CPU %u time%s", cause, count, plural(count));
}

bool cpu_conclude(struct cpu *cpu, struct error *error)
{
    note_wiring(cpu);
    note_gaps(cpu);
    const bool good = cpu->model->conclude(cpu, error);
    note_resets(cpu, "watchdog", cpu->watchdog_resets);
    note_resets(cpu, "firmware", cpu->software_resets);
    return good;
}
