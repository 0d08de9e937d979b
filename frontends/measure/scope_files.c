#include "frontends/measure/scope_files.h"

#include "support/system.h"
#include "waveforms/capture/capture.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_FILES = 64,
    MAX_COLUMNS = 256,
    NAME_SIZE = 128,
};

struct scope_column {
    struct capture *file;
    size_t index;         /* among the channels of its file */
    char stem[NAME_SIZE]; /* of the file's name */
    char name[NAME_SIZE]; /* for the results; no other column has it */
    enum segsim_role role;
};

struct scope_reader {
    struct capture *files[MAX_FILES];
    size_t file_count;
    struct scope_column columns[MAX_COLUMNS];
    size_t column_count;
};

static const char *heading_of(const struct scope_column *column)
{
    return column->file->channels[column->index].name;
}

/* "Channel 1 (V)" is called "Channel 1". */
static void name_without_unit(const char *heading, char name[NAME_SIZE])
{
    static const char *const units[] = {"(V)", "(mV)", "[V]", "[mV]", " in V", " in mV"};
    size_t length = strlen(heading);
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (text_ends_with(heading, units[i]) && length > strlen(units[i]))
            length -= strlen(units[i]);
    while (length > 0 && is_blank(heading[length - 1]))
        length--;
    snprintf(name, NAME_SIZE, "%.*s", (int)length, heading);
}

/* "CH1", "ch 1", "Channel 1 (V)" and "1" all give "1". */
static void short_name(const char *heading, char key[NAME_SIZE])
{
    static const char *const prefixes[] = {"channel", "kanal", "canal", "chan", "ch", "c"};
    char plain[NAME_SIZE];
    size_t length = 0;
    name_without_unit(heading, plain);
    for (const char *at = plain; *at && *at != '('; at++)
        if (!strchr(" _-", *at))
            key[length++] = *at;
    /* Rigol writes CH1V. */
    length -= length > 1 && to_lower(key[length - 1]) == 'v' && is_digit(key[length - 2]);
    key[length] = '\0';
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        const char *rest = text_after(key, prefixes[i]);
        if (rest && (is_digit(*rest) || (strlen(rest) == 1 && i + 1 < COUNT_OF(prefixes)))) {
            memmove(key, rest, strlen(rest) + 1);
            return;
        }
    }
}

static bool open_file(struct scope_reader *reader, const char *path, int64_t sample_millihz,
                      struct error *error)
{
    if (reader->file_count == MAX_FILES)
        return FAIL(error, "there are more than the limit of %d files", MAX_FILES);
    struct capture *file =
        capture_open(path, (struct capture_options){sample_millihz, false, true, 0}, error);
    if (!file)
        return false;
    reader->files[reader->file_count++] = file;
    if (!capture_has_volts(file))
        return FAIL_AT(error, file->name, 0,
                       "this is not an oscilloscope's CSV file of times and volts; a logic "
                       "analyser's capture is for 'segsim replay'");
    if (file->channel_count > MAX_COLUMNS - reader->column_count)
        return FAIL_AT(error, file->name, 0, "there are more than the limit of %d columns",
                       MAX_COLUMNS);
    const char *base = system_file_name(file->name);
    for (size_t i = 0; i < file->channel_count; i++) {
        struct scope_column *column = &reader->columns[reader->column_count++];
        *column = (struct scope_column){.file = file, .index = i};
        snprintf(column->stem, NAME_SIZE, "%.*s", (int)strcspn(base, "."), base);
        name_without_unit(heading_of(column), column->name);
    }
    return true;
}

/* A file's name stands for its only channel if it says more, as com0.csv does. */
static void name_column(const struct scope_reader *reader, struct scope_column *column)
{
    const bool is_alone = column->file->channel_count == 1;
    size_t in_own_file = 0;
    size_t in_others = 0;
    for (size_t i = 0; i < reader->column_count; i++)
        if (text_equal(heading_of(&reader->columns[i]), heading_of(column)))
            ++*(reader->columns[i].file == column->file ? &in_own_file : &in_others);
    char own[NAME_SIZE];
    name_without_unit(heading_of(column), own);
    if (is_alone && segsim_role_of_name(column->stem) && !segsim_role_of_name(own))
        snprintf(column->name, NAME_SIZE, "%s", column->stem);
    else if (in_own_file > 1)
        snprintf(column->name, NAME_SIZE, "%.60s #%zu", own, column->index + 1);
    else if (in_others > 0 && is_alone)
        snprintf(column->name, NAME_SIZE, "%s", column->file->name);
    else if (in_others > 0)
        snprintf(column->name, NAME_SIZE, "%.80s:%.40s", column->file->name, own);
    text_make_printable(column->name);
}

static bool fail_with_channels(const struct scope_reader *reader, struct error *error)
{
    struct text list = {0};
    for (size_t i = 0; i < reader->column_count; i++)
        text_add(&list, "%s%s", i ? ", " : "", reader->columns[i].name);
    error_set(error, "%s; the channel%s %s", error->text,
              reader->column_count == 1 ? " is" : "s are", text_chars(&list));
    if (reader->file_count == 1)
        error_locate(error, reader->files[0]->name, 0);
    text_free(&list);
    return false;
}

static bool is_called(const struct scope_column *column, const char *word, bool exactly)
{
    char key[NAME_SIZE];
    char wanted[NAME_SIZE];
    if (exactly)
        return text_equal(word, column->name) || text_equal(word, heading_of(column));
    short_name(heading_of(column), key);
    short_name(word, wanted);
    return (*key && text_equal(key, wanted)) ||
           (column->file->channel_count == 1 &&
            (strcmp(word, column->file->name) == 0 || text_equal(word, column->stem) ||
             text_equal(word, system_file_name(column->file->name))));
}

/* Returns how many columns the word may mean, and sets *found to one of them. */
static size_t find_column(struct scope_reader *reader, const char *word,
                          struct scope_column **found)
{
    size_t count = 0;
    for (int exactly = 1; exactly >= 0 && count == 0; exactly--) {
        for (size_t i = 0; i < reader->column_count; i++) {
            if (is_called(&reader->columns[i], word, exactly)) {
                *found = &reader->columns[i];
                count++;
            }
        }
    }
    return count;
}

static bool choose(struct scope_reader *reader, const char *word, enum segsim_role role,
                   struct error *error)
{
    const char *flag = role == SEGSIM_ROLE_COM ? "--com" : "--seg";
    struct scope_column *column = NULL;
    const size_t count = find_column(reader, word, &column);
    if (count == 1 && !column->role) {
        column->role = role;
        return true;
    }
    error_set(error, "%s: '%.60s' %s", flag, word,
              count == 0   ? "is no channel"
              : count == 1 ? "is given twice"
                           : "may mean several channels");
    return fail_with_channels(reader, error);
}

/* Each value is a name, or a list of them with commas. */
static bool choose_all(struct scope_reader *reader, const char *const *values,
                       enum segsim_role role, struct error *error)
{
    bool good = true;
    for (; good && *values; values++) {
        struct scope_column *column = NULL;
        const char separator = find_column(reader, *values, &column) ? '\n' : ',';
        for (const char *at = *values; good && *at;) {
            char word[1024];
            text_take_field(&at, separator, word, sizeof word);
            good = choose(reader, text_trim(word), role, error);
        }
    }
    return good;
}

static bool choose_channels(struct scope_reader *reader, const struct scope_files *files,
                            struct error *error)
{
    bool has_com = false;
    for (size_t i = 0; i < reader->column_count; i++)
        name_column(reader, &reader->columns[i]);
    if (!choose_all(reader, files->coms, SEGSIM_ROLE_COM, error) ||
        !choose_all(reader, files->segs, SEGSIM_ROLE_SEG, error))
        return false;
    for (size_t i = 0; i < reader->column_count; i++) {
        struct scope_column *column = &reader->columns[i];
        const enum segsim_role role = (enum segsim_role)segsim_role_of_name(column->name);
        if (!column->role && !*(role == SEGSIM_ROLE_COM ? files->coms : files->segs))
            column->role = role;
        has_com |= column->role == SEGSIM_ROLE_COM;
    }
    if (has_com)
        return true;
    error_set(error, "say which channel is a COM and which a SEG, as in --com CH1 --seg CH2");
    return fail_with_channels(reader, error);
}

static bool read_file(struct scope_reader *reader, struct capture *file, segsim_capture *capture,
                      struct error *error)
{
    const segsim_board *board = segsim_capture_board(capture);
    size_t channels[CAPTURE_MAX_SELECTED] = {0};
    struct volts_sample sample = {0};
    for (size_t i = 0; i < reader->column_count; i++) {
        const struct scope_column *column = &reader->columns[i];
        if (column->file != file || !column->role)
            continue;
        const int channel = segsim_capture_add_channel(capture, column->name, column->role);
        if (!worked(channel, board, error))
            return false;
        channels[file->selected_count] = (size_t)channel;
        file->selected[file->selected_count++] = (struct capture_wire){column->index, 0};
    }
    for (bool got = file->selected_count > 0; got;) {
        if (!capture_next_volts(file, &sample, &got, error))
            return false;
        const double seconds = (double)sample.time_ns / 1e9;
        for (size_t i = 0; got && i < file->selected_count; i++) {
            const double volts = sample.volts[i];
            if (!worked(segsim_capture_add_samples(capture, channels[i], &seconds, &volts, 1),
                        board, error))
                return error_locate(error, file->name, 0), false;
        }
    }
    return true;
}

static void add_notes(const struct scope_reader *reader, struct text *notes)
{
    size_t unused = 0;
    for (size_t i = 0; i < reader->file_count; i++)
        if (!strstr(text_chars(notes), text_chars(&reader->files[i]->notes)))
            text_add(notes, "%s", text_chars(&reader->files[i]->notes));
    for (size_t i = 0; i < reader->column_count; i++)
        if (!reader->columns[i].role)
            text_add(notes, "%s%s",
                     unused++ ? ", " : "left out, since no --com or --seg names them: ",
                     reader->columns[i].name);
    if (unused)
        text_add(notes, "\n");
}

bool scope_files_read(const struct scope_files *files, segsim_capture *capture, struct text *notes,
                      struct error *error)
{
    struct scope_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return FAIL_MEMORY(error);
    bool good = true;
    for (const char *const *path = files->paths; good && *path; path++)
        good = open_file(reader, *path, files->sample_millihz, error);
    good = good && choose_channels(reader, files, error);
    for (size_t i = 0; good && i < reader->file_count; i++)
        good = read_file(reader, reader->files[i], capture, error);
    if (good)
        add_notes(reader, notes);
    for (size_t i = 0; i < reader->file_count; i++)
        capture_close(reader->files[i]);
    free(reader);
    return good;
}
