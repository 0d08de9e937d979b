/*
 * One board from power-on to its verdict. Every command goes through a session, and they differ
 * only in where the traffic comes from. The owner calls these functions in the order in which they
 * stand.
 */
#ifndef FRONTENDS_SESSION_SESSION_H
#define FRONTENDS_SESSION_SESSION_H

#include "frontends/report/run.h"
#include "frontends/session/settings.h"

/* Firmware, a program or a capture. It begins once the chips' power-on wait is over. */
struct traffic {
    void *context;
    /* Optional: called first, when nothing is left that could keep the run from starting. */
    bool (*begin)(void *context, struct error *error);
    /*
     * Runs it, and the board, towards until_ns. It returns at least every few hundredths of a
     * second, and may overshoot by a transfer.
     */
    bool (*run)(void *context, int64_t until_ns, bool *ended, struct error *error);
    /* Optional: called once it runs no more, to raise the findings that only it can know of. */
    void (*diagnose)(void *context);
    /* Optional: called when the run is over, however that came about. */
    bool (*release)(void *context, struct error *error);
    /* Optional: how much is done, from 0 to 1. */
    double (*progress)(void *context);
    /* For traffic that may never end: how long to run when nothing else says. */
    int64_t default_ns;
};

struct session {
    struct session_settings settings;
    struct run run;
    bool has_used_chips, has_used_glass; /* of the settings */

    const struct traffic *traffic; /* or NULL */
    bool traffic_runs, traffic_was_stopped;
    bool scenario_has_waits;
    int64_t end_ns;
    const char *end_cause;
    int64_t cutoff_ns;  /* when traffic that has not ended is stopped */
    int64_t settled_ns; /* when the display has settled after it */
};

/* Reads everything and builds the board. Close the session whatever this returns. */
bool session_open(struct session *session, const struct session_settings *settings,
                  struct error *error);
/* `traffic` may be NULL. */
bool session_begin(struct session *session, const struct traffic *traffic, struct error *error);
/* Runs one statement, or lets some time pass, no further than limit_ns. */
bool session_step(struct session *session, int64_t limit_ns, bool *is_over, struct error *error);
/* Stops the traffic where it is. The session need not be over. */
bool session_end(struct session *session, struct error *error);
/* Call for every session that has begun, also after an error. */
bool session_release_traffic(struct session *session, struct error *error);
/* Gives the run its verdict. `signal` is the number of one that interrupted it, or 0. */
bool session_conclude(struct session *session, int signal, struct error *error);
void session_close(struct session *session);

/* From 0 to 1, or negative if that is unknown. */
double session_progress(const struct session *session);
/* For the traffic: tells the user something that is no finding. */
void session_note(const struct session *session, const char *format, ...) PRINTF_LIKE(2);
/* For the traffic: ends the run now, unless it stays open. `cause` is such as "the crash". */
void session_cut_short(struct session *session, const char *cause);

#endif
