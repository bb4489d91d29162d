/* Finds the drawings in a web page, and makes each of them fit to be written as XML. */
#include <libxml/HTMLparser.h>
#include <string.h>

#include "frontend/draw/artwork_xml.h"

/* The HTML parser puts all names in lower case. These elements and attributes of SVG's are not. */
static const char mixed_case_names[] =
    " "
    "clipPath feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix "
    "feDiffuseLighting feDisplacementMap feDistantLight feDropShadow feFlood feFuncA feFuncB "
    "feFuncG feFuncR feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset "
    "fePointLight feSpecularLighting feSpotLight feTile feTurbulence foreignObject "
    "linearGradient radialGradient textPath baseFrequency clipPathUnits diffuseConstant "
    "edgeMode filterUnits gradientTransform gradientUnits kernelMatrix kernelUnitLength "
    "lengthAdjust limitingConeAngle markerHeight markerUnits markerWidth maskContentUnits "
    "maskUnits numOctaves pathLength patternContentUnits patternTransform patternUnits "
    "pointsAtX pointsAtY pointsAtZ preserveAlpha preserveAspectRatio primitiveUnits refX refY "
    "requiredExtensions requiredFeatures specularConstant specularExponent spreadMethod "
    "startOffset stdDeviation stitchTiles surfaceScale systemLanguage tableValues targetX "
    "targetY textLength viewBox xChannelSelector yChannelSelector ";

static void restore_case(xmlNode *node)
{
    const text_line word = line_of(" %s ", (const char *)node->name);
    const char *const found = text_find(mixed_case_names, word.text);

    if (found) {
        xmlNodeSetName(node, xml(line_of("%.*s", xmlStrlen(node->name), found + 1).text));
    }
}

/* The parser knows no namespaces, so their declarations go, and artwork_load makes new ones. */
static void convert_element(xmlNode *node)
{
    if (xmlValidateQName(node->name, 0) != 0) {
        xmlNodeSetName(node, xml("unknown"));
    }
    restore_case(node);
    for (xmlAttr *each = node->properties, *next; each; each = next) {
        next = each->next;
        if (text_starts_with((const char *)each->name, "xmlns") ||
            xmlValidateQName(each->name, 0) != 0) {
            xmlRemoveProp(each);
        } else {
            restore_case((xmlNode *)each);
        }
    }
    for (xmlNode *child = node->children, *next; child; child = next) {
        next = child->next;
        if (child->type == XML_COMMENT_NODE || child->type == XML_PI_NODE) {
            xmlUnlinkNode(child);
            xmlFreeNode(child);
        }
    }
}

/* In a page, a drawing's own style sheet may be wrapped in CDATA, which the parser leaves in. */
static void take_style(xmlNode *style, GString *sheet)
{
    xmlChar *const text = xmlNodeGetContent(style);
    GString *const rules = g_string_new((const char *)text);

    g_string_replace(rules, "<![CDATA[", "", 0);
    g_string_replace(rules, "]]>", "", 0);
    if (strcmp(xml_attribute(style, "media"), "print") != 0) {
        g_string_append_printf(sheet, "%s\n", rules->str);
    }
    xmlNodeSetContent(style, NULL);
    g_string_free(rules, TRUE);
    xmlFree(text);
}

/* The element that follows `node` and all that is in it. */
static xmlNode *next_outside(xmlNode *node)
{
    xmlNode *next = NULL;

    for (; !next && node && node->type == XML_ELEMENT_NODE; node = node->parent) {
        next = xmlNextElementSibling(node);
    }
    return next;
}

static void convert_drawing(xmlNode *root, const GString *sheet)
{
    xmlNode *style = NULL;

    for (xmlNode *node = root; node; node = xml_next(node, root)) {
        convert_element(node);
        style = xml_is(node, "style") ? node : style;
    }
    if (sheet->len > 0) {
        xmlNodeAddContent(style ? style : xmlNewChild(root, NULL, xml("style"), NULL),
                          xml(sheet->str));
    }
}

xmlDoc *artwork_parse_page(const char *bytes, size_t size, GPtrArray *drawings)
{
    enum { SHEETS_LIMIT = 256 << 20 }; /* each drawing gets a copy */
    xmlDoc *const page =
        htmlReadMemory(bytes, (int)size, NULL, text_find_invalid(bytes) ? NULL : "UTF-8",
                       HTML_PARSE_NONET | HTML_PARSE_NOERROR | HTML_PARSE_NOWARNING);
    xmlNode *const top = page ? xmlFirstElementChild((xmlNode *)page) : NULL;
    GString *const sheet = g_string_new(""); /* every style sheet of a page applies to all of it */

    for (xmlNode *node = top; node; node = xml_next(node, (xmlNode *)page)) {
        if (xml_is(node, "style")) {
            take_style(node, sheet);
        }
    }
    for (xmlNode *node = top; node && sheet->len * drawings->len < SHEETS_LIMIT;) {
        if (xml_is(node, "svg")) {
            convert_drawing(node, sheet);
            g_ptr_array_add(drawings, node);
            node = next_outside(node);
        } else {
            node = xml_next(node, (xmlNode *)page);
        }
    }
    g_string_free(sheet, TRUE);
    return page;
}
