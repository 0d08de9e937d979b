#!/bin/sh
# Writes the man page from the program's own help, so that the two cannot differ.
# Usage: make-man.sh SEGSIM OUTPUT
set -eu
segsim=$1

# A macro would take double quotes for its own.
as_roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/"/\\(dq/g'
}

# The examples are not filled or joined.
describe_command() {
    printf '.SH "SEGSIM %s"\n' "$(echo "$1" | tr '[:lower:]' '[:upper:]')"
    "$segsim" help "$1" | as_roff | sed -E \
        -e 's/^Usage: (.*)/.B \1\n.PP/' \
        -e 's/^  (\\-\\-[^ ]+( [^ ]+)*)  +(.*)/.TP\n.B \1\n\3/' \
        -e 's/^  (\\-\\-.*)/.TP\n.B \1/' \
        -e 's/^ {20,}/\\\&/' \
        -e 's/^Options:/.SS Options/' \
        -e 's/^Examples:/.SS Examples\n.nf/' \
        -e '/^  segsim .{68}/s/^(.{30,66}) (\\-\\-)/\1 \\e\n    \2/' \
        -e 's/^  (segsim )/\1/' \
        -e 's/^Exit status:/.fi\n.SS Exit status/' \
        -e 's/^  ([0-9N])  /.TP\n.B \1\n/' \
        -e '/^$/d'
}

{
    cat <<END
.TH SEGSIM 1 "" "$("$segsim" --version)" "User Commands"
.nh
.ad l
.SH NAME
segsim \- simulate segment-LCD drivers, and run firmware against a virtual LCD
.SH SYNOPSIS
.B segsim
.IR COMMAND " [" OPTION ...]
.SH DESCRIPTION
segsim simulates segment-LCD drivers cycle by cycle: NXP's PCA8561, PCA8553, PCF8562 and PCA8536,
and relatives from NXP, Holtek, Rohm and ST.
Use it to run your firmware against a virtual LCD, to see the COM and SEG waveforms in GTKWave,
and to test RMS voltages in CI.
.PP
A \fIglass\fR is an LCD panel, and an \fIelement\fR is one of its segments or icons.
A \fIscenario\fR is a text file that describes a board, its bus traffic and what you expect.
A \fIfinding\fR is a mistake that segsim has noticed, and is either a warning or a note.
END
    for command in run sketch avr stm32 exec replay rms encode measure list; do
        describe_command "$command"
    done
    cat <<END
.SH "EXIT STATUS"
0 means success, 1 a failed test, and 2 a bad option, input or output.
Each command's section has the details.
If signal N ends a run, the status is 128 + N.
.SH "SEE ALSO"
.BR gtkwave (1),
.BR sigrok\-cli (1).
The manual and the examples are in \fIshare/doc/segsim\fR, under the installation's prefix.
END
} >"$2"
