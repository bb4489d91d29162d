/* .bus scripts: frames written by field name. */
#include "traces/formats/script.h"

#include <stdlib.h>
#include <string.h>

static const frame_format *format_of(const script *script)
{
    return script->part->family->frames;
}

static unsigned duty_of(const script *script)
{
    return format_duty(format_of(script), script->control);
}

static const layout *layout_of(const script *script)
{
    return script->trace->options.setup->layout;
}

/* Sets a run of bits from as many 0s and 1s, or all of them from one. */
static bool set_bits(script *script, const char *name, frame_bit first, frame_bit last,
                     const char *digits)
{
    const frame_format *const format = format_of(script);
    const int count = abs(last.index - first.index) + 1;
    const size_t length = strlen(digits);

    if (digits[strspn(digits, "01")] != '\0' || (length != 1 && length != (size_t)count)) {
        return SCRIPT_FAIL(script, "%.30s takes %d bit%s, each 0 or 1, not '%.40s'", name, count,
                           count == 1 ? "" : "s", digits);
    }
    if (first.field == FIELD_D &&
        max64(first.index, last.index) >= display_bit_count(format, duty_of(script))) {
        return SCRIPT_FAIL(script, "%.30s does not exist at %s duty; set %s first", name,
                           format->duties[duty_of(script)].name,
                           format->fields[format->duty_field].name);
    }
    for (int i = 0; i < count; i++) {
        const unsigned index = (unsigned)(first.index + (last.index < first.index ? -i : i));
        const bool level = digits[length == 1 ? 0 : i] == '1';
        if (first.field == FIELD_D) {
            script->display[index] = level;
        } else {
            uint16_t *const value = &script->control[first.field];
            script->assigned |= UINT32_C(1) << first.field;
            *value = (uint16_t)with_bit(
                *value, field_bit_place(&format->fields[first.field], index), level);
        }
    }
    return true;
}

static bool set_field(script *script, unsigned field, const char *text)
{
    const frame_field *const about = &format_of(script)->fields[field];
    const int base = radix_of(text);
    const char *const digits = text + (base == 10 ? 0 : 2);
    char *end;
    const unsigned long value = strtoul(digits, &end, base);

    /* "FC=010" could be two or ten. */
    if (end == digits || *end || value >= bit_mask(about->count) ||
        (base == 10 && text[0] == '0' && text[1])) {
        return SCRIPT_FAIL(script, "%s takes a number from 0 to %u (binary as 0b...), not '%.40s'",
                           about->name, (1U << about->count) - 1, text);
    }
    script->control[field] = (uint16_t)value;
    script->assigned |= UINT32_C(1) << field;
    return true;
}

/* The display bits of "S5.COM2", or of "S5" from COM1 up, at the present duty. */
static bool display_bits_find(const script *script, const char *name, frame_bit *first,
                              frame_bit *last)
{
    const frame_format *const format = format_of(script);
    const unsigned duty = duty_of(script);
    const bool one_pixel = strchr(name, '.') != NULL;
    char whole[32] = "";
    unsigned ends[2];
    pixel_id pixel;

    append_text(whole, sizeof whole, one_pixel ? "%s" : "%s.COM1", name);
    if (!pixel_find(script->part, whole, &pixel)) {
        return false;
    }
    const pixel_id top = pixel_at(pixel_segment(pixel), format->duties[duty].commons - 1U);
    if (!display_bit_find(format, duty, pixel, &ends[0]) ||
        !display_bit_find(format, duty, one_pixel ? pixel : top, &ends[1])) {
        return false;
    }
    *first = (frame_bit){.field = FIELD_D, .index = (uint16_t)ends[0]};
    *last = (frame_bit){.field = FIELD_D, .index = (uint16_t)ends[1]};
    return true;
}

/* Sanyo's datasheets have a control bit S1 as well as a pin S1. Several digits can only mean the
 * pin. */
static bool set_pin(script *script, const char *name, frame_bit first, frame_bit last,
                    const char *digits)
{
    frame_bit control;

    if (strlen(digits) == 1 && frame_bits_find(format_of(script), name, &control, &control)) {
        return SCRIPT_FAIL(
            script,
            "%.30s is both a control bit and a pin; set the whole field, as in %s=0, "
            "or give the pin a digit for each common",
            name, format_of(script)->fields[control.field].name);
    }
    return set_bits(script, name, first, last, digits);
}

static bool assign(script *script, char *value)
{
    const frame_format *const format = format_of(script);
    const char *const name = text_split(&value, '=');
    frame_bit first;
    frame_bit last;

    if (!value) {
        return SCRIPT_FAIL(script, "a frame's fields are written NAME=VALUE, not '%.40s'", name);
    }
    for (unsigned field = 0; field < CONTROL_FIELD_LIMIT; field++) {
        if (format->fields[field].count > 0 && text_equal(name, format->fields[field].name)) {
            return set_field(script, field, value);
        }
    }
    if (display_bits_find(script, name, &first, &last)) {
        return set_pin(script, name, first, last, value);
    }
    if (frame_bits_find(format, name, &first, &last) && first.field <= FIELD_D) {
        return set_bits(script, name, first, last, value);
    }
    return SCRIPT_FAIL(script, "%s has no field '%.40s' at %s duty; see `segsim layout %s`",
                       script->part->name, name, format->duties[duty_of(script)].name,
                       part_argument(script->part));
}

static bool send_frame(script *script, unsigned dd)
{
    const bit_string *const frame = &layout_of(script)->frames[duty_of(script)][dd];

    script_select(script, format_of(script)->write_code);
    uint32_t byte = 0;
    unsigned count = 0;
    for (const frame_bit *place = frame->bits; place < frame->bits + frame->length; place++) {
        bool level = false;
        if (place->field == FIELD_D) {
            level = script->display[place->index];
        } else if (place->field == FIELD_DD) {
            level = bit(dd, layout_of(script)->dd_bits - 1U - place->index);
        } else if (place->field < CONTROL_FIELD_LIMIT) {
            level = bit(script->control[place->field],
                        field_bit_place(&format_of(script)->fields[place->field], place->index));
        }
        byte |= (uint32_t)level << count++;
        if (count == 8) {
            master_bits(&script->master, byte, count);
            byte = count = 0;
        }
    }
    master_bits(&script->master, byte, count);
    return script_release(script);
}

/* The frame that "01" names at the present duty, or -1. */
static int frame_named(const script *script, const char *digits)
{
    const layout *const layout = layout_of(script);

    for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
        if (bit(layout_frames_at(layout, duty_of(script)), dd) &&
            text_equal(frame_name(layout, dd).text, line_of("DD=%s", digits).text)) {
            return (int)dd;
        }
    }
    return -1;
}

static bool send_in_order(script *script, char *order)
{
    if (strlen(order) > strlen("00,01,10,11")) {
        return SCRIPT_FAIL(script, "DD takes at most four frames");
    }
    while (order && !text_equal(order, "none")) {
        const int dd = frame_named(script, text_split(&order, ','));
        if (dd < 0) {
            return SCRIPT_FAIL(script,
                               "DD takes frames in the order to send them, such as 01,00, or none; "
                               "`segsim layout %s` has this part's",
                               part_argument(script->part));
        }
        if (!send_frame(script, (unsigned)dd)) {
            return false;
        }
    }
    return true;
}

static bool send_all(script *script)
{
    const unsigned frames = layout_frames_at(layout_of(script), duty_of(script));

    for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
        if (bit(frames, dd) && !send_frame(script, dd)) {
            return false;
        }
    }
    return true;
}

bool script_frame(script *script, char *rest)
{
    char *order = NULL;

    if (!format_of(script)) {
        return SCRIPT_FAIL(
            script, "frames are for BU91510, BU97601 and the other SCE parts, not %s; check --chip",
            script->part->name);
    }
    for (char *word = script_word(&rest); word; word = script_word(&rest)) {
        if (script_setting(word, "DD")) {
            order = word + strlen("DD=");
        } else if (!assign(script, word)) {
            return false;
        }
    }
    return order ? send_in_order(script, order) : send_all(script);
}

/* Frames that were written in hex have set whatever they held. */
static void adopt_chips_state(script *script)
{
    const frame_format *const format = format_of(script);
    chip_status status;

    sim_status(script->chip, &status);
    for (unsigned field = 0; field < status.register_count; field++) {
        if (status.registers[field].value >= 0 && sim_chip(script->chip)->tally.commands > 0) {
            script->control[field] = (uint16_t)status.registers[field].value;
            script->assigned |= UINT32_C(1) << field;
        }
    }
    for (unsigned index = 0; index < display_bit_count(format, duty_of(script)); index++) {
        script->display[index] =
            pixel_in(&status.ram, display_bit_pixel(format, duty_of(script), index));
    }
    script->sent_bytes = false;
}

static void suit_glass(script *script)
{
    chip_setup setup = *script->trace->options.setup;
    uint16_t control[CONTROL_FIELD_LIMIT];

    memcpy(control, script->control, sizeof control);
    panel_configure(script->panel, &setup);
    script->part->family->model->suit_glass(&setup, control);
    for (unsigned field = 0; field < CONTROL_FIELD_LIMIT; field++) {
        if (!bit(script->assigned, field)) {
            script->control[field] = control[field];
        }
    }
}

bool script_show_in_frames(script *script, const pixel_change *change)
{
    const frame_format *const format = format_of(script);

    if (script->sent_bytes) {
        adopt_chips_state(script);
    }
    suit_glass(script);
    for (unsigned number = 0; number < MAX_PIXELS; number++) {
        const pixel_id pixel = (pixel_id)number;
        unsigned index;
        if (!pixel_in(&change->touched, pixel)) {
            continue;
        }
        if (!display_bit_find(format, duty_of(script), pixel, &index)) {
            return SCRIPT_FAIL(script, "the panel's pixel %s has no display bit at %s duty",
                               pixel_name(script->part, pixel).text,
                               format->duties[duty_of(script)].name);
        }
        script->display[index] = pixel_in(&change->lit, pixel);
    }
    return send_all(script);
}
