#include "models/bu97981/pins.h"

#include "models/bu97981/registers.h"

/* LED1 has PWM1. LED2, LED3 and PWMOUT share PWM2 (the sections on PWM1SET and PWM2SET). */
static unsigned channel_of(unsigned led)
{
    return led == 0 ? CHANNEL_PWM1 : CHANNEL_PWM2;
}

static bool pwm_known(const bu97981 *self, unsigned channel)
{
    return register_known(self, OSCSET) &&
           (bu97981_clock_mode(self) < CLOCK_INTERNAL_PWM ||
            (register_known(self, OUTSET2) &&
             register_known(self, channel == CHANNEL_PWM1 ? PWM1SET : PWM2SET)));
}

static bool gpo_known(const bu97981 *self, unsigned gpo)
{
    return register_known(self, OUTSET1) && !bit(self->unknown_gpo_bytes, gpo / 8);
}

/* INHb low leaves an LED pin open (table 1). [assumed] Otherwise it sinks while its PWM is high, or
 * CLKIN if that is passed. */
static int32_t led_level(const bu97981 *self, unsigned led)
{
    const lcd_core *const core = &self->core;

    if (!register_known(self, OUTSET2) ||
        (!core_inhibited(core) && !pwm_known(self, channel_of(led)))) {
        return LEVEL_UNKNOWN;
    }
    const bool sinks = bu97981_clock_mode(self) == CLOCK_PASSED
                           ? wave_level(&core->external, &core->chip)
                           : pwm_level(&self->pwm, self->pwm_clock.count, channel_of(led));
    return sinks && !core_inhibited(core) ? 0 : LEVEL_FLOATING;
}

/* INHb low takes the GPOs and PWMOUT low (the last table under OUTSET2). High is VLCD on a GPO and
 * VDD on PWMOUT ("DC characteristics", VOH3 and VOH4). */
static int32_t port_level(const bu97981 *self, bool known, bool high, int32_t high_uv)
{
    if (core_inhibited(&self->core)) {
        return 0;
    }
    if (!known) {
        return LEVEL_UNKNOWN;
    }
    return high ? high_uv : 0;
}

void bu97981_outputs(const chip *chip, int32_t levels_uv[OUTPUT_COUNT])
{
    const bu97981 *const self = (const bu97981 *)chip;
    const part *const part = chip->setup->part;

    core_outputs(&self->core, levels_uv);
    if (!self->core.power.on) {
        return;
    }
    for (unsigned gpo = 0; gpo < bu97981_gpo_count(self); gpo++) {
        levels_uv[OUTPUT_SEG + group_segment(&part->gpos, gpo)] = port_level(
            self, gpo_known(self, gpo), bit(self->registers[GPOSET], gpo), chip->vlcd_uv);
    }
    for (unsigned led = 0; led < bu97981_led_count(self); led++) {
        levels_uv[OUTPUT_SEG + group_segment(&part->leds, led)] = led_level(self, led);
    }
    levels_uv[OUTPUT_PWMOUT] =
        port_level(self, pwm_known(self, CHANNEL_PWM2),
                   pwm_level(&self->pwm, self->pwm_clock.count, CHANNEL_PWM2), chip->vdd_uv);
}

static void describe_pwm(const bu97981 *self, unsigned channel, bool is_led, pin_status *pin)
{
    const lcd_core *const core = &self->core;
    const bool external = bu97981_clock_mode(self) == CLOCK_EXTERNAL_PWM;

    if (!pwm_known(self, channel) || (is_led && !register_known(self, OUTSET2))) {
        pin->function = FUNCTION_UNKNOWN;
    } else if (is_led && bu97981_clock_mode(self) == CLOCK_PASSED) {
        pin->function = FUNCTION_PWM_PASSED;
        if (!core_inhibited(core)) {
            wave_describe(&core->external, &core->chip, pin);
        }
    } else if (!core_inhibited(core)) {
        pwm_describe(&self->pwm, self->pwm_clock.count, channel,
                     external ? core->external.millihertz : self->pwm_clock.millihertz,
                     core_input_ended(core), pin);
    }
}

void bu97981_status(const chip *chip, chip_status *status)
{
    const bu97981 *const self = (const bu97981 *)chip;
    const part *const part = chip->setup->part;

    core_status(&self->core, status);
    for (unsigned gpo = 0; gpo < bu97981_gpo_count(self); gpo++) {
        pin_status *const pin =
            status_pin(status, OUTPUT_SEG + group_segment(&part->gpos, gpo),
                       gpo_known(self, gpo) ? FUNCTION_GPO : FUNCTION_UNKNOWN, "GPO", gpo + 1);
        pin->duty = bit(self->registers[GPOSET], gpo) && !core_inhibited(&self->core);
    }
    for (unsigned led = 0; led < bu97981_led_count(self); led++) {
        describe_pwm(self, channel_of(led), true,
                     status_pin(status, OUTPUT_SEG + group_segment(&part->leds, led), FUNCTION_PWM,
                                "LED", led + 1));
    }
    describe_pwm(self, CHANNEL_PWM2, false, status_pin(status, OUTPUT_PWMOUT, FUNCTION_PWM, "", 0));
    for (bu97981_register name = 0; name < REGISTER_COUNT; name++) {
        bu97981_describe(self, name, status);
    }
}
