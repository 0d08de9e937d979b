/*
 * The list of the firmware's mistakes. A repeat is only counted, so the list stays short however
 * long the run. When a root cause is found, it replaces those of its symptoms that are no more
 * severe.
 */
#ifndef SIM_FINDINGS_FINDINGS_H
#define SIM_FINDINGS_FINDINGS_H

#include "sim/findings/origins.h"
#include "sim/findings/position.h"

/* A finding with the key of an earlier one is a repeat of it. */
struct finding_key {
    enum finding_id id;
    const struct chip *chip; /* may be NULL */
    const char *text;        /* the message before its values are filled in */
    int subject;             /* the register, address or command that it is about */
};

struct finding_entry {
    struct finding_key key;
    enum severity severity;
    int64_t time_ns, last_ns; /* of the first and the last occurrence */
    uint64_t count;
    size_t line;                        /* the scenario's position at that time, or 0 */
    const struct segsim_origin *origin; /* or NULL */
    char *message;
    uint64_t explains; /* a bit for each id that is a symptom of it */
};

struct findings {
    const int64_t *now_ns;
    struct origins *origins;
    struct finding_entry *entries;
    size_t count, capacity;
    size_t line;
    const struct included_files *included;
    uint64_t allowed; /* a bit for each id that the user has lowered to a note */
    bool predicting;  /* a lookahead is running, so findings are predictions */
    bool out_of_memory;
    const char *timing_caveat; /* or NULL */

    uint64_t explained; /* a bit for each id that was left out as a symptom */
    /* Findings raised during a transfer are diagnosed at its end. held_from is the first. */
    bool holding;
    size_t held_from;
    /* Optional: looks for the root cause of the entries from index `from` on. */
    void (*find_cause)(void *context, size_t from);
    void *context;
    /* The messages of withdrawn symptoms, which a caller may still point to. */
    char **withdrawn;
    size_t withdrawn_count, withdrawn_capacity;
};

struct cause {
    enum finding_id id;
    enum severity severity;
    const struct chip *chip; /* NULL for all */
    int64_t time_ns;
    size_t line;
    uint64_t unexplained; /* a bit for each usual symptom that this cause does not explain */
    uint32_t place;       /* of the firmware's code behind it, or 0 */
};

void findings_free(struct findings *findings);
/* Lowers all findings with this id to notes, both past and future ones. */
void findings_allow(struct findings *findings, enum finding_id id);

/*
 * Adds a finding, or counts a repeat. The message reads "what happened; what to do", and the time
 * is inserted before the semicolon. The same format with another `subject` is listed separately.
 */
void findings_raise(struct findings *findings, enum severity severity, enum finding_id id,
                    const struct chip *chip, int subject, const char *format, ...) PRINTF_LIKE(6);

/* A warning and a note that have no subject. */
#define findings_warn(findings, id, chip, ...)                                                     \
    findings_raise(findings, SEVERITY_WARNING, id, chip, 0, __VA_ARGS__)
#define findings_remark(findings, id, chip, ...)                                                   \
    findings_raise(findings, SEVERITY_NOTE, id, chip, 0, __VA_ARGS__)
/* The same for a host's message, which is complete. Only the same message is a repeat. */
void findings_add(struct findings *findings, enum severity severity, enum finding_id id,
                  int64_t time_ns, const char *message);
/* Adds a finding that a chip's model in core/ has raised. */
void findings_take(struct findings *findings, const struct finding *finding);

/* Adds a root cause unless it is listed, and withdraws its symptoms from index `from` on. */
void findings_raise_cause(struct findings *findings, const struct cause *cause, size_t from,
                          const char *format, ...) PRINTF_LIKE(4);
/* Call at the beginning and the end of a transfer. Root causes are looked for only at its end. */
void findings_hold(struct findings *findings);
void findings_release(struct findings *findings);
/* How many entries, from the first, can no longer be withdrawn as symptoms. */
size_t findings_settled(const struct findings *findings);
/* The first entry that is a root cause for this chip, or NULL. */
const struct finding_entry *findings_cause(const struct findings *findings,
                                           const struct chip *chip);

/* Copies the list, so that predictions can be added to the copy alone. The messages are shared. */
bool findings_fork(struct findings *fork, const struct findings *findings);
/* Removes the first `shared` entries from a fork, which leaves those that were raised in it. */
void findings_keep_new(struct findings *fork, size_t shared);

size_t findings_warnings(const struct findings *findings);
/* Also true for a finding that was withdrawn or left out as a symptom. */
bool findings_have(const struct findings *findings, enum finding_id id);

#endif
