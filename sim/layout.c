/* The names of a frame's bits. */
#include "sim/layout.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

unsigned format_duty(const frame_format *format, unsigned selector)
{
    unsigned duty = 0;
    while (duty + 1 < format->duty_count && format->duties[duty].selector != selector) {
        duty++;
    }
    return duty;
}

static frame_field field_of(const frame_format *format, unsigned field)
{
    const uint8_t keys = format->key_count;

    switch (field) {
    case FIELD_D:
        return (frame_field){.name = "D",
                             .count = (uint8_t)(format->segment_count * format->duties[0].commons),
                             .first = 1};
    case FIELD_KD:
        return (frame_field){.name = "KD", .count = keys, .first = 1};
    case FIELD_PA:
        return (frame_field){.name = "PA", .count = keys > 0};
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
            *bit = (frame_bit){(uint8_t)index, (uint8_t)(number - field.first)};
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
           (run->field == FIELD_PADDING || run[length].index == run[length - 1].index + stride)) {
        length++;
    }
    text->text[0] = '\0';
    if (run->field == FIELD_DD) {
        append_text(text->text, sizeof text->text, "DD=%d%d", bit(dd, 1), bit(dd, 0));
    } else if (run->field == FIELD_PADDING) {
        append_text(text->text, sizeof text->text, "0*%u", length);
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
