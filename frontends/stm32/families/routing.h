/* How a peripheral reaches pins and DMA, and the entries with which a family's table says so. */
#ifndef FRONTENDS_STM32_FAMILIES_ROUTING_H
#define FRONTENDS_STM32_FAMILIES_ROUTING_H

#include <stdbool.h>
#include <stdint.h>

enum bus_signal {
    SIGNAL_CLOCK, /* SCL or SCK */
    SIGNAL_OUT,   /* SDA or MOSI */
    SIGNAL_IN,    /* MISO */
    SIGNAL_NSS,
    SIGNAL_COUNT
};

enum adc_list {
    ADC_INPUTS,
    ADC_OTHER_PINS, /* that some parts or packages have in place of those */
    ADC_BANK_B
};

enum lcd_list {
    LCD_COMS,      /* COM4 to COM7 are also the four SEGs that MUX_SEG moves */
    LCD_LOW_SEGS,  /* SEG0 to SEG27 */
    LCD_HIGH_SEGS, /* from SEG28 on, without those four */
    LCD_VLCD_PINS, /* where V_LCD has no pin of its own */
};

/* What a route leads to, if that is no port. A port is its letter, from 'A' on. */
enum route_unit {
    UNIT_DMA1 = 1,
    UNIT_DMA2,
    UNIT_REQUEST,
    UNIT_VREFINT,
    UNIT_TS,
    UNIT_NONE,
    UNIT_ONLY_ON,
};

enum {
    ANY = 255 /* in place of a selection */
};

/* A row of zeros ends a list of these. */
struct route {
    char unit;
    uint8_t index, selection;
    bool is_doubtful;  /* the part's name is too short to tell whether it has this */
    const char *parts; /* of ONLY_ON */
};

/* An ADC's lists have an entry for each channel from 0 on. PWR's have one for each wake-up pin. */
struct routing {
    const struct route
        *pins[SIGNAL_COUNT];    /* by enum bus_signal, enum adc_list, enum lcd_list, or WUSEL */
    const struct route *dma[2]; /* to receive, and to send */
    uint32_t remap;             /* its bit in AFIO_MAPR */
};

#define LIST(...) ((const struct route[]){__VA_ARGS__, {0}})
#define ROUTE(to, ...)                                                                             \
    {                                                                                              \
        .unit = (to), __VA_ARGS__                                                                  \
    }

/* PB(6, 4) is PB6 in AF4; with gpio_v1, 4 is the value of the remap bit. An input has no AF. */
#define PA(...) ROUTE('A', __VA_ARGS__)
#define PB(...) ROUTE('B', __VA_ARGS__)
#define PC(...) ROUTE('C', __VA_ARGS__)
#define PD(...) ROUTE('D', __VA_ARGS__)
#define PE(...) ROUTE('E', __VA_ARGS__)
#define PF(...) ROUTE('F', __VA_ARGS__)
#define PG(...) ROUTE('G', __VA_ARGS__)
#define PH(...) ROUTE('H', __VA_ARGS__)
#define PI(...) ROUTE('I', __VA_ARGS__)
#define PJ(...) ROUTE('J', __VA_ARGS__)

/* The inner inputs of an ADC, and a channel that has none. */
#define VREFINT ROUTE(UNIT_VREFINT, 0)
#define TS ROUTE(UNIT_TS, 0)
#define NONE ROUTE(UNIT_NONE, 0)
#define USUAL_ADC_PINS                                                                             \
    PA(0), PA(1), PA(2), PA(3), PA(4), PA(5), PA(6), PA(7), PB(0), PB(1), PC(0), PC(1), PC(2),     \
        PC(3), PC(4), PC(5)

#define USUAL_LCD_COMS(af)                                                                         \
    PA(8, af), PA(9, af), PA(10, af), PB(9, af), PC(10, af), PC(11, af), PC(12, af), PD(2, af)
#define USUAL_LCD_LOW_SEGS(af, seg21)                                                              \
    PA(1, af), PA(2, af), PA(3, af), PA(6, af), PA(7, af), PB(0, af), PB(1, af), PB(3, af),        \
        PB(4, af), PB(5, af), PB(10, af), PB(11, af), PB(12, af), PB(13, af), PB(14, af),          \
        PB(15, af), PB(8, af), PA(15, af), PC(0, af), PC(1, af), PC(2, af), seg21, PC(4, af),      \
        PC(5, af), PC(6, af), PC(7, af), PC(8, af), PC(9, af)
#define USUAL_LCD_HIGH_SEGS(af)                                                                    \
    PD(8, af), PD(9, af), PD(10, af), PD(11, af), PD(12, af), PD(13, af), PD(14, af), PD(15, af),  \
        PE(0, af), PE(1, af), PE(2, af), PE(3, af)

/* A channel or stream, with the value that CHSEL or CSELR must have. */
#define DMA1_CH(channel, selection) ROUTE(UNIT_DMA1, channel, selection)
#define DMA2_CH(channel, selection) ROUTE(UNIT_DMA2, channel, selection)
/* The request's number at DMAMUX or GPDMA. */
#define REQUEST(number) ROUTE(UNIT_REQUEST, 0, number)

/* Only these parts have the entries from here to the next ONLY_ON. */
#define ONLY_ON(some_parts) ROUTE(UNIT_ONLY_ON, .parts = (some_parts))

#endif
