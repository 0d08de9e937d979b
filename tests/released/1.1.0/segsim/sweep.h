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

typedef struct segsim_sweep segsim_sweep;

/* NULL without memory. */
SEGSIM_API segsim_sweep *segsim_sweep_new(void);
SEGSIM_API void segsim_sweep_free(segsim_sweep *sweep);
/* A board that holds the sweep's errors and its glass, for segsim_error() and <segsim/glass.h>. */
SEGSIM_API segsim_board *segsim_sweep_board(const segsim_sweep *sweep);

/* Its liquid and capacitance are used, not its wiring. It comes before the settings. */
SEGSIM_API int segsim_sweep_set_glass(segsim_sweep *sweep, const char *description);

enum segsim_sweep_setting {
    /* Only these modes. */
    SEGSIM_SWEEP_MUX,
    SEGSIM_SWEEP_BIAS, /* 1 for static, 3 for 1/3 */
    SEGSIM_SWEEP_INVERTS_FRAMES,
    /* In place of the glass's. */
    SEGSIM_SWEEP_VTH_OFF,
    SEGSIM_SWEEP_VTH_ON,
    SEGSIM_SWEEP_FARADS
};

SEGSIM_API int segsim_sweep_set(segsim_sweep *sweep, enum segsim_sweep_setting setting,
                                double value);
/* Without these, the chip's own V_LCD and 25 degrees. */
SEGSIM_API int segsim_sweep_vlcd(segsim_sweep *sweep, double from, double to, double step);
SEGSIM_API int segsim_sweep_celsius(segsim_sweep *sweep, double from, double to, double step);
/* Adds a chip's rows: for each mode, for each temperature, one for each V_LCD. */
SEGSIM_API int segsim_sweep_chip(segsim_sweep *sweep, const char *description);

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
    SEGSIM_ROW_CELSIUS_STEPS
};

enum segsim_row_string {
    SEGSIM_ROW_PART,
    SEGSIM_ROW_MODE,
    SEGSIM_ROW_BIAS,
    SEGSIM_ROW_INVERSION,
    SEGSIM_ROW_STANDS_IN_FOR /* the part whose data sheet it follows, if not its own */
};

SEGSIM_API size_t segsim_row_count(const segsim_sweep *sweep);
SEGSIM_API double segsim_row_number(const segsim_sweep *sweep, size_t row,
                                    enum segsim_row_number which);
SEGSIM_API const char *segsim_row_string(const segsim_sweep *sweep, size_t row,
                                         enum segsim_row_string which);
/* How dark the row's liquid settles under any voltage. */
SEGSIM_API double segsim_row_darkness(const segsim_sweep *sweep, size_t row, double rms_volts);

#ifdef __cplusplus
}
#endif

#endif
