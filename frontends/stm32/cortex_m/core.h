/* The emulator's registers, and what Unicorn leaves to its user: exceptions and semihosting. */
#ifndef FRONTENDS_STM32_CORTEX_M_CORE_H
#define FRONTENDS_STM32_CORTEX_M_CORE_H

#include "frontends/stm32/soc/soc.h"

#include <unicorn/unicorn.h>

enum {
    CONTROL_NPRIV = 1 << 0,
    CONTROL_SPSEL = 1 << 1,
    CONTROL_FPCA = 1 << 2,
    CONTROL_SFPA = 1 << 3,
    CPSR_THUMB = 1 << 5,
    IT_BITS = 0x0600FC00
};

struct arm_core {
    uc_engine *uc;
    struct soc *soc;
    uint32_t pc; /* the next instruction, while the emulator is not running */
};

uint32_t core_get(const struct arm_core *core, int id);
void core_set(const struct arm_core *core, int id, uint32_t value);
/* Sets IPSR and CONTROL, and with them the mode and the stack. */
void core_set_mode(const struct arm_core *core, unsigned ipsr, uint32_t control);
struct interrupt_masks core_masks(const struct arm_core *core);
/* Whether that exception would pre-empt what is running, under the masks as they are. */
bool core_would_take(const struct arm_core *core, unsigned number);
bool core_has_fpu(const struct arm_core *core);
/* Records a fault, unless there has been one already. */
void core_fault(struct arm_core *core, uint32_t address, const char *format, ...) PRINTF_LIKE(3);

void exception_enter(struct arm_core *core, unsigned number);
void exception_return(struct arm_core *core, uint32_t exc_return);
/* Answers a BKPT 0xAB. False if the firmware has asked to exit. */
bool semihosting_call(struct arm_core *core);

static inline bool core_has_crashed(const struct arm_core *core)
{
    return *core->soc->cpu->crash.cause != '\0';
}

#endif
