/*
 * The files of one run. No output may overwrite an input or another output, and none replaces an
 * earlier file until all are complete. Errors are those of the board.
 *
 * Name the inputs, add the outputs, and open them. After the run, write them, close them and commit
 * them. A run that is given up only frees them.
 */
#ifndef SEGSIM_OUTPUTS_H
#define SEGSIM_OUTPUTS_H

#include <segsim/scenario.h>

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The inputs and outputs of one run. */
typedef struct segsim_outputs segsim_outputs;

/* Returns an empty set, or NULL without memory. Free it before the board. */
SEGSIM_API segsim_outputs *segsim_outputs_new(segsim_board *board);
/*
 * Frees the set. Unless it was committed, earlier files stay as they were, and any that a
 * screenshot replaced is restored.
 */
SEGSIM_API void segsim_outputs_free(segsim_outputs *outputs);

/* Names a file that the run reads. NULL and "-" are passed over. */
SEGSIM_API int segsim_outputs_protect(segsim_outputs *outputs, const char *path);
/* The same for the glass file and the artwork of a board. */
SEGSIM_API int segsim_outputs_protect_glass(segsim_outputs *outputs, const segsim_board *board);
/* The same for the included files, screens and pictures of a scenario. NULL is passed over. */
SEGSIM_API int segsim_outputs_protect_pictures(segsim_outputs *outputs,
                                               const segsim_scenario *scenario);
/* The nth file that the run reads, of those named so far; NULL past the last. */
SEGSIM_API const char *segsim_outputs_input(const segsim_outputs *outputs, size_t index);

/*
 * Adds an output. `name` is for messages, as "--png". A path of "-" is standard output, and NULL is
 * passed over.
 */
SEGSIM_API int segsim_outputs_add(segsim_outputs *outputs, const char *name, const char *path);
/*
 * Adds the dump, under the name "--vcd". The times are those of --vcd-from and --vcd-to, each -1 if
 * it is not given, and the end that --for gives the run.
 */
SEGSIM_API int segsim_outputs_add_dump(segsim_outputs *outputs, const char *path, int64_t from_ns,
                                       int64_t to_ns, int64_t end_ns);
/* Opens them all. It is an error if one would overwrite an input or another output. */
SEGSIM_API int segsim_outputs_open(segsim_outputs *outputs);
/* Begins the dump, if there is one. `converter` is NULL, or a stream that takes its VCD instead. */
SEGSIM_API int segsim_outputs_start_dump(segsim_outputs *outputs, FILE *converter);
/* The stream of an output, or NULL if no open output has that name. */
SEGSIM_API FILE *segsim_outputs_stream(const segsim_outputs *outputs, const char *name);
/*
 * The file that holds the nth output until it is committed. It is "" for a pipe or a device, and
 * NULL past the last.
 */
SEGSIM_API const char *segsim_outputs_temporary(const segsim_outputs *outputs, size_t index);
/* Whether a path is "-" or another name for standard output. Print nothing else there if it is. */
SEGSIM_API int segsim_is_standard_output(const char *path);

/* Completes the dump, and finds any failed write. No earlier file is touched yet. */
SEGSIM_API int segsim_outputs_close(segsim_outputs *outputs);
/* Closes the outputs, and puts them in place of any earlier files. */
SEGSIM_API int segsim_outputs_commit(segsim_outputs *outputs);

#ifdef __cplusplus
}
#endif

#endif
