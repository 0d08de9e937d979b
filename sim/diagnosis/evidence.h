/* Whether traffic that raised no fault gives reason to think that the chip has misread it. */
#ifndef SIM_DIAGNOSIS_EVIDENCE_H
#define SIM_DIAGNOSIS_EVIDENCE_H

#include "sim/diagnosis/journal.h"
#include "sim/display/scene.h"

/*
 * Whether the journal's transfers make more sense of the glass with a correction than as sent. The
 * two chips are as those replays leave them. The corrected picture must have no unreadable
 * character and no bit that the glass lacks, and must show more letters and digits than the
 * other. On a glass with only icons, it must show more of those.
 */
bool evidence_in_picture(const struct scene *scene, const struct journal *journal,
                         const struct chip *as_sent, const struct chip *corrected);

#endif
