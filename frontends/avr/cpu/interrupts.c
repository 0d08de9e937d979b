#include "frontends/avr/cpu/interrupts.h"

#include <avr_acomp.h>
#include <avr_adc.h>
#include <avr_flash.h>
#include <sim_core.h>

/* With two bytes of return address; a third takes one more. */
#define RESPONSE_CYCLES 4U

/*
 * simavr's CPU runs in bursts, which end as soon as its `interrupt_state` is not 0. It makes that
 * negative when an instruction sets the I flag.
 */
static void end_burst(avr_t *avr)
{
    if (avr->interrupt_state == 0)
        avr->interrupt_state = 1;
}

void interrupts_review(void *context)
{
    struct interrupts *interrupts = context;
    interrupts->may_be_pending = true;
    end_burst(interrupts->registers->avr);
}

void interrupts_raise(struct interrupts *interrupts, avr_regbit_t flag)
{
    avr_t *avr = interrupts->registers->avr;
    if (field_get(avr, flag))
        return;
    field_set(avr, flag, true);
    interrupts_review(interrupts);
}

/* The peripherals that are still simavr's set their flags, and also say so in its queue. */
static void empty_queue(struct interrupts *interrupts, avr_int_table_t *table)
{
    if (table->pending.read == table->pending.write)
        return;
    table->pending.read = table->pending.write;
    for (size_t i = 0; i < table->vector_count; i++)
        table->vector[i]->pending = 0;
    interrupts->may_be_pending = true;
}

static const struct interrupt *highest_pending(const struct interrupts *interrupts,
                                               enum depth depth)
{
    const avr_t *avr = interrupts->registers->avr;
    const struct interrupt *found = NULL;
    for (const struct interrupt *at = interrupts->list; at < interrupts->list + interrupts->count;
         at++)
        /* Most of the registers that enable are 0, which is quicker to see than a field. */
        if (avr->data[at->enable.reg] && field_get(avr, at->enable) && at->wakes_from >= depth &&
            (field_get(avr, at->flag) || (at->is_pending && at->is_pending(at->context))) &&
            (!found || at->vector < found->vector))
            found = at;
    return found;
}

bool interrupts_wake(struct interrupts *interrupts, enum depth depth)
{
    empty_queue(interrupts, &interrupts->registers->avr->interrupts);
    return interrupts->may_be_pending && highest_pending(interrupts, depth);
}

bool interrupts_could_wake(const struct interrupts *interrupts, enum depth depth)
{
    for (size_t i = 0; i < interrupts->count; i++)
        if (field_get(interrupts->registers->avr, interrupts->list[i].enable) &&
            interrupts->list[i].wakes_from >= depth)
            return true;
    return false;
}

static void enter(avr_t *avr, const struct interrupt *interrupt)
{
    _avr_push_addr(avr, avr->pc);
    avr->sreg[S_I] = 0;
    avr->pc = (avr_flashaddr_t)interrupt->vector * avr->vector_size;
    avr->cycle += RESPONSE_CYCLES + avr->address_size - 2;
    if (!interrupt->flag_stays)
        field_set(avr, interrupt->flag, false);
    if (interrupt->entered)
        interrupt->entered(interrupt->context);
}

bool interrupts_serve(struct interrupts *interrupts)
{
    avr_t *avr = interrupts->registers->avr;
    const bool just_enabled = avr->interrupt_state < 0;
    avr->interrupt_state = 0;
    empty_queue(interrupts, &avr->interrupts);
    if (!interrupts->may_be_pending || !avr->sreg[S_I])
        return false;
    /* After SEI and RETI, one more instruction runs first. */
    if (just_enabled) {
        end_burst(avr);
        return false;
    }
    const struct interrupt *interrupt = highest_pending(interrupts, DEPTH_AWAKE);
    interrupts->may_be_pending = interrupt != NULL;
    if (!interrupt)
        return false;
    enter(avr, interrupt);
    interrupts->last_vector = interrupt->vector;
    interrupts->entered = avr->cycle;
    return true;
}

struct interrupt *interrupts_get(struct interrupts *interrupts, const avr_int_vector_t *described)
{
    /* One that the part lacks is never enabled. */
    const avr_regbit_t enable = described->vector ? described->enable : field_at(0, 0);
    for (struct interrupt *at = interrupts->list; at < interrupts->list + interrupts->count; at++)
        if (at->vector == described->vector && at->enable.reg == enable.reg &&
            at->enable.bit == enable.bit)
            return at;
    assert(interrupts->count < MAX_INTERRUPTS);
    registers_watch(interrupts->registers, enable.reg, interrupts_review, interrupts);
    interrupts->list[interrupts->count] = (struct interrupt){.vector = described->vector,
                                                             .enable = enable,
                                                             .flag = described->raised,
                                                             .flag_stays = described->raise_sticky,
                                                             .wakes_from = DEPTH_IDLE};
    return &interrupts->list[interrupts->count++];
}

struct interrupt *interrupts_take(struct interrupts *interrupts, const avr_int_vector_t *described,
                                  enum depth wakes_from)
{
    struct interrupt *interrupt = interrupts_get(interrupts, described);
    interrupt->wakes_from = wakes_from;
    registers_take(interrupts->registers, described->raised.reg, NULL, NULL);
    registers_mark_flags(interrupts->registers, described->raised.reg, 0xFF);
    return interrupt;
}

static bool spm_is_ready(const void *context)
{
    const avr_flash_t *flash = context;
    return !field_get(flash->io.avr, flash->selfprgen);
}

void interrupts_attach(struct interrupts *interrupts, struct registers *registers)
{
    const avr_t *avr = registers->avr;
    const avr_adc_t *adc = simavr_find(avr, "adc", NULL);
    const avr_acomp_t *comparator = simavr_find(avr, "ac", NULL);
    avr_flash_t *flash = simavr_find(avr, "flash", NULL);
    interrupts->registers = registers;
    for (size_t i = 0; i < avr->interrupts.vector_count; i++)
        interrupts_get(interrupts, avr->interrupts.vector[i]);
    if (adc) {
        registers_mark_flags(registers, adc->adc.raised.reg, field_mask(adc->adc.raised));
        interrupts_get(interrupts, &adc->adc)->wakes_from = DEPTH_ADC_NOISE_REDUCTION;
    }
    if (comparator)
        registers_mark_flags(registers, comparator->ac.raised.reg,
                             field_mask(comparator->ac.raised));
    if (flash) {
        struct interrupt *ready = interrupts_get(interrupts, &flash->flash);
        ready->is_pending = spm_is_ready;
        ready->context = flash;
    }
}
