/* The shape of a scenario: its lines, the board at its top, and its loops. */
#include "sim/board/board.h"
#include "sim/glass/load.h"
#include "sim/scenario/parser.h"
#include "support/array.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>

static bool is_still_building(struct parser *parser, const char *keyword)
{
    return !parser->board_is_complete ||
           FAIL(parser->error, "'%s' describes the board, so it comes before all other statements",
                keyword);
}

static const char *take_rest(struct parser *parser)
{
    const char *rest = parser->at;
    parser->at += strlen(rest);
    return rest;
}

static bool parse_chip(struct parser *parser)
{
    if (words_at_end(parser))
        return words_expected(parser, "a part such as pca8561a");
    return board_add_chip(parser->board, take_rest(parser));
}

static bool parse_device(struct parser *parser)
{
    return board_add_device(parser->board, take_rest(parser));
}

static bool parse_button(struct parser *parser)
{
    return mcu_add_button(&parser->board->mcu, take_rest(parser), parser->error);
}

static bool parse_glass(struct parser *parser)
{
    if (!words_take_path(parser, "a glass's name or file"))
        return false;
    if (parser->glass)
        return FAIL(parser->error, "a board has one glass; its table may span several chips");
    /* What follows a name in quotes. */
    if (!words_at_end(parser) && text_after(parser->at, "voltage"))
        text_add(&parser->word, " %s", take_rest(parser));
    parser->glass =
        glass_load(parser->word.chars, parser->file->name, parser->board->converter, parser->error);
    return parser->glass != NULL;
}

static bool parse_allow(struct parser *parser)
{
    do {
        if (!words_take(parser, "a finding such as no-ack") ||
            !board_allow(parser->board, parser->word.chars))
            return false;
    } while (!words_at_end(parser));
    return true;
}

static bool ask_host(struct parser *parser, enum segsim_request request)
{
    const struct segsim_scenario *scenario = parser->scenario;
    return !scenario->host || parser->board_was_given ||
           scenario->host(scenario->host_context, request, NULL, 0) != SEGSIM_ERROR;
}

static bool complete_board(struct parser *parser)
{
    struct glass *glass = parser->glass;
    if (parser->board_is_complete)
        return true;
    if ((parser->board->chips.count == 0 && !ask_host(parser, SEGSIM_NEEDS_CHIPS)) ||
        !chips_find(&parser->board->chips, NULL, parser->error))
        return false;
    parser->board_is_complete = true;
    parser->glass = NULL;
    return glass ? board_set_glass(parser->board, glass) : ask_host(parser, SEGSIM_NEEDS_GLASS);
}

static bool parse_clock(struct parser *parser)
{
    return words_take_keyword(parser, "off") ||
           words_take_quantity(parser, CLOCK_RANGE, &parser->statement.value);
}

static bool parse_supply(struct parser *parser)
{
    struct statement *statement = &parser->statement;
    return words_take(parser, "vdd or vlcd") &&
           pin_find(&parser->board->chips, parser->word.chars, PIN_TO_SUPPLY, &statement->pin,
                    parser->error) &&
           (words_take_keyword(parser, "off") ||
            words_take_quantity(parser, SUPPLY_RANGE, &statement->value));
}

static bool parse_temperature(struct parser *parser)
{
    return words_take_quantity(parser, TEMPERATURE_RANGE, &parser->statement.value);
}

static double times_run(const struct parser *parser)
{
    return parser->depth ? parser->open[parser->depth - 1].times : 1;
}

static bool count_wait(struct parser *parser, int64_t duration_ns)
{
    struct segsim_scenario *scenario = parser->scenario;
    const double times = duration_ns ? times_run(parser) : 0;
    if ((double)duration_ns * times > (double)(MAX_DURATION_NS - scenario->total_wait_ns))
        return FAIL(parser->error, "the waits add up to more than the limit of 100 years");
    scenario->total_wait_ns += duration_ns * (int64_t)times;
    return true;
}

static bool parse_wait(struct parser *parser)
{
    if (words_take_keyword(parser, "end"))
        return true;
    parser->statement.kind = DO_WAIT;
    return words_take_quantity(parser, DURATION_RANGE, &parser->statement.value) &&
           count_wait(parser, parser->statement.value);
}

static bool parse_span(struct parser *parser)
{
    struct statement *statement = &parser->statement;
    return words_take_quantity(parser, DURATION_RANGE, &statement->span_ns) &&
           count_wait(parser, statement->span_ns) &&
           (words_take_keyword(parser, "expect") ? parse_expect(parser)
                                                 : words_expected(parser, "'expect'"));
}

static bool parse_repeat(struct parser *parser)
{
    if (parser->depth == MAX_NESTING)
        return FAIL(parser->error, "repeats nest deeper than the limit of %d", MAX_NESTING);
    if (!words_take_count(parser, "a count of repeats", 0, (int64_t)MAX_STEPS,
                          &parser->statement.value))
        return false;
    parser->open[parser->depth].index = parser->scenario->count;
    parser->open[parser->depth].times = times_run(parser) * (double)parser->statement.value;
    parser->depth++;
    return true;
}

static bool parse_end(struct parser *parser)
{
    struct segsim_scenario *scenario = parser->scenario;
    if (parser->depth == parser->file->outer_repeats)
        return FAIL(parser->error, "'end' without 'repeat'");
    const size_t repeat = parser->open[--parser->depth].index;
    scenario->statements[repeat].tolerance = (int64_t)scenario->count;
    parser->statement.tolerance = (int64_t)repeat;
    return true;
}

static bool parse_screenshot(struct parser *parser)
{
    return words_take_path(parser, "a PNG file") && parser_keep_picture(parser);
}

static bool add_check(struct parser *parser)
{
    struct segsim_scenario *scenario = parser->scenario;
    struct check *checks = array_reserve(scenario->checks, &scenario->check_capacity,
                                         scenario->check_count + 1, sizeof *checks);
    if (!checks)
        return FAIL_MEMORY(parser->error);
    scenario->checks = checks;
    checks[scenario->check_count++] = (struct check){.line = parser->statement.line,
                                                     .source = (uint32_t)scenario->pool.length,
                                                     .planned = (uint64_t)times_run(parser)};
    parser->statement.check = (uint32_t)scenario->check_count;
    return parser_keep(parser, parser->line, strlen(parser->line) + 1);
}

static bool add_statement(struct parser *parser)
{
    struct segsim_scenario *scenario = parser->scenario;
    const struct statement *statement = &parser->statement;
    parser->steps += times_run(parser);
    if (parser->steps > MAX_STEPS + 2)
        return FAIL(parser->error, "the repeats come to more than the limit of 10^10 statements");
    if ((statement->kind >= EXPECT_LIT || statement->answer != ANSWER_ANY) && !add_check(parser))
        return false;
    struct statement *statements = array_reserve(scenario->statements, &scenario->capacity,
                                                 scenario->count + 1, sizeof *statements);
    if (!statements)
        return FAIL_MEMORY(parser->error);
    scenario->statements = statements;
    statements[scenario->count++] = *statement;
    if (statement->kind < DO_REPEAT || statement->span != AT_ONCE)
        scenario->last_action = scenario->count;
    return true;
}

/* A press is a wait between two statements. */
static bool parse_whole_press(struct parser *parser)
{
    struct statement *statement = &parser->statement;
    if (!parse_press(parser) || !count_wait(parser, statement->value) || !add_statement(parser))
        return false;
    statement->kind = DO_WAIT;
    const bool added = add_statement(parser);
    statement->kind = DO_RELEASE;
    return added;
}

static const struct {
    const char *keyword;
    bool (*parse)(struct parser *parser);
    enum statement_kind kind; /* unless `parse` finds that it is another */
    enum span span;
} statements[] = {
    {"i2c", parse_i2c, .kind = DO_I2C_SPEED},
    {"spi", parse_spi, .kind = DO_SPI_SPEED},
    {"bits", parse_bits, .kind = DO_BITS},
    {"register", parse_register, .kind = DO_REGISTER},
    {"wait", parse_wait, .kind = DO_WAIT_FOR_END},
    {"pin", parse_pin, .kind = DO_PIN},
    {"expect", parse_expect, .span = AT_ONCE},
    {"clock", parse_clock, .kind = DO_CLOCK},
    {"supply", parse_supply, .kind = DO_SUPPLY},
    {"temperature", parse_temperature, .kind = DO_TEMPERATURE},
    {"repeat", parse_repeat, .kind = DO_REPEAT},
    {"end", parse_end, .kind = DO_END},
    {"screenshot", parse_screenshot, .kind = DO_SCREENSHOT},
    {"within", parse_span, .span = WITHIN_SPAN},
    {"for", parse_span, .span = FOR_SPAN},
    {"set", parse_registers, .kind = DO_SET},
    {"hold", parse_registers, .kind = DO_HOLD},
    {"press", parse_whole_press, .kind = DO_PRESS},
    {"analog", parse_analog, .kind = DO_ANALOG},
    {"serial", parse_serial, .kind = DO_SERIAL},
};

static const struct {
    const char *keyword;
    bool (*parse)(struct parser *parser);
} of_the_board[] = {
    {"chip", parse_chip},     {"glass", parse_glass},   {"allow", parse_allow},
    {"device", parse_device}, {"button", parse_button},
};

static bool is_whole(struct parser *parser)
{
    if (words_at_end(parser))
        return true;
    if (parser->statement.kind >= EXPECT_LIT && parse_is_at_a_span(parser))
        return FAIL(parser->error, "to wait for an expectation, put the time in front, as in "
                                   "'within 1s expect ...' or 'for 1s expect ...'");
    return words_expected(parser,
                          statement_is_about_text(&parser->statement)
                              ? "the whole text in double quotes, and then the end of the line"
                              : "the end of the line");
}

static bool parse_line(struct parser *parser, char *line, size_t number)
{
    if (++parser->line_count > MAX_SCENARIO_LINES)
        return FAIL(parser->error, "the scenario is longer than the limit of %d lines",
                    MAX_SCENARIO_LINES);
    parser->byte_count += strlen(line) + 1;
    if (parser->byte_count > MAX_SCENARIO_BYTES && parser->scenario->includes.count > 0)
        return FAIL(parser->error,
                    "with what it includes, the scenario is larger than the limit of 256 MiB");
    const uint32_t position = parser->file->position + (uint32_t)number;
    words_strip_comment(line);
    parser->line = parser->at = text_trim(line);
    parser->board->findings.line = position;
    parser->board->mcu.file_being_read = parser->file->name;
    parser->statement =
        (struct statement){.line = position, .data = (uint32_t)parser->scenario->pool.length};
    if (words_at_end(parser))
        return true;
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        if (!words_take_keyword(parser, statements[i].keyword))
            continue;
        parser->statement.kind = (uint8_t)statements[i].kind;
        parser->statement.span = (uint8_t)statements[i].span;
        return complete_board(parser) && statements[i].parse(parser) && is_whole(parser) &&
               add_statement(parser);
    }
    if (words_take_keyword(parser, "include"))
        return parse_include(parser);
    if (words_take_keyword(parser, "stub"))
        return parse_stub(parser) && is_whole(parser);
    for (size_t i = 0; i < COUNT_OF(of_the_board); i++)
        if (words_take_keyword(parser, of_the_board[i].keyword))
            return is_still_building(parser, of_the_board[i].keyword) &&
                   of_the_board[i].parse(parser) && is_whole(parser);
    return words_expected(parser,
                          "a statement (include, chip, glass, device, button, stub, allow, i2c, "
                          "spi, bits, pin, clock, supply, temperature, set, hold, press, analog, "
                          "serial, wait, repeat, end, expect, within, for or screenshot)");
}

bool parse_lines(struct parser *parser, struct line_reader *reader)
{
    const struct segsim_scenario *scenario = parser->scenario;
    for (;;) {
        char *line = NULL;
        if (!line_reader_next(reader, &line, parser->error))
            return false;
        if (!line)
            break;
        if (!parse_line(parser, line, line_reader_number(reader)))
            return line_reader_blame(reader, parser->error);
    }
    if (parser->depth == parser->file->outer_repeats)
        return true;
    error_set(parser->error, "this 'repeat' has no 'end'");
    return scenario_blame(scenario,
                          scenario->statements[parser->open[parser->depth - 1].index].line);
}

static bool parse_all(struct parser *parser, struct line_reader *reader)
{
    const char *name = parser->scenario->name;
    const struct parsed_file file = {name, .real_path = system_real_path(name)};
    parser->file = &file;
    const bool parsed = parse_lines(parser, reader) &&
                        (complete_board(parser) || line_reader_blame(reader, parser->error));
    parser->file = NULL;
    free(file.real_path);
    return parsed;
}

bool scenario_parse(struct segsim_scenario *scenario, struct source source, const char *name)
{
    struct segsim_board *board = scenario->board;
    struct parser parser = {scenario, board, &board->error,
                            .board_was_given = board->chips.count > 0};
    if (scenario->name)
        return FAIL(&board->error, "a scenario can be read only once");
    scenario->name = strdup(name);
    scenario->beside_traffic = board->traffic != SEGSIM_TRAFFIC_NONE;
    struct line_reader *reader = line_reader_new(source, name, MAX_SCENARIO_BYTES, &board->error);
    const bool parsed =
        reader && scenario->name ? parse_all(&parser, reader) : FAIL_MEMORY(&board->error);
    board->findings.line = 0;
    board->mcu.file_being_read = NULL;
    line_reader_free(reader);
    glass_free(parser.glass);
    text_free(&parser.word);
    /* No statement of a scenario with an error may run. */
    if (!parsed)
        scenario->count = scenario->check_count = scenario->pictures.count = 0;
    return parsed;
}
