/* The names of a frame's bits, and the pixels that they stand for. */
#include "sim/layout.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

unsigned layout_frames_at(const layout *layout, unsigned duty)
{
    unsigned frames = 0;

    for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
        frames |= (unsigned)(layout->frames[duty][dd].length > 0) << dd;
    }
    return frames;
}

static pin_name direction_text(unsigned dd, unsigned bit_count)
{
    pin_name name = {"DD="};

    for (unsigned place = bit_count; place-- > 0;) {
        append_text(name.text, sizeof name.text, "%d", bit(dd, place));
    }
    return name;
}

pin_name frame_name(const layout *layout, unsigned dd)
{
    return layout->dd_bits > 0 ? direction_text(dd, layout->dd_bits) : (pin_name){"frame"};
}

unsigned format_duty(const frame_format *format, const uint16_t control[CONTROL_FIELD_LIMIT])
{
    return format->duty_field == NO_FIELD ? 0 : format->duty_by_value[control[format->duty_field]];
}

unsigned display_bit_count(const frame_format *format, unsigned duty)
{
    const frame_duty *const about = &format->duties[duty];

    return (format->segment_count - count_segments(about->as_commons)) * about->commons;
}

/* Turns a place among a segment's bits into its common, and back. */
static unsigned in_bit_order(const frame_format *format, unsigned duty, unsigned place)
{
    return format->last_common_first ? format->duties[duty].commons - 1U - place : place;
}

pixel_id display_bit_pixel(const frame_format *format, unsigned duty, unsigned index)
{
    const frame_duty *const about = &format->duties[duty];
    unsigned segment = index / about->commons;

    for (segment_set left = about->as_commons; left != 0 && lowest_segment(left) <= segment;
         left &= left - 1) {
        segment++;
    }
    return pixel_at(segment, in_bit_order(format, duty, index % about->commons));
}

bool display_bit_find(const frame_format *format, unsigned duty, pixel_id pixel, unsigned *index)
{
    const frame_duty *const about = &format->duties[duty];
    const unsigned segment = pixel_segment(pixel);
    const unsigned skipped = count_segments(about->as_commons & (segment_bit(segment) - 1));

    if (pixel_common(pixel) >= about->commons || segment_in(about->as_commons, segment)) {
        return false;
    }
    *index = (segment - skipped) * about->commons + in_bit_order(format, duty, pixel_common(pixel));
    return true;
}

static uint16_t most_display_bits(const frame_format *format)
{
    int64_t most = 0;

    for (unsigned duty = 0; duty < format->duty_count; duty++) {
        most = max64(most, display_bit_count(format, duty));
    }
    return (uint16_t)most;
}

static frame_field field_of(const frame_format *format, unsigned field)
{
    const uint8_t keys = format->key_count;

    switch (field) {
    case FIELD_D:
        return (frame_field){.name = "D", .count = most_display_bits(format), .first = 1};
    case FIELD_KD:
        return (frame_field){.name = "KD", .count = keys, .first = 1};
    case FIELD_PA:
        return (frame_field){.name = format->acknowledge_name, .count = keys > 0};
    default:
        return field < CONTROL_FIELD_LIMIT ? format->fields[field] : (frame_field){.name = "DD"};
    }
}

pin_name frame_bit_name(const frame_format *format, frame_bit bit)
{
    const frame_field field = field_of(format, bit.field);
    pin_name name = {""};

    append_text(name.text, sizeof name.text, "%s", field.name);
    if (field.count > 1) {
        append_text(name.text, sizeof name.text, "%d", field.first + bit.index);
    }
    return name;
}

static bool bit_find(const frame_format *format, const char *name, frame_bit *bit)
{
    for (unsigned index = 0; index < FIELD_PADDING; index++) {
        const frame_field field = field_of(format, index);
        if (field.count == 0 || !text_starts_with(name, field.name)) {
            continue;
        }
        const char *const digits = name + strlen(field.name);
        int64_t number = field.first;
        if (field.count == 1
                ? *digits == '\0'
                : parse_integer(digits, field.first, field.first + field.count - 1, &number)) {
            *bit = (frame_bit){(uint8_t)index, (uint16_t)(number - field.first)};
            return true;
        }
    }
    return false;
}

bool frame_bits_find(const frame_format *format, const char *name, frame_bit *first,
                     frame_bit *last)
{
    const char *const dash = strchr(name, '-');
    pin_name start = {""};

    append_text(start.text, sizeof start.text, "%.*s", (int)strcspn(name, "-"), name);
    return bit_find(format, start.text, first) && bit_find(format, dash ? dash + 1 : name, last) &&
           first->field == last->field;
}

unsigned layout_run(const frame_format *format, const bit_string *string, unsigned position,
                    unsigned dd, pin_name *text)
{
    const frame_bit *const run = &string->bits[position];
    const unsigned room = string->length - position;
    const int stride = room > 1 && run[1].index < run[0].index ? -1 : 1;
    unsigned length = 1;

    while (length < room && run[length].field == run->field &&
           (run->field >= FIELD_PADDING || run[length].index == run[length - 1].index + stride)) {
        length++;
    }
    text->text[0] = '\0';
    if (run->field == FIELD_DD) {
        *text = direction_text(dd, length);
    } else if (run->field >= FIELD_PADDING) {
        append_text(text->text, sizeof text->text, "%c*%u", run->field == FIELD_PADDING ? '0' : 'X',
                    length);
    } else {
        append_text(text->text, sizeof text->text, "%s%s%s", frame_bit_name(format, run[0]).text,
                    length > 1 ? "-" : "",
                    length > 1 ? frame_bit_name(format, run[length - 1]).text : "");
    }
    return length;
}

const char *layout_advice(const layout *layout)
{
    return layout->confirmed ? " Either the firmware or the layout is wrong."
                             : " The layout is unconfirmed and may be at fault: compare "
                               "`segsim layout` with the datasheet's figure.";
}
