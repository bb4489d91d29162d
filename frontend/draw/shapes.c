#include "frontend/draw/shapes.h"

#include <math.h>

/* A digit's measures, with its origin at the top left of its box. */
typedef struct {
    double thickness, gap;
    double x[3], y[3]; /* the centre lines: left, middle, right; top, middle, bottom */
    bool corner_dots;
} digit_frame;

/* Where two centre lines cross, as indexes into a digit_frame's x and y. */
typedef struct {
    uint8_t column, row;
} crossing;

static void path_points(cairo_t *cr, const double points[][2], size_t count)
{
    cairo_new_sub_path(cr);
    for (size_t i = 0; i < count; i++) {
        cairo_line_to(cr, points[i][0], points[i][1]);
    }
    cairo_close_path(cr);
}

/* A bar between two crossings of the centre lines: pointed, or square between corner dots. */
static void path_bar(cairo_t *cr, const digit_frame *frame, crossing from, crossing to)
{
    const double half = frame->thickness / 2;
    const double length =
        frame->x[to.column] - frame->x[from.column] + frame->y[to.row] - frame->y[from.row];
    const bool inner =
        from.column == 1 && to.column == 1; /* j and m stop short of the outer bars */
    const double tip = frame->gap + (frame->corner_dots || inner ? half : 0);
    const double shoulder = frame->gap + half;
    const double points[][2] = {
        {tip, 0},          {shoulder, -half},         {length - shoulder, -half},
        {length - tip, 0}, {length - shoulder, half}, {shoulder, half}};

    cairo_save(cr);
    cairo_translate(cr, frame->x[from.column], frame->y[from.row]);
    if (from.column == to.column) {
        cairo_transform(cr, &(cairo_matrix_t){.yx = 1, .xy = 1});
    }
    path_points(cr, points, COUNT_OF(points));
    cairo_restore(cr);
}

/* A diagonal, from a corner of the digit toward its centre. */
static void path_diagonal(cairo_t *cr, const digit_frame *frame, unsigned column, unsigned row)
{
    const double inset = frame->thickness / 2 + frame->gap;
    const double across = column ? -1 : 1;
    const double down = row ? -1 : 1;
    const double x0 = frame->x[column] + across * inset;
    const double y0 = frame->y[row] + down * inset;
    const double x1 = frame->x[1] - across * inset;
    const double y1 = frame->y[1] - down * inset;
    const double dx = across * frame->thickness * 0.45;
    const double dy = down * frame->thickness * 1.1;
    const double points[][2] = {{x0, y0}, {x0 + dx, y0}, {x1, y1 - dy},
                                {x1, y1}, {x1 - dx, y1}, {x0, y0 + dy}};

    path_points(cr, points, COUNT_OF(points));
}

/* A square on a crossing; at the four corners, with its outer corner rounded. */
static void path_corner_dot(cairo_t *cr, const digit_frame *frame, unsigned column, unsigned row)
{
    const double half = frame->thickness / 2;

    cairo_save(cr);
    cairo_translate(cr, frame->x[column], frame->y[row]);
    cairo_scale(cr, column ? 1 : -1, row ? 1 : -1);
    if (row == 1) {
        cairo_rectangle(cr, -half, -half, 2 * half, 2 * half);
    } else {
        cairo_move_to(cr, -half, -half);
        cairo_line_to(cr, half, -half);
        cairo_curve_to(cr, half, half * 0.4, half * 0.4, half, -half, half);
        cairo_close_path(cr);
    }
    cairo_restore(cr);
}

static void slant(cairo_t *cr, const panel_element *element)
{
    const double shear = tan(element->slant_degrees * M_PI / 180);
    cairo_transform(cr, &(cairo_matrix_t){
                            .xx = 1, .xy = -shear, .yy = 1, .x0 = shear * element->box.height / 2});
}

static void path_stroke(cairo_t *cr, const panel_element *digit, digit_stroke stroke)
{
    /* A diagonal or a dot has only `from`, its corner. */
    static const struct {
        crossing from, to;
    } places[STROKE_COUNT] = {
        [STROKE_A] = {.from = {0, 0}, .to = {2, 0}},
        [STROKE_B] = {.from = {2, 0}, .to = {2, 1}},
        [STROKE_C] = {.from = {2, 1}, .to = {2, 2}},
        [STROKE_D] = {.from = {0, 2}, .to = {2, 2}},
        [STROKE_E] = {.from = {0, 1}, .to = {0, 2}},
        [STROKE_F] = {.from = {0, 0}, .to = {0, 1}},
        [STROKE_G] = {.from = {0, 1}, .to = {2, 1}},
        [STROKE_G1] = {.from = {0, 1}, .to = {1, 1}},
        [STROKE_G2] = {.from = {1, 1}, .to = {2, 1}},
        [STROKE_J] = {.from = {1, 0}, .to = {1, 1}},
        [STROKE_M] = {.from = {1, 1}, .to = {1, 2}},
        [STROKE_A1] = {.from = {0, 0}, .to = {1, 0}},
        [STROKE_A2] = {.from = {1, 0}, .to = {2, 0}},
        [STROKE_D1] = {.from = {0, 2}, .to = {1, 2}},
        [STROKE_D2] = {.from = {1, 2}, .to = {2, 2}},
        [STROKE_H] = {.from = {0, 0}},
        [STROKE_K] = {.from = {2, 0}},
        [STROKE_L] = {.from = {0, 2}},
        [STROKE_N] = {.from = {2, 2}},
        [STROKE_TL] = {.from = {0, 0}},
        [STROKE_TR] = {.from = {2, 0}},
        [STROKE_ML] = {.from = {0, 1}},
        [STROKE_MR] = {.from = {2, 1}},
        [STROKE_BL] = {.from = {0, 2}},
        [STROKE_BR] = {.from = {2, 2}},
    };
    const double width = digit->box.width;
    const double height = digit->box.height;
    const double thickness =
        fmin(width, height * 0.7) * (digit->type == ELEMENT_DIGIT7 ? 0.19 : 0.14);
    const double half = thickness / 2;
    const digit_frame frame = {.thickness = thickness,
                               .gap = thickness * 0.12,
                               .x = {half, width / 2, width - half},
                               .y = {half, height / 2, height - half},
                               .corner_dots = digit->pixel_count > STROKE_TL};
    const crossing from = places[stroke].from;
    const crossing to = places[stroke].to;

    slant(cr, digit);
    if (stroke == STROKE_DP) {
        cairo_arc(cr, width + 0.95 * thickness, frame.y[2], 0.55 * thickness, 0, 2 * M_PI);
    } else if (stroke >= STROKE_TL) {
        path_corner_dot(cr, &frame, from.column, from.row);
    } else if (to.column == 0 && to.row == 0) {
        path_diagonal(cr, &frame, from.column, from.row);
    } else {
        path_bar(cr, &frame, from, to);
    }
}

/* Cell 0 is at the left of a wide bar, and at the bottom of a tall one. */
static void path_cell(cairo_t *cr, const panel_element *bar, unsigned cell)
{
    const bool wide = bar->box.width >= bar->box.height;
    const double pitch = (wide ? bar->box.width : bar->box.height) / (bar->pixel_count - 0.25);
    const box area =
        wide ? (box){cell * pitch, 0, 0.75 * pitch, bar->box.height}
             : (box){0, bar->box.height - (cell + 0.75) * pitch, bar->box.width, 0.75 * pitch};
    path_rounded(cr, area, 0.15 * fmin(area.width, area.height));
}

static void fill_polygon(cairo_t *cr, const panel_element *polygon)
{
    for (size_t i = 0; i < polygon->point_count; i++) {
        if (polygon->points[i].starts_outline) {
            cairo_new_sub_path(cr);
        }
        cairo_line_to(cr, polygon->points[i].x, polygon->points[i].y);
    }
    if (polygon->stroke_width > 0) {
        cairo_set_line_width(cr, polygon->stroke_width);
        cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
        cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
        cairo_stroke(cr);
    }
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
}

void shape_fill(cairo_t *cr, const panel_element *element, unsigned slot)
{
    const box area = {0, 0, element->box.width, element->box.height};
    const double radius = fmin(area.width, area.height) / 2;

    cairo_save(cr);
    cairo_translate(cr, element->box.x, element->box.y);
    if (element_is_digit(element)) {
        path_stroke(cr, element, (digit_stroke)slot);
    } else if (element->type == ELEMENT_BAR) {
        path_cell(cr, element, slot);
    } else if (element->type == ELEMENT_COLON) {
        slant(cr, element);
        cairo_arc(cr, radius, 0.3 * area.height, radius, 0, 2 * M_PI);
        cairo_new_sub_path(cr);
        cairo_arc(cr, radius, 0.7 * area.height, radius, 0, 2 * M_PI);
    } else if (element->type == ELEMENT_POLYGON) {
        fill_polygon(cr, element);
    } else if (element->type == ELEMENT_LABEL) {
        paint_fitted_text(cr, area, element->text.text);
    } else {
        path_rounded(cr, area, element->type == ELEMENT_KEY ? radius / 3 : radius);
    }
    cairo_fill(cr);
    cairo_restore(cr);
}
