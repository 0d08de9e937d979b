/*
 * A true-RMS meter across every element of one chip. It is told the outputs each time they change,
 * and knows nothing of modes or RAM.
 *
 * Its owner cuts time into spans: where a drive period begins, and where the outputs stop or start.
 * A reading is the integral over a window that ends at the last cut and reaches back until it holds
 * a drive period. In steady drive that is the last span alone.
 *
 * Samples are kept as they come and integrated only when somebody reads, so a slot costs one store.
 */
#ifndef WAVEFORMS_METER_H
#define WAVEFORMS_METER_H

#include "waveforms/sample.h"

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
    METER_SAMPLES = 64,
    /* The open one included. A window that needs more has its shortest ones joined. */
    METER_SPANS = 6,
};

enum span_kind {
    SPAN_STILL,  /* the outputs stood at one sample */
    SPAN_PART,   /* they ran, but not for one undisturbed period */
    SPAN_PERIOD, /* one whole period with unchanged settings */
};

struct meter_span {
    int64_t start_ns, end_ns;
    enum span_kind kind;
    int64_t period_ns; /* the longest drive period that was in force */
    bool scan_jumped;  /* its scan did not go on from that of the span before */
    size_t count;
    int64_t from_ns[METER_SAMPLES];
    struct sample samples[METER_SAMPLES];
    bool has_sums;
    struct readings sums; /* before from_ns[0]: of volts squared and volts, times nanoseconds */
};

/* All zero is a meter on outputs that stand still. */
struct meter {
    struct meter_span spans[METER_SPANS];
    unsigned open;   /* which of them is being filled */
    unsigned closed; /* how many lie before it */
    bool running;
    int64_t period_ns;
    /* The window: where it begins, and over how many closed spans. */
    int64_t from_ns;
    unsigned window_spans;
};

/* How long a drive period takes from now on. */
void meter_set_period(struct meter *meter, int64_t now_ns, int64_t period_ns);
/* The outputs have these levels from now on. */
void meter_sample(struct meter *meter, int64_t now_ns, const struct sample *sample);

struct meter_cut {
    enum span_kind ended;
    bool running, scan_jumped; /* of the span that begins */
};

/* Call meter_sample() after it. Returns the span that has ended, or NULL if that took no time. */
const struct meter_span *meter_cut(struct meter *meter, int64_t now_ns, struct meter_cut cut);
/* The span that has just begun begins at `resume_ns` instead, whole periods later. */
void meter_skip_to(struct meter *meter, int64_t resume_ns);

/* The open span for an age of 0, and those before it up to `closed`. */
static inline const struct meter_span *meter_span(const struct meter *meter, unsigned age)
{
    return &meter->spans[(meter->open + METER_SPANS - age) % METER_SPANS];
}

struct window_ns {
    int64_t from, to;
};

/* Both ends are now_ns while the outputs stand still. */
struct window_ns meter_window(const struct meter *meter, int64_t now_ns);
/* Whether the window is one SPAN_PERIOD. */
bool meter_reads_a_period(const struct meter *meter);
/* The longest span of the window in which the outputs ran and whose samples are kept, or NULL. */
const struct meter_span *meter_longest_run(const struct meter *meter);
void meter_read(const struct meter *meter, struct readings *readings);
/* Adds each element's volt-nanoseconds over a closed span. */
void meter_add_charge(const struct meter_span *span, double charge[MAX_COMS][MAX_SEGS]);

/* The mean current that the window drew to charge `wired`, in amperes for each farad of one. */
double meter_charging_current(const struct meter *meter, const uint64_t wired[MAX_COMS]);

#endif
