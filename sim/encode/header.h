/* Writes a plan as a C header: the transfers, each element's byte and bit, and a font. */
#ifndef SIM_ENCODE_HEADER_H
#define SIM_ENCODE_HEADER_H

#include "sim/encode/plan.h"
#include "support/text.h"

void encode_header(const struct plan *plan, struct text *text);

#endif
