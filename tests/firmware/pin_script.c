/*
 * For an AVR, an STM32F4 or Linux: works pins 4 to 7 as the string SCRIPT says.
 * tests/programs/pin_script.py does the same in MicroPython.
 *
 * A digit chooses a pin. L and H drive it, Z lets it go, and U and D pull it up and down. l and h
 * wait until it reads so. On a microcontroller P prints a line, and X waits on the USB controller.
 */
#ifndef SCRIPT
#define SCRIPT ""
#endif

#if defined __AVR__
#include <avr/io.h>
#include <util/delay.h>

static void set(unsigned pin, char mode)
{
    const uint8_t mask = (uint8_t)(1U << pin);
    PORTD = mode == 'H' || mode == 'U' ? PORTD | mask : PORTD & ~mask;
    DDRD = mode == 'H' || mode == 'L' ? DDRD | mask : DDRD & ~mask;
    _delay_us(5);
}

static unsigned get(unsigned pin)
{
    return PIND >> pin & 1;
}

#ifdef USBCON
static void use_peripheral(char which)
{
    UCSR1B = 1 << TXEN1;
    for (const char *c = which == 'P' ? "hello\n" : ""; *c; c++)
        UDR1 = *c;
    if (which == 'X')
        for (USBCON = 1 << USBE; !(UDINT & 1 << EORSTI);) {
        }
}
#else
static void use_peripheral(char which)
{
    (void)which;
}
#endif

#elif defined __arm__
#include "chip.h"

static void set(unsigned pin, char mode)
{
    const unsigned pull = mode == 'U' ? 1 : mode == 'D' ? 2 : 0;
    R(RCC + PORTS) |= 3U << PORT_A;
    set_pin(GPIOB, pin, mode == 'H');
    R(GPIOB + 0x0C) = (R(GPIOB + 0x0C) & ~(3U << 2 * pin)) | pull << 2 * pin;
    set_mode(GPIOB, pin, mode == 'H' || mode == 'L' ? OUTPUT : 0, 0);
    for (volatile unsigned i = 0; i < 10; i++) {
    }
}

static unsigned get(unsigned pin)
{
    return R(GPIOB + 0x10) >> pin & 1;
}

static void use_peripheral(char which)
{
    if (which == 'P')
        say("hello\n");
    else /* OTG_FS_GRSTCTL, and its AHBIDL */
        while (!(R(0x50000010) >> 31)) {
        }
}

#else
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int handles[8];

static void set(unsigned pin, char mode)
{
    const unsigned bias = mode == 'U'   ? GPIOHANDLE_REQUEST_BIAS_PULL_UP
                          : mode == 'D' ? GPIOHANDLE_REQUEST_BIAS_PULL_DOWN
                                        : GPIOHANDLE_REQUEST_BIAS_DISABLE;
    struct gpiohandle_request request = {.lineoffsets = {pin},
                                         .default_values = {mode == 'H'},
                                         .lines = 1,
                                         .flags = bias | (mode == 'H' || mode == 'L'
                                                              ? GPIOHANDLE_REQUEST_OUTPUT
                                                              : GPIOHANDLE_REQUEST_INPUT)};
    const int chip = open("/dev/gpiochip0", O_RDWR);
    if (handles[pin])
        close(handles[pin]);
    if (ioctl(chip, GPIO_GET_LINEHANDLE_IOCTL, &request) != 0)
        abort();
    handles[pin] = request.fd;
    close(chip);
}

static unsigned get(unsigned pin)
{
    struct gpiohandle_data data = {0};
    if (ioctl(handles[pin], GPIOHANDLE_GET_LINE_VALUES_IOCTL, &data) != 0)
        abort();
    return data.values[0];
}

static void use_peripheral(char which)
{
    (void)which;
}
#endif

int main(void)
{
    unsigned pin = 4;
    for (const char *step = SCRIPT; *step; step++) {
        if (*step >= '4' && *step <= '7')
            pin = (unsigned)(*step - '0');
        else if (*step == 'P' || *step == 'X')
            use_peripheral(*step);
        else if (*step == 'l' || *step == 'h')
            while (get(pin) != (*step == 'h')) {
            }
        else if (*step != ' ')
            set(pin, *step);
    }
    return 0;
}
