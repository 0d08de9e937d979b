#include "sim/display/scene.h"

#include "support/text.h"

#include <stdio.h>
#include <string.h>

bool part_has_outputs(const struct part *part, unsigned com, unsigned seg, struct error *error)
{
    if (com >= part->coms)
        return FAIL(error, "the %s has no COM%u; its backplanes are COM0 to COM%u", part->name, com,
                    part->coms - 1);
    const struct package *largest = &part->packages[0];
    if (seg >= part->segs)
        return FAIL(error, "the %s has no SEG%u; its segments are SEG%u to SEG%u", part->name, seg,
                    largest->first_seg, largest->name ? largest->last_seg : part->segs - 1);
    return true;
}

static bool find_by_pins(const struct scene *scene, const char *name, struct element *element,
                         struct error *error)
{
    struct output com;
    struct output seg;
    const char *cursor = name;
    if (!output_take(&cursor, &com) || *cursor++ != '/' || !output_take(&cursor, &seg) || *cursor ||
        com.is_com == seg.is_com)
        return FAIL(error, "'%.60s' is %s an element such as COM0/SEG3", name,
                    scene->glass->is_grid ? "not" : "neither a label on the glass nor");
    const char *owner = *com.chip ? com.chip : seg.chip;
    const struct chip *chip = chips_find(scene->chips, *owner ? owner : NULL, error);
    const unsigned com_number = com.is_com ? com.number : seg.number;
    const unsigned seg_number = com.is_com ? seg.number : com.number;
    if (*com.chip && *seg.chip && !text_equal(com.chip, seg.chip))
        return FAIL(error, "'%.60s' names two chips; name the SEG's alone", name);
    if (!chip || !part_has_outputs(chip->part, com_number, seg_number, error))
        return false;
    *element = (struct element){(uint8_t)chip->index, (uint8_t)com_number, (uint8_t)seg_number};
    return true;
}

bool scene_find(const struct scene *scene, const char *name, struct element *element,
                struct error *error)
{
    if (!chips_find(scene->chips, NULL, error))
        return false;
    const struct glass_element *labelled = glass_find_label(scene->glass, name);
    if (labelled)
        *element = labelled->wiring;
    return labelled || find_by_pins(scene, name, element, error);
}

bool scene_find_range(const struct scene *scene, const char *word, struct element_list *list,
                      struct error *error)
{
    struct label_range range;
    struct error as_a_name;
    list->count = 1;
    if (scene_find(scene, word, list->at, &as_a_name))
        return true;
    if (!range_parse(word, &range))
        return *error = as_a_name, false;
    if (!range_check_limit(&range, word, error))
        return false;
    list->count = range.count;
    for (size_t i = 0; i < range.count; i++)
        if (!scene_find(scene, range_name(&range, i).text, &list->at[i], error))
            return FAIL(error, "in the range '%s', %s", word, error->text);
    return true;
}

struct element_name element_pins(const struct chips *chips, struct element element)
{
    struct element_name name;
    const bool several = chips->count > 1;
    snprintf(name.text, sizeof name.text, "%s%sCOM%u/SEG%u",
             several ? chips->at[element.chip]->name : "", several ? "." : "", element.com,
             element.seg);
    return name;
}

const struct glass_element *scene_entry(const struct scene *scene, struct element element)
{
    const unsigned number =
        scene->displays[element.chip]->wiring.elements[element.com][element.seg];
    return number && !scene->glass->is_grid ? &scene->glass->elements[number - 1] : NULL;
}

struct element_name scene_label(const struct scene *scene, struct element element)
{
    struct element_name name = element_pins(scene->chips, element);
    const struct glass_element *entry = scene_entry(scene, element);
    if (entry)
        text_copy(name.text, sizeof name.text, entry->label);
    return name;
}

bool scene_has(const struct scene *scene, struct element element)
{
    return bit(display_wired(scene->displays[element.chip], element.com), element.seg);
}

bool scene_drives(const struct scene *scene, struct element element)
{
    const struct drive *drive = &scene->chips->at[element.chip]->drive;
    return bit(drive->coms, element.com) && bit(drive->segs, element.seg);
}

struct reading scene_read(const struct scene *scene, struct element element)
{
    return display_readings(scene->displays[element.chip])->at[element.com][element.seg];
}

bool scene_is_lit(const struct scene *scene, struct element element)
{
    if (scene->supposed)
        return lit_set_has(scene->supposed, element);
    return liquid_is_lit(&scene->displays[element.chip]->liquid, scene_read(scene, element).rms);
}

double scene_settled_darkness(const struct scene *scene, struct element element)
{
    return liquid_darkness(&scene->displays[element.chip]->liquid, scene_read(scene, element).rms);
}

struct scene scene_supposing(const struct scene *scene, const struct lit_set *lit)
{
    struct scene supposed = *scene;
    supposed.supposed = lit;
    return supposed;
}

int64_t scene_period_ns(const struct scene *scene)
{
    int64_t period_ns = 0;
    for (unsigned i = 0; i < scene->chips->count; i++)
        period_ns = later(period_ns, scene->displays[i]->meter.period_ns);
    return period_ns;
}

int64_t scene_read_from_ns(const struct scene *scene)
{
    int64_t from_ns = NEVER;
    for (unsigned i = 0; i < scene->chips->count; i++)
        if (scene->displays[i]->meter.running)
            from_ns = earlier(from_ns, meter_window(&scene->displays[i]->meter, 0).from);
    return from_ns;
}

bool scene_reads_one_picture(const struct scene *scene)
{
    for (unsigned i = 0; i < scene->chips->count; i++) {
        const struct meter *meter = &scene->displays[i]->meter;
        const int64_t written_ns = ram_log_at(&scene->displays[i]->ram_log, NEVER)->from_ns;
        if (meter->running &&
            (!meter_reads_a_period(meter) || written_ns > meter_window(meter, 0).from))
            return false;
    }
    return true;
}

/* A line is two slots, and the log's times are those of slots, so the limit lies at 1.5. */
static int64_t shortest_picture_ns(const struct scene *scene)
{
    const struct drive *drive = &scene->chips->at[0]->drive;
    return scene_period_ns(scene) * 3 / (4 * later(drive->mux, 4) * drive_period_frames(drive));
}

bool scene_ram_has_held(const struct scene *scene, int64_t since_ns,
                        bool (*fits)(const void *context, const struct scene *supposed),
                        const void *context)
{
    struct lit_set lit = {0};
    const struct scene supposed = scene_supposing(scene, &lit);
    for (int64_t until_ns = chip_now_ns(scene->chips->at[0]); until_ns > since_ns;) {
        int64_t from_ns = 0;
        for (unsigned i = 0; i < scene->chips->count; i++) {
            const struct ram_picture *picture =
                ram_log_at(&scene->displays[i]->ram_log, until_ns - 1);
            if (!picture)
                return false;
            memcpy(lit.on[i], picture->on, sizeof picture->on);
            from_ns = later(from_ns, picture->from_ns);
        }
        if (until_ns - from_ns >= shortest_picture_ns(scene) && fits(context, &supposed))
            return true;
        until_ns = from_ns;
    }
    return false;
}

bool scene_is_blank(const struct scene *scene)
{
    if (!scene->glass)
        return true;
    for (EACH_ELEMENT(entry, scene->glass))
        if (scene_has(scene, entry->wiring) && scene_is_lit(scene, entry->wiring))
            return false;
    return true;
}
