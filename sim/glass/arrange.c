/* Finds a place for what the user did not place. */
#include "sim/glass/panel.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { CASE_MARGIN = 14, GLASS_MARGIN = 26, ROW_WIDTH = 900, ROW_GAP = 24, GRID_COLUMNS = 18 };

static bool on_case(const panel_element *element)
{
    return element->type == ELEMENT_KEY || element->type == ELEMENT_LED;
}

/* Room for the slant, and for a decimal point. */
static double spacing(const panel_element *element)
{
    return element_is_digit(element) ? 0.36 * element->box.width : 14;
}

/* Places the elements of one field, or of none, from `top` down. Returns where they end. */
static double place_row(panel *panel, const char *field, bool case_parts, double top)
{
    const double left = CASE_MARGIN + (case_parts ? 0 : GLASS_MARGIN);
    double x = left;
    double bottom = top;

    for (panel_element *element = panel->elements; element < panel_end(panel); element++) {
        if (element->placed || element->backlight || on_case(element) != case_parts ||
            !text_equal(element->field.text, field)) {
            continue;
        }
        if (x > left && x + element->box.width > ROW_WIDTH) {
            x = left;
            top = bottom;
        }
        element->box.x = x;
        element->box.y =
            element->type == ELEMENT_DOT && x > left ? bottom - ROW_GAP - element->box.height : top;
        element->placed = true;
        x += element->box.width + spacing(element);
        bottom = fmax(bottom, top + element->box.height + ROW_GAP);
    }
    return bottom;
}

/* The far corner of the placed elements of one kind. */
static void far_corner(const panel *panel, bool case_parts, double *right, double *bottom)
{
    for (const panel_element *element = panel->elements; element < panel_end(panel); element++) {
        if (element->placed && on_case(element) == case_parts) {
            const double point = element_is_digit(element) ? 0.15 * element->box.width : 0;
            *right = fmax(*right, element->box.x + element->box.width + point);
            *bottom = fmax(*bottom, element->box.y + element->box.height);
        }
    }
}

void arrange_panel(panel *panel)
{
    double right = 2 * GLASS_MARGIN;
    double bottom = CASE_MARGIN + GLASS_MARGIN - ROW_GAP;
    const char *field;

    for (panel_element *element = panel->elements; element < panel_end(panel); element++) {
        if (element->type == ELEMENT_LABEL && element->box.width == 0) {
            element->box.width = 0.72 * element->box.height * (double)strlen(element->text.text);
        }
    }
    if (panel->artwork_path) { /* what has no place is wiring for the artwork */
        return;
    }
    far_corner(panel, false, &right, &bottom);
    double top = bottom + ROW_GAP;
    for (size_t i = 0; (field = panel_field(panel, i)) != NULL; i++) {
        top = place_row(panel, field, false, top);
    }
    place_row(panel, "", false, top);
    far_corner(panel, false, &right, &bottom);

    if (panel->window.width == 0 || panel->window.height == 0) {
        panel->window =
            (box){CASE_MARGIN, CASE_MARGIN,
                  fmax(right + GLASS_MARGIN, panel->width - CASE_MARGIN) - CASE_MARGIN,
                  fmax(bottom + GLASS_MARGIN, panel->height - CASE_MARGIN) - CASE_MARGIN};
    }
    right = fmax(right, panel->window.x + panel->window.width);
    bottom = fmax(bottom, panel->window.y + panel->window.height);
    far_corner(panel, true, &right, &bottom);
    place_row(panel, "", true, bottom + CASE_MARGIN);
    far_corner(panel, true, &right, &bottom);
    panel->width = fmax(panel->width, right + CASE_MARGIN);
    panel->height = fmax(panel->height, bottom + CASE_MARGIN);
}

static panel_element *add_at(panel *panel, element_type type, box area, const char *text)
{
    panel_element *const element = panel_add(panel, type);
    if (element) {
        element->placed = true;
        element->box = area;
        snprintf(element->text.text, sizeof element->text.text, "%s", text);
    }
    return element;
}

static bool add_column(panel *panel, const part *part, unsigned segment, unsigned column,
                       double top)
{
    const double left = CASE_MARGIN + GLASS_MARGIN;
    const double x = left + 56 + column * 46;

    if (!add_at(panel, ELEMENT_LABEL, (box){x - 2, top, 42, 10.5},
                output_name(part, OUTPUT_SEG + segment).text)) {
        return false;
    }
    for (unsigned common = 0; common < part->family->commons; common++) {
        const double y = top + 18 + common * 28;
        if (column == 0 && !add_at(panel, ELEMENT_LABEL, (box){left, y + 5, 46, 12},
                                   output_name(part, common).text)) {
            return false;
        }
        panel_element *const cell = add_at(panel, ELEMENT_BAR, (box){x, y, 38, 22}, "");
        if (!cell) {
            return false;
        }
        cell->pixels[cell->pixel_count++] = pixel_at(segment, common);
        pixel_add(&panel->pixels, cell->pixels[0]);
    }
    return true;
}

bool arrange_grid(panel *panel, const part *part)
{
    const unsigned total = count_segments(part->segments);
    const unsigned rows = (total + GRID_COLUMNS - 1) / GRID_COLUMNS;
    const unsigned columns = (total + rows - 1) / rows;
    const unsigned row_height = 38 + 28U * part->family->commons;
    unsigned placed = 0;

    for (unsigned segment = 0; segment < MAX_SEGMENTS; segment++) {
        const unsigned row = placed / columns;
        if (segment_in(part->segments, segment) &&
            !add_column(panel, part, segment, placed++ % columns,
                        CASE_MARGIN + GLASS_MARGIN + row * row_height)) {
            return false;
        }
    }
    for (unsigned key = 0; key < part_key_count(part); key++) {
        panel_element *const element = panel_add(panel, ELEMENT_KEY);
        if (!element) {
            return false;
        }
        element->key = (uint8_t)key;
        element->box = (box){.width = 66, .height = 30};
    }
    return true;
}
