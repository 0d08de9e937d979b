/*
 * An STM32 on the board: it runs, sleeps, takes exceptions and resets. It runs in time slices,
 * between which the scenario acts. Its own supply and its NRST pin are not modelled.
 */
#ifndef FRONTENDS_STM32_MACHINE_H
#define FRONTENDS_STM32_MACHINE_H

#include "frontends/stm32/cortex_m/cpu.h"

struct stm32_machine {
    struct cpu cpu;
    struct soc soc;
    struct arm_cpu arm;
    bool has_power, skips, inputs_have_changed, hse_is_assumed;
    uint32_t fastest_hertz;
    double bytes; /* on the board's buses */
    int64_t quiet_since_ns;
};

bool stm32_machine_load(struct stm32_machine *machine, const char *path, struct error *error);
/* Runs one slice, which may end before until_ns; or only one instruction. */
void stm32_machine_run(struct stm32_machine *machine, int64_t until_ns, bool single_step);

#endif
