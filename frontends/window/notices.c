#include "frontends/window/notices.h"

#include <segsim/why.h>

#include <stdarg.h>
#include <string.h>

enum {
    MAX_NOTICES = 40,
    MAX_NOTICE_BYTES = 2000,
};

struct collector {
    segsim_board *board;
    struct text *lines;
    size_t count; /* including those beyond MAX_NOTICES */
};

PRINTF_LIKE(3)
static void add(struct collector *collector, enum notice_kind kind, const char *format, ...)
{
    char line[MAX_NOTICE_BYTES];
    va_list arguments;
    if (collector->count++ >= MAX_NOTICES)
        return;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *end = strchr(line, '\n'); end; end = strchr(end, '\n'))
        *end = ' ';
    text_make_printable(line);
    text_add(collector->lines, "%c%s\n", (char)kind, line);
}

static void add_failures(struct collector *collector, const segsim_scenario *scenario)
{
    const char *name = segsim_scenario_name(scenario);
    int failed = 0;
    for (size_t nth = 0; (failed = segsim_scenario_failure(scenario, nth)) >= 0; nth++)
        add(collector, NOTICE_FAILURE, "%s:%u: failed: %s",
            strrchr(name, '/') ? strrchr(name, '/') + 1 : name,
            (unsigned)segsim_expectation_number(scenario, (size_t)failed, SEGSIM_EXPECTATION_LINE),
            segsim_expectation_string(scenario, (size_t)failed, SEGSIM_EXPECTATION_MESSAGE));
}

static enum notice_kind kind_of(const segsim_board *board, size_t finding)
{
    if (segsim_finding_number(board, finding, SEGSIM_FINDING_HOLDS) == 0)
        return NOTICE_PAST;
    return segsim_finding_number(board, finding, SEGSIM_FINDING_IS_WARNING) == 1 ? NOTICE_WARNING
                                                                                 : NOTICE_NOTE;
}

/* The latest first. */
static void add_findings(struct collector *collector, enum notice_kind kind)
{
    const segsim_board *board = collector->board;
    for (size_t i = segsim_finding_count(board); i-- > 0;) {
        const double count = segsim_finding_number(board, i, SEGSIM_FINDING_COUNT);
        char times[32] = "";
        if (segsim_finding_number(board, i, SEGSIM_FINDING_IS_SETTLED) == 0 ||
            kind_of(board, i) != kind)
            continue;
        if (count > 1)
            snprintf(times, sizeof times, "×%.0f ", count);
        add(collector, kind, "[%s] %s%s%s", segsim_finding_id(board, i), times,
            kind == NOTICE_PAST ? "earlier: " : "", segsim_finding_message(board, i));
    }
}

static void add_outlook(struct collector *collector, size_t count, enum notice_kind kind)
{
    const segsim_board *board = collector->board;
    for (size_t i = 0; i < count; i++)
        if (kind == (segsim_outlook_is_warning(board, i) ? NOTICE_WARNING : NOTICE_NOTE))
            add(collector, kind, "[%s] if the run ended now: %s", segsim_outlook_id(board, i),
                segsim_outlook_message(board, i));
}

void notices_collect(segsim_board *board, const struct watched_scenarios *watched,
                     struct text *lines)
{
    struct collector collector = {board, lines, 0};
    const char *why = segsim_why(board);
    if (why)
        add(&collector, NOTICE_BLANK_GLASS, "The glass is blank: %s", why);
    for (size_t i = 0; i < watched->count; i++)
        add_failures(&collector, watched->scenarios[i]);
    const size_t outlook_count = segsim_outlook_count(board);
    for (enum notice_kind kind = NOTICE_WARNING; kind <= NOTICE_PAST; kind++) {
        add_findings(&collector, kind);
        add_outlook(&collector, outlook_count, kind);
    }
    if (collector.count == 0)
        add(&collector, NOTICE_NOTE, "No findings.");
    if (collector.count > MAX_NOTICES)
        text_add(lines, "%cThe terminal will have %zu more when the run ends.\n", NOTICE_NOTE,
                 collector.count - MAX_NOTICES);
}
