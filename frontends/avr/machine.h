/*
 * An AVR from libsimavr, wired to the board. The CPU runs ahead, and the board catches up with it
 * whenever the two meet at a pin.
 *
 * simavr's TWI and SPI give wrong status codes and ignore the bit rate, so their registers are
 * taken over by twi.c and spi.c. Only their controller modes are modelled.
 */
#ifndef FRONTENDS_AVR_MACHINE_H
#define FRONTENDS_AVR_MACHINE_H

#include "frontends/avr/image.h"
#include "sim/pins.h"

#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_timer.h>
#include <avr_twi.h>
#include <sim_avr.h>

enum {
    MAX_WIRES = 3 * MAX_CHIPS + 8,
    MAX_EDGES = 40,
};

/* One pin of the AVR. A port of 0 is none. */
struct gpio {
    char port;
    uint8_t bit;
};

/* Where a family has its bus pins, and what the Arduino built on it calls its pins. */
struct pinout {
    const char *mcus;
    struct gpio scl, sda, ss, mosi, miso, sck;
    const char *digital, *analog;
};

struct wire {
    struct pin pin;
    struct gpio gpio;
    bool only_listens; /* MISO */
    avr_ioport_t *port;
    enum logic level; /* that the GPIO has put on it */
};

/* The edges of one START, byte or STOP. They are played as the CPU's time passes them. */
struct edges {
    struct edge {
        int64_t time_ns;
        enum pin_name pin;
        bool high;
        bool samples; /* the data line is read at this edge */
    } list[MAX_EDGES];
    size_t count, played;
    unsigned sampled;
    enum pin_name data;
    bool connected; /* the peripheral's pins are on the board's bus */
};

struct twi {
    avr_twi_t *registers;
    struct edges edges;
    enum twi_action {
        TWI_IDLE,
        TWI_STARTING,
        TWI_SENDING,
        TWI_RECEIVING,
        TWI_STOPPING,
    } action;
    bool owns_bus;
    uint8_t status; /* that the last action ended with */
};

struct spi {
    avr_spi_t *registers;
    struct edges edges;
    bool busy;
    uint8_t received;
};

/* The timers that a deep sleep has stopped, and how far each had to go. */
struct sleep {
    bool is_deep;
    avr_cycle_count_t since;
    size_t count;
    avr_cycle_timer_slot_t timers[MAX_CYCLE_TIMERS];
};

/* Hands one port's reads and writes to gpio.c. */
struct port_hook {
    struct machine *machine;
    avr_ioport_t *port;
    avr_io_read_t read;
    void *read_parameter;
};

struct machine {
    avr_io_t io; /* first: simavr tells it of a reset */
    avr_t *avr;
    struct segsim_board *board;
    int64_t origin_ns;
    const struct pinout *pinout;
    FILE *uart;

    struct wire wires[MAX_WIRES];
    size_t wire_count;
    struct port_hook ports[12];
    size_t port_count;
    struct twi twi;
    struct spi spi;

    /* The compare output that CLK is wired to, or NULL; and whether it has the pin now. */
    const struct wire *clock_wire;
    avr_timer_comp_t *clock_output;
    bool clock_output_is_on;

    struct sleep sleep;

    uint32_t program_end;
    bool crashed;
    struct error crash;
    unsigned resets;
    unsigned unhandled_vector; /* the last interrupt that had no handler, or 0 */
    avr_cycle_count_t watchdog_cycles;
};

/* machine.c */
bool machine_open(struct machine *machine, const char *mcu, uint32_t hertz,
                  const struct image *image, struct error *error);
void machine_close(struct machine *machine);
/* Runs towards until_ns. Sets *ended when the program has stopped for good, or crashed. */
void machine_run(struct machine *machine, int64_t until_ns, bool *ended);
int64_t machine_now_ns(const struct machine *machine);
/* Brings the board, and the peripherals' edges, up to the CPU's time. */
void machine_catch_up(struct machine *machine);
void machine_call_at(struct machine *machine, int64_t time_ns, avr_cycle_timer_t function);
avr_io_t *machine_find(const struct machine *machine, const char *kind, avr_io_t *after);
/* NULL leaves that direction plain memory. */
void machine_take_register(struct machine *machine, avr_io_addr_t address, avr_io_read_t read,
                           avr_io_write_t write);
void edges_add(struct edges *edges, int64_t time_ns, enum pin_name pin, bool high, bool samples);

/* faults.c */
void faults_attach(struct machine *machine);
void faults_note_crash(struct machine *machine, const char *cause);

/* sleep.c */
void sleep_attach(struct machine *machine);
/* Call when the CPU is not running. False if it never will again. */
bool sleep_go_on(struct machine *machine, avr_cycle_count_t end);
/* Call when it is, to restart what its sleep had stopped. */
void sleep_wake(struct machine *machine);
/* Whether a CPU that has stopped with interrupts off still has work going on around it. */
bool sleep_leaves_work(const struct machine *machine);

/* timer_clock.c */
void timer_clock_attach(struct machine *machine, const struct wire *wire);
void timer_clock_update(struct machine *machine, uint8_t ddr);

/* wiring.c */
const struct pinout *pinout_of(const char *mcu);
/* "rst=PD2,ce=D9". */
bool wiring_parse(struct machine *machine, const char *list, struct error *error);
void wiring_add_defaults(struct machine *machine);
/* "scl=PC5, sda=PC4" */
void wiring_describe(const struct machine *machine, struct text *text);
/* The wire that joins that GPIO to the board, or NULL. */
const struct wire *wiring_at(const struct machine *machine, struct gpio gpio);

/* gpio.c */
void gpio_attach(struct machine *machine);
/* Drives each wire from its port, unless a peripheral has the pin. */
void gpio_update(struct machine *machine);
/* Hooks one of simavr's signals, also for a value that it has had before, as after a reset. */
void gpio_watch(avr_irq_t *irq, avr_irq_notify_t function, void *context);
bool gpio_is_output(const struct machine *machine, const struct wire *wire);

/* twi.c and spi.c */
void twi_attach(struct machine *machine);
void twi_reset(struct machine *machine);
bool twi_has_pin(const struct machine *machine, struct gpio gpio);
void spi_attach(struct machine *machine);
void spi_reset(struct machine *machine);
bool spi_has_pin(const struct machine *machine, struct gpio gpio);

static inline bool gpio_equal(struct gpio a, struct gpio b)
{
    return a.port == b.port && a.bit == b.bit;
}

#endif
