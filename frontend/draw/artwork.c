#include "frontend/draw/artwork.h"

#include <librsvg/rsvg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/draw/artwork_layers.h"

bool artwork_measure(const artwork *self, double *width, double *height)
{
    gboolean has_view_box = FALSE;
    RsvgRectangle view_box;

    rsvg_handle_get_intrinsic_dimensions(self->background, NULL, NULL, NULL, NULL, &has_view_box,
                                         &view_box);
    if (has_view_box) {
        *width = view_box.width;
        *height = view_box.height;
    }
    return has_view_box ||
           rsvg_handle_get_intrinsic_size_in_pixels(self->background, width, height);
}

void artwork_free(artwork *self)
{
    layers_free(self->layers);
    g_clear_object(&self->whole);
    g_clear_object(&self->background);
    free(self->shapes);
    free(self);
}

void artwork_draw_background(const artwork *self, cairo_t *cr, double width, double height)
{
    rsvg_handle_render_document(self->background, cr, &(RsvgRectangle){0, 0, width, height}, NULL);
}

void artwork_draw_shape(const artwork *self, size_t index, cairo_t *cr, double width, double height)
{
    const RsvgRectangle view = {0, 0, width, height};
    const char *const id = self->whole ? layers_id_in_whole(self->layers, index) : NULL;

    if (id) {
        char *const address = g_strconcat("#", id, NULL);
        rsvg_handle_render_layer(self->whole, cr, address, &view, NULL);
        g_free(address);
        return;
    }
    RsvgHandle *const shape = layers_open_shape(self->layers, index);
    if (shape) {
        rsvg_handle_render_document(shape, cr, &view, NULL);
        g_object_unref(shape);
    }
}

static bool has_ink_at(const artwork *self, size_t index, double width, double height, double side)
{
    const double scale = side / fmax(width, height);
    cairo_surface_t *const image = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, whole_pixels(width * scale), whole_pixels(height * scale));
    cairo_t *const cr = cairo_create(image);

    cairo_scale(cr, scale, scale);
    artwork_draw_shape(self, index, cr, width, height);
    cairo_destroy(cr);
    cairo_surface_flush(image);
    const uint8_t *const bytes = cairo_image_surface_get_data(image);
    const size_t size = (size_t)cairo_image_surface_get_stride(image) *
                        (size_t)cairo_image_surface_get_height(image);
    const bool inked = bytes && size > 0 && (bytes[0] || memcmp(bytes, bytes + 1, size - 1) != 0);
    cairo_surface_destroy(image);
    return inked;
}

/* A thumbnail settles it for all but the finest shapes. */
bool artwork_has_ink(const artwork *self, size_t index, double width, double height)
{
    return has_ink_at(self, index, width, height, 128) ||
           has_ink_at(self, index, width, height, 1200);
}
