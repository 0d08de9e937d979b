#include "sim/scenario/scenario.h"

#include "support/array.h"

bool indices_add(struct indices *indices, size_t index)
{
    uint32_t *at = array_reserve(indices->at, &indices->capacity, indices->count + 1, sizeof *at);
    if (!at)
        return false;
    indices->at = at;
    at[indices->count++] = (uint32_t)index;
    return true;
}

bool scenario_only_looks(const struct segsim_scenario *scenario, const struct statement *statement)
{
    for (size_t i = 0; i < scenario->depth; i++)
        if (scenario->repeats_left[i] > 1)
            return false;
    return (size_t)(statement - scenario->statements) + 1 >= scenario->last_action;
}

int scenario_ask_for_picture(const struct segsim_scenario *scenario, enum segsim_request request,
                             const char *path, double tolerance)
{
    /* The host reads the glass as any caller does, and must not be given the preview. */
    const bool had_waited = scenario->board->has_waited;
    scenario->board->has_waited = true;
    const int result = scenario->host(scenario->host_context, request, path, tolerance);
    scenario->board->has_waited = had_waited;
    return result;
}

const char *scenario_file_of(const struct segsim_scenario *scenario, size_t position)
{
    const char *included = position_file(&scenario->board->included, position);
    return included ? included : scenario->name;
}

bool scenario_blame(const struct segsim_scenario *scenario, size_t position)
{
    error_locate(&scenario->board->error, scenario_file_of(scenario, position),
                 position_line(position));
    return false;
}

size_t scenario_line_of(const struct segsim_scenario *scenario, const struct statement *statement)
{
    return strncmp(scenario->name, "--", 2) == 0 ? 0 : statement->line;
}
