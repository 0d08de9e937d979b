#include "frontends/panel/artwork/document.h"

#include <errno.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

#define MAX_ART_BYTES (32 << 20)
#define MAX_ADDED_PREFIXES 64

static bool read_whole(const char *path, struct text *content, struct error *error)
{
    FILE *file = fopen(path, "rbe");
    if (file)
        text_add_file(content, file, MAX_ART_BYTES);
    const bool read = file && !ferror(file);
    if (!read)
        error_set(error, "cannot read the artwork %s: %s", path, strerror(errno));
    if (file)
        fclose(file);
    if (read && content->length > MAX_ART_BYTES)
        return FAIL_AT(error, path, 0, "the artwork is larger than the limit of 32 MiB");
    return read && (!content->failed || FAIL_MEMORY(error));
}

/* The tree of 32 MiB of empty elements would itself fill a gigabyte. */
static void count_element(void *context, const xmlChar *name, const xmlChar *prefix,
                          const xmlChar *uri, int namespace_count, const xmlChar **namespaces,
                          int attribute_count, int default_count, const xmlChar **attributes)
{
    xmlParserCtxt *parser = context;
    size_t *elements = parser->_private;
    if (++*elements > MAX_ART_ELEMENTS)
        xmlStopParser(parser);
    else
        xmlSAX2StartElementNs(parser, name, prefix, uri, namespace_count, namespaces,
                              attribute_count, default_count, attributes);
}

static bool check_parsed(xmlParserCtxt *parser, const xmlDoc *document, const char *path,
                         struct error *error)
{
    const xmlNode *root = xmlDocGetRootElement(document);
    const xmlError *last = xmlCtxtGetLastError(parser);
    const xmlError *cause = document ? NULL : last;
    if (*(const size_t *)parser->_private > MAX_ART_ELEMENTS)
        return FAIL_AT(error, path, 0, TOO_MANY_ELEMENTS, MAX_ART_ELEMENTS);
    /* An error has no message if there was no memory even for that. */
    if (last && (last->code == XML_ERR_NO_MEMORY || !last->message))
        return FAIL_AT(error, path, 0, ART_OUT_OF_MEMORY);
    if (root && xml_is(root, "svg"))
        return true;
    const char *message = cause && cause->message ? cause->message : "it has no <svg> element";
    if (strstr(message, "Excessive depth"))
        return FAIL_AT(error, path, 0, "the artwork's groups nest deeper than the limit of 256");
    return FAIL_AT(error, path, cause && cause->line > 0 ? (size_t)cause->line : 1,
                   "not an SVG drawing: %.*s", (int)strcspn(message, "\n"), message);
}

/* Without NOENT and DTDLOAD, libxml2 reads nothing but the bytes that it is given. */
static xmlDoc *parse(const char *path, const struct text *content, struct error *error)
{
    size_t elements = 0;
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser)
        return error_set(error, "out of memory"), NULL;
    parser->_private = &elements;
    parser->sax->startElementNs = count_element;
    parser->sax->comment = NULL;
    xmlDoc *document = xmlCtxtReadMemory(
        parser, text_chars(content), (int)content->length, NULL, NULL,
        XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_BIG_LINES);
    const bool good = check_parsed(parser, document, path, error);
    xmlFreeParserCtxt(parser);
    if (good)
        return document;
    xmlFreeDoc(document);
    return NULL;
}

/* libxml2 leaves a prefix that is not declared in the name, and librsvg then refuses the file. */
static void declare_prefix(xmlNode *root, xmlNode *named, xmlNs **space, unsigned *added)
{
    xmlChar *prefix = NULL;
    xmlChar *name = *space ? NULL : xmlSplitQName2(named->name, &prefix);
    xmlNs *found = name ? xmlSearchNs(root->doc, root, prefix) : NULL;
    if (name && !found && ++*added <= MAX_ADDED_PREFIXES) {
        char uri[64];
        snprintf(uri, sizeof uri, "urn:segsim:undeclared:%u", *added);
        const bool is_xlink = xmlStrEqual(prefix, BAD_CAST "xlink");
        found = xmlNewNs(root, BAD_CAST(is_xlink ? "http://www.w3.org/1999/xlink" : uri), prefix);
    }
    if (found) {
        xmlNodeSetName(named, name);
        *space = found;
    }
    xmlFree(name);
    xmlFree(prefix);
}

/* Shapes that are pasted from one file into another leave their declarations behind. */
static void declare_prefixes(xmlNode *root)
{
    unsigned added = 0;
    for (xmlNode *node = root; node; node = xml_next(node, root)) {
        if (node->type != XML_ELEMENT_NODE)
            continue;
        declare_prefix(root, node, &node->ns, &added);
        for (xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
            declare_prefix(root, (xmlNode *)attribute, &attribute->ns, &added);
    }
}

xmlDoc *art_read(const char *path, struct error *error)
{
    struct text content = {0};
    xmlDoc *document = read_whole(path, &content, error) ? parse(path, &content, error) : NULL;
    text_free(&content);
    if (document)
        declare_prefixes(xmlDocGetRootElement(document));
    return document;
}

xmlNode *xml_next(xmlNode *node, const xmlNode *root)
{
    return node->type == XML_ELEMENT_NODE && node->children ? node->children : xml_skip(node, root);
}

xmlNode *xml_skip(xmlNode *node, const xmlNode *root)
{
    while (node != root && !node->next)
        node = node->parent;
    return node == root ? NULL : node->next;
}
