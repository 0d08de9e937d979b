#include "sim/record/changes.h"

#include "sim/display/intent.h"
#include "sim/display/readout.h"

#define MAX_LISTED 24

void changes_begin(struct changes *before, const struct scene *scene)
{
    intent_of_scene(scene, &before->on);
    before->enabled = false;
    for (unsigned i = 0; i < scene->chips->count; i++)
        before->enabled |= scene->chips->at[i]->drive.enabled;
}

/* Those that are in one set and not in the other. */
static void list(const struct scene *scene, const struct lit_set *in, const struct lit_set *not_in,
                 const char *heading, struct text *text)
{
    size_t count = 0;
    for (size_t i = 0; i < scene->glass->element_count; i++) {
        const struct element at = scene->glass->elements[i].wiring;
        if (!scene_has(scene, at) ||
            !bit(in->on[at.chip][at.com] & ~not_in->on[at.chip][at.com], at.seg))
            continue;
        if (count == 0)
            text_add(text, "%s%s:", text->length ? "; " : "", heading);
        if (count++ < MAX_LISTED)
            text_add(text, " %s", scene_label(scene, at).text);
    }
    if (count > MAX_LISTED)
        text_add(text, " and %zu more", count - MAX_LISTED);
}

void changes_describe(const struct changes *before, const struct scene *scene, struct text *text)
{
    struct changes now;
    changes_begin(&now, scene);
    list(scene, &now.on, &before->on, "on", text);
    list(scene, &before->on, &now.on, "off", text);
    if ((text->length == 0 && now.enabled == before->enabled) || !glass_has_text(scene->glass))
        return;
    const struct scene supposed = scene_supposing(scene, &now.on);
    text_add(text, "%sthe glass %s ", text->length ? "; " : "",
             now.enabled ? "reads" : "would read");
    readout_quoted(&supposed, text);
    if (!now.enabled)
        text_add(text, ", but the display is off");
}
