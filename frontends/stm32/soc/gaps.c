#include "frontends/stm32/soc/gaps.h"

#include "frontends/mcu/diagnosis.h"

#include <stdarg.h>
#include <string.h>

/* Returns whether it was added. In a full list, only a higher kind replaces the last entry. */
static bool add(struct stm32_gaps *gaps, const struct stm32_gap *gap)
{
    for (size_t i = 0; i < gaps->count; i++)
        if (strcmp(gaps->list[i].name, gap->name) == 0)
            return false;
    if (gaps->count < COUNT_OF(gaps->list))
        gaps->list[gaps->count++] = *gap;
    else if (gap->kind > gaps->list[gaps->count - 1].kind)
        gaps->list[gaps->count - 1] = *gap;
    else
        return false;
    return true;
}

void gaps_note(struct stm32_gaps *gaps, enum gap_kind kind, const char *format, ...)
{
    struct stm32_gap gap = {.kind = kind};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(gap.name, sizeof gap.name, format, arguments);
    va_end(arguments);
    if (add(gaps, &gap) && kind > GAP_ROUTINE)
        cpu_use_gap(gaps->cpu);
}

void gaps_note_false_value(struct stm32_gaps *gaps, const char *format, ...)
{
    /* It is raised here, so the end of the run need name it only beside a blank display. */
    struct stm32_gap gap = {.kind = GAP_ROUTINE};
    struct text text = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(gap.name, sizeof gap.name, format, arguments);
    va_end(arguments);
    if (!add(gaps, &gap))
        return;
    text_add(&text,
             "the firmware uses %s, which segsim does not model; what it reads from there is not "
             "what the silicon gives, so do not rely on what follows from it",
             gap.name);
    cpu_raise(gaps->cpu, "not-modelled", false, &text);
}

bool gaps_may_be_the_bus(const struct stm32_gaps *gaps)
{
    for (size_t i = 0; i < gaps->count; i++)
        if (gaps->list[i].kind == GAP_BUS)
            return true;
    return false;
}

enum gap_kind gaps_describe(const struct stm32_gaps *gaps, enum gap_kind least, struct text *text)
{
    enum gap_kind highest = GAP_NONE;
    for (const struct stm32_gap *gap = gaps->list; gap < gaps->list + gaps->count; gap++) {
        if (gap->kind < least)
            continue;
        text_add(text, "%s %s", highest ? " and" : "the firmware uses", gap->name);
        highest = gap->kind > highest ? gap->kind : highest;
    }
    if (highest)
        text_add(text, ", which segsim does not model");
    return highest;
}
