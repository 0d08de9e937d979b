/* JUnit XML: a suite for each run, a case for each expectation, and one for the run as a whole. */
#include "frontends/report/reports.h"
#include "frontends/report/rms_verdict.h"
#include "support/quantity.h"

#include <libxml/xmlwriter.h>
#include <stdlib.h>
#include <string.h>

/* Everything passes through here, since XML has no way to write a control character. */
static void attribute(xmlTextWriter *xml, const char *name, const char *value)
{
    xmlTextWriterWriteAttribute(xml, BAD_CAST name, BAD_CAST printable(value).text);
}

static void count_attribute(xmlTextWriter *xml, const char *name, size_t count)
{
    xmlTextWriterWriteFormatAttribute(xml, BAD_CAST name, "%zu", count);
}

/* CI pages split a class at its last dot, so folders become its package and the ending goes. */
static void class_attribute(xmlTextWriter *xml, const char *path)
{
    struct text name = {0};
    const char *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    const char *dot = strrchr(base, '.');
    const char *end = dot && dot > base ? dot : base + strlen(base);
    for (const char *at = path + strspn(path, "./"); at < end; at++)
        if (*at != '/' || at[-1] != '/')
            text_add_bytes(&name, *at == '/' ? "." : *at == '.' ? "_" : at, 1);
    attribute(xml, "classname", text_chars(&name));
    text_free(&name);
}

static void write_case(xmlTextWriter *xml, const char *file, const char *name, const char *failure,
                       bool skipped)
{
    xmlTextWriterStartElement(xml, BAD_CAST "testcase");
    class_attribute(xml, file);
    attribute(xml, "name", name);
    if (failure || skipped) {
        xmlTextWriterStartElement(xml, BAD_CAST(failure ? "failure" : "skipped"));
        attribute(xml, "message", failure ? failure : "inside 'repeat 0'");
        if (failure)
            xmlTextWriterWriteString(xml, BAD_CAST failure);
        xmlTextWriterEndElement(xml);
    }
    xmlTextWriterEndElement(xml);
}

static void write_checks(xmlTextWriter *xml, const struct run *run, unsigned which)
{
    const segsim_scenario *script = run->scripts[which];
    for (size_t i = 0; i < segsim_expectation_count(script); i++) {
        struct error name;
        const char *file = segsim_expectation_string(script, i, SEGSIM_EXPECTATION_FILE);
        const bool is_included = strcmp(file, segsim_scenario_name(script)) != 0;
        error_set(&name, "%s%s%s %u: %s", is_included ? file : "", is_included ? ", " : "",
                  which == SCRIPT_FILE ? "line" : "--expect",
                  (unsigned)expectation_uint(script, i, SEGSIM_EXPECTATION_LINE),
                  segsim_expectation_string(script, i, SEGSIM_EXPECTATION_SOURCE));
        write_case(xml, which == SCRIPT_FILE ? segsim_scenario_name(script) : run->name, name.text,
                   segsim_expectation_string(script, i, SEGSIM_EXPECTATION_MESSAGE),
                   expectation_uint(script, i, SEGSIM_EXPECTATION_RUNS) == 0);
    }
}

/* The findings, and the warning that is no finding, with a line for each. */
static void list_findings(const struct run *run, bool with_notes, struct text *text)
{
    const segsim_board *board = run->board;
    const char *warning = segsim_verdict_string(run->verdict, SEGSIM_VERDICT_WARNING);
    for (size_t i = 0; i < segsim_finding_count(board); i++) {
        const double count = segsim_finding_number(board, i, SEGSIM_FINDING_COUNT);
        const char *origin = segsim_origin_text(segsim_finding_origin(board, i));
        if (!with_notes && !finding_is_warning(board, i))
            continue;
        text_add(text, "%s: %s [%s] at %s s", finding_severity(board, i),
                 segsim_finding_message(board, i), segsim_finding_id(board, i),
                 decimal_name(segsim_finding_time(board, i), 9).text);
        text_add(text, count > 1 ? ", %.0f times in all\n" : "\n", count);
        if (origin)
            text_add(text, "    %s\n", origin);
    }
    if (warning)
        text_add(text, "%s\n", warning);
}

/* Why the run failed, apart from its expectations. */
static void describe_run_failure(const struct run *run, struct text *text)
{
    const char *failure = segsim_verdict_string(run->verdict, SEGSIM_VERDICT_FAILURE);
    if (segsim_verdict_uint(run->verdict, SEGSIM_VERDICT_WAS_INTERRUPTED))
        text_add(text, "the run was interrupted\n");
    if (failure)
        text_add(text, "%s\n", failure);
    if (segsim_verdict_uint(run->verdict, SEGSIM_VERDICT_IS_STRICT))
        list_findings(run, false, text);
    /* It goes into an attribute, which is one line. */
    for (char *c = text->chars; c && (c = strchr(c, '\n'));)
        *c = c[1] ? ' ' : '\0';
}

static void begin_suite(xmlTextWriter *xml, const char *name, size_t tests, size_t failures,
                        size_t skipped)
{
    xmlTextWriterStartElement(xml, BAD_CAST "testsuite");
    attribute(xml, "name", name);
    count_attribute(xml, "tests", tests);
    count_attribute(xml, "failures", failures);
    count_attribute(xml, "errors", 0);
    count_attribute(xml, "skipped", skipped);
}

static void write_suite(xmlTextWriter *xml, const struct run *run)
{
    struct text text = {0};
    const char *caveat = segsim_verdict_string(run->verdict, SEGSIM_VERDICT_CAVEAT);
    const size_t skipped = segsim_verdict_uint(run->verdict, SEGSIM_VERDICT_SKIPPED);
    const size_t checks = segsim_verdict_uint(run->verdict, SEGSIM_VERDICT_CHECKS) + skipped;
    describe_run_failure(run, &text);
    /* A suite without a case would vanish from most CI pages. */
    const bool has_run_case = checks == 0 || text.length > 0;

    begin_suite(xml, run->name, checks + has_run_case,
                segsim_verdict_uint(run->verdict, SEGSIM_VERDICT_FAILURES) + (text.length > 0),
                skipped);
    for (unsigned i = 0; i < SCRIPT_COUNT; i++)
        write_checks(xml, run, i);
    if (has_run_case)
        write_case(xml, run->name, "run", text.length ? text.chars : NULL, false);
    if (caveat)
        xmlTextWriterWriteElement(xml, BAD_CAST "system-out", BAD_CAST caveat);
    text_clear(&text);
    list_findings(run, true, &text);
    if (text.length)
        xmlTextWriterWriteElement(xml, BAD_CAST "system-err", BAD_CAST text.chars);
    xmlTextWriterEndElement(xml);
    text_free(&text);
}

/* A failed write shows when the stream is flushed; libxml2 would print it in words of its own. */
static int write_bytes(void *stream, const char *bytes, int count)
{
    fwrite(bytes, 1, (size_t)count, stream);
    return count;
}

/* NULL without memory. */
static xmlTextWriter *begin_document(FILE *stream)
{
    xmlOutputBuffer *buffer = xmlOutputBufferCreateIO(write_bytes, NULL, stream, NULL);
    xmlTextWriter *xml = buffer ? xmlNewTextWriter(buffer) : NULL;
    if (!xml)
        return NULL;
    xmlTextWriterSetIndent(xml, 1);
    xmlTextWriterStartDocument(xml, NULL, "UTF-8", NULL);
    xmlTextWriterStartElement(xml, BAD_CAST "testsuites");
    attribute(xml, "name", "segsim");
    return xml;
}

/* A whole document with the run's one suite. */
json_t *junit_part(const struct run *run)
{
    char *document = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&document, &length);
    xmlTextWriter *xml = stream ? begin_document(stream) : NULL;
    const bool has_begun = xml != NULL;
    if (has_begun) {
        write_suite(xml, run);
        xmlTextWriterEndDocument(xml);
        xmlFreeTextWriter(xml);
    }
    const bool is_whole = has_begun && !ferror(stream);
    json_t *part =
        stream && fclose(stream) == 0 && is_whole ? json_stringn(document, length) : NULL;
    free(document);
    return part;
}

/* Joins the documents: only the first keeps its head, and only the last its tail. */
bool junit_write(FILE *stream, const struct gathered_runs *runs, struct error *error)
{
    const size_t count = json_array_size(runs->parts);
    for (size_t i = 0; i < count; i++) {
        const char *document = json_string_value(json_array_get(runs->parts, i));
        if (!document)
            return FAIL(error, "a run could not load the module that writes XML");
        const char *from = i > 0 ? strstr(document, " <testsuite ") : document;
        const char *to = i + 1 < count ? strstr(document, "</testsuites>") : strchr(document, '\0');
        if (!from || !to)
            return FAIL_MEMORY(error);
        fwrite(from, 1, (size_t)(to - from), stream);
    }
    return true;
}

bool rms_write_junit(FILE *stream, const segsim_sweep *sweep, struct error *error)
{
    xmlTextWriter *xml = begin_document(stream);
    if (!xml)
        return FAIL_MEMORY(error);
    begin_suite(xml, "rms", segsim_row_count(sweep), (size_t)segsim_sweep_failures(sweep), 0);
    for (size_t row = 0; row < segsim_row_count(sweep); row++)
        write_case(xml, "rms", rms_row_name(sweep, row).text, segsim_row_failure(sweep, row),
                   false);
    if (*segsim_sweep_notes(sweep))
        xmlTextWriterWriteElement(xml, BAD_CAST "system-out", BAD_CAST segsim_sweep_notes(sweep));
    xmlTextWriterEndDocument(xml);
    xmlFreeTextWriter(xml);
    return true;
}
