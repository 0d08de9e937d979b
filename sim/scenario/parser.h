/* The scenario parser's own state, and the words of a line. */
#ifndef SIM_SCENARIO_PARSER_H
#define SIM_SCENARIO_PARSER_H

#include "sim/scenario/scenario.h"
#include "support/quantity.h"

struct parser {
    struct scenario *scenario;
    struct segsim_board *board;
    struct error *error;
    const char *line; /* without its comment */
    const char *at;
    struct text word;
    struct statement statement;

    bool board_is_complete;
    struct glass *glass; /* waits for the last chip */
    struct {
        size_t index;
        double times; /* that its body runs in all */
    } open[MAX_NESTING];
    size_t depth;
    double steps;
};

/* words.c */

/* Cuts the comment off a line, in place. */
void words_strip_comment(char *line);
bool words_at_end(struct parser *parser);
/* Steps past the next word if it is the keyword. */
bool words_take_keyword(struct parser *parser, const char *keyword);
/* Reads a word or a quoted string into parser->word. `what` names it in the error. */
bool words_take(struct parser *parser, const char *what);
/* The rest of the line: a path may have spaces in it without quotes. */
bool words_take_path(struct parser *parser, const char *what);
bool words_take_byte(struct parser *parser, const char *what, uint8_t *byte);
bool words_take_count(struct parser *parser, const char *what, int64_t min, int64_t max,
                      int64_t *count);
bool words_take_quantity(struct parser *parser, struct range range, int64_t *value);
/* After a quantity: fails if it is `doubtful` and has no unit, since another may be meant. */
bool words_had_unit(struct parser *parser, bool doubtful, const char *example);
/* Fails with what was expected in place of the rest of the line. */
bool words_expected(struct parser *parser, const char *what);

/* parse.c */

/* Adds to the statement's data in the pool. */
bool parser_keep(struct parser *parser, const void *bytes, size_t count);
/* Keeps the word as a path, relative to the scenario's folder. */
bool parser_keep_path(struct parser *parser);
bool parser_has_pictures(struct parser *parser);

/* parse_bus.c and parse_expect.c */
bool parse_i2c(struct parser *parser);
bool parse_spi(struct parser *parser);
bool parse_expect(struct parser *parser);

#endif
