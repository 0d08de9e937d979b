/* Notices a CPU that has crashed, or that restarts when its programmer would not think so. */
#include "frontends/avr/machine.h"

#include <avr_watchdog.h>
#include <string.h>

/* Below this size, relative jumps wrap round at the end of the flash. */
#define SMALL_FLASH_BYTES 8192

void faults_note_crash(struct machine *machine, const char *cause)
{
    const uint8_t *data = machine->avr->data;
    if (!machine->crashed)
        error_set(&machine->crash, "the CPU crashed at address 0x%04X, with SP at 0x%04X: %s",
                  (unsigned)machine->avr->pc, data[R_SPL] | data[R_SPH] << 8, cause);
    machine->crashed = true;
}

/*
 * simavr tells of a crash only through its log, and while it does the program counter is still
 * right.
 */
static void take_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    struct machine *machine = avr ? avr->custom.data : NULL;
    (void)arguments;
    if (!machine || level != LOG_ERROR)
        return;
    if (strstr(format, "Invalid Opcode"))
        faults_note_crash(machine, "that is no instruction");
    else if (strstr(format, "Invalid write") || strstr(format, "Invalid read"))
        faults_note_crash(
            machine, "it used an address outside its RAM, through a bad pointer or a full stack");
    else if (avr->pc >= machine->program_end)
        faults_note_crash(machine, "there is no code there");
    if (machine->crashed)
        avr->state = cpu_Crashed;
}

/* Where the JMP or RJMP at an address leads; UINT32_MAX for any other instruction. */
static uint32_t jump_target(const avr_t *avr, uint32_t address)
{
    const uint8_t *code = avr->flash + address;
    const unsigned opcode = (unsigned)(code[0] | code[1] << 8);
    if (opcode == 0x940C)
        return 2 * (uint32_t)(code[2] | code[3] << 8);
    const unsigned words = (opcode & 0x7FF) - (opcode & 0x800);
    return opcode >> 12 == 0xC ? (address + 2 + 2 * words) % 0x20000 : UINT32_MAX;
}

/* avr-libc sends an interrupt that has no handler to a jump to 0. */
static void check_handler(avr_irq_t *irq, uint32_t vector, void *context)
{
    struct machine *machine = context;
    const uint32_t handler =
        vector ? jump_target(machine->avr, vector * machine->avr->vector_size) : UINT32_MAX;
    (void)irq;
    if (handler < machine->program_end && jump_target(machine->avr, handler) == 0)
        machine->unhandled_vector = vector;
}

/* simavr keeps to a running watchdog's old time-out, which after a restart is the shortest. */
static void follow_watchdog(avr_irq_t *irq, uint32_t value, void *context)
{
    struct machine *machine = context;
    const avr_watchdog_t *watchdog = (avr_watchdog_t *)machine_find(machine, "watchdog", NULL);
    (void)irq, (void)value;
    if (watchdog->cycle_count != machine->watchdog_cycles)
        avr_ioctl(machine->avr, AVR_IOCTL_WATCHDOG_RESET, NULL);
    machine->watchdog_cycles = watchdog->cycle_count;
}

void faults_attach(struct machine *machine)
{
    avr_t *avr = machine->avr;
    const avr_watchdog_t *watchdog = (avr_watchdog_t *)machine_find(machine, "watchdog", NULL);
    if (watchdog)
        gpio_watch(avr_iomem_getirq(avr, watchdog->wdce.reg, NULL, AVR_IOMEM_IRQ_ALL),
                   follow_watchdog, machine);
    avr_global_logger_set(take_log);
    avr_irq_register_notify(avr->interrupts.irq + AVR_INT_IRQ_RUNNING, check_handler, machine);
    /* So that a wild jump is caught where it lands, and not at the end of the empty flash. */
    if (avr->flashend >= SMALL_FLASH_BYTES)
        avr->flashend = machine->program_end;
}
