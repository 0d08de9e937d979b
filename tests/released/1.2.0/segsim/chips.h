/*
 * The chips of a board, counted from 0 in the order they were added. Also the lists of the parts,
 * glasses and findings that the library knows.
 */
#ifndef SEGSIM_CHIPS_H
#define SEGSIM_CHIPS_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

enum segsim_chip_number {
    SEGSIM_CHIP_I2C_ADDRESS, /* none on SPI */
    SEGSIM_CHIP_GPO_COUNT,
    SEGSIM_CHIP_RAM_ROWS, /* in the present mode */
    SEGSIM_CHIP_RAM_COLUMNS,
    SEGSIM_CHIP_COM_COUNT, /* in any mode */
    SEGSIM_CHIP_SEG_COUNT,
    SEGSIM_CHIP_BACKPLANES, /* the chip whose COMs its share of the glass is on */
    SEGSIM_CHIP_VDD,
    SEGSIM_CHIP_VLCD,
    SEGSIM_CHIP_IS_POWERED,
    SEGSIM_CHIP_IS_IN_RESET,
    SEGSIM_CHIP_IS_CLOCKED,
    SEGSIM_CHIP_IS_ENABLED,
    SEGSIM_CHIP_WAS_ADDRESSED,
    SEGSIM_CHIP_MUX,
    SEGSIM_CHIP_INVERTS_FRAMES,
    SEGSIM_CHIP_FRAME_HZ,
    SEGSIM_CHIP_WINDOW_FROM_NS, /* segsim_meter_window() is exact */
    SEGSIM_CHIP_WINDOW_TO_NS,
    SEGSIM_CHIP_VTH_OFF, /* of the liquid, at this temperature */
    SEGSIM_CHIP_VTH_ON,
    SEGSIM_CHIP_AMPERES,         /* from V_LCD; an estimate */
    SEGSIM_CHIP_MAX_I2C_HZ,      /* none on SPI */
    SEGSIM_CHIP_IDD_AMPERES,     /* from V_DD, in its present state */
    SEGSIM_CHIP_COULOMBS,        /* from both supplies, since time 0 */
    SEGSIM_CHIP_AVERAGE_AMPERES, /* the same, divided by the time; 0 at time 0 */
    SEGSIM_CHIP_IS_ON_CHIP,      /* it has no bus, and is reached by <segsim/controller.h> */
    SEGSIM_CHIP_READY_NS /* when its wait after power-on or a reset ends; now at the earliest */
};

enum segsim_chip_string {
    SEGSIM_CHIP_NAME,
    SEGSIM_CHIP_PART,
    SEGSIM_CHIP_MODE,          /* "static" or "1:4" */
    SEGSIM_CHIP_BIAS,          /* "static" or "1/3" */
    SEGSIM_CHIP_STANDS_IN_FOR, /* the part whose data sheet it follows, if not its own */
    SEGSIM_CHIP_CURRENT_CAVEAT /* what its currents leave out */
};

/* How many chips the board has. */
SEGSIM_API size_t segsim_chip_count(const segsim_board *board);
/* Returns the index of the chip with this name. NULL is the first. */
SEGSIM_API int segsim_find_chip(segsim_board *board, const char *name);
SEGSIM_API double segsim_chip_number(const segsim_board *board, size_t chip,
                                     enum segsim_chip_number which);
/* This form is for a count, or a yes or no. It gives 0 in place of NAN. */
SEGSIM_API unsigned segsim_chip_uint(const segsim_board *board, size_t chip,
                                     enum segsim_chip_number which);
/* It lasts as long as the board. */
SEGSIM_API const char *segsim_chip_string(const segsim_board *board, size_t chip,
                                          enum segsim_chip_string which);
/*
 * Gives the span of time over which a chip's elements were last measured. Either pointer may be
 * NULL.
 */
SEGSIM_API int segsim_meter_window(const segsim_board *board, size_t chip, int64_t *from_ns,
                                   int64_t *to_ns);
/*
 * When a chip's first slot after a time begins, or with `whole_frame` its first frame. It is
 * SEGSIM_NEVER without a steady clock.
 */
SEGSIM_API int64_t segsim_next_slot(const segsim_board *board, size_t chip, int64_t after_ns,
                                    int whole_frame);

/* Returns a bit of the display RAM. */
SEGSIM_API int segsim_ram(const segsim_board *board, size_t chip, unsigned row, unsigned column);
/* The name and the value of a chip's nth register or pointer. The name is NULL past the last. */
SEGSIM_API const char *segsim_register_name(const segsim_board *board, size_t chip, size_t index);
SEGSIM_API int segsim_register(const segsim_board *board, size_t chip, size_t index);
/*
 * The name of the signal on a package pin whose signal depends on the chip's mode, or NULL for any
 * other pin. It lasts until the next call.
 */
SEGSIM_API const char *segsim_package_pin(segsim_board *board, size_t chip, unsigned pin);

enum segsim_gpo_number {
    SEGSIM_GPO_IS_SEGMENT,
    SEGSIM_GPO_IS_PWM,
    SEGSIM_GPO_DUTY, /* from 0 to 1 */
    SEGSIM_GPO_HZ
};

SEGSIM_API double segsim_gpo_number(const segsim_board *board, size_t chip, unsigned channel,
                                    enum segsim_gpo_number which);

enum segsim_list {
    SEGSIM_LIST_PARTS,
    SEGSIM_LIST_GLASSES,
    SEGSIM_LIST_FINDINGS
};

/*
 * The name and the summary of the nth part, built-in glass or kind of finding. Both are NULL past
 * the last.
 */
SEGSIM_API const char *segsim_list_name(enum segsim_list list, size_t index);
SEGSIM_API const char *segsim_list_summary(enum segsim_list list, size_t index);
/*
 * More about that entry, or NULL past the last detail. A part has one detail for each key beyond
 * name, vdd and vlcd. A glass has its table. A finding has three: when it is a warning, when it is
 * a note ("" for never), and what to do.
 */
SEGSIM_API const char *segsim_list_detail(enum segsim_list list, size_t index, size_t detail);

/*
 * Describes a chip's part for people. Each line has a heading, a tab and a text, and a line with an
 * empty heading continues the one before. The string lasts until the next call, and is NULL after
 * an error.
 */
SEGSIM_API const char *segsim_describe_part(segsim_board *board, size_t chip);
/*
 * Says in the same form how a built-in glass or a glass file is read. The board needs no chips, and
 * is not changed.
 */
SEGSIM_API const char *segsim_describe_glass(segsim_board *board, const char *name_or_path);

#ifdef __cplusplus
}
#endif

#endif
