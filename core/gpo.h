/* General-purpose outputs: a static level, or PWM in 128 steps, as functions of time. */
#ifndef CORE_GPO_H
#define CORE_GPO_H

#include "core/clock.h"
#include "core/drive.h"

/* LOGIC_FLOATING while the pin is an LCD segment output. */
enum logic gpo_level(const struct gpo_settings *gpo, const struct counter *counter,
                     unsigned channel, int64_t now_ns);

/* The first change of any channel after now_ns. */
int64_t gpo_next_change_ns(const struct gpo_settings *gpo, const struct counter *counter,
                           int64_t now_ns);

/* For how many of the 128 steps a channel is high. */
unsigned gpo_high_steps(const struct gpo_settings *gpo, unsigned channel);

/* Whether a channel is PWM and neither always low nor always high. */
bool gpo_switches(const struct gpo_settings *gpo, unsigned channel);

#endif
