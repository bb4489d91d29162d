#include "tests/faults/glass.h"

enum { MOST_DIGITS = 8, PIXELS_PER_DIGIT = 8 };

/* ---- The panel ---- */

/* Most glass wires every digit alike, to neighbouring pins. Scattered glass has no pattern. */
static void choose_wiring(case_plan *plan, int pixels[], int digits)
{
    int order[PIXELS_PER_DIGIT];

    if (plan_one_in(plan, 3)) {
        plan_shuffle(plan, pixels, digits * PIXELS_PER_DIGIT);
        PLAN_DESCRIBE(plan, "%d scattered digits", digits);
        return;
    }
    const bool from_the_right = plan_one_in(plan, 2);
    plan_shuffle(plan, order, PIXELS_PER_DIGIT);
    for (int i = 0; i < digits * PIXELS_PER_DIGIT; i++) {
        const int digit = i / PIXELS_PER_DIGIT;
        const int place = from_the_right ? digits - 1 - digit : digit;
        pixels[i] = place * PIXELS_PER_DIGIT + order[i % PIXELS_PER_DIGIT];
    }
    PLAN_DESCRIBE(plan, "%d digits wired alike", digits);
}

static text_line digit_json(const target_chip *chip, int first_segment, const int pixels[])
{
    static const char *const strokes[] = {"a", "b", "c", "d", "e", "f", "g", "dp"};
    const int first_number = has_sce(chip) ? 1 : 0;
    text_line json = line_of("{\"type\": \"digit7\", \"field\": \"main\", \"segments\": {");

    for (int i = 0; i < PIXELS_PER_DIGIT; i++) {
        line_add(&json, "%s\"%s\": \"%s%d.COM%d\"", i > 0 ? ", " : "", strokes[i],
                 has_sce(chip) ? "S" : "SEG",
                 first_number + first_segment + pixels[i] / chip->commons,
                 first_number + pixels[i] % chip->commons);
    }
    line_add(&json, "}}");
    return json;
}

static const char *generate_panel(case_plan *plan)
{
    const target_chip *const chip = plan->chip;
    const int digits = plan_number(plan, 4, MOST_DIGITS);
    const int segments = (digits * PIXELS_PER_DIGIT + chip->commons - 1) / chip->commons;
    const int highest_start = chip->last_segment + 1 - segments;
    int first_segment = chip->first_segment;
    int pixels[MOST_DIGITS * PIXELS_PER_DIGIT] = {0};
    char json[4096] = "{\"format\": 1, \"elements\": [\n";

    if (plan_one_in(plan, 2)) {
        first_segment = plan_number(plan, first_segment, highest_start);
    }
    choose_wiring(plan, pixels, digits);
    for (int i = 0; i < digits; i++) {
        append_text(json, sizeof json, "%s%s",
                    digit_json(chip, first_segment, &pixels[i * PIXELS_PER_DIGIT]).text,
                    i + 1 < digits ? "," : "]}");
    }
    return put("panel.json", json);
}

static void find_segments_in_use(case_glass *glass)
{
    glass->first_segment = MAX_PIXELS;
    for (unsigned pixel = 0; pixel < MAX_PIXELS; pixel++) {
        if (pixel_in(&glass->device.panel.pixels, pixel)) {
            glass->first_segment = (int)min64(glass->first_segment, pixel_segment(pixel));
            glass->last_segment = (int)pixel_segment(pixel);
        }
    }
}

static void load_panel(case_glass *glass, const target_chip *chip)
{
    device_options options;
    segsim_error error;

    device_options_start(&options);
    options.chip = strdup(chip_argument(chip));
    options.panel = strdup(glass->panel);
    ck_assert_msg(device_load(&glass->device, &options, NULL, NULL, &error), "%s", error.message);
    device_options_free(&options);
}

/* The firmware draws text wherever the text may be the only evidence of its bug. */
static void choose_style(case_glass *glass, case_plan *plan)
{
    static const char *const names[] = {"text", "a custom glyph", "a spinner", "bars", "noise"};
    const bool needs_text = (plan->bugs & MISPLACING_BUGS) || (plan->bugs && plan->starts_mid_run);

    if (!needs_text && plan_one_in(plan, plan->bugs ? 4 : 2)) {
        glass->style = (drawing_style)plan_number(plan, DRAWS_GLYPH, DRAWS_NOISE);
    }
    PLAN_DESCRIBE(plan, "draws %s", names[glass->style]);
}

void case_glass_choose(case_glass *glass, case_plan *plan)
{
    const char *const builtin = plan->chip->builtin_panel;
    const bool is_builtin = builtin && plan_one_in(plan, 2);

    *glass = (case_glass){.is_builtin = is_builtin};
    glass->panel = is_builtin ? builtin : generate_panel(plan);
    load_panel(glass, plan->chip);
    find_segments_in_use(glass);
    choose_style(glass, plan);
}

void case_glass_free(case_glass *glass)
{
    device_free(&glass->device);
}

/* ---- Drawing ---- */

/* Each entry is a character, and then its strokes. */
static const char *const font[] = {
    "0abcdef",  "1bc",     "2abdeg", "3abcdg",  "4bcfg",  "5acdfg", "6acdefg", "7abc",
    "8abcdefg", "9abcdfg", "-g",     "Aabcefg", "Cadef",  "dbcdeg", "Eadefg",  "Faefg",
    "Hbcefg",   "Ldef",    "nceg",   "ocdeg",   "Pabefg", "reg",    "Ubcdef",  "ucde",
};

/* Bit 0 of a shape is stroke a, and bit 6 is stroke g. */
static unsigned shape_of(const char *strokes)
{
    unsigned shape = 0;
    for (; *strokes; strokes++) {
        shape |= 1U << (*strokes - 'a');
    }
    return shape;
}

static unsigned shape_of_character(char character)
{
    for (size_t i = 0; i < COUNT_OF(font); i++) {
        if (font[i][0] == character) {
            return shape_of(font[i] + 1);
        }
    }
    return 0;
}

static void set_pixel(case_glass *glass, pixel_id pixel, bool on)
{
    if (pixel != NO_PIXEL) {
        segment_set *const row = &glass->picture.rows[pixel_common(pixel)];
        const segment_set place = segment_bit(pixel_segment(pixel));
        *row = on ? *row | place : *row & ~place;
    }
}

/* A half bar or a corner dot is lit with any of the seven strokes that are listed for it. */
static void draw_shape(case_glass *glass, const panel_element *digit, unsigned shape)
{
    static const char *const lit_with[STROKE_COUNT] = {
        [STROKE_A] = "a",    [STROKE_B] = "b",   [STROKE_C] = "c",   [STROKE_D] = "d",
        [STROKE_E] = "e",    [STROKE_F] = "f",   [STROKE_G] = "g",   [STROKE_G1] = "g",
        [STROKE_G2] = "g",   [STROKE_A1] = "a",  [STROKE_A2] = "a",  [STROKE_D1] = "d",
        [STROKE_D2] = "d",   [STROKE_TL] = "af", [STROKE_TR] = "ab", [STROKE_ML] = "efg",
        [STROKE_MR] = "bcg", [STROKE_BL] = "de", [STROKE_BR] = "cd",
    };

    for (int stroke = 0; stroke < STROKE_COUNT; stroke++) {
        const bool on = lit_with[stroke] && (shape & shape_of(lit_with[stroke]));
        set_pixel(glass, digit->pixels[stroke], on);
    }
}

static void choose_word(case_plan *plan, unsigned shapes[], int count)
{
    static const char *const words[] = {"Err", "HELP", "CAL",  "Lo",    "run",  "donE",
                                        "0FF", "FULL", "0PEn", "PAU5E", "----", "E-04"};
    const char *const word = PLAN_PICK(plan, words);

    for (int i = 0; i < count && word[i]; i++) {
        shapes[i] = shape_of_character(word[i]);
    }
}

static void choose_number(case_plan *plan, unsigned shapes[], int count)
{
    const int blanks = plan_one_in(plan, 2) ? 0 : plan_number(plan, 0, count / 2);

    for (int i = blanks; i < count; i++) {
        shapes[i] = shape_of_character((char)plan_number(plan, '0', '9'));
    }
    if (blanks > 0 && plan_one_in(plan, 4)) {
        shapes[blanks - 1] = shape_of_character('-');
    }
}

static void choose_glyph_among_digits(case_plan *plan, unsigned shapes[], int count)
{
    static const char *const glyphs[] = {"adg", "a", "ad", "abf", "bcef", "afg", "cd", "beg"};
    const char *const glyph = PLAN_PICK(plan, glyphs);

    choose_number(plan, shapes, count);
    shapes[plan_number(plan, 0, count - 1)] = shape_of(glyph);
}

static void choose_spinner(case_plan *plan, unsigned shapes[], int count, int step)
{
    const int first = plan_one_in(plan, 2) ? 0 : count - 1;
    const int stroke = (step + count) % 6;

    for (int i = first; i < count; i++) {
        shapes[i] = 1U << stroke;
    }
}

static void choose_bars(case_plan *plan, unsigned shapes[], int count)
{
    static const char *const bars[] = {"bcef", "adg", "ad", "a", "ce"};
    const char *const bar = PLAN_PICK(plan, bars);
    const int length = plan_number(plan, 1, count);

    for (int i = 0; i < length; i++) {
        shapes[i] = shape_of(bar);
    }
}

static void choose_shapes(const case_glass *glass, case_plan *plan, unsigned shapes[], int count)
{
    if (glass->style == DRAWS_GLYPH) {
        choose_glyph_among_digits(plan, shapes, count);
    } else if (glass->style == DRAWS_SPINNER) {
        choose_spinner(plan, shapes, count, glass->pictures_drawn);
    } else if (glass->style == DRAWS_BARS) {
        choose_bars(plan, shapes, count);
    } else if (glass->style == DRAWS_NOISE) {
        for (int i = 0; i < count; i++) {
            shapes[i] = (unsigned)plan_number(plan, 0, 0x7F);
        }
    } else if (plan_one_in(plan, 5)) {
        choose_word(plan, shapes, count);
    } else {
        choose_number(plan, shapes, count);
    }
}

static int find_digits(const panel *panel, const char *field, const panel_element *digits[])
{
    int count = 0;
    for (size_t i = 0; i < panel->count && count < MOST_DIGITS; i++) {
        const panel_element *const element = &panel->elements[i];
        if (element_is_digit(element) && strcmp(element->field.text, field) == 0) {
            digits[count++] = element;
        }
    }
    return count;
}

/* A digit that lacks strokes, or has several on one pixel, shows only some characters. */
static bool cannot_show(const case_glass *glass, const panel_element *digit)
{
    return panel_read_digit(digit, &(chip_status){.lit = glass->picture}).character == '?';
}

static void draw_field(case_glass *glass, case_plan *plan, const char *field)
{
    const panel_element *digits[MOST_DIGITS];
    unsigned shapes[MOST_DIGITS] = {0};
    const int count = find_digits(&glass->device.panel, field, digits);

    if (count == 0) {
        return;
    }
    choose_shapes(glass, plan, shapes, count);
    for (int i = 0; i < count; i++) {
        draw_shape(glass, digits[i], shapes[i]);
        if (glass->style == DRAWS_TEXT && cannot_show(glass, digits[i])) {
            draw_shape(glass, digits[i], 0);
        }
    }
    if (count > 1 && shapes[count - 2] != 0 && plan_one_in(plan, 2)) {
        set_pixel(glass, digits[count - 2]->pixels[STROKE_DP], true);
    }
}

static void draw_icons(case_glass *glass, case_plan *plan)
{
    const panel *const panel = &glass->device.panel;

    for (size_t i = 0; i < panel->count; i++) {
        const panel_element *const icon = &panel->elements[i];
        if (!element_is_digit(icon)) {
            const int lit_count = plan_number(plan, 0, icon->pixel_count);
            for (int cell = 0; cell < icon->pixel_count; cell++) {
                set_pixel(glass, icon->pixels[cell], cell < lit_count);
            }
        }
    }
}

void case_glass_draw(case_glass *glass, case_plan *plan)
{
    const bool is_first = glass->pictures_drawn++ == 0;
    const char *field;

    for (size_t i = 0; (field = panel_field(&glass->device.panel, i)) != NULL; i++) {
        if (is_first || !plan_one_in(plan, 3)) {
            draw_field(glass, plan, field);
        }
    }
    if (is_first || plan_one_in(plan, 4)) {
        draw_icons(glass, plan);
    }
}

/* ---- Reading ---- */

text_line case_glass_text(const case_glass *glass, const pixel_set *picture)
{
    const panel *const panel = &glass->device.panel;
    const chip_status status = {.lit = *picture};
    const panel_element *digits[MOST_DIGITS];
    text_line all = {""};
    char text[FIELD_TEXT_SIZE];
    const char *field;

    for (size_t i = 0; (field = panel_field(panel, i)) != NULL; i++) {
        if (find_digits(panel, field, digits) > 0 && panel_text(panel, field, &status, text)) {
            line_add(&all, "%s%s", all.text[0] ? " " : "", text);
        }
    }
    return all;
}

int case_glass_characters(const case_glass *glass)
{
    const panel *const panel = &glass->device.panel;
    const chip_status status = {.lit = glass->picture};
    int count = 0;

    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        count += element_is_digit(each) && !strchr(" -", panel_read_digit(each, &status).character);
    }
    return count;
}
