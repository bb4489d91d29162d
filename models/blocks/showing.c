#include "models/blocks/showing.h"

#include "models/blocks/supply_rules.h"

/* [assumed] An input that ends sooner than this after VDD has moved does not show what follows. */
#define AFTERMATH_PS MILLISECONDS(500)

/* [assumed] VDD is off at this level or under it, which is the highest Vbot of any part. */
#define OFF_UV MILLIVOLTS(500)

/* Whether some pin is known to be a GPO, a PWM port, an LED driver or a key line. */
static bool has_ports(const lcd_core *core)
{
    const part *const part = core->chip.setup->part;
    const pin_group *const lines = &part->family->key_lines;
    const segment_set ports = group_segments(&part->gpos, part->gpos.count) |
                              group_segments(&part->leds, part->leds.count) |
                              group_segments(lines, lines->count);

    return (ports & ~core->segments & ~core->unknown_pins) != 0;
}

static bool asked_to_show(const lcd_core *core)
{
    return core->drive.next.clocks_per_frame != 0 && !core->blanked;
}

/* Whether the glass would show its data if the run only went on. */
static bool about_to_show(const lcd_core *core)
{
    return asked_to_show(core) && !core_inhibited(core) && core->clock.millihertz != 0 &&
           core->top_uv > core->bottom_uv;
}

static const char *never_on_remedy(const lcd_core *core, const char *how_to_turn_on)
{
    if (core_inhibited(core)) {
        return "raise INHb";
    }
    if (core->top_uv <= core->bottom_uv) {
        return "give it a drive voltage";
    }
    return asked_to_show(core) ? "supply its external clock" : how_to_turn_on;
}

static bool has_lit_data(const lcd_core *core)
{
    segment_set set = 0;

    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        set |= core->drive.ram.value.rows[common] & core->segments;
    }
    return set != 0;
}

/* A set-up excuses the blank glass however late it comes. After a failed reset the glass is
 * unknown, which `por-failed` reports. */
static void watch_lost_set_up(lcd_core *core)
{
    chip *const chip = &core->chip;
    const power_monitor *const power = &core->power;

    if (!core->set_up_lost) {
        findings_excuse(chip->findings, FINDING_DISPLAY_LOST);
        return;
    }
    WATCH(chip, FINDING_DISPLAY_LOST, power->on && power->reset_ok && !core_input_ended(core),
          AFTERMATH_PS,
          "VDD is back after a fall to %s with the display on. The chip was reset and no set-up "
          "follows, so the glass stays blank. Keep VDD up, or send the whole set-up again after a "
          "dip.",
          voltage_text(power->lowest_uv).text);
}

void showing_review(lcd_core *core)
{
    const display_state display = core_display(core);
    const bool showing = display == DISPLAY_ON && core->top_uv > core->bottom_uv && !core->blanked;

    core->power.on_show = core->power.on && asked_to_show(core) && !core_inhibited(core);
    if (core->power.on_show) {
        core->set_up_lost = false;
        supply_end_idling(&core->power, &core->chip);
    }
    if (showing || (display == DISPLAY_UNKNOWN && drive_running(&core->drive))) {
        core->ever_on = core->shown = true;
    }
    if (!core->ever_on && !core->ports_used && core->segments != core->chip.setup->part->segments) {
        core->ports_used = has_ports(core);
    }
    if (!core->shown && has_lit_data(core)) {
        core->unshown_since_ps = min64(core->unshown_since_ps, core->chip.now_ps);
    } else {
        core->unshown_since_ps = NEVER;
    }
    watch_lost_set_up(core);
}

/* VDD has failed under a running display, and has not gone on to off. */
static void check_sag(lcd_core *core)
{
    chip *const chip = &core->chip;
    const power_monitor *const power = &core->power;
    const bool settled = core->input_end_ps - max64(power->moved_ps, power->off_ps) >= AFTERMATH_PS;

    if (core->set_up_lost && !power->on && settled &&
        power->vdd.trend_uv - chip->setup->vdd_noise_uv > OFF_UV) {
        REPORT_AT(chip->findings, FINDING_SUPPLY_RANGE, power->off_ps,
                  "VDD sags to %s with the display on and stays there, neither off nor in its "
                  "operating range. The chip is in reset, so the glass is blank. Check the supply.",
                  voltage_text(chip->vdd_uv).text);
    }
}

void showing_conclude(lcd_core *core, const char *how_to_turn_on)
{
    chip *const chip = &core->chip;
    /* Firmware may use the ports alone. The data that it then sends for the segments is blank. */
    const bool never_shown = !core->ever_on && !core->ports_used;
    const bool data_waits = core->unshown_since_ps != NEVER;

    watch_lost_set_up(core);
    check_sag(core);
    if (!core->data_written) {
        return;
    }
    if ((never_shown || data_waits) && !about_to_show(core)) {
        REPORT_AT(
            chip->findings, FINDING_DISPLAY_NEVER_ON, core->ever_on ? core->unshown_since_ps : 0,
            "Display data was written, but the glass never showed it%s. To turn the display on, "
            "%s.%s",
            core->ever_on ? " after the last power-up" : "", never_on_remedy(core, how_to_turn_on),
            core->initialised ? "" : " If it was on already, use --start running.");
    }
    if (!core->initialised) {
        REPORT_AT(chip->findings, FINDING_STARTS_MID_RUN, 0,
                  "The input holds display data but no reset or set-up, so it may begin in "
                  "mid-run. If so, use --start running; settings made earlier are not known.");
    }
}
