/* The state of a PCA8536, and the commands that change it. */
#ifndef CORE_FAMILIES_PCA8536_COMMANDS_H
#define CORE_FAMILIES_PCA8536_COMMANDS_H

#include "core/chip.h"

#define INITIALIZE 0x16

enum pca8536_transfer {
    AWAITING_SUBADDRESS,
    AWAITING_CONTROL,
    TAKING_ONE,  /* CO = 1: a control byte follows the next byte */
    TAKING_REST, /* CO = 0 */
    IGNORING,
};

/* RS[1:0]. */
enum pca8536_destination {
    TO_COMMAND,
    TO_RAM,
    TO_PWM,
    TO_NOWHERE,
};

enum pca8536_otp {
    OTP_NOT_REQUESTED,
    OTP_PENDING,
    OTP_DONE,
};

/* Table 29, in the data sheet's names. */
struct pca8536_settings {
    bool pwmi, bps, inv, pd, e, efr, coe, osc;
    uint8_t gpm[MAX_GPOS];
    uint8_t m, b, fd, fp, gpo;
    uint8_t pwm[MAX_GPOS];
    uint8_t dp, pp;
    uint8_t dp_row; /* 1:6 leaves the pointer part of the way down a column */
    bool dp_invalid, dp_unknown, pp_invalid;
    enum pca8536_otp otp;
    int64_t otp_done_cycle;
};

struct pca8536 {
    struct pca8536_settings now;
    enum pca8536_transfer transfer;
    enum pca8536_destination destination;
    bool pointer_is_fresh; /* loaded since the last transfer that had RAM data */
};

static inline struct pca8536_settings *settings_of(const struct chip *chip)
{
    return &((struct pca8536 *)chip->decoder)->now;
}

/* Table 18. */
static inline unsigned mux_of(const struct pca8536_settings *s)
{
    return (const unsigned[]){8, 8, 6, 4}[s->m];
}

/* Section 7.9: the pins of unused backplanes become segments. */
static inline unsigned columns_of(const struct pca8536_settings *s)
{
    return 48 - mux_of(s);
}

void pca8536_reset(struct chip *chip);
void pca8536_run_command(struct chip *chip, uint8_t byte);
/* Call after a change of the settings. */
void pca8536_update_drive(struct chip *chip);
enum pca8536_otp pca8536_otp_state(const struct chip *chip);

#endif
