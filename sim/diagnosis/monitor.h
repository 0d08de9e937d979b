/* Watches the buses as a protocol analyser would: counts, and notices missing answers. */
#ifndef SIM_DIAGNOSIS_MONITOR_H
#define SIM_DIAGNOSIS_MONITOR_H

#include "core/i2c_bus.h"
#include "sim/bus/spi.h"
#include "sim/chips/chips.h"
#include "sim/events/events.h"
#include "sim/findings/findings.h"
#include "support/text.h"

struct monitor {
    struct listener listener;
    const struct chips *chips;
    const struct i2c_bus *i2c;
    const struct spi *spi;
    struct findings *findings;

    uint64_t transfers, bytes, nacks;
    uint64_t acknowledged_addresses[2];
    bool has_unanswered;
    unsigned unanswered_address; /* the likeliest to have been meant for a chip */
    int64_t last_event_ns;
    /* The transfer under way only asks who is there, as those of i2cdetect do. */
    bool scanning;
    /* A recording of SPI may lack the wire that the chip answers on. */
    bool reads_unrecorded;
};

void monitor_init(struct monitor *monitor, const struct chips *chips, const struct i2c_bus *i2c,
                  struct findings *findings);
void monitor_take_event(struct monitor *monitor, const struct bus_event *event);
/* Whether an address looks like a mistake for a chip's: shifted by a bit, or strapped otherwise. */
bool monitor_is_near_miss(const struct monitor *monitor, unsigned address);
/* Why a chip took no part in the last transfer that was for it, as "has no power". */
const char *monitor_refusal(const struct chip *chip);
/* Describes the traffic on the buses, to explain why a chip was never addressed. */
void monitor_describe_silence(const struct monitor *monitor, const struct chip *chip,
                              struct text *text);
/* Raises never-addressed. Only for firmware and captures, which should address each chip. */
void monitor_conclude(struct monitor *monitor);

#endif
