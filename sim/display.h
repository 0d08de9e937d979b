/*
 * One chip's share of the glass: it samples the outputs slot by slot into the meter, and hands each
 * new drive period to the liquid and to the findings.
 *
 * A period that must equal the one before is not looked at again, and with no dump attached runs of
 * them are not even sampled. The last period before anybody can read is always sampled, so skipping
 * gives the same result as stepping.
 */
#ifndef SIM_DISPLAY_H
#define SIM_DISPLAY_H

#include "sim/liquid.h"
#include "waveforms/meter.h"

struct device;
struct segsim_board;
struct text;

/* Everything but RAM that shapes the waveforms. All one type, so it compares as bytes. */
struct display_shape {
    int64_t enabled, mux, bias, frame_inversion, first_row, segs, vlcd_uv;
    int64_t frame_cycles, clock_origin_ns, clock_millihz, pwm_step_cycles;
};

struct cell {
    struct fade fade;
    float rms; /* that the fade is heading for */
    float dc;
    int8_t dc_sign;
    int64_t dc_since_ns;
};

struct display {
    /* The wiring. */
    uint64_t wired[MAX_COMS];
    bool is_grid;
    uint8_t glass_coms;
    unsigned glass_mux; /* the mode that fits them; 0 if the chip is not on the glass */
    const struct device *backplanes; /* whose COMs the glass is on: a cascade shares one chip's */
    int32_t design_vlcd_uv;          /* the first V_LCD, which a default liquid is chosen for */

    int64_t due_ns; /* the earlier of the next two */
    int64_t sample_ns;
    int64_t stress_ns;

    struct sample sample;
    struct meter meter;
    int64_t period_frame;  /* in which the period in progress began */
    int64_t period_frames; /* in the last complete one */
    bool blink_second_half;

    struct display_shape shapes[2]; /* of the chip and of `backplanes` */
    bool steady;                    /* neither has changed in this period */
    unsigned periods_to_judge;
    unsigned quiet_blinks; /* half blinks since anything changed */
    uint64_t raised;       /* findings already raised for these shapes */
    bool stressed;
    /* The first steady period with anything on, for the view of a dump. */
    int64_t showcase_ns, showcase_length_ns;

    struct liquid liquid; /* at the board's temperature */
    struct cell cells[MAX_COMS][MAX_SEGS];
};

/* Call after anything about the chip, the glass or the temperature has changed. */
void display_refresh(struct segsim_board *board, struct device *device);
/* Call at due_ns. Nothing will change or be read before `quiet_until_ns`. */
void display_run(struct segsim_board *board, struct device *device, int64_t quiet_until_ns);
/* When the picture will have stopped changing, if the chip is left alone from `from_ns`. */
int64_t display_settled_ns(const struct device *device, int64_t from_ns);

/* The SEGs that have an element on a COM. The grid has those of the present mode. */
uint64_t display_wired(const struct device *device, unsigned com);
/* Measured; 0 while the outputs stand still. */
double display_frame_hz(const struct device *device);
double display_darkness(const struct device *device, unsigned com, unsigned seg);
/* An estimate of the current from V_LCD, in amperes. */
double display_current(const struct segsim_board *board, const struct device *device);

/* judge.c: what a new reading means for the liquid and the findings. */
void judge_reading(struct segsim_board *board, struct device *device);
void judge_dc_stress(struct segsim_board *board, struct device *device);
void judge_blank_glass(struct segsim_board *board, struct device *device);

#endif
