/* Decides whether a run's serial input comes from its scenario or from standard input. */
#ifndef FRONTENDS_MCU_SERIAL_SOURCE_H
#define FRONTENDS_MCU_SERIAL_SOURCE_H

#include "frontends/mcu/serial/standard_input.h"
#include "frontends/session/state.h"

/* All zero at first. */
struct serial_source {
    size_t namings; /* the namer adds one for each SEGSIM_MCU_SERIAL */
    bool is_scenario;
    struct standard_input input;
};

/* Call once the session is prepared. */
void serial_source_choose(struct serial_source *source, const struct session *session);

/* Whether more than what waits on the board may yet come. */
static inline bool serial_source_is_open(const struct serial_source *source)
{
    return source->is_scenario || source->input.kind != INPUT_ENDED;
}

#endif
