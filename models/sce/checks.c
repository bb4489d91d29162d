#include "models/sce/checks.h"

#include "models/blocks/supply_rules.h"
#include "models/sce/frames.h"
#include "models/sce/pin_functions.h"

/* [assumed] The time to send the frames that change OC, as the clock starts or stops. */
#define HAND_OVER_PS MILLISECONDS(5)

/* [assumed] How long glass takes to darken. */
#define NOISE_VISIBLE_PS MILLISECONDS(30)

/* BU97601, "Control Data Functions" 12: a drive voltage other than VDD has a minimum, and must keep
 * its distance from VDD. */
static bool contrast_allowed(const sce_traits *traits, int32_t vdd_uv, unsigned contrast)
{
    const int32_t drive_uv = sce_drive_voltage(vdd_uv, contrast);

    return contrast == FULL_CONTRAST || traits->contrast_min_uv == 0 ||
           (drive_uv >= traits->contrast_min_uv && vdd_uv - drive_uv > traits->contrast_gap_uv);
}

static text_line contrast_advice(const sce_traits *traits, int32_t vdd_uv)
{
    const char *const name = role_field_name(traits, ROLE_CONTRAST);
    const unsigned full = value_meaning(traits, ROLE_CONTRAST, FULL_CONTRAST);
    const uint16_t *const table = traits->tables[ROLE_CONTRAST];
    int first = -1;
    int last = -1;

    for (int value = 0; value < 1 << TABLE_BITS_LIMIT; value++) {
        if (table[value] < FULL_CONTRAST && contrast_allowed(traits, vdd_uv, table[value])) {
            first = first < 0 ? value : first;
            last = value;
        }
    }
    return first < 0 ? line_of("At this VDD only %s=%u is allowed.", name, full)
                     : line_of("Choose a %s from %d to %d, or %u.", name, first, last, full);
}

static void watch_contrast(sce_chip *self)
{
    const sce_traits *const traits = traits_of(self);
    lcd_core *const core = &self->core;
    chip *const chip = &core->chip;
    const int32_t margin_uv = supply_margin(chip, FINDING_DRIVE_VOLTAGE, chip->setup->vdd_noise_uv);
    const bool unstable =
        drive_running(&core->drive) &&
        !contrast_allowed(traits, chip->vdd_uv + margin_uv, setting_of(self, ROLE_CONTRAST));

    WATCH_SUPPLY(
        &core->power, chip, FINDING_DRIVE_VOLTAGE, unstable ? RULE_BROKEN : RULE_MET,
        "%s=%u gives a drive voltage of %s at VDD %s. It must be at least %s V, and more than "
        "%s V under VDD, or it may be unstable. %s",
        role_field_name(traits, ROLE_CONTRAST), role_value(self, ROLE_CONTRAST),
        voltage_text(core->top_uv).text, voltage_text(chip->vdd_uv).text,
        decimal_text(traits->contrast_min_uv, 6).text,
        decimal_text(traits->contrast_gap_uv, 6).text, contrast_advice(traits, chip->vdd_uv).text);
}

/* "Control Data Functions", under OC: the external clock must start after OC is set, since its pin
 * is an output until then. A clock that is declared from time 0 does not tell when it started. */
static void watch_unused_clock(sce_chip *self)
{
    const sce_traits *const traits = traits_of(self);
    lcd_core *const core = &self->core;
    chip *const chip = &core->chip;
    const input_wave *const clock = &core->external;
    const bool from_the_start = clock->declared && clock->phase_ps == 0;
    const bool fights = core->power.on && !core->on_external &&
                        clock->millihertz >= traits->clock_limit.min_millihertz;
    const bool only_stated = from_the_start && chip->setup->external_millihertz != 0;
    const bool may_wait = only_stated || (from_the_start && !drive_running(&core->drive));

    if (only_stated && core->on_external) {
        findings_excuse(chip->findings, FINDING_CLOCK_UNUSED);
    }
    WATCH(chip, FINDING_CLOCK_UNUSED, core_proves(core, EARLIER_CLOCK, fights),
          may_wait ? VISIBLE_PS : HAND_OVER_PS,
          "A clock runs on %s while %s is %u, so it fights that pin's segment output. Set %s "
          "before starting the clock.",
          chip->setup->part->family->clock_names[0], role_field_name(traits, ROLE_CLOCK),
          role_value(self, ROLE_CLOCK), assignment_for(traits, ROLE_CLOCK, true).text);
}

/* SC75823, pages 9 and 10: with no reset, INHb must hide the glass until the data is there. An
 * input that lacks INHb shows a fault only if the data never comes. */
static void watch_unset_start(sce_chip *self)
{
    lcd_core *const core = &self->core;
    chip *const chip = &core->chip;
    const bool exposed = core_display(core) == DISPLAY_UNKNOWN && self->undefined == 0;
    const bool has_inhb = part_has_input(chip->setup->part, INPUT_INHB);
    const bool inhb_unseen = has_inhb && bit(chip->undriven, INPUT_INHB);
    const char *const title = chip->setup->part->family->title;

    WATCH(chip, FINDING_SHOWN_BEFORE_SET_UP, exposed,
          inhb_unseen || !has_inhb ? NEVER : NOISE_VISIBLE_PS,
          "%s has no reset, so the glass shows noise until its control data is written. %s.", title,
          has_inhb ? "Hold INHb low from power-up until the frames have been sent"
                   : "Send the frames at once");
    WATCH(chip, FINDING_INHB_UNCHECKED, exposed && inhb_unseen, NOISE_VISIBLE_PS,
          "%s has no reset, so INHb must stay low until the first frames. The input lacks INHb, so "
          "that was not checked.",
          title);
    /* The glass shows noise after a dip, and is not blank. */
    core->set_up_lost &= !exposed;
}

/* A pin such as COM5/S78 is one or the other, and the panel may need the other. */
static void watch_shared_pins(sce_chip *self)
{
    const sce_traits *const traits = traits_of(self);
    chip *const chip = &self->core.chip;
    const part *const part = chip->setup->part;
    const frame_duty *const duty = &traits->format.duties[self->duty];
    segment_set wired = 0;
    unsigned wrong = MAX_COMMONS;

    for (unsigned common = 0; common < part->family->commons; common++) {
        wired |= chip->setup->panel_pixels.rows[common];
    }
    for (unsigned common = part->family->commons; common-- > 0;) {
        const unsigned segment = traits->common_segments[common];
        if (segment != NO_SEGMENT &&
            (common < duty->commons ? segment_in(wired, segment)
                                    : chip->setup->panel_pixels.rows[common] != 0)) {
            wrong = common;
        }
    }
    if (wrong == MAX_COMMONS || core_display(&self->core) != DISPLAY_ON) {
        findings_end_condition(chip->findings, FINDING_SHARED_PIN, chip->now_ps);
        return;
    }
    const pin_name common = output_name(part, OUTPUT_COM + wrong);
    const pin_name segment = output_name(part, OUTPUT_SEG + traits->common_segments[wrong]);
    const char *const needed = wrong < duty->commons ? segment.text : common.text;
    BEGIN_CONDITION_AT(chip->findings, FINDING_SHARED_PIN, chip->now_ps, VISIBLE_PS,
                       "The panel has pixels on %s, but at %s duty %s is %s. Set the duty that the "
                       "glass is made for.",
                       needed, duty->name, needed,
                       wrong < duty->commons ? common.text : segment.text);
}

/* The external clock must have a duty of 30% to 70% ("Oscillation Characteristics"). */
void sce_watch_conditions(sce_chip *self)
{
    const sce_traits *const traits = traits_of(self);
    lcd_core *const core = &self->core;
    chip *const chip = &core->chip;

    watch_contrast(self);
    if (traits->field_of[ROLE_CLOCK] != NO_FIELD && traits->clock_segment != NO_SEGMENT) {
        watch_unused_clock(self);
    }
    if (chip->setup->has_panel) {
        watch_shared_pins(self);
    }
    if (traits->reset == RESET_NONE) {
        watch_unset_start(self);
    }
    wave_check_frequency(&core->external, chip, core->on_external, &traits->clock_limit);
    wave_check_duty(&core->external, chip, core->on_external, 0.3, 0.7);
    if (part_has_input(chip->setup->part, INPUT_PWMIN)) {
        wave_check_frequency(&self->pwmin, chip, sce_has_port(self, PORT_PWMIN),
                             &traits->pwmin_limit);
    }
}

int64_t sce_time_unknown(const sce_chip *self)
{
    return meter_read(&self->core.meter, self->core.chip.now_ps).state_ps[DISPLAY_UNKNOWN];
}

/* "Voltage Detection Type Reset Circuit": if the reset is not assured, BU=1 and SC=1 must follow at
 * once. INHb low does as well ("INHb Pin and Display Control"). [assumed] So does any control data
 * that makes the drive known before a person can see it. */
void sce_judge_recovery(sce_chip *self)
{
    findings *const log = self->core.chip.findings;

    if (!log->entries[FINDING_POR_FAILED].pending || self->core.unknown) {
        return;
    }
    if (sce_time_unknown(self) - self->unknown_before_reset_ps < VISIBLE_PS) {
        findings_excuse(log, FINDING_POR_FAILED);
    } else {
        findings_confirm(log, FINDING_POR_FAILED);
    }
}

void sce_note_layout(sce_chip *self)
{
    chip *const chip = &self->core.chip;
    const char *const maker = traits_of(self)->maker;

    if (!chip->setup->layout->confirmed) {
        REPORT(chip, FINDING_LAYOUT_UNCONFIRMED,
               "The frame layout in use has not been checked against %s's figure. Compare "
               "`segsim layout %s` with the datasheet; correct or confirm it %s.",
               maker ? maker : "the datasheet", part_argument(chip->setup->part),
               chip->setup->part->path ? "in the part file" : "with --export and --layout");
    }
}

text_line sce_turn_on_advice(const sce_chip *self)
{
    if (self->reset == RESET_OVER) {
        return line_of("send %s", display_assignments(traits_of(self), false).text);
    }
    text_line advice = line_of("send every frame: the chip stays in reset until it has");
    for (unsigned left = sce_frames_awaited(self); left != 0; left &= left - 1) {
        line_add(&advice, " %s%s", frame_name(self->core.chip.setup->layout, lowest_bit(left)).text,
                 count_bits(left) > 1 ? " and" : "");
    }
    line_add(&advice, " too. If the input begins in mid-run, use --start running");
    return advice;
}
