/* The span of time that a dump covers. Outside it nothing listens, so time is skipped. */
#ifndef SIM_BOARD_DUMP_SPAN_H
#define SIM_BOARD_DUMP_SPAN_H

#include "sim/board/state.h"

/* Call when a dump has been opened, and then at records.due_ns. */
void dump_span_run(struct segsim_board *board);
/* Ends it now at the latest. If the span has not begun, the dump holds only this moment. */
void dump_span_end(struct segsim_board *board);

#endif
