#include "models/sce/pins.h"

#include "models/sce/describe.h"
#include "models/sce/keys.h"
#include "models/sce/pin_functions.h"

/* "Control Data Functions", under P and BU: a GPO shows its segment's first display bit, and is the
 * only port that works in power-saving. INHb takes every port low ("Pin Description"). */
static cell port_level(const sce_chip *self, unsigned port)
{
    const lcd_core *const core = &self->core;
    const pixel_id first_bit = pixel_at(group_segment(&core->chip.setup->part->gpos, port), 0);
    const port_kind kind = sce_port_kind(self, port);

    if (core_inhibited(core)) {
        return CELL_LOW;
    }
    if (kind == PORT_GPO) {
        return pixel_in(&core->drive.ram.known, first_bit)
                   ? (cell)pixel_in(&core->drive.ram.value, first_bit)
                   : CELL_UNKNOWN;
    }
    if (kind == PORT_UNKNOWN || !control_known(self, BU)) {
        return CELL_UNKNOWN;
    }
    if (is_saving(self)) {
        return CELL_LOW;
    }
    if (kind == PORT_PWMIN) {
        return (cell)wave_level(&self->pwmin, &core->chip);
    }
    return control_known(self, PF) && control_known(self, W1 + port)
               ? (cell)pwm_level(&self->pwm, core->clock.count, port)
               : CELL_UNKNOWN;
}

static cell key_line_level(const sce_chip *self, unsigned line)
{
    const bool known =
        core_inhibited(&self->core) || (control_known(self, KM) && control_known(self, BU));
    return known ? (cell)bit(key_scan_high_lines(&self->keys), line) : CELL_UNKNOWN;
}

void sce_outputs(const chip *chip, int32_t levels_uv[OUTPUT_COUNT])
{
    const sce_chip *const self = (const sce_chip *)chip;
    const int32_t volts_uv[] = {
        [CELL_LOW] = 0, [CELL_HIGH] = chip->vdd_uv, [CELL_UNKNOWN] = LEVEL_UNKNOWN};

    core_outputs(&self->core, levels_uv);
    if (!self->core.power.on) {
        return;
    }
    for (unsigned port = 0; port < sce_port_count(self); port++) {
        levels_uv[OUTPUT_SEG + group_segment(&chip->setup->part->gpos, port)] =
            volts_uv[port_level(self, port)];
    }
    for (unsigned line = 0; line < KEY_LINES; line++) {
        if (bit(sce_key_lines(self), line)) {
            levels_uv[OUTPUT_SEG + KS1_SEGMENT + line] = volts_uv[key_line_level(self, line)];
        }
    }
    for (segment_set left = sce_input_pins(self); left != 0; left &= left - 1) {
        levels_uv[OUTPUT_SEG + lowest_segment(left)] = LEVEL_FLOATING;
    }
    for (unsigned column = 0; column < KEY_COLUMNS && !control_known(self, KM); column++) {
        levels_uv[OUTPUT_SEG + KI1_SEGMENT + column] = LEVEL_UNKNOWN;
    }
    levels_uv[OUTPUT_SDO] = sce_sdo_is_low(self) ? 0 : LEVEL_FLOATING;
}

static void describe_port(const sce_chip *self, unsigned port, chip_status *status)
{
    static const pin_function functions[] = {
        [PORT_GPO] = FUNCTION_GPO,
        [PORT_PWM] = FUNCTION_PWM,
        [PORT_PWMIN] = FUNCTION_PWM_PASSED,
        [PORT_UNKNOWN] = FUNCTION_UNKNOWN,
    };
    const lcd_core *const core = &self->core;
    const cell level = port_level(self, port);
    const port_kind kind = level == CELL_UNKNOWN ? PORT_UNKNOWN : sce_port_kind(self, port);
    pin_status *const pin =
        status_pin(status, OUTPUT_SEG + group_segment(&core->chip.setup->part->gpos, port),
                   functions[kind], sce_port_kind(self, port) == PORT_GPO ? "G" : "P", port + 1);

    pin->duty = level == CELL_HIGH;
    if (kind == PORT_PWM) {
        pwm_describe(&self->pwm, core->clock.count, port, core_clock_millihertz(core),
                     core_input_ended(core), pin);
    } else if (kind == PORT_PWMIN && !core_inhibited(core) && !is_saving(self)) {
        wave_describe(&self->pwmin, &core->chip, pin);
    }
}

static void describe_input(const sce_chip *self, unsigned segment, chip_status *status)
{
    const unsigned output = OUTPUT_SEG + segment;

    if (segment == traits_of(self)->clock_segment) {
        status_pin(status, output, FUNCTION_INPUT,
                   self->core.chip.setup->part->family->clock_names[0], 0);
    } else if (segment == traits_of(self)->pwmin_segment) {
        status_pin(status, output, FUNCTION_INPUT, "PWMIN", 0);
    } else {
        status_pin(status, output, FUNCTION_INPUT, "KI", segment - KI1_SEGMENT + 1);
    }
}

void sce_status(const chip *chip, chip_status *status)
{
    const sce_chip *const self = (const sce_chip *)chip;

    core_status(&self->core, status);
    status->full_span_uv = chip->vdd_uv;
    status->ram_commons = traits_of(self)->format.duties[self->duty].commons;
    for (unsigned port = 0; port < sce_port_count(self); port++) {
        describe_port(self, port, status);
    }
    for (unsigned line = 0; line < KEY_LINES; line++) {
        const cell level = key_line_level(self, line);
        if (bit(sce_key_lines(self), line)) {
            status_pin(status, OUTPUT_SEG + KS1_SEGMENT + line,
                       level == CELL_UNKNOWN ? FUNCTION_UNKNOWN : FUNCTION_KEY_SCAN, "KS", line + 1)
                ->duty = level == CELL_HIGH;
        }
    }
    for (segment_set left = sce_input_pins(self); left != 0; left &= left - 1) {
        describe_input(self, lowest_segment(left), status);
    }
    status_pin(status, OUTPUT_SDO, FUNCTION_KEY_DATA, "", 0)->duty = !sce_sdo_is_low(self);
    sce_describe_control(self, status);
}
