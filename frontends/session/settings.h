/* All that the owner of a session decides. Whatever it points to must outlast the session. */
#ifndef FRONTENDS_SESSION_SETTINGS_H
#define FRONTENDS_SESSION_SETTINGS_H

#include <segsim/mcu.h>
#include <segsim/scenario.h>

#include <stdbool.h>

/* Descriptions as the library takes them. */
struct setting {
    const char *label;         /* what the user knows it as, for messages */
    const char *const *values; /* ends with NULL; or is NULL */
};

/* For firmware: who names the pins in a scenario, and hears of them. */
struct session_mcu {
    void (*take_board)(void *context, segsim_board *board); /* before anything is put on it */
    segsim_namer *name;
    segsim_notifier *notify;
    void *context;
};

/* A session prints and draws nothing itself. Each function may be NULL. */
struct session_owner {
    void *context;
    void (*note)(void *context, const char *text);
    void (*log)(void *context, const char *line);
    void (*picture_changed)(void *context, size_t index); /* of the history */
    segsim_host *serve_picture;
};

struct session_settings {
    const char *name;            /* of the traffic; without traffic, a run has its scenario's */
    const char *scenario_path;   /* or NULL */
    struct setting chips, glass; /* for a scenario that has none of its own */
    struct setting devices, buttons, wires, probes, allowed_findings;
    const char *const *last_checks; /* expectations for the end */
    uint64_t seed;
    double celsius; /* or NAN */
    int64_t end_ns; /* or NEVER */
    const char *end_label;
    bool has_traffic, is_strict, keeps_history, steps_idle_time;
    bool stays_open;               /* without an end, it runs until its owner stops stepping it */
    const struct session_mcu *mcu; /* or NULL */
    struct session_owner owner;
};

#endif
