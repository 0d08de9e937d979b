/*
 * librsvg aborts when its memory runs out, and overruns its stack on a long chain of references. So
 * the artwork is measured first, as it will be once entities and <use> are expanded.
 */
#include "frontends/panel/artwork/limits.h"

#include "frontends/panel/artwork/links.h"

#include <libxml/hash.h>
#include <math.h>
#include <stdlib.h>

#define MAX_DRAWN_ELEMENTS 500000
#define MAX_DEPTH 256
#define MAX_LETTERING_BYTES (1 << 20)

/* Of a node and all that it holds or refers to. Doubles, since copies of copies pass any integer.
 */
struct extent {
    double elements, drawn, lettering, depth;
    struct extent *previous;
};

struct survey {
    xmlHashTable *ids;
    struct extent *latest;
    unsigned depth;
    bool out_of_memory;
};

struct referrer {
    struct survey *survey;
    const xmlNode *element;
    struct extent *extent;
};

static struct extent extent_of(struct survey *survey, xmlNode *node);

static void follow(void *context, const char *address, bool is_href)
{
    const struct referrer *from = context;
    xmlNode *node = *address == '#' && !xml_is(from->element, "a")
                        ? xmlHashLookup(from->survey->ids, BAD_CAST address + 1)
                        : NULL;
    if (!node)
        return;
    const struct extent target = extent_of(from->survey, node);
    from->extent->depth = fmax(from->extent->depth, target.depth);
    if (is_href && xml_is(from->element, "use")) {
        from->extent->drawn += target.drawn;
        from->extent->lettering += target.lettering;
    }
}

static void add_children(struct survey *survey, const xmlNode *node, struct extent *sum)
{
    const bool is_lettering =
        xml_is(node, "text") || xml_is(node, "tspan") || xml_is(node, "textPath");
    for (xmlNode *child = node->children; child; child = child->next) {
        if (is_lettering && xmlNodeIsText(child))
            sum->lettering += xmlStrlen(child->content);
        /* The child of a reference is its entity. */
        xmlNode *inner = child->type == XML_ELEMENT_NODE      ? child
                         : child->type == XML_ENTITY_REF_NODE ? child->children
                                                              : NULL;
        if (!inner)
            continue;
        const struct extent part = extent_of(survey, inner);
        sum->elements += part.elements;
        sum->drawn += part.drawn;
        sum->lettering += part.lettering;
        sum->depth = fmax(sum->depth, part.depth);
    }
}

/* Each node is measured once. Until then it counts as nothing, which ends any circle. */
static struct extent extent_of(struct survey *survey, xmlNode *node)
{
    if (node->_private)
        return *(const struct extent *)node->_private;
    struct extent *kept = survey->depth <= MAX_DEPTH ? calloc(1, sizeof *kept) : NULL;
    if (!kept) {
        survey->out_of_memory |= survey->depth <= MAX_DEPTH;
        return (struct extent){0};
    }
    const bool is_element = node->type == XML_ELEMENT_NODE;
    struct extent sum = {is_element, is_element, 0, 0, survey->latest};
    kept->previous = survey->latest;
    node->_private = survey->latest = kept;
    survey->depth++;
    add_children(survey, node, &sum);
    if (is_element)
        art_visit_links(node, follow, &(struct referrer){survey, node, &sum});
    survey->depth--;
    sum.depth++;
    return *kept = sum;
}

/* Of two elements with one id, the first counts. */
static void gather_ids(struct survey *survey, xmlNode *root)
{
    for (xmlNode *node = root; node; node = xml_next(node, root)) {
        xmlChar *id = node->type == XML_ELEMENT_NODE ? xmlGetProp(node, BAD_CAST "id") : NULL;
        if (id)
            xmlHashAddEntry(survey->ids, id, node);
        xmlFree(id);
    }
}

static bool judge(struct extent whole, struct error *error)
{
    if (whole.elements > MAX_ART_ELEMENTS)
        return FAIL(error, TOO_MANY_ELEMENTS, MAX_ART_ELEMENTS);
    if (whole.depth > MAX_DEPTH)
        return FAIL(error, "the artwork's groups and references nest deeper than the limit of %d",
                    MAX_DEPTH);
    if (whole.drawn > MAX_DRAWN_ELEMENTS)
        return FAIL(error, TOO_MANY_ELEMENTS " with each <use> counted out", MAX_DRAWN_ELEMENTS);
    return whole.lettering <= MAX_LETTERING_BYTES ||
           FAIL(error, "the artwork has more than the limit of 1 MiB of lettering");
}

bool art_check_limits(xmlDoc *document, const char *path, struct error *error)
{
    xmlNode *root = xmlDocGetRootElement(document);
    /* libxml2 stops growing a table early, and it would then be searched entry by entry. */
    struct survey survey = {.ids = xmlHashCreate(MAX_ART_ELEMENTS)};
    if (!survey.ids)
        return FAIL_MEMORY(error);
    gather_ids(&survey, root);
    const struct extent whole = extent_of(&survey, root);
    while (survey.latest) {
        struct extent *extent = survey.latest;
        survey.latest = extent->previous;
        free(extent);
    }
    xmlHashFree(survey.ids, NULL);
    if (survey.out_of_memory ? FAIL_MEMORY(error) : judge(whole, error))
        return true;
    error_locate(error, path, 0);
    return false;
}
