/* Walks the drawing as it is drawn, binds the shapes that have names, and warns of those that
 * would leave the picture wrong. */
#include "frontend/draw/artwork.h"

#include <stdlib.h>

#include "frontend/draw/artwork_layers.h"
#include "frontend/draw/artwork_names.h"
#include "frontend/draw/artwork_pattern.h"

enum {
    WARNING_LIMIT = 12,      /* further ones share a line */
    COPY_LIMIT = 500 * 1000, /* elements drawn through uses, where librsvg also stops */
};

typedef struct {
    artwork *artwork;
    panel *panel;
    name_reader names;
    segsim_error *error;
    GPtrArray *route;    /* from the root to the element in hand */
    GHashTable *namings; /* of each element that is drawn; NULL where it has no name */
    GHashTable *warned;
    text_line more_names; /* past WARNING_LIMIT */
    size_t copies;
} reader;

/* What an element lies in. */
typedef struct {
    const naming *shape; /* the pixel or LED, or NULL */
    bool in_key, in_copy;
} surroundings;

#define NODE_FAIL(self, node, ...) \
    FAIL_AT((self)->error, (self)->panel->artwork_path, xmlGetLineNo(node), __VA_ARGS__)

static bool is_among(const xmlNode *node, const char *const names[])
{
    return text_choice((const char *)node->name, names) >= 0;
}

static bool is_drawn(const xmlNode *node)
{
    static const char *const drawn[] = {"g",    "a",        "svg",     "switch", "path",
                                        "rect", "circle",   "ellipse", "line",   "use",
                                        "text", "polyline", "polygon", "image",  NULL};
    return is_among(node, drawn);
}

static void warn(reader *self, xmlNode *node, const char *name, text_line message)
{
    if (!g_hash_table_add(self->warned, node)) {
        return;
    }
    if (g_hash_table_size(self->warned) > WARNING_LIMIT) {
        line_add(&self->more_names, " %s", name);
    } else {
        panel_add_remark(
            self->panel, true,
            line_of("%.150s:%ld: %s", self->panel->artwork_path, xmlGetLineNo(node), message.text));
    }
}

static void sum_up_warnings(const reader *self)
{
    if (g_hash_table_size(self->warned) > WARNING_LIMIT) {
        panel_add_remark(
            self->panel, true,
            line_of("%.150s: %u more shapes have such faults:%s", self->panel->artwork_path,
                    g_hash_table_size(self->warned) - WARNING_LIMIT, self->more_names.text));
    }
}

static const naming *naming_of(reader *self, xmlNode *node)
{
    if (!g_hash_table_contains(self->namings, node)) {
        const naming found = names_read(&self->names, node);
        g_hash_table_insert(self->namings, node,
                            found.kind == NAMES_NOTHING ? NULL : g_memdup2(&found, sizeof found));
    }
    return g_hash_table_lookup(self->namings, node);
}

static bool is_key(const reader *self, artwork_shape shape)
{
    return shape.pixel == NO_PIXEL && self->panel->elements[shape.element].type == ELEMENT_KEY;
}

static bool add_shape(reader *self, const xmlNode *node, artwork_shape shape)
{
    artwork *const artwork = self->artwork;

    if (artwork->count == ARTWORK_SHAPE_LIMIT) {
        return NODE_FAIL(self, node, "artwork may bind at most %d shapes", ARTWORK_SHAPE_LIMIT);
    }
    if (!GROW(artwork->shapes, artwork->capacity, artwork->count + 1)) {
        return OUT_OF_MEMORY(self->error);
    }
    layers_add_shape(artwork->layers, self->route, is_key(self, shape));
    artwork->shapes[artwork->count++] = shape;
    pixel_add(&self->panel->pixels, shape.pixel);
    return true;
}

/* A fault in a name that is written plainly, on a shape that is drawn in place, is an error. */
static bool bind_name(reader *self, xmlNode *node, const naming *found, surroundings *around)
{
    const naming *const outer = around->shape;
    const bool strict = found->is_plain && !around->in_copy;

    if (found->kind == NAMES_MISTAKE) {
        if (strict) {
            return NODE_FAIL(self, node, "%s", found->complaint.text);
        }
        warn(self, node, found->name.text, found->complaint);
    } else if (!outer) {
        around->in_key |= is_key(self, found->shape);
        around->shape = is_key(self, found->shape) ? NULL : found;
        return add_shape(self, node, found->shape);
    } else if (outer->shape.pixel != found->shape.pixel ||
               outer->shape.element != found->shape.element) {
        if (strict && outer->is_plain) {
            return NODE_FAIL(self, node, "this shape lies in a group that is another pixel or LED");
        }
        warn(self, node, found->name.text,
             line_of("%s lies in a group that is %s, and lights with that", found->name.text,
                     outer->name.text));
    }
    return true;
}

static bool bind_element(reader *self, xmlNode *node, surroundings around);

static bool bind_children(reader *self, xmlNode *parent, surroundings around)
{
    for (xmlNode *node = xmlFirstElementChild(parent); node; node = xmlNextElementSibling(node)) {
        if (is_drawn(node) && !bind_element(self, node, around)) {
            return false;
        }
    }
    return true;
}

/* A use with a name, or in a group with one, borrows only the look of its target. */
static bool bind_target(reader *self, xmlNode *use, surroundings around)
{
    xmlNode *const target = layers_target(self->artwork->layers, use);

    if (!target || around.shape || around.in_key ||
        !(is_drawn(target) || xml_is(target, "symbol")) ||
        g_ptr_array_find(self->route, target, NULL)) {
        return true;
    }
    if (self->copies > COPY_LIMIT || self->route->len > ARTWORK_DEPTH_LIMIT) {
        warn(self, self->route->pdata[0], "use",
             line_of("there are too many copies within copies; some are not bound"));
        return true;
    }
    around.in_copy = true;
    return bind_element(self, target, around);
}

static bool bind_element(reader *self, xmlNode *node, surroundings around)
{
    const naming *const found = naming_of(self, node);

    self->copies += around.in_copy;
    g_ptr_array_add(self->route, node);
    const bool good =
        (!found || bind_name(self, node, found, &around)) &&
        (xml_is(node, "use") ? bind_target(self, node, around) : bind_children(self, node, around));
    g_ptr_array_remove_index(self->route, self->route->len - 1);
    return good;
}

/* Such a shape is in a clip path, a mask or a pattern, is part of a text, or is never used. */
static void warn_of_unbound_pixels(reader *self, xmlNode *root)
{
    static const char *const others[] = {"symbol", "tspan", "textPath", "foreignObject", NULL};

    for (xmlNode *node = xml_next(root, root); node; node = xml_next(node, root)) {
        if (g_hash_table_contains(self->namings, node) ||
            !(is_drawn(node) || is_among(node, others))) {
            continue;
        }
        const naming found = names_read_pixel(&self->names, node);
        const bool is_template = found.kind == NAMES_SHAPE &&
                                 layers_is_target(self->artwork->layers, node) &&
                                 pixel_in(&self->panel->pixels, found.shape.pixel);
        if (found.kind != NAMES_NOTHING && !is_template) {
            warn(self, node, found.name.text,
                 line_of("%s is not bound: this <%.30s> in a <%.30s> is not drawn as a shape of "
                         "its own",
                         found.name.text, (const char *)node->name,
                         (const char *)node->parent->name));
        }
    }
}

static void warn_of_blank_shapes(reader *self)
{
    for (size_t i = 0; i < self->artwork->count; i++) {
        if (!artwork_has_ink(self->artwork, i, self->panel->width, self->panel->height)) {
            xmlNode *const node = layers_shape_node(self->artwork->layers, i);
            const char *const name = naming_of(self, node)->name.text;
            warn(self, node, name,
                 line_of("%s draws nothing: it is hidden, has no fill or stroke, or lies outside "
                         "the view",
                         name));
        }
    }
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

static bool check_some_are_bound(const reader *self, xmlNode *root)
{
    const panel *const panel = self->panel;
    size_t pixels = 0;

    for (size_t i = 0; i < self->artwork->count; i++) {
        pixels += self->artwork->shapes[i].pixel != NO_PIXEL;
    }
    if (panel->shape_names.text[0] ? pixels > 0 : self->artwork->count + panel->count > 0) {
        return true;
    }
    if (g_hash_table_size(self->warned) > 0 && panel->remark_count > 0) {
        return NODE_FAIL(self, root, "no shape is a pixel; %s",
                         panel->remarks[panel->remark_count - 1].message.text);
    }
    return NODE_FAIL(self, root, "no shape is a pixel%s; %s",
                     panel->shape_names.text[0] ? " by this --names" : "",
                     names_advice(&self->names, root).text);
}

/* The drawing with the most pixels, or else the one with the most elements. */
static xmlNode *choose_drawing(const reader *self, const GPtrArray *drawings)
{
    xmlNode *best = drawings->pdata[0];
    uint64_t best_score = 0;
    unsigned with_pixels = 0;

    for (unsigned i = 0; drawings->len > 1 && i < drawings->len; i++) {
        xmlNode *const root = drawings->pdata[i];
        uint64_t pixels = 0;
        uint64_t elements = 0;
        for (xmlNode *node = root; node; node = xml_next(node, root)) {
            pixels += names_read_pixel(&self->names, node).kind != NAMES_NOTHING;
            elements++;
        }
        with_pixels += pixels > 0;
        if ((pixels << 32 | elements) > best_score) {
            best_score = pixels << 32 | elements;
            best = root;
        }
    }
    if (with_pixels > 1) {
        panel_add_remark(self->panel, true,
                         line_of("%.150s:%ld: %u drawings have pixels; this one, with "
                                 "the most, is taken",
                                 self->panel->artwork_path, xmlGetLineNo(best), with_pixels));
    }
    return best;
}

static bool read_drawing(reader *self, xmlNode *root)
{
    artwork *const artwork = self->artwork;

    artwork->layers = layers_new(root);
    g_ptr_array_add(self->route, root);
    if (!bind_children(self, root, (surroundings){0})) {
        return false;
    }
    warn_of_unbound_pixels(self, root);
    if (!check_some_are_bound(self, root)) {
        return false;
    }
    artwork->background =
        layers_open_background(artwork->layers, self->panel->artwork_path, self->error);
    if (!artwork->background || !take_size(self, root)) {
        return false;
    }
    artwork->whole = layers_open_whole(artwork->layers);
    warn_of_blank_shapes(self);
    sum_up_warnings(self);
    return true;
}

static bool read_file(artwork *artwork, panel *panel, const part *part, segsim_error *error)
{
    GPtrArray *const drawings = g_ptr_array_new();
    reader self = {.artwork = artwork,
                   .panel = panel,
                   .error = error,
                   .route = g_ptr_array_new(),
                   .namings = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                   .warned = g_hash_table_new(NULL, NULL)};

    names_start(&self.names, panel, part);
    const bool good = artwork_load(panel->artwork_path, drawings, error) &&
                      read_drawing(&self, choose_drawing(&self, drawings));
    names_free(&self.names);
    g_ptr_array_unref(self.route);
    g_hash_table_unref(self.namings);
    g_hash_table_unref(self.warned);
    g_ptr_array_unref(drawings);
    return good;
}

artwork *artwork_read(panel *panel, const part *part, segsim_error *error)
{
    if (panel->shape_names.text[0] && !pattern_check(panel->shape_names.text, error)) {
        return NULL;
    }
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
