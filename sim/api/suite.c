/* <segsim/suite.h> */
#include "sim/api/check.h"
#include "sim/scenario/coverage.h"
#include "sim/scenario/stored.h"
#include "support/keys.h"

#include <stdlib.h>
#include <string.h>

struct segsim_suite {
    struct coverage coverage;
    struct updates updates;
    struct error error;
    struct text answer;
};

segsim_suite *segsim_suite_new(void)
{
    return calloc(1, sizeof(segsim_suite));
}

void segsim_suite_free(segsim_suite *suite)
{
    if (!suite)
        return;
    free(suite->coverage.elements);
    updates_free(&suite->updates);
    text_free(&suite->answer);
    free(suite);
}

const char *segsim_suite_error(const segsim_suite *suite)
{
    return suite ? suite->error.text : "there is no suite";
}

int segsim_suite_error_names_file(const segsim_suite *suite)
{
    return suite && suite->error.located;
}

static const char *suite_answer(segsim_suite *suite)
{
    return !suite->answer.failed || FAIL_MEMORY(&suite->error) ? text_chars(&suite->answer) : NULL;
}

/* The export is a row of records. Each is a letter, and then fields that end with a space. */

static void put_bytes(struct text *exported, const char *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        text_add(exported, "%02X", (uint8_t)bytes[i]);
    text_add(exported, " ");
}

static void put_string(struct text *exported, const char *string)
{
    put_bytes(exported, string, strlen(string));
}

static void put_flag(struct text *exported, bool flag)
{
    put_string(exported, flag ? "1" : "");
}

static bool take_bytes(const char **cursor, struct text *bytes)
{
    text_clear(bytes);
    for (; **cursor != ' '; *cursor += 2) {
        uint32_t value = 0;
        if (strnlen(*cursor, 2) < 2 || !hex_parse(*cursor, 2, UINT8_MAX, &value))
            return false;
        text_add_bytes(bytes, &(char){(char)value}, 1);
    }
    ++*cursor;
    return !bytes->failed;
}

static bool take_flag(const char **cursor, bool *flag)
{
    struct text field = {0};
    const bool taken = take_bytes(cursor, &field);
    *flag = field.length > 0;
    text_free(&field);
    return taken;
}

static void export_element(struct text *exported, const struct covered_element *element)
{
    text_add(exported, "E");
    put_string(exported, element->name.text);
    put_flag(exported, element->was_lit);
    put_flag(exported, element->was_off);
}

static bool import_element(segsim_suite *suite, const char **cursor)
{
    struct covered_element element = {0};
    return take_bytes(cursor, &suite->answer) &&
           text_copy(element.name.text, sizeof element.name.text, text_chars(&suite->answer)) &&
           take_flag(cursor, &element.was_lit) && take_flag(cursor, &element.was_off) &&
           (coverage_add(&suite->coverage, &element) || FAIL_MEMORY(&suite->error));
}

static void export_file(struct text *exported, const struct wanted_file *file)
{
    const struct text *const fields[] = {&file->path, &file->target, &file->place, &file->picture,
                                         &file->content};
    text_add(exported, "F");
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        put_bytes(exported, fields[i]->chars, fields[i]->length);
        exported->failed |= fields[i]->failed;
    }
}

static bool import_file(segsim_suite *suite, const char **cursor)
{
    struct wanted_file file = {0};
    const bool good = take_bytes(cursor, &file.path) && take_bytes(cursor, &file.target) &&
                      take_bytes(cursor, &file.place) && take_bytes(cursor, &file.picture) &&
                      take_bytes(cursor, &file.content) &&
                      updates_add(&suite->updates, &file, &suite->error);
    wanted_file_free(&file);
    return good;
}

const char *segsim_suite_export(segsim_suite *suite)
{
    if (!suite)
        return NULL;
    text_clear(&suite->answer);
    for (size_t i = 0; i < suite->coverage.count; i++)
        export_element(&suite->answer, &suite->coverage.elements[i]);
    for (size_t i = 0; i < suite->updates.count; i++)
        export_file(&suite->answer, &suite->updates.files[i]);
    return suite_answer(suite);
}

int segsim_suite_import(segsim_suite *suite, const char *exported)
{
    if (!suite)
        return SEGSIM_ERROR;
    bool good = exported != NULL;
    /* A record that is whole may fail for a reason of its own, which then replaces this one. */
    error_set(&suite->error, "that is not the text of segsim_suite_export()");
    while (good && *exported) {
        const char letter = *exported++;
        good = (letter == 'E' && import_element(suite, &exported)) ||
               (letter == 'F' && import_file(suite, &exported));
    }
    return status(good);
}

/* Coverage. */

int segsim_suite_add_coverage(segsim_suite *suite, const segsim_board *board)
{
    return status(suite && (board || FAIL(&suite->error, "the board is NULL")) &&
                  (coverage_add_history(&suite->coverage, &board->records.history) ||
                   FAIL_MEMORY(&suite->error)));
}

const char *segsim_coverage_label(const segsim_suite *suite, enum segsim_coverage list, size_t nth)
{
    return suite ? coverage_label(&suite->coverage, list, nth) : NULL;
}

const char *segsim_coverage_summary(segsim_suite *suite)
{
    if (!suite)
        return NULL;
    text_clear(&suite->answer);
    coverage_describe(&suite->coverage, &suite->answer);
    return suite_answer(suite);
}

/* Updates. */

/* They are copied by way of the export, so that the scenario keeps its own. */
int segsim_suite_add_updates(segsim_suite *suite, const segsim_scenario *scenario)
{
    struct text exported = {0};
    for (size_t i = 0; scenario && i < scenario->stored_count; i++)
        if (scenario->stored[i].wanted.path.length > 0)
            export_file(&exported, &scenario->stored[i].wanted);
    const bool good = suite && (!exported.failed || FAIL_MEMORY(&suite->error)) &&
                      segsim_suite_import(suite, text_chars(&exported)) == SEGSIM_OK;
    text_free(&exported);
    return status(good);
}

const char *segsim_suite_update(const segsim_suite *suite, size_t nth)
{
    for (size_t i = 0; suite && i < suite->updates.count; i++)
        if (suite->updates.files[i].content.length > 0 && nth-- == 0)
            return text_chars(&suite->updates.files[i].path);
    return NULL;
}

int segsim_suite_write_updates(segsim_suite *suite)
{
    return status(suite && updates_write(&suite->updates, &suite->error));
}
