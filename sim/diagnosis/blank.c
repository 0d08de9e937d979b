#include "sim/diagnosis/blank.h"

#include "sim/display/intent.h"
#include "sim/display/lookahead.h"
#include "sim/findings/kinds.h"
#include "support/quantity.h"

#include <limits.h>

/* One chip, and where a broken link writes "what broke it; what to do". */
struct look {
    const struct blank_history *blank_history;
    const struct monitor *monitor;
    const struct chip *chip;
    const struct display *display;
    const struct turn *turns;
    struct text *text;
    int64_t since_ns;
};

/* The usual advice may have been followed already, in a transfer that the chip never took. */
static void advise_enabling(const struct look *look)
{
    if (look->chip->drive.obstacle)
        text_add(look->text, "; it %s", look->chip->drive.obstacle);
    else if (look->chip->history.has_ignored)
        text_add(look->text, "; it has ignored a transfer, which may have switched it on, so mend "
                             "the finding about it first");
    else
        text_add(
            look->text, "; %s%s",
            look->monitor->i2c->listening
                ? "if the capture began after the set-up, give that with --preset FILE, and else "
                : "",
            look->chip->part->family->enable_advice);
}

static bool since(struct look *look, const struct turn *turn)
{
    look->since_ns = turn->time_ns;
    return true;
}

static void tell_turn(struct look *look, const struct turn *turn)
{
    blank_history_tell_last_action(look->text, &turn->last_action,
                                   turn != &look->turns[LINK_FILLED]);
    text_add(look->text, " at %s", duration_name(turn->time_ns).text);
    since(look, turn);
}

/* The first element that is on in the RAM and among those bits, by row. */
static bool first_on(const struct look *look, const uint64_t *among, unsigned first_row,
                     struct element *element)
{
    uint64_t ram[MAX_COMS];
    intent_written(look->chip, ram);
    for (unsigned row = first_row; row < MAX_COMS; row++) {
        const uint64_t on =
            ram[row] & (among ? among[row] : low_bits(look->chip->drive.ram_columns));
        if (on) {
            *element = (struct element){(uint8_t)look->chip->index, (uint8_t)(row - first_row),
                                        (uint8_t)__builtin_ctzll(on)};
            return true;
        }
    }
    return false;
}

static bool lacks_power(struct look *look)
{
    const struct turn *turn = &look->turns[LINK_POWERED];
    const char *supply = look->chip->powered ? "V_LCD" : "V_DD";
    if (turn->value)
        return false;
    text_add(look->text, turn->has_turned ? "lost its %s at %s" : "has no %s", supply,
             duration_name(turn->time_ns).text);
    text_add(look->text, "; switch that supply on");
    return since(look, turn);
}

static bool is_in_reset(struct look *look)
{
    const struct turn *turn = &look->turns[LINK_IN_RESET];
    if (turn->value)
        text_add(look->text, "is held in reset, since RST went low at %s; drive RST high",
                 duration_name(turn->time_ns).text);
    return turn->value && since(look, turn);
}

static bool is_not_addressed(struct look *look)
{
    const struct chip_history *history = &look->chip->history;
    if (history->was_selected)
        return false;
    text_add(look->text, history->was_addressed
                             ? "has ignored every transfer; the last one found that it "
                             : "has never been addressed; ");
    if (history->was_addressed)
        text_add(look->text, "%s", monitor_refusal(look->chip));
    else
        monitor_describe_silence(look->monitor, look->chip, look->text);
    return true;
}

static bool has_no_data(struct look *look)
{
    if (look->chip->history.got_data)
        return false;
    text_add(look->text,
             chip_takes_words(look->chip) ? "was selected, but never got the three bits of an ID; "
                                            "hold CS low from the first bit to the last"
             : chip_bus(look->chip) == BUS_SPI
                 ? "was selected, but never got a whole byte; hold CE low for eight clocks of SCL "
                   "or more"
                 : "was addressed, but no byte ever followed the address; on an Arduino, bytes go "
                   "to Wire.write(), between beginTransmission() and endTransmission()");
    return true;
}

static bool is_disabled(struct look *look)
{
    const struct turn *turn = &look->turns[LINK_ENABLED];
    const char *advice = look->chip->part->family->enable_advice;
    if (look->chip->drive.enabled && look->chip->drive.pixels != PIXELS_OFF)
        return false;
    if (look->chip->drive.obstacle) {
        text_add(look->text, "%s", look->chip->drive.obstacle);
        return since(look, turn);
    }
    if (!turn->has_turned) {
        text_add(look->text, "has never had its display enabled");
        advise_enabling(look);
        return true;
    }
    text_add(look->text, "had its display disabled ");
    tell_turn(look, turn);
    if (turn->last_action.kind == LAST_ACTION_BYTE)
        text_add(look->text,
                 "; that byte sets all its bits at once, so to keep the display on, %s there too",
                 advice);
    else if (turn->last_action.kind == LAST_ACTION_WORD)
        text_add(look->text, "; to switch it on again, %s", advice);
    else
        text_add(look->text, "; that undoes the whole set-up, so send the set-up after it");
    return true;
}

static bool lacks_clock(struct look *look)
{
    const struct turn *turn = &look->turns[LINK_LACKS_CLOCK];
    if (turn->value)
        text_add(look->text,
                 "runs on an external clock, and CLK has stood still since %s; supply a clock or "
                 "use the internal oscillator",
                 duration_name(turn->time_ns).text);
    return turn->value && since(look, turn);
}

static bool other_bank_is_on(const struct look *look)
{
    const struct drive *drive = &look->chip->drive;
    uint64_t shown[MAX_COMS];
    struct element element;
    if (!drive->has_banks)
        return false;
    intent_shown_bits(look->display, drive->first_row ^ 2, shown);
    return first_on(look, shown, 0, &element);
}

static bool has_picture(const struct look *look)
{
    return look->turns[LINK_ON_GLASS].value || look->chip->drive.pixels == PIXELS_ON ||
           (look->chip->drive.blink_frames && look->chip->drive.blink_swaps_bank &&
            other_bank_is_on(look));
}

static bool shows_other_bank(struct look *look)
{
    const struct turn *turn = &look->turns[LINK_BANK];
    const unsigned bank = look->chip->drive.first_row != 0;
    if (has_picture(look) || !other_bank_is_on(look))
        return false;
    text_add(look->text, "shows bank %u of its RAM, but the picture is in bank %u", bank, !bank);
    if (turn->has_turned) {
        text_add(look->text, ", with the banks chosen ");
        tell_turn(look, turn);
    }
    text_add(look->text, "; give bank-select the same I and O");
    return true;
}

static bool has_empty_ram(struct look *look)
{
    const struct turn *turn = &look->turns[LINK_FILLED];
    if (turn->value)
        return false;
    if (!turn->has_turned) {
        text_add(look->text, look->chip->history.ram_was_written
                                 ? "is on, but only zeros were ever written to its RAM"
                                 : "is on, but its RAM was never written");
        text_add(look->text, "; 'segsim encode' gives the bytes for a text");
        return true;
    }
    text_add(look->text, "is on, but its RAM was cleared ");
    tell_turn(look, turn);
    text_add(look->text, ", after it had held a picture for %s",
             duration_name(turn->lasted_ns).text);
    if (turn->lasted_ns < MILLISECONDS(100))
        text_add(look->text,
                 "; that is too short to be seen, so clear before writing, or not at all");
    return true;
}

static bool is_off_glass(struct look *look)
{
    const struct drive *drive = &look->chip->drive;
    struct element element;
    if (has_picture(look) ||
        !(first_on(look, NULL, drive->first_row, &element) || first_on(look, NULL, 0, &element)))
        return false;
    const struct element_name name = element_pins(look->blank_history->scene->chips, element);
    if (element.com >= drive->mux)
        text_add(look->text,
                 "has bits on only in rows that it does not show in %s, such as that of %s; check "
                 "the drive mode",
                 mux_name(drive->mux), name.text);
    else
        text_add(look->text,
                 "has only elements on that the glass lacks, such as %s; check the firmware's map "
                 "against the glass's table",
                 name.text);
    look->since_ns = later(look->turns[LINK_FILLED].time_ns, look->turns[LINK_ON_GLASS].time_ns);
    return true;
}

static bool is_blinking(struct look *look)
{
    const struct display *display = look->display;
    const bool hides = display->read_second_half ||
                       (display->blink_second_half && !meter_reads_a_period(&display->meter));
    if (!look->chip->drive.blink_frames || !has_picture(look) ||
        hides != (look->turns[LINK_ON_GLASS].value || look->chip->drive.pixels == PIXELS_ON))
        return false;
    text_add(look->text, "is in the blank half of a blink, which was switched on ");
    tell_turn(look, &look->turns[LINK_BLINKS]);
    text_add(look->text, "; 'wait end' waits for the visible half");
    return true;
}

/* Whether the meter will find the element lit, once it has seen a period of it. */
static bool will_be_lit(const struct look *look, struct element element, double *rms)
{
    struct next_scene next;
    next_scene_make(&next, look->blank_history->scene, HALF_FIRST);
    *rms = scene_read(&next.scene, element).rms;
    const bool lit = !scene_is_blank(&next.scene);
    next_scene_free(&next);
    return lit;
}

static bool is_too_faint(struct look *look)
{
    const struct chip *chip = look->chip;
    struct element element;
    double rms = 0;
    if (!first_on(look, look->blank_history->chips[chip->index].shown, chip->drive.first_row,
                  &element) ||
        will_be_lit(look, element, &rms))
        return false;
    text_add(look->text,
             "drives its elements with %s RMS, and the liquid needs about %s; raise V_LCD from %s, "
             "or check the mode (%s) and the bias (%s)",
             volts_name(rms).text, volts_name(look->display->liquid.vth_on).text,
             volts_name(chip->vlcd_uv * 1e-6).text, mux_name(chip->drive.mux),
             bias_name(chip->drive.bias));
    look->since_ns =
        later(look->turns[LINK_DRIVE].time_ns,
              later(look->turns[LINK_ENABLED].time_ns, look->turns[LINK_ON_GLASS].time_ns));
    return true;
}

static bool is_too_early(struct look *look)
{
    look->since_ns = later(look->turns[LINK_ENABLED].time_ns, look->turns[LINK_ON_GLASS].time_ns);
    text_add(look->text,
             "has had a picture only since %s, which the glass has yet to show; wait longer, as "
             "with 'wait end'",
             duration_name(look->since_ns).text);
    return has_picture(look);
}

static const struct link_check {
    const char *cause;
    bool (*is_broken)(struct look *look);
    bool of_content; /* it does not count while another chip has a picture */
} chain[] = {
    {"no-power", lacks_power, false},           {"in-reset", is_in_reset, false},
    {"not-addressed", is_not_addressed, false}, {"no-data", has_no_data, false},
    {"disabled", is_disabled, false},           {"no-clock", lacks_clock, false},
    {"other-bank", shows_other_bank, true},     {"ram-empty", has_empty_ram, true},
    {"off-glass", is_off_glass, true},          {"blinking", is_blinking, false},
    {"too-faint", is_too_faint, false},         {"too-early", is_too_early, false},
};

static struct look look_at(const struct blank_history *blank_history, const struct monitor *monitor,
                           unsigned chip, struct text *text)
{
    text_clear(text);
    text_add(text, "%s ", blank_history->scene->chips->at[chip]->name);
    return (struct look){blank_history,
                         monitor,
                         blank_history->scene->chips->at[chip],
                         blank_history->scene->displays[chip],
                         blank_history->chips[chip].turns,
                         text,
                         0};
}

/* A known cause is better advice than the usual, which the firmware may have tried to follow. */
static void refer_to_cause(const struct look *look)
{
    const struct finding_entry *cause = findings_cause(look->blank_history->findings, look->chip);
    const char *advice = strstr(text_chars(look->text), "; ");
    if (!cause || cause->key.id == FINDING_SKIPPED_ROW ||
        (cause->key.id == FINDING_MUX_MISMATCH && !look->chip->drive.enabled) || look->text->failed)
        return;
    look->text->length = advice ? (size_t)(advice - look->text->chars) : look->text->length;
    const char *its_advice = strstr(cause->message, "; ");
    text_add(look->text, "; the likely cause is the finding %s: %.*s",
             finding_kinds[cause->key.id].id,
             its_advice ? (int)(its_advice - cause->message) : INT_MAX, cause->message);
}

static bool is_on_glass(const struct display *display)
{
    return display->wiring.is_grid || display->wiring.mux;
}

void blank_explain(struct blank *blank, struct blank_history *blank_history,
                   const struct monitor *monitor)
{
    const struct scene *scene = blank_history->scene;
    bool any_picture = false;
    bool any_filled = false;
    blank->cause = NULL;
    if (!scene->glass || !scene_is_blank(scene))
        return;
    blank_history_catch_up(blank_history);
    for (unsigned i = 0; i < scene->chips->count; i++) {
        const struct look look = look_at(blank_history, monitor, i, &blank->message);
        any_picture |= has_picture(&look);
        any_filled |= is_on_glass(look.display) && look.turns[LINK_FILLED].value;
    }
    for (const struct link_check *link = chain; link < chain + COUNT_OF(chain); link++) {
        if ((link->of_content && any_picture) || (link->is_broken == has_empty_ram && any_filled))
            continue;
        for (unsigned i = 0; i < scene->chips->count; i++) {
            struct look look = look_at(blank_history, monitor, i, &blank->message);
            if (!is_on_glass(look.display) || !link->is_broken(&look))
                continue;
            if (link->is_broken != lacks_power && link->is_broken != is_in_reset)
                refer_to_cause(&look);
            blank->cause = link->cause;
            blank->since_ns = look.since_ns;
            return;
        }
    }
}

void blank_conclude(struct blank_history *blank_history, const struct monitor *monitor,
                    unsigned chip)
{
    struct text text = {0};
    blank_history_catch_up(blank_history);
    struct look look = look_at(blank_history, monitor, chip, &text);
    const struct chip_history *history = &look.chip->history;
    if (history->ram_was_written && !history->was_enabled && !look.chip->drive.enabled) {
        text_add(&text, "was written, but its display was still off");
        advise_enabling(&look);
        findings_warn(blank_history->findings, FINDING_NEVER_ENABLED, look.chip, "the RAM of %s",
                      text_chars(&text));
    }
    if (look.chip->drive.enabled && look.display->wiring.mux && !other_bank_is_on(&look) &&
        is_off_glass(&look))
        findings_remark(blank_history->findings, FINDING_OFF_GLASS, look.chip, "%s",
                        text_chars(&text));
    text_free(&text);
}
