/* Reads the fields of a panel back as text. */
#include "sim/glass/panel.h"

#include <ctype.h>
#include <string.h>

#include "sim/glass/font.h"
#include "sim/util/text.h"

/* The strokes of a digit that are in `set`, without its dots. */
static uint32_t strokes_in(const panel_element *digit, const pixel_set *set)
{
    uint32_t strokes = 0;
    for (unsigned stroke = 0; stroke < STROKE_DP; stroke++) {
        strokes |= (uint32_t)pixel_in(set, digit->pixels[stroke]) << stroke;
    }
    return strokes;
}

digit_reading panel_read_digit(const panel_element *digit, const chip_status *status)
{
    digit_reading reading = {.strokes = strokes_in(digit, &status->lit),
                             .unknown = strokes_in(digit, &status->unknown) != 0,
                             .character = '?'};

    if (!reading.unknown) {
        reading.character = font_character(digit->type, reading.strokes);
    }
    return reading;
}

/* On a star digit, a plain O is also 0 and a square S also 5. They are marked until their
 * neighbours are known. */
#define O_OR_0 "\x01"
#define S_OR_5 "\x02"

static void read_character(const panel_element *digit, const chip_status *status, char *text)
{
    const char plain[] = {panel_read_digit(digit, status).character, '\0'};
    const char *character = plain;

    if (digit->type == ELEMENT_DIGIT7) {
        character = plain[0] == '*' ? "\xC2\xB0" : plain;
    } else if (plain[0] == 'O') {
        character = O_OR_0;
    } else if (plain[0] == 'S' && !pixel_in(&status->lit, digit->pixels[STROKE_H])) {
        character = S_OR_5;
    }
    const pixel_id point = digit->pixels[STROKE_DP];
    append_text(text, FIELD_TEXT_SIZE, "%s", character);
    if (pixel_in(&status->unknown, point) && plain[0] != '?') {
        append_text(text, FIELD_TEXT_SIZE, "?");
    } else if (pixel_in(&status->lit, point)) {
        append_text(text, FIELD_TEXT_SIZE, ".");
    }
}

/* A run of them reads as letters if it touches a letter and no figure. */
static void choose_letters_or_figures(char *text)
{
    for (char *run = text; (run = strpbrk(run, O_OR_0 S_OR_5)) != NULL;) {
        char *const end = run + strspn(run, O_OR_0 S_OR_5);
        const unsigned char before = run > text ? (unsigned char)run[-1] : ' ';
        const unsigned char after = (unsigned char)*end;
        const bool letters =
            (isalpha(before) || isalpha(after)) && !isdigit(before) && !isdigit(after);
        for (; run < end; run++) {
            const char *const readings = *run == S_OR_5[0] ? "S5" : "O0";
            *run = readings[letters ? 0 : 1];
        }
    }
}

const char *element_lit_text(const panel_element *element)
{
    switch (element->type) {
    case ELEMENT_COLON:
        return ":";
    case ELEMENT_DOT:
        return ".";
    default:
        return element->text.text;
    }
}

static void read_element(const panel_element *element, const chip_status *status, char *text)
{
    unsigned lit = 0;
    bool unknown = false;

    if (element_is_digit(element)) {
        read_character(element, status, text);
        return;
    }
    for (unsigned i = 0; i < element->pixel_count; i++) {
        lit += pixel_in(&status->lit, element->pixels[i]);
        unknown |= pixel_in(&status->unknown, element->pixels[i]);
    }
    if (unknown) {
        append_text(text, FIELD_TEXT_SIZE, "?");
    } else if (element->type == ELEMENT_BAR) {
        append_text(text, FIELD_TEXT_SIZE, "%u", lit);
    } else if (lit > 0) {
        append_text(text, FIELD_TEXT_SIZE, "%s", element_lit_text(element));
    }
}

bool panel_text(const panel *panel, const char *field, const chip_status *status,
                char text[FIELD_TEXT_SIZE])
{
    bool found = false;

    text[0] = '\0';
    for (size_t i = 0; field[0] && i < panel->count; i++) {
        if (text_equal(panel->elements[i].field.text, field)) {
            read_element(&panel->elements[i], status, text);
            found = true;
        }
    }
    choose_letters_or_figures(text);
    text_sanitize(text);
    const char *const trimmed = text_trim(text);
    memmove(text, trimmed, strlen(trimmed) + 1);
    return found;
}

const char *panel_field(const panel *panel, size_t index)
{
    for (size_t i = 0; i < panel->count; i++) {
        const char *const field = panel->elements[i].field.text;
        size_t first = 0;
        while (field[0] && !text_equal(panel->elements[first].field.text, field)) {
            first++;
        }
        if (field[0] && first == i && index-- == 0) {
            return field;
        }
    }
    return NULL;
}

double led_brightness(const part *part, const chip_status *status, unsigned output, bool active_low)
{
    const pin_status *const pin = &status->pins[output];
    const segment_set drivers = group_segments(&part->leds, part->leds.count);
    /* The duty of an LED driver is the time that it sinks, which is already the LED's. */
    const bool sinks =
        output >= OUTPUT_SEG && output < OUTPUT_PWMOUT && segment_in(drivers, output - OUTPUT_SEG);

    if (pin->function == FUNCTION_LCD || pin->function == FUNCTION_UNKNOWN ||
        pin->function == FUNCTION_INPUT || pin->function == FUNCTION_COMMON ||
        status->display == DISPLAY_UNPOWERED) {
        return 0;
    }
    return active_low && !sinks ? 1 - pin->duty : pin->duty;
}
