#include "frontend/draw/pictures.h"

#include <math.h>
#include <string.h>

#include "frontend/draw/shapes.h"

enum { DRAWING_HEIGHT_LIMIT = 480 };

/* A label is a plain box here, since fonts differ from one machine to the next. */
static void draw_flat(cairo_t *cr, const panel *panel, const picture_state *state)
{
    for (const panel_element *element = panel->elements; element < panel_end(panel); element++) {
        for (unsigned slot = 0; element->placed && slot < element->pixel_count; slot++) {
            const uint32_t color = picture_pixel_color(state, element->pixels[slot]);
            if (element->type == ELEMENT_LABEL) {
                paint_box(cr, box_inset(element->box, element->box.height / 5), color);
            } else if (element->pixels[slot] != NO_PIXEL) {
                paint_color(cr, color, 1);
                shape_fill(cr, element, slot);
            }
        }
    }
}

static void draw_strip(cairo_t *cr, const cell_strip *strip, int top)
{
    paint_box(cr, (box){.y = top, .width = STRIP_WIDTH, .height = strip->rows * STRIP_CELL},
              STRIP_EMPTY);
    for (unsigned row = 0; row < strip->rows; row++) {
        for (unsigned column = 0; column < STRIP_COLUMNS; column++) {
            const box cell = {.x = column * STRIP_CELL,
                              .y = top + (int)row * STRIP_CELL,
                              .width = STRIP_CELL,
                              .height = STRIP_CELL};
            paint_box(cr, box_inset(cell, 1), strip->colors[row][column]);
        }
    }
}

bool save_golden_picture(const glass_design *design, const picture_state *state, outfile *out,
                         segsim_error *error)
{
    const panel *const panel = design->panel;
    const double scale = fmin(STRIP_WIDTH / panel->width, DRAWING_HEIGHT_LIMIT / panel->height);
    const int top = panel->artwork_path ? 0 : (int)ceil(panel->height * scale);
    cell_strip strip;

    strip_from_state(&strip, panel, design->part, state);
    cairo_surface_t *const surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, STRIP_WIDTH,
                                                                top + (int)strip.rows * STRIP_CELL);
    cairo_t *const cr = cairo_create(surface);
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE);
    paint_box(cr, (box){.width = STRIP_WIDTH, .height = top}, STRIP_EMPTY);
    cairo_save(cr);
    cairo_scale(cr, scale, scale);
    draw_flat(cr, panel, state);
    cairo_restore(cr);
    draw_strip(cr, &strip, top);
    cairo_destroy(cr);
    const bool saved = save_png(surface, out, error);
    cairo_surface_destroy(surface);
    return saved;
}

bool read_strip(const char *path, cell_strip *strip)
{
    cairo_surface_t *const png = cairo_image_surface_create_from_png(path);
    const uint8_t *const bytes = cairo_image_surface_get_data(png);
    const int top = cairo_image_surface_get_height(png) - (int)strip->rows * STRIP_CELL;
    const bool good = bytes && top >= 0 && cairo_image_surface_get_stride(png) == 4 * STRIP_WIDTH;

    for (unsigned row = 0; good && row < strip->rows; row++) {
        const size_t y = (size_t)top + row * STRIP_CELL + STRIP_CELL / 2;
        for (unsigned column = 0; column < STRIP_COLUMNS; column++) {
            const size_t x = column * STRIP_CELL + STRIP_CELL / 2;
            uint32_t color;
            memcpy(&color, bytes + 4 * (y * STRIP_WIDTH + x), sizeof color);
            strip->colors[row][column] = color & 0xFFFFFF;
        }
    }
    cairo_surface_destroy(png);
    return good;
}
