/* The `i2c`, `spi` and `bits` statements. */
#ifndef SIM_SCENARIO_PARSE_BUS_H
#define SIM_SCENARIO_PARSE_BUS_H

#include "sim/scenario/parser.h"

bool parse_i2c(struct parser *parser);
bool parse_spi(struct parser *parser);
bool parse_bits(struct parser *parser);
/* Fails if the scenario runs beside firmware or a capture. */
bool parse_may_drive_bus(struct parser *parser);
/* Keeps hexadecimal bytes up to the end of the line or a keyword, and adds to their count. */
bool parse_bytes(struct parser *parser, uint32_t *count);

#endif
