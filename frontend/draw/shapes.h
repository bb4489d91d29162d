/* The geometry of a panel's elements. */
#ifndef FRONTEND_DRAW_SHAPES_H
#define FRONTEND_DRAW_SHAPES_H

#include "frontend/draw/paint.h"

/* Fills one of an element's shapes with the current source. `slot` indexes its pixels. */
void shape_fill(cairo_t *cr, const panel_element *element, unsigned slot);

/* In arrange.c */

/* Lays out the elements that have no place, a field to a row, and sizes the panel and its window.
 */
void arrange_panel(panel *panel);

/* Fills an empty panel with a labelled cell for each of the part's pixels. */
bool arrange_grid(panel *panel, const part *part);

#endif
