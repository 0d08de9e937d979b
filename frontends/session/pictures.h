/* A session's pictures and its window. */
#ifndef FRONTENDS_SESSION_PICTURES_H
#define FRONTENDS_SESSION_PICTURES_H

#include "frontends/session/file_conflicts.h"
#include "frontends/session/state.h"

/* `screenshot` and `expect image`, as a segsim_host. */
int pictures_serve(struct session *session, enum segsim_request request, const char *path,
                   double tolerance);
/* Loads any artwork, so that a bad file is found before the run. */
bool pictures_prepare(struct session *session, struct error *error);
/* Claims the files that artwork links to. */
bool pictures_claim_links(struct claims *claims, segsim_board *board, struct error *error);
/* Claims the pictures that a failed `expect image` leaves. */
bool pictures_claim_evidence(struct claims *claims, const char *reference, struct error *error);
void pictures_free(struct session *session);
/* Either stream may be NULL. */
bool pictures_write(struct session *session, FILE *png, FILE *svg, struct error *error);
/* The file of --scope. */
bool pictures_write_scope(struct session *session, FILE *stream, struct error *error);

bool pictures_open_window(struct session *session, struct error *error);
/* Gives the time up to which the board may run. False once the window is closed. */
bool pictures_pace_window(struct session *session, int64_t *until_ns);
void pictures_close_window(struct session *session);

#endif
