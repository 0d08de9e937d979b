/* The DMA of every family but the F4 and U5, with CSELR or DMAMUX where there is one. */
#include "frontends/stm32/peripherals/dma/dma.h"
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    ISR = 0x00,
    IFCR = 0x04,
    CCR = 0x08,
    CNDTR = 0x0C,
    CPAR = 0x10,
    CMAR = 0x14,
    STRIDE = 0x14,
    CSELR = 0xA8,
    CHANNELS = 7
};
enum {
    EN = 1 << 0,
    DIR = 1 << 4,
    CIRC = 1 << 5,
    PINC = 1 << 6,
    MINC = 1 << 7,
    MEM2MEM = 1 << 14
};
enum {
    GIF = 1 << 0,
    TCIF = 1 << 1,
    HTIF = 1 << 2,
    EVENTS = 0xE
};

struct dma {
    uint32_t totals[CHANNELS];
};

static void update(struct peripheral *dma)
{
    uint32_t asking = 0;
    for (unsigned n = 0; n < CHANNELS; n++)
        asking =
            with_bits(asking, BIT(n), REG(dma, ISR) >> 4 * n & REG(dma, CCR + STRIDE * n) & EVENTS);
    dma_set_irqs(dma, asking);
}

static bool is_asked(struct peripheral *dma, unsigned n)
{
    const struct stm32_family *family = dma->soc->family;
    const uint32_t request =
        family->dmamux
            ? soc_peek(dma->soc, family->dmamux + 4 * (CHANNELS * dma_index(dma) + n)) & 0x7F
            : 0;
    const bool is_numbered = family->dmamux && (request || !family->has_cselr);
    return dma_is_asked(
        dma, (struct dma_link){n + 1, is_numbered ? request : REG(dma, CSELR) >> 4 * n & 0xF,
                               is_numbered, REG(dma, CPAR + STRIDE * n),
                               REG(dma, CCR + STRIDE * n) & DIR ? TRANSMIT : RECEIVE,
                               REG(dma, CNDTR + STRIDE * n)});
}

static bool serve_channel(struct peripheral *dma, unsigned n)
{
    const uint32_t ccr = REG(dma, CCR + STRIDE * n);
    const uint32_t total = ((struct dma *)dma->state)->totals[n];
    uint32_t *left = &REG(dma, CNDTR + STRIDE * n);
    if (!(ccr & EN) || *left == 0 || !((ccr & MEM2MEM) || is_asked(dma, n)))
        return false;
    const unsigned psize = 1U << bits(ccr, 9, 8) % 3;
    const unsigned msize = 1U << bits(ccr, 11, 10) % 3;
    const uint32_t peripheral =
        REG(dma, CPAR + STRIDE * n) + (ccr & PINC ? (total - *left) * psize : 0);
    const uint32_t memory =
        REG(dma, CMAR + STRIDE * n) + (ccr & MINC ? (total - *left) * msize : 0);
    --*left;
    if (ccr & DIR)
        dma_move(dma->soc, memory, msize, peripheral, psize);
    else
        dma_move(dma->soc, peripheral, psize, memory, msize);
    REG(dma, ISR) |= ((*left == total / 2 ? GIF | HTIF : 0U) | (*left == 0 ? GIF | TCIF : 0U))
                     << 4 * n;
    if (*left == 0 && (ccr & (CIRC | MEM2MEM)) == CIRC)
        *left = total;
    update(dma);
    return true;
}

static bool serve(struct peripheral *dma)
{
    bool has_moved = false;
    for (unsigned n = 0; n < CHANNELS; n++)
        has_moved |= serve_channel(dma, n);
    return has_moved;
}

static void write_register(struct peripheral *dma, struct write write)
{
    const unsigned n = (write.offset - CCR) / STRIDE;
    const uint32_t offset = n < CHANNELS ? write.offset - STRIDE * n : write.offset;
    if (write.offset == IFCR) {
        REG(dma, ISR) &= ~(write.value | (write.value & 0x1111111) * 0xF);
    } else if (offset == CNDTR) {
        if (!(REG(dma, CCR + STRIDE * n) & EN))
            REG(dma, write.offset) = ((struct dma *)dma->state)->totals[n] = write.value & 0xFFFF;
    } else if (write.offset != ISR) {
        device_store(dma, write);
    }
    dma->soc->dma_has_work = true;
    update(dma);
}

const struct model dma_channels_model = {
    .state_size = sizeof(struct dma), .write = write_register, .serve = serve};
