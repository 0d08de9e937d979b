/* The private folder through which the program finds segsim. */
#ifndef FRONTENDS_LINUX_SERVER_FOLDER_H
#define FRONTENDS_LINUX_SERVER_FOLDER_H

#include "frontends/linux/protocol.h"

struct folder {
    char path[FOLDER_SIZE];
    int devices, calls; /* the sockets that listen */
};

/* With its sockets and a link to the library. False with errno; it is to be removed either way. */
bool folder_make(struct folder *folder, const char *library);
void folder_remove(struct folder *folder);

#endif
