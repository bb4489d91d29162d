#include "models/bu97981/refresh.h"

#include <assert.h>

#include "models/blocks/core_checks.h"
#include "models/bu97981/current.h"
#include "models/bu97981/registers.h"
#include "models/bu97981/supply.h"

/* "Oscillation Frequency Characteristics", fCLK. */
static const frequency_limit clkin_limit = {
    .id = FINDING_FCLK, .min_millihertz = 0, .max_millihertz = HERTZ(4000000)};

/* By BLKSET. "Blink Set" gives 1.6, 2.0, 2.6 and 4.0 Hz; the counts of display clocks are
 * [assumed]. */
static const int64_t clocks_per_blink[] = {0, 0, 0, 0, 12800, 10240, 7680, 5120};

/* "About the PWM frequency and PWM H width calculation": a period is 255 or 4,095 clocks, by
 * OUTSET2's P2, and the width is the value set. At 8 bits, P11 to P8 are ignored. [assumed] The
 * duty follows from those two, although its formula there divides by 256 or 4,096. */
static void refresh_pwm(bu97981 *self)
{
    const oscset_mode mode = bu97981_clock_mode(self);
    const bool reaches_a_pin =
        bu97981_led_count(self) > 0 || self->core.chip.setup->part->has_pwmout;
    const uint16_t steps = bit(self->registers[OUTSET2], 2) ? 0xFF : 0xFFF;
    const pwm_setting setting = {
        .period = mode >= CLOCK_INTERNAL_PWM ? steps : 0,
        .high = {[CHANNEL_PWM1] = (uint16_t)(self->registers[PWM1SET] & steps),
                 [CHANNEL_PWM2] = (uint16_t)(self->registers[PWM2SET] & steps)},
    };

    core_select_clock(&self->core, &self->pwm_clock, mode == CLOCK_EXTERNAL_PWM,
                      mode == CLOCK_INTERNAL_PWM ? chip_oscillator(&self->core.chip) : 0);
    self->core.clock_needed_for =
        mode == CLOCK_EXTERNAL_PWM && reaches_a_pin
            ? "OSCSET has the PWM count it. Supply the clock, or declare its "
              "frequency with --clock."
            : NULL;
    pwm_set(&self->pwm, self->pwm_clock.count, &setting);
    wave_check_frequency(&self->core.external, &self->core.chip,
                         mode == CLOCK_PASSED || mode == CLOCK_EXTERNAL_PWM, &clkin_limit);
}

static segment_set unknown_pins(const bu97981 *self)
{
    const part *const part = self->core.chip.setup->part;

    return group_segments(&part->gpos, register_known(self, OUTSET1) ? 0 : part->gpos.count) |
           group_segments(&part->leds, register_known(self, OUTSET2) ? 0 : part->leds.count);
}

void bu97981_refresh(bu97981 *self)
{
    const uint16_t drive_settings =
        1 << DISCTL | 1 << BLKSET | 1 << OSCSET | 1 << REGSET | 1 << PIXELS;
    lcd_core *const core = &self->core;
    const part *const part = core->chip.setup->part;
    const int32_t regulator_uv = bu97981_regulator_uv(self);
    drive_setting setting = bu97981_drive_setting(self);

    assert(self->registers[BLKSET] < COUNT_OF(clocks_per_blink));
    if (!display_is_on(self)) {
        setting.clocks_per_frame = 0;
    }
    core_select_clock(core, &core->clock, false, chip_oscillator(&core->chip) / 2);
    core_set_drive(core, &setting);
    drive_set_blink(&core->drive, core->clock.count, clocks_per_blink[self->registers[BLKSET]]);
    core->drive.override = (drive_override)self->registers[PIXELS];
    core->top_uv = (int32_t)min64(core->chip.vlcd_uv, regulator_uv ? regulator_uv : INT32_MAX);
    core->segments = part->segments & ~group_segments(&part->gpos, bu97981_gpo_count(self)) &
                     ~group_segments(&part->leds, bu97981_led_count(self));
    core->unknown_pins = unknown_pins(self);
    core->unknown =
        !register_known(self, MODESET) || ((display_is_on(self) || drive_running(&core->drive)) &&
                                           (self->unknown & drive_settings) != 0);
    core->current = bu97981_current(self);
    refresh_pwm(self);
    bu97981_watch_supplies(self);
    core_review(core);
}
