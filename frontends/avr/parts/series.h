/* What the data sheets say of a series of AVRs, and simavr's descriptions do not. */
#ifndef FRONTENDS_AVR_PARTS_SERIES_H
#define FRONTENDS_AVR_PARTS_SERIES_H

#include "frontends/mcu/gpio.h"

#include <sim_avr.h>

/* Where a series has its bus pins, and what the Arduino built on it calls its pins. */
struct pinout {
    struct gpio scl, sda, ss, mosi, miso, sck;
    const char *digital, *analog; /* or NULL */
};

struct sleep_bits {
    avr_io_addr_t address;
    uint8_t se, sm[3]; /* masks; 0 for a bit that is not there */
};

/* USISR and USIDR follow USICR, and the overflow's vector follows that of the start condition. */
struct usi_layout {
    avr_io_addr_t usicr, usibr;
    uint8_t start_vector;
};

/* Addresses are in data space, and 0 for a register that the series lacks. */
struct series {
    const char *mcus;
    struct pinout pinout;
    struct sleep_bits sleep;
    struct usi_layout usi;
    avr_io_addr_t clkpr, tccr1c;
    const char *adc_pins; /* of each channel, with "--" for none; or NULL */
    struct gpio rxd;      /* of the first UART, whose TXD is the next pin */
    uint8_t clocked_ints; /* the INTn whose edges are seen only while clk_IO runs */
    /* A bit for each PWM mode with its top in ICRn in which COMnA = 1 does not toggle OCnA. */
    uint16_t modes_without_toggle;
    bool is_classic;  /* PINx is read-only, and SBI and CBI write back the whole register */
    bool wdp_is_free; /* the watchdog's time-out changes without the timed sequence */
};

const struct series *series_of(const char *mcu);
/* `mcus` has a space on each side of each name. */
bool series_lists(const char *mcus, const char *mcu);

#endif
