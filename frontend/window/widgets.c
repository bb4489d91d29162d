#include "frontend/window/widgets.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/util/text.h"

void add_spot(widgets *self, hot_spot spot)
{
    if (self->count < HOT_SPOT_LIMIT) {
        self->spots[self->count++] = spot;
    }
}

hot_spot spot_under_pointer(const widgets *self, action_id least)
{
    for (size_t i = self->count; i-- > 0;) {
        if (self->spots[i].action >= least && box_holds(self->spots[i].area, self->x, self->y)) {
            return self->spots[i];
        }
    }
    return (hot_spot){0};
}

void draw_rounded(cairo_t *cr, box area, uint32_t color)
{
    path_rounded(cr, area, 4);
    paint_color(cr, color, 1);
    cairo_fill(cr);
}

void draw_button(widgets *self, hot_spot spot, const char *label, bool chosen)
{
    const uint32_t resting = box_holds(spot.area, self->x, self->y) ? COLOR_HOVER : COLOR_RAISED;

    draw_rounded(self->cr, spot.area, chosen ? COLOR_CHOSEN : resting);
    draw_label(self->cr, box_inset(spot.area, 1), 0.5, COLOR_TEXT, label);
    add_spot(self, spot);
}

/* Backs off to the start of a character, since Cairo stops drawing for good at broken UTF-8. */
static size_t whole_characters(const char *text, size_t length)
{
    while (length > 0 && (text[length] & 0xC0) == 0x80) {
        length--;
    }
    return length;
}

double draw_label(cairo_t *cr, box area, double align, uint32_t color, const char *text)
{
    char shown[SEGSIM_MESSAGE_SIZE + 4];
    cairo_font_extents_t font;

    snprintf(shown, SEGSIM_MESSAGE_SIZE, "%s", text);
    text_sanitize(shown);
    for (size_t length = strlen(shown); length > 0 && text_width(cr, shown) > area.width;) {
        const double share = fmax(area.width, 0) / text_width(cr, shown);
        length = whole_characters(shown, (size_t)((double)(length - 1) * share));
        snprintf(shown + length, 4, "%s", length ? "..." : "");
    }
    cairo_font_extents(cr, &font);
    paint_color(cr, color, 1);
    return paint_text(cr, area.x + align * area.width,
                      round(area.y + (area.height + font.ascent - font.descent) / 2), align, shown);
}

int draw_folded(cairo_t *cr, box area, double character_width, const char *text)
{
    char line[256];
    const size_t columns = (size_t)fmin(fmax(area.width / character_width, 8), sizeof line - 1);
    int count = 0;

    do {
        size_t length = text_fold(text, columns);
        if (length > columns) {
            length = whole_characters(text + 1, columns - 1) + 1;
        }
        if (cr) {
            snprintf(line, sizeof line, "%.*s", (int)length, text);
            text_sanitize(line);
            cairo_move_to(cr, area.x, area.y + count * LINE_HEIGHT + 12);
            cairo_show_text(cr, line);
            cairo_new_path(cr);
        }
        text += length + strspn(text + length, " ");
        count++;
    } while (*text);
    return count;
}

uint32_t severity_color(segsim_severity severity)
{
    static const uint32_t colors[] = {
        [SEGSIM_NOTE] = 0xA9B8D0, [SEGSIM_WARNING] = 0xFFC24D, [SEGSIM_ERROR] = 0xFF6B6B};
    return colors[severity];
}

box cut_top(box *area, double height, double gap)
{
    const box strip = {area->x, area->y, area->width, height};
    area->y += height + gap;
    area->height -= height + gap;
    return strip;
}

box cut_bottom(box *area, double height, double gap)
{
    area->height -= height + gap;
    return (box){area->x, area->y + area->height + gap, area->width, height};
}

box cut_left(box *area, double width, double gap)
{
    const box strip = {area->x, area->y, width, area->height};
    area->x += width + gap;
    area->width -= width + gap;
    return strip;
}

box cut_right(box *area, double width, double gap)
{
    area->width -= width + gap;
    return (box){area->x + area->width + gap, area->y, width, area->height};
}
