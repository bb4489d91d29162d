/* The glass that a failed scenario expected, the actual glass, and their difference. */
#include "frontend/draw/pictures.h"

#include <math.h>

enum { CAPTION = 30, MARGIN = 16 };

static void draw_glass(drawing *drawing, cairo_t *cr, box area, const char *caption,
                       const chip_status *status, double darkness)
{
    double shade[MAX_PIXELS];

    for (unsigned pixel = 0; pixel < MAX_PIXELS; pixel++) {
        shade[pixel] = pixel_in(&status->lit, (pixel_id)pixel) ? darkness : 0;
    }
    paint_font(cr, FONT_BOLD, 16);
    paint_color(cr, FAILURE_TEXT, 1);
    paint_text(cr, area.x, area.y - 9, 0, caption);
    drawing_draw(drawing, cr, area, &(drawing_state){.status = status, .shade = shade});
}

static bool draw_comparison(drawing *drawing, const chip_status *expected,
                            const chip_status *actual, outfile *out, segsim_error *error)
{
    const bool stacked = drawing->panel->width > 1.5 * drawing->panel->height;
    const double scale =
        fmin((stacked ? 800 : 420) / drawing->panel->width, 600 / drawing->panel->height);
    box area = {MARGIN, CAPTION, ceil(drawing->panel->width * scale),
                ceil(drawing->panel->height * scale)};
    const double dx = stacked ? 0 : area.width + MARGIN;
    const double dy = stacked ? area.height + CAPTION : 0;
    const int more = expected ? 2 : 0; /* pictures after the first */
    cairo_surface_t *const surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(area.width + more * dx) + 2 * MARGIN,
                                   (int)(area.height + more * dy) + CAPTION + MARGIN);
    cairo_t *const cr = cairo_create(surface);

    paint_color(cr, FAILURE_BACKGROUND, 1);
    cairo_paint(cr);
    if (expected) {
        chip_status difference = *actual;
        for (unsigned common = 0; common < MAX_COMMONS; common++) {
            difference.unknown.rows[common] =
                (expected->lit.rows[common] ^ actual->lit.rows[common]) |
                (expected->unknown.rows[common] ^ actual->unknown.rows[common]);
        }
        draw_glass(drawing, cr, area, "Expected", expected, 1);
        draw_glass(drawing, cr, (box){area.x + 2 * dx, area.y + 2 * dy, area.width, area.height},
                   "Difference, hatched", &difference, 0.2);
        area.x += dx;
        area.y += dy;
    }
    draw_glass(drawing, cr, area, "Actual", actual, 1);
    cairo_destroy(cr);
    const bool saved = save_png(surface, out, error);
    cairo_surface_destroy(surface);
    return saved;
}

bool save_comparison_picture(const glass_design *design, const chip_status *expected,
                             const chip_status *actual, outfile *out, segsim_error *error)
{
    drawing drawing;
    const bool saved = drawing_start(&drawing, design, error) &&
                       draw_comparison(&drawing, expected, actual, out, error);

    drawing_free(&drawing);
    return saved;
}
