/* segsim list */
#include "frontends/cli/program.h"
#include "sim/findings.h"
#include "sim/glass/glass.h"

static void list_parts(void)
{
    puts("Parts, and their keys beside name, vdd and vlcd:");
    for (size_t i = 0; i < part_count; i++) {
        struct text keys = {0};
        device_list_options(&parts[i], &keys);
        printf("  %-17s %-40s %s\n", parts[i].name, parts[i].summary, text_chars(&keys));
        text_free(&keys);
    }
}

static void list_glasses(void)
{
    printf("Glasses; 'segsim list NAME' prints the wiring of one:\n  %-17s %s\n", "grid",
           "every element of every chip (the default)");
    for (size_t i = 0; i < builtin_glass_count; i++)
        printf("  %-17s %s\n", builtin_glasses[i].name, builtin_glasses[i].summary);
}

/* As a glass file, so that it can be the start of one's own. */
static bool print_glass(const char *name)
{
    for (size_t i = 0; i < builtin_glass_count; i++)
        if (text_equal(name, builtin_glasses[i].name))
            return printf("# %s\n%s", builtin_glasses[i].summary, builtin_glasses[i].table) != 0;
    return false;
}

static void list_findings(void)
{
    puts("Findings:");
    for (unsigned id = 0; id < FINDING_COUNT; id++)
        printf("  %-17s %s\n", finding_kinds[id].id, finding_kinds[id].summary);
}

int command_list(const struct options *options, struct error *error)
{
    static const char *const topics[] = {"parts", "glasses", "findings", NULL};
    static void (*const lists[])(void) = {list_parts, list_glasses, list_findings};
    const int topic = options->operand_count == 1 ? text_find(options->operands[0], topics) : -1;
    if (options->operand_count == 1 && print_glass(options->operands[0]))
        return EXIT_PASSED;
    if (options->operand_count > 0 && topic < 0) {
        error_set(error, "list takes parts, glasses, findings or the name of a built-in glass");
        return EXIT_TROUBLE;
    }
    for (int i = 0; topics[i]; i++) {
        if (topic < 0 && i > 0)
            putchar('\n');
        if (topic < 0 || topic == i)
            lists[i]();
    }
    return EXIT_PASSED;
}
