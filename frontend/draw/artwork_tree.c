/* Walks the artwork's tree, and reads its attributes. */
#include "frontend/draw/artwork_xml.h"

xmlNode *xml_next(xmlNode *node, const xmlNode *top)
{
    xmlNode *next = xmlFirstElementChild(node);

    for (; !next && node != top; node = node->parent) {
        next = xmlNextElementSibling(node);
    }
    return next;
}

const char *xml_attribute(const xmlNode *node, const char *name)
{
    const char *value = "";

    for (const xmlAttr *each = node->properties; each; each = each->next) {
        if (xmlStrEqual(each->name, xml(name))) {
            value = xml_value(each);
            if (!each->ns) {
                break;
            }
        }
    }
    return value;
}
