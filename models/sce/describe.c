#include "models/sce/describe.h"

#include <assert.h>

#include "models/sce/pin_functions.h"

static void describe_pins(char *text, size_t size, unsigned pins, const char *function)
{
    for (unsigned left = pins; left != 0; left &= left - 1) {
        append_text(text, size, "%s%u", left == pins ? "P" : ",", lowest_bit(left) + 1);
    }
    append_text(text, size, "%s %s", pins ? "" : "none", function);
}

static void describe_rate(const sce_chip *self, char *text, size_t size, unsigned divider)
{
    const lcd_core *const core = &self->core;
    const int64_t clock =
        setting_of(self, ROLE_CLOCK) ? core->external.millihertz : chip_oscillator(&core->chip);
    append_text(text, size, "fosc/%u%s%s", divider, clock ? " = " : "",
                clock ? frequency_text(clock / divider).text : "");
}

static unsigned channel_of(const sce_traits *traits, unsigned field)
{
    unsigned channel = 0;

    while (traits->width_fields[channel] != field) {
        channel++;
    }
    return channel;
}

static void describe(const sce_chip *self, unsigned field, char *text, size_t size)
{
    static const struct {
        const char *zero, *other;
    } choices[ROLE_COUNT] = {
        [ROLE_INVERSION] = {.zero = "line inversion", .other = "frame inversion"},
        [ROLE_CLOCK] = {.zero = "internal oscillator", .other = "external clock"},
        [ROLE_SEGMENTS] = {.zero = "segments on", .other = "segments off"},
        [ROLE_SAVING] = {.zero = "normal mode", .other = "power-saving"},
        [ROLE_NONE] = {.zero = "no effect in segsim"},
    };
    const sce_traits *const traits = traits_of(self);
    const field_role role = traits->roles[field];
    const unsigned setting = (int)role < TABLE_ROLES ? setting_of(self, role) : 0;

    if (choices[role].zero) {
        append_text(text, size, "%s", setting == 0 ? choices[role].zero : choices[role].other);
    } else if (role == ROLE_KEYS) {
        append_text(text, size, "%u keys", traits->keys.columns * setting);
    } else if (role == ROLE_PORTS) {
        append_text(text, size, "%u port%s", setting, setting == 1 ? "" : "s");
    } else if (role == ROLE_BIAS) {
        append_text(text, size, "1/%u bias", setting);
    } else if (role == ROLE_DUTY) {
        append_text(text, size, "%s duty", traits->format.duties[self->duty].name);
    } else if (role == ROLE_FRAME_DIVIDER || role == ROLE_PWM_DIVIDER) {
        describe_rate(self, text, size, setting);
    } else if (role == ROLE_GPO_SELECT || role == ROLE_PWMIN_SELECT) {
        describe_pins(text, size, sce_selected_ports(self, role),
                      role == ROLE_GPO_SELECT ? "as GPO" : "from PWMIN");
    } else if (role == ROLE_CONTRAST) {
        append_text(text, size, "%s VDD", decimal_text(setting, 3).text);
    } else {
        append_text(text, size, "duty %u/%d", sce_pwm_steps(self, channel_of(traits, field)),
                    traits->pwm_steps);
    }
}

void sce_describe_control(const sce_chip *self, chip_status *status)
{
    for (unsigned field = 0; field < traits_of(self)->field_count; field++) {
        char text[64] = "";
        describe(self, field, text, sizeof text);
        status_register(status, traits_of(self)->format.fields[field].name,
                        field_known(self, field), self->control[field], "%s", text);
    }
}

/* "D1-D8=0110 1111": in the order sent, a segment to a group. */
static void add_display_run(const sce_chip *self, unsigned dd, unsigned position, unsigned length,
                            char *text, size_t size)
{
    const frame_bit *const places = self->core.chip.setup->layout->frames[self->duty][dd].bits;
    const unsigned commons = traits_of(self)->format.duties[self->duty].commons;

    for (unsigned i = position; i < position + length; i++) {
        const bool new_segment = i > position && commons > 1 &&
                                 places[i].index / commons != places[i - 1].index / commons;
        append_text(text, size, "%s%c", new_segment ? " " : "", "01??"[self->latches[dd][i]]);
    }
}

void sce_announce_frame(const sce_chip *self, unsigned dd)
{
    assert(dd < FRAME_COUNT);

    const frame_format *const format = &traits_of(self)->format;
    const bit_string *const frame = &self->core.chip.setup->layout->frames[self->duty][dd];
    char display[1024] = "";
    char control[1000] = "";

    uint32_t described = 0;

    for (unsigned position = 0, length; position < frame->length; position += length) {
        const unsigned field = frame->bits[position].field;
        pin_name run;
        length = layout_run(format, frame, position, dd, &run);
        if (field == FIELD_D) {
            append_text(display, sizeof display, "%s%s=", display[0] ? ", " : "", run.text);
            add_display_run(self, dd, position, length, display, sizeof display);
        } else if (field < CONTROL_FIELD_LIMIT && !bit(described, field)) {
            described |= UINT32_C(1) << field;
            append_text(control, sizeof control, "%s%s=", control[0] ? ", " : "",
                        format->fields[field].name);
            if (field_known(self, field)) {
                append_text(control, sizeof control, "%d (", self->control[field]);
                describe(self, field, control, sizeof control);
            }
            append_text(control, sizeof control, "%s", field_known(self, field) ? ")" : "?");
        }
    }
    chip_decoded(&self->core.chip, frame_name(self->core.chip.setup->layout, dd).text, "%s%s%s",
                 control, control[0] && display[0] ? ", " : "", display);
}
