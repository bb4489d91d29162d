/* The panel's side of a header. Its functions do what sim/glass/compose.c does. */
#include "frontend/header/header.h"

#include <stdlib.h>
#include <string.h>

#include "frontend/header/c_text.h"
#include "frontend/header/ram.h"
#include "sim/glass/compose.h"
#include "sim/glass/font.h"
#include "sim/glass/panel_check.h"
#include "sim/util/paths.h"

enum { GLYPHS_IN_A_LINE = 6 };

static const char take_function[] =
    "/* A field is written from its right end. `left` is how much of the text is not yet used. */\n"
    "static inline size_t glass_length(const char *text)\n"
    "{\n"
    "    size_t length = 0;\n\n"
    "    while (text[length] != '\\0') {\n"
    "        length++;\n"
    "    }\n"
    "    return length;\n"
    "}\n\n"
    "/* Uses up `ending`, if that is how the rest of the text ends. */\n"
    "static inline bool glass_take(const char *text, size_t *left, const char *ending)\n"
    "{\n"
    "    const size_t length = glass_length(ending);\n\n"
    "    for (size_t i = 1; i <= length; i++) {\n"
    "        if (i > *left || text[*left - i] != ending[length - i]) {\n"
    "            return false;\n"
    "        }\n"
    "    }\n"
    "    *left -= length;\n"
    "    return true;\n"
    "}\n\n"
    "static inline bool glass_ends(const char *text, size_t left, const char *ending)\n"
    "{\n"
    "    return glass_take(text, &left, ending);\n"
    "}\n\n"
    "static inline bool glass_all_used(const char *text, size_t left)\n"
    "{\n"
    "    while (glass_take(text, &left, \" \")) {\n"
    "    }\n"
    "    return left == 0;\n"
    "}\n\n";

static const char digit_function[] =
    "/* Draws one character on a digit's `count` segments. One that the font lacks is blank. */\n"
    "static inline bool glass_digit(uint8_t *ram, const char *text, size_t *left,\n"
    "                               const glass_glyph *font, const uint16_t *bits, unsigned "
    "count)\n"
    "{\n"
    "    const char character = *left > 0 ? text[*left - 1] : (char)' ';\n\n"
    "    if (*left > 0 && !glass_take(text, left, \"\\302\\260\")) { /* a degree sign in UTF-8 */\n"
    "        --*left;\n"
    "    }\n"
    "    while (font->character != '\\0' && font->character != character) {\n"
    "        font++;\n"
    "    }\n"
    "    for (unsigned i = 0; i < count; i++) {\n"
    "        glass_write(ram, bits[i], (font->segments >> i & 1) != 0);\n"
    "    }\n"
    "    return font->character != '\\0';\n"
    "}\n\n";

static const char bar_function[] =
    "/* Lights as many of a bar's `count` cells as a number of one or two figures says. */\n"
    "static inline bool glass_bar(uint8_t *ram, const char *text, size_t *left, const uint16_t "
    "*bits,\n"
    "                             unsigned count)\n"
    "{\n"
    "    unsigned lit = 0;\n\n"
    "    for (unsigned weight = 1; weight <= 10 && *left > 0; weight *= 10) {\n"
    "        if (text[*left - 1] >= '0' && text[*left - 1] <= '9') {\n"
    "            lit += weight * (unsigned)(text[--*left] - '0');\n"
    "        }\n"
    "    }\n"
    "    for (unsigned i = 0; i < count; i++) {\n"
    "        glass_write(ram, bits[i], i < lit);\n"
    "    }\n"
    "    return lit <= count;\n"
    "}\n\n";

typedef struct {
    FILE *out;
    const panel *panel;
    header_ram ram;
    text_line *taken; /* the functions' names so far */
    size_t taken_count;
} writer;

static bool is_segment(const panel_element *element, unsigned slot)
{
    return element->pixels[slot] != NO_PIXEL && (slot != STROKE_DP || !element_is_digit(element));
}

static unsigned segment_count(const panel_element *element)
{
    unsigned count = 0;

    for (unsigned slot = 0; slot < element->pixel_count; slot++) {
        count += is_segment(element, slot);
    }
    return count;
}

static bool needs_font(const panel_element *element)
{
    return element_is_digit(element) && element->field.text[0] && segment_count(element) > 0;
}

/* A glyph has a bit for each segment that the digit has, in their order. -1 if it cannot draw that.
 */
static int64_t glyph_of(const panel_element *digit, char character)
{
    uint32_t strokes;
    int64_t glyph = 0;
    unsigned place = 0;

    if (!font_strokes(digit, character, &strokes)) {
        return -1;
    }
    for (unsigned stroke = 0; stroke < STROKE_COUNT; stroke++) {
        if (is_segment(digit, stroke)) {
            glyph |= (int64_t)bit(strokes, stroke) << place++;
        }
    }
    return glyph;
}

static bool have_same_font(const panel_element *a, const panel_element *b)
{
    for (unsigned code = ' '; code <= (uint8_t)DEGREE_SIGN; code++) {
        if (glyph_of(a, (char)code) != glyph_of(b, (char)code)) {
            return false;
        }
    }
    return true;
}

/* Gives each digit the number of its font, from 1. Digits that draw alike share one. */
static void number_fonts(const panel *panel, unsigned numbers[])
{
    unsigned count = 0;

    for (size_t i = 0; i < panel->count; i++) {
        unsigned compared = 0;
        numbers[i] = 0;
        for (size_t other = 0; needs_font(&panel->elements[i]) && numbers[i] == 0 && other < i;
             other++) {
            if (numbers[other] > compared) {
                compared = numbers[other];
                numbers[i] =
                    have_same_font(&panel->elements[i], &panel->elements[other]) ? compared : 0;
            }
        }
        if (needs_font(&panel->elements[i]) && numbers[i] == 0) {
            numbers[i] = ++count;
        }
    }
}

static void write_font(const writer *self, const panel_element *digit, unsigned number)
{
    const int width = ((int)segment_count(digit) + 3) / 4;
    unsigned count = 0;

    fputs("/* From bit 0 up, the segments are", self->out);
    for (unsigned stroke = 0; stroke < STROKE_COUNT; stroke++) {
        if (is_segment(digit, stroke)) {
            fprintf(self->out, " %s", stroke_names[stroke]);
        }
    }
    fprintf(self->out, ". */\nstatic const glass_glyph glass_font_%u[] = {", number);
    for (unsigned code = ' '; code <= (uint8_t)DEGREE_SIGN; code++) {
        const int64_t glyph = glyph_of(digit, (char)code);
        if (glyph >= 0) {
            fprintf(self->out, "%s{%s, 0x%0*X},", count++ % GLYPHS_IN_A_LINE == 0 ? "\n    " : " ",
                    c_character((char)code).text, width, (unsigned)glyph);
        }
    }
    fputs("\n    {'\\0', 0},\n};\n\n", self->out);
}

static void write_fonts(const writer *self, const unsigned numbers[])
{
    const panel *const panel = self->panel;
    unsigned written = 0;
    unsigned width = 0;

    for (size_t i = 0; i < panel->count; i++) {
        while (numbers[i] != 0 && width < segment_count(&panel->elements[i])) {
            width = width == 0 ? 8 : 2 * width;
        }
    }
    if (width == 0) {
        return;
    }
    fprintf(self->out,
            "typedef struct {\n    char character;\n    uint%u_t segments;\n} glass_glyph;\n\n",
            width);
    for (size_t i = 0; i < panel->count; i++) {
        if (numbers[i] > written) {
            write_font(self, &panel->elements[i], ++written);
        }
    }
    fputs(digit_function, self->out);
}

/* Two names may differ only in what an identifier cannot hold. The later one then gets a number. */
static text_line function_name(writer *self, const char *prefix, const char *name)
{
    const text_line stem = line_of("%s%s", prefix, c_identifier(name).text);
    text_line result = stem;
    unsigned number = 1;

    for (size_t i = 0; i < self->taken_count;) {
        if (strcmp(self->taken[i++].text, result.text) == 0) {
            result = line_of("%s_%u", stem.text, ++number);
            i = 0;
        }
    }
    self->taken[self->taken_count++] = result;
    return result;
}

static bool has_table(const panel_element *element)
{
    return needs_font(element) || element->type == ELEMENT_BAR;
}

static void write_table(const writer *self, const panel_element *element, unsigned number)
{
    const char *separator = "";

    fprintf(self->out, "    static const uint16_t bits_%u[] = {", number);
    for (unsigned slot = 0; slot < element->pixel_count; slot++) {
        if (is_segment(element, slot)) {
            fprintf(self->out, "%s%d", separator, self->ram.bits[element->pixels[slot]]);
            separator = ", ";
        }
    }
    fprintf(self->out, "}; /* %s */\n", c_comment(element_title(self->panel, element).text).text);
}

static void write_mark(const writer *self, const panel_element *element)
{
    const bool is_point = element_is_digit(element);
    const pixel_id pixel = element->pixels[is_point ? STROKE_DP : 0];
    const char *const text = is_point ? "." : element_lit_text(element);
    const panel_element *longer = element;

    if (pixel == NO_PIXEL || !text[0]) {
        return;
    }
    fprintf(self->out, "    glass_write(ram, %d, ", self->ram.bits[pixel]);
    while (!is_point && (longer = next_longer_label(self->panel, element, longer)) != NULL) {
        fprintf(self->out, "!glass_ends(text, left, %s) && ",
                c_string(element_lit_text(longer)).text);
    }
    fprintf(self->out, "glass_take(text, &left, %s));\n", c_string(text).text);
}

static void write_step(const writer *self, const panel_element *element, unsigned table,
                       unsigned font)
{
    if (element->type != ELEMENT_BAR) {
        write_mark(self, element);
    }
    if (font != 0) {
        fprintf(self->out,
                "    fits &= glass_digit(ram, text, &left, glass_font_%u, bits_%u, %u);\n", font,
                table, segment_count(element));
    } else if (element->type == ELEMENT_BAR) {
        fprintf(self->out, "    fits &= glass_bar(ram, text, &left, bits_%u, %u);\n", table,
                segment_count(element));
    }
}

static void write_field(writer *self, const char *field, const unsigned fonts[])
{
    const panel *const panel = self->panel;
    unsigned tables = 0;

    fprintf(self->out,
            "/* Makes the field \"%s\" read `text`, aligned right. False if it cannot show all of "
            "that. */\n"
            "static inline bool %s(uint8_t *ram, const char *text)\n{\n",
            c_comment(field).text, function_name(self, "glass_put_", field).text);
    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        if (text_equal(each->field.text, field) && has_table(each)) {
            write_table(self, each, ++tables);
        }
    }
    fputs("    size_t left = glass_length(text);\n    bool fits = true;\n\n", self->out);
    for (size_t i = panel->count; i-- > 0;) {
        if (text_equal(panel->elements[i].field.text, field)) {
            write_step(self, &panel->elements[i], tables, fonts[i]);
            tables -= has_table(&panel->elements[i]);
        }
    }
    fprintf(self->out, "%s    return fits && glass_all_used(text, left);\n}\n\n",
            header_ram_needs_finish(&self->ram) ? "    glass_finish(ram);\n" : "");
}

static bool is_icon(const panel_element *element, const char *name)
{
    return element_icon_name(element) && text_equal(element_icon_name(element), name);
}

static void write_icon(writer *self, const panel_element *first)
{
    const char *const name = element_icon_name(first);

    for (const panel_element *each = self->panel->elements; each < first; each++) {
        if (is_icon(each, name)) {
            return;
        }
    }
    fprintf(self->out, "/* The icon \"%s\". */\nstatic inline void %s(uint8_t *ram, bool on)\n{\n",
            c_comment(name).text, function_name(self, "glass_set_", name).text);
    for (const panel_element *each = first; each < panel_end(self->panel); each++) {
        if (is_icon(each, name)) {
            fprintf(self->out, "    glass_write(ram, %d, on); /* %s */\n",
                    self->ram.bits[each->pixels[0]],
                    pixel_name(self->ram.setup->part, each->pixels[0]).text);
        }
    }
    fprintf(self->out, "%s}\n\n",
            header_ram_needs_finish(&self->ram) ? "    glass_finish(ram);\n" : "");
}

static void write_opening(const writer *self, const char *name)
{
    fprintf(self->out,
            "/* The glass \"%s\" on a %s. `segsim panel --header` made this file.\n *\n"
            " * Keep an array `ram` of GLASS_RAM_BYTES, and start it with glass_init. Change it "
            "with the\n"
            " * glass_put_ and glass_set_ functions at the end of this file, and then send it to "
            "the chip.\n *\n",
            c_comment(path_file_name(name)).text, self->ram.setup->part->family->title);
    header_ram_explain(self->out, &self->ram);
    fputs(" */\n#ifndef GLASS_H\n#define GLASS_H\n\n#include <stdbool.h>\n#include "
          "<stddef.h>\n#include <stdint.h>\n\n",
          self->out);
}

static void write_functions(writer *self, const unsigned fonts[])
{
    const panel *const panel = self->panel;
    const char *field;
    bool has_bar = false;

    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        has_bar |= each->type == ELEMENT_BAR && each->field.text[0];
    }
    fputs(panel_field(panel, 0) ? take_function : "", self->out);
    write_fonts(self, fonts);
    fputs(has_bar ? bar_function : "", self->out);
    for (size_t i = 0; (field = panel_field(panel, i)) != NULL; i++) {
        write_field(self, field, fonts);
    }
    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        if (element_icon_name(each)) {
            write_icon(self, each);
        }
    }
}

bool header_write(FILE *out, const char *name, const panel *panel, const chip_setup *setup,
                  segsim_error *error)
{
    /* Each element brings at most a field and an icon. */
    writer self = {
        .out = out, .panel = panel, .taken = calloc(2 * panel->count + 1, sizeof *self.taken)};
    unsigned *const fonts = calloc(panel->count + 1, sizeof *fonts);
    const bool planned =
        ((self.taken && fonts) || OUT_OF_MEMORY(error)) && header_ram_plan(&self.ram, setup, error);

    if (planned) {
        number_fonts(panel, fonts);
        write_opening(&self, name);
        header_ram_write(out, &self.ram);
        write_functions(&self, fonts);
        fputs("#endif\n", out);
    }
    free(self.taken);
    free(fonts);
    return planned;
}
