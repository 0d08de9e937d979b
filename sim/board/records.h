/* Attaches the recorders of sim/record/ to a board. Errors are left in the board. */
#ifndef SIM_BOARD_RECORDS_H
#define SIM_BOARD_RECORDS_H

#include "sim/board/state.h"

void records_init(struct segsim_board *board);
/* Completes a dump that was given a path. It writes to no stream, since that may be closed. */
void records_free(struct segsim_board *board);

bool records_attach_stream(struct segsim_board *board, enum segsim_record record, FILE *stream,
                           const char *path);
/* Returns 0, or the errno of the dump's first write that failed. */
int records_detach_streams(struct segsim_board *board);

/* A dump with its view beside it. Neither file is replaced before it is completed. */
bool records_open_files(struct segsim_board *board, const char *path);
bool records_complete_files(struct segsim_board *board);
/* Attaches the dump and the view of an open set. With a `converter`, the VCD goes there. */
bool records_attach_files(struct segsim_board *board, const struct file_set *files,
                          FILE *converter);

#endif
