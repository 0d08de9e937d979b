/* What the three kinds of DMA controller share. A request is served at once. */
#ifndef FRONTENDS_STM32_PERIPHERALS_DMA_DMA_H
#define FRONTENDS_STM32_PERIPHERALS_DMA_DMA_H

#include "frontends/stm32/soc/soc.h"

/* How a channel has been joined to a peripheral. */
struct dma_link {
    unsigned channel;
    unsigned selection; /* CHSEL or CSELR; or the request's number, with DMAMUX and GPDMA */
    bool is_numbered;
    uint32_t address; /* of the peripheral's register */
    enum pin_direction direction;
    uint32_t left;
};

/* 0 for DMA1, and 1 for DMA2. */
unsigned dma_index(const struct peripheral *dma);
/* Whether the peripheral asks for an item, and its request comes to this channel. */
bool dma_is_asked(struct peripheral *dma, struct dma_link link);
void dma_move(struct soc *soc, uint32_t from, unsigned from_size, uint32_t to, unsigned to_size);
/* A bit for each channel that asks for an interrupt. Several may share a line. */
void dma_set_irqs(struct peripheral *dma, uint32_t asking);

#endif
