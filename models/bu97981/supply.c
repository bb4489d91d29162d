#include "models/bu97981/supply.h"

#include <assert.h>

#include "models/blocks/supply_rules.h"
#include "models/bu97981/registers.h"

/* [assumed] The longest time that VLCD takes to pass between off and VDD. */
#define VLCD_PASSAGE_PS SECONDS(1)

/* "Power ON/OFF Sequence", figure 27: VDD comes on before VLCD, and goes off after it. An input
 * that lacks one of the supplies says nothing about their order. */
static void check_order(bu97981 *self)
{
    chip *const chip = &self->core.chip;
    const bool recorded =
        self->core.power.vdd.changed_ps != LONG_AGO && self->core.power.vlcd.changed_ps != LONG_AGO;

    WATCH(chip, FINDING_SUPPLY_ORDER, recorded && self->vlcd.on && !self->vdd.on, 1,
          "VLCD is on while VDD is off, which can draw abnormal current. VDD must come on first "
          "and go off last.");
    if (recorded && self->vdd.switched_ps == self->vlcd.switched_ps &&
        self->vdd.on == self->vlcd.on && chip->setup->resolution_ps == 0) {
        REPORT(chip, FINDING_SUPPLY_ORDER,
               "VDD and VLCD switch %s together. VDD must come on first and go off last.",
               self->vdd.on ? "on" : "off");
    }
}

/* "Power ON/OFF Sequence": INHb must be low while the supplies switch. [assumed] A supply counts as
 * on above the reset's detection level. */
void bu97981_follow_supplies(bu97981 *self, const input_event *event)
{
    assert(event->kind == EVENT_VDD || event->kind == EVENT_VLCD);

    chip *const chip = &self->core.chip;
    const bool is_vdd = event->kind == EVENT_VDD;
    const supply_input *const input = is_vdd ? &self->core.power.vdd : &self->core.power.vlcd;
    const bool on = input->trend_uv > chip->setup->part->family->reset.detect_uv;
    supply_state *const supply = is_vdd ? &self->vdd : &self->vlcd;

    if (on != supply->on && chip->now_ps > 0) {
        supply->switched_ps = chip->now_ps;
        if (!core_inhibited(&self->core)) {
            REPORT(chip, FINDING_INHB_DURING_POWER,
                   "%s switches %s while INHb is high%s. Hold INHb low while the supplies change, "
                   "or the glass may flash.",
                   is_vdd ? "VDD" : "VLCD", on ? "on" : "off",
                   bit(chip->undriven, INPUT_INHB) ? " (by default; the input lacks it)" : "");
        }
    } else if (chip->now_ps > 0) {
        return;
    }
    supply->on = on;
    check_order(self);
}

/* VLCD is on and under VDD while INHb is high, but nothing uses it. The power sequence takes it
 * through those levels, so this counts only if it lasts. */
static void watch_idle_vlcd(bu97981 *self, bool low)
{
    chip *const chip = &self->core.chip;

    if (low || self->idle_vlcd_low) {
        WATCH(chip, FINDING_DRIVE_VOLTAGE, low, VLCD_PASSAGE_PS,
              "VLCD stays at %s, under VDD at %s, while INHb is high. Keep it at VDD or over, or "
              "take INHb low and turn VLCD off.",
              voltage_text(chip->vlcd_uv).text, voltage_text(chip->vdd_uv).text);
    }
    self->idle_vlcd_low = low;
}

/* VLCD must be in its operating range, and no lower than VDD ("Power ON/OFF Sequence"). [assumed]
 * The lower limits hold at once only while the display, a GPO or an LED pin uses it. The regulator
 * must be set at least 0.5 V under VLCD ("Integrated Regulator Setting"). */
void bu97981_watch_supplies(bu97981 *self)
{
    chip *const chip = &self->core.chip;
    const supply_limits *const vlcd = &chip->setup->part->family->vlcd;
    const int32_t noise_uv = chip->setup->vlcd_noise_uv;
    const bool active = self->core.power.on && !core_inhibited(&self->core);
    const bool has_ports =
        self->registers[OUTSET1] != 0 || bits(self->registers[OUTSET2], 1, 0) != 0;
    const bool in_use = active && (display_is_on(self) || has_ports);
    const int32_t regulator_uv = bu97981_regulator_uv(self);
    const bool no_headroom =
        active && display_is_on(self) && regulator_uv != 0 &&
        regulator_uv + MILLIVOLTS(500) >
            chip->vlcd_uv + supply_margin(chip, FINDING_REGULATOR_HEADROOM, noise_uv);
    const bool under_range =
        chip->vlcd_uv + supply_margin(chip, FINDING_DRIVE_VOLTAGE, noise_uv) < vlcd->min_uv;
    const bool under_vdd =
        chip->vlcd_uv + supply_margin(chip, FINDING_DRIVE_VOLTAGE, supply_joint_noise(chip)) <
        chip->vdd_uv;
    rule_state state = RULE_MET;

    if (chip->vlcd_uv - noise_uv > vlcd->max_uv) {
        state = RULE_BROKEN_ALWAYS;
    } else if (in_use && (under_range || under_vdd)) {
        state = RULE_BROKEN;
    }
    watch_idle_vlcd(self, state == RULE_MET && active && self->vlcd.on && under_vdd);
    if (!self->idle_vlcd_low) {
        WATCH_SUPPLY(&self->core.power, chip, FINDING_DRIVE_VOLTAGE, state,
                     "VLCD is %s. It must be from %s to %s, and no lower than VDD at %s.",
                     voltage_text(chip->vlcd_uv).text, voltage_text(vlcd->min_uv).text,
                     voltage_text(vlcd->max_uv).text, voltage_text(chip->vdd_uv).text);
    }
    WATCH_SUPPLY(
        &self->core.power, chip, FINDING_REGULATOR_HEADROOM, no_headroom ? RULE_BROKEN : RULE_MET,
        "The regulator is set to %s with VLCD at %s; it needs 0.5 V of headroom. Choose a lower "
        "voltage with REGSET, or raise VLCD.",
        voltage_text(regulator_uv).text, voltage_text(chip->vlcd_uv).text);
}
