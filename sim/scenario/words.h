/* The words of one line. */
#ifndef SIM_SCENARIO_WORDS_H
#define SIM_SCENARIO_WORDS_H

#include "sim/scenario/parser.h"

/* Cuts the comment off a line, in place. */
void words_strip_comment(char *line);
bool words_at_end(struct parser *parser);
/* Steps past the next word if it is the keyword. */
bool words_take_keyword(struct parser *parser, const char *keyword);
/* Reads a word or a quoted string into parser->word. `what` names it in the error. */
bool words_take(struct parser *parser, const char *what);
/* The rest of the line: a path may have spaces in it without quotes. */
bool words_take_path(struct parser *parser, const char *what);
/* As words_take(), but in quotes \r, \t and \x1B stand for bytes too. */
bool words_take_bytes_of_text(struct parser *parser, const char *what);
bool words_take_hex(struct parser *parser, const char *what, uint32_t max, uint32_t *value);
bool words_take_byte(struct parser *parser, const char *what, uint8_t *byte);
bool words_take_count(struct parser *parser, const char *what, int64_t min, int64_t max,
                      int64_t *count);
bool words_take_quantity(struct parser *parser, struct range range, int64_t *value);
/* After a quantity: fails if it is `is_ambiguous` and has no unit, since another may be meant. */
bool words_had_unit(struct parser *parser, bool is_ambiguous, const char *example);
/* Fails with what was expected in place of the rest of the line. */
bool words_expected(struct parser *parser, const char *what);

#endif
