/*
 * To draw one shape, librsvg passes every sibling of it and of its ancestors, so a layer of n
 * shapes would cost n². Long lists of siblings are therefore gathered into a tree. Its branches are
 * <a> without an address, which draws like <g> but which no style for groups selects.
 */
#include "frontends/panel/artwork/document.h"

enum {
    LONG_LIST = 128,
    BRANCH_SIZE = 32,
};

static bool is_in_name(char c)
{
    return is_letter(c) || is_digit(c) || c == '-' || c == '_' || c == '.' || c == '#';
}

/* Whether the added branches could change what a CSS selector matches. */
static bool depends_on_nesting(const char *css)
{
    static const char *const signs[] = {">", "+", "~", "-child", "-of-type", "@import", ":link"};
    bool in_declarations = false;
    for (const char *at = css; *at; at++) {
        in_declarations = *at == '{' || (in_declarations && *at != '}');
        if (in_declarations)
            continue;
        if (*at == 'a' && (at == css || !is_in_name(at[-1])) &&
            (!is_in_name(at[1]) || at[1] == '.'))
            return true;
        for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
            if (text_after(at, signs[i]))
                return true;
    }
    return false;
}

static bool has_styles_that_depend_on_nesting(xmlDoc *document)
{
    xmlNode *root = xmlDocGetRootElement(document);
    bool found = false;
    for (const xmlNode *node = document->children; node; node = node->next)
        found |= node->type == XML_PI_NODE && xmlStrEqual(node->name, BAD_CAST "xml-stylesheet");
    for (xmlNode *node = root; node && !found; node = xml_next(node, root)) {
        xmlChar *sheet = xml_is(node, "style") ? xmlNodeGetContent(node) : NULL;
        found = sheet && depends_on_nesting((const char *)sheet);
        xmlFree(sheet);
    }
    return found;
}

/* Puts each run of children under a branch. False without the memory. */
static bool add_level(xmlNode *parent)
{
    for (xmlNode *child = parent->children; child;) {
        xmlNode *branch = xmlNewDocNode(parent->doc, parent->ns, BAD_CAST "a", NULL);
        if (!branch)
            return false;
        xmlAddPrevSibling(child, branch);
        for (unsigned taken = 0; child && taken < BRANCH_SIZE;) {
            xmlNode *next = child->next;
            taken += child->type == XML_ELEMENT_NODE;
            xmlUnlinkNode(child);
            xmlAddChild(branch, child);
            child = next;
        }
    }
    return true;
}

/* limits.c has bounded the depth of this recursion. */
static void regroup(xmlNode *parent)
{
    for (xmlNode *child = parent->children; child; child = child->next)
        if (xml_is(child, "g") || xml_is(child, "svg") || xml_is(child, "a"))
            regroup(child);
    while (xmlChildElementCount(parent) > LONG_LIST && add_level(parent))
        continue;
}

void art_regroup(xmlDoc *document)
{
    if (!has_styles_that_depend_on_nesting(document))
        regroup(xmlDocGetRootElement(document));
}
