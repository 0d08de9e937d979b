/*
 * The liquid crystal: how dark an RMS voltage makes an element, and how soon. The curve and the
 * temperature laws are illustrative; a glass file can state the maker's own figures.
 */
#ifndef SIM_DISPLAY_LIQUID_H
#define SIM_DISPLAY_LIQUID_H

#include "sim/glass/glass.h"

#define ROOM_CELSIUS 25.0

struct liquid {
    double vth_off, vth_on; /* volts RMS for 10 % and 90 % */
    double on_ns, off_ns;   /* from 10 % to 90 %, and back */
    double tempco;          /* the share by which the thresholds change for each degree */
};

/* A liquid whose thresholds lie between the off and on voltages of one mode. */
struct liquid liquid_for_mode(unsigned mux, enum bias bias, double vlcd);
/* The same, for all the usual biases of a glass with that many backplanes. */
struct liquid liquid_for_backplanes(unsigned mux, double vlcd);
/* Replaces what the figures state. One threshold alone moves both. */
void liquid_take_figures(struct liquid *liquid, const struct liquid_figures *figures);
struct liquid liquid_at(const struct liquid *at_room, double celsius);

/* From 0, clear, to 1, fully dark. */
double liquid_darkness(const struct liquid *liquid, double rms);
bool liquid_is_lit(const struct liquid *liquid, double rms);

/* One element on its way from one darkness to another. */
struct fade {
    float from, to;
    int64_t since_ns;
};

double fade_darkness(const struct fade *fade, const struct liquid *liquid, int64_t now_ns);
void fade_towards(struct fade *fade, const struct liquid *liquid, int64_t now_ns, double darkness);
/* How long until no more than `residue` of any change is left. */
int64_t liquid_settling_ns(const struct liquid *liquid, double residue);

#endif
