/* What is drawn for each frame: each piece's colour, painted through its mask. */
#include "frontend/draw/drawing.h"

#include <math.h>

#define MARK_COLOR 0x1E88FF
#define UNLIT_ALPHA 0.06 /* the electrodes of real glass show faintly */

enum { PNG_WIDTH = 1200, PNG_HEIGHT = 900 };

static void paint_through_mask(cairo_t *cr, const piece *piece, double dx, double dy)
{
    cairo_mask_surface(cr, piece->mask, piece->extent.x + dx, piece->extent.y + dy);
}

/* The eye is far from linear: a tenth of the current looks a third as bright. */
static double seen_brightness(const drawing *self, const drawing_state *state, unsigned output,
                              bool active_low)
{
    return sqrt(led_brightness(self->part, state->status, output, active_low));
}

static bool has_piece(const drawing *self, const panel_element *element)
{
    for (size_t i = 0; i < self->piece_count; i++) {
        if (self->pieces[i].element == element) {
            return true;
        }
    }
    return false;
}

/* A backlight with no shape of its own in the artwork lights the whole glass. */
static void draw_backlights(const drawing *self, cairo_t *cr, const drawing_state *state)
{
    const panel *const panel = self->panel;

    for (const panel_element *led = panel->elements; led < panel_end(panel); led++) {
        const double light = led->backlight && !has_piece(self, led)
                                 ? seen_brightness(self, state, led->output, led->active_low)
                                 : 0;
        if (light > 0) {
            cairo_save(cr);
            cairo_scale(cr, self->scale, self->scale);
            if (panel->artwork_path) {
                cairo_rectangle(cr, panel->window.x, panel->window.y, panel->window.width,
                                panel->window.height);
            } else {
                path_rounded(cr, box_inset(panel->window, 0.75), 9);
            }
            paint_color(cr, led->color, 0.8 * light);
            cairo_fill(cr);
            cairo_restore(cr);
        }
    }
}

static void draw_pixel(const drawing *self, cairo_t *cr, const piece *piece,
                       const drawing_state *state)
{
    const double shade = state->shade[piece->id];
    const double depth = round(fmax(self->panel->height * self->scale / 220, 1));

    if (pixel_in(&state->status->unknown, piece->id)) {
        cairo_set_source(cr, self->hatch);
    } else {
        if (shade > 0.02) { /* its shadow on the reflector behind */
            paint_color(cr, 0x000000, 0.13 * shade);
            paint_through_mask(cr, piece, depth, depth);
        }
        paint_color(cr, piece->color, UNLIT_ALPHA + (0.95 - UNLIT_ALPHA) * shade);
    }
    paint_through_mask(cr, piece, 0, 0);
}

static void draw_piece(const drawing *self, cairo_t *cr, const piece *piece,
                       const drawing_state *state)
{
    if (piece->kind == PIECE_PIXEL) {
        draw_pixel(self, cr, piece, state);
    } else if (piece->kind == PIECE_LED) {
        const double light = seen_brightness(self, state, piece->id, piece->element->active_low);
        const uint32_t dark = mix_colors(piece->color, 0x101010, 0.8);
        if (piece->element->backlight) {
            paint_color(cr, piece->color, 0.8 * light);
        } else {
            paint_color(cr, mix_colors(dark, piece->color, light), 1);
        }
        paint_through_mask(cr, piece, 0, 0);
    } else if (piece->kind == PIECE_PRINT) {
        const panel *const panel = self->panel;
        const bool on_glass =
            box_holds(panel->window, piece->element->box.x, piece->element->box.y);
        paint_color(cr, on_glass ? panel->ink_color : text_color_on(panel->case_color), 0.7);
        paint_through_mask(cr, piece, 0, 0);
    } else if (bit(state->keys_down, piece->id)) {
        paint_color(cr, MARK_COLOR, 0.55);
        paint_through_mask(cr, piece, 0, 0);
    }
}

void drawing_draw(drawing *self, cairo_t *cr, box area, const drawing_state *state)
{
    const double scale = fmin(fmin(area.width, IMAGE_SIDE_LIMIT) / self->panel->width,
                              fmin(area.height, IMAGE_SIDE_LIMIT) / self->panel->height);
    if (scale <= 0) {
        return;
    }
    if (!self->background || scale != self->scale) {
        drawing_render(self, scale);
    }
    self->x = round(area.x + (area.width - self->panel->width * scale) / 2);
    self->y = round(area.y + (area.height - self->panel->height * scale) / 2);
    cairo_save(cr);
    cairo_translate(cr, self->x, self->y);
    cairo_set_source_surface(cr, self->background, 0, 0);
    cairo_paint(cr);
    draw_backlights(self, cr, state);
    for (size_t i = 0; i < self->piece_count; i++) {
        const piece *const piece = &self->pieces[i];
        if (piece->mask) {
            draw_piece(self, cr, piece, state);
        }
    }
    for (size_t i = 0; i < COUNT_OF(state->marked); i++) {
        if (state->marked[i] && state->marked[i]->mask) {
            path_rounded(cr, box_inset(state->marked[i]->extent, -2), 3);
            paint_color(cr, MARK_COLOR, 0.9);
            cairo_set_line_width(cr, 2);
            cairo_stroke(cr);
        }
    }
    cairo_restore(cr);
}

static bool mask_covers(const piece *piece, double x, double y)
{
    const uint8_t *const alpha = cairo_image_surface_get_data(piece->mask);
    const int stride = cairo_image_surface_get_stride(piece->mask);
    return alpha && alpha[(int)(y - piece->extent.y) * stride + (int)(x - piece->extent.x)] > 0x20;
}

/* The topmost piece whose mask covers the point, or else the smallest whose box holds it. */
const piece *drawing_piece_at(const drawing *self, double x, double y)
{
    const piece *nearest = NULL;
    const piece *hit = NULL;

    for (size_t i = 0; i < self->piece_count; i++) {
        const piece *const piece = &self->pieces[i];
        if (!piece->mask || piece->kind == PIECE_PRINT ||
            (piece->element && piece->element->backlight) ||
            !box_holds(piece->extent, x - self->x, y - self->y)) {
            continue;
        }
        if (mask_covers(piece, x - self->x, y - self->y)) {
            hit = piece;
        }
        if (!nearest || piece->extent.width * piece->extent.height <
                            nearest->extent.width * nearest->extent.height) {
            nearest = piece;
        }
    }
    return hit ? hit : nearest;
}

bool drawing_save_png(drawing *self, const drawing_state *state, outfile *out, segsim_error *error)
{
    const double scale = fmin(PNG_WIDTH / self->panel->width, PNG_HEIGHT / self->panel->height);
    const box area = {0, 0, whole_pixels(self->panel->width * scale),
                      whole_pixels(self->panel->height * scale)};
    cairo_surface_t *const surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)area.width, (int)area.height);
    cairo_t *const cr = cairo_create(surface);

    paint_color(cr, self->panel->case_color, 1);
    cairo_paint(cr);
    drawing_draw(self, cr, area, state);
    cairo_destroy(cr);
    const bool saved = save_png(surface, out, error);
    cairo_surface_destroy(surface);
    return saved;
}
