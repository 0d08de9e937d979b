/* Programs may be larger than a 32-bit off_t. */
#define _FILE_OFFSET_BITS 64 /* NOLINT(bugprone-reserved-identifier,cert-*) */

#include "frontends/linux/preload_check.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_INTERPRETERS 4

/* Go's linker leaves two marks that outlast `strip`: a note, and a block among the variables. */
#define GO_NOTE_OWNER "Go\0"
#define GO_BUILD_INFO "\xff Go buildinf:"
#define GO_BUILD_INFO_ALIGNMENT 16

struct image {
    const char *bytes;
    size_t size;
};

bool is_runnable(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

bool find_in_folders(const char *folders, const char *name, char *found)
{
    for (const char *at = folders;; at++) {
        const size_t length = strcspn(at, ":");
        if (length + strlen(name) < PATH_MAX) {
            stpcpy(stpcpy(mempcpy(found, at, length), length ? "/" : "./"), name);
            if (is_runnable(found))
                return true;
        }
        at += length;
        if (!*at)
            return false;
    }
}

static bool holds(struct image image, uint64_t offset, uint64_t size)
{
    return offset <= image.size && size <= image.size - offset;
}

static bool take(struct image image, uint64_t offset, void *into, size_t size)
{
    return holds(image, offset, size) && memcpy(into, image.bytes + offset, size);
}

static bool has_at(struct image image, uint64_t offset, const char *mark, size_t size)
{
    return holds(image, offset, size) && memcmp(image.bytes + offset, mark, size) == 0;
}

/* Reads a program header of either ELF class, since a 64-bit machine runs 32-bit programs too. */
static bool take_segment(struct image image, unsigned index, Elf64_Phdr *segment)
{
    Elf64_Ehdr wide;
    Elf32_Ehdr narrow;
    Elf32_Phdr entry;
    if (image.bytes[EI_CLASS] == ELFCLASS64)
        return take(image, 0, &wide, sizeof wide) && index < wide.e_phnum &&
               take(image, wide.e_phoff + index * sizeof *segment, segment, sizeof *segment);
    if (!take(image, 0, &narrow, sizeof narrow) || index >= narrow.e_phnum ||
        !take(image, narrow.e_phoff + index * sizeof entry, &entry, sizeof entry))
        return false;
    *segment = (Elf64_Phdr){.p_type = entry.p_type,
                            .p_flags = entry.p_flags,
                            .p_offset = entry.p_offset,
                            .p_filesz = entry.p_filesz};
    return true;
}

static uint64_t padded(uint64_t size, unsigned alignment)
{
    return (size + alignment - 1) / alignment * alignment;
}

static bool has_go_note(struct image notes)
{
    Elf32_Nhdr note;
    for (uint64_t at = 0; take(notes, at, &note, sizeof note);
         at += sizeof note + padded(note.n_namesz, 4) + padded(note.n_descsz, 4))
        if (note.n_namesz && has_at(notes, at + sizeof note, GO_NOTE_OWNER, sizeof GO_NOTE_OWNER))
            return true;
    return false;
}

/* A program that only mentions the mark has it in a read-only segment, which is not searched. */
static bool has_go_mark(struct image image, const Elf64_Phdr *segment)
{
    if (!holds(image, segment->p_offset, segment->p_filesz))
        return false;
    if (segment->p_type == PT_NOTE)
        return has_go_note(
            (struct image){image.bytes + segment->p_offset, (size_t)segment->p_filesz});
    if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_W))
        return false;
    for (uint64_t at = padded(segment->p_offset, GO_BUILD_INFO_ALIGNMENT);
         at < segment->p_offset + segment->p_filesz; at += GO_BUILD_INFO_ALIGNMENT)
        if (has_at(image, at, GO_BUILD_INFO, sizeof GO_BUILD_INFO - 1))
            return true;
    return false;
}

/* Go comes first, since the advice for the other causes would not help it. */
static enum bypass bypass_of_elf(struct image image)
{
    Elf64_Phdr segment;
    bool is_dynamic = false;
    for (unsigned i = 0; take_segment(image, i, &segment); i++) {
        if (has_go_mark(image, &segment))
            return BYPASS_GO;
        is_dynamic |= segment.p_type == PT_INTERP;
    }
    if (image.bytes[EI_CLASS] != (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32))
        return BYPASS_FOREIGN;
    return is_dynamic ? BYPASS_NONE : BYPASS_STATIC;
}

static enum bypass bypass_of_open_elf(int file, size_t size)
{
    void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    if (bytes == MAP_FAILED)
        return BYPASS_UNKNOWN;
    const enum bypass bypass = bypass_of_elf((struct image){bytes, size});
    munmap(bytes, size);
    return bypass;
}

/* Leaves the file's first bytes in `start`. */
static enum bypass bypass_of_file(const char *path, char start[INTERPRETER_SIZE])
{
    struct stat status;
    enum bypass bypass = BYPASS_NONE;
    memset(start, 0, INTERPRETER_SIZE);
    if (stat(path, &status) != 0)
        return BYPASS_UNKNOWN;
    /* The kernel will refuse it, and opening it might wait or have effects. */
    if (!S_ISREG(status.st_mode))
        return BYPASS_NONE;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        bypass = BYPASS_UNKNOWN;
    else if (read(file, start, INTERPRETER_SIZE - 1) >= (ssize_t)sizeof(Elf32_Ehdr) &&
             memcmp(start, ELFMAG, SELFMAG) == 0)
        bypass = bypass_of_open_elf(file, (size_t)status.st_size);
    const int cause = errno;
    if (file >= 0)
        close(file);
    errno = cause;
    const bool sets_id = ((status.st_mode & S_ISUID) && status.st_uid != getuid()) ||
                         ((status.st_mode & S_ISGID) && status.st_gid != getgid());
    return sets_id && bypass != BYPASS_GO ? BYPASS_SET_ID : bypass;
}

enum bypass bypass_of(const char *path, char interpreter[INTERPRETER_SIZE])
{
    char start[INTERPRETER_SIZE];
    *interpreter = '\0';
    for (unsigned depth = 0; depth <= MAX_INTERPRETERS; depth++) {
        const enum bypass bypass = bypass_of_file(depth ? interpreter : path, start);
        if (bypass != BYPASS_NONE || memcmp(start, "#!", 2) != 0)
            return bypass;
        const char *name = start + 2 + strspn(start + 2, " \t");
        *(char *)mempcpy(interpreter, name, strcspn(name, " \t\n")) = '\0';
        if (!*interpreter)
            break;
    }
    return BYPASS_NONE;
}

const char *bypass_cause(enum bypass bypass)
{
    return bypass == BYPASS_GO ? "is written in Go, which makes its own system calls however it "
                                 "is linked"
           : bypass == BYPASS_SET_ID  ? "is set-user-ID or set-group-ID"
           : bypass == BYPASS_FOREIGN ? "is built for another kind of machine"
                                      : "is statically linked";
}

const char *bypass_advice(enum bypass bypass)
{
    return bypass == BYPASS_GO ? ". Give its driver a bus that calls libsegsim through cgo, or "
                                 "that prints a scenario for 'segsim run'"
           : bypass == BYPASS_STATIC ? ", so link it dynamically against the C library"
                                     : "";
}
