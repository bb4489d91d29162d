#include "frontend/draw/artwork.h"

#include <librsvg/rsvg.h>
#include <stdio.h>
#include <stdlib.h>

void *artwork_parse(const void *bytes, size_t size, const char *path, segsim_error *error)
{
    GError *problem = NULL;
    RsvgHandle *const handle = rsvg_handle_new_from_data(bytes, size, &problem);

    if (!handle) {
        set_error_at(error, path, 0, "cannot draw this SVG: %.300s", problem->message);
        g_error_free(problem);
    }
    return handle;
}

bool artwork_measure(const artwork *self, double *width, double *height)
{
    gboolean has_view_box = FALSE;
    RsvgRectangle view_box;

    rsvg_handle_get_intrinsic_dimensions(self->whole, NULL, NULL, NULL, NULL, &has_view_box,
                                         &view_box);
    if (has_view_box) {
        *width = view_box.width;
        *height = view_box.height;
    }
    return has_view_box || rsvg_handle_get_intrinsic_size_in_pixels(self->whole, width, height);
}

void artwork_free(artwork *self)
{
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
    char id[48];

    snprintf(id, sizeof id, "#" ARTWORK_SHAPE_ID, index);
    rsvg_handle_render_layer(self->whole, cr, id, &(RsvgRectangle){0, 0, width, height}, NULL);
}
