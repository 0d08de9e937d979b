#include "frontends/avr/peripherals/usi.h"

/* USICR */
enum {
    USITC = 0x01,
    USICLK = 0x02,
    USICS0 = 0x04,
    USICS1 = 0x08,
    USIWM0 = 0x10,
    USIWM1 = 0x20,
    USIOIE_BIT = 6,
    USISIE_BIT = 7,
};

/* USISR */
enum {
    USICNT = 0x0F,
    USIDC = 0x10,
    USIPF_BIT = 5,
    USIOIF_BIT = 6,
    USISIF_BIT = 7,
    FLAGS = 0xE0,
};

static uint8_t *usicr(const struct usi *usi)
{
    return &usi->core->avr->data[usi->core->series->usi.usicr];
}

static uint8_t *usisr(const struct usi *usi)
{
    return usicr(usi) + 1;
}

static uint8_t *usidr(const struct usi *usi)
{
    return usicr(usi) + 2;
}

static void raise_flag(struct usi *usi, unsigned index)
{
    interrupts_raise(&usi->core->interrupts, field_at(usi->core->series->usi.usicr + 1U, index));
}

static void shift(struct usi *usi, bool di)
{
    *usidr(usi) = (uint8_t)(*usidr(usi) << 1 | di);
}

static void count(struct usi *usi)
{
    *usisr(usi) = (uint8_t)((*usisr(usi) & ~USICNT) | ((*usisr(usi) + 1) & USICNT));
    if (*usisr(usi) & USICNT)
        return;
    usi->core->avr->data[usi->core->series->usi.usibr] = *usidr(usi);
    raise_flag(usi, USIOIF_BIT);
}

/* The USI stretches the clock after a start condition, and with USIWM = 3 after an overflow. */
static bool wants_scl_low(const struct usi *usi)
{
    return (*usicr(usi) & USIWM1) &&
           (bit(*usisr(usi), USISIF_BIT) || (bit(*usisr(usi), USIOIF_BIT) && *usicr(usi) & USIWM0));
}

static void drive_pins(void *context)
{
    struct usi *usi = context;
    const struct pinout *pins = &usi->core->series->pinout;
    const uint8_t control = *usicr(usi);
    const bool two_wire = control & USIWM1;
    const bool three_wire = !two_wire && (control & USIWM0);
    /* On an external clock the output changes at the other edge than the one that samples. */
    if (!(control & USICS1) || usi->usck == ((control & USICS0) != 0))
        usi->latch = bit(*usidr(usi), 7);
    ports_override(usi->ports, pins->mosi, BY_USI,
                   three_wire ? logic_of(usi->latch) : LOGIC_FLOATING);
    ports_override(usi->ports, pins->sda, BY_USI,
                   two_wire && !usi->latch ? LOGIC_LOW : LOGIC_FLOATING);
    ports_override(usi->ports, pins->scl, BY_USI,
                   wants_scl_low(usi) && !usi->usck ? LOGIC_LOW : LOGIC_FLOATING);
    ports_set_open_drain(usi->ports, pins->sda, two_wire);
    ports_set_open_drain(usi->ports, pins->scl, two_wire);
    ports_update(usi->ports, pins->scl);
    if (pins->sda.port != pins->scl.port)
        ports_update(usi->ports, pins->sda);
}

static void take_clock_edge(struct usi *usi, bool di)
{
    const uint8_t control = *usicr(usi);
    if (!(control & USICS1))
        return;
    if (usi->usck != ((control & USICS0) != 0))
        shift(usi, di);
    if (usi->counts_strobes)
        return;
    count(usi);
    if (!(control & USIWM1))
        raise_flag(usi, USISIF_BIT);
}

static void sample_pins(void *context)
{
    struct usi *usi = context;
    const bool usck_before = usi->usck;
    const bool di_before = usi->di;
    usi->usck = ports_is_high(usi->ports, usi->core->series->pinout.scl);
    usi->di = ports_is_high(usi->ports, usi->core->series->pinout.sda);
    if (usi->usck != usck_before) {
        /* A target changes its output after a falling edge, so that edge sees the old level. */
        take_clock_edge(usi, usi->usck ? usi->di : di_before);
        drive_pins(usi);
    } else if (usi->di != di_before && usi->usck && (*usicr(usi) & USIWM1)) {
        raise_flag(usi, usi->di ? USIPF_BIT : USISIF_BIT);
    }
}

static void strobe(struct usi *usi)
{
    shift(usi, usi->di);
    count(usi);
}

static void take_timer_match(void *context)
{
    struct usi *usi = context;
    if ((*usicr(usi) & (USICS1 | USICS0)) != USICS0)
        return;
    ports_sense(usi->ports, usi->core->series->pinout.sda);
    strobe(usi);
    drive_pins(usi);
}

static void write_usicr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct usi *usi = context;
    const struct pinout *pins = &usi->core->series->pinout;
    ports_sense(usi->ports, pins->sda);
    avr->data[address] = value & (uint8_t) ~(USICLK | USITC);
    usi->counts_strobes = (value & USICS1) && (value & USICLK);
    if ((value & (USICS1 | USICS0 | USICLK)) == USICLK)
        strobe(usi);
    if (value & USITC)
        avr->data[simavr_port(avr, pins->scl.port)->r_port] ^= (uint8_t)(1 << pins->scl.bit);
    drive_pins(usi);
    /* After the edge, so that USIBR gets a bit which that has shifted in. */
    if ((value & USITC) && usi->counts_strobes) {
        count(usi);
        drive_pins(usi);
    }
}

static uint8_t read_usisr(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct usi *usi = context;
    ports_sense(usi->ports, usi->core->series->pinout.sda);
    const bool collides = (*usicr(usi) & USIWM1) && bit(*usidr(usi), 7) != usi->di;
    return (uint8_t)((avr->data[address] & ~USIDC) | (collides ? USIDC : 0));
}

static void add_interrupt(struct usi *usi, unsigned vector, unsigned index, enum depth wakes_from)
{
    /* Each flag is in USISR where its enable bit is in USICR. */
    const unsigned address = usi->core->series->usi.usicr;
    const avr_int_vector_t described = {.vector = (uint8_t)vector,
                                        .enable = field_at(address, index),
                                        .raised = field_at(address + 1, index)};
    struct interrupt *interrupt = interrupts_get(&usi->core->interrupts, &described);
    interrupt->flag_stays = true;
    interrupt->wakes_from = wakes_from;
}

static void reset(void *context)
{
    struct usi *usi = context;
    usi->counts_strobes = usi->latch = false;
}

void usi_attach(struct usi *usi, struct ports *ports, struct timers *timers)
{
    struct avr_core *core = ports->core;
    struct registers *all = &core->registers;
    const struct usi_layout *layout = &core->series->usi;
    const avr_io_addr_t status = (avr_io_addr_t)(layout->usicr + 1);
    const avr_io_addr_t data = (avr_io_addr_t)(layout->usicr + 2);
    /* simavr has one from 1.8 on. */
    avr_io_t *theirs = simavr_find(core->avr, "usi", NULL);
    if (!layout->usicr)
        return;
    if (theirs)
        simavr_retire(theirs);
    *usi = (struct usi){.core = core, .ports = ports};
    registers_take(all, layout->usicr, write_usicr, usi);
    registers_take(all, status, NULL, NULL);
    registers_take_reads(all, status, read_usisr, NULL, usi);
    registers_take(all, data, NULL, NULL);
    registers_take_read_only(all, layout->usibr, 0xFF);
    registers_mark_flags(all, status, FLAGS);
    registers_watch(all, status, drive_pins, usi);
    registers_watch(all, data, drive_pins, usi);
    add_interrupt(usi, layout->start_vector, USISIE_BIT, DEPTH_POWER_DOWN);
    add_interrupt(usi, layout->start_vector + 1U, USIOIE_BIT, DEPTH_IDLE);
    listeners_add(&ports->on_change, sample_pins, usi);
    listeners_add(&core->on_reset, reset, usi);
    for (struct timer *timer = timers->list; timer < timers->list + timers->count; timer++)
        if (timer->registers->name == '0')
            listeners_add(&timer->on_match_a, take_timer_match, usi);
}
