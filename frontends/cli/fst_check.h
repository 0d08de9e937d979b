/* Whether an FST file was written whole. */
#ifndef FRONTENDS_CLI_FST_CHECK_H
#define FRONTENDS_CLI_FST_CHECK_H

#include <stdbool.h>
#include <stdio.h>

bool fst_has_whole_blocks(FILE *file);
/* `as_vcd` is what fst2vcd makes of the file. Only its declarations are read. */
bool fst_has_all_names(FILE *file, FILE *as_vcd);

#endif
