/*
 * Measures a part's drive modes over V_LCD and temperature. Each row comes from a board of its own,
 * started over its bus like any other, and read by the meter.
 */
#ifndef SEGSIM_SWEEP_H
#define SEGSIM_SWEEP_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The settings of a sweep, and the rows that it has measured. */
typedef struct segsim_sweep segsim_sweep;

/* Returns an empty sweep, or NULL without memory. */
SEGSIM_API segsim_sweep *segsim_sweep_new(void);
/* Frees a sweep. */
SEGSIM_API void segsim_sweep_free(segsim_sweep *sweep);
/* A board that holds the sweep's errors and its glass, for segsim_error() and <segsim/glass.h>. */
SEGSIM_API segsim_board *segsim_sweep_board(const segsim_sweep *sweep);

/*
 * Takes the liquid and the capacitance of a glass, but not its wiring. Call it before
 * segsim_sweep_set().
 */
SEGSIM_API int segsim_sweep_set_glass(segsim_sweep *sweep, const char *description);

/* What can be set before the first chip is swept. */
enum segsim_sweep_setting {
    /* Only these modes. */
    SEGSIM_SWEEP_MUX,
    SEGSIM_SWEEP_BIAS, /* 1 for static, 3 for 1/3 */
    SEGSIM_SWEEP_INVERTS_FRAMES,
    /* In place of the glass's. */
    SEGSIM_SWEEP_VTH_OFF,
    SEGSIM_SWEEP_VTH_ON,
    SEGSIM_SWEEP_FARADS,
    SEGSIM_SWEEP_TEMPCO, /* for each degree: -0.0033 for -0.33 % */

    SEGSIM_SWEEP_FRAME_HZ, /* within 2 % of one that the part can be set to */
    /* 1: the V_LCD that suits and the check go by the worst levels and the worst picture. */
    SEGSIM_SWEEP_WORST_CASE,
    /* The same, with this error of each inner level in place of the data sheet's. */
    SEGSIM_SWEEP_LEVEL_ERROR,       /* in volts */
    SEGSIM_SWEEP_LEVEL_ERROR_SHARE, /* of V_LCD: 0.02 for 2 % */
    /* 1: judge each row. A span then has a row at its end, even if its steps pass over that. */
    SEGSIM_SWEEP_CHECK,
    /* 1: a part that lacks the frame rate or a level tolerance gets a note in place of an error. */
    SEGSIM_SWEEP_MAY_LEAVE_OUT,

    /* Only for an on-chip controller. A step of its own V_LCD, or -1 for a row at each of them. */
    SEGSIM_SWEEP_CONTRAST,
    SEGSIM_SWEEP_DEAD_TIME /* in phases */
};

/* Sets one of those. */
SEGSIM_API int segsim_sweep_set(segsim_sweep *sweep, enum segsim_sweep_setting setting,
                                double value);
/*
 * Set the spans of V_LCD and of temperature. Without them, a sweep takes the chip's own V_LCD and
 * 25 degrees.
 */
SEGSIM_API int segsim_sweep_vlcd(segsim_sweep *sweep, double from, double to, double step);
SEGSIM_API int segsim_sweep_celsius(segsim_sweep *sweep, double from, double to, double step);
/* Measures a chip, and adds a row for each mode, each temperature and each V_LCD, in that order. */
SEGSIM_API int segsim_sweep_chip(segsim_sweep *sweep, const char *description);
/* What the figures assume, and which parts were left out. Each line ends with a newline. */
SEGSIM_API const char *segsim_sweep_notes(const segsim_sweep *sweep);
/* How many rows fail. SEGSIM_ERROR unless there are rows, none is missing and all were judged. */
SEGSIM_API int segsim_sweep_failures(const segsim_sweep *sweep);

enum segsim_row_number {
    SEGSIM_ROW_VLCD,
    SEGSIM_ROW_CELSIUS,
    SEGSIM_ROW_VON,
    SEGSIM_ROW_VOFF,
    SEGSIM_ROW_DC,          /* the largest of any element */
    SEGSIM_ROW_FORMULA_VON, /* none where RMS depends on the rest of the column */
    SEGSIM_ROW_FORMULA_VOFF,
    SEGSIM_ROW_DISCRIMINATION,
    SEGSIM_ROW_FRAME_HZ,
    SEGSIM_ROW_AMPERES, /* with every other SEG on */
    SEGSIM_ROW_VTH_OFF,
    SEGSIM_ROW_VTH_ON,
    SEGSIM_ROW_DARKNESS_ON,
    SEGSIM_ROW_DARKNESS_OFF,
    SEGSIM_ROW_VLCD_MIN, /* that suits the liquid; none unless a glass or a threshold is given */
    SEGSIM_ROW_VLCD_MAX,
    SEGSIM_ROW_PART_VLCD_MIN,
    SEGSIM_ROW_PART_VLCD_MAX,
    SEGSIM_ROW_CHIP_VLCD, /* the one that the chip was described with */
    SEGSIM_ROW_MUX,
    SEGSIM_ROW_IS_RESET_MODE,
    SEGSIM_ROW_FITS_GLASS,
    SEGSIM_ROW_VLCD_STEPS, /* that its mode has */
    SEGSIM_ROW_CELSIUS_STEPS,
    SEGSIM_ROW_IDD_AMPERES, /* from V_DD, which SEGSIM_ROW_AMPERES leaves out */
    /* Only for the worst case. */
    SEGSIM_ROW_VON_MIN,
    SEGSIM_ROW_VOFF_MAX,
    SEGSIM_ROW_DC_MAX,
    SEGSIM_ROW_LEVEL_ERROR, /* in volts, at this V_LCD */
    SEGSIM_ROW_PASSED       /* only with SEGSIM_SWEEP_CHECK */
};

enum segsim_row_string {
    SEGSIM_ROW_PART,
    SEGSIM_ROW_MODE,
    SEGSIM_ROW_BIAS,
    SEGSIM_ROW_INVERSION,
    SEGSIM_ROW_STANDS_IN_FOR, /* the part whose data sheet it follows, if not its own */
    SEGSIM_ROW_CURRENT_CAVEAT /* what both currents leave out */
};

/* How many rows the sweep has. */
SEGSIM_API size_t segsim_row_count(const segsim_sweep *sweep);
SEGSIM_API double segsim_row_number(const segsim_sweep *sweep, size_t row,
                                    enum segsim_row_number which);
SEGSIM_API const char *segsim_row_string(const segsim_sweep *sweep, size_t row,
                                         enum segsim_row_string which);
/* How dark the row's liquid settles under any voltage. */
SEGSIM_API double segsim_row_darkness(const segsim_sweep *sweep, size_t row, double rms_volts);
/* Why the row fails its check, or NULL. It lasts until the next call. */
SEGSIM_API const char *segsim_row_failure(const segsim_sweep *sweep, size_t row);

/* A design is one mode of one part, over all temperatures. A number that it lacks is NAN. */
enum segsim_design_number {
    SEGSIM_DESIGN_FIRST_ROW,
    SEGSIM_DESIGN_ROW_COUNT,
    SEGSIM_DESIGN_VLCD_MIN, /* that suits every temperature */
    SEGSIM_DESIGN_VLCD_MAX, /* none in static drive */
    /* A V_LCD that follows the temperature: volts for each degree, and its range at 25 degrees. */
    SEGSIM_DESIGN_SLOPE,
    SEGSIM_DESIGN_SLOPED_VLCD_MIN,
    SEGSIM_DESIGN_SLOPED_VLCD_MAX
};

/* How many designs the sweep has. */
SEGSIM_API size_t segsim_design_count(const segsim_sweep *sweep);
SEGSIM_API double segsim_design_number(const segsim_sweep *sweep, size_t design,
                                       enum segsim_design_number which);

#ifdef __cplusplus
}
#endif

#endif
