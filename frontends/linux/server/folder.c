#include "frontends/linux/server/folder.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* LD_PRELOAD cannot hold a space or a colon, nor a socket's address a long path. */
static bool make_empty(struct folder *folder)
{
    const char *parent = getenv("TMPDIR");
    if (!parent || *parent != '/' || strpbrk(parent, " :") || strlen(parent) > 60 ||
        access(parent, W_OK) != 0)
        parent = "/tmp";
    snprintf(folder->path, sizeof folder->path, "%.60s/segsim-XXXXXX", parent);
    if (mkdtemp(folder->path))
        return true;
    folder->path[0] = '\0';
    return false;
}

static bool start_listening(const struct folder *folder, const char *name, int type, int *listener)
{
    const struct sockaddr_un address = folder_entry(folder->path, name);
    *listener = socket(AF_UNIX, type | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    return *listener >= 0 &&
           bind(*listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
           listen(*listener, SOMAXCONN) == 0;
}

bool folder_make(struct folder *folder, const char *library)
{
    folder->devices = folder->calls = -1;
    return make_empty(folder) &&
           start_listening(folder, DEVICES_SOCKET, SOCK_SEQPACKET, &folder->devices) &&
           start_listening(folder, CALLS_SOCKET, SOCK_STREAM, &folder->calls) &&
           symlink(library, folder_entry(folder->path, PRELOAD_NAME).sun_path) == 0;
}

void folder_remove(struct folder *folder)
{
    if (folder->devices >= 0)
        close(folder->devices);
    if (folder->calls >= 0)
        close(folder->calls);
    DIR *entries = opendir(folder->path);
    for (const struct dirent *entry = NULL; entries && (entry = readdir(entries));)
        unlinkat(dirfd(entries), entry->d_name, 0);
    if (entries)
        closedir(entries);
    rmdir(folder->path);
}
