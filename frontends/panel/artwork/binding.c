#include "frontends/panel/artwork/binding.h"

#include "frontends/panel/artwork/document.h"
#include "support/array.h"

#define MAX_SHAPES 20000
#define MAX_NAMED_LABELS 40

static bool is_one_of(const xmlNode *node, const char *const *names)
{
    return node->type == XML_ELEMENT_NODE && text_find((const char *)node->name, names) >= 0;
}

static bool wrap(struct binding *binding, xmlNode *node, const struct drawn_shape *found)
{
    struct drawing *drawing = binding->drawing;
    char id[40];
    if (drawing->count == MAX_SHAPES)
        return FAIL(binding->error, "the artwork has more than the limit of %d bound shapes",
                    MAX_SHAPES);
    xmlNode **groups =
        array_reserve(binding->groups, &binding->capacity, drawing->count + 1, sizeof(xmlNode *));
    if (groups)
        binding->groups = groups;
    xmlNode *group = groups ? xmlNewDocNode(node->doc, node->parent->ns, BAD_CAST "g", NULL) : NULL;
    if (!group || !drawing_add(drawing, *found)) {
        xmlFreeNode(group);
        return FAIL_MEMORY(binding->error);
    }
    groups[drawing->count - 1] = group;
    snprintf(id, sizeof id, GROUP_ID_FORMAT, drawing->count - 1);
    xmlSetProp(group, BAD_CAST "id", BAD_CAST id);
    xmlReplaceNode(node, group);
    xmlAddChild(group, node);
    return true;
}

static bool is_container(const xmlNode *node)
{
    return is_one_of(node, (const char *const[]){"g", "svg", "a", "switch", NULL});
}

static bool is_drawn(const xmlNode *node)
{
    static const char *const shapes[] = {"path",     "rect", "circle", "ellipse", "line", "polygon",
                                         "polyline", "text", "use",    "image",   NULL};
    return is_container(node) || is_one_of(node, shapes);
}

/* In document order, going into groups unless told not to. */
static xmlNode *next_node(xmlNode *node, const xmlNode *root, bool descend)
{
    return descend && is_container(node) ? xml_next(node, root) : xml_skip(node, root);
}

static bool is_same_shape(const struct drawn_shape *a, const struct drawn_shape *b)
{
    return a->kind == b->kind && (a->kind != SHAPE_ELEMENT || a->element == b->element) &&
           (a->kind != SHAPE_LED || a->light == b->light);
}

/* Figma calls a BAT inside a BAT "BAT_2", which must not unbind the rest of the group. */
static bool holds_bound_shape(segsim_board *board, xmlNode *group, enum name_match outer,
                              const struct drawn_shape *whole)
{
    for (xmlNode *node = next_node(group, group, true); node; node = next_node(node, group, true)) {
        struct drawn_shape part = {0};
        if (!is_drawn(node))
            continue;
        const enum name_match inner = names_match(board, node, &part);
        const bool is_copy = inner && outer && (inner == MATCH_ALTERED || outer == MATCH_ALTERED) &&
                             is_same_shape(&part, whole);
        if (!is_copy && (inner || names_outputs(node)))
            return true;
    }
    return false;
}

/* The innermost name counts: a layer may well be called Backlight. */
static bool bind_shape(struct binding *binding, xmlNode *node, bool *bound)
{
    struct drawn_shape shape = {0};
    const enum name_match named = names_match(binding->board, node, &shape);
    *bound =
        (named || names_outputs(node)) && !holds_bound_shape(binding->board, node, named, &shape);
    const bool good =
        named || (*bound ? names_match_outputs(binding->board, node, &shape, binding->error)
                         : names_check_unbound(node, binding->error));
    if (!good)
        error_locate(binding->error, binding->path, (size_t)xmlGetLineNo(node));
    return good && (!*bound || wrap(binding, node, &shape));
}

/* Illustrator wraps a drawing in a <switch>, and librsvg draws no layer inside it. */
static void resolve_switch(xmlNode *node)
{
    bool chosen = false;
    xmlNodeSetName(node, BAD_CAST "g");
    for (xmlNode *child = node->children, *next = NULL; child; child = next) {
        next = child->next;
        if (!is_drawn(child))
            continue;
        if (chosen || xmlHasProp(child, BAD_CAST "requiredExtensions") ||
            xmlHasProp(child, BAD_CAST "systemLanguage")) {
            xmlUnlinkNode(child);
            xmlFreeNode(child);
        } else {
            chosen = true;
        }
    }
}

/* An `element` of -1 stands for any. */
static bool has_visible_shape(const struct drawing *drawing, int element)
{
    for (size_t i = 0; i < drawing->count; i++) {
        const struct drawn_shape *shape = &drawing->shapes[i];
        if (shape->kind == SHAPE_ELEMENT && (element < 0 || shape->element == element) &&
            shape->box.right > shape->box.left && shape->box.bottom > shape->box.top)
            return true;
    }
    return false;
}

void art_list_unshaped(const struct drawing *drawing, segsim_board *board, struct text *labels)
{
    const bool is_grid = segsim_glass_uint(board, SEGSIM_GLASS_IS_GRID);
    size_t missing = 0;
    for (size_t i = 0; !is_grid && i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        if (!has_visible_shape(drawing, element) && missing++ < MAX_NAMED_LABELS)
            text_add(labels, "%s%s", missing > 1 ? ", " : "", segsim_element_name(board, element));
    }
    if (missing > MAX_NAMED_LABELS)
        text_add(labels, " and %zu more", missing - MAX_NAMED_LABELS);
    if (is_grid && !has_visible_shape(drawing, -1))
        text_add(labels, "any element");
}

bool art_bind(struct binding *binding, xmlDoc *document)
{
    xmlNode *root = xmlDocGetRootElement(document);
    for (xmlNode *node = root->children; node;) {
        bool bound = false;
        if (xml_is(node, "switch"))
            resolve_switch(node);
        if (is_drawn(node) && !bind_shape(binding, node, &bound))
            return false;
        node = next_node(node, root, !bound);
    }
    return true;
}

void art_hide_shapes(const struct binding *binding)
{
    for (size_t i = 0; i < binding->drawing->count; i++)
        if (binding->drawing->shapes[i].kind != SHAPE_BACKLIT)
            xmlSetProp(binding->groups[i], BAD_CAST "style", BAD_CAST "display:none !important");
}

static void force_visible(xmlNode *node)
{
    static const char visible[] = ";display:inline !important;visibility:visible !important";
    xmlChar *style = xmlGetProp(node, BAD_CAST "style");
    if (!style || !xmlStrstr(style, BAD_CAST visible)) {
        style = xmlStrcat(style, BAD_CAST visible);
        xmlSetProp(node, BAD_CAST "style", style);
    }
    xmlFree(style);
}

void art_show_shapes(const struct binding *binding)
{
    for (size_t i = 0; i < binding->drawing->count; i++) {
        xmlUnsetProp(binding->groups[i], BAD_CAST "style");
        for (xmlNode *node = binding->groups[i]->children; node->type == XML_ELEMENT_NODE;
             node = node->parent)
            force_visible(node);
    }
}
