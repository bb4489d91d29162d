#include "frontend/draw/artwork_xml.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "frontend/draw/artwork.h"
#include "sim/util/files.h"

/* Frees the bytes, and returns what they hold. */
static char *unzip(char *bytes, size_t *size, const char *path, segsim_error *error)
{
    char *text = malloc(ARTWORK_SIZE_LIMIT + 1);
    z_stream stream = {.next_in = (Bytef *)bytes,
                       .avail_in = (uInt)*size,
                       .next_out = (Bytef *)text,
                       .avail_out = ARTWORK_SIZE_LIMIT};

    if (text && inflateInit2(&stream, 16 + MAX_WBITS) == Z_OK &&
        inflate(&stream, Z_FINISH) == Z_STREAM_END) {
        *size = stream.total_out;
        text[*size] = '\0';
    } else {
        set_error_at(error, path, 0, "this gzip file is damaged, or holds more than %d MiB",
                     ARTWORK_SIZE_LIMIT >> 20);
        free(text);
        text = NULL;
    }
    inflateEnd(&stream);
    free(bytes);
    return text;
}

/* libxml2 stops at an attribute or a text of this length, and then blames the tag. */
static bool has_overlong_part(const char *text)
{
    for (const char *at = text; *at; at += strspn(at, "<>")) {
        const size_t length = strcspn(at, "<>");
        if (length >= XML_MAX_TEXT_LENGTH) {
            return true;
        }
        at += length;
    }
    return false;
}

static void refuse_xml(xmlParserCtxt *parser, const char *path, const char *text,
                       segsim_error *error)
{
    const xmlError *const problem = parser ? xmlCtxtGetLastError(parser) : NULL;

    if (!problem || !problem->message) {
        set_error(error, "out of memory");
    } else if (has_overlong_part(text)) {
        set_error_at(
            error, path, problem->line,
            "an embedded image or another part is over the limit of %d MB; make it smaller",
            XML_MAX_TEXT_LENGTH / 1000000);
    } else {
        set_error_at(error, path, problem->line, "not valid SVG: %.*s",
                     (int)strcspn(problem->message, "\n"), problem->message);
    }
}

/* An entity that names a file or an address stays undeclared, so it cannot be loaded. */
static void declare_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
                           const xmlChar *system_id, xmlChar *content)
{
    if (type == XML_INTERNAL_GENERAL_ENTITY || type == XML_INTERNAL_PARAMETER_ENTITY) {
        xmlSAX2EntityDecl(parser, name, type, public_id, system_id, content);
    }
}

static xmlDoc *parse_xml(const char *bytes, size_t size, const char *path, segsim_error *error)
{
    xmlParserCtxt *const parser = xmlNewParserCtxt();
    xmlDoc *document = NULL;

    if (parser) {
        parser->sax->entityDecl = declare_entity;
        parser->sax->externalSubset = NULL;
        document =
            xmlCtxtReadMemory(parser, bytes, (int)size, NULL, NULL,
                              XML_PARSE_NOENT | XML_PARSE_DTDATTR | XML_PARSE_NONET |
                                  XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_BIG_LINES);
    }
    if (!document) {
        refuse_xml(parser, path, bytes, error);
    }
    xmlFreeParserCtxt(parser);
    return document;
}

/* libxml2 leaves a prefix that nothing declares in the name, and librsvg refuses it. `node` is an
 * element or an attribute. */
static void declare_prefix(xmlNode *root, xmlNode *node)
{
    xmlChar *prefix = NULL;
    xmlChar *const name = node->ns ? NULL : xmlSplitQName2(node->name, &prefix);

    if (name) {
        const text_line address =
            xmlStrEqual(prefix, xml("xlink")) ? line_of("http://www.w3.org/1999/xlink")
            : xmlStrEqual(prefix, xml("svg")) ? line_of("http://www.w3.org/2000/svg")
                                              : line_of("urn:x-prefix:%x", g_str_hash(prefix));
        xmlNs *const known = xmlSearchNs(root->doc, root, prefix);
        xmlSetNs(node, known ? known : xmlNewNs(root, xml(address.text), prefix));
        xmlNodeSetName(node, name);
    }
    xmlFree(name);
    xmlFree(prefix);
}

static bool tidy(xmlNode *root, xmlNode *node, unsigned depth)
{
    declare_prefix(root, node);
    for (xmlAttr *each = node->properties; each; each = each->next) {
        declare_prefix(root, (xmlNode *)each);
    }
    for (xmlNode *child = xmlFirstElementChild(node); child; child = xmlNextElementSibling(child)) {
        if (depth > ARTWORK_DEPTH_LIMIT || !tidy(root, child, depth + 1)) {
            return false;
        }
    }
    return true;
}

static bool tidy_drawings(const GPtrArray *drawings, const char *path, segsim_error *error)
{
    if (drawings->len == 0) {
        return FAIL_AT(error, path, 0,
                       "this page has no <svg> element; if it loads or builds its drawing, save "
                       "that as an SVG file");
    }
    for (unsigned i = 0; i < drawings->len; i++) {
        xmlNode *const root = drawings->pdata[i];
        if (!tidy(root, root, 0)) {
            return FAIL_AT(error, path, xmlGetLineNo(root), "elements may nest at most %d deep",
                           ARTWORK_DEPTH_LIMIT);
        }
        if (!xml_is(root, "svg")) {
            return FAIL_AT(error, path, xmlGetLineNo(root), "this is XML, but not SVG");
        }
    }
    return true;
}

xmlDoc *artwork_load(const char *path, GPtrArray *drawings, segsim_error *error)
{
    size_t size;
    char *bytes = read_whole_file(path, ARTWORK_SIZE_LIMIT, &size, error);

    if (bytes && size >= 2 && memcmp(bytes, "\x1F\x8B", 2) == 0) {
        bytes = unzip(bytes, &size, path, error);
    }
    if (!bytes) {
        return NULL;
    }
    const bool is_page = text_has_extension(path, ".html") || text_has_extension(path, ".htm");
    xmlDoc *const document =
        is_page ? artwork_parse_page(bytes, size, drawings) : parse_xml(bytes, size, path, error);
    free(bytes);
    if (!is_page && !document) {
        return NULL;
    }
    if (!is_page) {
        g_ptr_array_add(drawings, xmlDocGetRootElement(document));
    }
    if (!tidy_drawings(drawings, path, error)) {
        xmlFreeDoc(document);
        return NULL;
    }
    return document;
}
