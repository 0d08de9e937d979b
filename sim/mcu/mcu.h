/*
 * What surrounds the microcontroller: the lines on its pins, buttons, and its serial port. It is
 * not simulated here; whoever runs it names its pins, is told of each change, and reports its
 * outputs.
 */
#ifndef SIM_MCU_MCU_H
#define SIM_MCU_MCU_H

#include "sim/bus/timeline.h"
#include "support/text.h"

#include <segsim/mcu.h>

enum {
    MAX_LINES = 64,
    MAX_BUTTONS = 16,
    MAX_STUBS = 256,
    SERIAL_BYTES = 1 << 16,
};

struct line {
    char name[CHIP_NAME_SIZE];
    bool is_analog;
    enum logic input, pull; /* from outside: driven, and through a resistor */
    int64_t input_uv;
    bool is_reported;
    enum logic reported;
};

struct button {
    char name[CHIP_NAME_SIZE];
    char key[2];
    unsigned line;
    enum logic active;
    bool is_pressed;
    int64_t released_ns;
};

struct mcu {
    struct timeline *time;
    bool is_there;
    segsim_namer *name;
    segsim_notifier *notify;
    void *context;

    unsigned line_count, button_count, stub_count;
    struct line lines[MAX_LINES];
    struct button buttons[MAX_BUTTONS];
    struct stub {
        uint32_t address, value;
    } stubs[MAX_STUBS];

    bool uses_serial_input;
    struct text serial_input; /* from `taken` on, it is still to be received */
    size_t taken;
    uint8_t last_taken;
    struct text serial_output; /* the latest, as far as no expectation has used it */
};

void mcu_free(struct mcu *mcu);
/* Fails unless there is a microcontroller, and it has such a thing. Gives its own name for it. */
const char *mcu_name(const struct mcu *mcu, enum segsim_mcu_part part, const char *name,
                     struct error *error);
void mcu_notify(const struct mcu *mcu, enum segsim_mcu_news news, int line);

/* The index of a line, which is added if it is new; or -1 with an error. */
int mcu_line(struct mcu *mcu, const char *name, bool is_analog, struct error *error);
void mcu_put_level(struct mcu *mcu, unsigned line, enum logic level);
void mcu_put_volts(struct mcu *mcu, unsigned line, int64_t uv);
void mcu_report_level(struct mcu *mcu, unsigned line, enum logic level);
enum logic line_level(const struct line *line);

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
