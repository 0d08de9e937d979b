/*
 * An STM32 on the board: it runs, sleeps, takes exceptions and resets. It runs in time slices,
 * between which the scenario acts. Its own supply and its NRST pin are not modelled.
 */
#ifndef FRONTENDS_STM32_MACHINE_H
#define FRONTENDS_STM32_MACHINE_H

#include "frontends/stm32/cortex_m/cpu.h"

struct stm32_machine {
    struct soc soc;
    struct arm_cpu cpu;
    bool skips, inputs_have_changed;
    unsigned resets[RESET_STANDBY + 1];
    double bytes; /* on the board's buses */
    int64_t quiet_since_ns;
};

/* The machine must be all zero except for its part. */
bool stm32_machine_open(struct stm32_machine *machine, struct error *error);
/* Joins it to the board. Its wires may be given after this. */
void stm32_machine_attach(struct stm32_machine *machine, segsim_board *board);
bool stm32_machine_start(struct stm32_machine *machine, struct error *error);
void stm32_machine_close(struct stm32_machine *machine);
/* Runs one slice, which may end before until_ns. `ended` means a crash, or a halt for good. */
void stm32_machine_run(struct stm32_machine *machine, int64_t until_ns, bool *ended);
bool stm32_machine_find_gpio(const void *machine, const char *name, struct gpio *gpio,
                             struct error *error);

#endif
