/* Why the glass is blank: the first broken link on the way from the supplies to the liquid. */
#ifndef SIM_DIAGNOSIS_BLANK_H
#define SIM_DIAGNOSIS_BLANK_H

#include "sim/diagnosis/blank_history.h"
#include "sim/diagnosis/monitor.h"

struct blank {
    const char *cause; /* NULL if something is lit */
    int64_t since_ns;
    struct text message;
};

/* `blank` is zero or has been used before. Its message is the caller's to free. */
void blank_explain(struct blank *blank, struct blank_history *blank_history,
                   const struct monitor *monitor);
/* Raises what only a chip's last state shows: a display that never came on, or is on off the glass.
 */
void blank_conclude(struct blank_history *blank_history, const struct monitor *monitor,
                    unsigned chip);

#endif
