#include "frontends/stm32/soc/nvic.h"

/* NMI's is -2, and HardFault's -1. */
static int priority_of(const struct nvic *nvic, unsigned number)
{
    return number <= EXCEPTION_HARDFAULT ? (int)number - EXCEPTION_HARDFAULT - 1
                                         : nvic->exceptions[number].priority;
}

/* Only the group priority decides what pre-empts. */
static int group_of(const struct nvic *nvic, int priority)
{
    return priority < 0 ? priority : priority - priority % (2 << nvic->prigroup);
}

bool nvic_is_enabled(const struct nvic *nvic, unsigned number)
{
    return nvic->exceptions[number].is_enabled || number <= EXCEPTION_HARDFAULT ||
           (number >= EXCEPTION_SVCALL && number < EXCEPTION_IRQ0);
}

void nvic_update(struct nvic *nvic)
{
    int running = PRIORITY_THREAD;
    nvic->next_pending = nvic->active_count = 0;
    for (unsigned i = EXCEPTION_NMI; i < EXCEPTION_IRQ0 + nvic->irqs_used; i++) {
        const struct exception_state *exception = &nvic->exceptions[i];
        if (!exception->is_active && !exception->is_pending)
            continue;
        nvic->active_count += exception->is_active;
        if (exception->is_active && group_of(nvic, priority_of(nvic, i)) < running)
            running = group_of(nvic, priority_of(nvic, i));
        if (exception->is_pending && nvic_is_enabled(nvic, i) &&
            (!nvic->next_pending || priority_of(nvic, i) < priority_of(nvic, nvic->next_pending)))
            nvic->next_pending = i;
    }
    nvic->running = running - PRIORITY_THREAD;
}

void nvic_set_pending(struct nvic *nvic, unsigned number, bool pending)
{
    struct exception_state *exception = &nvic->exceptions[number];
    pending |= exception->requests && !exception->is_active;
    if (pending == exception->is_pending)
        return;
    exception->is_pending = pending;
    if (number >= EXCEPTION_IRQ0 + nvic->irqs_used)
        nvic->irqs_used = number - EXCEPTION_IRQ0 + 1;
    nvic->has_event |= pending && nvic->sevonpend;
    nvic_update(nvic);
}

void nvic_request(struct nvic *nvic, unsigned irq, bool high)
{
    struct exception_state *exception = &nvic->exceptions[EXCEPTION_IRQ0 + irq];
    if (!high)
        exception->requests--;
    else if (exception->requests++ == 0 && !exception->is_active)
        nvic_set_pending(nvic, EXCEPTION_IRQ0 + irq, true);
}

bool nvic_preempts(const struct nvic *nvic, unsigned number, struct interrupt_masks masks)
{
    const int priority = group_of(nvic, priority_of(nvic, number));
    return number && priority < nvic->running + PRIORITY_THREAD &&
           (!masks.faultmask || priority < -1) && (!masks.primask || priority < 0) &&
           (!masks.basepri || priority < group_of(nvic, masks.basepri));
}

void nvic_activate(struct nvic *nvic, unsigned number)
{
    nvic->exceptions[number].is_pending = false;
    nvic->exceptions[number].is_active = true;
    nvic->current = number;
    nvic_update(nvic);
}

void nvic_deactivate(struct nvic *nvic, unsigned returns_to)
{
    struct exception_state *exception = &nvic->exceptions[nvic->current];
    exception->is_active = false;
    exception->is_pending |= exception->requests > 0;
    nvic->current = returns_to;
    nvic->has_event = true;
    nvic_update(nvic);
}
