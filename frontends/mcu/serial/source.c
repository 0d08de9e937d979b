#include "frontends/mcu/serial/source.h"

#include <string.h>

static bool expects_serial(const char *statement)
{
    const char *rest = strcasestr(statement, "expect");
    rest = rest ? rest + strlen("expect") : statement;
    return text_after(rest + strspn(rest, " \t"), "serial") != NULL;
}

/* The port is named by each statement that sends, and by each expectation on it. */
static bool sends(const struct serial_source *source, const struct run *run)
{
    size_t expectations = 0;
    for (unsigned n = 0; n < SCRIPT_COUNT; n++)
        for (size_t i = 0; i < segsim_expectation_count(run->scripts[n]); i++)
            expectations += expects_serial(
                segsim_expectation_string(run->scripts[n], i, SEGSIM_EXPECTATION_SOURCE));
    return source->namings > expectations;
}

void serial_source_choose(struct serial_source *source, const struct session *session)
{
    const struct options *options = session->options;
    source->is_scenario = sends(source, &session->run);
    if (!source->is_scenario && !is_standard_input(option(options, FLAG_SCENARIO)) &&
        !is_standard_input(option(options, FLAG_GLASS)) && !is_standard_input(options->operands[0]))
        standard_input_open(&source->input);
}
