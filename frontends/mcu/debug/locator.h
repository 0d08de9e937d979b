/*
 * Says where the firmware is. An origin is a number for an instruction together with the calls that
 * led to it; 0 is none. It is quick to make, and the debug information is read only when one has to
 * be described. A locator of NULL, as for a program without symbols, knows of none.
 */
#ifndef FRONTENDS_MCU_DEBUG_LOCATOR_H
#define FRONTENDS_MCU_DEBUG_LOCATOR_H

#include "frontends/mcu/debug/source.h"
#include "frontends/mcu/debug/unwind.h"

#include <segsim/origin.h>

struct locator;

/* `reader` may be NULL, and then only functions are named. The symbols must outlast it. */
struct locator *locator_new(const struct cpu *cpu, const struct instruction_set *set,
                            const struct symbols *symbols, const struct source_reader *reader);
void locator_free(struct locator *locator);

uint32_t locator_mark(struct locator *locator, struct stack_top top);
/*
 * The origin of work that `origin` carries on. That is `begun` if `origin` is in an interrupt
 * handler that has none of the user's own code on the stack, and else `origin` itself.
 */
uint32_t locator_continue(struct locator *locator, uint32_t origin, uint32_t begun);
/* Gives the board the frames of the user's own code, as a segsim_describer does. */
void locator_describe(struct locator *locator, uint32_t origin, segsim_board *board);
/* Whether it has described an origin by its functions alone. */
bool locator_has_lacked_lines(const struct locator *locator);
/* Every frame, as "memcpy(), from show() at lcd.c:12, from main() at main.c:40". */
void locator_add_backtrace(struct locator *locator, uint32_t origin, struct text *text);
/* By the symbols alone, for an origin from locator_mark(): ", called from show(), from main()". */
void locator_add_callers(const struct locator *locator, uint32_t origin, struct text *text);

#endif
