/*
 * A true-RMS meter across every element of one chip. It is told the outputs each time they change
 * and where drive periods begin, and knows nothing of modes or RAM.
 *
 * Samples are kept as they come and integrated only when somebody reads, so a slot costs one store.
 */
#ifndef WAVEFORMS_METER_H
#define WAVEFORMS_METER_H

#include "core/scan.h"

/* What the glass sees. In a cascade, COMs and SEGs may come from chips with different V_LCD. */
struct sample {
    struct levels levels;
    int32_t com_vlcd_uv, seg_vlcd_uv;
};

/* SEG minus COM, in twelfths of a microvolt. 0 if either pin is not an LCD output. */
int64_t sample_across(const struct sample *sample, unsigned com, unsigned seg);
double sample_com_volts(const struct sample *sample, unsigned com);
double sample_seg_volts(const struct sample *sample, unsigned seg);

struct reading {
    double rms, dc; /* volts */
};

struct readings {
    struct reading at[MAX_COMS][MAX_SEGS];
    /* For each COM, the SEGs that were driven on whenever it was selected, and at any time. */
    uint64_t always_on[MAX_COMS], ever_on[MAX_COMS];
};

enum {
    /* Twice the slots of the longest drive period. Any more are summed as they come. */
    METER_SAMPLES = 64
};

struct meter_period {
    int64_t start_ns, end_ns;
    size_t count;
    int64_t from_ns[METER_SAMPLES];
    struct sample samples[METER_SAMPLES];
    bool has_sums;
    struct readings sums; /* of volts squared and volts, times nanoseconds */
};

/* All zero is a meter that reads 0 V. */
struct meter {
    struct meter_period periods[2];
    unsigned open;     /* which of them is being filled */
    bool measuring;    /* it began at the start of a drive period */
    bool has_complete; /* the other holds the last complete period */
    struct sample standing;

    /* Parts of periods, from a display that is switched at odd moments, need not be free of DC. */
    unsigned fragment_count;
    int64_t first_fragment_ns;
    struct readings fragments; /* sums, as in a period */
};

/* The outputs stand still: that is what the meter reads until a period is complete again. */
void meter_stand(struct meter *meter, int64_t now_ns, const struct sample *sample);
/* The outputs are running, and have these levels from now on. */
void meter_sample(struct meter *meter, int64_t now_ns, const struct sample *sample);
/* A drive period begins; call it before meter_sample(). True if that completes one. */
bool meter_begin_period(struct meter *meter, int64_t now_ns);
/* Forgets the period that has just begun, since the next sample comes whole periods later. */
void meter_skip_periods(struct meter *meter);

/* The last complete period, or NULL while the meter reads a standing voltage. */
const struct meter_period *meter_last_period(const struct meter *meter);
void meter_read(const struct meter *meter, struct readings *readings);

/*
 * The mean current, in amperes for each farad of an element, that the last period drew from V_LCD
 * to charge the elements in `wired`. Charge that flows back goes to V_SS and is lost.
 */
double meter_charging_current(const struct meter *meter, const uint64_t wired[MAX_COMS]);

#endif
