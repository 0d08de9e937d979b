/* Arm's semihosting, as far as a console needs it. Firmware gets no files of the host. */
#include "frontends/stm32/cortex_m/core.h"

enum {
    SYS_OPEN = 0x01,
    SYS_CLOSE = 0x02,
    SYS_WRITEC = 0x03,
    SYS_WRITE0 = 0x04,
    SYS_WRITE = 0x05,
    SYS_ISTTY = 0x09,
    SYS_FLEN = 0x0C,
    SYS_CLOCK = 0x10,
    SYS_ERRNO = 0x13,
    SYS_EXIT = 0x18,
    SYS_EXIT_EXTENDED = 0x20,
    APPLICATION_EXIT = 0x20026,
    CONSOLE = 1,
    MAX_BYTES = 65536,
    CYCLES_A_BYTE = 16
};

static void print(struct soc *soc, uint32_t address, uint32_t count, bool ends_at_zero)
{
    for (uint32_t i = 0; i < count && i < MAX_BYTES; i++) {
        const uint8_t *byte = memory_at(&soc->memory, address + i, 1);
        if (!byte || (ends_at_zero && !*byte))
            return;
        soc->schedule.cycles += CYCLES_A_BYTE;
        cpu_serial_print(soc->cpu, (char)*byte);
    }
}

bool semihosting_call(struct arm_core *core)
{
    struct soc *soc = core->soc;
    const uint32_t operation = core_get(core, UC_ARM_REG_R0);
    const uint32_t argument = core_get(core, UC_ARM_REG_R1);
    const uint32_t first = memory_read(&soc->memory, argument, 4);
    const uint32_t second = memory_read(&soc->memory, argument + 4, 4);
    uint32_t result = 0;
    if (operation == SYS_EXIT || operation == SYS_EXIT_EXTENDED) {
        if (operation == SYS_EXIT ? argument != APPLICATION_EXIT
                                  : first != APPLICATION_EXIT || second != 0)
            core_crash(core, core->pc, "the firmware exited with a failure, by semihosting");
        return false;
    }
    if (operation == SYS_WRITEC || operation == SYS_WRITE0)
        print(soc, argument, operation == SYS_WRITEC ? 1 : MAX_BYTES, operation == SYS_WRITE0);
    else if (operation == SYS_WRITE)
        print(soc, second, memory_read(&soc->memory, argument + 8, 4), false);
    else if (operation == SYS_OPEN)
        result =
            memory_read(&soc->memory, first, 4) == 0x0074743A ? CONSOLE : UINT32_MAX; /* ":tt" */
    else if (operation == SYS_CLOCK)
        result = (uint32_t)(soc_now(soc) / MILLISECONDS(10));
    else if (operation != SYS_CLOSE && operation != SYS_FLEN && operation != SYS_ERRNO)
        result = operation == SYS_ISTTY ? 1 : UINT32_MAX;
    core_set(core, UC_ARM_REG_R0, result);
    core->pc += 2;
    soc->side_effects++;
    return true;
}
