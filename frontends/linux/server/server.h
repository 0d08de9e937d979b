/* segsim's end of protocol.h. It also keeps the board's time in step with the program's. */
#ifndef FRONTENDS_LINUX_SERVER_SERVER_H
#define FRONTENDS_LINUX_SERVER_SERVER_H

#include "frontends/linux/preload_check.h"
#include "frontends/linux/server/gpio_chip.h"
#include "support/error.h"

#include <segsim/segsim.h>

struct server;

/* Makes the private folder, with its sockets and a link to the library. NULL with an error. */
struct server *server_open(segsim_board *board, struct gpio_chip *gpio, const char *library,
                           struct error *error);
void server_close(struct server *server);
const char *server_folder(const struct server *server);

/*
 * Waits a few milliseconds at most, and serves what comes, letting the board run towards until_ns.
 * Returns whether anything is still waiting to be served.
 */
bool server_serve(struct server *server, int64_t until_ns);

/* From now on every call fails with ENODEV. */
void server_unplug(struct server *server);

/* What the last call of server_serve() has met. */
struct server_news {
    const char *refusal; /* why an open was refused, the first time in a run; or NULL */
    enum bypass bypass;  /* how a program that a child starts would bypass the library */
    char program[256];
};

const struct server_news *server_news(const struct server *server);

#endif
