/* An STM32 on the board: it runs, sleeps, takes exceptions and resets, turn by turn. */
#ifndef FRONTENDS_STM32_MACHINE_H
#define FRONTENDS_STM32_MACHINE_H

#include "frontends/stm32/cortex_m/cpu.h"

struct stm32_machine {
    struct soc soc;
    struct cpu cpu;
    enum {
        AWAKE,
        WAITS_FOR_INTERRUPT,
        WAITS_FOR_EVENT,
        EXITED
    } state;
    bool skips, outside_has_changed, has_halted;
    int64_t asleep_since_ns;
    unsigned resets[RESET_STANDBY + 1];
    struct {
        uint32_t address;
        unsigned exception;
        bool polls;
        int64_t since_ns, until_ns;
    } loop;       /* the last idle one */
    double bytes; /* on the board's buses */
    int64_t quiet_since_ns;
};

/* The machine is all zero but for its part. */
bool stm32_machine_open(struct stm32_machine *machine, struct error *error);
/* Joins it to the board. Its wires may be given after this. */
void stm32_machine_attach(struct stm32_machine *machine, segsim_board *board);
bool stm32_machine_start(struct stm32_machine *machine, struct error *error);
void stm32_machine_close(struct stm32_machine *machine);
/* One turn, which may end before until_ns. It has ended if it has crashed or can never go on. */
void stm32_machine_run(struct stm32_machine *machine, int64_t until_ns, bool *ended);
bool stm32_machine_find_gpio(const void *machine, const char *name, struct gpio *gpio,
                             struct error *error);

#endif
