#include "frontend/run/terminal.h"

#include <string.h>

enum { DIGIT_ROWS = 5, GRID_COLUMNS = 19 };

/* Each letter stands for the stroke that is drawn in its place; see `legend`. */
static const char *const seven_art[DIGIT_ROWS] = {" aaa  ", "f   b ", " ggg  ", "e   c ", " ddd ."};
static const char *const star_art[DIGIT_ROWS] = {" AAABB  ", "fh j kb ", " 11 22  ", "el m nc ",
                                                 " CCCDD ."};

typedef struct {
    char mark; /* 0 where the art has a space */
    digit_stroke stroke;
    digit_stroke or_else; /* for a digit whose bar is not split in two */
} art_cell;

#define WHOLE(drawn, which)                                    \
    {                                                          \
        .mark = (drawn), .stroke = (which), .or_else = (which) \
    }
#define HALF(which, whole)                                 \
    {                                                      \
        .mark = '-', .stroke = (which), .or_else = (whole) \
    }

static const art_cell legend[128] = {
    ['a'] = WHOLE('-', STROKE_A),      ['b'] = WHOLE('|', STROKE_B),
    ['c'] = WHOLE('|', STROKE_C),      ['d'] = WHOLE('-', STROKE_D),
    ['e'] = WHOLE('|', STROKE_E),      ['f'] = WHOLE('|', STROKE_F),
    ['g'] = WHOLE('-', STROKE_G),      ['1'] = WHOLE('-', STROKE_G1),
    ['2'] = WHOLE('-', STROKE_G2),     ['h'] = WHOLE('\\', STROKE_H),
    ['j'] = WHOLE('|', STROKE_J),      ['k'] = WHOLE('/', STROKE_K),
    ['l'] = WHOLE('/', STROKE_L),      ['m'] = WHOLE('|', STROKE_M),
    ['n'] = WHOLE('\\', STROKE_N),     ['A'] = HALF(STROKE_A1, STROKE_A),
    ['B'] = HALF(STROKE_A2, STROKE_A), ['C'] = HALF(STROKE_D1, STROKE_D),
    ['D'] = HALF(STROKE_D2, STROKE_D), ['.'] = WHOLE('o', STROKE_DP),
};

static char mark_for(const chip_status *status, pixel_id pixel, char lit, char dark)
{
    if (pixel_in(&status->unknown, pixel)) {
        return '?';
    }
    return (char)(pixel_in(&status->lit, pixel) ? lit : dark);
}

static void add_digit_row(char *line, size_t size, const panel_element *digit, unsigned row,
                          const chip_status *status)
{
    for (const char *at = (digit->type == ELEMENT_DIGIT7 ? seven_art : star_art)[row]; *at; at++) {
        const art_cell *const cell = &legend[(uint8_t)*at];
        const pixel_id own = digit->pixels[cell->stroke];
        char mark = ' ';
        if (cell->mark) {
            mark = mark_for(status, own != NO_PIXEL ? own : digit->pixels[cell->or_else],
                            cell->mark, ' ');
        }
        append_text(line, size, "%c", mark);
    }
    append_text(line, size, " ");
}

/* Returns false if the field has no digits to draw. */
static bool field_row(char *line, size_t size, const panel *panel, const char *field, unsigned row,
                      const chip_status *status)
{
    bool has_digits = false;

    line[0] = '\0';
    for (const panel_element *element = panel->elements; element < panel_end(panel); element++) {
        if (!text_equal(element->field.text, field)) {
            continue;
        }
        if (element_is_digit(element)) {
            add_digit_row(line, size, element, row, status);
            has_digits = true;
        } else if (element->type == ELEMENT_COLON || element->type == ELEMENT_DOT) {
            const bool here = element->type == ELEMENT_COLON ? row % 2 == 1 : row == DIGIT_ROWS - 1;
            append_text(line, size, "%c ",
                        here ? mark_for(status, element->pixels[0], 'o', ' ') : ' ');
        }
    }
    return has_digits;
}

static void draw_field(FILE *out, const panel *panel, const char *field, const chip_status *status)
{
    char text[FIELD_TEXT_SIZE];
    char line[400];

    panel_text(panel, field, status, text);
    if (!field_row(line, sizeof line, panel, field, 0, status)) {
        fprintf(out, "  %s: \"%s\"\n\n", field, text);
        return;
    }
    for (unsigned row = 0; row < DIGIT_ROWS; row++) {
        field_row(line, sizeof line, panel, field, row, status);
        if (row == DIGIT_ROWS / 2) {
            fprintf(out, "  %s  %s: \"%s\"\n", line, field, text);
        } else {
            fprintf(out, "  %s\n", line);
        }
    }
    fputc('\n', out);
}

static text_line icon_name(const part *part, const panel_element *element, unsigned slot)
{
    if (element->pixel_count == 1 && element->name.text[0]) {
        return line_of("%s", element->name.text);
    }
    if (element->pixel_count == 1 && element->text.text[0]) {
        return line_of("%s", element->text.text);
    }
    return line_of("%s", pixel_name(part, element->pixels[slot]).text);
}

static void list_icons(FILE *out, const device *device, const chip_status *status)
{
    const panel *const panel = &device->panel;
    bool any = false;

    for (const panel_element *element = panel->elements; element < panel_end(panel); element++) {
        for (unsigned i = 0; !element->field.text[0] && i < element->pixel_count; i++) {
            const char mark = mark_for(status, element->pixels[i], '#', ' ');
            if (mark != ' ') {
                fprintf(out, "%s%s%s",
                        any ? ", " : "  lit: ", icon_name(device->setup.part, element, i).text,
                        mark == '?' ? " (unknown)" : "");
                any = true;
            }
        }
    }
    fputs(any ? "\n\n" : "", out);
}

static void draw_grid_band(FILE *out, const device *device, const chip_status *status,
                           segment_set segments)
{
    const part *const part = device->setup.part;
    const unsigned commons = device->setup.has_panel ? part->family->commons : status->commons;

    fprintf(out, "  %-5s", part->family->segment_prefix);
    for (segment_set left = segments; left != 0; left &= left - 1) {
        fprintf(out, "%3u", lowest_segment(left) + part->family->first_number);
    }
    for (unsigned common = 0; common < commons; common++) {
        fprintf(out, "\n  %-5s", output_name(part, common).text);
        for (segment_set left = segments; left != 0; left &= left - 1) {
            const unsigned segment = lowest_segment(left);
            const pixel_id pixel = pixel_at(segment, common);
            const bool exists = pixel_in(&device->panel.pixels, pixel) &&
                                status->pins[OUTPUT_SEG + segment].function == FUNCTION_LCD;
            fprintf(out, "  %c", exists ? mark_for(status, pixel, '#', '.') : ' ');
        }
    }
    fputs("\n\n", out);
}

static void draw_grid(FILE *out, const device *device, const chip_status *status)
{
    segment_set band = 0;

    for (segment_set left = device->setup.part->segments; left != 0; left &= left - 1) {
        band |= segment_bit(lowest_segment(left));
        if (count_segments(band) == GRID_COLUMNS || count_segments(left) == 1) {
            draw_grid_band(out, device, status, band);
            band = 0;
        }
    }
    fputs("  # lit   . dark   ? unknown\n\n", out);
}

void terminal_draw(FILE *out, const device *device, const chip_status *status)
{
    const char *field = panel_field(&device->panel, 0);

    if (!field) {
        draw_grid(out, device, status);
        return;
    }
    for (size_t i = 0; (field = panel_field(&device->panel, i)) != NULL; i++) {
        draw_field(out, &device->panel, field, status);
    }
    list_icons(out, device, status);
}
