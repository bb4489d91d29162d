#include "models/blocks/core_checks.h"
#include "models/blocks/input_checks.h"
#include "models/blocks/supply_rules.h"
#include "models/sce/frames.h"
#include "models/sce/keys.h"
#include "models/sce/pin_functions.h"
#include "models/sce/pins.h"

#include <assert.h>

_Static_assert(sizeof(sce_chip) <= CHIP_SIZE_LIMIT, "the chip must fit a snapshot");
_Static_assert((int)CONTROL_COUNT <= (int)MAX_REGISTERS, "a status must hold every field");
_Static_assert((int)CONTROL_COUNT <= (int)CONTROL_FIELD_LIMIT, "a format must hold every field");

/* [assumed] The time to send the frames that change OC, as the clock starts or stops. */
#define HAND_OVER_PS MILLISECONDS(5)

/* BU97601, "External PWM Clock Characteristics". */
static const frequency_limit pwmin_limit = {
    .id = FINDING_FPWM, .min_millihertz = HERTZ(30), .max_millihertz = HERTZ(5000)};
enum { PWMIN_PULSE_MIN_NS = 780 };
static const timing_rule pwmin_pulse = {
    .id = FINDING_PWMPW,
    .what = "A pulse on PWMIN",
    .fix = "Keep the duty away from 0% and 100%, or make it just those.",
};

/* DR chooses the bias, except in static drive (BU97601, "Control Data Functions" 4). */
static uint8_t bias_of(const sce_chip *self, unsigned commons)
{
    if (commons == 1) {
        return 1;
    }
    return self->control[DR] ? 2 : 3;
}

enum { CONTRAST_STEPS = 16 };

/* BU97601, "Control Data Functions" 12: each step of CT takes 2.5% off VDD. */
static int32_t drive_voltage(int32_t vdd_uv, unsigned contrast)
{
    return (int32_t)((int64_t)vdd_uv * (1000 - 25 * contrast) / 1000);
}

/* "Pin Description": INHb stops the oscillator. [assumed] The drive starts afresh after it. */
static void refresh_drive(sce_chip *self)
{
    const uint32_t drive_settings =
        1 << FL | 1 << DR | 1 << DT | 1 << FC | 1 << OC | 1 << SC | 1 << CT;
    const sce_traits *const traits = traits_of(self);
    lcd_core *const core = &self->core;
    const uint8_t commons = traits->format.duties[self->duty].commons;
    const bool awake = self->control[BU] == 0;
    const drive_setting setting = {
        .clocks_per_frame = awake && !core_inhibited(core) ? sce_frame_divider(self) : 0,
        .commons = commons,
        .bias = bias_of(self, commons),
        .frame_inversion = self->control[FL] != 0,
        .off_at_rail = traits->off_at_rail,
        /* The notes under "LCD Driving Waveforms": the spare commons repeat the first ones. */
        .copies = {0, 1 % commons, 2 % commons, 3 % commons},
    };

    core->on_external = self->control[OC] != 0;
    core_select_clock(core, &core->clock, core->on_external, chip_oscillator(&core->chip));
    if (core_inhibited(core)) {
        core_halt_drive(core);
    }
    core_set_drive(core, &setting);
    core->blanked = self->control[SC] != 0;
    core->drive.override = core->blanked ? SHOW_ALL_OFF : SHOW_RAM;
    core->top_uv = drive_voltage(core->chip.vdd_uv, self->control[CT]);
    core->segments = sce_segment_pins(self);
    core->unknown_pins = sce_unknown_pins(self);
    core->unknown =
        !control_known(self, BU) || (!is_saving(self) && (self->unknown & drive_settings) != 0);
}

static uint16_t high_clocks(const sce_chip *self, unsigned channel, unsigned period)
{
    return (uint16_t)(period * sce_pwm_steps(self, channel) / traits_of(self)->pwm_steps);
}

/* "Control Data Functions", under PG: a pin that turns from GPO to PWM starts with its old width,
 * if the new one comes in a later frame. */
static void check_first_period(sce_chip *self, unsigned channel, const pwm_setting *setting)
{
    const int64_t tick = self->core.clock.count;
    const port_kind kind =
        channel < sce_port_count(self) ? sce_port_kind(self, channel) : PORT_UNKNOWN;
    const pwm_setting *const before = &self->pwm.next;

    if (kind != PORT_PWM) {
        self->first_period_end_tick[channel] = 0;
    } else if (bit(self->gpo_channels, channel)) {
        self->first_period_end_tick[channel] = tick + setting->period;
    } else if (tick < self->first_period_end_tick[channel] && setting->period == before->period &&
               setting->high[channel] != before->high[channel]) {
        REPORT(&self->core.chip, FINDING_PWM_FLASH,
               "P%u turned from GPO to PWM before its new width arrived, so its first period has "
               "the old one, which may show as a flash. Send the frames in reverse order, DD=11 "
               "first.",
               channel + 1);
    }
    self->gpo_channels = (uint8_t)with_bit(self->gpo_channels, channel, kind == PORT_GPO);
}

/* "Control Data Functions", under PG: the timer starts when the first pin becomes PWM, with the
 * widths that it has then. Widths that are sent in later frames wait for the next period. */
static void refresh_pwm(sce_chip *self)
{
    const bool runs =
        sce_has_port(self, PORT_PWM) && !is_saving(self) && !core_inhibited(&self->core);
    pwm_setting setting = {.period = runs ? sce_pwm_period(self) : 0};

    for (unsigned channel = 0; channel < PWM_CHANNELS; channel++) {
        setting.high[channel] = high_clocks(self, channel, setting.period);
        check_first_period(self, channel, &setting);
    }
    pwm_set(&self->pwm, self->core.clock.count, &setting);
    /* The datasheet avoids a first period at the old width by sending the frames in reverse.
     * [assumed] For that to work while another channel runs, a channel that is not on its pin takes
     * a width at once. */
    for (unsigned channel = 0; channel < PWM_CHANNELS; channel++) {
        if (channel >= sce_port_count(self) || sce_port_kind(self, channel) != PORT_PWM) {
            self->pwm.active.high[channel] = high_clocks(self, channel, self->pwm.active.period);
        }
    }
}

/* BU97601, "Control Data Functions" 12: a drive voltage other than VDD must be at least 2.5 V, and
 * more than 0.6 V under VDD. */
static bool contrast_allowed(int32_t vdd_uv, unsigned contrast)
{
    const int32_t drive_uv = drive_voltage(vdd_uv, contrast);
    return contrast == 0 || (drive_uv >= MILLIVOLTS(2500) && vdd_uv - drive_uv > MILLIVOLTS(600));
}

static text_line contrast_advice(const chip *chip)
{
    unsigned first = 0;
    unsigned last = 0;

    for (unsigned contrast = 1; contrast < CONTRAST_STEPS; contrast++) {
        if (contrast_allowed(chip->vdd_uv, contrast)) {
            last = contrast;
            if (first == 0) {
                first = contrast;
            }
        }
    }
    return first == 0 ? line_of("At this VDD only CT=0 is allowed.")
                      : line_of("Choose a CT from %u to %u, or 0.", first, last);
}

/* "Control Data Functions", under OC: the external clock must start after OC is set, since its pin
 * is an output until then. A clock that is declared from time 0 does not tell when it started. */
static void watch_unused_clock(sce_chip *self)
{
    lcd_core *const core = &self->core;
    chip *const chip = &core->chip;
    const input_wave *const clock = &core->external;
    const bool from_the_start = clock->declared && clock->phase_ps == 0;
    const bool fights = core->power.on && !core->on_external &&
                        clock->millihertz >= traits_of(self)->clock_limit.min_millihertz;
    const bool only_stated = from_the_start && chip->setup->external_millihertz != 0;
    const bool may_wait = only_stated || (from_the_start && !drive_running(&core->drive));

    if (only_stated && core->on_external) {
        findings_excuse(chip->findings, FINDING_CLOCK_UNUSED);
    }
    WATCH(chip, FINDING_CLOCK_UNUSED, core_proves(core, EARLIER_CLOCK, fights),
          may_wait ? VISIBLE_PS : HAND_OVER_PS,
          "A clock runs on %s while OC is 0, so it fights that pin's segment output. Set OC=1 "
          "before starting the clock.",
          chip->setup->part->family->clock_names[0]);
}

/* The external clock must have a duty of 30% to 70% ("Oscillation Characteristics"). */
static void watch_conditions(sce_chip *self)
{
    lcd_core *const core = &self->core;
    chip *const chip = &core->chip;
    const int32_t margin_uv = supply_margin(chip, FINDING_DRIVE_VOLTAGE, chip->setup->vdd_noise_uv);
    const bool unstable = drive_running(&core->drive) &&
                          !contrast_allowed(chip->vdd_uv + margin_uv, self->control[CT]);

    WATCH_SUPPLY(
        &core->power, chip, FINDING_DRIVE_VOLTAGE, unstable ? RULE_BROKEN : RULE_MET,
        "CT=%d gives a drive voltage of %s at VDD %s. It must be at least 2.5 V, and more than "
        "0.6 V under VDD, or it may be unstable. %s",
        self->control[CT], voltage_text(core->top_uv).text, voltage_text(chip->vdd_uv).text,
        contrast_advice(chip).text);
    watch_unused_clock(self);
    wave_check_frequency(&core->external, chip, core->on_external, &traits_of(self)->clock_limit);
    wave_check_duty(&core->external, chip, core->on_external, 0.3, 0.7);
    wave_check_frequency(&self->pwmin, chip, sce_has_port(self, PORT_PWMIN), &pwmin_limit);
}

static current_choice current_of(const sce_chip *self)
{
    static const uint8_t by_bias[] = {
        [1] = CURRENT_STATIC, [2] = CURRENT_HALF_BIAS, [3] = CURRENT_THIRD_BIAS};
    const lcd_drive *const drive = &self->core.drive;
    const uint8_t bias = drive_running(drive) ? drive->active.bias : drive->next.bias;

    return (current_choice){.figure = is_saving(self) ? FIGURE_STANDBY : by_bias[bias]};
}

static void refresh(sce_chip *self)
{
    refresh_drive(self);
    self->core.current = current_of(self);
    refresh_pwm(self);
    sce_refresh_keys(self);
    watch_conditions(self);
    core_review(&self->core);
}

static void advance(chip *chip)
{
    sce_chip *const self = (sce_chip *)chip;
    const bool changed = core_advance(&self->core);

    pwm_advance(&self->pwm, self->core.clock.count);
    key_scan_advance(&self->keys, self->core.clock.count);
    if (wave_expire(&self->pwmin, chip) || changed) {
        refresh(self);
    }
    chip->wake_ps = min64(chip->wake_ps, wave_timeout(&self->pwmin));
}

static bool follow_pwmin(sce_chip *self)
{
    chip *const chip = &self->core.chip;

    if (sce_has_port(self, PORT_PWMIN)) {
        limit_check_since(chip, &pwmin_pulse, PWMIN_PULSE_MIN_NS, self->pwmin_edge_ps);
    }
    self->pwmin_edge_ps = chip->now_ps;
    chip->wake_ps = 0;
    return wave_edge(&self->pwmin, chip);
}

/* How long the glass has been open to unknown control data, in the whole run. */
static int64_t time_unknown(const sce_chip *self)
{
    return meter_read(&self->core.meter, self->core.chip.now_ps).state_ps[DISPLAY_UNKNOWN];
}

/* "Voltage Detection Type Reset Circuit": if the reset is not assured, BU=1 and SC=1 must follow at
 * once. INHb low does as well ("INHb Pin and Display Control"). [assumed] So does any control data
 * that makes the drive known before a person can see it. */
static void judge_recovery(sce_chip *self)
{
    findings *const log = self->core.chip.findings;

    if (!log->entries[FINDING_POR_FAILED].pending || self->core.unknown) {
        return;
    }
    if (time_unknown(self) - self->unknown_before_reset_ps < VISIBLE_PS) {
        findings_excuse(log, FINDING_POR_FAILED);
    } else {
        findings_confirm(log, FINDING_POR_FAILED);
    }
}

static void take_frame(sce_chip *self)
{
    if (power_accepts(&self->core.power, &self->core.chip, self->bus.select_ps, 0)) {
        sce_latch_frame(self);
        refresh(self);
        judge_recovery(self);
    }
}

static bool logic(chip *chip, uint32_t changed, uint32_t edges)
{
    sce_chip *const self = (sce_chip *)chip;
    const bool keys_moved = chip->keys != self->keys.matrix.closed;
    bool needs_refresh = keys_moved || bit(changed, INPUT_INHB);
    sce_transfer ended = SCE_IDLE;

    inputs_follow(&self->core);
    if (bit(edges, INPUT_OSC)) {
        if (core_clock_edge(&self->core, self->core.on_external ? &self->core.clock : NULL)) {
            needs_refresh = true;
        }
        advance(chip);
    }
    if (bit(edges, INPUT_PWMIN) && follow_pwmin(self)) {
        needs_refresh = true;
    }
    const unsigned bus_events =
        sce_bus_step(&self->bus, chip, traits_of(self)->limits, changed, edges, &ended);
    if ((bus_events & SCE_BEGAN) && self->bus.transfer == SCE_READ) {
        sce_begin_read(self);
    }
    if (ended == SCE_WRITE) {
        take_frame(self);
    } else if (ended == SCE_READ) {
        sce_end_read(self);
    }
    if (needs_refresh) {
        refresh(self);
    }
    return keys_moved || self->bus.transfer == SCE_READ;
}

static void event(chip *chip, const input_event *event)
{
    sce_chip *const self = (sce_chip *)chip;
    const power_change change = core_event(&self->core, event,
                                           "Send BU=1 and SC=1 at once after power-up, or hold "
                                           "INHb low until all four frames are written.");

    if (event->kind == EVENT_END) {
        wave_extend(&self->pwmin, chip);
    }
    if (event->kind == EVENT_END && self->bus.transfer == SCE_WRITE && self->bus.bit_count > 0) {
        traffic_note_unfinished(chip);
    }
    if (change != POWER_SAME) {
        if (power_switched(&self->core.power, chip)) {
            sce_bus_reset(&self->bus);
        }
        sce_reset_latches(self, change != POWER_RESET_FAILED);
        self->keys = (key_scan){0};
        self->unknown_before_reset_ps = time_unknown(self);
    }
    refresh(self);
}

static void start(chip *chip)
{
    sce_chip *const self = (sce_chip *)chip;

    assert(chip->setup->layout);
    core_start(&self->core);
    sce_bus_start(&self->bus);
    wave_start(&self->pwmin, INPUT_PWMIN);
    self->pwmin_edge_ps = LONG_AGO;
    sce_reset_latches(self, true);
    refresh(self);
    if (!chip->setup->layout->confirmed) {
        REPORT(chip, FINDING_LAYOUT_UNCONFIRMED,
               "The frame layout in use has not been checked against ROHM's figure. Compare "
               "`segsim layout %s` "
               "with the datasheet; correct or confirm it with --export and --layout.",
               chip->setup->part->name);
    }
}

static int64_t next_change(const chip *chip, change_detail detail)
{
    const sce_chip *const self = (const sce_chip *)chip;
    int64_t tick = key_scan_next_tick(&self->keys);
    int64_t time_ps = min64(core_next_change(&self->core, detail), wave_timeout(&self->pwmin));

    if (detail == DETAIL_ALL) {
        tick = min64(tick, pwm_next_tick(&self->pwm, self->core.clock.count));
        time_ps = min64(time_ps, wave_next_edge(&self->pwmin, chip));
    }
    return min64(time_ps, clock_time_of(&self->core.clock, tick));
}

static void conclude(chip *chip)
{
    sce_chip *const self = (sce_chip *)chip;

    for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
        sce_judge_padding(self, dd);
    }
    sce_bus_conclude(&self->bus, chip);
    core_conclude(&self->core, "send BU=0 and SC=0");
}

const chip_model sce_model = {
    .start = start,
    .logic = logic,
    .event = event,
    .advance = advance,
    .next_change = next_change,
    .outputs = sce_outputs,
    .status = sce_status,
    .conclude = conclude,
};
