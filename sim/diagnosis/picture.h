/* Checks the meters' readings, and raises the findings about the picture. */
#ifndef SIM_DIAGNOSIS_PICTURE_H
#define SIM_DIAGNOSIS_PICTURE_H

#include "sim/display/scene.h"
#include "sim/findings/findings.h"

struct picture_checker {
    struct listener listener;
    const struct scene *scene;
    struct findings *findings;
    /* For each chip, the findings that have been raised in one epoch of its display. */
    struct {
        uint64_t epoch, ids;
    } raised[MAX_CHIPS];
    bool rate_is_guessed;
};

void picture_checker_init(struct picture_checker *checker, const struct scene *scene,
                          struct findings *findings);
/* At the end of a run: runs a copy of the display on, and raises the findings that would follow. */
void picture_checker_predict(struct picture_checker *checker, unsigned chip);
/* Whether this finding has been raised for the chip's present drive settings, and still applies. */
bool picture_checker_still_finds(const struct picture_checker *checker, unsigned chip,
                                 enum finding_id id);

#endif
