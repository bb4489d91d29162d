/* A panel made ready to draw. The PNG and the window both draw through this.
 *
 * The background, and a mask for each piece that can change, are rendered once for each size. A
 * frame then only lays ink through the masks. */
#ifndef FRONTEND_DRAW_FACE_H
#define FRONTEND_DRAW_FACE_H

#include "frontend/draw/artwork.h"
#include "sim/glass/optics.h"

typedef enum { PIECE_PIXEL, PIECE_LED, PIECE_KEY, PIECE_PRINT } piece_kind;

typedef struct {
    piece_kind kind;
    uint8_t id;                   /* the pixel, the LED's output, or the key */
    const panel_element *element; /* NULL for a pixel of the artwork */
    unsigned slot;                /* in the element, or among the artwork's shapes */
    bool in_artwork;
    uint32_t color;
    cairo_surface_t *mask; /* NULL where it is empty */
    box extent;            /* of the mask, in the face's own device pixels */
} piece;

typedef struct {
    const part *part;
    panel panel;
    artwork artwork;
    bool is_grid; /* the user gave no panel */
    piece *pieces;
    size_t piece_count, piece_capacity;

    double scale; /* device pixels to a panel unit, as rendered */
    cairo_surface_t *background;
    cairo_pattern_t *hatch;
    double x, y; /* where it was last drawn */
} face;

/* What changes from frame to frame. */
typedef struct {
    const chip_status *status;
    const double *shade; /* of each pixel */
    uint32_t keys_down;
    const piece *marked[2]; /* outlined; either may be NULL */
} face_look;

/* With `name` NULL, a labelled grid. Free the face whether or not this works. */
bool face_load(face *face, const char *name, const part *part, segsim_error *error);
void face_free(face *face);

void face_render(face *face, double scale);
void face_forget_rendering(face *face);

/* Draws the face as large as fits in the middle of `area`, which is in device pixels. */
void face_draw(face *face, cairo_t *cr, box area, const face_look *look);

/* The piece at a point of the last drawing, or NULL. */
const piece *face_piece_at(const face *face, double x, double y);

bool face_save_png(face *face, const face_look *look, const char *path, segsim_error *error);

#endif
