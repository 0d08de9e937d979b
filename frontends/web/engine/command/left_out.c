/* What needs other processes, sockets or a library. Where a user can ask for it, it names the
 * command. */
#include "frontends/cli/fst.h"
#include "frontends/cli/gdb_link.h"
#include "frontends/cli/parallel.h"
#include "frontends/cli/pictures.h"
#include "frontends/report/reports.h"
#include "frontends/report/rms_verdict.h"
#include "frontends/report/viewer/parts.h"
#include "frontends/xlsx/xlsx.h"
#include "waveforms/capture/reader.h"

/* The parameters are those of the functions that these stand in for. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters,readability-non-const-parameter) */

static bool refuse(const char *what, struct error *error)
{
    return FAIL(error, "this page cannot %s; the segsim command can", what);
}

/* Pictures. */

bool pictures_load_artwork(struct pictures *pictures, struct error *error)
{
    return true;
}

bool pictures_protect_links(segsim_outputs *outputs, segsim_board *board, struct error *error)
{
    return true;
}

int pictures_serve(void *context, enum segsim_request request, const char *path, double tolerance)
{
    return SEGSIM_ERROR;
}

bool pictures_write(struct pictures *pictures, FILE *png, FILE *svg, struct error *error)
{
    return (!png && !svg) || refuse("write --png or --svg", error);
}

bool pictures_write_scope(struct pictures *pictures, const struct options *options, FILE *stream,
                          struct error *error)
{
    return refuse("write --scope", error);
}

bool pictures_write_plot(const segsim_sweep *sweep, FILE *stream, const char *path,
                         struct error *error)
{
    return refuse("write --plot", error);
}

#if !SEGSIM_HAS_XML
json_t *viewer_artwork(segsim_board *board, struct drawing *drawing, bool *has_links,
                       struct error *error)
{
    return refuse("read artwork, since it was built without libxml2", error), NULL;
}

int segsim_convert_xlsx(void *context, const char *path, segsim_text_writer *write, void *sink)
{
    write(sink, "this page was built without libxml2, so save the workbook as CSV");
    return SEGSIM_ERROR;
}
#endif

/* The page starts again with a new engine. */

bool kept_window_is_open(void)
{
    return false;
}

enum segsim_window_state kept_window_hold(const char *message)
{
    return SEGSIM_WINDOW_CLOSED;
}

void kept_window_close(void)
{
}

/* Reports and runs. */

json_t *junit_part(const struct run *run)
{
    return json_null();
}

bool junit_write(FILE *stream, const struct gathered_runs *runs, struct error *error)
{
    return refuse("write JUnit", error);
}

bool rms_write_junit(FILE *stream, const segsim_sweep *sweep, struct error *error)
{
    return refuse("write JUnit", error);
}

bool parallel_run(const struct parallel_plan *plan, struct results *results, size_t *done,
                  struct error *error)
{
    *done = 0;
    return refuse("run scenarios in parallel", error);
}

/* Debugging. Without libdw, the firmware's functions are named by its symbols. */

static void *open_no_source(char *elf, size_t size)
{
    return NULL;
}

const struct source_reader dwarf_reader = {.open = open_no_source};

bool gdb_link_open(struct gdb_link *link, struct job *job, const struct options *options,
                   struct error *error)
{
    return !option(options, "--gdb") || refuse("serve GDB", error);
}

bool gdb_link_attach(struct gdb_link *link, struct cpu *cpu, struct error *error)
{
    return true;
}

void gdb_link_close(struct gdb_link *link)
{
}

/* FST, which GTKWave's programs convert. */

bool fst_start(struct fst_converter *fst, struct error *error)
{
    return refuse("write FST", error);
}

bool fst_finish(struct fst_converter *fst, struct console *console, struct error *error)
{
    return true;
}

void fst_abandon(struct fst_converter *fst)
{
}

bool fst_convert(struct capture_input *input, struct error *error)
{
    return FAIL(error,
                "this page cannot read FST; use 'segsim replay', or convert it with fst2vcd");
}

void fst_extend_cpu_limit(const struct capture_input *input)
{
}

bool fst_check_end(struct capture_input *input, struct error *error)
{
    return true;
}

void fst_stop(struct capture_input *input)
{
}

/* NOLINTEND(misc-unused-parameters,readability-non-const-parameter) */
