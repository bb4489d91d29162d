#include "models/sce/pin_functions.h"

#include <assert.h>

/* "Control Data Functions", under P. While P is unknown, every pin that can be a port is counted.
 */
unsigned sce_port_count(const sce_chip *self)
{
    const unsigned most = self->core.chip.setup->part->gpos.count;

    if (!control_known(self, P)) {
        return most;
    }
    return self->control[P] <= most ? self->control[P] : traits_of(self)->ports_past_the_last;
}

/* BU97601, the last table of "Control Data Functions" 13. Only the first six ports have a PWM of
 * their own, and a PG bit. BU91510 has just those six, and no EP. */
port_kind sce_port_kind(const sce_chip *self, unsigned port)
{
    const bool has_pwm = port < PWM_CHANNELS;

    assert(port < self->core.chip.setup->part->gpos.count);
    if (!control_known(self, P) || (has_pwm && !control_known(self, PG))) {
        return PORT_UNKNOWN;
    }
    if (has_pwm && bit(self->control[PG], port)) {
        return PORT_GPO;
    }
    if (!control_known(self, EP)) {
        return PORT_UNKNOWN;
    }
    if (bit(self->control[EP], port)) {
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

/* BU97601, "Control Data Functions" 1: KM is how many lines, from KS1 up, are segments. */
uint8_t sce_key_lines(const sce_chip *self)
{
    const unsigned taken = control_known(self, KM) ? self->control[KM] : 0;
    return part_has_keys(self->core.chip.setup->part) ? (uint8_t)(0x1FU << taken) & 0x1F : 0;
}

/* "Control Data Functions", under OC and EP. [assumed] The KI pins are segments when KM selects no
 * keys. Pins that are inputs stay so under INHb and in power-saving. */
segment_set sce_input_pins(const sce_chip *self)
{
    const sce_traits *const traits = traits_of(self);
    segment_set pins = 0;

    if (self->control[OC]) {
        pins |= segment_bit(traits->clock_segment);
    }
    if (sce_has_port(self, PORT_PWMIN)) {
        pins |= segment_bit(traits->pwmin_segment);
    }
    if (sce_key_lines(self)) {
        pins |= SEGMENT_RANGE(KI1_SEGMENT, KI1_SEGMENT + KEY_COLUMNS - 1);
    }
    return pins;
}

segment_set sce_segment_pins(const sce_chip *self)
{
    const part *const part = self->core.chip.setup->part;
    const segment_set ports = group_segments(&part->gpos, sce_port_count(self));
    return part->segments & ~ports & ~((segment_set)sce_key_lines(self) << KS1_SEGMENT) &
           ~sce_input_pins(self);
}

segment_set sce_unknown_pins(const sce_chip *self)
{
    const part *const part = self->core.chip.setup->part;
    segment_set pins = 0;

    if (!control_known(self, P)) {
        pins |= group_segments(&part->gpos, part->gpos.count);
    }
    if (!control_known(self, KM)) {
        pins |= group_segments(&part->family->key_lines, KEY_LINES) |
                group_segments(&part->family->key_columns, KEY_COLUMNS);
    }
    return pins;
}
