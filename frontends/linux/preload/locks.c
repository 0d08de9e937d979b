/*
 * Wraps flock(), lockf() and fcntl(). A lock on a device is taken on its lock file instead, so the
 * kernel itself handles conflicts, waiting and signals.
 */
#include "frontends/linux/preload/preload.h"

#include <stdatomic.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* What a 32-bit program with a 64-bit time_t calls instead. */
int __fcntl_time64(int descriptor, int command, ...);

#define MAX_KEPT 32
#define ANY_ACCESS (-1)

/*
 * A process's record locks last only while it keeps the lock file open. The program may close
 * these descriptors and use their numbers again, so each is checked before it is used.
 */
static atomic_int kept[MAX_KEPT];
static atomic_uint kept_count;

static int find_kept(const char *path, int access)
{
    struct stat64 wanted;
    struct stat64 status;
    if (stat64(path, &wanted) != 0)
        return -1;
    for (unsigned i = 0; i < kept_count && i < MAX_KEPT; i++) {
        const int descriptor = kept[i];
        if (fstat64(descriptor, &status) == 0 && status.st_dev == wanted.st_dev &&
            status.st_ino == wanted.st_ino &&
            (access == ANY_ACCESS || (fcntl(descriptor, F_GETFL) & O_ACCMODE) == access))
            return descriptor;
    }
    return -1;
}

static int process_lock_file(const struct open_request *file)
{
    char path[LOCK_PATH_SIZE];
    lock_path(path, client_folder(), file->device, LOCKS_RECORD);
    int descriptor = find_kept(path, (int)(file->flags & O_ACCMODE));
    if (descriptor < 0 && (descriptor = open_lock_file(path, file)) >= 0)
        kept[kept_count++ % MAX_KEPT] = descriptor;
    return descriptor;
}

static void end_record_locks(const struct open_request *file)
{
    char path[LOCK_PATH_SIZE];
    const int cause = errno;
    lock_path(path, client_folder(), file->device, LOCKS_RECORD);
    const int descriptor = find_kept(path, ANY_ACCESS);
    if (descriptor >= 0)
        fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_UNLCK});
    errno = cause;
}

/* Closing any descriptor of a file ends the process's record locks on it. */
INTERPOSE int close(int descriptor)
{
    FIND_REAL(close);
    struct open_request file;
    if (kept_count > 0 && client_owns(descriptor, &file))
        end_record_locks(&file);
    return real(descriptor);
}

INTERPOSE int flock(int descriptor, int operation)
{
    FIND_REAL(flock);
    struct open_request file;
    if (!client_owns(descriptor, &file))
        return real(descriptor, operation);
    const int lock_file = client_lock_file(&file, LOCKS_FLOCK);
    return lock_file < 0 ? -1 : close_keeping_errno(lock_file, real(lock_file, operation));
}

#define INTERPOSE_LOCKF(name, type)                                                                \
    INTERPOSE int name(int descriptor, int command, type length)                                   \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        struct open_request file;                                                                  \
        if (client_owns(descriptor, &file) && (descriptor = process_lock_file(&file)) < 0)         \
            return -1;                                                                             \
        return real(descriptor, command, length);                                                  \
    }

INTERPOSE_LOCKF(lockf, off_t)
INTERPOSE_LOCKF(lockf64, off64_t)

/* The second three differ from the first on a 32-bit machine. */
static const int process_commands[] = {F_GETLK,   F_SETLK,   F_SETLKW,
                                       F_GETLK64, F_SETLK64, F_SETLKW64};

static bool is_process_lock(int command)
{
    for (size_t i = 0; i < sizeof process_commands / sizeof *process_commands; i++)
        if (command == process_commands[i])
            return true;
    return false;
}

static int control(__typeof__(&fcntl) real, int descriptor, int command, void *argument)
{
    const bool of_process = is_process_lock(command);
    const bool of_open_file =
        command == F_OFD_GETLK || command == F_OFD_SETLK || command == F_OFD_SETLKW;
    struct open_request file;
    if (!(of_process || of_open_file || command == F_GETFL) || !client_owns(descriptor, &file))
        return real(descriptor, command, argument);
    /* A socket is always open both ways. */
    if (command == F_GETFL)
        return (real(descriptor, command) & ~O_ACCMODE) | (int)(file.flags & (O_ACCMODE | O_PATH));
    const int lock_file =
        of_process ? process_lock_file(&file) : client_lock_file(&file, LOCKS_RECORD);
    if (lock_file < 0)
        return -1;
    const int result = real(lock_file, command, argument);
    return of_process ? result : close_keeping_errno(lock_file, result);
}

INTERPOSE_CONTROL(fcntl, fcntl64, int, control)
INTERPOSE_CONTROL(fcntl64, fcntl64, int, control)
INTERPOSE_CONTROL(__fcntl_time64, fcntl64, int, control)
