#include "frontends/panel/artwork/binding.h"

#include "frontends/panel/artwork/names.h"
#include "support/array.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SHAPES 20000
#define MAX_NAMED_LABELS 40

/* Frees the string. */
static struct name take_name(xmlChar *string)
{
    struct name name = {""};
    for (xmlChar *c = string; c && *c; c++)
        *c = *c < ' ' ? ' ' : *c;
    if (string)
        text_copy(name.text, sizeof name.text, text_trim((char *)string));
    xmlFree(string);
    return name;
}

static struct name attribute_of(const xmlNode *node, const char *attribute)
{
    return take_name(xmlGetProp(node, BAD_CAST attribute));
}

static struct name title_of(const xmlNode *node)
{
    for (const xmlNode *child = node->children; child; child = child->next)
        if (child->type == XML_ELEMENT_NODE && xmlStrEqual(child->name, BAD_CAST "title"))
            return take_name(xmlNodeGetContent(child));
    return take_name(NULL);
}

static bool is_one_of(const xmlNode *node, const char *const *names)
{
    return node->type == XML_ELEMENT_NODE && text_find((const char *)node->name, names) >= 0;
}

static bool element_find(segsim_board *board, const char *name, int *element)
{
    *element = segsim_find_element(board, name);
    return *element != SEGSIM_ERROR;
}

static bool match_name(segsim_board *board, struct name name, struct piece *piece)
{
    char *underscore = strrchr(name.text, '_');
    piece->kind = PIECE_ELEMENT;
    if (!*name.text)
        return false;
    if (element_find(board, name.text, &piece->element))
        return true;
    piece->kind = PIECE_LED;
    for (piece->light = 0; piece->light < segsim_light_count(board); piece->light++)
        if (segsim_light_number(board, piece->light, SEGSIM_LIGHT_IS_BACKLIGHT) == 0 &&
            text_equal(name.text, segsim_light_label(board, piece->light)))
            return true;
    piece->kind = PIECE_BACKLIT;
    if (text_equal(name.text, "backlight"))
        return true;
    /* Editors allow no slash in an id, so COM0_SEG3 is an element too. */
    piece->kind = PIECE_ELEMENT;
    if (underscore)
        *underscore = '/';
    return underscore && element_find(board, name.text, &piece->element);
}

/* Unlike a name, which may be anything, these attributes can only be meant to bind. */
static bool match_outputs(const struct binding *binding, const xmlNode *node, struct piece *piece)
{
    const struct name chip = attribute_of(node, "data-chip");
    const struct name com = attribute_of(node, "data-com");
    const struct name seg = attribute_of(node, "data-seg");
    const char *art = binding->path;
    const size_t line = (size_t)xmlGetLineNo(node);
    char name[4 * sizeof com.text];
    if (!*com.text || !*seg.text)
        return FAIL_AT(binding->error, art, line, "a shape needs both data-com and data-seg");
    snprintf(name, sizeof name, "%s%s%s%s/%s%s", chip.text, *chip.text ? "." : "",
             is_digit(*com.text) ? "COM" : "", com.text, is_digit(*seg.text) ? "SEG" : "",
             seg.text);
    piece->kind = PIECE_ELEMENT;
    return element_find(binding->board, name, &piece->element) ||
           FAIL_AT(binding->error, art, line, "%s", segsim_error(binding->board));
}

static bool wrap(struct binding *binding, xmlNode *node, const struct piece *found)
{
    struct face *face = binding->face;
    char id[40];
    if (face->count == MAX_SHAPES)
        return FAIL_AT(binding->error, binding->path, 0,
                       "the artwork has more than the limit of %d bound shapes", MAX_SHAPES);
    xmlNode **groups =
        array_reserve(binding->groups, &binding->capacity, face->count + 1, sizeof(xmlNode *));
    if (groups)
        binding->groups = groups;
    xmlNode *group = groups ? xmlNewDocNode(node->doc, node->parent->ns, BAD_CAST "g", NULL) : NULL;
    struct piece *piece = group ? face_add(face, found->kind) : NULL;
    if (!piece) {
        xmlFreeNode(group);
        return FAIL_MEMORY(binding->error);
    }
    *piece = *found;
    groups[face->count - 1] = group;
    snprintf(id, sizeof id, GROUP_ID_FORMAT, face->count - 1);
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

static bool names_outputs(const xmlNode *node)
{
    return xmlHasProp(node, BAD_CAST "data-com") || xmlHasProp(node, BAD_CAST "data-seg");
}

enum match {
    MATCH_NONE,
    MATCH_EXACT,
    MATCH_ALTERED, /* by an editor, to make an id of it or to tell a copy */
};

/* Editors put _ or - where a name has a space. */
static bool match_spaced(segsim_board *board, struct name name, struct piece *piece)
{
    return match_name(board, name, piece) ||
           (name_restore_spaces(&name) && match_name(board, name, piece));
}

static bool match_altered(segsim_board *board, struct name name, struct piece *piece)
{
    name = name_decoded(name);
    do {
        if (match_spaced(board, name, piece))
            return true;
    } while (name_drop_copy_mark(&name));
    return false;
}

/* `label` is Inkscape's, `data-name` Illustrator's, and the second `id` Affinity's. */
static enum match match_any_name(segsim_board *board, const xmlNode *node, struct piece *piece)
{
    const struct name id = attribute_of(node, "id");
    const struct name names[] = {
        id,
        title_of(node),
        attribute_of(node, "label"),
        attribute_of(node, "data-name"),
        take_name(xmlGetNsProp(node, BAD_CAST "id", BAD_CAST "http://www.serif.com/")),
        name_unescaped(id)};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (match_name(board, names[i], piece))
            return MATCH_EXACT;
    /* A copy keeps much of its id when it is given other outputs. */
    for (size_t i = 1; i < COUNT_OF(names) && !names_outputs(node); i++)
        if (*names[i].text && match_altered(board, names[i], piece))
            return MATCH_ALTERED;
    return MATCH_NONE;
}

/* In document order, going into groups unless told not to. */
static xmlNode *next_node(xmlNode *node, const xmlNode *root, bool descend)
{
    if (descend && is_container(node) && node->children)
        return node->children;
    while (node != root && !node->next)
        node = node->parent;
    return node == root ? NULL : node->next;
}

static bool is_same_piece(const struct piece *a, const struct piece *b)
{
    return a->kind == b->kind && (a->kind != PIECE_ELEMENT || a->element == b->element) &&
           (a->kind != PIECE_LED || a->light == b->light);
}

/* Figma calls a BAT inside a BAT "BAT_2", which must not unbind the rest of the group. */
static bool holds_bound_shape(segsim_board *board, xmlNode *group, enum match outer,
                              const struct piece *whole)
{
    for (xmlNode *node = next_node(group, group, true); node; node = next_node(node, group, true)) {
        struct piece part = {0};
        if (!is_drawn(node))
            continue;
        const enum match inner = match_any_name(board, node, &part);
        const bool is_copy = inner && outer && (inner == MATCH_ALTERED || outer == MATCH_ALTERED) &&
                             is_same_piece(&part, whole);
        if (!is_copy && (inner || names_outputs(node)))
            return true;
    }
    return false;
}

/* Steps past a word of either spelling and the number after it. */
static bool take_output(const char **cursor, const char *word, const char *short_word)
{
    const char *at =
        text_after(*cursor, word) ? text_after(*cursor, word) : text_after(*cursor, short_word);
    unsigned number = 0;
    if (at)
        *cursor = at + (*at == ' ' || *at == '_');
    return at && text_take_number(cursor, &number);
}

/* An id such as COM0_SEG30 can only be meant to bind. */
static bool check_unbound(const struct binding *binding, const xmlNode *node)
{
    const struct name id = attribute_of(node, "id");
    const char *at = strchr(id.text, '.') ? strchr(id.text, '.') + 1 : id.text;
    if (!take_output(&at, "COM", "BP") || *at++ != '_' || !take_output(&at, "SEG", "S") || *at)
        return true;
    return FAIL_AT(binding->error, binding->path, (size_t)xmlGetLineNo(node),
                   "the id %s names an element that the board does not have", id.text);
}

/* The innermost name counts: a layer may well be called Backlight. */
static bool bind_shape(struct binding *binding, xmlNode *node, bool *bound)
{
    struct piece piece = {0};
    const enum match named = match_any_name(binding->board, node, &piece);
    *bound =
        (named || names_outputs(node)) && !holds_bound_shape(binding->board, node, named, &piece);
    if (!*bound)
        return named || check_unbound(binding, node);
    return (named || match_outputs(binding, node, &piece)) && wrap(binding, node, &piece);
}

/* Illustrator wraps a drawing in one, and librsvg draws no layer inside it. */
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

static int compare_elements(const void *a, const void *b)
{
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

/* Returns how many there are. */
static size_t list_shaped(const struct face *face, int *elements)
{
    size_t count = 0;
    for (const struct piece *piece = face->pieces; piece < face->pieces + face->count; piece++)
        if (piece->kind == PIECE_ELEMENT && piece->box.right > piece->box.left &&
            piece->box.bottom > piece->box.top)
            elements[count++] = piece->element;
    qsort(elements, count, sizeof *elements, compare_elements);
    return count;
}

void art_list_unshaped(struct face *face, segsim_board *board)
{
    const bool is_grid = segsim_glass_uint(board, SEGSIM_GLASS_IS_GRID);
    int *shaped = calloc(face->count + 1, sizeof *shaped);
    const size_t count = shaped && face->count ? list_shaped(face, shaped) : 0;
    size_t missing = 0;
    for (size_t i = 0; shaped && !is_grid && i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        if (!bsearch(&element, shaped, count, sizeof element, compare_elements) &&
            missing++ < MAX_NAMED_LABELS)
            text_add(&face->unshaped_labels, "%s%s", missing > 1 ? ", " : "",
                     segsim_element_name(board, element));
    }
    if (missing > MAX_NAMED_LABELS)
        text_add(&face->unshaped_labels, " and %zu more", missing - MAX_NAMED_LABELS);
    if (is_grid && count == 0)
        text_add(&face->unshaped_labels, "any element");
    free(shaped);
}

bool art_bind(struct binding *binding, xmlDoc *document)
{
    xmlNode *root = xmlDocGetRootElement(document);
    for (xmlNode *node = root->children; node;) {
        bool bound = false;
        if (is_one_of(node, (const char *const[]){"switch", NULL}))
            resolve_switch(node);
        if (is_drawn(node) && !bind_shape(binding, node, &bound))
            return false;
        node = next_node(node, root, !bound);
    }
    return true;
}

void art_hide_shapes(const struct binding *binding)
{
    for (size_t i = 0; i < binding->face->count; i++)
        if (binding->face->pieces[i].kind != PIECE_BACKLIT)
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
    for (size_t i = 0; i < binding->face->count; i++) {
        xmlUnsetProp(binding->groups[i], BAD_CAST "style");
        for (xmlNode *node = binding->groups[i]->children; node->type == XML_ELEMENT_NODE;
             node = node->parent)
            force_visible(node);
    }
}
