#include "models/blocks/supply_rules.h"

/* [assumed] A VLCD that is divided down from VDD changes within this time of it. */
#define FOLLOWS_VDD_PS MILLISECONDS(10)

/* [assumed] With VDD off, VLCD may be this far over it, as an input may. That allows for noise. */
#define OFF_MARGIN_UV MILLIVOLTS(500)

/* [assumed] A margin under this is within the accuracy of an oscilloscope, and needs no mention. */
#define NOTABLE_NOISE_UV MILLIVOLTS(50)

/* Whether what has just happened can be part of a ramp of VDD. */
static bool caused_by_vdd(const power_monitor *power, const chip *chip)
{
    return power->vdd.changed_ps == chip->now_ps ||
           (power->vlcd.changed_ps == chip->now_ps &&
            chip->now_ps - max64(power->rose_ps, power->fell_ps) < FOLLOWS_VDD_PS);
}

static bool in_grace(const finding_entry *entry, const chip *chip)
{
    return entry->pending && chip->now_ps - entry->pending_since_ps < entry->grace_ps;
}

/* The grace time lasts while VDD keeps moving, and ends if VDD turns upwards. While the chip is
 * idle it is NEVER, which has no end. */
static void follow_ramp(const power_monitor *power, const chip *chip, finding_entry *entry)
{
    const int64_t held_ps = chip->now_ps - entry->pending_since_ps;

    if (!in_grace(entry, chip) || held_ps == 0) {
        return;
    }
    if (power->turned_up_ps == chip->now_ps) {
        entry->grace_ps = 0;
    } else if (max64(power->rose_ps, power->fell_ps) == chip->now_ps) {
        entry->grace_ps = max64(entry->grace_ps, held_ps + STEADY_PS);
    }
}

/* A rule that is met again in any other way stays pending. If that was only noise on a falling
 * ramp, VDD will soon be off. */
static void end_break(const power_monitor *power, chip *chip, finding_id id)
{
    finding_entry *const entry = &chip->findings->entries[id];
    const bool slow_start =
        entry->grace_ps == NEVER && !power->addressed && power->fell_ps <= power->on_ps;
    const bool rising =
        slow_start || (!power->falling && chip->now_ps - power->rose_ps < STEADY_PS);

    if (!in_grace(entry, chip)) {
        findings_confirm(chip->findings, id);
    } else if (!power->on || rising || entry->pending_since_ps == chip->now_ps) {
        findings_excuse(chip->findings, id);
    } else if (entry->grace_ps == NEVER) {
        entry->grace_ps = chip->now_ps - entry->pending_since_ps + STEADY_PS;
    }
}

bool supply_rule_follow(const power_monitor *power, chip *chip, finding_id id, rule_state state)
{
    finding_entry *const entry = &chip->findings->entries[id];

    follow_ramp(power, chip, entry);
    if (state == RULE_MET) {
        end_break(power, chip, id);
        return false;
    }
    int64_t grace_ps = 1;
    if (state == RULE_BROKEN && entry->pending) {
        grace_ps = entry->grace_ps;
    } else if (state == RULE_BROKEN && caused_by_vdd(power, chip)) {
        grace_ps = STEADY_PS;
    }
    /* The message about a dip keeps its lowest level. */
    const bool past_the_lowest = entry->pending && power->falling && chip->vdd_uv > power->moved_uv;
    const bool wants_message = findings_begin_condition(chip->findings, id, chip->now_ps, grace_ps);

    /* An absolute maximum rating holds for an idle chip too. */
    if (!power->on_show && id != FINDING_OVERVOLTAGE && in_grace(entry, chip) &&
        entry->grace_ps >= STEADY_PS) {
        entry->grace_ps = NEVER;
    }
    return wants_message && !past_the_lowest;
}

void supply_end_idling(const power_monitor *power, chip *chip)
{
    static const finding_id rules[] = {FINDING_SUPPLY_RANGE, FINDING_DRIVE_VOLTAGE};

    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        finding_entry *const entry = &chip->findings->entries[rules[i]];
        if (entry->grace_ps == NEVER) {
            entry->grace_ps = max64(power->moved_ps - entry->pending_since_ps, 0) + STEADY_PS;
        }
    }
}

/* On BU9795, VLCD's absolute maximum is VDD (page 3). A VLCD that the input lacks is taken to go
 * off with VDD. */
static bool vlcd_is_over_vdd(const power_monitor *power, const chip *chip)
{
    if (!chip->setup->part->family->vlcd_under_vdd) {
        return false;
    }
    const int32_t over_uv = chip->vlcd_uv - chip->vdd_uv - supply_joint_noise(chip);
    if (power->on) {
        return over_uv > 0;
    }
    return power->vlcd.changed_ps != LONG_AGO && over_uv > OFF_MARGIN_UV;
}

/* Each datasheet's "Absolute Maximum Ratings". */
static void check_maximum(const power_monitor *power, chip *chip)
{
    const part_family *const family = chip->setup->part->family;
    const char *supply = "VLCD";
    int32_t level_uv = chip->vlcd_uv;
    int32_t limit_uv = family->vlcd.absolute_max_uv;
    rule_state state = RULE_BROKEN_ALWAYS;

    if (chip->vdd_uv - chip->setup->vdd_noise_uv > family->vdd.absolute_max_uv) {
        supply = "VDD";
        level_uv = chip->vdd_uv;
        limit_uv = family->vdd.absolute_max_uv;
    } else if (level_uv - chip->setup->vlcd_noise_uv <= limit_uv) {
        limit_uv = chip->vdd_uv;
        state = vlcd_is_over_vdd(power, chip) ? RULE_BROKEN : RULE_MET;
    }
    WATCH_SUPPLY(power, chip, FINDING_OVERVOLTAGE, state,
                 "%s is %s, over its absolute maximum of %s. That may destroy the chip.", supply,
                 voltage_text(level_uv).text, voltage_text(limit_uv).text);
}

static void check_minimum(const power_monitor *power, chip *chip)
{
    const part_family *const family = chip->setup->part->family;
    const bool of_vdd =
        power->vdd.level_uv + chip->setup->vdd_noise_uv < family->vdd.absolute_min_uv;
    const bool of_vlcd =
        power->vlcd.level_uv + chip->setup->vlcd_noise_uv < family->vlcd.absolute_min_uv;
    const int32_t level_uv = of_vdd ? power->vdd.level_uv : power->vlcd.level_uv;
    const int32_t limit_uv = of_vdd ? family->vdd.absolute_min_uv : family->vlcd.absolute_min_uv;

    WATCH(chip, FINDING_NEGATIVE_SUPPLY, of_vdd || of_vlcd, 1,
          "%s is %s, under its absolute limit of %s. That may destroy the chip, which is simulated "
          "as at 0 V. Check the supply and the probe.",
          of_vdd ? "VDD" : "VLCD", voltage_text(level_uv).text, voltage_text(limit_uv).text);
}

/* Each datasheet's "Recommended Operating Conditions". */
static void check_range(const power_monitor *power, chip *chip)
{
    const supply_limits *const vdd = &chip->setup->part->family->vdd;
    const int32_t noise_uv = chip->setup->vdd_noise_uv;
    rule_state state = RULE_MET;

    if (chip->vdd_uv - noise_uv > vdd->max_uv) {
        state = RULE_BROKEN_ALWAYS;
    } else if (power->on &&
               chip->vdd_uv + supply_margin(chip, FINDING_SUPPLY_RANGE, noise_uv) < vdd->min_uv) {
        state = RULE_BROKEN;
    }
    WATCH_SUPPLY(power, chip, FINDING_SUPPLY_RANGE, state,
                 "VDD is %s, outside the operating range of %s to %s.",
                 voltage_text(chip->vdd_uv).text, voltage_text(vdd->min_uv).text,
                 voltage_text(vdd->max_uv).text);
}

void supply_check_ratings(const power_monitor *power, chip *chip)
{
    check_maximum(power, chip);
    check_minimum(power, chip);
    check_range(power, chip);
}

void supply_note_noise(chip *chip)
{
    const chip_setup *const setup = chip->setup;
    const bool of_vdd = setup->vdd_noise_uv >= setup->vlcd_noise_uv;
    const int32_t noise_uv = of_vdd ? setup->vdd_noise_uv : setup->vlcd_noise_uv;

    if (noise_uv >= NOTABLE_NOISE_UV) {
        REPORT(chip, FINDING_NOISY_SUPPLY,
               "%s has noise of up to %s, so a limit that it misses by less may go unreported. "
               "Limit the oscilloscope's bandwidth, or use its high-resolution mode.",
               of_vdd ? "VDD" : "VLCD", voltage_text(noise_uv).text);
    }
}
