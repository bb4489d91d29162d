/* librsvg can draw one element alone, but only by its id, and cannot list them. So this reads the
 * XML, and puts each bound shape into a group with an id of our own. */
#include "frontend/draw/artwork.h"

#include <ctype.h>
#include <glib.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/files.h"
#include "sim/util/text.h"

typedef struct {
    artwork *artwork;
    panel *panel;
    const part *part;
    segsim_error *error;
    xmlNode *groups[ARTWORK_SHAPE_LIMIT];
} reader;

#define NODE_FAIL(self, node, ...) \
    FAIL_AT((self)->error, (self)->panel->artwork_path, xmlGetLineNo(node), __VA_ARGS__)

static const xmlChar *xml(const char *text)
{
    return (const xmlChar *)text;
}

static bool is_among(const xmlNode *node, const char *const names[])
{
    return node->type == XML_ELEMENT_NODE && text_choice((const char *)node->name, names) >= 0;
}

static short_text take_text(xmlChar *text)
{
    short_text result = {""};

    if (text) {
        snprintf(result.text, sizeof result.text, "%s", text_trim((char *)text));
        xmlFree(text);
    }
    return result;
}

static short_text attribute(const xmlNode *node, const char *name)
{
    return take_text(xmlGetProp(node, xml(name))); /* in any namespace */
}

static short_text title_of(const xmlNode *node)
{
    const xmlNode *child = node->children;

    while (child && !is_among(child, (const char *const[]){"title", NULL})) {
        child = child->next;
    }
    return take_text(child ? xmlNodeGetContent(child) : NULL);
}

/* data-seg and data-com, each a number or a pin's name, as the name of a pixel. */
static short_text name_from_data(const reader *self, const xmlNode *node)
{
    const short_text segment = attribute(node, "data-seg");
    const short_text common = attribute(node, "data-com");
    const char *const prefix = self->part->family->segment_prefix;
    short_text name = {""};

    if (segment.text[0] || common.text[0]) {
        append_text(name.text, sizeof name.text, "%s%.20s.%s%.20s",
                    isalpha((unsigned char)segment.text[0]) ? "" : prefix, segment.text,
                    isalpha((unsigned char)common.text[0]) ? "" : "COM", common.text);
    }
    return name;
}

static bool matches(const char *name, const char *expression)
{
    return g_regex_match_simple(expression, name, G_REGEX_RAW, 0);
}

/* Left as background, such a shape would pass for a pixel that is always lit. */
static bool looks_like_a_pixel(const char *name)
{
    return matches(name, "(?i)^(S(EG)?[0-9]+[^0-9]?COM[0-9].*|COM[0-9][^0-9]?S(EG)?[0-9]+)$");
}

/* The LED or key of that name, added to the panel if it is new. NULL if the name is neither. Pins
 * and keys count only in capitals, since editors make up ids such as "p1". */
static panel_element *element_named(const reader *self, const char *name)
{
    panel *const panel = self->panel;
    unsigned index = 0;
    const bool is_led =
        matches(name, "^((LED|GPO|P)[1-9]|PWMOUT)$") && output_find(self->part, name, &index);
    const bool is_key =
        !is_led && matches(name, "^(KEY|KD)[1-9]") && key_find(self->part, name, &index);

    for (panel_element *each = panel->elements; each < panel_end(panel); each++) {
        const bool named = name[0] && strcmp(each->name.text, name) == 0;
        if ((each->type == ELEMENT_LED && (named || (is_led && each->output == index))) ||
            (each->type == ELEMENT_KEY && (named || (is_key && each->key == index)))) {
            return each;
        }
    }
    if (!is_led && !is_key) {
        return NULL;
    }
    panel_element *const element = panel_add(panel, is_led ? ELEMENT_LED : ELEMENT_KEY);
    if (!element) {
        return NULL;
    }
    if (is_led) {
        element->output = (uint8_t)index;
    } else {
        element->key = (uint8_t)index;
    }
    append_text(element->name.text, sizeof element->name.text, "%s", name);
    return element;
}

static bool find_binding(const reader *self, const xmlNode *node, artwork_shape *shape, bool *bound)
{
    const short_text names[] = {name_from_data(self, node), attribute(node, "label"),
                                title_of(node), attribute(node, "id")};

    *bound = true;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *const name = names[i].text;
        if (pin_map_pixel(&self->panel->pins, self->part, name, &shape->pixel)) {
            return true;
        }
        if (i == 0 && name[0]) {
            return NODE_FAIL(self, node, "data-seg and data-com: %s",
                             pixel_complaint(self->part, name).text);
        }
        if (looks_like_a_pixel(name)) {
            return NODE_FAIL(self, node, "%s", pixel_complaint(self->part, name).text);
        }
        const panel_element *const element = element_named(self, name);
        if (element) {
            *shape = (artwork_shape){.pixel = NO_PIXEL,
                                     .element = (size_t)(element - self->panel->elements)};
            return true;
        }
    }
    *bound = false;
    return true;
}

static bool add_shape(reader *self, xmlNode *node, artwork_shape shape)
{
    artwork *const artwork = self->artwork;
    char id[48];

    if (artwork->count == ARTWORK_SHAPE_LIMIT) {
        return NODE_FAIL(self, node, "artwork may bind at most %d shapes", ARTWORK_SHAPE_LIMIT);
    }
    xmlNode *const group = GROW(artwork->shapes, artwork->capacity, artwork->count + 1)
                               ? xmlNewDocNode(node->doc, node->parent->ns, xml("g"), NULL)
                               : NULL;
    if (!group) {
        return OUT_OF_MEMORY(self->error);
    }
    snprintf(id, sizeof id, ARTWORK_SHAPE_ID, artwork->count);
    xmlSetProp(group, xml("id"), xml(id));
    xmlReplaceNode(node, group);
    xmlAddChild(group, node);
    self->groups[artwork->count] = group;
    artwork->shapes[artwork->count++] = shape;
    if (shape.pixel != NO_PIXEL) {
        pixel_add(&self->panel->pixels, shape.pixel);
    }
    return true;
}

static bool is_key(const reader *self, artwork_shape shape)
{
    return shape.pixel == NO_PIXEL && self->panel->elements[shape.element].type == ELEMENT_KEY;
}

/* `outer` is the pixel or LED that these nodes are a part of, or NULL. libxml2 limits the depth. */
static bool bind_children(reader *self, const xmlNode *parent, const artwork_shape *outer)
{
    static const char *const drawn[] = {"g",    "a",        "svg",     "switch", "path",
                                        "rect", "circle",   "ellipse", "line",   "use",
                                        "text", "polyline", "polygon", "image",  NULL};

    for (xmlNode *node = parent->children, *next; node; node = next) {
        artwork_shape shape = {0};
        bool bound;
        next = node->next;
        if (!is_among(node, drawn)) {
            continue;
        }
        if (!find_binding(self, node, &shape, &bound)) {
            return false;
        }
        if (bound && outer && (outer->pixel != shape.pixel || outer->element != shape.element)) {
            return NODE_FAIL(self, node, "this shape lies in a group that is another pixel or LED");
        }
        if ((bound && !outer && !add_shape(self, node, shape)) ||
            !bind_children(self, node, bound && !is_key(self, shape) ? &shape : outer)) {
            return false;
        }
    }
    return true;
}

static void *parse_with_librsvg(const reader *self, xmlDoc *document)
{
    xmlChar *text = NULL;
    int size = 0;

    xmlDocDumpMemoryEnc(document, &text, &size, "UTF-8");
    void *const handle =
        artwork_parse(text ? text : xml(""), (size_t)size, self->panel->artwork_path, self->error);
    xmlFree(text);
    return handle;
}

static bool take_size(const reader *self, const xmlNode *root)
{
    panel *const panel = self->panel;

    if (panel->width == 0 && (!artwork_measure(self->artwork, &panel->width, &panel->height) ||
                              !(panel->width > 1e-6 && panel->width < 1e9) ||
                              !(panel->height > 1e-6 && panel->height < 1e9))) {
        return NODE_FAIL(self, root, "the drawing has no size; give it a viewBox");
    }
    if (panel->window.width == 0 || panel->window.height == 0) {
        panel->window = (box){0, 0, panel->width, panel->height};
    }
    return true;
}

static bool read_document(reader *self, xmlDoc *document)
{
    artwork *const artwork = self->artwork;
    const xmlNode *const root = xmlDocGetRootElement(document);

    if (!is_among(root, (const char *const[]){"svg", NULL})) {
        return NODE_FAIL(self, root, "this is XML, but not SVG");
    }
    if (!bind_children(self, root, NULL)) {
        return false;
    }
    if (artwork->count == 0 && self->panel->count == 0) {
        const unsigned first = lowest_segment(self->part->segments);
        return NODE_FAIL(self, root,
                         "no shape is a pixel; give one an id, a label or a title such as %s",
                         pixel_name(self->part, pixel_at(first, 0)).text);
    }
    artwork->whole = parse_with_librsvg(self, document);
    for (size_t i = 0; i < artwork->count; i++) {
        if (!is_key(self, artwork->shapes[i])) {
            xmlSetProp(self->groups[i], xml("style"), xml("display:none"));
        }
    }
    artwork->background = artwork->whole ? parse_with_librsvg(self, document) : NULL;
    return artwork->background && take_size(self, root);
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

static bool read_file(artwork *self, panel *panel, const part *part, segsim_error *error)
{
    const char *const path = panel->artwork_path;
    reader reader = {.artwork = self, .panel = panel, .part = part, .error = error};
    size_t size;
    char *const bytes = read_whole_file(path, ARTWORK_SIZE_LIMIT, &size, error);
    xmlParserCtxt *const parser = bytes ? xmlNewParserCtxt() : NULL;
    /* Without XML_PARSE_NOENT and XML_PARSE_DTDLOAD, no outside entity is read. */
    xmlDoc *const document = parser
                                 ? xmlCtxtReadMemory(parser, bytes, (int)size, NULL, NULL,
                                                     XML_PARSE_NONET | XML_PARSE_NOERROR |
                                                         XML_PARSE_NOWARNING | XML_PARSE_BIG_LINES)
                                 : NULL;

    if (bytes && !document) {
        refuse_xml(parser, path, bytes, error);
    }
    const bool good = document && read_document(&reader, document);
    xmlFreeDoc(document);
    xmlFreeParserCtxt(parser);
    free(bytes);
    return good;
}

artwork *artwork_read(panel *panel, const part *part, segsim_error *error)
{
    artwork *const self = calloc(1, sizeof *self);

    if (!self) {
        set_error(error, "out of memory");
        return NULL;
    }
    if (!read_file(self, panel, part, error)) {
        artwork_free(self);
        return NULL;
    }
    return self;
}
