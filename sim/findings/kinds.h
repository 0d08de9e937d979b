/* Each finding's name and help text, which `segsim list` prints. */
#ifndef SIM_FINDINGS_KINDS_H
#define SIM_FINDINGS_KINDS_H

#include "core/observer.h"
#include "support/error.h"

#define FINDING_BIT(name) (UINT64_C(1) << FINDING_##name)

struct finding_kind {
    const char *id;
    const char *summary;
    const char *warns_when, *notes_when; /* NULL for never */
    const char *remedy;
    uint64_t explains; /* a bit for each finding that is a symptom of this one */
};

extern const struct finding_kind finding_kinds[FINDING_COUNT];

bool finding_named(const char *name, enum finding_id *id, struct error *error);

#endif
