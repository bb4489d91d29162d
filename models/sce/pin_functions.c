#include "models/sce/pin_functions.h"

#include <assert.h>

/* "Control Data Functions", under P. While P is unknown, every pin that can be a port is counted.
 * In reset they are all segments (LC75854, page 18). */
unsigned sce_port_count(const sce_chip *self)
{
    if (held_in_reset(self)) {
        return 0;
    }
    return role_known(self, ROLE_PORTS) ? setting_of(self, ROLE_PORTS)
                                        : self->core.chip.setup->part->gpos.count;
}

unsigned sce_selected_ports(const sce_chip *self, field_role role)
{
    const unsigned field = traits_of(self)->field_of[role];

    if (field == NO_FIELD) {
        return 0;
    }
    const frame_field *const about = &traits_of(self)->format.fields[field];
    unsigned ports = 0;
    for (unsigned port = 0; about->first_is_msb && port < about->count; port++) {
        ports |= (unsigned)bit(self->control[field], field_bit_place(about, port)) << port;
    }
    return about->first_is_msb ? ports : self->control[field];
}

/* BU97601, the last table of "Control Data Functions" 13. Only the first ports have a PWM of their
 * own, and a PG bit. */
port_kind sce_port_kind(const sce_chip *self, unsigned port)
{
    const bool has_pwm = port < traits_of(self)->pwm_channels;

    assert(port < self->core.chip.setup->part->gpos.count);
    if (!role_known(self, ROLE_PORTS) || (has_pwm && !role_known(self, ROLE_GPO_SELECT))) {
        return PORT_UNKNOWN;
    }
    if (has_pwm && bit(sce_selected_ports(self, ROLE_GPO_SELECT), port)) {
        return PORT_GPO;
    }
    if (!role_known(self, ROLE_PWMIN_SELECT)) {
        return PORT_UNKNOWN;
    }
    if (bit(sce_selected_ports(self, ROLE_PWMIN_SELECT), port)) {
        return PORT_PWMIN;
    }
    return has_pwm ? PORT_PWM : PORT_GPO;
}

bool sce_has_port(const sce_chip *self, port_kind kind)
{
    for (unsigned port = 0; port < sce_port_count(self); port++) {
        if (sce_port_kind(self, port) == kind) {
            return true;
        }
    }
    return false;
}

/* BU97601, "Control Data Functions" 1: KM gives the first lines over to the segments. */
uint8_t sce_key_lines(const sce_chip *self)
{
    const unsigned all = traits_of(self)->keys.lines;
    const unsigned scanning = role_known(self, ROLE_KEYS) ? setting_of(self, ROLE_KEYS) : all;

    return held_in_reset(self) ? 0 : (uint8_t)((1U << all) - (1U << (all - scanning)));
}

static segment_set pin_of(unsigned segment)
{
    return segment == NO_SEGMENT ? 0 : segment_bit(segment);
}

/* "Control Data Functions", under OC and EP. [assumed] The KI pins are segments when KM selects no
 * keys. Pins that are inputs stay so under INHb and in power-saving. */
segment_set sce_input_pins(const sce_chip *self)
{
    const sce_traits *const traits = traits_of(self);
    const pin_group *const columns = &self->core.chip.setup->part->family->key_columns;
    segment_set pins = 0;

    if (setting_of(self, ROLE_CLOCK) != 0) {
        pins |= pin_of(traits->clock_segment);
    }
    if (sce_has_port(self, PORT_PWMIN)) {
        pins |= pin_of(traits->pwmin_segment);
    }
    if (sce_key_lines(self)) {
        pins |= group_segments(columns, columns->count);
    }
    return pins;
}

segment_set sce_segment_pins(const sce_chip *self)
{
    const part *const part = self->core.chip.setup->part;
    const pin_group *const lines = &part->family->key_lines;
    const segment_set ports = group_segments(&part->gpos, sce_port_count(self));
    const segment_set scanning =
        group_segments(lines, lines->count) &
        ~group_segments(lines, lines->count - count_bits(sce_key_lines(self)));

    return part->segments & ~ports & ~scanning & ~sce_input_pins(self) &
           ~traits_of(self)->format.duties[self->duty].as_commons;
}

segment_set sce_unknown_pins(const sce_chip *self)
{
    const part *const part = self->core.chip.setup->part;
    const part_family *const family = part->family;
    segment_set pins = 0;

    if (!role_known(self, ROLE_PORTS)) {
        pins |= group_segments(&part->gpos, part->gpos.count);
    }
    if (!role_known(self, ROLE_KEYS)) {
        pins |= group_segments(&family->key_lines, family->key_lines.count) |
                group_segments(&family->key_columns, family->key_columns.count);
    }
    return held_in_reset(self) ? 0 : pins;
}
