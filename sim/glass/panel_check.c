#include "sim/glass/panel_check.h"

#define STROKE(name) (UINT32_C(1) << STROKE_##name)
#define SIDES (STROKE(B) | STROKE(C) | STROKE(E) | STROKE(F))
#define STAR                                                                               \
    (STROKE(G1) | STROKE(G2) | STROKE(H) | STROKE(J) | STROKE(K) | STROKE(L) | STROKE(M) | \
     STROKE(N))

static const uint32_t whole_digits[] = {
    [ELEMENT_DIGIT7] = SIDES | STROKE(A) | STROKE(D) | STROKE(G),
    [ELEMENT_DIGIT14] = SIDES | STAR | STROKE(A) | STROKE(D),
    [ELEMENT_DIGIT16] = SIDES | STAR | STROKE(A1) | STROKE(A2) | STROKE(D1) | STROKE(D2),
};

text_line element_title(const panel *panel, const panel_element *element)
{
    const char *const name = element->name.text[0] ? element->name.text : element->text.text;
    const char *const kind =
        element_is_digit(element) ? "digit" : element_type_names[element->type];
    unsigned number = 1;

    if (name[0] && !element_is_digit(element)) {
        return line_of("%s \"%s\"", kind, name);
    }
    for (const panel_element *each = panel->elements; each < element; each++) {
        const bool same_kind =
            element_is_digit(element) ? element_is_digit(each) : each->type == element->type;
        number += same_kind && text_equal(each->field.text, element->field.text);
    }
    return line_of("%s %u%s%s", kind, number, element->field.text[0] ? " of " : "",
                   element->field.text);
}

/* A digit that only counts to 2 or 3 has A, D and G on one pixel. */
static bool has_tied_bars(const panel_element *digit)
{
    const pixel_id *const pixels = digit->pixels;

    return pixels[STROKE_A] != NO_PIXEL && pixels[STROKE_A] == pixels[STROKE_D] &&
           pixels[STROKE_A] == pixels[STROKE_G];
}

static bool is_half_digit(const panel_element *digit)
{
    const uint32_t strokes_of_1 = STROKE(B) | STROKE(C);
    uint32_t present = 0;

    for (unsigned stroke = 0; stroke < STROKE_DP; stroke++) {
        present |= (uint32_t)(digit->pixels[stroke] != NO_PIXEL) << stroke;
    }
    return (present & whole_digits[digit->type] & ~STROKE(G)) == strokes_of_1;
}

/* Such a digit, a leading 1, and one with a few inner strokes for some letters are common, and no
 * slip. */
static void check_digit(panel *panel, const panel_element *digit)
{
    const uint32_t optional = digit->type == ELEMENT_DIGIT7 ? 0 : STAR & ~(STROKE(G1) | STROKE(G2));
    text_line list = {""};
    uint32_t missing = 0;

    for (unsigned stroke = 0; stroke < STROKE_DP; stroke++) {
        if (bit(whole_digits[digit->type], stroke) && digit->pixels[stroke] == NO_PIXEL) {
            line_add(&list, "%s%s", missing != 0 ? ", " : "", stroke_names[stroke]);
            missing |= UINT32_C(1) << stroke;
        }
    }
    if (missing == 0) {
        return;
    }

    const bool has_few_extras = (missing & ~optional) == 0 && count_bits(missing) > 1;
    panel_add_remark(panel, !is_half_digit(digit) && !has_few_extras && !has_tied_bars(digit),
                     line_of("%s lacks segment%s %s", element_title(panel, digit).text,
                             count_bits(missing) > 1 ? "s" : "", list.text));
}

typedef struct {
    const panel_element *element;
    unsigned slot;
} pixel_user;

static text_line user_title(const panel *panel, pixel_user user)
{
    const text_line title = element_title(panel, user.element);

    return element_is_digit(user.element)
               ? line_of("segment %s of %s", stroke_names[user.slot], title.text)
               : title;
}

/* Glass often ties the halves of a bar, inner strokes, or the strokes of a digit that counts to 1,
 * 2 or 3. */
static bool is_usual_tie(pixel_user first, pixel_user second)
{
    const uint32_t pair = UINT32_C(1) << first.slot | UINT32_C(1) << second.slot;
    const uint32_t halves = STROKE(A1) | STROKE(A2) | STROKE(D1) | STROKE(D2);
    const uint32_t bars = STROKE(A) | STROKE(D) | STROKE(E) | STROKE(G);

    if (first.element != second.element || !element_is_digit(first.element)) {
        return false;
    }
    return (pair & ~STAR) == 0 || (pair & ~halves) == 0 ||
           (pair == (STROKE(B) | STROKE(C)) && is_half_digit(first.element)) ||
           ((pair & ~bars) == 0 && has_tied_bars(first.element));
}

static void check_pixels(panel *panel, const part *part)
{
    pixel_user users[MAX_PIXELS] = {0};

    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        for (unsigned slot = 0; slot < each->pixel_count; slot++) {
            const pixel_id pixel = each->pixels[slot];
            const pixel_user user = {.element = each, .slot = slot};
            if (pixel != NO_PIXEL && users[pixel].element && !is_usual_tie(users[pixel], user)) {
                panel_add_remark(
                    panel, true,
                    line_of("%s is used twice: by %s, and by %s", pixel_name(part, pixel).text,
                            user_title(panel, users[pixel]).text, user_title(panel, user).text));
            } else if (pixel != NO_PIXEL) {
                users[pixel] = user;
            }
        }
    }
}

static void check_led(panel *panel, const part *part, const panel_element *led)
{
    for (unsigned common = 0;
         led->output >= OUTPUT_SEG && led->output < OUTPUT_PWMOUT && common < MAX_COMMONS;
         common++) {
        if (segment_in(panel->pixels.rows[common], led->output - OUTPUT_SEG)) {
            panel_add_remark(
                panel, true,
                line_of("%s has both an LED and pixels", output_name(part, led->output).text));
            return;
        }
    }
}

void panel_check(panel *panel, const part *part)
{
    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        if (element_is_digit(each)) {
            check_digit(panel, each);
        } else if (each->type == ELEMENT_LED) {
            check_led(panel, part, each);
        }
    }
    check_pixels(panel, part);
}
