/*
 * What surrounds the microcontroller: lines on its pins, their wires to the chips, buttons and a
 * serial port. Scenarios and the window work them, and whoever runs the firmware joins them to it.
 * That may be an emulator, or the few functions of a HAL that a test has bound.
 */
#ifndef SEGSIM_MCU_H
#define SEGSIM_MCU_H

#include <segsim/traffic.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a name in a scenario can refer to. */
enum segsim_mcu_part {
    SEGSIM_MCU_GPIO,
    SEGSIM_MCU_ANALOG,
    SEGSIM_MCU_SERIAL,  /* its name is "" */
    SEGSIM_MCU_REGISTER /* for a stub; its name is eight hexadecimal digits */
};

/*
 * Returns the canonical name of what a user calls `name`, as "PD2" for "D2". If there is no such
 * thing, it calls segsim_set_error() and returns NULL.
 */
typedef const char *segsim_namer(void *context, enum segsim_mcu_part part, const char *name);

/* What the board tells the host of the microcontroller. */
enum segsim_mcu_news {
    SEGSIM_LINE_CHANGED, /* it is new, or what is put on it from outside has changed */
    SEGSIM_SERIAL_WAITS,
    SEGSIM_SCENARIO_DUE /* what it waited for has come, so the firmware should pause soon */
};

/* Takes that news. `line` is -1 for news that is not about a line. */
typedef void segsim_notifier(void *context, enum segsim_mcu_news news, int line);

/*
 * Says that the board has a microcontroller. Call it before the other functions here, and before a
 * scenario is read. Both callbacks may be NULL, and with no namer any name will do.
 */
SEGSIM_API int segsim_set_mcu(segsim_board *board, segsim_namer *name, segsim_notifier *notify,
                              void *context);

/*
 * Tells the board, for `expect awake`, that the CPU is asleep from that time on, or for 0 awake.
 * The time may be a little ahead of the board's. Call it also at the start, for a CPU that never
 * sleeps.
 */
SEGSIM_API int segsim_report_sleep(segsim_board *board, int is_asleep, int64_t time_ns);

/* Lines. They are counted from 0. A dump has those that were named before it was attached. */

/* Returns the number of the line on a GPIO or an analog input, which is added if it is new. */
SEGSIM_API int segsim_line(segsim_board *board, enum segsim_mcu_part part, const char *name);
/* How many lines there are, and the canonical name of one. */
SEGSIM_API size_t segsim_line_count(const segsim_board *board);
SEGSIM_API const char *segsim_line_name(const segsim_board *board, int line);

enum segsim_line_number {
    SEGSIM_LINE_VOLTS,    /* none unless it is analog */
    SEGSIM_LINE_INPUT,    /* the level that it is driven to from outside */
    SEGSIM_LINE_PULL,     /* the level of a resistor on it */
    SEGSIM_LINE_LEVEL,    /* as of the last update or report, or else by those two */
    SEGSIM_LINE_IS_NAMED, /* by a scenario, a button or segsim_line(), and not only by a wire */
    SEGSIM_LINE_IS_WIRED, /* to a pin or a supply of the chips */
    SEGSIM_LINE_PIN       /* the enum segsim_pin that it is wired to */
};

/* Returns a property of a line that is not analog; SEGSIM_ERROR where there is none. */
SEGSIM_API int segsim_get_line(const segsim_board *board, int line, enum segsim_line_number which);
/* The voltage on an analog line, or NAN for any other. */
SEGSIM_API double segsim_get_line_volts(const segsim_board *board, int line);
/* Drive a line from outside the microcontroller. */
SEGSIM_API int segsim_set_line(segsim_board *board, int line, int level);
SEGSIM_API int segsim_set_line_volts(segsim_board *board, int line, double volts);

/* In place of an output's level: a bus controller has the pin, and makes the edges itself. */
#define SEGSIM_BY_PERIPHERAL 3

/*
 * Sets the output driver and the pull of the microcontroller's pin. Each is a level or
 * SEGSIM_FLOATING.
 */
SEGSIM_API int segsim_drive_line(segsim_board *board, int line, int output, int pull);
/*
 * Carries what has been driven since the last call to the chips, as one write to a port does, and
 * finds the level of each such line. Call it also before a pin is read.
 */
SEGSIM_API int segsim_update_lines(segsim_board *board);
/*
 * Tells the board that the firmware has read the line at that time, which may be ahead of the
 * board's. A chip that is sending on the line checks that its data was valid by then.
 */
SEGSIM_API int segsim_report_read(segsim_board *board, int line, int64_t time_ns);
/*
 * The earliest time at which the line can change by itself. A CPU that polls it may skip to then.
 */
SEGSIM_API int64_t segsim_line_due_at(const segsim_board *board, int line);
/*
 * Tells the board a line's level. A host that finds the levels itself calls this at every change,
 * in place of the four functions above.
 */
SEGSIM_API int segsim_report_level(segsim_board *board, int line, int level);

/* Wires from lines to the chips. Add the chips first. */

/*
 * Wires GPIOs to the chips, as in "rst=PD2,right.ce=D9,vdd=PD4". A supply is on only while its line
 * is driven high.
 */
SEGSIM_API int segsim_wire(segsim_board *board, const char *list);
/*
 * Wires a GPIO to the first chip that has the pin, unless either end is wired already. It is an
 * error if a button or a scenario drives that GPIO. MISO is SEGSIM_PIN_SDIO that only listens.
 */
SEGSIM_API int segsim_wire_default(segsim_board *board, enum segsim_pin pin, const char *gpio,
                                   int only_listens);
/* The line that is wired to drive a pin, or SEGSIM_ERROR. */
SEGSIM_API int segsim_pin_driver(const segsim_board *board, enum segsim_pin pin, size_t chip);
/* Returns the wires as "scl=PC5, sda=PC4". The string lasts until the next call. */
SEGSIM_API const char *segsim_describe_wiring(segsim_board *board);

/* Buttons. They are counted from 0. */

/* Adds a button, described as "MODE PD2" or "MODE,PD2,key=m,pressed=1,resistor=0". */
SEGSIM_API int segsim_add_button(segsim_board *board, const char *description);
/* How many buttons there are. */
SEGSIM_API size_t segsim_button_count(const segsim_board *board);

enum segsim_button_string {
    SEGSIM_BUTTON_NAME,
    SEGSIM_BUTTON_KEY
};

SEGSIM_API const char *segsim_button_string(const segsim_board *board, size_t button,
                                            enum segsim_button_string which);
/* Whether a button is down. */
SEGSIM_API int segsim_is_pressed(const segsim_board *board, size_t button);
/* Presses a button, or for 0 releases it. No time passes. */
SEGSIM_API int segsim_press(segsim_board *board, const char *button, int pressed);

/* The serial port. */

/* Sends bytes to the microcontroller. They wait until it takes them. */
SEGSIM_API int segsim_serial_send(segsim_board *board, const char *bytes, size_t count);
/* Takes the next byte that waits for the microcontroller. Returns SEGSIM_ERROR if none does. */
SEGSIM_API int segsim_serial_receive(segsim_board *board);
/* How many bytes wait. */
SEGSIM_API size_t segsim_serial_waiting(const segsim_board *board);
/* Whether a scenario has a statement that sends to the serial port. */
SEGSIM_API int segsim_serial_is_scripted(const segsim_board *board);
/* Tells the board what the microcontroller has sent, for `expect serial`. */
SEGSIM_API int segsim_serial_print(segsim_board *board, const char *bytes, size_t count);

/* Gives the nth `stub` line of a scenario. Returns SEGSIM_ERROR past the last. */
SEGSIM_API int segsim_stub(const segsim_board *board, size_t index, uint32_t *address,
                           uint32_t *value);

/* Earlier names. They keep working. */

/* Use segsim_get_line() and segsim_get_line_volts(). */
SEGSIM_API double segsim_line_number(const segsim_board *board, int line,
                                     enum segsim_line_number which);
/* Use segsim_set_line() and segsim_set_line_volts(). */
SEGSIM_API int segsim_put_level(segsim_board *board, int line, int level);
SEGSIM_API int segsim_put_volts(segsim_board *board, int line, double volts);

#ifdef __cplusplus
}
#endif

#endif
