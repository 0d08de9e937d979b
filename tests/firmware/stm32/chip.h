/* Registers of the family that -DF0 or the like names, from the reference manuals. */
#ifndef TESTS_FIRMWARE_STM32_CHIP_H
#define TESTS_FIRMWARE_STM32_CHIP_H

#include <stdint.h>

/* NOLINTBEGIN(performance-no-int-to-ptr) */
#define R(address) (*(volatile uint32_t *)(address))
#define R8(address) (*(volatile uint8_t *)(address))
/* NOLINTEND(performance-no-int-to-ptr) */

/* The clock after a reset; RCC's enable registers; port A and its bit; the alternate functions. */
#if defined F0 || defined F3
enum {
    HERTZ = 8000000,
    RCC = 0x40021000,
    AHB = 0x14,
    APB1 = 0x1C,
    APB2 = 0x18,
    PORTS = 0x14,
    GPIOA = 0x48000000,
    PORT_A = 17
};
#elif defined F1
enum {
    HERTZ = 8000000,
    RCC = 0x40021000,
    AHB = 0x14,
    APB1 = 0x1C,
    APB2 = 0x18,
    PORTS = 0x18,
    GPIOA = 0x40010800,
    PORT_A = 2
};
#elif defined F4
enum {
    HERTZ = 16000000,
    RCC = 0x40023800,
    AHB = 0x30,
    APB1 = 0x40,
    APB2 = 0x44,
    PORTS = 0x30,
    GPIOA = 0x40020000,
    PORT_A = 0
};
#elif defined G0
enum {
    HERTZ = 16000000,
    RCC = 0x40021000,
    AHB = 0x38,
    APB1 = 0x3C,
    APB2 = 0x40,
    PORTS = 0x34,
    GPIOA = 0x50000000,
    PORT_A = 0
};
#elif defined L0
enum {
    HERTZ = 2097152,
    RCC = 0x40021000,
    AHB = 0x30,
    APB1 = 0x38,
    APB2 = 0x34,
    PORTS = 0x2C,
    GPIOA = 0x50000000,
    PORT_A = 0
};
#elif defined L1
enum {
    HERTZ = 2097152,
    RCC = 0x40023800,
    AHB = 0x1C,
    APB1 = 0x24,
    APB2 = 0x20,
    PORTS = 0x1C,
    GPIOA = 0x40020000,
    PORT_A = 0
};
#elif defined U5
enum {
    HERTZ = 4000000,
    RCC = 0x46020C00,
    AHB = 0x88,
    APB1 = 0x9C,
    APB2 = 0xA4,
    PORTS = 0x8C,
    GPIOA = 0x42020000,
    PORT_A = 0
};
#else
enum {
    HERTZ = 4000000,
    RCC = 0x40021000,
    AHB = 0x48,
    APB1 = 0x58,
    APB2 = 0x60,
    PORTS = 0x4C,
    GPIOA = 0x48000000,
    PORT_A = 0
};
#endif

#if defined G0
enum {
    I2C_AF = 6,
    SPI_AF = 0,
    I2C_IRQ = 23,
    SPI_IRQ = 25
};
#elif defined F0 || defined L0
enum {
    I2C_AF = 1,
    SPI_AF = 0,
    I2C_IRQ = 23,
    SPI_IRQ = 25
};
#elif defined U5
enum {
    I2C_AF = 4,
    SPI_AF = 5,
    I2C_IRQ = 55,
    SPI_IRQ = 59
};
#else
enum {
    I2C_AF = 4,
    SPI_AF = 5,
    I2C_IRQ = 31,
    SPI_IRQ = 35
};
#endif

enum {
    GPIOB = GPIOA + 0x400,
    I2C1 = 0x40005400,
    SPI1 = 0x40013000,
    USART2 = 0x40004400
};
enum {
    OUTPUT = 1,
    ALTERNATE = 2,
    OPEN_DRAIN = 4
};

/* start.c sends every IRQ to on_irq(), and every fault to on_fault(). Those that firmware does not
 * define loop for ever. */
void on_irq(void);
void on_nmi(void);
void on_fault(void);
void on_systick(void);
void on_pendsv(void);
void on_svc(void);
int main(void);

static inline void set_mode(uint32_t port, unsigned pin, unsigned mode, unsigned function)
{
    R(RCC + PORTS) |= 3U << PORT_A;
#ifdef F1
    const unsigned config = mode ? 1 | (mode & ALTERNATE) << 2 | (mode & OPEN_DRAIN) : 4;
    (void)function;
    R(port + pin / 8 * 4) = (R(port + pin / 8 * 4) & ~(15U << pin % 8 * 4)) | config << pin % 8 * 4;
#else
    R(port + 0x20 + pin / 8 * 4) |= function << pin % 8 * 4;
    R(port + 0x04) |= mode / OPEN_DRAIN << pin;
    R(port) = (R(port) & ~(3U << 2 * pin)) | (mode & 3) << 2 * pin;
#endif
}

static inline void set_pin(uint32_t port, unsigned pin, unsigned high)
{
    R(port + (GPIOA == 0x40010800 ? 0x10 : 0x18)) = 1U << (high ? pin : pin + 16);
}

static inline void enable_irq(unsigned irq)
{
    R(0xE000E100 + irq / 32 * 4) = 1U << irq % 32;
}

/* By semihosting. */
static inline void say(const char *text)
{
    __asm volatile("movs r0, #4; mov r1, %0; bkpt 0xAB" : : "r"(text) : "r0", "r1", "memory");
}

#endif
