#include "models/blocks/core_checks.h"
#include "models/bu97981/bu97981.h"
#include "models/catalogue.h"

_Static_assert(sizeof(bu97981) <= CHIP_SIZE_LIMIT, "the chip must fit a snapshot");

static const csb_limits bus_limits = CSB_LIMITS(250, 50, 50, 50, 50, 50, 50, 50, 50);
static const frequency_limit clkin_limit = {FINDING_FCLK, 0, HERTZ(4000000)};

/* [assumed] In display clocks, for 1.6, 2.0, 2.6 and 4.0 Hz. */
static const int64_t clocks_per_blink[] = {0, 0, 0, 0, 12800, 10240, 7680, 5120};

static oscset_mode clock_mode(const bu97981 *self)
{
    return register_known(self, OSCSET) ? (oscset_mode)self->registers[OSCSET] : CLOCK_NO_PWM;
}

/* How many pins are, or for all that is known may be, GPOs and LED drivers. */
static unsigned gpo_count(const bu97981 *self)
{
    const unsigned most = self->core.chip.setup->part->gpos.count;
    return register_known(self, OUTSET1) ? (unsigned)min64(self->registers[OUTSET1], most) : most;
}

static unsigned led_count(const bu97981 *self)
{
    return register_known(self, OUTSET2) ? bits(self->registers[OUTSET2], 1, 0) : 3;
}

static void refresh_pwm(bu97981 *self)
{
    const oscset_mode mode = clock_mode(self);
    const uint16_t steps = bit(self->registers[OUTSET2], 2) ? 0xFF : 0xFFF;
    const pwm_setting setting = {
        .period = mode >= CLOCK_INTERNAL_PWM ? steps : 0,
        .high = {(uint16_t)(self->registers[PWM1SET] & steps),
                 (uint16_t)(self->registers[PWM2SET] & steps)},
    };

    core_select_clock(&self->core, &self->pwm_clock, mode == CLOCK_EXTERNAL_PWM,
                      mode == CLOCK_INTERNAL_PWM ? self->core.chip.setup->oscillator_millihertz
                                                 : 0);
    self->core.clock_user = mode == CLOCK_EXTERNAL_PWM
                                ? "OSCSET has the PWM count it. Supply the clock, or declare its "
                                  "frequency with --clock."
                                : NULL;
    pwm_set(&self->pwm, self->pwm_clock.count, &setting);
    wave_check_frequency(&self->core.external, &self->core.chip,
                         mode == CLOCK_PASSED || mode == CLOCK_EXTERNAL_PWM, &clkin_limit);
}

void bu97981_refresh(bu97981 *self)
{
    const uint16_t shapes_the_drive =
        1 << DISCTL | 1 << BLKSET | 1 << OSCSET | 1 << REGSET | 1 << PIXELS;
    lcd_core *const core = &self->core;
    const part *const part = core->chip.setup->part;
    const int32_t regulator_uv = bu97981_regulator_uv(self);
    drive_setting setting = bu97981_drive_setting(self);

    setting.clocks_per_frame = display_is_on(self) ? setting.clocks_per_frame : 0;
    core_select_clock(core, &core->clock, false, core->chip.setup->oscillator_millihertz / 2);
    drive_set(&core->drive, core->clock.count, &setting);
    drive_set_blink(&core->drive, core->clock.count, clocks_per_blink[self->registers[BLKSET]]);
    core->drive.override = (drive_override)self->registers[PIXELS];
    core->top_uv = (int32_t)min64(core->chip.vlcd_uv, regulator_uv ? regulator_uv : INT32_MAX);
    core->segments = part->segments & ~group_segments(&part->gpos, gpo_count(self)) &
                     ~group_segments(&part->leds, led_count(self));
    core->unknown =
        !register_known(self, MODESET) || ((display_is_on(self) || drive_running(&core->drive)) &&
                                           (self->unknown & shapes_the_drive) != 0);
    refresh_pwm(self);
    bu97981_watch_supplies(self);
    core_review(core);
}

static void advance(chip *chip)
{
    bu97981 *const self = (bu97981 *)chip;

    clock_advance(&self->pwm_clock, chip->now_ps);
    pwm_advance(&self->pwm, self->pwm_clock.count);
    if (core_advance(&self->core)) {
        bu97981_refresh(self);
    }
    chip->wake_ps = min64(chip->wake_ps, self->pwm_clock.next_ps);
}

static bool logic(chip *chip, uint32_t changed, uint32_t edges)
{
    bu97981 *const self = (bu97981 *)chip;
    bool refresh = bit(changed, INPUT_INHB);

    if (bit(edges, INPUT_OSC)) {
        refresh |= core_clock_edge(
            &self->core, clock_mode(self) == CLOCK_EXTERNAL_PWM ? &self->pwm_clock : NULL);
        advance(chip);
    }
    const unsigned news = csb_bus_step(&self->bus, chip, &bus_limits, changed, edges);
    if (news) {
        bu97981_follow_bus(self, news);
    }
    if (refresh) {
        bu97981_refresh(self);
    }
    return news != 0;
}

static void event(chip *chip, const input_event *event)
{
    bu97981 *const self = (bu97981 *)chip;
    const power_change change =
        core_event(&self->core, event, "Wait 1 ms, raise CSB, then send SWRST (92h).");

    csb_bus_event(&self->bus, chip, &bus_limits, event);
    if (event->kind == EVENT_END && self->bus.selected) {
        bu97981_sum_up_data(self);
    }
    if (event->kind == EVENT_VDD || event->kind == EVENT_VLCD) {
        bu97981_follow_supplies(self, event);
    }
    if (change != POWER_SAME) {
        bu97981_reset(self, change != POWER_RESET_FAILED);
        self->core.drive.blinks = (pixel_ram){0};
        self->expects = power_switched(&self->core.power, chip) ? EXPECT_CSB : self->expects;
    }
    bu97981_refresh(self);
}

static void start(chip *chip)
{
    bu97981 *const self = (bu97981 *)chip;

    core_start(&self->core);
    csb_bus_start(&self->bus);
    bu97981_reset(self, true);
    self->registers[MODESET] = chip->setup->start_running ? 0x08 : 0;
    self->pwm_clock.next_ps = NEVER;
    self->vdd_on = self->core.power.on;
    self->vlcd_on = chip->vlcd_uv > chip->setup->part->family->reset.detect_uv;
    self->vdd_switched_ps = LONG_AGO;
    bu97981_refresh(self);
}

static int64_t next_change(const chip *chip, change_detail detail)
{
    const bu97981 *const self = (const bu97981 *)chip;
    const int64_t core_ps = core_next_change(&self->core, detail);

    if (detail < DETAIL_ALL) {
        return core_ps;
    }
    if (clock_mode(self) == CLOCK_PASSED && led_count(self) > 0) {
        return min64(core_ps, wave_next_edge(&self->core.external, chip));
    }
    return min64(core_ps,
                 clock_time_of(&self->pwm_clock, pwm_next_tick(&self->pwm, self->pwm_clock.count)));
}

/* LED1 has PWM1; LED2, LED3 and PWMOUT share PWM2. */
static unsigned channel_of(unsigned led)
{
    return led > 0;
}

static bool pwm_known(const bu97981 *self, unsigned channel)
{
    return register_known(self, OSCSET) &&
           (clock_mode(self) < CLOCK_INTERNAL_PWM ||
            (register_known(self, OUTSET2) && register_known(self, channel ? PWM2SET : PWM1SET)));
}

static bool gpo_known(const bu97981 *self, unsigned gpo)
{
    return register_known(self, OUTSET1) && !bit(self->unknown_gpo_bytes, gpo / 8);
}

/* [assumed] An LED pin sinks while its PWM, or CLKIN if that is passed, is high. */
static int32_t led_level(const bu97981 *self, unsigned led)
{
    const lcd_core *const core = &self->core;

    if (!register_known(self, OUTSET2) ||
        (!core_inhibited(core) && !pwm_known(self, channel_of(led)))) {
        return LEVEL_UNKNOWN;
    }
    const bool sinks = clock_mode(self) == CLOCK_PASSED
                           ? wave_level(&core->external, &core->chip)
                           : pwm_level(&self->pwm, self->pwm_clock.count, channel_of(led));
    return sinks && !core_inhibited(core) ? 0 : LEVEL_FLOATING;
}

static int32_t port_level(const bu97981 *self, bool known, bool high, int32_t high_uv)
{
    return core_inhibited(&self->core) ? 0 : !known ? LEVEL_UNKNOWN : high ? high_uv : 0;
}

static void outputs(const chip *chip, int32_t levels_uv[OUTPUT_COUNT])
{
    const bu97981 *const self = (const bu97981 *)chip;
    const part *const part = chip->setup->part;

    core_outputs(&self->core, levels_uv);
    if (!self->core.power.on) {
        return;
    }
    for (unsigned gpo = 0; gpo < gpo_count(self); gpo++) {
        levels_uv[OUTPUT_SEG + group_segment(&part->gpos, gpo)] = port_level(
            self, gpo_known(self, gpo), bit(self->registers[GPOSET], gpo), chip->vlcd_uv);
    }
    for (unsigned led = 0; led < led_count(self); led++) {
        levels_uv[OUTPUT_SEG + group_segment(&part->leds, led)] = led_level(self, led);
    }
    levels_uv[OUTPUT_PWMOUT] = port_level(
        self, pwm_known(self, 1), pwm_level(&self->pwm, self->pwm_clock.count, 1), chip->vdd_uv);
}

static void describe_pwm(const bu97981 *self, unsigned channel, bool is_led, pin_status *pin)
{
    const lcd_core *const core = &self->core;
    const bool external = clock_mode(self) == CLOCK_EXTERNAL_PWM;

    if (!pwm_known(self, channel) || (is_led && !register_known(self, OUTSET2))) {
        pin->function = FUNCTION_UNKNOWN;
    } else if (is_led && clock_mode(self) == CLOCK_PASSED) {
        pin->function = FUNCTION_PWM_PASSED;
        if (!core_inhibited(core)) {
            wave_describe(&core->external, &core->chip, pin);
        }
    } else if (!core_inhibited(core)) {
        pwm_describe(&self->pwm, self->pwm_clock.count, channel,
                     external ? core->external.millihertz : self->pwm_clock.millihertz, pin);
    }
}

static void status(const chip *chip, chip_status *status)
{
    const bu97981 *const self = (const bu97981 *)chip;
    const part *const part = chip->setup->part;

    core_status(&self->core, status);
    for (unsigned gpo = 0; gpo < gpo_count(self); gpo++) {
        pin_status *const pin =
            status_pin(status, OUTPUT_SEG + group_segment(&part->gpos, gpo),
                       gpo_known(self, gpo) ? FUNCTION_GPO : FUNCTION_UNKNOWN, "GPO", gpo + 1);
        pin->duty = bit(self->registers[GPOSET], gpo) && !core_inhibited(&self->core);
    }
    for (unsigned led = 0; led < led_count(self); led++) {
        describe_pwm(self, channel_of(led), true,
                     status_pin(status, OUTPUT_SEG + group_segment(&part->leds, led), FUNCTION_PWM,
                                "LED", led + 1));
    }
    describe_pwm(self, 1, false, status_pin(status, OUTPUT_PWMOUT, FUNCTION_PWM, "", 0));
    for (bu97981_register name = 0; name < REGISTER_COUNT; name++) {
        bu97981_describe(self, name, status);
    }
}

static void conclude(chip *chip)
{
    bu97981 *const self = (bu97981 *)chip;
    const bool strays = findings_have(chip->findings, FINDING_UNKNOWN_COMMAND);

    traffic_conclude(
        &self->bus.traffic, chip,
        strays
            ? "Bytes arrive, but none is a command: check the bit order (MSB first) and the part."
            : NULL);
    core_conclude(&self->core, "send MODESET with P3 set (81h 08h)");
}

static const chip_model model = {start,       logic,   event,  advance,
                                 next_change, outputs, status, conclude};

const part_family bu97981_family = {
    .model = &model,
    .features = "static, 1/3 or 1/4 duty, blink RAM, GPO, LED PWM, regulator",
    .bus = &csb_bus_description,
    .segment_prefix = "SEG",
    .clock_names = (const char *const[]){"CLKIN", "OSCIN", "OSC", NULL},
    .oscillator_millihertz = HERTZ(40960), /* PWM counts it; the display, half of it */
    .vdd = {MILLIVOLTS(3300), MILLIVOLTS(1800), MILLIVOLTS(3600), MILLIVOLTS(4500)},
    .vlcd = {MILLIVOLTS(5000), MILLIVOLTS(3300), MILLIVOLTS(5500), MILLIVOLTS(7000)},
    .reset = {.detect_uv = MILLIVOLTS(1200),
              .bottom_uv = MILLIVOLTS(500),
              .rise_max_ps = MILLISECONDS(10),
              .off_min_ps = MILLISECONDS(1)},
    .input_low = 0.2F,
    .input_high = 0.8F,
};
