#include "sim/record/view.h"

#include "waveforms/gtkw.h"

enum {
    SHOWN_PERIODS = 3,
    SHOWN_SEGS = 3,
    HEADING_ROWS = 2,
    RMS_ROWS = 1,
    /* More would make single bits too narrow to read. */
    SHOWN_BYTES = 8,
    /* Calls to so many addresses in a row are a bus scan, whose refusals are no failures. */
    SCAN_CALLS = 4,
};

static void take_readings(void *context, const struct display *display,
                          const struct readings *readings)
{
    struct window_ns *first_picture =
        &((struct view *)context)->first_pictures[display->chip->index];
    if (!meter_reads_a_period(&display->meter) || !display->chip->was_reset)
        return;
    for (unsigned com = 0; com < MAX_COMS && !first_picture->to; com++)
        if (readings->ever_on[com] & display_wired(display, com) & display->chip->drive.segs)
            *first_picture = meter_window(&display->meter, chip_now_ns(display->chip));
}

/* The transfer to look at when a display never came on. It goes by the wires alone. */

static bool has_failed(const struct bus_event *event)
{
    if (event->kind == BUS_START || event->kind == BUS_STOP)
        return event->stray_bits > 0;
    if (event->spi)
        return event->chip && (!event->chip->powered || event->chip->in_reset);
    return event->kind != BUS_READ && !event->acknowledged;
}

static void follow_bus_scan(struct first_failure *first_failure, const struct bus_event *event)
{
    const unsigned address = event->byte >> 1U;
    const bool rises = address == first_failure->next_address;
    first_failure->rising_calls = rises ? first_failure->rising_calls + 1 : 1;
    first_failure->failed_in_calls &= rises;
    first_failure->next_address = address + 1;
}

static void close_transfer(struct first_failure *first_failure)
{
    const struct transfer_span *open = &first_failure->open;
    if (!open->is_seen)
        return;
    if (!first_failure->first.is_seen)
        first_failure->first = *open;
    if (!first_failure->first_with_data.is_seen && first_failure->bytes > 0)
        first_failure->first_with_data = *open;
    if (!first_failure->first_failed.is_seen && open->failed_ns != NEVER) {
        first_failure->first_failed = *open;
        first_failure->failed_in_calls = true;
    }
    if (first_failure->failed_in_calls && first_failure->rising_calls >= SCAN_CALLS)
        first_failure->first_failed.is_seen = false;
    first_failure->open.is_seen = false;
}

static void take_bus_event(void *context, const struct bus_event *event)
{
    struct first_failure *first_failure = &((struct view *)context)->first_failure;
    struct transfer_span *open = &first_failure->open;
    const bool fails_now = open->is_seen && open->failed_ns == NEVER && has_failed(event);
    if (fails_now)
        open->failed_ns = event->time_ns;
    if (fails_now || first_failure->bytes < SHOWN_BYTES)
        open->to_ns = event->time_ns;
    if (event->kind == BUS_ADDRESS) {
        follow_bus_scan(first_failure, event);
    } else if (event->kind == BUS_WRITE) {
        first_failure->bytes += first_failure->bytes < SHOWN_BYTES;
        first_failure->rising_calls = 0;
    } else if (event->kind != BUS_READ) {
        close_transfer(first_failure);
    }
    if (event->kind == BUS_START) {
        *open = (struct transfer_span){true, event->time_ns, event->time_ns, NEVER};
        first_failure->bytes = 0;
    }
}

/*
 * The first transfer that was refused, cut off in a byte, or sent to a chip that could not listen.
 * Else the first with data, or else the first of all.
 */
static struct transfer_span first_failure_transfer(const struct first_failure *first_failure)
{
    struct first_failure ended = *first_failure;
    close_transfer(&ended);
    if (ended.first_failed.is_seen)
        return ended.first_failed;
    return ended.first_with_data.is_seen ? ended.first_with_data : ended.first;
}

void view_begin(struct view *view, const struct scene *scene, int64_t now_ns)
{
    *view =
        (struct view){.listener = {view, .bus_event = take_bus_event, .measured = take_readings},
                      .span = {now_ns, NEVER}};
    /* A display that is steady by now will not be measured again. */
    for (unsigned i = 0; i < scene->chips->count; i++)
        take_readings(view, scene->displays[i], display_readings(scene->displays[i]));
}

/* Which signals. */

static bool shows_bus_pin(const struct chips *chips, const struct chip *shown, unsigned index,
                          enum pin_name pin)
{
    /* Many chip enables would crowd out the rest. */
    if (pin == PIN_CE)
        return chip_has_pin(chips->at[index], pin) && (chips->count <= 4 || index == shown->index);
    return pin_first_chip(chips, pin) == chips->at[index];
}

/* Returns how many rows they take. */
static unsigned show_logic(const struct chips *chips, const struct chip *chip, FILE *stream)
{
    static const enum pin_name order[] = {PIN_SCL, PIN_SDA, PIN_CE, PIN_SCK, PIN_SDIO};
    unsigned rows = 0;
    for (size_t n = 0; n < COUNT_OF(order); n++) {
        for (unsigned i = 0; i < chips->count; i++) {
            if (!shows_bus_pin(chips, chip, i, order[n]))
                continue;
            gtkw_bit(stream, NULL, signal_of_pin(chips, chips->at[i], order[n]).text);
            rows++;
        }
        const bool is_data = order[n] == PIN_SDA || order[n] == PIN_SDIO;
        if (is_data && pin_first_chip(chips, order[n])) {
            gtkw_byte(stream, signal_of_byte(order[n] == PIN_SDA ? BUS_I2C : BUS_SPI));
            rows++;
        }
    }
    if (chip_has_pin(chip, PIN_RD)) {
        gtkw_bit(stream, chip->name, signal_of_pin(chips, chip, PIN_RD).text);
        rows++;
    }
    for (unsigned i = 0; i < MAX_GPOS; i++) {
        if (chip->drive.gpo.mode[i] == GPO_SEGMENT)
            continue;
        gtkw_bit(stream, chip->name, signal_of_pin(chips, chip, PIN_GP0 + i).text);
        rows++;
    }
    return rows;
}

/* How many analog traces there are, and how tall. */
struct plan {
    unsigned coms, segs;
    unsigned output_rows, probe_rows;
};

/*
 * Gives up height first, and then outputs; but one SEG goes before the probes get their least
 * height. The probes were asked for, so they all stay.
 */
static struct plan plan_for(unsigned mux, size_t probes, unsigned rows_taken)
{
    struct plan plan = {mux, SHOWN_SEGS, 3, 4};
    while (rows_taken + (plan.coms + plan.segs) * plan.output_rows +
               (unsigned)probes * (plan.probe_rows + RMS_ROWS) >
           GTKW_ROWS) {
        const bool has_all_segs = plan.segs == SHOWN_SEGS;
        if (plan.output_rows > 2)
            plan.output_rows--;
        else if (plan.probe_rows > (has_all_segs ? 3 : 2))
            plan.probe_rows--;
        else if (plan.coms > plan.segs && !has_all_segs)
            plan.coms--;
        else if (plan.segs > 1)
            plan.segs--;
        else
            break;
    }
    return plan;
}

/* The outputs of the probes, and then the first that the chip drives, up to `count`. */
static uint64_t outputs_to_show(const struct probes *probes, const struct chip *chip, bool coms,
                                unsigned count)
{
    const uint64_t driven = coms ? low_bits(chip->drive.mux) : chip->drive.segs;
    uint64_t outputs = 0;
    for (size_t i = 0; i < probes->count && __builtin_popcountll(outputs) < (int)count; i++)
        if (probes->at[i].chip == chip->index)
            outputs |= UINT64_C(1) << (coms ? probes->at[i].com : probes->at[i].seg);
    for (unsigned i = 0; i < MAX_SEGS && __builtin_popcountll(outputs) < (int)count; i++)
        outputs |= driven & UINT64_C(1) << i;
    return outputs;
}

static void show_outputs(FILE *stream, const struct chip *chip, const char *kind, uint64_t which,
                         enum gtkw_colour colour, unsigned rows)
{
    for (unsigned i = 0; which >> i; i++) {
        char name[16];
        snprintf(name, sizeof name, "%s%u", kind, i);
        if (bit(which, i))
            gtkw_analog(stream, &(struct gtkw_real){chip->name, name, NULL, colour}, rows);
    }
}

static void show_probe(FILE *stream, const struct scene *scene, struct element probe, unsigned rows)
{
    const char *scope = scene->chips->at[probe.chip]->name;
    const struct element_name label = scene_label(scene, probe);
    char rms_label[sizeof label.text + sizeof " RMS"];
    snprintf(rms_label, sizeof rms_label, "%s RMS", label.text);
    gtkw_analog(stream,
                &(struct gtkw_real){scope, signal_of_probe(probe).text, label.text, GTKW_ORANGE},
                rows);
    gtkw_number(stream,
                &(struct gtkw_real){scope, signal_of_rms(probe).text, rms_label, GTKW_ORANGE});
}

/* Which span of time. */

struct moment {
    int64_t start_ns, span_ns, mark_ns;
    const char *heading; /* of the bus */
};

static struct moment moment_for(const struct view *view, const struct chip *chip)
{
    struct window_ns first_picture = view->first_pictures[chip->index];
    for (unsigned i = 0; i < MAX_CHIPS && !first_picture.to; i++)
        first_picture = view->first_pictures[i];
    const struct transfer_span transfer = first_failure_transfer(&view->first_failure);
    if (!first_picture.to && transfer.is_seen && transfer.to_ns > transfer.from_ns) {
        const int64_t margin_ns = (transfer.to_ns - transfer.from_ns) / 8;
        const bool failed = transfer.failed_ns != NEVER;
        return (struct moment){later(view->span.from, transfer.from_ns - margin_ns),
                               transfer.to_ns - transfer.from_ns + 2 * margin_ns,
                               failed ? transfer.failed_ns : transfer.from_ns,
                               failed ? "Bus: failed" : "Bus"};
    }
    /* A little before the display starts, where the traffic that starts it is. */
    const int64_t length_ns = first_picture.to - first_picture.from;
    const int64_t start_ns = later(view->span.from, first_picture.from - length_ns / 4);
    const int64_t span_ns = earlier(length_ns ? SHOWN_PERIODS * length_ns + length_ns / 4 : NEVER,
                                    view->span.to - start_ns);
    /* By the marker the meter has read the picture, so the RMS beside each label is final. */
    return (struct moment){start_ns, span_ns, start_ns + span_ns / 4 * 3, "Bus"};
}

void view_write(const struct view *view, const struct scene *scene, const struct dump_shape *shape,
                FILE *stream, const char *dump_path)
{
    const struct chips *chips = scene->chips;
    const struct probes *probes = &shape->probes;
    const struct chip *chip = chips->at[probes->at[0].chip];
    const struct moment moment = moment_for(view, chip);
    gtkw_begin(stream, dump_path, moment.start_ns / shape->tick_ns, moment.span_ns / shape->tick_ns,
               moment.mark_ns / shape->tick_ns);
    gtkw_heading(stream, moment.heading);
    const struct plan plan =
        plan_for(chip->drive.mux, probes->count, HEADING_ROWS + show_logic(chips, chip, stream));
    show_outputs(stream, chip, "COM", outputs_to_show(probes, chip, true, plan.coms), GTKW_YELLOW,
                 plan.output_rows);
    show_outputs(stream, chip, "SEG", outputs_to_show(probes, chip, false, plan.segs), GTKW_GREEN,
                 plan.output_rows);
    gtkw_heading(stream, "SEG - COM");
    for (size_t i = 0; i < probes->count; i++)
        show_probe(stream, scene, probes->at[i], plan.probe_rows);
}
