#include "frontends/avr/machine.h"

#define CYCLES_PER_RUN 400000

bool avr_machine_open(struct avr_machine *machine, const char *mcu, uint32_t hertz,
                      const struct image *image, struct error *error)
{
    struct avr_core *core = &machine->core;
    core->cpu = &machine->cpu;
    if (!core_open(core, mcu, hertz, error) || !code_load(&machine->code, core, image, error))
        return false;
    timebase_add_alarm(&core->time, &machine->end_of_run, NULL, NULL);
    faults_attach(&machine->code);
    eeprom_attach(&machine->eeprom, core, image);
    return true;
}

void avr_machine_start(struct avr_machine *machine)
{
    struct avr_core *core = &machine->core;
    struct ports *ports = &machine->ports;
    const bool may_skip = segsim_board_number(machine->cpu.board, SEGSIM_BOARD_SKIPS) == 1;
    watchdog_attach(&machine->watchdog, core);
    uarts_attach(&machine->uarts, core);
    ports_attach(ports, core);
    pin_interrupts_attach(&machine->pin_interrupts, ports);
    timers_attach(&machine->timers, ports, may_skip);
    twi_attach(&machine->twi, ports);
    spi_attach(&machine->spi, ports);
    usi_attach(&machine->usi, ports, &machine->timers);
    analog_attach(&machine->analog, ports);
    unmodelled_attach(&machine->unmodelled, &machine->analog, &machine->uarts);
    sender_attach(&machine->sender, ports, &machine->uarts);
    skipper_attach(&machine->skipper, &machine->code, &machine->timers, may_skip);
    if (may_skip)
        code_skip_short_delays(&machine->code);
    core->time.origin_ns = segsim_ready_at(machine->cpu.board);
    core_reset(core);
    field_set(core->avr, core->avr->reset_flags.porf, true);
}

static void execute(struct avr_machine *machine)
{
    avr_t *avr = machine->core.avr;
    machine->cpu.is_executing = true;
    const uint32_t next = code_run(&machine->code, machine->skipper.phase == SEARCHING);
    machine->cpu.is_executing = false;
    if (avr->state == cpu_Sleeping) {
        avr->state = cpu_Running;
        core_sleep(&machine->core);
    } else if (avr->state != cpu_Running) {
        faults_note_crash(&machine->code, next);
    }
    avr->pc = *machine->cpu.crash.cause ? machine->cpu.crash.address : next;
}

static void execute_for_debugger(struct avr_machine *machine)
{
    const struct debug_access access = avr_debug_instruction(machine);
    execute(machine);
    avr_debug_access(machine, access);
}

static void step(struct avr_machine *machine)
{
    struct avr_core *core = &machine->core;
    if (core->depth != DEPTH_AWAKE)
        core_sleep_on(core);
    else if (machine->cpu.debugger)
        execute_for_debugger(machine);
    else
        execute(machine);
    if (core_next_event(core) <= core->avr->cycle)
        avr_cycle_timer_process(core->avr);
    if (machine->watchdog.reset_is_due)
        watchdog_reset_cpu(&machine->watchdog);
    const uint32_t pc = core->avr->pc;
    if (core->depth != DEPTH_AWAKE || !interrupts_serve(&core->interrupts))
        return;
    /* Entering a vector takes time. */
    avr_cycle_timer_process(core->avr);
    if (machine->cpu.debugger)
        avr_debug_interrupt(machine, pc);
}

/* Whether a scenario or a button has a line on the pin, for a level or for a voltage. */
static bool has_named_line(const struct avr_machine *machine, struct gpio gpio)
{
    const segsim_board *board = machine->cpu.board;
    for (int line = 0; gpio.port && (size_t)line < segsim_line_count(board); line++) {
        const char *name = segsim_line_name(board, line);
        const int is_named = segsim_get_line(board, line, SEGSIM_LINE_IS_NAMED);
        const struct gpio pin =
            is_named == SEGSIM_ERROR
                ? pinout_channel_pin(&machine->core, pinout_analog_input(&machine->core, name))
                : gpio_parse(name);
        if (is_named && gpio_equal(pin, gpio))
            return true;
    }
    return false;
}

static bool input_may_wake(const struct avr_machine *machine)
{
    const struct uart *uart = sender_target(&machine->sender);
    for (unsigned i = 0; i < GPIO_PORTS * 8; i++) {
        const struct gpio gpio = {(char)('A' + i / 8), i % 8};
        if (pin_interrupts_enabled_for(&machine->pin_interrupts, gpio) &&
            has_named_line(machine, gpio))
            return true;
    }
    return uart && ((machine->core.depth == DEPTH_IDLE &&
                     field_get(machine->core.avr, uart->registers->rxc.enable)) ||
                    pin_interrupts_enabled_for(&machine->pin_interrupts,
                                               sender_pin(&machine->sender, uart)));
}

/* With interrupts off, an enabled one still ends a sleep, if its cause comes about. */
static bool may_wake(struct avr_machine *machine)
{
    struct avr_core *core = &machine->core;
    if (interrupts_wake(&core->interrupts, core->depth))
        return true;
    bool is_due = core->depth == DEPTH_IDLE && timebase_has_cycle_timers(&core->time);
    for (const struct alarm *alarm = core->time.alarms; alarm; alarm = alarm->next)
        is_due |= alarm != &machine->end_of_run && alarm->time_ns != NEVER;
    return (is_due && interrupts_could_wake(&core->interrupts, core->depth)) ||
           input_may_wake(machine);
}

/* A timer needs no CPU to move a pin that somebody looks at. */
static bool timer_moves_a_line(const struct avr_machine *machine)
{
    const struct timers *timers = &machine->timers;
    for (const struct timer *timer = timers->list; timer < timers->list + timers->count; timer++) {
        for (unsigned unit = 0; unit < COMPARE_UNITS; unit++) {
            const struct gpio pin = timer->outputs[unit];
            if (timer->source != FROM_NOTHING && tcnt_drives_pin(&timer->tcnt, unit) &&
                (has_named_line(machine, pin) || gpio_switches_supply(&machine->cpu.gpios, pin)))
                return true;
        }
    }
    return false;
}

static bool has_halted(struct avr_machine *machine)
{
    const avr_t *avr = machine->core.avr;
    if (avr->sreg[S_I] || machine->timers.clk_millihz || watchdog_will_reset(&machine->watchdog))
        return false;
    const bool cpu_is_done = machine->core.depth == DEPTH_AWAKE
                                 ? code_word(&machine->code, avr->pc) == JUMP_TO_ITSELF
                                 : !may_wake(machine);
    return cpu_is_done && !timer_moves_a_line(machine);
}

static bool goes_on(struct avr_machine *machine)
{
    return machine->end_of_run.time_ns != NEVER && !*machine->cpu.crash.cause &&
           (machine->core.depth == DEPTH_AWAKE || !has_halted(machine));
}

/* In a sleep a step goes to the next event, which must be the same one with --no-skip. */
static void step_singly(struct avr_machine *machine)
{
    timers_watch(&machine->timers);
    core_limit_burst(&machine->core, machine->core.depth == DEPTH_AWAKE ? 1 : CYCLES_PER_BURST);
    step(machine);
}

/* The CPU runs its next few instructions one by one, so that the stall check can follow them. */
static void look_for_stall(struct avr_machine *machine)
{
    stall_check(&machine->stall, &machine->core);
    while (machine->stall.steps_left > 0 && goes_on(machine)) {
        step_singly(machine);
        stall_follow(&machine->stall, &machine->code);
    }
}

void avr_machine_run(struct avr_machine *machine, int64_t until_ns, bool single_step)
{
    struct avr_core *core = &machine->core;
    struct timebase *time = &core->time;
    const int64_t end_ns =
        earlier(until_ns, timebase_ns_at(time, core->avr->cycle + CYCLES_PER_RUN));
    if (end_ns > timebase_now_ns(time))
        timebase_set_alarm(time, &machine->end_of_run, end_ns);
    sender_poll(&machine->sender);
    if (single_step && goes_on(machine))
        step_singly(machine);
    else
        look_for_stall(machine);
    skipper_lose_track(&machine->skipper);
    while (!single_step && goes_on(machine)) {
        core_limit_burst(core, skipper_before_burst(&machine->skipper));
        step(machine);
    }

    machine->has_halted = !*machine->cpu.crash.cause && has_halted(machine);
    /* The board does not get the cycle or two by which the last instruction ran past the end. */
    const int64_t now_ns = earlier(timebase_now_ns(time), until_ns);
    /* The TWI and the SPI finish their byte without the CPU, but not without their clock. */
    player_play(&machine->cpu.player,
                machine->has_halted && core->depth <= DEPTH_IDLE ? NEVER : now_ns);
    segsim_advance_to(machine->cpu.board, now_ns);
    avr_diagnose_midway(machine);
}
