/* The settings that list labels. */
#include "sim/glass/range.h"
#include "sim/glass/steps.h"

#include <string.h>

#define SEPARATORS " \t,;|"

struct label_list {
    struct glass *glass;
    char *words; /* or NULL */
    size_t line;
    bool is_bar_graph;
    unsigned bar_graph, count;
};

static bool mark(struct label_list *list, const char *label, struct error *error)
{
    struct glass *glass = list->glass;
    const struct glass_element *found = glass_find_label(glass, label);
    if (!found)
        return FAIL_AT(error, glass->name, list->line, "'%.40s' is not a label in the table",
                       label);
    struct glass_element *element = &glass->elements[found - glass->elements];
    element->is_stated_icon = true;
    if (!list->is_bar_graph)
        return true;
    if (element->is_bar)
        return FAIL_AT(error, glass->name, list->line, "%.40s is listed as a bar twice", label);
    element->is_bar = true;
    element->bar_graph = list->bar_graph;
    element->bar = list->count++;
    return true;
}

static bool mark_word(struct label_list *list, const char *word, struct error *error)
{
    struct label_range range;
    if (glass_find_label(list->glass, word) || !range_parse(word, &range))
        return mark(list, word, error);
    if (!range_check_limit(&range, word, error)) {
        error_locate(error, list->glass->name, list->line);
        return false;
    }
    for (size_t i = 0; i < range.count; i++)
        if (!mark(list, range_name(&range, i).text, error))
            return false;
    return true;
}

static bool mark_list(struct label_list list, struct error *error)
{
    char *rest = NULL;
    for (char *word = list.words ? strtok_r(list.words, SEPARATORS, &rest) : NULL; word;
         word = strtok_r(NULL, SEPARATORS, &rest))
        if (!mark_word(&list, word, error))
            return false;
    return true;
}

bool icons_mark(struct glass *glass, struct error *error)
{
    bool good = mark_list(
        (struct label_list){glass, glass->icons, .line = glass->line_of[SETTING_ICONS]}, error);
    for (unsigned i = 0; good && i < glass->bar_graph_count; i++)
        good = mark_list((struct label_list){glass, glass->bar_graphs[i].labels,
                                             glass->bar_graphs[i].line, true, .bar_graph = i},
                         error);
    return good;
}
