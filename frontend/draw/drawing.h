/* A panel made ready to draw. The PNG and the window both draw through this.
 *
 * The background, and a mask for each piece that can change, are rendered once for each size. A
 * frame then only paints colours through the masks. */
#ifndef FRONTEND_DRAW_DRAWING_H
#define FRONTEND_DRAW_DRAWING_H

#include "frontend/draw/artwork.h"
#include "sim/glass/optics.h"

typedef enum { PIECE_PIXEL, PIECE_LED, PIECE_KEY, PIECE_PRINT } piece_kind;

typedef struct {
    piece_kind kind;
    uint16_t id;                  /* the pixel, the LED's output, or the key */
    const panel_element *element; /* NULL for a pixel of the artwork */
    unsigned slot;                /* in the element, or among the artwork's shapes */
    bool in_artwork;
    uint32_t color;
    cairo_surface_t *mask; /* NULL where it is empty */
    box extent;            /* of the mask, in device pixels from the panel's corner */
} piece;

typedef struct drawing {
    const part *part;
    const panel *panel;
    const artwork *artwork; /* or NULL */
    piece *pieces;
    size_t piece_count, piece_capacity;

    double scale; /* device pixels to a panel unit, as rendered */
    cairo_surface_t *background;
    cairo_pattern_t *hatch;
    double x, y; /* where it was last drawn */
} drawing;

/* What changes from frame to frame. */
typedef struct {
    const chip_status *status;
    const double *shade; /* of each pixel */
    key_set keys_down;
    const piece *marked[2]; /* outlined; either may be NULL */
} drawing_state;

/* The design must outlive the drawing. Free the drawing whether or not this works. */
bool drawing_start(drawing *self, const glass_design *design, segsim_error *error);
void drawing_free(drawing *self);

/* Makes the background and the masks for a scale. drawing_draw calls it when the size changes. */
void drawing_render(drawing *self, double scale);
void drawing_free_rendering(drawing *self);

/* Draws the panel as large as fits, in the middle of `area`, which is in device pixels. */
void drawing_draw(drawing *self, cairo_t *cr, box area, const drawing_state *state);

/* The piece at a point of the frame that was last drawn, or NULL. */
const piece *drawing_piece_at(const drawing *self, double x, double y);

bool drawing_save_png(drawing *self, const drawing_state *state, outfile *out, segsim_error *error);

#endif
