#include "frontends/avr/peripherals/timer.h"

#define CRYSTAL_HZ 32768
#define MAX_CLK_MILLIHZ HERTZ(10000000) /* that the board takes */
/* How often an unwatched timer is brought up to date all the same. */
#define UNWATCHED_CYCLES (1 << 22)

static bool is_prescaled(const struct timer *timer)
{
    return timer->source == FROM_CLK_IO || timer->source == FROM_CRYSTAL;
}

/* Ticks of the prescaler's input up to that cycle. */
static int64_t source_ticks_at(const struct timer *timer, avr_cycle_count_t cycle)
{
    if (timer->source != FROM_CRYSTAL)
        return (int64_t)cycle;
    const int64_t ns =
        earlier(timebase_ns_at(&timer->core->time, cycle), timer->paused_ns) - timer->lost_ns;
    return ns / SECONDS(1) * CRYSTAL_HZ + ns % SECONDS(1) * CRYSTAL_HZ / SECONDS(1);
}

uint16_t timer_count_at(const struct timer *timer, avr_cycle_count_t cycle)
{
    const int64_t ticks =
        is_prescaled(timer) ? (source_ticks_at(timer, cycle) - timer->tick) >> timer->shift : 0;
    return tcnt_after_quiet_ticks(&timer->tcnt, (uint64_t)ticks);
}

static int64_t crystal_tick_ns(const struct timer *timer, int64_t tick)
{
    return timer->lost_ns + SECONDS(tick / CRYSTAL_HZ) +
           (SECONDS(tick % CRYSTAL_HZ) + CRYSTAL_HZ - 1) / CRYSTAL_HZ;
}

/* Returns which outputs have changed. Their ports are still to be updated. */
static unsigned override_pins(struct timer *timer)
{
    unsigned changed = 0;
    for (unsigned i = 0; i < COMPARE_UNITS; i++) {
        const enum logic level = tcnt_drives_pin(&timer->tcnt, i)
                                     ? logic_of(timer->tcnt.units[i].output)
                                     : LOGIC_FLOATING;
        if (level != timer->shown[i]) {
            ports_override(timer->ports, timer->outputs[i], BY_TIMER, timer->shown[i] = level);
            changed |= 1U << i;
        }
    }
    return changed;
}

static void update_pins(struct timer *timer, unsigned changed)
{
    for (unsigned i = 0; changed >> i; i++)
        if (bit(changed, i))
            ports_update(timer->ports, timer->outputs[i]);
}

static void count(struct timer *timer, uint64_t ticks)
{
    struct interrupts *interrupts = &timer->core->interrupts;
    const avr_timer_t *registers = timer->registers;
    const unsigned events = tcnt_advance(&timer->tcnt, ticks);
    /* The flags were set at the time of these events, though one may just have been cleared. */
    if (timer->is_unwatched)
        return;
    for (unsigned i = 0; i < COMPARE_UNITS; i++)
        if (bit(events, i))
            interrupts_raise(interrupts, registers->comp[i].interrupt.raised);
    if (events & EVENT_OVERFLOW)
        interrupts_raise(interrupts, registers->overflow.raised);
    if (events & EVENT_TOP_IN_ICR)
        interrupts_raise(interrupts, registers->icr.raised);
    update_pins(timer, override_pins(timer));
    if (bit(events, 0))
        listeners_notify(&timer->on_match_a);
}

/* The count is brought up to date only at an access to a register, and at each event. */
static void catch_up(struct timer *timer)
{
    if (!is_prescaled(timer))
        return;
    const int64_t ticks =
        (source_ticks_at(timer, timer->core->avr->cycle) - timer->tick) >> timer->shift;
    timer->tick += ticks << timer->shift;
    if (timer->tick < timer->event_tick)
        timer->tcnt.count = tcnt_after_quiet_ticks(&timer->tcnt, (uint64_t)ticks);
    else
        count(timer, (uint64_t)ticks);
}

static int64_t find_next_event(struct timer *timer)
{
    timer->event_tick = timer->tick + ((int64_t)tcnt_ticks_to_event(&timer->tcnt) << timer->shift);
    return timer->event_tick;
}

/* Whether raising the flag changes nothing, until it or its enable bit is written. */
static bool is_ignored(const avr_t *avr, const avr_int_vector_t *interrupt)
{
    return !interrupt->raised.reg ||
           (field_get(avr, interrupt->raised) && !field_get(avr, interrupt->enable));
}

static bool events_are_ignored(const struct timer *timer)
{
    const avr_t *avr = timer->core->avr;
    const avr_timer_t *registers = timer->registers;
    if (timer->on_match_a.count > 0 || !is_ignored(avr, &registers->overflow) ||
        (timer->tcnt.top == TOP_ICR && !is_ignored(avr, &registers->icr)))
        return false;
    for (unsigned i = 0; i < COMPARE_UNITS; i++)
        if (tcnt_drives_pin(&timer->tcnt, i) || !is_ignored(avr, &registers->comp[i].interrupt))
            return false;
    return true;
}

static avr_cycle_count_t reach_cycle(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct timer *timer = context;
    (void)avr, (void)when;
    catch_up(timer);
    timer->is_unwatched = timer->all->may_skip && !timer->was_read && events_are_ignored(timer);
    timer->was_read = false;
    return (avr_cycle_count_t)find_next_event(timer) + (timer->is_unwatched ? UNWATCHED_CYCLES : 0);
}

static void schedule(struct timer *timer)
{
    struct avr_core *core = timer->core;
    const bool crystal_runs = timer->source == FROM_CRYSTAL && timer->paused_ns == NEVER;
    timer->is_unwatched = false;
    timebase_set_alarm(&core->time, &timer->alarm,
                       crystal_runs ? crystal_tick_ns(timer, find_next_event(timer)) : NEVER);
    if (timer->source == FROM_CLK_IO)
        avr_cycle_timer_register(core->avr,
                                 (avr_cycle_count_t)find_next_event(timer) - core->avr->cycle,
                                 reach_cycle, timer);
    else
        avr_cycle_timer_cancel(core->avr, reach_cycle, timer);
}

static void reach_alarm(void *timer)
{
    catch_up(timer);
    schedule(timer);
}

/* Call when the firmware has written a flag or an enable bit. */
static void watch(void *context)
{
    struct timer *timer = context;
    if (timer->is_unwatched) {
        catch_up(timer);
        schedule(timer);
    }
}

void timers_watch(struct timers *timers)
{
    for (size_t i = 0; i < timers->count; i++)
        watch(&timers->list[i]);
}

static void select_clock(struct timer *timer)
{
    avr_t *avr = timer->core->avr;
    const unsigned cs = avr_regbit_get_array(avr, timer->registers->cs, 4);
    const unsigned shift = timer->registers->cs_div[cs];
    /* Where simavr does not know of the Tn pin, its table has a 0. */
    const bool from_pin = shift == AVR_TIMER_EXTCLK_CHOOSE || (cs > 1 && shift == 0);
    const enum timer_source source = cs == 0    ? FROM_NOTHING
                                     : from_pin ? (cs & 1 ? FROM_RISING_EDGES : FROM_FALLING_EDGES)
                                     : field_get(avr, timer->registers->as2) ? FROM_CRYSTAL
                                                                             : FROM_CLK_IO;
    if (source == timer->source && (from_pin || shift == timer->shift))
        return;
    timer->source = source;
    timer->shift = from_pin ? 0 : shift;
    timer->tick = source_ticks_at(timer, timer->core->avr->cycle);
}

/* The rate of a compare output, as the registers give it; 0 if it stands still. */
static int64_t output_millihz(const struct timer *timer, unsigned unit)
{
    const struct avr_core *core = timer->core;
    const int64_t ticks = tcnt_output_period(&timer->tcnt, unit) << timer->shift;
    if (ticks && timer->source == FROM_CLK_IO && core->depth <= DEPTH_IDLE)
        return HERTZ(core->avr->frequency) / (ticks * core->time.division);
    if (ticks && timer->source == FROM_CRYSTAL && core->depth <= DEPTH_POWER_SAVE)
        return HERTZ(CRYSTAL_HZ) / ticks;
    return 0;
}

/* The timer whose compare unit has taken the pin over, or NULL. */
static const struct timer *driver_of(const struct timers *timers, struct gpio pin, unsigned *unit)
{
    for (const struct timer *timer = timers->list; timer < timers->list + timers->count; timer++)
        for (*unit = 0; pin.port && *unit < COMPARE_UNITS; ++*unit)
            if (gpio_equal(timer->outputs[*unit], pin) && tcnt_drives_pin(&timer->tcnt, *unit))
                return timer;
    return NULL;
}

/*
 * For a compare output that is wired to the chips' CLK, the board is given the frequency and not
 * the edges, so that it can skip quiet time. The duty cycle is taken as one half.
 */
static void update_clk(void *context)
{
    struct timers *timers = context;
    struct ports *ports = timers->list->ports;
    struct cpu *cpu = ports->core->cpu;
    unsigned unit = 0;
    const struct timer *timer = driver_of(timers, timers->clk_pin, &unit);
    const int64_t millihz = timer && ports_is_output(ports, timers->clk_pin)
                                ? earlier(output_millihz(timer, unit), MAX_CLK_MILLIHZ)
                                : 0;
    if (millihz != timers->clk_millihz) {
        timers->clk_millihz = millihz;
        player_catch_up(&cpu->player);
        /* What is too slow for the board is no clock to any chip. */
        if (segsim_set_clock(cpu->board, (double)millihz / 1000) != SEGSIM_OK)
            segsim_set_clock(cpu->board, 0);
    }
    if ((timer != NULL) != timers->drives_clk) {
        timers->drives_clk = timer != NULL;
        ports_hand_over(ports, timers->clk_pin, timers->drives_clk);
        ports_update(ports, timers->clk_pin);
    }
}

static void apply_settings(void *context)
{
    struct timer *timer = context;
    avr_t *avr = timer->core->avr;
    catch_up(timer);
    select_clock(timer);
    tcnt_set_mode(&timer->tcnt, avr_regbit_get_array(avr, timer->registers->wgm, 4));
    for (unsigned i = 0; i < COMPARE_UNITS; i++) {
        timer->tcnt.units[i].com = field_get(avr, timer->registers->comp[i].com);
        if (field_get(avr, timer->foc[i]))
            tcnt_force_match(&timer->tcnt, i);
        field_set(avr, timer->foc[i], false);
    }
    schedule(timer);
    /* In this order, so that a pin makes no glitch when the timer takes or releases it. */
    const unsigned changed = override_pins(timer);
    if (timer->all->clk_pin.port)
        update_clk(timer->all);
    update_pins(timer, changed);
}

/* TCNT, ICR or an OCR, by the address of its low byte. */
static uint16_t *word_at(struct timer *timer, avr_io_addr_t address)
{
    for (unsigned i = 0; i < COMPARE_UNITS; i++)
        if (address == timer->registers->comp[i].r_ocr)
            return &timer->tcnt.units[i].ocr;
    return address == timer->registers->r_icr ? &timer->tcnt.icr : &timer->tcnt.count;
}

static void write_low(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct timer *timer = context;
    catch_up(timer);
    *word_at(timer, address) = (uint16_t)(timer->temp << 8 | value);
    timer->tcnt.was_written |= address == timer->registers->r_tcnt;
    /* An OCR is read back directly, and not through TEMP. */
    avr->data[address] = value;
    if (timer->tcnt.kind == SIXTEEN_BIT)
        avr->data[address + 1] = timer->temp;
    apply_settings(timer);
}

static uint8_t read_low(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct timer *timer = context;
    (void)avr;
    /* A loop that polls the count must be skipped only up to the next wrap. */
    timer->was_read = true;
    watch(timer);
    catch_up(timer);
    timer->temp = (uint8_t)(*word_at(timer, address) >> 8);
    return (uint8_t)*word_at(timer, address);
}

static void write_high(avr_t *avr, avr_io_addr_t address, uint8_t value, void *timer)
{
    (void)avr, (void)address;
    ((struct timer *)timer)->temp = value;
}

static uint8_t read_high(avr_t *avr, avr_io_addr_t address, void *timer)
{
    (void)avr, (void)address;
    return ((struct timer *)timer)->temp;
}

/* Tn and ICPn are sampled by clk_IO. */
static void sample_pins(void *context)
{
    struct timer *timer = context;
    if (timer->core->depth > DEPTH_IDLE)
        return;
    const bool t = ports_is_high(timer->ports, timer->t_pin);
    const bool icp = ports_is_high(timer->ports, timer->icp_pin);
    const bool ticks =
        t != timer->t_was_high && timer->source == (t ? FROM_RISING_EDGES : FROM_FALLING_EDGES);
    const bool captures = icp != timer->icp_was_high &&
                          icp == field_get(timer->core->avr, timer->registers->ices) &&
                          timer->tcnt.top != TOP_ICR;
    timer->t_was_high = t;
    timer->icp_was_high = icp;
    if (ticks)
        count(timer, 1);
    if (captures) {
        catch_up(timer);
        timer->tcnt.icr = timer->tcnt.count;
        interrupts_raise(&timer->core->interrupts, timer->registers->icr.raised);
    }
}

/* Stops the crystal in power-down. A timer on clk_IO stops by itself, with the cycle counter. */
static void follow_sleep(void *context)
{
    struct timer *timer = context;
    const int64_t now_ns = timebase_now_ns(&timer->core->time);
    timer->lost_ns += now_ns - earlier(now_ns, timer->paused_ns);
    timer->paused_ns = timer->core->depth == DEPTH_POWER_DOWN ? now_ns : NEVER;
    apply_settings(timer);
    sample_pins(timer);
}

static void reset(void *context)
{
    struct timer *timer = context;
    const avr_timer_comp_t *units = timer->registers->comp;
    timer->tcnt = (struct tcnt){timer->tcnt.kind,
                                .modes_without_toggle = timer->core->series->modes_without_toggle};
    timer->source = FROM_NOTHING;
    timer->temp = 0;
    timer->paused_ns = NEVER;
    for (unsigned i = 0; i < COMPARE_UNITS; i++) {
        timer->tcnt.units[i].exists = units[i].r_ocr != 0;
        timer->shown[i] = LOGIC_FLOATING;
    }
    if (timer->tcnt.kind == TOP_IN_OCRC)
        timer->tcnt.units[2].ocr = timer->core->avr->data[units[2].r_ocr] = 0xFF;
    apply_settings(timer);
}

static avr_regbit_t foc_of(const struct timer *timer, unsigned unit)
{
    const avr_timer_t *registers = timer->registers;
    const unsigned tccra = registers->wgm[0].reg;
    const unsigned tccrb = registers->cs[0].reg;
    const unsigned tccr1c = timer->core->series->tccr1c;
    if (!registers->comp[unit].com.reg)
        return field_at(0, 0);
    if (timer->tcnt.kind == TOP_IN_OCRC)
        return field_at(registers->comp[1].com.reg, 2 + unit);
    if (timer->tcnt.kind == EIGHT_BIT)
        return field_at(tccrb, 7 - unit);
    if (registers->name != '1')
        return field_at((tccra > tccrb ? tccra : tccrb) + 1, 7 - unit);
    return tccr1c ? field_at(tccr1c, 7 - unit) : field_at(tccra, 3 - unit);
}

static void take_control(struct timer *timer, avr_regbit_t field)
{
    registers_take(&timer->core->registers, field.reg, NULL, NULL);
    registers_watch(&timer->core->registers, field.reg, apply_settings, timer);
}

static void take_word(struct timer *timer, avr_io_addr_t low, avr_io_addr_t high, bool is_latched)
{
    struct registers *all = &timer->core->registers;
    registers_take(all, low, write_low, timer);
    registers_take(all, high, write_high, timer);
    registers_take_reads(all, low, is_latched ? read_low : NULL, NULL, timer);
    registers_take_reads(all, high, is_latched ? read_high : NULL, NULL, timer);
}

static void take_interrupt(struct timer *timer, const avr_int_vector_t *described)
{
    interrupts_take(&timer->core->interrupts, described,
                    timer->registers->as2.reg ? DEPTH_POWER_SAVE : DEPTH_IDLE);
    registers_watch(&timer->core->registers, described->raised.reg, watch, timer);
    registers_watch(&timer->core->registers, described->enable.reg, watch, timer);
}

static void take_over(struct timer *timer)
{
    const avr_t *avr = timer->core->avr;
    avr_timer_t *registers = timer->registers;
    simavr_retire(&registers->io);
    timer->tcnt.kind = registers->r_tcnth         ? SIXTEEN_BIT
                       : registers->comp[2].r_ocr ? TOP_IN_OCRC
                                                  : EIGHT_BIT;
    timer->t_pin = simavr_gpio(avr, registers->ext_clock_pin);
    timer->icp_pin = simavr_gpio(avr, registers->icp);
    timebase_add_alarm(&timer->core->time, &timer->alarm, reach_alarm, timer);
    for (size_t i = 0; i < COUNT_OF(registers->wgm); i++)
        take_control(timer, registers->wgm[i]);
    take_control(timer, registers->cs[0]);
    take_control(timer, registers->as2);
    take_word(timer, registers->r_tcnt, registers->r_tcnth, true);
    take_word(timer, registers->r_icr, registers->r_icrh, true);
    take_interrupt(timer, &registers->overflow);
    take_interrupt(timer, &registers->icr);
    for (unsigned i = 0; i < COMPARE_UNITS; i++) {
        const avr_timer_comp_t *unit = &registers->comp[i];
        timer->outputs[i] = simavr_gpio(avr, unit->com_pin);
        timer->foc[i] = foc_of(timer, i);
        take_control(timer, timer->foc[i]);
        take_control(timer, unit->com);
        take_word(timer, unit->r_ocr, unit->r_ocrh, false);
        take_interrupt(timer, &unit->interrupt);
        if (!timer->all->clk_pin.port &&
            gpio_is_wired_to(&timer->core->cpu->gpios, timer->outputs[i], SEGSIM_PIN_CLK))
            timer->all->clk_pin = timer->outputs[i];
    }
}

void timers_attach(struct timers *timers, struct ports *ports, bool may_skip)
{
    struct avr_core *core = ports->core;
    timers->may_skip = may_skip;
    for (avr_timer_t *found = NULL;
         timers->count < MAX_TIMERS && (found = simavr_find(core->avr, "timer", found));) {
        struct timer *timer = &timers->list[timers->count++];
        *timer = (struct timer){.core = core, .ports = ports, .all = timers, .registers = found};
        take_over(timer);
        listeners_add(&ports->on_change, sample_pins, timer);
        listeners_add(&core->on_clock_change, follow_sleep, timer);
        listeners_add(&core->on_reset, reset, timer);
    }
    if (timers->clk_pin.port)
        registers_watch(&core->registers, simavr_port(core->avr, timers->clk_pin.port)->r_ddr,
                        update_clk, timers);
}
