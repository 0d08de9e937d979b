/* A CPU as the traffic of a session. */
#ifndef FRONTENDS_MCU_FIRMWARE_H
#define FRONTENDS_MCU_FIRMWARE_H

#include "frontends/mcu/cpu.h"
#include "frontends/session/session.h"

struct firmware {
    struct cpu *cpu;
    struct session *session;
    struct session_mcu mcu;
    struct traffic traffic;
};

/* Call first. Then open the session with `mcu`, start the CPU, and begin with `traffic`. */
void firmware_join(struct firmware *firmware, struct cpu *cpu, struct session *session);

#endif
