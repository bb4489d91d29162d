#include "sim/diagnosis/legibility.h"

#include <ctype.h>

/* Of the 128 patterns of a seven-segment digit, one in nine is a figure and one in three is some
 * character. So three figures, or a mix of this weight, come by chance once in a thousand times. */
enum { DECISIVE_FIGURES = 3, DECISIVE_WEIGHT = 11, DECISIVE_LEAD = 5 };

/* Firmware may light a few pixels that the panel does not describe. */
enum { STRAY_ALLOWANCE = 2 };

/* Characters of few strokes count for less, since bars and spinners often look like them. */
static unsigned weight_of(const panel_element *digit, digit_reading shown)
{
    const bool sparse = count_bits(shown.strokes) < 3;

    if (digit->type != ELEMENT_DIGIT7) {
        return sparse ? 2 : 5;
    }
    if (isdigit((unsigned char)shown.character)) {
        return sparse ? 2 : 3;
    }
    return sparse ? 0 : 1;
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
                      const chip_status *screen)
{
    const panel_element *const digit = &panel->elements[index];
    const digit_reading shown = panel_read_digit(digit, screen);
    legibility *const total = &meter->total;

    total->unknown |= shown.unknown;
    if (shown.unknown || shown.strokes == 0 || !is_new(meter, index, shown.strokes)) {
        return;
    }
    if (shown.character == '?') {
        total->unreadable++;
        return;
    }
    total->weight += weight_of(digit, shown);
    if (isdigit((unsigned char)shown.character)) {
        total->figures++;
    } else if (shown.character != '-') {
        total->letters++;
    }
}

void legibility_add(legibility_meter *meter, const panel *panel, const chip_status *screen)
{
    for (size_t i = 0; i < panel->count; i++) {
        if (element_is_digit(&panel->elements[i])) {
            add_digit(meter, panel, i, screen);
        }
    }
    meter->total.strays = 0;
    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        meter->total.strays += count_bits(screen->lit.rows[common] & ~panel->pixels.rows[common]);
    }
}

bool legibility_is_readable(const legibility *text)
{
    return text->weight > 0 && 8 * text->unreadable <= text->figures + text->letters;
}

bool legibility_is_decisive(const legibility *text, const legibility *other)
{
    const bool enough = text->weight >= DECISIVE_WEIGHT ||
                        (text->figures >= DECISIVE_FIGURES && text->letters == 0);
    const bool other_is_shown = other->weight > 0 || other->unreadable > 0;

    return legibility_is_readable(text) && enough &&
           text->weight >= other->weight + DECISIVE_LEAD &&
           (!other_is_shown || text->strays <= other->strays + STRAY_ALLOWANCE);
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
