/* What the files of the scenario parser share: its state, its words, and each kind of statement. */
#ifndef SIM_SCENARIO_PARSER_H
#define SIM_SCENARIO_PARSER_H

#include "sim/scenario/scenario.h"

/* The scenario's own file, or one that is being included. */
struct parsed_file {
    const char *name;
    uint32_t position; /* of its line 0 */
    char *real_path;   /* or NULL, if the text is from no file */
    size_t outer_repeats;
    const struct parsed_file *includer; /* or NULL */
};

struct parser {
    struct segsim_scenario *scenario;
    struct segsim_board *board;
    struct error *error;
    const struct parsed_file *file;
    size_t line_count, byte_count; /* of all files so far */
    const char *line;              /* without its comment */
    const char *at;
    struct text word;
    struct statement statement;

    bool board_was_given; /* it had chips before the scenario was read */
    bool board_is_complete;
    struct glass *glass; /* waits for the last chip */
    struct {
        size_t index;
        double times; /* that its body runs in all */
    } open[MAX_NESTING];
    size_t depth;
    double steps;
};

/* Adds to the statement's data in the pool. */
bool parser_keep(struct parser *parser, const void *bytes, size_t count);
/* Keeps the word as the path of a picture, relative to the file that is being read. */
bool parser_keep_picture(struct parser *parser);

/* Parses all lines of parser->file. */
bool parse_lines(struct parser *parser, struct line_reader *reader);
/* parse_include.c */
bool parse_include(struct parser *parser);
/* Opens a file that a scenario names. A pipe is refused, since it could keep the parser waiting. */
FILE *parser_open(const char *path, struct error *error);

/* The words of a line, in words.c. */

/* Cuts the comment off a line, in place. */
void words_strip_comment(char *line);
bool words_at_end(struct parser *parser);
/* Steps past the next word if it is the keyword, in any case. `keyword` is in lower case. */
bool words_take_keyword(struct parser *parser, const char *keyword);
/* Reads a word or a quoted string into parser->word. `what` names it in the error. */
bool words_take(struct parser *parser, const char *what);
/* The rest of the line: a path may have spaces in it without quotes. */
bool words_take_path(struct parser *parser, const char *what);
/* As words_take(), but in quotes \r, \t and \x1B stand for bytes too. */
bool words_take_bytes_of_text(struct parser *parser, const char *what);
bool words_take_hex(struct parser *parser, const char *what, uint32_t max, uint32_t *value);
bool words_take_count(struct parser *parser, const char *what, int64_t min, int64_t max,
                      int64_t *count);
bool words_take_quantity(struct parser *parser, struct range range, int64_t *value);
/* After a quantity: fails if it is `is_ambiguous` and has no unit, since another may be meant. */
bool words_had_unit(struct parser *parser, bool is_ambiguous, const char *example);
/* Fails with what was expected in place of the rest of the line. */
bool words_expected(struct parser *parser, const char *what);

/* The statements of parse_bus.c. */

bool parse_i2c(struct parser *parser);
bool parse_spi(struct parser *parser);
bool parse_bits(struct parser *parser);
bool parse_register(struct parser *parser);
/* Fails if the scenario runs beside firmware or a capture. */
bool parse_may_drive_bus(struct parser *parser);
/* Keeps hexadecimal bytes up to the end of the line or a keyword, and adds to their count. */
bool parse_bytes(struct parser *parser, uint32_t *count);

/* Those of parse_inputs.c: devices, and what surrounds the microcontroller. */

bool parse_pin(struct parser *parser);
bool parse_analog(struct parser *parser);
bool parse_serial(struct parser *parser);
/* It is the first of three statements, and leaves in its value how long the press is to last. */
bool parse_press(struct parser *parser);
bool parse_stub(struct parser *parser);

/* What follows `set` or `expect registers`, `expect pin` and `expect serial`. */
bool parse_registers(struct parser *parser);
bool parse_expected_pin(struct parser *parser);
bool parse_serial_text(struct parser *parser);

/* Those of parse_expect.c. */

bool parse_expect(struct parser *parser);
/* Whether `within` or `for` and a number come next. It takes nothing. */
bool parse_is_at_a_span(struct parser *parser);

#endif
