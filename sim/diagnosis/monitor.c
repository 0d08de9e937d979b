#include "sim/diagnosis/monitor.h"

#include "support/text.h"

#define NOBODY "nothing acknowledged address %02Xh; "
/* Raises no-ack for `address`. The format and its values continue the text of NOBODY. */
#define NO_ACK(monitor, severity, chip, address, format, ...)                                      \
    findings_raise((monitor)->findings, severity, FINDING_NO_ACK, chip, (int)(address),            \
                   NOBODY format, address, __VA_ARGS__)

const char *monitor_refusal(const struct chip *chip)
{
    static const char *const reasons[] = {
        [REFUSED_WITHOUT_POWER] = "has no power",
        [REFUSED_IN_RESET] = "is held in reset",
        [REFUSED_AFTER_RESET] = "was reset during the transfer",
        [REFUSED_TOO_EARLY] = "is not ready yet",
        [REFUSED_FIRST_ACCESS] = "does not acknowledge its first access",
        [REFUSED_BY_DECODER] = "does not answer reads",
    };
    return reasons[chip->refusal];
}

static const struct chip *nearest_on_i2c(const struct monitor *monitor, unsigned address)
{
    for (unsigned i = 0; i < monitor->i2c->chip_count; i++)
        if (monitor->i2c->chips[i]->i2c_address == address >> 1)
            return monitor->i2c->chips[i];
    return monitor->i2c->chips[0];
}

bool monitor_is_near_miss(const struct monitor *monitor, unsigned address)
{
    const struct chip *chip = nearest_on_i2c(monitor, address);
    const unsigned actual = chip ? chip->i2c_address : UINT8_MAX;
    return chip &&
           (address >> 1 == actual || address == actual >> 1 || address >> 2 == actual >> 2);
}

struct hint {
    char text[160];
};

/* Whether firmware that talks to that address may follow a sheet that asks for a first STOP. */
static bool may_need_first_stop(unsigned address)
{
    for (const struct part *part = parts; part < parts + part_count; part++)
        if (part->ratings->needs_first_stop && part->i2c_address == address)
            return true;
    return false;
}

/*
 * Firmware that calls a rare address was most likely written for a part that has it. Any other
 * address may be another device's, unless it is reserved or in the block of the LCD drivers.
 */
static struct hint address_hint(unsigned address, bool suggests_device)
{
    struct hint hint = {""};
    struct text owners = {0};
    for (const struct part *part = parts; part < parts + part_count; part++) {
        const int pins = __builtin_popcount(part->family->address_pins);
        if (!part->has_rare_address || part->i2c_address >> pins != address >> pins)
            continue;
        text_add(&owners, "%s%s", owners.length ? " or " : "", part->name);
        if (part->stands_in_for)
            text_add(&owners, " (modelled as %s)", part->stands_in_for);
    }
    if (owners.length)
        snprintf(hint.text, sizeof hint.text, ", and %02Xh is the address of a %s", address,
                 text_chars(&owners));
    else if (suggests_device && address >= 0x08 && address <= 0x77 &&
             (address < 0x38 || address > 0x3F))
        snprintf(hint.text, sizeof hint.text,
                 ", and if that is another device, --device %02X stands in for it", address);
    text_free(&owners);
    return hint;
}

static void explain_missing_owner(struct monitor *monitor, unsigned address)
{
    const struct chip *chip = nearest_on_i2c(monitor, address);
    if (!monitor->scanning &&
        (!monitor->has_unanswered || monitor_is_near_miss(monitor, address))) {
        monitor->has_unanswered = true;
        monitor->unanswered_address = address;
    }
    if (!chip) {
        NO_ACK(monitor, SEVERITY_WARNING, NULL, address, "no chip is on I2C%s",
               address_hint(address, true).text);
        return;
    }
    const unsigned actual = chip->i2c_address;
    /* In a recording, other devices go unanswered for reasons of their own. */
    const enum severity stranger = monitor->i2c->listening ? SEVERITY_NOTE : SEVERITY_WARNING;
    if (monitor->scanning)
        findings_raise(monitor->findings, SEVERITY_NOTE, FINDING_NO_ACK, chip, 0,
                       "a scan of the bus found nothing at some addresses; %s answers at %02Xh",
                       chip->name, actual);
    else if (address == 0 && monitor->transfers == 1 && may_need_first_stop(actual))
        findings_raise(monitor->findings, SEVERITY_NOTE, FINDING_NO_ACK, chip, UINT8_MAX,
                       NOBODY "that does no harm if it only makes the first STOP, which Rohm's "
                              "data sheets ask for",
                       address);
    else if (address >> 1 == actual)
        NO_ACK(monitor, SEVERITY_WARNING, chip, address,
               "%s answers at %02Xh (%02Xh is its 8-bit form)", chip->name, actual, address);
    else if (address == actual >> 1)
        NO_ACK(monitor, SEVERITY_WARNING, chip, address,
               "%s answers at %02Xh (this driver wants the 8-bit form, %02Xh)", chip->name, actual,
               actual << 1);
    else if (address == (actual / 10 << 4 | actual % 10))
        NO_ACK(monitor, stranger, chip, address, "%s answers at %02Xh, which is %u only in decimal",
               chip->name, actual, actual);
    else if (address == 0 && chip->history.was_addressed)
        NO_ACK(monitor, stranger, chip, address,
               "%s answers at %02Xh, as it has before, so an address may not have been set yet",
               chip->name, actual);
    else if (address == 0)
        NO_ACK(monitor, stranger, chip, address,
               "%s answers at %02Xh (the address may not have been set yet, or be binary without "
               "0b, which is octal in C)",
               chip->name, actual);
    else if (monitor_is_near_miss(monitor, address) && chip->part->family->address_pins)
        NO_ACK(monitor, SEVERITY_WARNING, chip, address,
               "%s answers at %02Xh, as its address pins are strapped", chip->name, actual);
    else
        NO_ACK(monitor, stranger, chip, address, "%s answers at %02Xh%s", chip->name, actual,
               address_hint(address, !monitor->i2c->listening).text);
}

static bool share_subaddress(const struct chip *a, const struct chip *b)
{
    return a->options[OPTION_A0] == b->options[OPTION_A0] &&
           a->options[OPTION_A1] == b->options[OPTION_A1] &&
           a->options[OPTION_A2] == b->options[OPTION_A2];
}

static void check_pair(struct monitor *monitor, const struct chip *first, const struct chip *second,
                       unsigned address)
{
    const bool have_subaddresses = bit(first->part->options & second->part->options, OPTION_A2);
    if (have_subaddresses && !share_subaddress(first, second))
        return;
    if (chips_cascade_has(monitor->chips, first) && chips_cascade_has(monitor->chips, second))
        findings_remark(monitor->findings, FINDING_ADDRESS_CONFLICT, second,
                        "%s has the address and subaddress of %s; both take the same data, unless "
                        "a0 to a2 tell them apart",
                        second->name, first->name);
    else
        findings_warn(monitor->findings, FINDING_ADDRESS_CONFLICT, second,
                      "%s and %s both answered address %02Xh; they take the same bytes and their "
                      "replies collide, so strap their address pins differently",
                      first->name, second->name, address);
}

/* Chips that are never awake together, as under separate resets, may share an address. */
static void look_for_conflict(struct monitor *monitor, unsigned address)
{
    struct chip *const *chips = monitor->i2c->chips;
    for (unsigned second = 1; second < monitor->i2c->chip_count; second++)
        for (unsigned first = 0; first < second && chips[second]->selected; first++)
            if (chips[first]->selected)
                check_pair(monitor, chips[first], chips[second], address);
}

/* Not inlined, so that the many bytes of data do not pay for its registers. */
__attribute__((noinline)) static void check_address(struct monitor *monitor,
                                                    const struct bus_event *event)
{
    const struct chip *chip = event->chip;
    const unsigned address = event->byte >> 1;
    if (event->model_acknowledged && monitor->i2c->chip_count > 1)
        look_for_conflict(monitor, address);
    if (event->acknowledged)
        monitor->acknowledged_addresses[address / 64] |= UINT64_C(1) << address % 64;
    else if (!chip && !event->device)
        explain_missing_owner(monitor, address);
    else if (!chip || event->model_acknowledged)
        return;
    else if (chip->refusal == REFUSED_FIRST_ACCESS)
        NO_ACK(monitor, SEVERITY_NOTE, chip, address,
               "%s may not acknowledge its first access after power-on, so send it again",
               chip->name);
    else
        NO_ACK(monitor, SEVERITY_WARNING, chip, address, "%s has that address, but %s", chip->name,
               monitor_refusal(chip));
}

void monitor_take_event(struct monitor *monitor, const struct bus_event *event)
{
    monitor->last_event_ns = event->time_ns;
    if (event->kind == BUS_START) {
        monitor->transfers += !event->repeated;
    } else if (event->kind != BUS_STOP) {
        monitor->bytes++;
        if (!event->acknowledged)
            monitor->nacks += !event->spi && event->kind != BUS_READ;
        if (event->kind == BUS_ADDRESS)
            check_address(monitor, event);
    }
}

static void take_register(void *context, const struct chip *chip, struct register_write write)
{
    struct monitor *monitor = context;
    monitor->last_event_ns = chip_now_ns(chip);
    monitor->transfers++;
    monitor->bytes += sizeof write.value;
}

void monitor_init(struct monitor *monitor, const struct chips *chips, const struct i2c_bus *i2c,
                  struct findings *findings)
{
    *monitor = (struct monitor){
        {monitor, .register_written = take_register}, chips, i2c, .findings = findings};
}

static void describe_i2c_traffic(const struct monitor *monitor, struct text *text)
{
    for (unsigned address = 0; address < 128; address++)
        if (bit(monitor->acknowledged_addresses[address / 64], address % 64))
            text_add(text, "%s%02Xh", text->length ? ", " : ", and the traffic was for ", address);
    if (monitor->has_unanswered)
        text_add(text, ", and the firmware called %02Xh, which nothing answers",
                 monitor->unanswered_address);
    else if (monitor->transfers == 0)
        text_add(text, ", and the bus had no START");
    else if (text->length == 0 && monitor->bytes < monitor->transfers)
        text_add(text, ", and the wires moved but made no sense: SCL and SDA may be swapped, or "
                       "sampled too slowly");
}

void monitor_describe_silence(const struct monitor *monitor, const struct chip *chip,
                              struct text *text)
{
    struct text traffic = {0};
    describe_i2c_traffic(monitor, &traffic);
    if (chip_is_on_chip(chip))
        text_add(text, "no write reached its registers");
    else if (chip_bus(chip) == BUS_I2C)
        text_add(text, "it answers at %02Xh%s", chip->i2c_address, text_chars(&traffic));
    else if (monitor->spi->listening)
        text_add(text, "no whole transfer came while its CE was low");
    else
        text_add(text, "SCL never ran while its CE was low%s",
                 monitor->spi->clocks >= 8 ? ", only while it was high, and CE is active low" : "");
    text_free(&traffic);
}

void monitor_conclude(struct monitor *monitor)
{
    for (unsigned i = 0; i < monitor->chips->count; i++) {
        const struct chip *chip = monitor->chips->at[i];
        struct text advice = {0};
        if (chip->history.was_addressed)
            continue;
        monitor_describe_silence(monitor, chip, &advice);
        findings_remark(monitor->findings, FINDING_NEVER_ADDRESSED, chip,
                        "%s had not been addressed; %s", chip->name, text_chars(&advice));
        text_free(&advice);
    }
}
