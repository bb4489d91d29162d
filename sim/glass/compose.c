#include "sim/glass/compose.h"

#include <ctype.h>
#include <string.h>

#include "sim/glass/font.h"

/* The text is used up from its end, as the field's elements are taken from the right. */
typedef struct {
    const panel *panel;
    const char *text;
    size_t left;
    pixel_change *change;
} composer;

static void set_pixel(pixel_change *change, pixel_id pixel, bool on)
{
    if (pixel == NO_PIXEL) {
        return;
    }
    segment_set *const row = &change->lit.rows[pixel_common(pixel)];
    const segment_set place = segment_bit(pixel_segment(pixel));

    *row = on ? *row | place : *row & ~place;
    pixel_add(&change->touched, pixel);
}

static bool has_ending(const composer *self, const char *ending)
{
    const size_t length = strlen(ending);

    return length > 0 && length <= self->left &&
           memcmp(self->text + self->left - length, ending, length) == 0;
}

static bool take_ending(composer *self, const char *ending)
{
    const bool found = has_ending(self, ending);

    self->left -= found ? strlen(ending) : 0;
    return found;
}

static bool put_digit(composer *self, const panel_element *digit)
{
    const bool point = digit->pixels[STROKE_DP] != NO_PIXEL && take_ending(self, ".");
    uint32_t strokes = 0;

    if (self->left > 0 && !font_strokes(digit, self->text[self->left - 1], &strokes)) {
        return false;
    }
    if (self->left > 0 && !take_ending(self, "\xC2\xB0")) {
        self->left--;
    }
    for (unsigned stroke = 0; stroke < STROKE_COUNT; stroke++) {
        set_pixel(self->change, digit->pixels[stroke],
                  stroke == STROKE_DP ? point : bit(strokes, stroke));
    }
    return true;
}

static bool put_bar(composer *self, const panel_element *bar)
{
    size_t first = self->left;
    unsigned count = 0;

    while (first > 0 && self->left - first < 2 && isdigit((unsigned char)self->text[first - 1])) {
        first--;
    }
    for (size_t i = first; i < self->left; i++) {
        count = 10 * count + (unsigned)(self->text[i] - '0');
    }
    if (count > bar->pixel_count) {
        return false;
    }
    self->left = first;
    for (unsigned cell = 0; cell < bar->pixel_count; cell++) {
        set_pixel(self->change, bar->pixels[cell], cell < count);
    }
    return true;
}

const panel_element *next_longer_label(const panel *panel, const panel_element *label,
                                       const panel_element *from)
{
    const char *const text = element_lit_text(label);

    while (from > panel->elements) {
        from--;
        if (!text_equal(from->field.text, label->field.text)) {
            continue;
        }
        if (element_is_digit(from) || from->type == ELEMENT_BAR) {
            return NULL;
        }
        const char *const other = element_lit_text(from);
        if (from->pixel_count > 0 && strlen(other) > strlen(text) && ends_with(other, text)) {
            return from;
        }
    }
    return NULL;
}

static bool take_label(composer *self, const panel_element *label)
{
    const panel_element *longer = label;

    while ((longer = next_longer_label(self->panel, label, longer)) != NULL) {
        if (has_ending(self, element_lit_text(longer))) {
            return false;
        }
    }
    return take_ending(self, element_lit_text(label));
}

static bool put_element(composer *self, const panel_element *element)
{
    if (element_is_digit(element)) {
        return put_digit(self, element);
    }
    if (element->type == ELEMENT_BAR) {
        return put_bar(self, element);
    }
    if (element->pixel_count > 0 && element_lit_text(element)[0]) {
        set_pixel(self->change, element->pixels[0], take_label(self, element));
    }
    return true;
}

static text_line describe_misfit(const composer *self, const panel_element *element)
{
    size_t start = self->left - 1;

    if (element->type == ELEMENT_BAR) {
        return line_of("its bar has %d cells", element->pixel_count);
    }
    if (strchr(".:", self->text[start])) {
        return line_of(
            "aligned right, it has no '%c' in that place; spaces at its end move it left",
            self->text[start]);
    }
    while (start > 0 && ((uint8_t)self->text[start] & 0xC0) == 0x80) {
        start--;
    }
    return line_of("the digit in that place cannot draw '%.*s'", (int)(self->left - start),
                   self->text + start);
}

bool panel_has_field(const panel *panel, const char *field)
{
    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        if (field[0] && text_equal(each->field.text, field)) {
            return true;
        }
    }
    return false;
}

bool compose_field(const panel *panel, const char *field, const char *text, pixel_change *change,
                   segsim_error *error)
{
    composer self = {.panel = panel, .text = text, .left = strlen(text), .change = change};

    for (size_t i = panel->count; i-- > 0;) {
        const panel_element *const element = &panel->elements[i];
        if (text_equal(element->field.text, field) && !put_element(&self, element)) {
            return FAIL(error, "the field %.60s cannot show \"%.60s\": %s", field, text,
                        describe_misfit(&self, element).text);
        }
    }
    return strspn(text, " ") >= self.left ||
           FAIL(error, "the field %.60s cannot show \"%.60s\": it has no place for \"%.*s\"", field,
                text, (int)min64((int64_t)self.left, 60), text);
}

const char *element_icon_name(const panel_element *element)
{
    if (element_is_digit(element) || element->type == ELEMENT_BAR || element->pixel_count == 0) {
        return NULL;
    }
    if (element->name.text[0]) {
        return element->name.text;
    }
    return element->text.text[0] && !element->field.text[0] ? element->text.text : NULL;
}

bool compose_icon(const panel *panel, const char *name, bool on, pixel_change *change)
{
    bool found = false;

    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        if (element_icon_name(each) && text_equal(element_icon_name(each), name)) {
            set_pixel(change, each->pixels[0], on);
            found = true;
        }
    }
    return found;
}
