/*
 * What surrounds the microcontroller: the lines on its pins, buttons, and its serial port. Whoever
 * runs the firmware names its pins, and is told of each change.
 */
#ifndef SIM_MCU_MCU_H
#define SIM_MCU_MCU_H

#include "sim/mcu/levels.h"

enum line_use {
    LINE_TO_READ,
    LINE_TO_DRIVE, /* from outside */
    LINE_TO_WIRE,
    LINE_ANALOG,
};

void mcu_free(struct mcu *mcu);
/* Fails unless there is a microcontroller, and it has such a thing. Gives its own name for it. */
const char *mcu_name(const struct mcu *mcu, enum segsim_mcu_part part, const char *name,
                     struct error *error);
void mcu_notify(const struct mcu *mcu, enum segsim_mcu_news news, int line);

/* The index of a line, which is added if it is new; or -1 with an error. */
int mcu_line(struct mcu *mcu, const char *name, enum line_use use, struct error *error);
void mcu_put_level(struct mcu *mcu, unsigned line, enum logic level);
void mcu_put_volts(struct mcu *mcu, unsigned line, int64_t uv);
void mcu_report_level(struct mcu *mcu, unsigned line, enum logic level);

/* "MODE PD2 key=m pressed=1" */
bool mcu_add_button(struct mcu *mcu, const char *description, struct error *error);
int mcu_find_button(const struct mcu *mcu, const char *name, struct error *error);
void mcu_press(struct mcu *mcu, unsigned index, bool is_pressed);

bool mcu_add_stub(struct mcu *mcu, uint32_t address, uint32_t value, struct error *error);

bool mcu_send(struct mcu *mcu, const char *bytes, size_t count, struct error *error);
/* The next byte for the receiver, or -1. */
int mcu_receive(struct mcu *mcu);
void mcu_print(struct mcu *mcu, const char *bytes, size_t count);
/* Where those bytes end in the output, or 0 if they are not in it. */
size_t mcu_find_output(const struct mcu *mcu, const char *bytes, size_t count);
void mcu_drop_output(struct mcu *mcu, size_t count);

#endif
