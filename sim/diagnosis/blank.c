#include "sim/diagnosis/blank.h"

#include "sim/diagnosis/blank_citation.h"
#include "sim/diagnosis/controller.h"
#include "sim/display/intent.h"
#include "sim/display/lookahead.h"
#include "support/quantity.h"

#define TOO_SHORT_TO_SEE_NS MILLISECONDS(100)

/* What the checks of one chip work on. One that fails writes "what broke it; what to do". */
struct chip_view {
    const struct blank_history *history;
    const struct monitor *monitor;
    const struct chip *chip;
    const struct display *display;
    const struct link_state *links;
    struct text *text;
    const struct link_state *state; /* of the link that is being checked */
    int64_t since_ns;               /* set by a check whose break also depends on another link */
};

/* A recording that leaves all settings alone may be of a chip that had been set up before it. */
static bool may_begin_in_mid_run(const struct chip_view *view)
{
    const struct monitor *monitor = view->monitor;
    return (monitor->i2c->listening || monitor->spi->listening) &&
           root_cause_saw_no_set_up(view->history->root_cause, view->chip->index);
}

/* The usual advice may have been followed already, in a transfer that the chip never took. */
static void advise_enabling(const struct chip_view *view)
{
    if (view->chip->drive.blank_reason)
        text_add(view->text, "; it %s", view->chip->drive.blank_reason);
    else if (view->chip->history.has_ignored)
        text_add(view->text, "; it has ignored a transfer that might have switched it on, so fix "
                             "that finding first");
    else
        text_add(view->text, "; %s", view->chip->part->family->enable_advice);
}

/* Adds words such as "by 10h in the transfer 02 10 at 3 ms". */
static void describe_change(const struct chip_view *view)
{
    const struct last_action *action = &view->state->last_action;
    const bool by_one_byte = view->state != &view->links[LINK_FILLED];
    const bool by_reset = action->kind == LAST_ACTION_RESET_COMMAND;
    if (action->kind == LAST_ACTION_SUPPLY || action->kind == LAST_ACTION_RST) {
        text_add(view->text,
                 action->kind == LAST_ACTION_RST ? "by a pulse on RST" : "by a loss of power");
    } else if (action->kind == LAST_ACTION_MCU_RESET) {
        text_add(view->text, "by a reset or by Standby");
    } else if (action->kind == LAST_ACTION_REGISTER) {
        text_add(view->text, by_one_byte ? "by a write to its registers" : "by an update");
    } else if (action->kind == LAST_ACTION_WORD) {
        text_add(view->text, by_one_byte ? "by the command %02Xh" : "by display data",
                 action->byte);
    } else {
        text_add(view->text, by_reset ? "by a software reset, " : "by ");
        text_add(view->text, by_one_byte || by_reset ? "%02Xh in the transfer" : "the transfer",
                 action->byte);
        bytes_describe(view->text, action->head, action->count, COUNT_OF(action->head));
    }
    text_add(view->text, " at %s", duration_name(view->state->time_ns).text);
}

/* Finds the first element that is on in the RAM and in the mask `among`; NULL is all columns. */
static bool first_on(const struct chip_view *view, const uint64_t *among, unsigned first_row,
                     struct element *element)
{
    uint64_t ram[MAX_COMS];
    intent_written(view->chip, ram);
    for (unsigned row = first_row; row < MAX_COMS; row++) {
        const uint64_t on =
            ram[row] & (among ? among[row] : low_bits(view->chip->drive.ram_columns));
        if (on) {
            *element = (struct element){(uint8_t)view->chip->index, (uint8_t)(row - first_row),
                                        (uint8_t)__builtin_ctzll(on)};
            return true;
        }
    }
    return false;
}

static bool lacks_power(struct chip_view *view)
{
    const char *supply = view->chip->powered ? "V_LCD" : "V_DD";
    if (view->state->value)
        return false;
    text_add(view->text, view->state->has_changed ? "lost its %s at %s" : "has no %s", supply,
             duration_name(view->state->time_ns).text);
    text_add(view->text, "; switch that supply on");
    return true;
}

static bool is_in_reset(struct chip_view *view)
{
    if (view->state->value)
        text_add(view->text, "is held in reset, since RST went low at %s; drive RST high",
                 duration_name(view->state->time_ns).text);
    return view->state->value;
}

static bool is_not_addressed(struct chip_view *view)
{
    const struct chip_history *history = &view->chip->history;
    if (history->was_selected)
        return false;
    text_add(view->text, history->was_addressed
                             ? "has ignored every transfer; the last one found that it "
                             : "has never been addressed; ");
    if (history->was_addressed)
        text_add(view->text, "%s", monitor_refusal(view->chip));
    else
        monitor_describe_silence(view->monitor, view->chip, view->text);
    return true;
}

static bool has_no_data(struct chip_view *view)
{
    if (view->chip->history.got_data)
        return false;
    text_add(view->text,
             chip_takes_words(view->chip) ? "was selected, but never got the three bits of an ID; "
                                            "hold CS low from the first bit to the last"
             : chip_bus(view->chip) == BUS_SPI
                 ? "was selected, but never got a whole byte; hold CE low for eight clocks of SCL "
                   "or more"
                 : "was addressed, but no byte ever followed the address; on an Arduino, bytes go "
                   "to Wire.write(), between beginTransmission() and endTransmission()");
    return true;
}

/* The byte also changed another setting, or came before anybody could have seen the picture. */
static bool seems_disabled_in_passing(const struct chip_view *view)
{
    return view->state->lasted_ns < TOO_SHORT_TO_SEE_NS ||
           view->links[LINK_MODE].last_action.time_ns == view->state->last_action.time_ns;
}

static bool is_disabled(struct chip_view *view)
{
    const char *advice = view->chip->part->family->enable_advice;
    if (view->chip->drive.enabled && view->chip->drive.pixels != PIXELS_OFF)
        return false;
    if (view->chip->drive.blank_reason) {
        text_add(view->text, "%s", view->chip->drive.blank_reason);
        return true;
    }
    if (!view->state->has_changed && may_begin_in_mid_run(view)) {
        text_add(view->text,
                 "gets no set-up in the capture; if that began after the set-up, give it with "
                 "--preset FILE, and else %s",
                 advice);
        return true;
    }
    if (!view->state->has_changed) {
        text_add(view->text, "has never had its display enabled");
        advise_enabling(view);
        return true;
    }
    text_add(view->text, "had its display disabled ");
    describe_change(view);
    if (view->state->last_action.kind == LAST_ACTION_BYTE && seems_disabled_in_passing(view))
        text_add(view->text,
                 "; that byte sets all its bits at once, so to keep the display on, %s there too",
                 advice);
    else if (view->state->last_action.kind == LAST_ACTION_BYTE ||
             view->state->last_action.kind == LAST_ACTION_WORD ||
             view->state->last_action.kind == LAST_ACTION_REGISTER)
        text_add(view->text, "; to switch it on again, %s", advice);
    else
        text_add(view->text, "; that undoes the whole set-up, so send the set-up after it");
    return true;
}

static bool lacks_clock(struct chip_view *view)
{
    if (view->state->value)
        text_add(view->text,
                 "runs on an external clock, and CLK has stood still since %s; supply a clock or "
                 "use the internal oscillator",
                 duration_name(view->state->time_ns).text);
    return view->state->value;
}

static bool lacks_lcdclk(struct chip_view *view)
{
    return controller_lacks_clock(view->history->scene, view->chip, view->text);
}

static bool lacks_pins(struct chip_view *view)
{
    return controller_lacks_pins(view->history->scene, view->chip, view->text);
}

static bool lacks_update(struct chip_view *view)
{
    return controller_lacks_update(view->chip, view->text);
}

static bool other_bank_is_on(const struct chip_view *view)
{
    const struct drive *drive = &view->chip->drive;
    uint64_t shown[MAX_COMS];
    struct element element;
    if (!drive->has_banks)
        return false;
    intent_shown_bits(view->display, drive->first_row ^ 2, shown);
    return first_on(view, shown, 0, &element);
}

static bool has_picture(const struct chip_view *view)
{
    return view->links[LINK_ON_GLASS].value || view->chip->drive.pixels == PIXELS_ON ||
           (view->chip->drive.blink_frames && view->chip->drive.blink_swaps_bank &&
            other_bank_is_on(view));
}

static bool shows_other_bank(struct chip_view *view)
{
    const unsigned bank = view->chip->drive.first_row != 0;
    if (has_picture(view) || !other_bank_is_on(view))
        return false;
    text_add(view->text, "shows bank %u of its RAM, but the picture is in bank %u", bank, !bank);
    if (view->state->has_changed) {
        text_add(view->text, ", with the banks chosen ");
        describe_change(view);
    }
    text_add(view->text, "; give bank-select the same I and O");
    return true;
}

static bool has_empty_ram(struct chip_view *view)
{
    if (view->state->value)
        return false;
    if (!view->state->has_changed) {
        text_add(view->text, view->chip->history.ram_was_written
                                 ? "is on, but only zeros were ever written to its RAM"
                                 : "is on, but its RAM was never written");
        text_add(view->text, "; 'segsim encode' gives the bytes for a text");
        return true;
    }
    text_add(view->text, "is on, but its RAM was cleared ");
    describe_change(view);
    text_add(view->text, ", after it had held a picture for %s",
             duration_name(view->state->lasted_ns).text);
    if (view->state->lasted_ns < TOO_SHORT_TO_SEE_NS)
        text_add(view->text,
                 "; that is too short to be seen, so clear before writing, or not at all");
    return true;
}

static bool is_off_glass(struct chip_view *view)
{
    const struct drive *drive = &view->chip->drive;
    struct element element;
    if (has_picture(view) ||
        !(first_on(view, NULL, drive->first_row, &element) || first_on(view, NULL, 0, &element)))
        return false;
    const struct element_name name = element_pins(view->history->scene->chips, element);
    if (element.com >= drive->mux)
        text_add(
            view->text,
            "was told to set bits only in rows that it does not show in %s, such as that of %s; "
            "check the drive mode",
            mux_name(drive->mux), name.text);
    else
        text_add(view->text,
                 "was told to switch on only elements that the glass lacks, such as %s; check the "
                 "firmware's map against the glass's table",
                 name.text);
    view->since_ns = view->links[LINK_FILLED].time_ns;
    return true;
}

static bool is_blinking(struct chip_view *view)
{
    const struct display *display = view->display;
    const bool hides = display->read_second_half ||
                       (display->blink_second_half && !meter_reads_a_period(&display->meter));
    if (!view->chip->drive.blink_frames || !has_picture(view) ||
        hides != (view->links[LINK_ON_GLASS].value || view->chip->drive.pixels == PIXELS_ON))
        return false;
    text_add(view->text, "is in the blank half of a blink, which was switched on ");
    describe_change(view);
    text_add(view->text, "; 'wait end' waits for the visible half");
    return true;
}

/* Whether the meter will find the element lit, once it has seen a period of it. */
static bool will_be_lit(const struct chip_view *view, struct element element, double *rms)
{
    struct next_scene next;
    next_scene_make(&next, view->history->scene, HALF_FIRST);
    *rms = scene_read(&next.scene, element).rms;
    const bool lit = !scene_is_blank(&next.scene);
    next_scene_free(&next);
    return lit;
}

static bool is_too_faint(struct chip_view *view)
{
    const struct chip *chip = view->chip;
    struct element element;
    double rms = 0;
    if (!first_on(view, view->history->chips[chip->index].shown, chip->drive.first_row, &element) ||
        will_be_lit(view, element, &rms))
        return false;
    text_add(view->text,
             "drives its elements with %s RMS, and the liquid needs about %s; raise V_LCD from %s, "
             "or check the mode (%s) and the bias (%s)",
             volts_name(rms).text, volts_name(view->display->liquid.vth_on).text,
             volts_name(chip->vlcd_uv * 1e-6).text, mux_name(chip->drive.mux),
             bias_name(chip->drive.bias));
    view->since_ns = later(view->links[LINK_ENABLED].time_ns, view->links[LINK_ON_GLASS].time_ns);
    return true;
}

static bool is_too_early(struct chip_view *view)
{
    view->since_ns = later(view->links[LINK_ENABLED].time_ns, view->links[LINK_ON_GLASS].time_ns);
    text_add(view->text,
             "has had a picture only since %s, which the glass has yet to show; wait longer, as "
             "with 'wait end'",
             duration_name(view->since_ns).text);
    return has_picture(view);
}

static const struct link_check {
    const char *cause;
    bool (*is_broken)(struct chip_view *view);
    enum link link;   /* whose last change is the time of the break */
    bool of_content;  /* about the RAM, so not checked while any chip has a picture */
    bool needs_bytes; /* bytes that were lost may have been meant to mend it */
} chain[] = {
    {"no-power", lacks_power, LINK_POWERED, false, false},
    {"in-reset", is_in_reset, LINK_IN_RESET, false, false},
    {"not-addressed", is_not_addressed, LINK_CONSTANT, false, false},
    {"no-data", has_no_data, LINK_CONSTANT, false, false},
    {"no-clock", lacks_lcdclk, LINK_LACKS_CLOCK, false, false},
    {"disabled", is_disabled, LINK_ENABLED, false, true},
    {"no-clock", lacks_clock, LINK_LACKS_CLOCK, false, false},
    {"no-pins", lacks_pins, LINK_FILLED, true, false},
    {"no-update", lacks_update, LINK_FILLED, true, false},
    {"other-bank", shows_other_bank, LINK_BANK, true, true},
    {"ram-empty", has_empty_ram, LINK_FILLED, true, true},
    {"off-glass", is_off_glass, LINK_ON_GLASS, true, true},
    {"blinking", is_blinking, LINK_BLINKS, false, false},
    {"too-faint", is_too_faint, LINK_DRIVE, false, false},
    {"too-early", is_too_early, LINK_ENABLED, false, false},
};

static struct chip_view view_of(const struct blank_history *history, const struct monitor *monitor,
                                unsigned chip, struct text *text)
{
    const struct chip *viewed = history->scene->chips->at[chip];
    text_clear(text);
    text_add(text, "%s ", viewed->name);
    return (struct chip_view){
        history,     monitor, viewed, history->scene->displays[chip], history->chips[chip].links,
        .text = text};
}

static bool is_on_glass(const struct display *display)
{
    return display->wiring.is_grid || display->wiring.mux;
}

void blank_explain(struct blank *blank, struct blank_history *history,
                   const struct monitor *monitor)
{
    const struct scene *scene = history->scene;
    bool any_picture = false;
    bool any_filled = false;
    blank->cause = NULL;
    if (!scene->glass || !scene_is_blank(scene))
        return;
    blank_history_catch_up(history);
    for (unsigned i = 0; i < scene->chips->count; i++) {
        const struct chip_view view = view_of(history, monitor, i, &blank->message);
        any_picture |= has_picture(&view);
        any_filled |= is_on_glass(view.display) && view.links[LINK_FILLED].value;
    }
    for (const struct link_check *link = chain; link < chain + COUNT_OF(chain); link++) {
        if ((link->of_content && any_picture) || (link->is_broken == has_empty_ram && any_filled))
            continue;
        for (unsigned i = 0; i < scene->chips->count; i++) {
            struct chip_view view = view_of(history, monitor, i, &blank->message);
            view.state = &view.links[link->link];
            if (!is_on_glass(view.display) || !link->is_broken(&view))
                continue;
            if (link->is_broken != lacks_power && link->is_broken != is_in_reset &&
                link->is_broken != lacks_lcdclk)
                blank_cite_finding(view.text, monitor, view.chip,
                                   link->needs_bytes ? view.state : NULL);
            blank->cause = link->cause;
            blank->since_ns = later(view.since_ns, view.state->time_ns);
            return;
        }
    }
}

bool blank_is_meant(const struct blank *blank, const struct blank_history *history,
                    const struct monitor *monitor)
{
    /* A glass that has been blank from the start may be waiting for traffic that came later. */
    const int64_t since_ns = blank->since_ns > 0 ? blank->since_ns : monitor->last_event_ns;
    return blank->cause && since_ns <= history->meant_ns;
}

void blank_conclude(struct blank_history *history, const struct monitor *monitor, unsigned chip)
{
    struct text text = {0};
    blank_history_catch_up(history);
    struct chip_view view = view_of(history, monitor, chip, &text);
    const struct chip_history *past = &view.chip->history;
    if (past->ram_was_written && !past->was_enabled && !view.chip->drive.enabled &&
        !may_begin_in_mid_run(&view)) {
        text_add(&text, "was written, but its display was still off");
        advise_enabling(&view);
        findings_warn(history->findings, FINDING_NEVER_ENABLED, view.chip, "the RAM of %s",
                      text_chars(&text));
    }
    if (view.chip->drive.enabled && view.display->wiring.mux && !other_bank_is_on(&view) &&
        !lacks_pins(&view) && is_off_glass(&view))
        findings_remark(history->findings, FINDING_OFF_GLASS, view.chip, "%s", text_chars(&text));
    text_free(&text);
}
