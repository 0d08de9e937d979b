/* Finds every file that a run reads, and the pictures that its scenarios write. */
#ifndef FRONTENDS_SESSION_INPUTS_H
#define FRONTENDS_SESSION_INPUTS_H

#include "frontends/session/file_conflicts.h"
#include "frontends/session/state.h"

bool inputs_claim_glass(struct claims *claims, segsim_board *board, struct error *error);
bool inputs_claim_sessions(struct claims *claims, const struct session *sessions, size_t count,
                           struct error *error);

#endif
