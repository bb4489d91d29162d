#include "models/sce/pins.h"

#include "models/sce/describe.h"
#include "models/sce/keys.h"
#include "models/sce/pin_functions.h"
#include "models/sce/recorded_sdo.h"

static pixel_id first_display_bit(const sce_chip *self, unsigned segment)
{
    const frame_format *const format = &traits_of(self)->format;

    return pixel_at(segment,
                    format->last_common_first ? format->duties[self->duty].commons - 1U : 0);
}

/* "Control Data Functions", under P and BU: a GPO shows its segment's first display bit, and is the
 * only port that works in power-saving. INHb takes every port low ("Pin Description"). */
static cell port_level(const sce_chip *self, unsigned port)
{
    const lcd_core *const core = &self->core;
    const pixel_id first_bit =
        first_display_bit(self, group_segment(&core->chip.setup->part->gpos, port));
    const port_kind kind = sce_port_kind(self, port);

    if (core_inhibited(core)) {
        return CELL_LOW;
    }
    if (kind == PORT_GPO) {
        return pixel_in(&core->drive.ram.known, first_bit)
                   ? (cell)pixel_in(&core->drive.ram.value, first_bit)
                   : CELL_UNKNOWN;
    }
    if (kind == PORT_UNKNOWN || !role_known(self, ROLE_SAVING)) {
        return CELL_UNKNOWN;
    }
    if (is_saving(self)) {
        return CELL_LOW;
    }
    if (kind == PORT_PWMIN) {
        return (cell)wave_level(&self->pwmin, &core->chip);
    }
    return role_known(self, ROLE_PWM_DIVIDER) &&
                   field_known(self, traits_of(self)->width_fields[port])
               ? (cell)pwm_level(&self->pwm, core->clock.count, port)
               : CELL_UNKNOWN;
}

/* LC75854, page 18: in reset, a line that is high in every mode is high, and the others are
 * undefined until S0 and S1 arrive. [assumed] They then stand as in that mode. */
static cell key_line_in_reset(const sce_chip *self, unsigned line)
{
    const sce_traits *const traits = traits_of(self);
    const bool known = role_known(self, ROLE_SAVING);

    for (unsigned value = 0; value < COUNT_OF(traits->tables[ROLE_SAVING]); value++) {
        const unsigned mode = traits->tables[ROLE_SAVING][value];
        if (mode != 0 && !bit(mode, line) && (!known || value == role_value(self, ROLE_SAVING))) {
            return known ? CELL_LOW : CELL_UNKNOWN;
        }
    }
    return CELL_HIGH;
}

static cell key_line_level(const sce_chip *self, unsigned line)
{
    if (core_inhibited(&self->core)) {
        return CELL_LOW;
    }
    if (held_in_reset(self)) {
        return key_line_in_reset(self, line);
    }
    return role_known(self, ROLE_KEYS) && role_known(self, ROLE_SAVING)
               ? (cell)bit(key_scan_high_lines(&self->keys), line)
               : CELL_UNKNOWN;
}

static bool is_key_line(const sce_chip *self, unsigned line)
{
    return bit(sce_key_lines(self), line) ||
           !group_shares_pin(&self->core.chip.setup->part->family->key_lines, line);
}

/* A pin such as COM5/S78 has one level under both its names. */
static void join_shared_commons(const sce_chip *self, int32_t levels_uv[OUTPUT_COUNT])
{
    const lcd_drive *const drive = &self->core.drive;
    const unsigned in_use = drive_running(drive) ? drive->active.commons : drive->next.commons;

    for (unsigned common = 0; common < self->core.chip.setup->part->family->commons; common++) {
        const unsigned segment = traits_of(self)->common_segments[common];
        if (segment != NO_SEGMENT && common < in_use) {
            levels_uv[OUTPUT_SEG + segment] = levels_uv[OUTPUT_COM + common];
        } else if (segment != NO_SEGMENT) {
            levels_uv[OUTPUT_COM + common] = levels_uv[OUTPUT_SEG + segment];
        }
    }
}

void sce_outputs(const chip *chip, int32_t levels_uv[OUTPUT_COUNT])
{
    const sce_chip *const self = (const sce_chip *)chip;
    const part *const part = chip->setup->part;
    const int32_t volts_uv[] = {
        [CELL_LOW] = 0, [CELL_HIGH] = chip->vdd_uv, [CELL_UNKNOWN] = LEVEL_UNKNOWN};

    core_outputs(&self->core, levels_uv);
    if (!self->core.power.on) {
        return;
    }
    join_shared_commons(self, levels_uv);
    for (unsigned port = 0; port < sce_port_count(self); port++) {
        levels_uv[OUTPUT_SEG + group_segment(&part->gpos, port)] = volts_uv[port_level(self, port)];
    }
    for (segment_set left = sce_input_pins(self); left != 0; left &= left - 1) {
        const unsigned segment = lowest_segment(left);
        levels_uv[OUTPUT_SEG + segment] =
            segment_in(self->core.unknown_pins, segment) ? LEVEL_UNKNOWN : LEVEL_FLOATING;
    }
    for (unsigned line = 0; line < traits_of(self)->keys.lines; line++) {
        if (is_key_line(self, line)) {
            levels_uv[key_line_output(part, line)] = volts_uv[key_line_level(self, line)];
        }
    }
    const cell sdo = sce_sdo_level(self);
    levels_uv[OUTPUT_SDO] = sdo == CELL_HIGH ? LEVEL_FLOATING : volts_uv[sdo];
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
    /* Only a part that has PWM ports too calls its GPOs G1 and so on. */
    const bool is_g = sce_port_kind(self, port) == PORT_GPO && traits_of(self)->pwm_channels > 0;
    pin_status *const pin =
        status_pin(status, OUTPUT_SEG + group_segment(&core->chip.setup->part->gpos, port),
                   functions[kind], is_g ? "G" : "P", port + 1);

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
    const part_family *const family = self->core.chip.setup->part->family;
    const unsigned output = OUTPUT_SEG + segment;

    if (segment == traits_of(self)->clock_segment) {
        status_pin(status, output, FUNCTION_INPUT, family->clock_names[0], 0);
    } else if (segment == traits_of(self)->pwmin_segment) {
        status_pin(status, output, FUNCTION_INPUT, "PWMIN", 0);
    } else {
        status_pin(status, output, FUNCTION_INPUT, "KI",
                   segment - family->key_columns.first_segment + 1);
    }
}

static void describe_key_line(const sce_chip *self, unsigned line, chip_status *status)
{
    const unsigned output = key_line_output(self->core.chip.setup->part, line);
    const cell level = key_line_level(self, line);
    const pin_function function = level == CELL_UNKNOWN ? FUNCTION_UNKNOWN : FUNCTION_KEY_SCAN;
    pin_status *const pin = output >= OUTPUT_KS
                                ? status_pin(status, output, function, "", 0)
                                : status_pin(status, output, function, "KS", line + 1);

    pin->duty = level == CELL_HIGH;
}

/* A pixel on a common whose pin is a segment now has two segments' waveforms across it. */
static void describe_shared_common(const sce_chip *self, unsigned common, chip_status *status)
{
    const chip_setup *const setup = self->core.chip.setup;

    if (common < status->commons) {
        status_pin(status, OUTPUT_SEG + traits_of(self)->common_segments[common], FUNCTION_COMMON,
                   "COM", common + 1);
    } else if (status->display == DISPLAY_ON && setup->has_panel) {
        status->lit.rows[common] = 0;
        status->unknown.rows[common] = setup->panel_pixels.rows[common];
    }
}

void sce_status(const chip *chip, chip_status *status)
{
    const sce_chip *const self = (const sce_chip *)chip;

    core_status(&self->core, status);
    status->full_span_uv = chip->vdd_uv;
    status->ram_duty = self->duty;
    status->keys_seen = recorded_keys_down(self);
    for (unsigned common = 0; common < chip->setup->part->family->commons; common++) {
        if (traits_of(self)->common_segments[common] != NO_SEGMENT) {
            describe_shared_common(self, common, status);
        }
    }
    for (unsigned port = 0; port < sce_port_count(self); port++) {
        describe_port(self, port, status);
    }
    for (unsigned line = 0; line < traits_of(self)->keys.lines; line++) {
        if (is_key_line(self, line)) {
            describe_key_line(self, line, status);
        }
    }
    for (segment_set left = sce_input_pins(self); left != 0; left &= left - 1) {
        describe_input(self, lowest_segment(left), status);
    }
    const cell sdo = sce_sdo_level(self);
    status_pin(status, OUTPUT_SDO, sdo == CELL_UNKNOWN ? FUNCTION_UNKNOWN : FUNCTION_KEY_DATA, "",
               0)
        ->duty = sdo == CELL_HIGH;
    sce_describe_control(self, status);
}
