/*
 * Measures an oscilloscope's samples of COM and SEG pins, and compares them with a board. Add the
 * channels and their samples, call segsim_capture_measure(), and read the results.
 */
#ifndef SEGSIM_MEASURE_H
#define SEGSIM_MEASURE_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The samples of an oscilloscope's channels, and what was measured from them. */
typedef struct segsim_capture segsim_capture;

/*
 * Returns an empty capture, or NULL after an error. Its errors are left in the board, which needs
 * no chips and must outlast it.
 */
SEGSIM_API segsim_capture *segsim_capture_new(segsim_board *board);
/* Frees a capture. */
SEGSIM_API void segsim_capture_free(segsim_capture *capture);
/* The board that the capture was made with. */
SEGSIM_API segsim_board *segsim_capture_board(const segsim_capture *capture);

/* What a channel was connected to. */
enum segsim_role {
    SEGSIM_ROLE_NONE,
    SEGSIM_ROLE_COM,
    SEGSIM_ROLE_SEG
};

/* Returns the enum segsim_role that a name such as "COM", "BP0" or "SEG12 (V)" suggests. */
SEGSIM_API int segsim_role_of_name(const char *name);
/* Adds a channel, and returns its index. */
SEGSIM_API int segsim_capture_add_channel(segsim_capture *capture, const char *name,
                                          enum segsim_role role);
/*
 * Appends copies of samples to a channel. Each channel has its own times, which must not go back.
 */
SEGSIM_API int segsim_capture_add_samples(segsim_capture *capture, size_t channel,
                                          const double *seconds, const double *volts, size_t count);
/* Measures the samples. It fails if they are too short, too coarse or flat, or do not repeat. */
SEGSIM_API int segsim_capture_measure(segsim_capture *capture);
/*
 * Lets the board's glass settle, and compares the results with it. `elements` has the name of an
 * element for each of the first `count` pairs. The other pairs go by their channels' names.
 * Returns how many differences there are.
 */
SEGSIM_API int segsim_capture_compare(segsim_capture *capture, const char *const *elements,
                                      size_t count);

enum segsim_capture_number {
    SEGSIM_CAPTURE_FRAME_HZ,
    SEGSIM_CAPTURE_VLCD,
    SEGSIM_CAPTURE_MUX,     /* none if no mode fits */
    SEGSIM_CAPTURE_PERIODS, /* the whole drive periods that were integrated */
    SEGSIM_CAPTURE_FROM_SECONDS,
    SEGSIM_CAPTURE_TO_SECONDS,
    /* None before a comparison. */
    SEGSIM_CAPTURE_MODEL_FRAME_HZ,
    SEGSIM_CAPTURE_MODEL_VLCD,
    SEGSIM_CAPTURE_MODEL_MUX
};

/* The string lasts until the next measurement or comparison. */
enum segsim_capture_string {
    /* None if no mode fits. */
    SEGSIM_CAPTURE_BIAS,      /* "static" or "1/3" */
    SEGSIM_CAPTURE_INVERSION, /* "line" or "frame" */
    SEGSIM_CAPTURE_MODE,      /* "1:4, 1/3 bias, line inversion" */
    /* None before a comparison. */
    SEGSIM_CAPTURE_MODEL_BIAS,
    SEGSIM_CAPTURE_MODEL_INVERSION,
    SEGSIM_CAPTURE_MODEL_MODE,
    /* For people: a line for each. */
    SEGSIM_CAPTURE_NOTES,
    SEGSIM_CAPTURE_DIFFERENCES
};

SEGSIM_API double segsim_capture_number(const segsim_capture *capture,
                                        enum segsim_capture_number which);
/* It lasts until the next measurement or comparison. */
SEGSIM_API const char *segsim_capture_string(const segsim_capture *capture,
                                             enum segsim_capture_string which);

/* How many channels there are, and the name and the enum segsim_role of one. */
SEGSIM_API size_t segsim_channel_count(const segsim_capture *capture);
SEGSIM_API const char *segsim_channel_name(const segsim_capture *capture, size_t channel);
SEGSIM_API int segsim_channel_role(const segsim_capture *capture, size_t channel);
/* The nth voltage at which a channel settles, from the lowest; NAN past the last. */
SEGSIM_API double segsim_channel_level(const segsim_capture *capture, size_t channel, size_t index);
/* A channel's sample at a time. */
SEGSIM_API double segsim_channel_volts(const segsim_capture *capture, size_t channel,
                                       double seconds);
/*
 * What the model gives for the channel at that time. After a comparison the model is the board, and
 * before it the nearest drive mode.
 */
SEGSIM_API double segsim_channel_model_volts(const segsim_capture *capture, size_t channel,
                                             double seconds);

/* Each COM channel with each SEG channel: first all pairs of the first COM. */
enum segsim_pair_number {
    SEGSIM_PAIR_COM, /* the index of a channel */
    SEGSIM_PAIR_SEG,
    SEGSIM_PAIR_RMS,
    SEGSIM_PAIR_DC, /* of SEG - COM. It includes the offsets of both channels */
    /* None before a comparison. */
    SEGSIM_PAIR_MODEL_ELEMENT, /* its number in <segsim/glass.h> */
    SEGSIM_PAIR_MODEL_RMS
};

/* How many pairs there are. */
SEGSIM_API size_t segsim_pair_count(const segsim_capture *capture);
SEGSIM_API double segsim_pair_number(const segsim_capture *capture, size_t pair,
                                     enum segsim_pair_number which);

#ifdef __cplusplus
}
#endif

#endif
