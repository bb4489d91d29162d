#include "sim/diagnosis/legibility.h"

#include <ctype.h>
#include <string.h>

/* Of the 128 patterns of a seven-segment digit, one in nine is a figure. So a figure is 3 bits of
 * evidence, and three in a row come by chance about once in a thousand times. */
enum { DECISIVE_WEIGHT = 9, DECISIVE_LEAD = 7, UNREADABLE_WEIGHT = -3, EXTRA_POINT_WEIGHT = -2 };

/* Firmware may light a few pixels that the panel does not describe. */
enum { STRAY_ALLOWANCE = 2 };

/* What has been read of a field so far. */
typedef struct {
    const char *field;
    char previous; /* ' ' at the start of a word */
    bool has_point;
} field_context;

/* On seven segments, 0, 1 and 5 also stand for O, I and S. */
static bool suits_word(char character)
{
    return strchr("AbCdEFHLnoPrtUu015", character) != NULL;
}

static bool suits_number(char character)
{
    return isdigit((unsigned char)character) || character == '-';
}

/* Figures follow figures, and the usual letters follow letters. A repeat counts for little, since a
 * bar repeats one pattern too. */
static int weight_of(const panel_element *digit, digit_reading shown, char previous)
{
    const char character = shown.character;
    const bool begins = previous == ' ' || previous == '?';

    if (character == '?') {
        return UNREADABLE_WEIGHT;
    }
    if (character == previous) {
        return 1;
    }
    if (digit->type != ELEMENT_DIGIT7) {
        return count_bits(shown.strokes) < 3 ? 2 : 5;
    }
    if (suits_number(character) && (begins || suits_number(previous))) {
        return character == '-' ? 2 : 3;
    }
    if (suits_word(character) && (begins || suits_word(previous))) {
        return begins || isdigit((unsigned char)previous) ? 2 : 3;
    }
    return -1;
}

static bool is_new(legibility_meter *meter, size_t digit, uint32_t strokes)
{
    const uint64_t pattern = (uint64_t)digit << 32 | strokes;

    for (size_t i = 0; i < meter->pattern_count; i++) {
        if (meter->patterns[i] == pattern) {
            return false;
        }
    }
    if (meter->pattern_count == PATTERN_LIMIT) {
        return false;
    }
    meter->patterns[meter->pattern_count++] = pattern;
    return true;
}

static void add_digit(legibility_meter *meter, const panel *panel, size_t index,
                      const chip_status *screen, field_context *context)
{
    const panel_element *const digit = &panel->elements[index];
    const digit_reading shown = panel_read_digit(digit, screen);
    const bool point = pixel_in(&screen->lit, digit->pixels[STROKE_DP]);
    legibility *const total = &meter->total;

    if (!text_equal(digit->field.text, context->field)) {
        *context = (field_context){.field = digit->field.text, .previous = ' '};
    }
    total->unknown |= shown.unknown;
    if (!shown.unknown && shown.strokes != 0 && is_new(meter, index, shown.strokes)) {
        total->weight += weight_of(digit, shown, context->previous);
        total->weight += point && context->has_point ? EXTRA_POINT_WEIGHT : 0;
        if (shown.character == '?') {
            total->unreadable++;
        } else {
            total->characters++;
        }
    }
    context->previous = shown.character;
    context->has_point |= point;
}

void legibility_add(legibility_meter *meter, const panel *panel, const chip_status *screen)
{
 field_context context = {.field = "", .previous = ' '};

 for (size_t i = 0; i < panel->count; i++) { if (element_is_digit(&panel->elements[i])) {
            add_digit(meter, panel, i, screen, &context);
        }
    }
    meter->total.strays = 0;
    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        meter->total.strays += count_bits(screen->lit.rows[common] & ~panel->pixels.rows[common]);
    }
}

bool legibility_is_readable(const legibility *text)
{
    return text->weight > 0 && 8 * text->unreadable <= text->characters;
}

bool legibility_is_decisive(const legibility *text, const legibility *other)
{
    const bool other_is_blank = other->characters + other->unreadable == 0;

    return legibility_is_readable(text) && text->weight >= DECISIVE_WEIGHT &&
           text->weight >= other->weight + DECISIVE_LEAD &&
           (other_is_blank || text->strays <= other->strays + STRAY_ALLOWANCE);
}

text_line quote_fields(const panel *panel, const chip_status *screen)
{
    enum { QUOTED_LIMIT = 3 };
    char texts[QUOTED_LIMIT][FIELD_TEXT_SIZE];
    size_t count = 0;
    const char *field;
    text_line quoted = {""};

    for (size_t i = 0; count < QUOTED_LIMIT && (field = panel_field(panel, i)) != NULL; i++) {
        panel_text(panel, field, screen, texts[count]);
        if (texts[count][0]) {
            count++;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const char *const between = i + 1 == count ? " and " : ", ";
        line_add(&quoted, "%s\"%.24s\"", i == 0 ? "" : between, texts[i]);
    }
    return quoted;
}
