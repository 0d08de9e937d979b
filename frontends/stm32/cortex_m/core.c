#include "frontends/stm32/cortex_m/core.h"

uint32_t core_get(const struct arm_core *core, int id)
{
    uint64_t value = 0;
    uc_reg_read(core->uc, id, &value);
    return (uint32_t)value;
}

void core_set(const struct arm_core *core, int id, uint32_t value)
{
    const uint64_t wide = value;
    uc_reg_write(core->uc, id, &wide);
}

unsigned core_it_state(const struct arm_core *core)
{
    const uint32_t cpsr = core_get(core, UC_ARM_REG_CPSR);
    return field(cpsr, IT_HIGH) << 2 | field(cpsr, IT_LOW);
}

void core_set_it_state(const struct arm_core *core, unsigned it_state)
{
    core_set(core, UC_ARM_REG_CPSR,
             (core_get(core, UC_ARM_REG_CPSR) & ~(uint32_t)IT_BITS) |
                 to_field(it_state >> 2, IT_HIGH) | to_field(it_state, IT_LOW));
}

/* Only a privileged thread can write SPSEL, and only a handler is sure to be privileged. */
void core_set_mode(const struct arm_core *core, unsigned ipsr, uint32_t control)
{
    core_set(core, UC_ARM_REG_IPSR, 1);
    core_set(core, UC_ARM_REG_CONTROL, 0);
    core_set(core, UC_ARM_REG_IPSR, 0);
    core_set(core, UC_ARM_REG_CONTROL, control);
    core_set(core, UC_ARM_REG_IPSR, ipsr);
    /* Writing CPSR makes Unicorn notice the new mode. */
    core_set(core, UC_ARM_REG_CPSR, core_get(core, UC_ARM_REG_CPSR));
}

struct interrupt_masks core_masks(const struct arm_core *core)
{
    /* An unprivileged thread reads them as 0. */
    const bool is_hidden = !core_is_privileged(core);
    const bool has_all = core->soc->family->cortex >= CORTEX_M3;
    if (is_hidden)
        core_set(core, UC_ARM_REG_IPSR, 1);
    const struct interrupt_masks masks = {
        core_get(core, UC_ARM_REG_PRIMASK), has_all && core_get(core, UC_ARM_REG_FAULTMASK),
        has_all ? (uint8_t)(core_get(core, UC_ARM_REG_BASEPRI) & 0xF0) : 0};
    if (is_hidden)
        core_set(core, UC_ARM_REG_IPSR, 0);
    return masks;
}

/* Reading the masks is slow, so priority alone is tried first. */
bool core_would_take(const struct arm_core *core, unsigned number)
{
    return nvic_preempts(&core->soc->nvic, number, (struct interrupt_masks){0}) &&
           nvic_preempts(&core->soc->nvic, number, core_masks(core));
}

bool core_has_fpu(const struct arm_core *core)
{
    return core->soc->family->cortex >= CORTEX_M4;
}

bool core_is_privileged(const struct arm_core *core)
{
    return core->soc->nvic.current || !(core_get(core, UC_ARM_REG_CONTROL) & CONTROL_NPRIV);
}
