/*
 * librsvg aborts when its memory runs out, and overruns its stack on a long chain of references. So
 * the artwork is measured first, as it will be once entities and <use> are expanded.
 */
#include "frontends/panel/artwork/document.h"

#include <libxml/hash.h>
#include <math.h>
#include <stdlib.h>

#define MAX_DRAWN_ELEMENTS 500000
#define MAX_DEPTH 256
#define MAX_TEXT_BYTES (1 << 20)

/* Of a node and all that it holds or refers to. Nested <use> would overflow any integer. */
struct node_size {
    double elements, drawn, text_bytes, depth;
    struct node_size *previous;
};

struct walk {
    xmlHashTable *ids;
    struct node_size *latest;
    unsigned depth;
    bool out_of_memory;
};

struct referrer {
    struct walk *walk;
    const xmlNode *element;
    struct node_size *size;
};

static struct node_size measure(struct walk *walk, xmlNode *node);

static void follow(void *context, const char *address, bool is_href)
{
    const struct referrer *from = context;
    xmlNode *node = *address == '#' && !xml_is(from->element, "a")
                        ? xmlHashLookup(from->walk->ids, BAD_CAST address + 1)
                        : NULL;
    if (!node)
        return;
    const struct node_size target = measure(from->walk, node);
    from->size->depth = fmax(from->size->depth, target.depth);
    if (is_href && xml_is(from->element, "use")) {
        from->size->drawn += target.drawn;
        from->size->text_bytes += target.text_bytes;
    }
}

static void add_children(struct walk *walk, const xmlNode *node, struct node_size *sum)
{
    const bool is_text = xml_is(node, "text") || xml_is(node, "tspan") || xml_is(node, "textPath");
    for (xmlNode *child = node->children; child; child = child->next) {
        if (is_text && xmlNodeIsText(child))
            sum->text_bytes += xmlStrlen(child->content);
        /* The child of a reference is its entity. */
        xmlNode *inner = child->type == XML_ELEMENT_NODE      ? child
                         : child->type == XML_ENTITY_REF_NODE ? child->children
                                                              : NULL;
        if (!inner)
            continue;
        const struct node_size part = measure(walk, inner);
        sum->elements += part.elements;
        sum->drawn += part.drawn;
        sum->text_bytes += part.text_bytes;
        sum->depth = fmax(sum->depth, part.depth);
    }
}

/* Each node is measured once. Meanwhile its size is 0, so a circular reference ends. */
static struct node_size measure(struct walk *walk, xmlNode *node)
{
    if (node->_private)
        return *(const struct node_size *)node->_private;
    struct node_size *kept = walk->depth <= MAX_DEPTH ? calloc(1, sizeof *kept) : NULL;
    if (!kept) {
        walk->out_of_memory |= walk->depth <= MAX_DEPTH;
        return (struct node_size){0};
    }
    const bool is_element = node->type == XML_ELEMENT_NODE;
    struct node_size sum = {is_element, is_element, 0, 0, walk->latest};
    kept->previous = walk->latest;
    node->_private = walk->latest = kept;
    walk->depth++;
    add_children(walk, node, &sum);
    if (is_element)
        art_visit_links(node, follow, &(struct referrer){walk, node, &sum});
    walk->depth--;
    sum.depth++;
    return *kept = sum;
}

/* Of two elements with one id, the first counts. */
static void gather_ids(struct walk *walk, xmlNode *root)
{
    for (xmlNode *node = root; node; node = xml_next(node, root)) {
        xmlChar *id = node->type == XML_ELEMENT_NODE ? xmlGetProp(node, BAD_CAST "id") : NULL;
        if (id)
            xmlHashAddEntry(walk->ids, id, node);
        xmlFree(id);
    }
}

static bool check_size(struct node_size whole, struct error *error)
{
    if (whole.elements > MAX_ART_ELEMENTS)
        return FAIL(error, TOO_MANY_ELEMENTS, MAX_ART_ELEMENTS);
    if (whole.depth > MAX_DEPTH)
        return FAIL(error, "the artwork's groups and references nest deeper than the limit of %d",
                    MAX_DEPTH);
    if (whole.drawn > MAX_DRAWN_ELEMENTS)
        return FAIL(error, TOO_MANY_ELEMENTS " with each <use> expanded", MAX_DRAWN_ELEMENTS);
    return whole.text_bytes <= MAX_TEXT_BYTES ||
           FAIL(error, "the artwork has more than the limit of 1 MiB of lettering");
}

bool art_check_limits(xmlDoc *document, struct error *error)
{
    xmlNode *root = xmlDocGetRootElement(document);
    /* libxml2 stops growing a table early, and it would then be searched entry by entry. */
    struct walk walk = {.ids = xmlHashCreate(MAX_ART_ELEMENTS)};
    if (!walk.ids)
        return FAIL_MEMORY(error);
    gather_ids(&walk, root);
    const struct node_size whole = measure(&walk, root);
    while (walk.latest) {
        struct node_size *size = walk.latest;
        walk.latest = size->previous;
        free(size);
    }
    xmlHashFree(walk.ids, NULL);
    return walk.out_of_memory ? FAIL_MEMORY(error) : check_size(whole, error);
}
