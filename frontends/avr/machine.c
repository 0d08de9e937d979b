#include "frontends/avr/machine.h"

#define CYCLES_PER_TURN 400000
#define JUMP_TO_ITSELF 0xCFFF

/* That the alarm is no longer set is all that the run needs to know. */
static void end_turn(void *context)
{
    (void)context;
}

bool avr_machine_open(struct avr_machine *machine, const char *mcu, uint32_t hertz,
                      const struct image *image, struct error *error)
{
    struct avr_core *core = &machine->core;
    if (!core_open(core, mcu, hertz, error) || !code_load(&machine->code, core, image, error))
        return false;
    timebase_add_alarm(&core->time, &machine->end_of_turn, end_turn, NULL);
    faults_attach(&machine->faults, &machine->code);
    eeprom_attach(&machine->eeprom, core, image);
    return true;
}

void avr_machine_start(struct avr_machine *machine, FILE *console, struct serial_source *serial)
{
    struct avr_core *core = &machine->core;
    struct ports *ports = &machine->ports;
    bus_clock_attach(&machine->player, core, machine->wiring.board);
    sleep_attach(&machine->sleep, core);
    prescaler_attach(&machine->prescaler, core);
    watchdog_attach(&machine->watchdog, core);
    /* Only a scenario that names the port can ask for its output. */
    uarts_attach(&machine->uarts, core, console, serial->namings ? &machine->player : NULL);
    ports_attach(ports, core, &machine->wiring, &machine->player);
    pin_interrupts_attach(&machine->pin_interrupts, ports);
    timers_attach(&machine->timers, ports);
    timer_clock_attach(&machine->timer_clock, &machine->timers, ports);
    twi_attach(&machine->twi, ports);
    spi_attach(&machine->spi, ports);
    usi_attach(&machine->usi, ports, &machine->timers);
    analog_attach(&machine->analog, ports);
    unmodelled_attach(&machine->unmodelled, &machine->analog, &machine->uarts);
    sender_attach(&machine->sender, ports, &machine->uarts, serial);
    skipper_attach(&machine->skipper, &machine->code, &machine->timers,
                   segsim_board_number(machine->wiring.board, SEGSIM_BOARD_SKIPS) == 1);
    core_power_on(core, segsim_ready_at(machine->wiring.board));
    lines_attach(&machine->lines, ports, &machine->analog);
    machine->has_started = true;
}

/* Serial input is sent between turns, and each turn looks for it. */
void machine_take_news(struct avr_machine *machine, enum segsim_mcu_news news, int line)
{
    struct timebase *time = &machine->core.time;
    if (!machine->has_started)
        return;
    if (news == SEGSIM_LINE_CHANGED)
        lines_follow(&machine->lines, line);
    else if (news == SEGSIM_SCENARIO_DUE && machine->end_of_turn.time_ns != NEVER)
        timebase_set_alarm(time, &machine->end_of_turn, timebase_now_ns(time));
}

void avr_machine_close(struct avr_machine *machine)
{
    code_free(&machine->code);
    core_close(&machine->core);
}

static void execute(struct avr_machine *machine)
{
    avr_t *avr = machine->core.avr;
    const uint32_t next = code_run(&machine->code);
    if (avr->state == cpu_Sleeping) {
        avr->state = cpu_Running;
        sleep_begin(&machine->sleep);
    } else if (avr->state != cpu_Running) {
        faults_note_crash(&machine->faults, next);
    }
    avr->pc = next;
}

static void step(struct avr_machine *machine)
{
    struct avr_core *core = &machine->core;
    if (core->depth == DEPTH_AWAKE)
        execute(machine);
    else
        sleep_go_on(&machine->sleep);
    avr_cycle_timer_process(core->avr);
    if (machine->watchdog.reset_is_due)
        watchdog_reset_cpu(&machine->watchdog);
    const unsigned vector = core->depth == DEPTH_AWAKE ? interrupts_serve(&core->interrupts) : 0;
    if (vector) {
        faults_check_handler(&machine->faults, vector);
        /* Entering it took time. */
        avr_cycle_timer_process(core->avr);
    }
}

static bool input_may_wake(const struct avr_machine *machine)
{
    const struct uart *uart = sender_may_reach(&machine->sender);
    for (unsigned i = 0; i < MAX_PORTS * 8; i++) {
        const struct gpio gpio = {(char)('A' + i / 8), i % 8};
        if (lines_have(&machine->lines, gpio) &&
            pin_interrupts_enabled_for(&machine->pin_interrupts, gpio))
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
        is_due |= alarm != &machine->end_of_turn && alarm->time_ns != NEVER;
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
                (lines_have(&machine->lines, pin) ||
                 supplies_hang_on(&machine->wiring.supplies, pin)))
                return true;
        }
    }
    return false;
}

/* A return from main() ends in a jump to itself with interrupts off. */
static bool has_halted(struct avr_machine *machine)
{
    const avr_t *avr = machine->core.avr;
    if (avr->sreg[S_I] || machine->timer_clock.millihz || watchdog_will_reset(&machine->watchdog))
        return false;
    const bool cpu_is_done = machine->core.depth == DEPTH_AWAKE
                                 ? code_word(&machine->code, avr->pc) == JUMP_TO_ITSELF
                                 : !may_wake(machine);
    return cpu_is_done && !timer_moves_a_line(machine);
}

static bool goes_on(struct avr_machine *machine)
{
    return machine->end_of_turn.time_ns != NEVER && !machine->faults.cause &&
           (machine->core.depth == DEPTH_AWAKE || !has_halted(machine));
}

/* These instructions are the program's next ones, only run singly. */
static void look_for_stall(struct avr_machine *machine)
{
    const struct activity *activity = &machine->ports.activity;
    stall_look(&machine->stall, &machine->core,
               (double)(activity->i2c.bytes + activity->spi.bytes) +
                   segsim_board_number(machine->wiring.board, SEGSIM_BOARD_BYTES));
    while (machine->stall.steps_left > 0 && goes_on(machine)) {
        core_limit_burst(&machine->core, CYCLES_PER_BURST);
        machine->core.avr->run_cycle_count = 1;
        step(machine);
        stall_follow(&machine->stall, &machine->core);
    }
}

void avr_machine_run(struct avr_machine *machine, int64_t until_ns, bool *ended)
{
    struct avr_core *core = &machine->core;
    struct timebase *time = &core->time;
    const int64_t end_ns =
        earlier(until_ns, timebase_ns_at(time, core->avr->cycle + CYCLES_PER_TURN));
    if (end_ns > timebase_now_ns(time))
        timebase_set_alarm(time, &machine->end_of_turn, end_ns);
    sender_look(&machine->sender);
    look_for_stall(machine);
    skipper_lose_track(&machine->skipper);
    while (goes_on(machine)) {
        core_limit_burst(core, skipper_before_burst(&machine->skipper));
        step(machine);
    }

    const bool halted = !machine->faults.cause && has_halted(machine);
    *ended = halted || machine->faults.cause;
    /* Not the cycle or two by which the last instruction overshot. */
    const int64_t now_ns = earlier(timebase_now_ns(time), until_ns);
    /* The TWI and the SPI finish their byte without the CPU, but not without their clock. */
    player_play(&machine->player, halted && core->depth <= DEPTH_IDLE ? NEVER : now_ns);
    segsim_advance_to(machine->wiring.board, now_ns);
}
