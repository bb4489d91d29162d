#include "frontend/panel/face.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/panel/shapes.h"

#define UNKNOWN_COLOR 0xC2188B
#define MARK_COLOR 0x1E88FF
#define UNLIT_ALPHA 0.06 /* the electrodes of real glass show faintly */

enum { PNG_WIDTH = 1200, PNG_HEIGHT = 900 };

static bool add_piece(face *face, piece piece)
{
    if (!GROW(face->pieces, face->piece_capacity, face->piece_count + 1)) {
        return false;
    }
    face->pieces[face->piece_count++] = piece;
    return true;
}

static bool add_pieces_of(face *face, const panel_element *element)
{
    if (element->type == ELEMENT_KEY) {
        return add_piece(face, (piece){.kind = PIECE_KEY, .id = element->key, .element = element});
    }
    if (element->type == ELEMENT_LED) {
        return element->backlight ||
               add_piece(face,
                         (piece){.kind = PIECE_LED, .id = element->output, .element = element});
    }
    if (element->pixel_count == 0 &&
        (element->type == ELEMENT_LABEL || element->type == ELEMENT_POLYGON)) {
        return add_piece(face, (piece){.kind = PIECE_PRINT, .element = element});
    }
    for (unsigned slot = 0; slot < element->pixel_count; slot++) {
        const piece stroke = {.id = element->pixels[slot], .element = element, .slot = slot};
        if (stroke.id != NO_PIXEL && !add_piece(face, stroke)) {
            return false;
        }
    }
    return true;
}

bool face_load(face *face, const char *name, const part *part, segsim_error *error)
{
    memset(face, 0, sizeof *face);
    face->part = part;
    face->is_grid = !name;
    panel_start(&face->panel);
    if (name ? !panel_load(&face->panel, name, part, error) : !arrange_grid(&face->panel, part)) {
        return !name && OUT_OF_MEMORY(error);
    }
    arrange_panel(&face->panel);
    for (size_t i = 0; i < face->panel.count; i++) {
        if (face->panel.elements[i].placed && !add_pieces_of(face, &face->panel.elements[i])) {
            return OUT_OF_MEMORY(error);
        }
    }
    return true;
}

static void forget_rendering(face *face)
{
    for (size_t i = 0; i < face->piece_count; i++) {
        cairo_surface_destroy(face->pieces[i].mask);
        face->pieces[i].mask = NULL;
    }
    cairo_surface_destroy(face->background);
    cairo_pattern_destroy(face->hatch);
    face->background = NULL;
    face->hatch = NULL;
}

void face_free(face *face)
{
    forget_rendering(face);
    free(face->pieces);
    panel_free(&face->panel);
    memset(face, 0, sizeof *face);
}

static void paint_glass(cairo_t *cr, const panel *panel)
{
    const box window = panel->window;
    cairo_pattern_t *const sheen =
        cairo_pattern_create_linear(0, window.y, 0, window.y + window.height);

    path_rounded(cr, window, fmin(10, fmin(window.width, window.height) / 2));
    paint_color(cr, panel->glass_color, 1);
    cairo_fill_preserve(cr);
    cairo_pattern_add_color_stop_rgba(sheen, 0, 0, 0, 0, 0.22);
    cairo_pattern_add_color_stop_rgba(sheen, 0.05, 1, 1, 1, 0.10);
    cairo_pattern_add_color_stop_rgba(sheen, 0.5, 1, 1, 1, 0.0);
    cairo_pattern_add_color_stop_rgba(sheen, 1, 0, 0, 0, 0.08);
    cairo_set_source(cr, sheen);
    cairo_fill_preserve(cr);
    cairo_pattern_destroy(sheen);
    paint_color(cr, 0x000000, 0.5);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
}

static uint32_t lettering_on(uint32_t ground)
{
    return bits(ground, 15, 8) > 0x90 ? 0x20242A : 0xE6E9EE;
}

static void paint_key(cairo_t *cr, const panel *panel, const panel_element *key)
{
    const uint32_t lettering = lettering_on(panel->case_color);
    box label = box_inset(key->box, 0.12 * fmin(key->box.width, key->box.height));
    short_text text = key->text;

    if (!text.text[0]) {
        append_text(text.text, sizeof text.text, "KD%d", key->key + 1);
    }
    cairo_save(cr);
    cairo_translate(cr, 0, 2);
    paint_color(cr, 0x000000, 0.45);
    shape_fill(cr, key, 0);
    cairo_restore(cr);
    paint_color(cr, mix_colors(panel->case_color, lettering, 0.16), 1);
    shape_fill(cr, key, 0);
    const double height = fmin(0.5 * label.height, 0.24 * label.width);
    label.y += (label.height - height) / 2;
    label.height = height;
    paint_color(cr, lettering, 1);
    paint_fitted_text(cr, label, text.text);
}

/* Keys' caps and dark LEDs. Print is laid on later, since it lies over the backlight. */
static void paint_fixed_part(cairo_t *cr, const panel *panel, const panel_element *element)
{
    if (element->type == ELEMENT_KEY) {
        paint_key(cr, panel, element);
    } else if (element->type == ELEMENT_LED && !element->backlight) {
        paint_color(cr, mix_colors(element->color, 0x101010, 0.8), 1);
        shape_fill(cr, element, 0);
    }
}

static void render_background(face *face)
{
    const panel *const panel = &face->panel;

    face->background = cairo_image_surface_create(CAIRO_FORMAT_RGB24,
                                                  (int)ceil(panel->width * face->scale - 0.001),
                                                  (int)ceil(panel->height * face->scale - 0.001));
    cairo_t *const cr = cairo_create(face->background);
    cairo_scale(cr, face->scale, face->scale);
    paint_color(cr, panel->case_color, 1);
    cairo_paint(cr);
    paint_glass(cr, panel);
    for (size_t i = 0; i < panel->count; i++) {
        if (panel->elements[i].placed) {
            paint_fixed_part(cr, panel, &panel->elements[i]);
        }
    }
    cairo_destroy(cr);
}

static void render_mask(const face *face, piece *piece)
{
    const cairo_rectangle_t bounds = {0, 0, cairo_image_surface_get_width(face->background),
                                      cairo_image_surface_get_height(face->background)};
    cairo_surface_t *const recording =
        cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &bounds);
    cairo_t *cr = cairo_create(recording);
    box *const extent = &piece->extent;

    cairo_scale(cr, face->scale, face->scale);
    shape_fill(cr, piece->element, piece->slot);
    cairo_destroy(cr);
    cairo_recording_surface_ink_extents(recording, &extent->x, &extent->y, &extent->width,
                                        &extent->height);
    if (extent->width >= 1 && extent->height >= 1) {
        piece->mask =
            cairo_image_surface_create(CAIRO_FORMAT_A8, (int)extent->width, (int)extent->height);
        cr = cairo_create(piece->mask);
        cairo_set_source_surface(cr, recording, -extent->x, -extent->y);
        cairo_paint(cr);
        cairo_destroy(cr);
    }
    cairo_surface_destroy(recording);
}

static cairo_pattern_t *make_hatch(double pitch)
{
    const int side = (int)fmin(fmax(pitch, 5), 16);
    cairo_surface_t *const tile = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, side, side);
    cairo_t *const cr = cairo_create(tile);

    paint_color(cr, UNKNOWN_COLOR, 0.18);
    cairo_paint(cr);
    paint_color(cr, UNKNOWN_COLOR, 0.85);
    cairo_set_line_width(cr, side / 4.0);
    for (int shift = -side; shift <= side; shift += side) {
        cairo_move_to(cr, shift - side, 2 * side);
        cairo_line_to(cr, shift + 2 * side, -side);
    }
    cairo_stroke(cr);
    cairo_destroy(cr);
    cairo_pattern_t *const hatch = cairo_pattern_create_for_surface(tile);
    cairo_pattern_set_extend(hatch, CAIRO_EXTEND_REPEAT);
    cairo_surface_destroy(tile);
    return hatch;
}

static void render(face *face, double scale)
{
    forget_rendering(face);
    face->scale = scale;
    render_background(face);
    face->hatch = make_hatch(6 * scale);
    for (size_t i = 0; i < face->piece_count; i++) {
        render_mask(face, &face->pieces[i]);
    }
}

static void lay_ink(cairo_t *cr, const piece *piece, double dx, double dy)
{
    cairo_mask_surface(cr, piece->mask, piece->extent.x + dx, piece->extent.y + dy);
}

/* The eye's answer to light is far from linear: a tenth of the current looks a third as bright. */
static double seen_brightness(const face *face, const face_look *look, unsigned output,
                              bool active_low)
{
    return sqrt(led_brightness(face->part, look->status, output, active_low));
}

static void draw_backlights(const face *face, cairo_t *cr, const face_look *look)
{
    const panel *const panel = &face->panel;

    for (const panel_element *led = panel->elements; led < panel->elements + panel->count; led++) {
        const double light =
            led->backlight ? seen_brightness(face, look, led->output, led->active_low) : 0;
        if (light > 0) {
            cairo_save(cr);
            cairo_scale(cr, face->scale, face->scale);
            path_rounded(cr, box_inset(panel->window, 0.75), 9);
            paint_color(cr, led->color, 0.8 * light);
            cairo_fill(cr);
            cairo_restore(cr);
        }
    }
}

static void draw_pixel(const face *face, cairo_t *cr, const piece *piece, const face_look *look)
{
    const double shade = look->shade[piece->id];
    const double depth = round(fmax(face->panel.height * face->scale / 220, 1));

    if (pixel_in(&look->status->unknown, piece->id)) {
        cairo_set_source(cr, face->hatch);
    } else {
        if (shade > 0.02) { /* its shadow on the reflector behind */
            paint_color(cr, 0x000000, 0.13 * shade);
            lay_ink(cr, piece, depth, depth);
        }
        paint_color(cr, face->panel.ink_color, UNLIT_ALPHA + (0.95 - UNLIT_ALPHA) * shade);
    }
    lay_ink(cr, piece, 0, 0);
}

static void draw_piece(const face *face, cairo_t *cr, const piece *piece, const face_look *look)
{
    if (piece->kind == PIECE_PIXEL) {
        draw_pixel(face, cr, piece, look);
    } else if (piece->kind == PIECE_LED) {
        paint_color(cr, piece->element->color,
                    seen_brightness(face, look, piece->id, piece->element->active_low));
        lay_ink(cr, piece, 0, 0);
    } else if (piece->kind == PIECE_PRINT) {
        const panel *const panel = &face->panel;
        const bool on_glass =
            box_holds(panel->window, piece->element->box.x, piece->element->box.y);
        paint_color(cr, on_glass ? panel->ink_color : lettering_on(panel->case_color), 0.7);
        lay_ink(cr, piece, 0, 0);
    } else if (bit(look->keys_down, piece->id)) {
        paint_color(cr, MARK_COLOR, 0.55);
        lay_ink(cr, piece, 0, 0);
    }
}

void face_draw(face *face, cairo_t *cr, box area, const face_look *look)
{
    const double scale = fmin(fmin(area.width, IMAGE_SIDE_LIMIT) / face->panel.width,
                              fmin(area.height, IMAGE_SIDE_LIMIT) / face->panel.height);
    if (scale <= 0) {
        return;
    }
    if (!face->background || scale != face->scale) {
        render(face, scale);
    }
    face->x = round(area.x + (area.width - face->panel.width * scale) / 2);
    face->y = round(area.y + (area.height - face->panel.height * scale) / 2);
    cairo_save(cr);
    cairo_translate(cr, face->x, face->y);
    cairo_set_source_surface(cr, face->background, 0, 0);
    cairo_paint(cr);
    draw_backlights(face, cr, look);
    for (const piece *piece = face->pieces; piece < face->pieces + face->piece_count; piece++) {
        if (piece->mask) {
            draw_piece(face, cr, piece, look);
        }
    }
    for (size_t i = 0; i < COUNT_OF(look->marked); i++) {
        if (look->marked[i] && look->marked[i]->mask) {
            path_rounded(cr, box_inset(look->marked[i]->extent, -2), 3);
            paint_color(cr, MARK_COLOR, 0.9);
            cairo_set_line_width(cr, 2);
            cairo_stroke(cr);
        }
    }
    cairo_restore(cr);
}

static bool inks(const piece *piece, double x, double y)
{
    const uint8_t *const alpha = cairo_image_surface_get_data(piece->mask);
    const int stride = cairo_image_surface_get_stride(piece->mask);
    return alpha && alpha[(int)(y - piece->extent.y) * stride + (int)(x - piece->extent.x)] > 0x20;
}

/* A hit on the ink wins; failing that, the smallest piece whose box holds the point. */
const piece *face_piece_at(const face *face, double x, double y)
{
    const piece *nearest = NULL;

    for (const piece *piece = face->pieces; piece < face->pieces + face->piece_count; piece++) {
        if (!piece->mask || piece->kind == PIECE_PRINT ||
            !box_holds(piece->extent, x - face->x, y - face->y)) {
            continue;
        }
        if (inks(piece, x - face->x, y - face->y)) {
            return piece;
        }
        if (!nearest || piece->extent.width * piece->extent.height <
                            nearest->extent.width * nearest->extent.height) {
            nearest = piece;
        }
    }
    return nearest;
}

bool face_save_png(face *face, const face_look *look, const char *path, segsim_error *error)
{
    const double scale = fmin(PNG_WIDTH / face->panel.width, PNG_HEIGHT / face->panel.height);
    const box area = {0, 0, ceil(face->panel.width * scale - 0.001),
                      ceil(face->panel.height * scale - 0.001)};
    cairo_surface_t *const surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)area.width, (int)area.height);
    cairo_t *const cr = cairo_create(surface);

    paint_color(cr, face->panel.case_color, 1);
    cairo_paint(cr);
    face_draw(face, cr, area, look);
    cairo_destroy(cr);
    const bool saved = save_png(surface, path, error);
    cairo_surface_destroy(surface);
    return saved;
}
