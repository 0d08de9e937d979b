#include "frontends/linux/server/open_files.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>

/* Kept free, so that segsim can still serve calls and refuse opens if the program leaks files. */
#define SPARE_DESCRIPTORS 8

/* A new descriptor has the lowest free number, so the highest are spare if none is ever kept. */
static bool may_keep(int descriptor)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 ||
        (rlim_t)descriptor + SPARE_DESCRIPTORS < limit.rlim_cur)
        return true;
    errno = EMFILE;
    return false;
}

void close_if_open(int descriptor)
{
    if (descriptor >= 0)
        close(descriptor);
}

bool open_files_init(struct open_files *files)
{
    files->watch = epoll_create1(EPOLL_CLOEXEC);
    return files->watch >= 0 && may_keep(files->watch);
}

void open_files_free(struct open_files *files)
{
    while (files->newest)
        open_files_remove(files, files->newest);
    close_if_open(files->watch);
}

int open_files_add(struct open_files *files, int connection, const struct open_request *request)
{
    if (!may_keep(connection))
        return EMFILE;
    struct open_file *file = malloc(sizeof *file);
    struct epoll_event event = {EPOLLIN, {.ptr = file}};
    if (!file || epoll_ctl(files->watch, EPOLL_CTL_ADD, connection, &event) != 0) {
        free(file);
        return ENOMEM;
    }
    *file = (struct open_file){.older = files->newest,
                               .connection = connection,
                               .lock_files = {-1, -1},
                               .request = *request};
    files->newest = file;
    return 0;
}

void open_files_remove(struct open_files *files, struct open_file *file)
{
    struct open_file **link = &files->newest;
    while (*link != file)
        link = &(*link)->older;
    *link = file->older;
    gpio_file_close(&file->gpio);
    epoll_ctl(files->watch, EPOLL_CTL_DEL, file->connection, NULL);
    close(file->connection);
    for (unsigned i = 0; i < LOCK_FAMILIES; i++)
        close_if_open(file->lock_files[i]);
    free(file);
}

struct open_file *open_files_find(const struct open_files *files, uint64_t handle)
{
    struct open_file *file = files->newest;
    while (file && file->request.handle != handle)
        file = file->older;
    return file;
}

struct open_file *open_files_next_ready(const struct open_files *files)
{
    struct epoll_event event;
    return epoll_wait(files->watch, &event, 1, 0) == 1 ? event.data.ptr : NULL;
}

int open_file_lock_file(struct open_file *file, const char *folder, enum lock_family family)
{
    char path[LOCK_PATH_SIZE];
    if (file->lock_files[family] >= 0)
        return file->lock_files[family];
    lock_path(path, folder, file->request.device, family);
    const int opened = open_lock_file(path, &file->request);
    if (opened < 0 || may_keep(opened))
        return file->lock_files[family] = opened;
    close(opened);
    errno = EMFILE;
    return -1;
}
