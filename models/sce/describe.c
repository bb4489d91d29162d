#include "models/sce/describe.h"

#include <assert.h>
#include <stdio.h>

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
        self->control[OC] ? core->external.millihertz : chip_oscillator(&core->chip);
    append_text(text, size, "fosc/%u%s%s", divider, clock ? " = " : "",
                clock ? frequency_text(clock / divider).text : "");
}

static void describe(const sce_chip *self, control_field field, char *text, size_t size)
{
    static const struct {
        const char *zero, *other;
    } choices[CONTROL_COUNT] = {
        [FL] = {.zero = "line inversion", .other = "frame inversion"},
        [DR] = {.zero = "1/3 bias", .other = "1/2 bias"},
        [OC] = {.zero = "internal oscillator", .other = "external clock"},
        [SC] = {.zero = "segments on", .other = "segments off"},
        [BU] = {.zero = "normal mode", .other = "power-saving"},
    };
    const sce_traits *const traits = traits_of(self);
    const unsigned value = self->control[field];

    if (choices[field].zero) {
        append_text(text, size, "%s", value == 0 ? choices[field].zero : choices[field].other);
    } else if (field == KM) {
        append_text(text, size, "%u keys", KEY_COLUMNS * count_bits(sce_key_lines(self)));
    } else if (field == P) {
        append_text(text, size, "%u port%s", sce_port_count(self),
                    sce_port_count(self) == 1 ? "" : "s");
    } else if (field == DT) {
        append_text(text, size, "%s duty", traits->format.duties[self->duty].name);
    } else if (field == FC || field == PF) {
        describe_rate(self, text, size,
                      field == FC ? sce_frame_divider(self) : sce_pwm_period(self));
    } else if (field == PG || field == EP) {
        describe_pins(text, size, value, field == PG ? "as GPO" : "from PWMIN");
    } else if (field == CT) {
        append_text(text, size, "%s VDD", decimal_text(1000 - 25 * (int)value, 3).text);
    } else {
        append_text(text, size, "duty %u/%d", sce_pwm_steps(self, field - W1), traits->pwm_steps);
    }
}

void sce_describe_control(const sce_chip *self, chip_status *status)
{
    for (control_field field = 0; field < CONTROL_COUNT; field++) {
        const frame_field *const about = &traits_of(self)->format.fields[field];
        char text[64] = "";
        if (about->count > 0) {
            describe(self, field, text, sizeof text);
            status_register(status, about->name, control_known(self, field), self->control[field],
                            "%s", text);
        }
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
    char name[8];
    uint32_t described = 0;

    for (unsigned position = 0, length; position < frame->length; position += length) {
        const unsigned field = frame->bits[position].field;
        pin_name run;
        length = layout_run(format, frame, position, dd, &run);
        if (field == FIELD_D) {
            append_text(display, sizeof display, "%s%s=", display[0] ? ", " : "", run.text);
            add_display_run(self, dd, position, length, display, sizeof display);
        } else if (field < CONTROL_COUNT && !bit(described, field)) {
            described |= UINT32_C(1) << field;
            append_text(control, sizeof control, "%s%s=", control[0] ? ", " : "",
                        format->fields[field].name);
            if (control_known(self, field)) {
                append_text(control, sizeof control, "%d (", self->control[field]);
                describe(self, field, control, sizeof control);
            }
            append_text(control, sizeof control, "%s", control_known(self, field) ? ")" : "?");
        }
    }
    snprintf(name, sizeof name, "DD=%d%d", bit(dd, 1), bit(dd, 0));
    chip_decoded(&self->core.chip, name, "%s%s%s", control, control[0] && display[0] ? ", " : "",
                 display);
}
