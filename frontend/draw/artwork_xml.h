/* The artwork as a tree of libxml2's. artwork_xml.c reads the file, and artwork_html.c finds the
 * drawings in a web page. */
#ifndef FRONTEND_DRAW_ARTWORK_XML_H
#define FRONTEND_DRAW_ARTWORK_XML_H

#include <glib.h>
#include <libxml/tree.h>

#include "sim/util/error.h"
#include "sim/util/text.h"

enum { ARTWORK_DEPTH_LIMIT = 256 }; /* as libxml2's XML parser has it */

/* Reads an SVG file, gzipped or not, or a web page, and adds its outermost svg elements to
 * `drawings`. NULL if that fails, or there is none. */
xmlDoc *artwork_load(const char *path, GPtrArray *drawings, segsim_error *error);

/* The same for the bytes of a web page, but with no complaint if it holds no drawing. */
xmlDoc *artwork_parse_page(const char *bytes, size_t size, GPtrArray *drawings);

/* The element after `node` in the file's order, or NULL at the end of `top`. */
xmlNode *xml_next(xmlNode *node, const xmlNode *top);

static inline const xmlChar *xml(const char *text)
{
    return (const xmlChar *)text;
}

static inline bool xml_is(const xmlNode *node, const char *name)
{
    return node->type == XML_ELEMENT_NODE && xmlStrEqual(node->name, xml(name));
}

/* The value lives as long as the attribute does. */
static inline const char *xml_value(const xmlAttr *attribute)
{
    const xmlNode *const text = attribute->children;
    return text && text->content ? (const char *)text->content : "";
}

/* `name` in no namespace, or else in any. Empty if there is none. */
const char *xml_attribute(const xmlNode *node, const char *name);

#endif
