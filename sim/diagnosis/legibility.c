#include "sim/diagnosis/legibility.h"

#include <ctype.h>
#include <string.h>

/* Of the 128 patterns of a seven-segment digit, one in nine is a figure. So a figure is 3 bits of
 * evidence, and three in a row come by chance about once in a thousand times. */
enum { DECISIVE_WEIGHT = 9, DECISIVE_LEAD = 6, UNREADABLE_WEIGHT = -3, EXTRA_POINT_WEIGHT = -2 };

/* Firmware may light a few pixels that the panel does not describe. */
enum { STRAY_ALLOWANCE = 2 };

/* What has been read of a field so far. */
typedef struct {
    const char *field;
    char previous; /* ' ' at the start of a word */
    bool repeated; /* so was the one before it */
    bool has_point;
} field_context;

/* On seven segments, 0, 1 and 5 also stand for O, I and S. */
static bool suits_word(char character)
{
    return strchr("AbCdEFHLnoPrtUu015-", character) != NULL;
}

static bool suits_number(char character)
{
    return isdigit((unsigned char)character) || character == '-';
}

/* Figures follow figures, and the usual letters follow letters. A repeat counts for little, since a
 * bar repeats one pattern too. */
static int weight_of(const panel_element *digit, digit_reading shown, const field_context *context)
{
    const char character = shown.character;
    const char previous = context->previous;
    const bool begins = previous == ' ' || previous == '?';

    if (character == previous) {
        return context->repeated ? 0 : 1;
    }

    if (digit->type != ELEMENT_DIGIT7) {
        return count_bits(shown.strokes) < 3 ? 2 : 5;
    }
    if (suits_number(character) && (begins || suits_number(previous))) {
        return character == '-' ? 2 : 3;
    }
    if (suits_word(character) && (begins || suits_word(previous))) {
        return begins || suits_number(previous) || character == '-' ? 2 : 3;
    }
    return -1;
}

/* A font lights a corner dot between two lit strokes, and none that stands alone. */
static int weight_of_corners(const panel_element *digit, uint32_t strokes,
                             const chip_status *screen)
{
    static const struct {
        digit_stroke corner;
        uint32_t neighbours;
    } corners[] = {
        {.corner = STROKE_TL, .neighbours = 1 << STROKE_A | 1 << STROKE_F},
        {.corner = STROKE_TR, .neighbours = 1 << STROKE_A | 1 << STROKE_B},
        {.corner = STROKE_ML, .neighbours = 1 << STROKE_E | 1 << STROKE_F | 1 << STROKE_G},
        {.corner = STROKE_MR, .neighbours = 1 << STROKE_B | 1 << STROKE_C | 1 << STROKE_G},
        {.corner = STROKE_BL, .neighbours = 1 << STROKE_D | 1 << STROKE_E},
        {.corner = STROKE_BR, .neighbours = 1 << STROKE_C | 1 << STROKE_D},
    };
    int weight = 0;

    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        const pixel_id dot = digit->pixels[corners[i].corner];
        const unsigned neighbours = count_bits(strokes & corners[i].neighbours);
        if (dot != NO_PIXEL && (pixel_in(&screen->lit, dot) ? neighbours == 0 : neighbours > 1)) {
            weight--;
        }
    }
    return weight;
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

/* A character right after garbage is as likely to be garbage itself. */
static void add_pattern(legibility *total, const panel_element *digit, const chip_status *screen,
                        const field_context *context)
{
    const digit_reading shown = panel_read_digit(digit, screen);
    const bool extra_point = context->has_point && pixel_in(&screen->lit, digit->pixels[STROKE_DP]);

    total->weight += extra_point ? EXTRA_POINT_WEIGHT : 0;
    if (shown.character == '?') {
        total->unreadable++;
        total->weight += UNREADABLE_WEIGHT;
        return;
    }
    const int weight =
        weight_of(digit, shown, context) + weight_of_corners(digit, shown.strokes, screen);
    total->characters++;
    total->character_weight += weight;
    total->weight += context->previous == '?' && weight > 1 ? 1 : weight;
}

static void add_digit(legibility_meter *meter, const panel *panel, size_t index,
                      const chip_status *screen, field_context *context)
{
    const panel_element *const digit = &panel->elements[index];
    const digit_reading shown = panel_read_digit(digit, screen);

    if (!text_equal(digit->field.text, context->field)) {
        *context = (field_context){.field = digit->field.text, .previous = ' '};
    }
    meter->total.unknown |= shown.unknown;
    if (!shown.unknown && shown.strokes != 0 && is_new(meter, index, shown.strokes)) {
        add_pattern(&meter->total, digit, screen, context);
    }
    context->repeated = shown.character == context->previous;
    context->previous = shown.character;
    context->has_point |= pixel_in(&screen->lit, digit->pixels[STROKE_DP]);
}

void legibility_add(legibility_meter *meter, const panel *panel, const chip_status *screen)
{
    field_context context = {.field = "", .previous = ' '};

    for (size_t i = 0; i < panel->count; i++) {
        if (element_is_digit(&panel->elements[i])) {
            add_digit(meter, panel, i, screen, &context);
        }
    }
}

bool legibility_is_readable(const legibility *text)
{
    return text->weight > 0 && 8 * text->unreadable <= text->characters;
}

/* Over many screens, garbage that is partly readable adds up too, so the average counts as well. */
bool legibility_is_text(const legibility *text)
{
    return legibility_is_readable(text) && text->weight >= DECISIVE_WEIGHT &&
           3 * text->weight >= 5 * (int)text->characters;
}

/* Moving a drawing off the glass also leaves better text, so the characters themselves must gain.
 */
static bool loses_nothing(const legibility *text, const legibility *other)
{
    const unsigned allowance = text->characters > other->characters ? STRAY_ALLOWANCE : 0;

    return text->character_weight > other->character_weight + 2 &&
           text->strays <= other->strays + allowance && (other->unknown || !text->unknown);
}

bool legibility_is_decisive(const legibility *text, const legibility *other)
{
    const bool other_is_blank = other->characters + other->unreadable == 0;

    return legibility_is_text(text) && text->weight >= other->weight + DECISIVE_LEAD &&
           (other_is_blank || loses_nothing(text, other));
}
