#include "frontend/run/describe.h"

#include "sim/layout.h"

enum { PIXELS_NAMED = 8 };

text_line describe_display(const chip_status *status)
{
    text_line line = line_of("display %s", display_state_name(status->display));

    if (status->display != DISPLAY_ON) {
        return line;
    }
    if (status->all_off) {
        line_add(&line, " with all segments off");
    }
    if (status->commons == 1) {
        line_add(&line, ", static");
    } else {
        line_add(&line, ", 1/%d duty, 1/%d bias", status->commons, status->bias);
    }
    line_add(&line, ", %s inversion, %s, %s", status->frame_inversion ? "frame" : "line",
             status->frame_millihertz ? frequency_text(status->frame_millihertz).text : "no clock",
             voltage_text(status->span_uv).text);
    return line;
}

text_line describe_pin(const pin_status *pin)
{
    if (pin->function == FUNCTION_INPUT || pin->function == FUNCTION_COMMON ||
        pin->function == FUNCTION_UNKNOWN) {
        return line_of("%s", pin_function_name(pin->function));
    }
    if (pin->millihertz != 0) {
        return line_of("%sPWM %.2f%% at %s",
                       pin->function == FUNCTION_PWM_PASSED ? "external " : "", 100 * pin->duty,
                       frequency_text(pin->millihertz).text);
    }
    if (text_starts_with(pin->role.text, "LED")) {
        return line_of("%s", pin->duty > 0 ? "on" : "off");
    }
    return line_of("%s", pin->duty > 0 ? "high" : "low");
}

text_line describe_ram_bit(const part *part, const chip_status *status, pixel_id pixel)
{
    const unsigned segment = pixel_segment(pixel);
    const unsigned common = pixel_common(pixel);
    const char *const value = pixel_in(&status->ram, pixel) ? "= 1" : "= 0";
    const char *const content = pixel_in(&status->ram_known, pixel) ? value : "is unknown";
    unsigned index;

    if (!part->family->frames) {
        return line_of("address %02Xh, bit %u of the nibble %s", segment, 3 - common, content);
    }
    if (display_bit_find(part->family->frames, status->ram_duty, pixel, &index)) {
        return line_of("D%u %s", index + 1, content);
    }
    return line_of("no bit at this duty");
}

text_line describe_command(const decoded_command *command)
{
    return line_of("%s %s (at %s)", command->name, command->meaning,
                   time_text(command->time_ps).text);
}

text_line describe_pixels(const part *part, const pixel_set *set)
{
    text_line line = {""};
    int count = 0;

    for (unsigned index = 0; index < MAX_PIXELS; index++) {
        const pixel_id pixel = (pixel_id)index;
        if (pixel_in(set, pixel) && count++ < PIXELS_NAMED) {
            line_add(&line, "%s%s", count > 1 ? ", " : "", pixel_name(part, pixel).text);
        }
    }
    if (count > PIXELS_NAMED) {
        line_add(&line, " and %d more", count - PIXELS_NAMED);
    }
    return line;
}

text_line describe_keys(key_set keys)
{
    text_line line = {""};

    for (unsigned key = 0; key < MAX_KEYS; key++) {
        if (bit(keys, key)) {
            line_add(&line, "%sKD%u", line.text[0] ? " " : "", key + 1);
        }
    }
    return keys != 0 ? line : line_of("no key");
}
