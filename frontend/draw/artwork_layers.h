/* Makes the documents that librsvg draws: one for the background, and one for each shape.
 *
 * librsvg can draw an element alone, but not through a use, a switch or a mask, and only by an id,
 * which need not be unique. So a shape's document is the drawing with all left out that the shape
 * does not need. What remains keeps its ancestors and ids, so that style sheets still match. */
#ifndef FRONTEND_DRAW_ARTWORK_LAYERS_H
#define FRONTEND_DRAW_ARTWORK_LAYERS_H

#include "frontend/draw/artwork_xml.h"

typedef struct artwork_layers artwork_layers;

/* Takes over the document that `root` is in. */
artwork_layers *layers_new(xmlNode *root);
void layers_free(artwork_layers *self);

/* What a use element draws, or NULL. */
xmlNode *layers_target(const artwork_layers *self, const xmlNode *use);
bool layers_is_target(const artwork_layers *self, const xmlNode *node);

/* A route lists the elements through which a shape is drawn, from the root to the shape. Each is a
 * child of the one before it, or the target of that use. */
void layers_add_shape(artwork_layers *self, GPtrArray *route, bool stays_in_background);
xmlNode *layers_shape_node(const artwork_layers *self, size_t index);

/* Each returns a handle of librsvg's, or NULL. */
void *layers_open_background(const artwork_layers *self, const char *path, segsim_error *error);
void *layers_open_shape(const artwork_layers *self, size_t index);

/* Where selectors count siblings, each shape's document must keep them all, which is slow. Then
 * this opens the whole drawing, from which librsvg can draw each shape that has an id here. Either
 * may be NULL. */
void *layers_open_whole(const artwork_layers *self);
const char *layers_id_in_whole(const artwork_layers *self, size_t index);

#endif
