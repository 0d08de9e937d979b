#include "frontends/stm32/peripherals/dma/dma.h"

#include <stdlib.h>
#include <string.h>

unsigned dma_index(const struct peripheral *dma)
{
    return dma->unit.name[strlen(dma->unit.name) - 1] == '2';
}

static bool is_listed(const struct peripheral *dma, const char *list, struct dma_link link)
{
    /* The L4+ numbers its requests differently from part to part, so any is believed. */
    if (link.is_numbered)
        return *list == ':' ? strtoul(list + 1, NULL, 10) == link.selection : link.selection != 0;
    while (*list) {
        char *end = NULL;
        const bool is_mine = strtoul(list, &end, 10) == dma_index(dma) + 1;
        const unsigned long channel = strtoul(end + 1, &end, 10);
        const bool is_selected = *end != ':' || strtoul(end + 1, &end, 10) == link.selection;
        if (is_mine && channel == link.channel && is_selected)
            return true;
        list = end + (*end == ' ');
    }
    return false;
}

bool dma_is_asked(struct peripheral *dma, struct dma_link link)
{
    struct peripheral *target = soc_device_at(dma->soc, link.address);
    if (!target)
        return false;
    if (link.direction == RECEIVE || target->wants_dma[TRANSMIT])
        target->dma_left = link.left;
    const char *list = target->routing ? target->routing->dma[link.direction] : NULL;
    if (!target->wants_dma[link.direction] || !list || is_listed(dma, list, link))
        return target->wants_dma[link.direction];
    soc_note_setup_fault(dma->soc, false,
                         "%s's request to %s does not come to %s %s %u with selection %u; see the "
                         "reference manual's table of DMA requests",
                         target->unit.name, link.direction == RECEIVE ? "receive" : "send",
                         dma->unit.name, dma->unit.kind == KIND_DMA_STREAMS ? "stream" : "channel",
                         link.channel, link.selection);
    return false;
}

void dma_move(struct soc *soc, uint32_t from, unsigned from_size, uint32_t to, unsigned to_size)
{
    /* It takes the bus from the CPU, and ignores the low bits of an address. */
    soc->schedule.cycles += 2;
    soc_write(soc, to & ~(to_size - 1), to_size, soc_read(soc, from & ~(from_size - 1), from_size));
}

void dma_set_irqs(struct peripheral *dma, uint32_t asking)
{
    const uint8_t *irqs = dma->soc->family->dma_irqs[dma_index(dma)];
    for (unsigned i = 0; i < 16 && irqs[i]; i++) {
        bool is_high = false;
        for (unsigned other = 0; other < 16 && asking; other++)
            is_high |= irqs[other] == irqs[i] && bit(asking, other);
        device_set_irq(dma, irqs[i], is_high);
    }
}
