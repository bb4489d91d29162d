#include "frontend/draw/artwork_layers.h"

#include <string.h>

#include "frontend/draw/artwork.h"

struct artwork_layers {
    xmlNode *root;
    GHashTable *by_id;
    GHashTable *targets;     /* the elements that an href names */
    GHashTable *class_needs; /* for a class, the elements that its rules refer to */
    GPtrArray *common_needs; /* those that any other rule refers to */
    GPtrArray *styles;
    bool siblings_matter; /* to some selector */
    bool has_masks;
    GString *selectors;
    GPtrArray *routes;
    GHashTable *hidden; /* the elements that the background lacks */
};

/* The elements that one shape refers to, such as gradients, and those that they refer to. */
typedef struct {
    const artwork_layers *layers;
    GPtrArray *list;
    GHashTable *listed;
} needs;

static void free_list(void *list)
{
    g_ptr_array_unref(list);
}

xmlNode *layers_target(const artwork_layers *self, const xmlNode *use)
{
    const char *const address = xml_attribute(use, "href");

    return address[0] == '#' ? g_hash_table_lookup(self->by_id, address + 1) : NULL;
}

bool layers_is_target(const artwork_layers *self, const xmlNode *node)
{
    return g_hash_table_contains(self->targets, node);
}

/* Adds the element of each url(#id) in a text. */
static void find_urls(const artwork_layers *self, const char *text, GPtrArray *found)
{
    for (const char *at = strchr(text, '('); at; at = strchr(at, '(')) {
        at += 1 + strspn(at + 1, " \t\r\n");
        const char *const end = *at == '"' ? "\"" : *at == '\'' ? "'" : ") \t\r\n";
        at += *at == '"' || *at == '\'';
        if (*at == '#') {
            const size_t length = strcspn(at, end);
            char *const id = g_strndup(at + 1, length - 1);
            xmlNode *const node = g_hash_table_lookup(self->by_id, id);
            if (node) {
                g_ptr_array_add(found, node);
            }
            g_free(id);
            at += length;
        }
    }
}

/* Editors give each gradient a class, and a shape should not pay for those of all the others. */
static void index_rule(artwork_layers *self, const char *selector, const char *body)
{
    if (!g_regex_match_simple("^(\\s*\\.[\\w-]+\\s*(,|$))+$", selector, G_REGEX_RAW, 0)) {
        find_urls(self, body, self->common_needs);
        return;
    }
    char **const classes = g_strsplit_set(selector, "., \t\r\n", -1);
    for (char **name = classes; *name; name++) {
        if (**name && !g_hash_table_contains(self->class_needs, *name)) {
            g_hash_table_insert(self->class_needs, g_strdup(*name), g_ptr_array_new());
        }
        if (**name) {
            find_urls(self, body, g_hash_table_lookup(self->class_needs, *name));
        }
    }
    g_strfreev(classes);
}

static void index_style(artwork_layers *self, const xmlNode *style)
{
    xmlChar *const text = xmlNodeGetContent(style);

    for (char *rest = (char *)text; rest;) {
        char *body = text_split(&rest, '}');
        const char *const selector = text_split(&body, '{');
        self->siblings_matter |= strpbrk(selector, "+~") || strstr(selector, "-child") ||
                                 strstr(selector, "-of-type") || strstr(selector, "@import");
        g_string_append(self->selectors, selector);
        if (body && strchr(body, '(')) {
            index_rule(self, selector, body);
        }
    }
    xmlFree(text);
}

artwork_layers *layers_new(xmlNode *root)
{
    artwork_layers *const self = g_new(artwork_layers, 1);

    *self = (artwork_layers){.root = root,
                             .by_id = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                             .targets = g_hash_table_new(NULL, NULL),
                             .class_needs =
                                 g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_list),
                             .common_needs = g_ptr_array_new(),
                             .styles = g_ptr_array_new(),
                             .selectors = g_string_new(""),
                             .routes = g_ptr_array_new_with_free_func(free_list),
                             .hidden = g_hash_table_new(NULL, NULL)};
    for (xmlNode *node = root; node; node = xml_next(node, root)) {
        const char *const id = xml_attribute(node, "id");
        if (id[0] && !g_hash_table_contains(self->by_id, id)) {
            g_hash_table_insert(self->by_id, g_strdup(id), node);
        }
    }
    for (xmlNode *node = root; node; node = xml_next(node, root)) {
        if (layers_target(self, node)) {
            g_hash_table_add(self->targets, layers_target(self, node));
        }
        self->has_masks |= xml_is(node, "mask");
        if (xml_is(node, "style")) {
            g_ptr_array_add(self->styles, node);
            index_style(self, node);
        }
    }
    return self;
}

void layers_free(artwork_layers *self)
{
    if (self) {
        xmlFreeDoc(self->root->doc);
        g_hash_table_unref(self->by_id);
        g_hash_table_unref(self->targets);
        g_hash_table_unref(self->class_needs);
        g_ptr_array_unref(self->common_needs);
        g_ptr_array_unref(self->styles);
        g_string_free(self->selectors, TRUE);
        g_ptr_array_unref(self->routes);
        g_hash_table_unref(self->hidden);
        g_free(self);
    }
}

/* Whether an element has no id, or repeats one that no selector can match. */
static bool can_take_new_id(const artwork_layers *self, const xmlNode *node)
{
    const char *const id = xml_attribute(node, "id");
    const text_line start = line_of("#%.*s", g_ascii_isalpha(id[0]) ? 1 : 0, id);

    return !xmlHasNsProp(node, xml("id"), NULL) ||
           (g_hash_table_lookup(self->by_id, id) != node && !strstr(self->selectors->str, "[id") &&
            !strstr(self->selectors->str, start.text));
}

void layers_add_shape(artwork_layers *self, GPtrArray *route, bool stays_in_background)
{
    unsigned last = route->len - 1;

    if (can_take_new_id(self, route->pdata[last])) {
        char *const id = g_strdup_printf("segsim-shape-%u", self->routes->len);
        xmlSetProp(route->pdata[last], xml("id"), xml(id));
        g_hash_table_insert(self->by_id, id, route->pdata[last]);
    }
    g_ptr_array_add(self->routes, g_ptr_array_copy(route, NULL, NULL));
    while (xml_is(route->pdata[last - 1], "use")) {
        last--;
    }
    if (!stays_in_background) {
        g_hash_table_add(self->hidden, route->pdata[last]);
    }
}

xmlNode *layers_shape_node(const artwork_layers *self, size_t index)
{
    const GPtrArray *const route = self->routes->pdata[index];
    return route->pdata[route->len - 1];
}

/* ---- Writing ---- */

static xmlNode *add_copy(xmlNode *parent, xmlNode *node, bool with_children)
{
    return xmlAddChild(parent, xmlDocCopyNode(node, parent->doc, with_children ? 1 : 2));
}

static xmlDoc *start_document(const artwork_layers *self)
{
    xmlDoc *const document = xmlNewDoc(xml("1.0"));

    for (xmlNode *node = self->root->doc->children; node; node = node->next) {
        if (node->type == XML_PI_NODE && xmlStrEqual(node->name, xml("xml-stylesheet"))) {
            add_copy((xmlNode *)document, node, true);
        }
    }
    return document;
}

static void *finish_document(xmlDoc *document, const char *path, segsim_error *error)
{
    xmlChar *text = NULL;
    int size = 0;

    xmlDocDumpMemoryEnc(document, &text, &size, "UTF-8");
    xmlFreeDoc(document);
    void *const handle = artwork_parse(text ? text : xml(""), (size_t)size, path, error);
    xmlFree(text);
    return handle;
}

/* A shape that something else uses, such as a clip path, must stay visible to that. */
static void hide_shapes(const artwork_layers *self, xmlNode *original, xmlNode *copy)
{
    xmlNode *twin = xmlFirstElementChild(copy);

    for (xmlNode *node = xmlFirstElementChild(original); node && twin;
         node = xmlNextElementSibling(node)) {
        xmlNode *const next = xmlNextElementSibling(twin);
        if (!g_hash_table_contains(self->hidden, node)) {
            hide_shapes(self, node, twin);
        } else if (layers_is_target(self, node) && !xml_is(original, "switch")) {
            xmlNode *const group = xmlNewDocNode(copy->doc, copy->ns, xml("g"), NULL);
            xmlReplaceNode(twin, group);
            xmlAddChild(group, twin);
            xmlSetProp(group, xml("style"), xml("display:none!important"));
        } else {
            char *const style = g_strconcat("display:none!important;", xml_attribute(twin, "style"),
                                            ";display:none!important", NULL);
            xmlSetProp(twin, xml("style"), xml(style)); /* a gradient in it may inherit the rest */
            g_free(style);
        }
        twin = next;
    }
}

void *layers_open_background(const artwork_layers *self, const char *path, segsim_error *error)
{
    xmlDoc *const document = start_document(self);

    hide_shapes(self, self->root, add_copy((xmlNode *)document, self->root, true));
    return finish_document(document, path, error);
}

/* Holds an element's place, for selectors and for a switch. It has no size, so it draws nothing,
 * and it has no id that a reference could find. */
static void add_placeholder(const artwork_layers *self, xmlNode *parent, const xmlNode *node)
{
    static const char *const kept[] = {"class", "requiredExtensions", "requiredFeatures",
                                       "systemLanguage", NULL};
    static const char *const resources[] = {"linearGradient", "radialGradient", "clipPath", "mask",
                                            "pattern",        "marker",         "filter",   NULL};
    xmlNode *const copy = xmlNewChild(parent, NULL, node->name, NULL);
    const bool keeps_id =
        text_choice((const char *)node->name, resources) < 0 && !layers_is_target(self, node);

    for (const xmlAttr *each = node->properties; each; each = each->next) {
        const char *const name = (const char *)each->name;
        if (!each->ns && (text_choice(name, kept) >= 0 || text_starts_with(name, "data-") ||
                          (keeps_id && strcmp(name, "id") == 0))) {
            xmlNewProp(copy, each->name, xml(xml_value(each)));
        }
    }
}

/* Copies a node and its ancestors into `holder`, and returns the node's copy. */
static xmlNode *add_branch(const artwork_layers *self, xmlNode *holder, xmlNode *node,
                           bool with_children)
{
    if (node == self->root) {
        return add_copy(holder, node, with_children);
    }
    xmlNode *const parent = add_branch(self, holder, node->parent, false);
    if (!self->siblings_matter && !xml_is(node->parent, "switch")) {
        return add_copy(parent, node, with_children);
    }
    xmlNode *copy = NULL;
    for (xmlNode *each = xmlFirstElementChild(node->parent); each;
         each = xmlNextElementSibling(each)) {
        if (each == node) {
            copy = add_copy(parent, node, with_children);
        } else {
            add_placeholder(self, parent, each);
        }
    }
    return copy;
}

static void need(void *node, void *context)
{
    needs *const self = context;

    if (node && g_hash_table_add(self->listed, node)) {
        g_ptr_array_add(self->list, node);
    }
}

static void need_references(needs *self, const xmlNode *node)
{
    GPtrArray *const found = g_ptr_array_new();
    char **const classes = g_strsplit_set(xml_attribute(node, "class"), " \t\r\n", -1);

    for (const xmlAttr *each = node->properties; each; each = each->next) {
        find_urls(self->layers, xml_value(each), found);
    }
    for (char **name = classes; *name; name++) {
        GPtrArray *const more = g_hash_table_lookup(self->layers->class_needs, *name);
        if (more) {
            g_ptr_array_foreach(more, need, self);
        }
    }
    g_ptr_array_foreach(found, need, self);
    g_ptr_array_unref(found);
    g_strfreev(classes);
}

static void need_for_tree(needs *self, xmlNode *top)
{
    for (xmlNode *node = top; node; node = xml_next(node, top)) {
        need_references(self, node);
        if (!xml_is(node, "a")) {
            need(layers_target(self->layers, node), self);
        }
    }
}

static int depth_of(const xmlNode *node)
{
    return node ? 1 + depth_of(node->parent) : 0;
}

static int compare_depths(const void *a, const void *b)
{
    return depth_of(*(xmlNode *const *)a) - depth_of(*(xmlNode *const *)b);
}

/* Of two elements with one id librsvg takes the first. So a group is written whole before it is
 * written as the mere ancestor of another. */
static void add_needs(const artwork_layers *self, xmlNode *holder, const GPtrArray *route)
{
    needs wanted = {self, g_ptr_array_new(), g_hash_table_new(NULL, NULL)};

    g_ptr_array_foreach(self->common_needs, need, &wanted);
    for (unsigned i = 0; i + 1 < route->len; i++) {
        need_references(&wanted, route->pdata[i]);
    }
    need_for_tree(&wanted, route->pdata[route->len - 1]);
    for (unsigned i = 0; i < wanted.list->len; i++) {
        xmlNode *const node = wanted.list->pdata[i];
        need_for_tree(&wanted, node);
        for (const xmlNode *up = node; up != self->root; up = up->parent) {
            need_references(&wanted, up->parent);
        }
    }
    g_ptr_array_sort(wanted.list, compare_depths);
    for (unsigned i = 0; i < wanted.list->len; i++) {
        add_branch(self, holder, wanted.list->pdata[i], true);
    }
    g_ptr_array_unref(wanted.list);
    g_hash_table_unref(wanted.listed);
}

/* The route is written as a branch for each use on it, and one for the shape. Only the first is
 * drawn in place. The others go into a defs element, with all else that the shape needs. */
void *layers_open_shape(const artwork_layers *self, size_t index)
{
    const GPtrArray *const route = self->routes->pdata[index];
    xmlDoc *const document = start_document(self);
    xmlNode *holder = (xmlNode *)document;
    segsim_error ignored;

    for (unsigned i = 0; i < route->len; i++) {
        const bool is_last = i + 1 == route->len;
        if (is_last || xml_is(route->pdata[i], "use")) {
            add_branch(self, holder, route->pdata[i], is_last);
            if (holder == (xmlNode *)document) {
                holder = xmlNewChild(xmlDocGetRootElement(document), NULL, xml("defs"), NULL);
            }
        }
    }
    add_needs(self, holder, route);
    for (unsigned i = 0; i < self->styles->len; i++) {
        add_copy(holder, self->styles->pdata[i], true);
    }
    return finish_document(document, "", &ignored);
}

void *layers_open_whole(const artwork_layers *self)
{
    segsim_error ignored;

    if (!self->siblings_matter || self->has_masks) {
        return NULL;
    }
    xmlDoc *const document = start_document(self);
    add_copy((xmlNode *)document, self->root, true);
    return finish_document(document, "", &ignored);
}

const char *layers_id_in_whole(const artwork_layers *self, size_t index)
{
    const GPtrArray *const route = self->routes->pdata[index];
    const xmlNode *const node = layers_shape_node(self, index);
    const char *const id = xml_attribute(node, "id");

    for (unsigned i = 0; i + 1 < route->len; i++) {
        if (xml_is(route->pdata[i], "use") || xml_is(route->pdata[i], "switch")) {
            return NULL;
        }
    }
    return g_hash_table_lookup(self->by_id, id) == node && !strchr(id, '#') ? id : NULL;
}
