/* The user's SVG drawing of the glass. artwork_read.c finds the shapes that are pixels, LEDs and
 * keys, and artwork.c has librsvg draw them and the rest.
 *
 * librsvg gets the SVG from memory and with no base address. It then loads no other file,
 * whatever the SVG refers to. */
#ifndef FRONTEND_DRAW_ARTWORK_H
#define FRONTEND_DRAW_ARTWORK_H

#include "frontend/draw/paint.h"
#include "frontend/run/modules.h"

enum { ARTWORK_SHAPE_LIMIT = 4096, ARTWORK_SIZE_LIMIT = 16 << 20 };

typedef struct {
    pixel_id pixel; /* or NO_PIXEL, for the LED or key that is the panel's `element` */
    size_t element;
} artwork_shape;

struct artwork {
    struct artwork_layers *layers;
    void *background; /* librsvg's handle, of the drawing without its pixels and LEDs */
    void *whole;      /* the same with them, or NULL */
    artwork_shape *shapes;
    size_t count, capacity;
};

/* Adds the artwork's pixels, LEDs and keys to the panel, and its size if the panel has none. NULL
 * if that fails. */
artwork *artwork_read(panel *panel, const part *part, segsim_error *error);

void *artwork_parse(const void *bytes, size_t size, const char *path, segsim_error *error);
bool artwork_measure(const artwork *self, double *width, double *height);
void artwork_free(artwork *self);

/* Each fits the artwork into a box at the origin. */
void artwork_draw_background(const artwork *self, cairo_t *cr, double width, double height);
void artwork_draw_shape(const artwork *self, size_t index, cairo_t *cr, double width,
                        double height);

/* Whether a shape would draw anything in such a box. */
bool artwork_has_ink(const artwork *self, size_t index, double width, double height);

#endif
