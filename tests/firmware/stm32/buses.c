/*
 * Shows TEST on a PCA8561 by I2C1, or with -DSPI by SPI1, and reads a byte of it back. WAY is how
 * the bytes go. The other switches are mistakes.
 */
#include "chip.h"

#define POLLED 0
#define INTERRUPT 1
#define DMA 2
#ifndef WAY
#define WAY POLLED
#endif
#ifndef MISTAKE
#define MISTAKE 0
#endif
enum {
    NO_CLOCK = 1,
    NO_FUNCTION,
    PUSH_PULL,
    WRONG_REQUEST
};

#if defined SPI && defined U5
enum {
    STATUS = SPI1 + 0x14,
    EMPTY = 2,
    DATA = SPI1 + 0x20,
    ASK = SPI1 + 0x10,
    ASK_IRQ = 2
};
#elif defined SPI
enum {
    STATUS = SPI1 + 0x08,
    EMPTY = 2,
    DATA = SPI1 + 0x0C,
    ASK = SPI1 + 0x04,
    ASK_IRQ = 0x80,
    ASK_DMA = 2
};
#elif defined F1 || defined F4 || defined L1
#define OLD_I2C
enum {
    STATUS = I2C1 + 0x14,
    EMPTY = 0x80,
    DATA = I2C1 + 0x10,
    ASK = I2C1 + 0x04,
    ASK_IRQ = 0x600,
    ASK_DMA = 0x800
};
#else
enum {
    STATUS = I2C1 + 0x18,
    EMPTY = 2,
    DATA = I2C1 + 0x28,
    ASK = I2C1,
    ASK_IRQ = 2,
    ASK_DMA = 0x4000
};
#endif
#ifdef SPI
enum {
    IS_SPI = 1,
    IRQ = SPI_IRQ
};
#else
enum {
    IS_SPI = 0,
    IRQ = I2C_IRQ
};
#endif

static const uint8_t *volatile next;
static volatile unsigned left;

static void await(uint32_t flag)
{
    while (!(R(STATUS) & flag)) {
    }
}

void on_irq(void)
{
    R8(DATA) = *next++;
    if (--left == 0)
        R(ASK) &= ~ASK_IRQ;
}

/* Returns once the channel has handed over the last byte. */
static void run_dma(const uint8_t *bytes, unsigned count)
{
#if defined U5
    const uint32_t channel = 0x40020050;
    R(RCC + AHB) |= 1;
    R(channel + 0x40) = 8;
    R(channel + 0x44) = 0x400 | ((IS_SPI ? 7 : 13) + (MISTAKE == WRONG_REQUEST));
    R(channel + 0x48) = count;
    R(channel + 0x4C) = (uint32_t)bytes;
    R(channel + 0x50) = DATA;
    R(channel + 0x14) = 1;
    while (R(channel + 0x14) & 1) {
    }
#else
#if defined F4
    const uint32_t channel = IS_SPI ? 0x40026410 + 3 * 0x18 : 0x40026010 + 6 * 0x18;
    const uint32_t control = (IS_SPI ? 3U : 1U) << 25 | 0x441;
    R(RCC + AHB) |= 3U << 21;
#else
    const uint32_t dma = RCC == 0x40023800 ? 0x40026000 : 0x40020000;
    const unsigned index = IS_SPI ? 2 : 5;
    const uint32_t channel = dma + 8 + 20 * index;
    const uint32_t control = 0x91;
    R(RCC + AHB) |= RCC == 0x40023800 ? 1U << 24 : 1;
#if defined G0
    R(0x40020800 + 4 * index) = IS_SPI ? 17 : 11;
#elif defined L0 || defined L4
    R(dma + 0xA8) = (IS_SPI ? 1U : I2C_AF == 1 ? 6U : 3U) << 4 * index;
#endif
#endif
    R(channel) = 0;
    R(channel + 4) = count;
    R(channel + 8) = DATA;
    R(channel + 12) = (uint32_t)bytes;
    R(channel) = control;
    while (R(channel + 4)) {
    }
#endif
}

static void feed(const uint8_t *bytes, unsigned count)
{
    if (WAY == DMA) {
#if !defined SPI || !defined U5
        R(ASK) |= ASK_DMA;
#endif
        run_dma(bytes, count);
    } else if (WAY == INTERRUPT) {
        next = bytes;
        left = count;
        enable_irq(IRQ);
        R(ASK) |= ASK_IRQ;
        while (left) {
        }
    } else {
        for (unsigned i = 0; i < count; i++) {
            await(EMPTY);
            R8(DATA) = bytes[i];
        }
    }
}

#ifdef SPI
/* Returns the last byte that came back, if there are no more than two. */
static uint8_t transfer(const uint8_t *bytes, unsigned count)
{
    uint8_t last = 0;
    set_pin(GPIOA, 4, 0);
#ifdef U5
    R(SPI1 + 0x04) = count;
    R(SPI1) = 0x1001;
    R(SPI1) = 0x1201;
    feed(bytes, count);
    await(8);
    while (R(STATUS) & 1)
        last = R8(SPI1 + 0x30);
    R(SPI1 + 0x18) = 0xFF8;
    R(SPI1) = 0x1000;
#else
    feed(bytes, count);
    while ((R(STATUS) & 0x1882) != 2)
        if (R(STATUS) & 1)
            last = R8(DATA);
    while (R(STATUS) & 1)
        last = R8(DATA);
#endif
    set_pin(GPIOA, 4, 1);
    return last;
}

static uint8_t read_back(void)
{
    static const uint8_t command[] = {0x84, 0xFF};
    return transfer(command, 2);
}

/* A 64th of the bus's clock. */
static void set_up(void)
{
    R(RCC + APB2) |= MISTAKE == NO_CLOCK ? 0 : 1U << 12;
    for (unsigned pin = 5; pin <= 7; pin++)
        set_mode(GPIOA, pin, MISTAKE == NO_FUNCTION ? OUTPUT : ALTERNATE, SPI_AF);
    set_pin(GPIOA, 4, 1);
    set_mode(GPIOA, 4, OUTPUT, 0);
#ifdef U5
    R(SPI1) = 0x1000;
    R(SPI1 + 0x08) = 0x50000007 | (WAY == DMA ? 0x8000 : 0);
    R(SPI1 + 0x0C) = 0x04400000;
#else
    R(SPI1 + 0x04) |= 0x1000;
    R(SPI1) = 0x36C;
#endif
}
#else
static void begin(unsigned reads, unsigned count)
{
#ifdef OLD_I2C
    (void)count;
    R(I2C1) |= 0x100;
    await(1);
    R(DATA) = 0x70 | reads;
    await(2);
    (void)R(I2C1 + 0x18);
#else
    R(I2C1 + 0x1C) = 0x20;
    R(I2C1 + 0x04) = 0x02002070 | count << 16 | reads << 10;
#endif
}

static void end(void)
{
#ifdef OLD_I2C
    R(I2C1) |= 0x200;
    while (R(I2C1) & 0x200) {
    }
#else
    await(0x20);
#endif
}

static void transfer(const uint8_t *bytes, unsigned count)
{
    begin(0, count);
    feed(bytes, count);
#ifdef OLD_I2C
    await(4);
#endif
    end();
}

static uint8_t read_back(void)
{
    static const uint8_t pointer[] = {0x04};
    transfer(pointer, 1);
    begin(1, 1);
    end();
#ifdef OLD_I2C
    return R8(DATA);
#else
    return R8(I2C1 + 0x24);
#endif
}

/* A 400th of the clock: twice CCR, or with no filter SCLL + 1, SCLH + 1 and twice 2 to synchronise.
 */
static void set_up(void)
{
    R(RCC + APB1) |= MISTAKE == NO_CLOCK ? 0 : 1U << 21;
    for (unsigned pin = 6; pin <= 7; pin++)
        set_mode(GPIOB, pin,
                 (MISTAKE == NO_FUNCTION ? OUTPUT : ALTERNATE) |
                     (MISTAKE == PUSH_PULL ? 0 : OPEN_DRAIN),
                 I2C_AF);
#ifdef OLD_I2C
    R(I2C1 + 0x1C) = 200;
    R(I2C1) = 1;
#else
    R(I2C1 + 0x10) = 197 << 8 | 197;
    R(I2C1) = 0x1001;
#endif
}
#endif

int main(void)
{
    static const uint8_t enable[] = {0x02, 0x01};
    static const uint8_t ram[] = {0x04, 0x46, 0x64, 0, 0x90, 0x09, 0, 0x30, 0x06, 0, 0x18, 0x81, 0};
    set_up();
    transfer(enable, sizeof enable);
    transfer(ram, sizeof ram);
    say(read_back() == 0x46 ? "read back\n" : "differs\n");
    return 0;
}
