/* Waveforms by callback, the history of the picture, and records written to streams that the caller
 * owns. */
#ifndef SEGSIM_RECORDS_H
#define SEGSIM_RECORDS_H

#include <segsim/segsim.h>

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Takes the voltage on each COM and SEG of a chip. Those hold until the chip's next sample. */
typedef void segsim_sampler(void *context, size_t chip, int64_t time_ns, const double *coms,
                            const double *segs);
/* Has the sampler called now and at each change. No time is skipped meanwhile. NULL stops it. */
SEGSIM_API int segsim_set_sampler(segsim_board *board, segsim_sampler *sampler, void *context);

/* Which span of an element's levels to give. */
enum segsim_trace {
    SEGSIM_TRACE_MEASURED, /* the longest run of the outputs in the meter's window */
    SEGSIM_TRACE_RECENT    /* from the end of that window until now */
};

/* Takes one step of an element's waveform, in volts. */
typedef void segsim_tracer(void *context, int64_t from_ns, int64_t to_ns, double com, double seg,
                           double across);
/* Gives the levels that an element has had, step by step, and returns how many there were. */
SEGSIM_API int segsim_trace(segsim_board *board, int element, enum segsim_trace trace,
                            segsim_tracer *tracer, void *context);

/*
 * A board keeps a history of its last 6 pictures. This begins it afresh with room for `count`, up
 * to a million. `changed` is told of each new picture, and may be NULL. With it, no blink is
 * skipped.
 */
SEGSIM_API int segsim_keep_history(segsim_board *board, size_t count,
                                   void (*changed)(void *context, size_t index), void *context);
/* How many pictures the history holds, and when one appeared. The oldest is first. */
SEGSIM_API size_t segsim_history_count(const segsim_board *board);
SEGSIM_API int64_t segsim_history_time(const segsim_board *board, size_t index);

/* The string lasts until the next call. */
enum segsim_history_string {
    SEGSIM_HISTORY_TEXT,
    SEGSIM_HISTORY_SUMMARY /* for people: the text, and the other elements that were lit */
};

/* It lasts until the next call. */
SEGSIM_API const char *segsim_history_string(segsim_board *board, size_t index,
                                             enum segsim_history_string which);
/* Whether an element was lit in one of those pictures. */
SEGSIM_API int segsim_history_is_lit(const segsim_board *board, size_t index, int element);

/*
 * A picture as the meters have just read it. `darkness` and `is_lit` have an entry for each index
 * of segsim_element(); the darkness is the one that the liquid is heading for. If whole blinks were
 * skipped since the last picture, `skipped_ns` is when they began; else it is SEGSIM_NEVER.
 */
typedef void segsim_picture_taker(void *context, const char *text, const double *darkness,
                                  const uint8_t *is_lit, int64_t skipped_ns);
/*
 * Has the function called whenever the picture or a light may have changed. This changes no result.
 * The function may ask for the time, the lights and the findings, but not about elements. Of a long
 * wait it sees the start and the last `blinks` blinks. NULL stops it.
 */
SEGSIM_API int segsim_set_picture_taker(segsim_board *board, segsim_picture_taker *take,
                                        void *context, unsigned blinks);

/* What can be written to a stream. */
enum segsim_record {
    SEGSIM_RECORD_VCD,
    SEGSIM_RECORD_GTKW,    /* GTKWave's view of the VCD; `path` is that of the VCD */
    SEGSIM_RECORD_SCENARIO /* the traffic and the final picture; `path` is where it will be kept */
};

/* Sets the time step of the VCD that is attached next, and whether it has the chips' registers. */
SEGSIM_API int segsim_shape_dump(segsim_board *board, int64_t step_ns, int with_registers);
/*
 * Has that VCD cover only this span, whose end may be SEGSIM_NEVER. Time outside it is skipped as
 * with no dump. If the run ends before the span, the dump holds the run's last moment.
 */
SEGSIM_API int segsim_set_dump_span(segsim_board *board, int64_t from_ns, int64_t to_ns);
/* Writes a record to a stream, from now until segsim_detach_streams(). */
SEGSIM_API int segsim_attach_stream(segsim_board *board, enum segsim_record record, FILE *stream,
                                    const char *path);
/*
 * Completes all records, and leaves their streams open. Returns 0, or the errno of a write of VCD
 * that failed.
 */
SEGSIM_API int segsim_detach_streams(segsim_board *board);

/*
 * Writes a deck for ngspice, with the pins' last drive period, the chips' output resistance and the
 * glass. The deck prints the RMS voltage across each element in `probes`, a list that ends with
 * NULL. With none, it takes one element that is lit and one that is not. It is an error if the
 * display is off, or has not yet run for a whole period.
 */
SEGSIM_API int segsim_write_spice(segsim_board *board, const char *const *probes, FILE *stream);
/*
 * The same, to a file. An earlier file is replaced only by a complete one, and the glass's own file
 * never.
 */
SEGSIM_API int segsim_save_spice(segsim_board *board, const char *const *probes, const char *path);

#ifdef __cplusplus
}
#endif

#endif
