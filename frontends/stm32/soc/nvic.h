/* Which exceptions are pending and active, and which of them may run. */
#ifndef FRONTENDS_STM32_SOC_NVIC_H
#define FRONTENDS_STM32_SOC_NVIC_H

#include "support/units.h"

enum {
    EXCEPTION_NMI = 2,
    EXCEPTION_HARDFAULT,
    EXCEPTION_MEMMANAGE,
    EXCEPTION_BUSFAULT,
    EXCEPTION_USAGEFAULT,
    EXCEPTION_SVCALL = 11,
    EXCEPTION_PENDSV = 14,
    EXCEPTION_SYSTICK = 15,
    EXCEPTION_IRQ0 = 16,
    EXCEPTION_COUNT = EXCEPTION_IRQ0 + 160,
    PRIORITY_THREAD = 256,
};

struct interrupt_masks {
    bool primask, faultmask;
    uint8_t basepri;
};

/* All zero is the state after a reset. */
struct nvic {
    struct exception_state {
        bool is_enabled, is_pending, is_active;
        uint8_t priority;
        uint8_t requests; /* how many peripherals hold its line high */
    } exceptions[EXCEPTION_COUNT];
    unsigned prigroup, active_count;
    unsigned irqs_used;    /* no IRQ from this number up has been pending */
    unsigned current;      /* IPSR */
    unsigned next_pending; /* the most urgent of those that are pending and enabled, or 0 */
    int running;           /* the priority of what is active, less PRIORITY_THREAD */
    bool has_event;        /* for WFE */
    bool sevonpend;
};

bool nvic_is_enabled(const struct nvic *nvic, unsigned number);
/* Call this after changing an enable bit or a priority. */
void nvic_update(struct nvic *nvic);
void nvic_set_pending(struct nvic *nvic, unsigned number, bool pending);
void nvic_request(struct nvic *nvic, unsigned irq, bool high);
bool nvic_preempts(const struct nvic *nvic, unsigned number, struct interrupt_masks masks);
void nvic_activate(struct nvic *nvic, unsigned number);
void nvic_deactivate(struct nvic *nvic, unsigned returns_to);

#endif
