/* What the two halves of the VCD reader share. */
#ifndef WAVEFORMS_CAPTURE_VCD_H
#define WAVEFORMS_CAPTURE_VCD_H

#include "waveforms/capture/reader.h"

#define VCD_CODE_SIZE 24
#define VCD_MAX_SCOPE_BYTES 4096

struct vcd_code {
    char text[VCD_CODE_SIZE];
    size_t channel; /* or SIZE_MAX */
    uint64_t wires; /* the selected wires that it carries */
};

struct vcd_reader {
    struct line_reader *lines;
    char *rest; /* of the line */
    size_t sections;

    struct text scope;
    /* Its length before each scope was entered, since a scope's own name may have dots. */
    uint16_t outer_lengths[VCD_MAX_SCOPE_BYTES];
    size_t depth;
    struct text declaration;
    struct vcd_code *codes;
    size_t code_count, code_capacity;
    const struct vcd_code *by_character[128]; /* most codes have one */
    bool indexed;
    long double tick_ns;
    bool from_simulator;

    struct capture_step now;
    bool has_time, changed, finished;
};

/* vcd_header.c */

/* Sets *word to NULL at the end of the file. A word lasts until the next line is read. */
bool vcd_next_word(struct vcd_reader *vcd, char **word, struct error *error);
/* Gathers the words up to $end. */
bool vcd_read_declaration(struct vcd_reader *vcd, struct error *error);
bool vcd_read_header(struct capture *capture, void *state, struct error *error);

#endif
