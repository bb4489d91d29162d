/* What is drawn for each frame: ink, laid through the masks. */
#include "frontend/draw/drawing.h"

#include <math.h>

#define MARK_COLOR 0x1E88FF
#define UNLIT_ALPHA 0.06 /* the electrodes of real glass show faintly */

enum { PNG_WIDTH = 1200, PNG_HEIGHT = 900 };

static void paint_through_mask(cairo_t *cr, const piece *piece, double dx, double dy)
{
    cairo_mask_surface(cr, piece->mask, piece->extent.x + dx, piece->extent.y + dy);
}

/* The eye's answer to light is far from linear: a tenth of the current looks a third as bright. */
static double seen_brightness(const drawing *drawing, const drawing_state *state, unsigned output,
                              bool active_low)
{
    return sqrt(led_brightness(drawing->part, state->status, output, active_low));
}

static bool has_piece(const drawing *drawing, const panel_element *element)
{
    for (size_t i = 0; i < drawing->piece_count; i++) {
        if (drawing->pieces[i].element == element) {
            return true;
        }
    }
    return false;
}

/* A backlight with no shape of its own in the artwork lights the whole glass. */
static void draw_backlights(const drawing *drawing, cairo_t *cr, const drawing_state *state)
{
    const panel *const panel = drawing->panel;

    for (const panel_element *led = panel->elements; led < panel_end(panel); led++) {
        const double light = led->backlight && !has_piece(drawing, led)
                                 ? seen_brightness(drawing, state, led->output, led->active_low)
                                 : 0;
        if (light > 0) {
            cairo_save(cr);
            cairo_scale(cr, drawing->scale, drawing->scale);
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

static void draw_pixel(const drawing *drawing, cairo_t *cr, const piece *piece,
                       const drawing_state *state)
{
    const double shade = state->shade[piece->id];
    const double depth = round(fmax(drawing->panel->height * drawing->scale / 220, 1));

    if (pixel_in(&state->status->unknown, piece->id)) {
        cairo_set_source(cr, drawing->hatch);
    } else {
        if (shade > 0.02) { /* its shadow on the reflector behind */
            paint_color(cr, 0x000000, 0.13 * shade);
            paint_through_mask(cr, piece, depth, depth);
        }
        paint_color(cr, piece->color, UNLIT_ALPHA + (0.95 - UNLIT_ALPHA) * shade);
    }
    paint_through_mask(cr, piece, 0, 0);
}

static void draw_piece(const drawing *drawing, cairo_t *cr, const piece *piece,
                       const drawing_state *state)
{
    if (piece->kind == PIECE_PIXEL) {
        draw_pixel(drawing, cr, piece, state);
    } else if (piece->kind == PIECE_LED) {
        const double light = seen_brightness(drawing, state, piece->id, piece->element->active_low);
        const uint32_t dark = mix_colors(piece->color, 0x101010, 0.8);
        if (piece->element->backlight) {
            paint_color(cr, piece->color, 0.8 * light);
        } else {
            paint_color(cr, mix_colors(dark, piece->color, light), 1);
        }
        paint_through_mask(cr, piece, 0, 0);
    } else if (piece->kind == PIECE_PRINT) {
        const panel *const panel = drawing->panel;
        const bool on_glass =
            box_holds(panel->window, piece->element->box.x, piece->element->box.y);
        paint_color(cr, on_glass ? panel->ink_color : text_color_on(panel->case_color), 0.7);
        paint_through_mask(cr, piece, 0, 0);
    } else if (bit(state->keys_down, piece->id)) {
        paint_color(cr, MARK_COLOR, 0.55);
        paint_through_mask(cr, piece, 0, 0);
    }
}

void drawing_draw(drawing *drawing, cairo_t *cr, box area, const drawing_state *state)
{
    const double scale = fmin(fmin(area.width, IMAGE_SIDE_LIMIT) / drawing->panel->width,
                              fmin(area.height, IMAGE_SIDE_LIMIT) / drawing->panel->height);
    if (scale <= 0) {
        return;
    }
    if (!drawing->background || scale != drawing->scale) {
        drawing_render(drawing, scale);
    }
    drawing->x = round(area.x + (area.width - drawing->panel->width * scale) / 2);
    drawing->y = round(area.y + (area.height - drawing->panel->height * scale) / 2);
    cairo_save(cr);
    cairo_translate(cr, drawing->x, drawing->y);
    cairo_set_source_surface(cr, drawing->background, 0, 0);
    cairo_paint(cr);
    draw_backlights(drawing, cr, state);
    for (size_t i = 0; i < drawing->piece_count; i++) {
        const piece *const piece = &drawing->pieces[i];
        if (piece->mask) {
            draw_piece(drawing, cr, piece, state);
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

/* The topmost hit on the ink wins; failing that, the smallest piece whose box holds the point. */
const piece *drawing_piece_at(const drawing *drawing, double x, double y)
{
    const piece *nearest = NULL;
    const piece *hit = NULL;

    for (size_t i = 0; i < drawing->piece_count; i++) {
        const piece *const piece = &drawing->pieces[i];
        if (!piece->mask || piece->kind == PIECE_PRINT ||
            (piece->element && piece->element->backlight) ||
            !box_holds(piece->extent, x - drawing->x, y - drawing->y)) {
            continue;
        }
        hit = mask_covers(piece, x - drawing->x, y - drawing->y) ? piece : hit;
        if (!nearest || piece->extent.width * piece->extent.height <
                            nearest->extent.width * nearest->extent.height) {
            nearest = piece;
        }
    }
    return hit ? hit : nearest;
}

bool drawing_save_png(drawing *drawing, const drawing_state *state, const char *path,
                      segsim_error *error)
{
    const double scale =
        fmin(PNG_WIDTH / drawing->panel->width, PNG_HEIGHT / drawing->panel->height);
    const box area = {0, 0, whole_pixels(drawing->panel->width * scale),
                      whole_pixels(drawing->panel->height * scale)};
    cairo_surface_t *const surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)area.width, (int)area.height);
    cairo_t *const cr = cairo_create(surface);

    paint_color(cr, drawing->panel->case_color, 1);
    cairo_paint(cr);
    drawing_draw(drawing, cr, area, state);
    cairo_destroy(cr);
    const bool saved = save_png(surface, path, error);
    cairo_surface_destroy(surface);
    return saved;
}
