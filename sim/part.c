#include "sim/part.h"

#include <stdio.h>
#include <string.h>

#include "sim/util/text.h"

segment_set group_segments(const pin_group *group, unsigned count)
{
    segment_set segments = 0;

    for (unsigned index = 0; index < count && group_shares_pin(group, index); index++) {
        segments |= segment_bit(group_segment(group, index));
    }
    return segments;
}

/* In an ordering code, M is the automotive grade and E2 is tape and reel. */
bool is_ordered_as(const char *name, const char *stem)
{
    static const char *const endings[] = {"", "-M", "-E2", "-ME2", "-M-E2", "E2", "ME2", NULL};

    return text_starts_with(name, stem) && text_choice(name + strlen(stem), endings) >= 0;
}

bool part_is_named(const part *part, const char *name)
{
    return is_ordered_as(name, part->name) ||
           (part->other_names && text_choice(name, part->other_names) >= 0);
}

bool part_family_is_named(const part *part, const char *name)
{
    return is_ordered_as(name, part->family->title);
}

const char *const corner_names[] = {
    [CORNER_TYPICAL] = "typical", [CORNER_SLOW] = "slow", [CORNER_FAST] = "fast", NULL};

const oscillator_range *part_oscillator_range(const part *part, int32_t vdd_uv)
{
    const oscillator_range *range = part->family->oscillator_ranges;

    while (range->vdd_max_uv != 0 && (vdd_uv < range->vdd_min_uv || vdd_uv > range->vdd_max_uv)) {
        range++;
    }
    return range;
}

bool part_has_input(const part *part, input_id input)
{
    if (input == INPUT_SDO) {
        return false;
    }
    if (input == INPUT_INHB) {
        return !part->family->lacks_inhb;
    }
    if (input == INPUT_OSC || input == INPUT_OSC_HZ) {
        return part->family->clock_names[0] != NULL;
    }
    if (input == INPUT_PWMIN) {
        return part->family->has_pwmin;
    }
    if (input == INPUT_VLCD) {
        return part->family->vlcd.absolute_max_uv > 0;
    }
    if (input_is_key(input)) {
        return input - INPUT_KEY1 < part_key_count(part);
    }
    return true;
}

bool part_has_output(const part *part, unsigned output)
{
    const pin_group *const lines = &part->family->key_lines;

    if (output >= OUTPUT_KS) {
        return output - OUTPUT_KS < lines->count && !group_shares_pin(lines, output - OUTPUT_KS);
    }
    if (output == OUTPUT_PWMOUT) {
        return part->has_pwmout;
    }
    if (output == OUTPUT_SDO) {
        return part_has_keys(part);
    }
    if (output < OUTPUT_SEG) {
        return output - OUTPUT_COM < part->family->commons;
    }
    return segment_in(part->segments, output - OUTPUT_SEG);
}

unsigned key_line_output(const part *part, unsigned line)
{
    const pin_group *const lines = &part->family->key_lines;

    return group_shares_pin(lines, line) ? OUTPUT_SEG + group_segment(lines, line)
                                         : OUTPUT_KS + line;
}

pixel_set part_pixels(const part *part)
{
    pixel_set pixels = {0};

    for (unsigned common = 0; common < part->family->commons; common++) {
        pixels.rows[common] = part->segments;
    }
    return pixels;
}

static pin_name named(const char *stem, const char *ending)
{
    pin_name name;
    snprintf(name.text, sizeof name.text, "%.10s%.10s", stem, ending);
    return name;
}

static pin_name numbered(const char *stem, unsigned number)
{
    return named(stem, decimal_text(number, 0).text);
}

pin_name input_name(const part *part, input_id input)
{
    const char *const clock = part->family->clock_names[0] ? part->family->clock_names[0] : "OSC";

    switch (input) {
    case INPUT_SELECT:
    case INPUT_CLOCK:
    case INPUT_DATA:
        return named(part->family->bus->pin_names[input], "");
    case INPUT_INHB:
        return named("INHb", "");
    case INPUT_OSC:
        return named(clock, "");
    case INPUT_PWMIN:
        return named("PWMIN", "");
    case INPUT_SDO:
        return named("SDO", "");
    case INPUT_VDD:
        return named("VDD", "");
    case INPUT_VLCD:
        return named("VLCD", "");
    case INPUT_OSC_HZ:
        return named(clock, "_HZ");
    default:
        return numbered("KEY", input - INPUT_KEY1 + 1);
    }
}

pin_name output_name(const part *part, unsigned output)
{
    const unsigned first = part->family->first_number;
    if (output >= OUTPUT_KS) {
        return numbered("KS", output - OUTPUT_KS + 1);
    }
    if (output >= OUTPUT_PWMOUT) {
        return named(output == OUTPUT_PWMOUT ? "PWMOUT" : "SDO", "");
    }
    if (output < OUTPUT_SEG) {
        return numbered("COM", output + first);
    }
    return numbered(part->family->segment_prefix, output - OUTPUT_SEG + first);
}

pin_name pixel_name(const part *part, pixel_id pixel)
{
    pin_name name = output_name(part, OUTPUT_SEG + pixel_segment(pixel));
    append_text(name.text, sizeof name.text, ".%s", output_name(part, pixel_common(pixel)).text);
    return name;
}

static bool input_is_named(const part *part, input_id input, const char *name)
{
    const char *const alias = input < LOGIC_INPUTS ? part->family->pin_aliases[input] : NULL;

    return text_equal(name, input_name(part, input).text) || (alias && text_equal(name, alias));
}

bool names_sdo(const part *part, const char *name)
{
    return part_has_keys(part) && input_is_named(part, INPUT_SDO, name);
}

bool input_find(const part *part, const char *name, input_id *input)
{
    for (*input = 0; *input < INPUT_COUNT; (*input)++) {
        if (part_has_input(part, *input) && input_is_named(part, *input, name)) {
            return true;
        }
    }
    *input = INPUT_OSC;
    return text_choice(name, part->family->clock_names) >= 0;
}

/* Whether `name` is `stem` and a number from 1 to `count`, which `index` then counts from 0. */
static bool is_numbered(const char *name, const char *stem, unsigned count, unsigned *index)
{
    int64_t number;
    if (!text_starts_with(name, stem) || !parse_integer(name + strlen(stem), 1, count, &number)) {
        return false;
    }
    *index = (unsigned)number - 1;
    return true;
}

bool key_find(const part *part, const char *name, unsigned *index)
{
    const unsigned count = part_key_count(part);
    return is_numbered(name, "", count, index) || is_numbered(name, "KEY", count, index) ||
           is_numbered(name, "KD", count, index);
}

static bool group_find(const pin_group *group, const char *name, unsigned *output)
{
    unsigned index;

    for (size_t i = 0; i < COUNT_OF(group->names) && group->names[i]; i++) {
        if (is_numbered(name, group->names[i], group->count, &index) &&
            group_shares_pin(group, index)) {
            *output = OUTPUT_SEG + group_segment(group, index);
            return true;
        }
    }
    return false;
}

static bool own_name_find(const part *part, const char *name, unsigned *output)
{
    for (*output = 0; *output < OUTPUT_COUNT; (*output)++) {
        if (part_has_output(part, *output) && text_equal(name, output_name(part, *output).text)) {
            return true;
        }
    }
    return false;
}

bool output_find(const part *part, const char *name, unsigned *output)
{
    if (names_sdo(part, name)) {
        *output = OUTPUT_SDO;
        return true;
    }
    return group_find(&part->gpos, name, output) || group_find(&part->leds, name, output) ||
           group_find(&part->family->key_lines, name, output) || own_name_find(part, name, output);
}

bool pixel_find(const part *part, const char *name, pixel_id *pixel)
{
    const char *const dot = strchr(name, '.');
    pin_name before_dot;
    unsigned segment;
    unsigned common;

    if (!dot || dot - name > 8) {
        return false;
    }
    snprintf(before_dot.text, sizeof before_dot.text, "%.*s", (int)(dot - name), name);
    if (!own_name_find(part, before_dot.text, &segment) || segment < OUTPUT_SEG ||
        segment >= OUTPUT_PWMOUT || !own_name_find(part, dot + 1, &common) ||
        common >= OUTPUT_SEG) {
        return false;
    }
    *pixel = pixel_at(segment - OUTPUT_SEG, common);
    return true;
}

void part_segment_ranges(const part *part, char *text, size_t size)
{
    text[0] = '\0';
    for (unsigned segment = 0; segment < MAX_SEGMENTS; segment++) {
        if (!segment_in(part->segments, segment)) {
            continue;
        }
        const pin_name name = output_name(part, OUTPUT_SEG + segment);
        if (segment == 0 || !segment_in(part->segments, segment - 1)) {
            append_text(text, size, "%s%s", text[0] ? ", " : "", name.text);
        } else if (!segment_in(part->segments, segment + 1)) {
            append_text(text, size, "-%s", name.text);
        }
    }
}

text_line pixel_complaint(const part *part, const char *name)
{
    text_line complaint;
    char ranges[64];
    const pixel_id example = pixel_at(lowest_segment(part->segments), 0);

    part_segment_ranges(part, ranges, sizeof ranges);
    complaint =
        line_of("\"%.60s\" is no pixel of %s, which has %s and %s-%s; write one as %s", name,
                part->name, ranges, output_name(part, 0).text,
                output_name(part, part->family->commons - 1U).text, pixel_name(part, example).text);
    return complaint;
}
