/* The glass with the pins of each pixel written on it, to check a panel against the real one. */
#include "frontend/draw/pictures.h"

#define LABEL_COLOR 0x0B3D91
#define PIXEL_SHADE 0.2

enum {
    LARGEST_WIDTH = 3600,
    LARGEST_HEIGHT = 2000,
    FONT_SIZE = 12,
    LABEL_ROOM = 2 * FONT_SIZE + 4
};

/* Enough for the labels of a digit's strokes to stand apart. Artwork has units of its own. */
static double choose_scale(const panel *panel)
{
    double scale = panel->artwork_path ? HUGE_VAL : 2.5;

    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        if (each->placed && element_is_digit(each)) {
            scale = fmax(scale, (each->type == ELEMENT_DIGIT7 ? 150 : 260) / each->box.width);
        }
    }
    return fmin(scale, fmin(LARGEST_WIDTH / panel->width, LARGEST_HEIGHT / panel->height));
}

static void draw_label(cairo_t *cr, double x, double y, const char *upper, const char *lower)
{
    const double width = fmax(text_width(cr, upper), text_width(cr, lower)) + 4;
    const double height = lower[0] ? LABEL_ROOM - 2 : FONT_SIZE + 2;

    path_rounded(cr, (box){x - width / 2, y - height / 2, width, height}, 3);
    paint_color(cr, 0xFFFFFF, 0.85);
    cairo_fill(cr);
    paint_color(cr, LABEL_COLOR, 1);
    paint_text(cr, x, y - height / 2 + FONT_SIZE - 1, 0.5, upper);
    paint_text(cr, x, y + FONT_SIZE - 1, 0.5, lower);
}

/* Where a label goes, as a share of its piece's height. Five strokes of a star digit stand side by
 * side, so their labels take turns. A word on the glass would be hidden, so its label goes under
 * it. */
static double label_height(const piece *piece)
{
    const uint32_t upright = 1U << STROKE_B | 1U << STROKE_C | 1U << STROKE_E | 1U << STROKE_F |
                             1U << STROKE_J | 1U << STROKE_M;
    const uint32_t diagonal = 1U << STROKE_H | 1U << STROKE_K | 1U << STROKE_L | 1U << STROKE_N;

    if (!piece->element || piece->in_artwork) {
        return 0.5;
    }
    if (piece->element->type == ELEMENT_LABEL) {
        return 1 + LABEL_ROOM / 2.0 / piece->extent.height;
    }
    const bool is_star =
        piece->element->type == ELEMENT_DIGIT14 || piece->element->type == ELEMENT_DIGIT16;
    if (is_star && bit(upright | diagonal, piece->slot)) {
        return bit(upright, piece->slot) ? 0.3 : 0.7;
    }
    return 0.5;
}

static void label_piece(const drawing *drawing, cairo_t *cr, const piece *piece)
{
    const double x = drawing->x + piece->extent.x + piece->extent.width / 2;
    const double y = drawing->y + piece->extent.y + piece->extent.height * label_height(piece);

    if (piece->kind == PIECE_PIXEL) {
        draw_label(cr, x, y, output_name(drawing->part, OUTPUT_SEG + pixel_segment(piece->id)).text,
                   output_name(drawing->part, OUTPUT_COM + pixel_common(piece->id)).text);
    } else if (piece->kind == PIECE_LED) {
        draw_label(cr, x, y, output_name(drawing->part, piece->id).text, "");
    } else if (piece->kind == PIECE_KEY) {
        draw_label(cr, x, drawing->y + piece->extent.y + FONT_SIZE,
                   line_of("KD%d", piece->id + 1).text, "");
    }
}

static bool draw_and_save(drawing *drawing, outfile *out, segsim_error *error)
{
    static const chip_status status = {.display = DISPLAY_ON};
    const double scale = choose_scale(drawing->panel);
    const box area = {0, 0, whole_pixels(drawing->panel->width * scale),
                      whole_pixels(drawing->panel->height * scale)};
    cairo_surface_t *const surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)area.width, (int)area.height);
    cairo_t *const cr = cairo_create(surface);
    double shade[MAX_PIXELS];

    for (size_t pixel = 0; pixel < MAX_PIXELS; pixel++) {
        shade[pixel] = PIXEL_SHADE;
    }
    paint_color(cr, drawing->panel->case_color, 1);
    cairo_paint(cr);
    drawing_draw(drawing, cr, area, &(drawing_state){.status = &status, .shade = shade});
    paint_font(cr, FONT_BOLD, FONT_SIZE - 1);
    for (size_t i = 0; i < drawing->piece_count; i++) {
        if (drawing->pieces[i].mask) {
            label_piece(drawing, cr, &drawing->pieces[i]);
        }
    }
    cairo_destroy(cr);
    const bool saved = save_png(surface, out, error);
    cairo_surface_destroy(surface);
    return saved;
}

bool save_labelled_picture(const glass_design *design, outfile *out, segsim_error *error)
{
    drawing drawing;
    const bool saved =
        drawing_start(&drawing, design, error) && draw_and_save(&drawing, out, error);

    drawing_free(&drawing);
    return saved;
}
