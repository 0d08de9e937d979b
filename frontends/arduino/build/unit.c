#include "frontends/arduino/build/unit.h"

#include "frontends/arduino/build/failure.h"
#include "frontends/arduino/build/headers.h"
#include "frontends/arduino/build/prototypes.h"
#include "support/units.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* Commands. */

static bool is_c(const struct compile_unit *unit)
{
    return unit->source && text_ends_with(unit->source, ".c");
}

static void add_library(struct strings *folders, const char *library)
{
    strings_add(folders, "%s", library);
    if (folder_has(library, "utility"))
        strings_add(folders, "%s/utility", library);
}

/* The folders on the include path. Only the core's own sources see its runtime. */
static void list_folders(const struct compile_unit *unit, const struct build_context *build,
                         struct strings *folders)
{
    if (unit->kind != CODE_OF_USER)
        strings_add(folders, "%s", build->core);
    for (const char *const *folder = build->board->folders + 1; *folder; folder++)
        strings_add(folders, "%s/%s", build->core, *folder);
    if (unit->library)
        add_library(folders, unit->library);
    strings_add_all(folders, strings_of(&unit->folders));
}

/* All of the command but its outputs. */
static void make_command(const struct compile_unit *unit, const struct build_context *build,
                         struct strings *command)
{
    struct strings folders = {0};
    compiler_add_compiling(&build->compiler, build->board, unit->kind, is_c(unit), command);
    list_folders(unit, build, &folders);
    for (size_t i = 0; i < folders.count; i++)
        strings_add(command, "-I%s", folders.at[i]);
    strings_free(&folders);
    if (unit->kind == CODE_OF_USER && !unit->library)
        strings_add(command, "-idirafter%s", build->sketch.folder);
    if (!unit->source) {
        strings_add(command, "-include%s/common/Arduino.h", build->core);
        for (size_t i = 0; i < build->sketch.tabs.count; i++)
            strings_add(command, "-include%s", build->sketch.tabs.at[i]);
    }
    strings_add(command, is_c(unit) ? "-xc" : "-xc++");
    strings_add(command, "%s", unit->source ? unit->source : "/dev/null");
}

/* Names in the cache. */

static uint64_t hash_command(const struct compile_unit *unit, const struct build_context *build)
{
    struct strings command = {0};
    make_command(unit, build, &command);
    const uint64_t hash = hash_strings(build->compiler.identity, strings_of(&command));
    strings_free(&command);
    return hash;
}

static char *record_path(const struct compile_unit *unit, const struct build_context *build)
{
    const struct compile_unit at_first = {
        .source = unit->source, .library = unit->library, .kind = unit->kind};
    return cache_path(build->cache, hash_command(&at_first, build), ".record");
}

/* The names of all headers within reach count, since a new one may hide one that was read. */
static uint64_t hash_inputs(const struct compile_unit *unit, const struct build_context *build)
{
    struct strings folders = {0};
    struct strings headers = {0};
    list_folders(unit, build, &folders);
    char *own = folder_of(unit->source ? unit->source : build->sketch.tabs.at[0]);
    strings_add(&folders, "%s", own);
    for (size_t i = 0; i < folders.count; i++)
        folder_list(folders.at[i], FILES_HEADERS, &headers);
    uint64_t hash = hash_strings(hash_command(unit, build), strings_of(&headers));
    for (size_t i = 0; i < unit->inputs.count; i++)
        hash = hash_file(hash, unit->inputs.at[i]);
    free(own);
    strings_free(&folders);
    strings_free(&headers);
    return hash;
}

/* Returns whether that has brought a new folder. */
static bool add_missed(struct compile_unit *unit, const struct build_context *build,
                       const char *header)
{
    char *folder = header_find(build, header);
    const bool is_new = folder && !strings_have(&unit->folders, folder);
    if (is_new) {
        strings_add(&unit->missed, "%s", header);
        strings_add(&unit->folders, "%s", folder);
    }
    free(folder);
    return is_new;
}

/* A record has a line "?HEADER" for each header that was missed, and then one for each input. */
bool unit_look_up(struct compile_unit *unit, const struct build_context *build)
{
    struct text record = {0};
    char *path = record_path(unit, build);
    bool is_found = cache_has(path) && file_read(path, &record);
    for (char *rest = record.chars, *line = NULL; is_found && (line = strsep(&rest, "\n"));) {
        if (*line == '?')
            is_found = add_missed(unit, build, line + 1);
        else if (*line)
            strings_add(&unit->inputs, "%s", line);
    }
    unit->object = is_found ? cache_path(build->cache, hash_inputs(unit, build), ".o") : NULL;
    if (!unit->object || !cache_has(unit->object)) {
        strings_free(&unit->missed);
        strings_free(&unit->folders);
        strings_free(&unit->inputs);
        free(unit->object);
        unit->object = NULL;
    }
    text_free(&record);
    free(path);
    return unit->object != NULL;
}

static bool write_record(const struct compile_unit *unit, const struct build_context *build)
{
    struct text record = {0};
    char *path = record_path(unit, build);
    for (size_t i = 0; i < unit->missed.count; i++)
        text_add(&record, "?%s\n", unit->missed.at[i]);
    for (size_t i = 0; i < unit->inputs.count; i++)
        text_add(&record, "%s\n", unit->inputs.at[i]);
    const bool is_written = !record.failed && file_replace(path, text_chars(&record));
    text_free(&record);
    free(path);
    return is_written;
}

/* Compiling. */

bool unit_start(struct compile_unit *unit, const struct build_context *build, struct error *error)
{
    struct strings command = {0};
    if (!unit->draft)
        unit->draft = cache_draft(build->cache, "");
    if (unit->is_preprocessed) {
        compiler_add_compiling(&build->compiler, build->board, unit->kind, false, &command);
        strings_add(&command, "%s.ii", unit->draft);
    } else {
        clock_gettime(CLOCK_REALTIME, &unit->began);
        make_command(unit, build, &command);
        strings_add_all(&command, (const char *const[]){"-MD", "-MTunit", NULL});
        strings_add(&command, "-MF%s.d", unit->draft);
    }
    const bool makes_object = unit->source || unit->is_preprocessed;
    strings_add(&command, makes_object ? "-c" : "-E");
    strings_add(&command, "-o%s%s", unit->draft, makes_object ? ".o" : ".ii");
    const bool has_started = tool_start(&unit->run, &command, error);
    strings_free(&command);
    return has_started;
}

/* The compiler writes a rule for make, with a backslash before a space or a #, and $ twice. */
static bool read_inputs(struct compile_unit *unit)
{
    struct text rule = {0};
    struct text name = {0};
    char *path = string_of_format("%s.d", unit->draft);
    const char *at = file_read(path, &rule) ? text_after(text_chars(&rule), "unit:") : NULL;
    for (; at && *at; at++) {
        const bool is_escaped =
            (*at == '\\' && at[1] && strchr(" \t#", at[1])) || text_after(at, "$$");
        at += is_escaped;
        if (is_escaped || !(strchr(" \n", *at) || text_after(at, "\\\n"))) {
            text_add_bytes(&name, at, 1);
        } else if (name.length) {
            strings_add(&unit->inputs, "%s", name.chars);
            text_clear(&name);
        }
    }
    text_free(&rule);
    text_free(&name);
    free(path);
    return at != NULL;
}

static bool fail_to_write(const struct build_context *build, struct error *error)
{
    return FAIL(error, "cannot write in '%.300s': %s", build->cache, strerror(errno));
}

static bool add_prototypes(const struct compile_unit *unit, const struct build_context *build,
                           struct error *error)
{
    struct text code = {0};
    struct text result = {0};
    char *path = string_of_format("%s.ii", unit->draft);
    const bool is_read = file_read(path, &code);
    if (is_read)
        prototypes_insert(text_chars(&code), &result);
    const bool is_done = is_read && !result.failed && file_replace(path, text_chars(&result));
    if (!is_read && errno == EFBIG)
        error_set(error, "%.300s with its headers is larger than the limit of %d MiB",
                  short_path(build->sketch.tabs.at[0]), LARGEST_FILE_MIB);
    else if (!is_done)
        fail_to_write(build, error);
    text_free(&code);
    text_free(&result);
    free(path);
    return is_done;
}

static bool has_changed_meanwhile(const struct compile_unit *unit)
{
    const int64_t began_ns = SECONDS(unit->began.tv_sec) + unit->began.tv_nsec;
    struct stat status;
    for (size_t i = 0; i < unit->inputs.count; i++)
        if (stat(unit->inputs.at[i], &status) != 0 ||
            (S_ISREG(status.st_mode) &&
             SECONDS(status.st_ctim.tv_sec) + status.st_ctim.tv_nsec > began_ns))
            return true;
    return false;
}

/* If a file has changed since the compiler began, the object gets a name that no run looks for. */
static bool store(struct compile_unit *unit, const struct build_context *build)
{
    if (!read_inputs(unit))
        return false;
    const uint64_t hash = hash_inputs(unit, build);
    char *draft = string_of_format("%s.o", unit->draft);
    unit->object = cache_path(build->cache,
                              has_changed_meanwhile(unit) ? hash_string(hash, draft) : hash, ".o");
    const bool is_stored = rename(draft, unit->object) == 0 && write_record(unit, build);
    free(draft);
    return is_stored;
}

bool unit_continue(struct compile_unit *unit, const struct build_context *build,
                   struct error *error)
{
    struct text output = {0};
    bool good = tool_finish(&unit->run, &output);
    if (!good) {
        char *header = failure_missing_header(text_chars(&output));
        good = header && add_missed(unit, build, header)
                   ? unit_start(unit, build, error)
                   : failure_explain(build, text_chars(&output), error);
        free(header);
    } else if (!unit->source && !unit->is_preprocessed) {
        unit->is_preprocessed = true;
        good = add_prototypes(unit, build, error) && unit_start(unit, build, error);
    } else {
        good = store(unit, build) || fail_to_write(build, error);
    }
    text_free(&output);
    return good;
}

void unit_free(struct compile_unit *unit)
{
    static const char *const suffixes[] = {".o", ".ii", ".d"};
    struct text output = {0};
    if (unit->run.process)
        tool_finish(&unit->run, &output);
    for (size_t i = 0; unit->draft && i < COUNT_OF(suffixes); i++) {
        char *path = string_of_format("%s%s", unit->draft, suffixes[i]);
        remove(path);
        free(path);
    }
    text_free(&output);
    strings_free(&unit->missed);
    strings_free(&unit->folders);
    strings_free(&unit->inputs);
    free(unit->source);
    free(unit->library);
    free(unit->object);
    free(unit->draft);
}
