#include "sim/findings/findings.h"

#include "sim/findings/kinds.h"
#include "sim/findings/phrase.h"
#include "support/array.h"
#include "support/quantity.h"

#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Per message format. A bus scan or a garbled stream would otherwise list every possible byte. */
#define MAX_SUBJECTS 4
/* A transfer may never end, as under a CE that is tied low. */
#define LONGEST_HOLD_NS MILLISECONDS(100)

void findings_allow(struct findings *findings, enum finding_id id)
{
    findings->allowed |= UINT64_C(1) << id;
    for (size_t i = 0; i < findings->count; i++)
        if (findings->entries[i].key.id == id)
            findings->entries[i].severity = SEVERITY_NOTE;
}

static enum severity severity_of(const struct findings *findings, enum finding_id id,
                                 enum severity severity)
{
    return bit(findings->allowed, id) ? SEVERITY_NOTE : severity;
}

static bool explains(const struct finding_entry *cause, const struct finding_key *key,
                     enum severity severity)
{
    return bit(cause->explains, key->id) && cause->severity >= severity &&
           (!cause->key.chip || cause->key.chip == key->chip);
}

/* Takes note of a repeat or a symptom and returns true, or returns false if the finding is new. */
static bool count_repeat(struct findings *findings, const struct finding_key *key,
                         enum severity severity)
{
    unsigned subjects = 0;
    for (size_t i = 0; i < findings->count; i++) {
        struct finding_entry *entry = &findings->entries[i];
        if (explains(entry, key, severity_of(findings, key->id, severity))) {
            findings->explained |= UINT64_C(1) << key->id;
            return true;
        }
        if (entry->key.id != key->id || entry->key.chip != key->chip ||
            entry->severity != severity_of(findings, key->id, severity) ||
            (entry->key.text != key->text && strcmp(entry->key.text, key->text) != 0))
            continue;
        if (entry->key.subject == key->subject || ++subjects == MAX_SUBJECTS) {
            entry->count++;
            entry->last_ns = *findings->now_ns;
            return true;
        }
    }
    return false;
}

static bool append(struct findings *findings, struct finding_entry entry, const char *when,
                   const char *message)
{
    /* The space matters, because the names of limits, such as t_SU;DAT, have semicolons too. */
    const char *advice = strstr(message, "; ");
    const size_t what = advice ? (size_t)(advice - message) : strlen(message);
    struct text text = {0};
    text_add(&text, "%.*s %s%s%s%s", (int)what, message, when, duration_name(entry.time_ns).text,
             *when == '(' ? ")" : "", message + what);
    struct finding_entry *entries =
        array_reserve(findings->entries, &findings->capacity, findings->count + 1, sizeof *entries);
    if (entries)
        findings->entries = entries;
    if (!entries || text.failed) {
        findings->out_of_memory = true;
        text_free(&text);
        return false;
    }
    entry.severity = severity_of(findings, entry.key.id, entry.severity);
    entry.last_ns = entry.time_ns;
    entry.count = 1;
    entry.message = text.chars;
    entries[findings->count++] = entry;
    return true;
}

static void add(struct findings *findings, const struct finding_key *key, enum severity severity,
                int64_t time_ns, uint32_t place, const char *message)
{
    const struct finding_entry entry = {
        *key,
        severity,
        time_ns,
        .line = findings->line,
        .origin = origins_describe(findings->origins, place),
        .explains = severity == SEVERITY_WARNING ? finding_kinds[key->id].explains : 0};
    if (append(findings, entry, findings->predicting ? "(foreseen when the run ended at " : "at ",
               message) &&
        !findings->holding && findings->find_cause)
        findings->find_cause(findings->context, findings->count - 1);
}

void findings_raise(struct findings *findings, enum severity severity, enum finding_id id,
                    const struct chip *chip, int subject, const char *format, ...)
{
    const struct finding_key key = {id, chip, format, subject};
    char message[512];
    if (count_repeat(findings, &key, severity))
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    add(findings, &key, severity, *findings->now_ns,
        origins_of_finding(findings->origins, id, chip), message);
}

void findings_add(struct findings *findings, enum severity severity, enum finding_id id,
                  int64_t time_ns, const char *message)
{
    char printable[768];
    snprintf(printable, sizeof printable, "%s", message);
    text_make_printable(printable);
    const struct finding_key key = {id, NULL, "", (int)(text_hash(printable) % INT_MAX)};
    if (!count_repeat(findings, &key, severity))
        add(findings, &key, severity, time_ns, origins_now(findings->origins), printable);
}

/* If the first value in a phrase is a byte, that byte is the subject. */
static int subject_of(const struct phrase *phrase)
{
    const char *first = strchr(phrase->text, '%');
    if (first && first[1] == 'c')
        first = strchr(first + 1, '%');
    return first && first[1] == 'x' ? (int)phrase->values[0] : 0;
}

void findings_take(struct findings *findings, const struct finding *finding)
{
    const struct finding_key key = {finding->id, finding->chip, finding->phrase->text,
                                    subject_of(finding->phrase)};
    if (count_repeat(findings, &key, finding->severity))
        return;
    struct text message = {0};
    phrase_write(&message, finding->phrase, finding->chip->name);
    if (finding->addition)
        phrase_write(&message, finding->addition, finding->chip->name);
    if (finding->id == FINDING_BUS_TIMING && findings->timing_caveat)
        text_add(&message, "; %s", findings->timing_caveat);
    add(findings, &key, finding->severity, finding->time_ns,
        origins_of_finding(findings->origins, finding->id, finding->chip), text_chars(&message));
    text_free(&message);
}

/* Causes. */

static void withdraw_symptoms(struct findings *findings, size_t from)
{
    const struct finding_entry cause = findings->entries[findings->count - 1];
    char **withdrawn =
        array_reserve(findings->withdrawn, &findings->withdrawn_capacity,
                      findings->withdrawn_count + findings->count, sizeof *withdrawn);
    if (!withdrawn)
        return;
    findings->withdrawn = withdrawn;
    size_t kept = from;
    for (size_t i = from; i < findings->count; i++) {
        const struct finding_entry entry = findings->entries[i];
        if (explains(&cause, &entry.key, entry.severity)) {
            withdrawn[findings->withdrawn_count++] = entry.message;
            findings->explained |= UINT64_C(1) << entry.key.id;
        } else {
            findings->entries[kept++] = entry;
        }
    }
    findings->count = kept;
}

void findings_raise_cause(struct findings *findings, const struct cause *cause, size_t from,
                          const char *format, ...)
{
    char message[768];
    for (const struct finding_entry *old = findings->entries;
         old && old < findings->entries + findings->count; old++)
        if (old->key.id == cause->id && old->key.chip == cause->chip &&
            old->severity >= severity_of(findings, cause->id, cause->severity))
            return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_make_printable(message);
    const struct finding_key key = {cause->id, cause->chip, "", 0};
    const uint64_t symptoms = finding_kinds[cause->id].explains & ~cause->unexplained;
    const struct finding_entry entry = {key,
                                        cause->severity,
                                        cause->time_ns,
                                        .line = cause->line,
                                        .origin = origins_describe(findings->origins, cause->place),
                                        .explains = symptoms};
    if (append(findings, entry, "(at ", message))
        withdraw_symptoms(findings, from);
}

void findings_hold(struct findings *findings)
{
    if (!findings->holding)
        findings->held_from = findings->count;
    findings->holding = true;
}

void findings_release(struct findings *findings)
{
    const size_t from = findings_settled(findings);
    findings->holding = false;
    if (from < findings->count && findings->find_cause)
        findings->find_cause(findings->context, from);
}

size_t findings_settled(const struct findings *findings)
{
    size_t settled = findings->holding ? findings->held_from : findings->count;
    const int64_t oldest_ns = *findings->now_ns - LONGEST_HOLD_NS;
    while (settled < findings->count && findings->entries[settled].time_ns < oldest_ns)
        settled++;
    return settled;
}

const struct finding_entry *findings_cause(const struct findings *findings, const struct chip *chip)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding_entry *entry = &findings->entries[i];
        if (entry->explains && (!entry->key.chip || entry->key.chip == chip))
            return entry;
    }
    return NULL;
}

/* The list as a whole. */

bool findings_fork(struct findings *fork, const struct findings *findings)
{
    *fork = *findings;
    fork->holding = false;
    fork->withdrawn = NULL;
    fork->withdrawn_count = fork->withdrawn_capacity = 0;
    fork->capacity = findings->count + 1;
    fork->entries = malloc(fork->capacity * sizeof *fork->entries);
    for (size_t i = 0; fork->entries && i < findings->count; i++)
        fork->entries[i] = findings->entries[i];
    if (!fork->entries)
        *fork = (struct findings){0};
    return fork->entries != NULL;
}

void findings_keep_new(struct findings *fork, size_t shared)
{
    fork->count -= shared;
    memmove(fork->entries, fork->entries + shared, fork->count * sizeof *fork->entries);
}

void findings_free(struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++)
        free(findings->entries[i].message);
    for (size_t i = 0; i < findings->withdrawn_count; i++)
        free(findings->withdrawn[i]);
    free(findings->entries);
    free(findings->withdrawn);
}

size_t findings_warnings(const struct findings *findings)
{
    size_t warnings = 0;
    for (size_t i = 0; i < findings->count; i++)
        warnings += findings->entries[i].severity == SEVERITY_WARNING;
    return warnings;
}

bool findings_have(const struct findings *findings, enum finding_id id)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->entries[i].key.id == id)
            return true;
    return bit(findings->explained, id);
}
