/*
 * What surrounds the microcontroller: lines on its pins, buttons and a serial port. Scenarios and
 * the window work them, and whoever runs the firmware joins them to it. That may be an emulator, or
 * the few functions of a HAL that a test has bound.
 */
#ifndef SEGSIM_MCU_H
#define SEGSIM_MCU_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

enum segsim_mcu_part {
    SEGSIM_MCU_GPIO,
    SEGSIM_MCU_ANALOG,
    SEGSIM_MCU_SERIAL,  /* its name is "" */
    SEGSIM_MCU_REGISTER /* for a stub; its name is eight hexadecimal digits */
};

/* Returns the one name for what a user calls `name`, as "PD2" for "D2"; or NULL after
 * segsim_set_error(). */
typedef const char *segsim_namer(void *context, enum segsim_mcu_part part, const char *name);

enum segsim_mcu_news {
    SEGSIM_LINE_CHANGED, /* it is new, or what is put on it from outside has changed */
    SEGSIM_SERIAL_WAITS,
    SEGSIM_SCENARIO_DUE /* what it waited for has come, so the firmware should pause soon */
};

/* `line` is -1 for news that is of none. */
typedef void segsim_notifier(void *context, enum segsim_mcu_news news, int line);

/* Comes before the rest, and before a scenario is read. With no namer, any name will do. Both may
 * be NULL. */
SEGSIM_API int segsim_set_mcu(segsim_board *board, segsim_namer *name, segsim_notifier *notify,
                              void *context);

/* Lines, counted from 0. Those that exist when a dump is attached are in it. */

/* Returns the number of the line on a GPIO or an analog input, which is added if it is new. */
SEGSIM_API int segsim_line(segsim_board *board, enum segsim_mcu_part part, const char *name);
SEGSIM_API size_t segsim_line_count(const segsim_board *board);
SEGSIM_API const char *segsim_line_name(const segsim_board *board, int line);

enum segsim_line_number {
    SEGSIM_LINE_VOLTS, /* none unless it is analog */
    SEGSIM_LINE_INPUT, /* the level that it is driven to from outside */
    SEGSIM_LINE_PULL,  /* the level of a resistor on it */
    SEGSIM_LINE_LEVEL  /* as last reported, or else by those two */
};

SEGSIM_API double segsim_line_number(const segsim_board *board, int line,
                                     enum segsim_line_number which);
/* From outside. */
SEGSIM_API int segsim_put_level(segsim_board *board, int line, int level);
SEGSIM_API int segsim_put_volts(segsim_board *board, int line, double volts);
/* From the microcontroller: the level on the pin, all things considered. Once begun, it reports
 * every change. */
SEGSIM_API int segsim_report_level(segsim_board *board, int line, int level);

/* Buttons, counted from 0. */

/* "MODE PD2", or "MODE,PD2,key=m,pressed=1,resistor=0". */
SEGSIM_API int segsim_add_button(segsim_board *board, const char *description);
SEGSIM_API size_t segsim_button_count(const segsim_board *board);

enum segsim_button_string {
    SEGSIM_BUTTON_NAME,
    SEGSIM_BUTTON_KEY
};

SEGSIM_API const char *segsim_button_string(const segsim_board *board, size_t button,
                                            enum segsim_button_string which);
SEGSIM_API int segsim_is_pressed(const segsim_board *board, size_t button);
/* Presses it, or for 0 lets it go. No time passes. */
SEGSIM_API int segsim_press(segsim_board *board, const char *button, int pressed);

/* The serial port. */

/* From outside. The bytes wait until the microcontroller takes them. */
SEGSIM_API int segsim_serial_send(segsim_board *board, const char *bytes, size_t count);
/* From the microcontroller. Returns the next byte that waits, or SEGSIM_ERROR if none does. */
SEGSIM_API int segsim_serial_receive(segsim_board *board);
SEGSIM_API size_t segsim_serial_waiting(const segsim_board *board);
/* From the microcontroller: what it has sent, for `expect serial`. */
SEGSIM_API int segsim_serial_print(segsim_board *board, const char *bytes, size_t count);

/* The nth `stub` of a scenario, or SEGSIM_ERROR past the last. */
SEGSIM_API int segsim_stub(const segsim_board *board, size_t index, uint32_t *address,
                           uint32_t *value);

#ifdef __cplusplus
}
#endif

#endif
