#include "frontends/stm32/machine.h"

#include "frontends/stm32/assembly.h"
#include "frontends/stm32/cortex_m/exceptions.h"
#include "frontends/stm32/cortex_m/scb.h"
#include "frontends/stm32/cortex_m/semihosting.h"
#include "frontends/stm32/peripherals/gpio/ports.h"
#include "frontends/stm32/peripherals/gpio/routes.h"
#include "frontends/stm32/peripherals/system/pwr.h"
#include "frontends/stm32/peripherals/system/rcc.h"

#include <string.h>

#define WORK_PER_TURN 400000
#define SHORTEST_TURN_NS MILLISECONDS(2)
#define RESET_NS MICROSECONDS(300)
#define SEMIHOSTING_BKPT 0xBEAB

bool stm32_machine_open(struct stm32_machine *machine, struct error *error)
{
    return assembly_build(&machine->soc, error);
}

bool stm32_machine_find_gpio(const void *machine, const char *name, struct gpio *gpio,
                             struct error *error)
{
    const struct stm32_family *family = ((const struct stm32_machine *)machine)->soc.family;
    *gpio = ports_parse(family, name);
    return gpio->port ||
           FAIL(error, "the %s has no pin '%.40s'; name one as PA4", family->name, name);
}

void stm32_machine_attach(struct stm32_machine *machine, segsim_board *board)
{
    struct soc *soc = &machine->soc;
    soc->board = board;
    soc->wiring =
        (struct wiring){.board = board, .find_gpio = stm32_machine_find_gpio, .mcu = machine};
    route_attach_player(soc);
    memset(soc->driven, LOGIC_FLOATING, sizeof soc->driven);
}

bool stm32_machine_start(struct stm32_machine *machine, struct error *error)
{
    struct soc *soc = &machine->soc;
    for (struct preset stub;
         segsim_stub(soc->board, soc->stub_count, &stub.address, &stub.value) == SEGSIM_OK;) {
        if (soc->stub_count == MAX_STUBS)
            return FAIL(error, "there are more than %d stubs", MAX_STUBS);
        soc->stubs[soc->stub_count++] = stub;
    }
    machine->skips = segsim_board_number(soc->board, SEGSIM_BOARD_SKIPS) != 0;
    soc->i2c_is_wired =
        wiring_drives(&soc->wiring, SEGSIM_PIN_SCL) || wiring_drives(&soc->wiring, SEGSIM_PIN_SDA);
    wiring_add_default(&soc->wiring, SEGSIM_PIN_CE, (struct gpio){'A', 4}, false);
    supplies_start(&soc->wiring.supplies, soc->board);
    return cpu_open(&machine->cpu, soc, error);
}

void stm32_machine_close(struct stm32_machine *machine)
{
    cpu_close(&machine->cpu);
    soc_free(&machine->soc);
}

static void reset(struct stm32_machine *machine, enum reset_cause cause)
{
    struct soc *soc = &machine->soc;
    uint32_t pwr[0x50 / 4];
    memcpy(pwr, soc->pwr->registers, sizeof pwr);
    schedule_stop_clocks(&soc->schedule, false);
    soc->is_in_standby = false;
    rcc_reset_system(soc, cause);
    /* All but PWR's first register outlast Standby. */
    if (cause == RESET_STANDBY) {
        memcpy(soc->pwr->registers + 1, pwr + 1, sizeof pwr - sizeof *pwr);
        pwr_note_sleep(soc, true);
    }
    soc->reset = RESET_NONE;
    cpu_restart(&machine->cpu);
    if (cause != RESET_POWER)
        schedule_sleep_until(&soc->schedule, soc_now(soc) + RESET_NS);
    machine->resets[cause]++;
    machine->state = AWAKE;
    machine->cpu.work_left -= WORK_PER_TURN / 50;
}

static bool wakes(struct stm32_machine *machine)
{
    struct nvic *nvic = &machine->soc.nvic;
    struct masks masks = nvic->foremost ? core_masks(&machine->cpu.core) : (struct masks){0};
    /* WFI ends in spite of PRIMASK. */
    masks.primask &= machine->state == WAITS_FOR_EVENT;
    const bool has_event = machine->state == WAITS_FOR_EVENT && nvic->has_event;
    nvic->has_event &= !has_event;
    return !machine->soc.is_in_standby && (has_event || nvic_preempts(nvic, nvic->foremost, masks));
}

static void fall_asleep(struct stm32_machine *machine, bool polling_for_event)
{
    struct soc *soc = &machine->soc;
    machine->state = polling_for_event ? WAITS_FOR_EVENT : WAITS_FOR_INTERRUPT;
    machine->asleep_since_ns = soc_now(soc);
    if (wakes(machine)) {
        machine->state = AWAKE;
    } else if (REG(soc->scb, SCB_SCR) & SCR_SLEEPDEEP) {
        soc->is_in_standby = pwr_selects_standby(soc);
        for (size_t i = 0; soc->is_in_standby && i < strlen(soc->family->ports); i++)
            if (!pwr_holds_pins(soc))
                device_reset(soc->ports[i]);
        rcc_stop(soc, true);
        pwr_note_sleep(soc, false);
    }
}

/* Whether anything could still reset or interrupt the CPU, or is still on its way to a pin. */
static bool has_future(struct stm32_machine *machine, bool masks_stay)
{
    const struct soc *soc = &machine->soc;
    const struct masks masks = masks_stay ? core_masks(&machine->cpu.core) : (struct masks){0};
    for (const struct scheduled_event *alarm = soc->schedule.alarms; alarm; alarm = alarm->next) {
        const struct peripheral *device = alarm->context;
        const enum kind kind = device->unit.kind;
        if (kind == KIND_IWDG || kind == KIND_WWDG ||
            (kind >= KIND_I2C_V1 && kind <= KIND_UART_V2) ||
            (kind == KIND_SYSTICK && bit(REG(device, 0), 1) &&
             nvic_preempts(&soc->nvic, EXCEPTION_SYSTICK, masks)))
            return true;
    }
    for (unsigned i = EXCEPTION_IRQ0; i < EXCEPTION_COUNT; i++)
        if (soc->nvic.exceptions[i].is_enabled && nvic_preempts(&soc->nvic, i, masks))
            return true;
    return false;
}

static void sleep_on(struct stm32_machine *machine)
{
    struct soc *soc = &machine->soc;
    if (wakes(machine)) {
        machine->state = AWAKE;
        if (soc->schedule.is_stopped)
            rcc_stop(soc, false);
    } else if (machine->state == WAITS_FOR_INTERRUPT && !soc->is_in_standby &&
               !has_future(machine, false)) {
        machine->has_halted = true;
    } else {
        schedule_sleep_until(&soc->schedule,
                             earlier(schedule_next(&soc->schedule), machine->cpu.end_ns));
    }
    soc->untimed_since = soc->schedule.cycles;
    machine->cpu.work_left -= 20;
}

/* Passes the whole rounds that end before the next alarm. */
static enum pause pass_idle_rounds(struct stm32_machine *machine)
{
    struct soc *soc = &machine->soc;
    struct schedule *schedule = &soc->schedule;
    const struct idle *idle = &machine->cpu.idle;
    if (soc_now(soc) - machine->loop.until_ns > MILLISECONDS(5) ||
        machine->loop.exception != soc->nvic.current)
        machine->loop.since_ns = soc_now(soc);
    /* CPS and MSR end a block. A longer loop may lift its masks on the way, as ThreadX does. */
    machine->has_halted = !idle->polls && !has_future(machine, idle->is_one_block);
    const uint64_t rounds = !machine->has_halted && schedule->due_cycle > schedule->cycles
                                ? (schedule->due_cycle - schedule->cycles - 1) / idle->period
                                : 0;
    enum pause pause = PAUSE_IDLE;
    if (machine->skips)
        schedule->cycles += rounds * idle->period;
    else if (rounds)
        pause = cpu_run_idle(&machine->cpu, schedule->cycles + rounds * idle->period);
    machine->loop.address = machine->cpu.core.pc;
    machine->loop.exception = soc->nvic.current;
    machine->loop.polls = idle->polls;
    machine->loop.until_ns = soc_now(soc);
    soc->untimed_since = schedule->cycles;
    machine->cpu.work_left -= idle_bytes_compared(idle, &soc->memory) / 256;
    return pause;
}

static void call(struct stm32_machine *machine, enum pause pause)
{
    struct arm_core *core = &machine->cpu.core;
    if (pause == PAUSE_SVC && nvic_preempts(&machine->soc.nvic, EXCEPTION_SVCALL, core_masks(core)))
        exception_enter(core, EXCEPTION_SVCALL);
    else if (pause == PAUSE_SVC)
        core_fault(core, core->pc - 2, "an SVC came while its priority was masked");
    else if (memory_read(&machine->soc.memory, core->pc, 2) != SEMIHOSTING_BKPT)
        core_fault(core, core->pc, "it reached a breakpoint, as a failed assertion does");
    else if (semihosting_call(core))
        core->pc += 2;
    else
        machine->has_halted = true, machine->state = EXITED;
}

static void execute(struct stm32_machine *machine)
{
    struct soc *soc = &machine->soc;
    struct cpu *cpu = &machine->cpu;
    if (soc->nvic.foremost && nvic_preempts(&soc->nvic, soc->nvic.foremost, core_masks(&cpu->core)))
        exception_enter(&cpu->core, soc->nvic.foremost);
    enum pause pause = *cpu->core.fault ? PAUSE_FAULT : cpu_run(cpu);
    if (pause == PAUSE_IDLE)
        pause = pass_idle_rounds(machine);
    if (pause == PAUSE_WFI || pause == PAUSE_WFE) {
        fall_asleep(machine, pause == PAUSE_WFE);
    } else if (pause == PAUSE_SVC || pause == PAUSE_BKPT) {
        call(machine, pause);
    } else if (pause == PAUSE_RETURN) {
        exception_return(&cpu->core, cpu->exc_return);
        soc->untimed_since = soc->schedule.cycles;
        if (!soc->nvic.current && (REG(soc->scb, SCB_SCR) & SCR_SLEEPONEXIT))
            fall_asleep(machine, false);
    }
    if (cpu->waits.to_try && pause == PAUSE_ATTENTION &&
        cpu->waits.to_try->exception == soc->nvic.current)
        cpu_find_way_out(cpu, cpu->waits.to_try);
    cpu->waits.to_try = NULL;
}

/* Turns grow while the buses are quiet. Traffic shortens them, so that `within` ends on time. */
static void limit_turn(struct stm32_machine *machine, int64_t began_ns)
{
    struct soc *soc = &machine->soc;
    const double bytes = segsim_board_number(soc->board, SEGSIM_BOARD_BYTES);
    if (bytes != machine->bytes)
        machine->quiet_since_ns = soc_now(soc);
    machine->bytes = bytes;
    machine->cpu.end_ns =
        earlier(machine->cpu.end_ns,
                later(began_ns, machine->quiet_since_ns) +
                    later(SHORTEST_TURN_NS, (began_ns - machine->quiet_since_ns) / 16));
}

static void begin_turn(struct stm32_machine *machine)
{
    struct soc *soc = &machine->soc;
    if (!machine->resets[RESET_POWER]) {
        soc->schedule.cpu.base_ns = segsim_now(soc->board);
        machine->outside_has_changed = true;
        reset(machine, RESET_POWER);
    }
    if (machine->outside_has_changed)
        ports_read_lines(soc);
    if (machine->outside_has_changed)
        soc_review(soc);
    else if (soc->serial_port)
        soc->serial_port->model->review(soc->serial_port);
    machine->outside_has_changed = soc->must_pause = false;
}

void stm32_machine_run(struct stm32_machine *machine, int64_t until_ns, bool *ended)
{
    struct soc *soc = &machine->soc;
    struct cpu *cpu = &machine->cpu;
    begin_turn(machine);
    const int64_t began_ns = soc_now(soc);
    cpu->work_left = WORK_PER_TURN;
    cpu->end_ns = until_ns;
    for (;;) {
        cpu_catch_up(cpu);
        limit_turn(machine, began_ns);
        *ended = machine->has_halted || *cpu->core.fault;
        if (*ended || soc_now(soc) >= cpu->end_ns || cpu->work_left <= 0 || soc->must_pause)
            break;
        if (soc->reset)
            reset(machine, soc->reset);
        else if (machine->state == AWAKE)
            execute(machine);
        else
            sleep_on(machine);
    }
    /* Not the cycles by which the last block overshot. */
    const int64_t now_ns = earlier(soc_now(soc), until_ns);
    player_play(&soc->player, now_ns);
    segsim_advance_to(soc->board, now_ns);
}
