/*
 * The firmware's own code behind a finding or a transfer. A host that knows where its firmware is
 * tells the board through two functions: a quick one that numbers the present place, and a slow one
 * that turns a number into files and lines once something is to be reported.
 */
#ifndef SEGSIM_ORIGIN_H
#define SEGSIM_ORIGIN_H

#include <segsim/segsim.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A line of the firmware, with the calls that led to it. It lasts as long as the board. */
typedef struct segsim_origin segsim_origin;

/* The code behind a finding, or NULL if that is not known. The functions below take NULL too. */
SEGSIM_API const segsim_origin *segsim_finding_origin(const segsim_board *board, size_t index);
/*
 * The file, the line and the function. The first two are NULL and 0 if only the function is known.
 */
SEGSIM_API const char *segsim_origin_file(const segsim_origin *origin);
SEGSIM_API unsigned segsim_origin_line(const segsim_origin *origin);
SEGSIM_API const char *segsim_origin_function(const segsim_origin *origin);
/* The place from which that function was called, or NULL. */
SEGSIM_API const segsim_origin *segsim_origin_caller(const segsim_origin *origin);
/* The origin for people, as "at lcd.c:12 in send(), from main.c:40 in main()". */
SEGSIM_API const char *segsim_origin_text(const segsim_origin *origin);

/* For hosts. */

/*
 * Returns the host's own number for the code behind its present call to the board, or 0 for none.
 * Equal places should get equal numbers. It is asked at the start of each transfer and for each new
 * finding, but not while the board only lets time pass or follows a scenario.
 */
typedef uint32_t segsim_locator(void *context);
/*
 * Calls segsim_add_frame() for a place and then for each of its callers. It is asked once for each
 * place.
 */
typedef void segsim_describer(void *context, uint32_t place);

/* Sets both functions. Neither may change the board. Set them to NULL before the context ends. */
SEGSIM_API int segsim_set_locator(segsim_board *board, segsim_locator *locate,
                                  segsim_describer *describe, void *context);
/* Adds a frame to the place that is being described. Either string may be NULL; both are copied. */
SEGSIM_API int segsim_add_frame(segsim_board *board, const char *file, unsigned line,
                                const char *function);

/*
 * Whether the board wants to know where the CPU is. A failed wait says from such samples where the
 * CPU spent that time. Ask every few milliseconds of simulated time.
 */
SEGSIM_API int segsim_wants_sample(const segsim_board *board);
/* Gives that sample. Give one also when the CPU stops for good. */
SEGSIM_API int segsim_add_sample(segsim_board *board, uint32_t place);

#ifdef __cplusplus
}
#endif

#endif
