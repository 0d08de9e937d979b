#include "frontends/stm32/peripherals/system/exti.h"

#include "frontends/stm32/peripherals/system/pwr.h"
#include "frontends/stm32/soc/peripheral_models.h"

struct layout {
    uint8_t imr, emr, rtsr, ftsr, swier, rpr, fpr;
};

static const struct layout *layout_of(const struct soc *soc)
{
    static const struct layout layouts[] = {{0x00, 0x04, 0x08, 0x0C, 0x10, 0x14, 0x14},
                                            {0x80, 0x84, 0x00, 0x04, 0x08, 0x0C, 0x10}};
    return &layouts[soc->family->has_split_exti];
}

struct exti {
    uint8_t rtc_irqs[2];
};

static unsigned irq_of(const struct peripheral *exti, unsigned line)
{
    const struct stm32_family *family = exti->soc->family;
    const struct exti *state = exti->state;
    for (unsigned i = 0; i < 2; i++)
        if (line >= 16 && line == family->rtc_lines[i] && state->rtc_irqs[i])
            return state->rtc_irqs[i];
    return line < 16 ? family->exti_irqs[line] : NO_IRQ;
}

static void update(struct peripheral *exti)
{
    const struct layout *layout = layout_of(exti->soc);
    const uint32_t asking =
        (REG(exti, layout->rpr) | REG(exti, layout->fpr)) & REG(exti, layout->imr);
    bool is_high[NO_IRQ + 1] = {false};
    for (unsigned line = 0; line < 32; line++)
        is_high[irq_of(exti, line)] |= bit(asking, line);
    for (unsigned line = 0; line < 32; line++)
        device_set_irq(exti, irq_of(exti, line), is_high[irq_of(exti, line)]);
}

static void trigger(struct peripheral *exti, uint32_t rose, uint32_t fell)
{
    const struct layout *layout = layout_of(exti->soc);
    if (!(rose | fell))
        return;
    REG(exti, layout->rpr) |= rose & REG(exti, layout->imr);
    REG(exti, layout->fpr) |= fell & REG(exti, layout->imr);
    exti->soc->nvic.has_event |= ((rose | fell) & REG(exti, layout->emr)) != 0;
    update(exti);
}

/* EXTICR */
static unsigned port_of(const struct soc *soc, unsigned line)
{
    const unsigned code = soc->family->has_split_exti
                              ? REG(soc->exti, 0x60 + line) >> 8 * (line % 4) & 0xF
                              : REG(soc->syscfg, 0x08 + line) >> 4 * (line % 4) & 0xF;
    /* The L0 and L1 count H before F and G. */
    return soc->family->eeprom_bytes && code >= 5 ? (code == 5 ? 7 : code - 1) : code;
}

void exti_note_edges(struct soc *soc, unsigned port, unsigned rose, unsigned fell)
{
    uint32_t selected = 0;
    rose &= REG(soc->exti, layout_of(soc)->rtsr);
    fell &= REG(soc->exti, layout_of(soc)->ftsr);
    for (unsigned line = 0; line < 16 && (rose | fell); line++)
        selected = with_bits(selected, BIT(line), port_of(soc, line) == port);
    trigger(soc->exti, rose & selected, fell & selected);
}

void exti_signal_rtc(struct peripheral *rtc, unsigned which, bool was_high, bool is_high)
{
    struct soc *soc = rtc->soc;
    const unsigned line = soc->family->rtc_lines[which];
    if (was_high || !is_high)
        return;
    pwr_wake(soc);
    if (!line) {
        /* The G0 has the RTC on its direct line 19. */
        soc->nvic.has_event |=
            soc->family->has_split_exti && bit(REG(soc->exti, layout_of(soc)->emr), 19);
        return;
    }
    ((struct exti *)soc->exti->state)->rtc_irqs[which] = rtc->unit.irqs[which];
    trigger(soc->exti, BIT(line) & REG(soc->exti, layout_of(soc)->rtsr), 0);
}

static void write_register(struct peripheral *exti, struct write write)
{
    const struct layout *layout = layout_of(exti->soc);
    if (write.offset == layout->rpr || write.offset == layout->fpr)
        REG(exti, write.offset) &= ~write.value;
    else if (write.offset == layout->swier)
        trigger(exti, write.value, 0);
    else
        device_store(exti, write);
    update(exti);
}

/* On the F1 it is AFIO, whose MAPR moves the buses' pins. */
static void write_syscfg(struct peripheral *syscfg, struct write write)
{
    device_store(syscfg, write);
    soc_review(syscfg->soc);
}

const struct model exti_model = {.state_size = sizeof(struct exti), .write = write_register};
const struct model syscfg_model = {.has_gaps = true, .write = write_syscfg};
