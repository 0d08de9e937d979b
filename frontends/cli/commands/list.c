/* segsim list */
#include "frontends/cli/program.h"
#include "frontends/common/board_error.h"
#include "frontends/xlsx/xlsx.h"
#include "support/text.h"

#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    HEADING_COLUMNS = 16,
    PAGE_COLUMNS = 80,
};

/* By enum segsim_list. */
static const char *const topics[] = {"parts", "glasses", "findings", NULL};

static void print_entries(enum segsim_list list)
{
    for (size_t i = 0; segsim_list_name(list, i); i++) {
        printf("  %-19s %-*s", segsim_list_name(list, i), list == SEGSIM_LIST_PARTS ? 40 : 0,
               segsim_list_summary(list, i));
        for (size_t key = 0; list == SEGSIM_LIST_PARTS && segsim_list_detail(list, i, key); key++)
            printf(" %s", segsim_list_detail(list, i, key));
        putchar('\n');
    }
}

/* All of them for a topic of -1. */
static void print_lists(int topic)
{
    static const char *const headings[] = {
        ("Parts, with their SEGs x COMs, their bus, and the keys that they take besides name, vdd "
         "and vlcd.\n"
         "One that is 'as' another follows that part's data sheet. 'segsim list NAME' explains "
         "one:"),
        "Built-in glasses (LCD panels). 'segsim list NAME' prints the pin table of one:",
        "Findings, the mistakes that segsim reports. 'segsim list NAME' explains one:"};
    for (int i = 0; topics[i]; i++) {
        if (topic < 0 && i > 0)
            putchar('\n');
        if (topic >= 0 && topic != i)
            continue;
        puts(headings[i]);
        print_entries((enum segsim_list)i);
    }
}

static bool print_mcus_of(char *program, struct error *error)
{
    char argument[] = LIST_MCUS_ARGUMENT;
    pid_t child = 0;
    int status = 0;
    const int failure =
        posix_spawn(&child, program, NULL, NULL, (char *[]){program, argument, NULL}, environ);
    if (failure)
        return FAIL(error, "cannot start %s: %s", program, strerror(failure));
    /* Where SIGCHLD is ignored there is no status, and the wait still lasts until the end. */
    waitpid(child, &status, 0);
    return status == 0 || FAIL(error, "%s could not list its microcontrollers", program);
}

static bool print_mcus(struct error *error)
{
    static const char *const programs[] = {"segsim-avr", "segsim-stm32"};
    bool good = true;
    for (size_t i = 0; good && i < COUNT_OF(programs); i++) {
        char *path = companion_find(programs[i]);
        if (!path)
            printf("%s is not installed, so its microcontrollers cannot be run.\n", programs[i]);
        fflush(stdout);
        good = !path || print_mcus_of(path, error);
        free(path);
    }
    return good;
}

static void print_facts(const char *lines)
{
    while (*lines) {
        const size_t length = strcspn(lines, "\t\n");
        printf("  %-*.*s", HEADING_COLUMNS - 2, (int)length, lines);
        lines = print_wrapped(stdout, lines + length + (lines[length] == '\t'), HEADING_COLUMNS,
                              PAGE_COLUMNS);
    }
}

static void print_finding(size_t index)
{
    static const char *const headings[] = {"A warning", "A note", "What to do"};
    const enum segsim_list list = SEGSIM_LIST_FINDINGS;
    printf("%s: %s\n", segsim_list_name(list, index), segsim_list_summary(list, index));
    for (size_t i = 0; i < COUNT_OF(headings) && segsim_list_detail(list, index, i); i++) {
        const char *detail = segsim_list_detail(list, index, i);
        printf("  %-*s", HEADING_COLUMNS - 2, headings[i]);
        print_wrapped(stdout,
                      *detail  ? detail
                      : i == 0 ? "Never."
                               : "Only under --allow.",
                      HEADING_COLUMNS, PAGE_COLUMNS);
    }
}

/* As a glass file, so that it can be the start of one's own. */
static void print_builtin_glass(size_t index)
{
    const char *table = segsim_list_detail(SEGSIM_LIST_GLASSES, index, 0);
    printf("# %s\n%s", segsim_list_summary(SEGSIM_LIST_GLASSES, index), table ? table : "");
}

static bool print_part(segsim_board *board, struct error *error)
{
    const char *name = segsim_chip_string(board, 0, SEGSIM_CHIP_PART);
    const char *facts = segsim_describe_part(board, 0);
    size_t index = 0;
    if (!facts)
        return worked(SEGSIM_ERROR, board, error);
    if (list_find(SEGSIM_LIST_PARTS, name, &index))
        printf("%s: %s\n", name, segsim_list_summary(SEGSIM_LIST_PARTS, index));
    print_facts(facts);
    return true;
}

static bool print_glass_file(segsim_board *board, const char *path, struct error *error)
{
    const char *facts = segsim_describe_glass(board, path);
    if (!facts)
        return worked(SEGSIM_ERROR, board, error);
    printf("%s, as segsim reads it:\n", path);
    print_facts(facts);
    return true;
}

static const char *nearest_name(const char *typed)
{
    const char *best = nearer_name(typed, topics[0], "mcus");
    for (int list = 0; topics[list]; list++) {
        best = nearer_name(typed, best, topics[list]);
        for (size_t i = 0; segsim_list_name((enum segsim_list)list, i); i++)
            best = nearer_name(typed, best, segsim_list_name((enum segsim_list)list, i));
    }
    return best;
}

static bool explain(segsim_board *board, const char *name, struct error *error)
{
    size_t index = 0;
    if (text_equal(name, "mcus"))
        return print_mcus(error);
    if (list_find(SEGSIM_LIST_GLASSES, name, &index))
        return print_builtin_glass(index), true;
    if (list_find(SEGSIM_LIST_FINDINGS, name, &index))
        return print_finding(index), true;
    /* The board knows order codes too. */
    if (segsim_add_chip(board, name) == SEGSIM_OK)
        return print_part(board, error);
    if (strpbrk(name, "./") || access(name, F_OK) == 0)
        return print_glass_file(board, name, error);
    return FAIL(error, "'%.40s' is not a part, finding, glass or file; the nearest name is %s",
                name, nearest_name(name));
}

int command_list(const struct options *options, struct error *error)
{
    const int topic = options->operand_count == 1 ? text_find(options->operands[0], topics) : -1;
    segsim_board *board = segsim_new(0);
    segsim_set_converter(board, segsim_convert_xlsx, NULL);
    bool good =
        (board || FAIL_MEMORY(error)) &&
        (options->operand_count <= 1 ||
         FAIL(error, "list takes parts, glasses, findings, mcus, or one name or glass file"));
    if (good && (options->operand_count == 0 || topic >= 0))
        print_lists(topic);
    else if (good)
        good = explain(board, options->operands[0], error);
    segsim_free(board);
    return good ? EXIT_PASSED : EXIT_TROUBLE;
}
