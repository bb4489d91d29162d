/* Power-on reset, as "Power" in docs/simulation.md has it. It judges one plain dip at a time, from
 * the default VDD and back. */
#include "tests/reference/reference.h"

#include <string.h>

static bool within(int64_t time_ps, int64_t min_ps, int64_t max_ps)
{
    return time_ps >= min_ps && (max_ps == 0 || time_ps <= max_ps);
}

static void fail(reference *ref)
{
    ref->part->family->forget(ref);
    ref->supply.phase = SUPPLY_STEADY;
    ref->tally->failed_resets++;
}

static void leave_reset(reference *ref)
{
    const ref_family *const family = ref->part->family;
    ref_supply *const supply = &ref->supply;
    const int64_t off_ps =
        family->bottom_uv ? supply->rise_ps - supply->bottom_ps : ref->now_ps - supply->under_ps;

    memset(&ref->lcd, 0, sizeof ref->lcd);
    memset(&ref->pwm, 0, sizeof ref->pwm);
    memset(&ref->csb, 0, sizeof ref->csb);
    family->power_up(ref);
    supply->phase = SUPPLY_RISING;
    const bool shallow = family->detect_min_uv && supply->lowest_uv >= family->detect_min_uv;
    if (!supply->reached_bottom || shallow || off_ps < family->off_min_ps ||
        !within(supply->bottom_ps - supply->high_ps, family->fall_min_ps, family->fall_max_ps)) {
        fail(ref);
    }
}

/* The bottom is Vbot, or the lowest level where the datasheet has none. */
static void follow_bottom(reference *ref, int32_t before_uv)
{
    const int32_t bottom_uv = ref->part->family->bottom_uv;
    ref_supply *const supply = &ref->supply;
    if (bottom_uv ? ref->vdd_uv < bottom_uv && !supply->reached_bottom
                  : ref->vdd_uv < supply->lowest_uv) {
        supply->reached_bottom = true;
        supply->bottom_ps = ref->now_ps;
        supply->lowest_uv = ref->vdd_uv;
    }
    if (bottom_uv ? before_uv < bottom_uv : before_uv == supply->lowest_uv) {
        supply->rise_ps = ref->now_ps;
    }
}

static void judge_rise(reference *ref)
{
    const ref_family *const family = ref->part->family;
    const int32_t top_uv = family->rise_max_ps ? family->vdd_uv / 10 * 9 : family->vdd_uv - 50000;
    const bool at_top = ref->vdd_uv >= top_uv;
    const int64_t rise_ps = ref->now_ps - ref->supply.rise_ps;
    if (!within(rise_ps, at_top ? family->rise_min_ps : 0, family->rise_max_ps)) {
        fail(ref);
    } else if (rise_ps < family->rise_min_ps) {
        family->forget(ref); /* until the rise has lasted long enough */
    } else if (at_top || family->rise_min_ps) {
        family->power_up(ref);
        ref->supply.phase = SUPPLY_STEADY;
        ref->tally->good_resets++;
    }
}

/* A typical chip runs on through the top of the detection range, but another may have been reset.
 */
static void follow_doubt(reference *ref, int32_t before_uv)
{
    ref_supply *const supply = &ref->supply;
    if (supply->phase != SUPPLY_STEADY) {
        supply->in_doubt = false;
    } else if (ref->vdd_uv <= ref->part->family->detect_max_uv) {
        supply->in_doubt |= ref->vdd_uv < before_uv;
    } else if (supply->in_doubt) {
        supply->in_doubt = false;
        lcd_stop(&ref->lcd);
        ref->part->family->forget(ref);
        ref->tally->doubtful_dips++;
    }
}

void ref_set_vdd(reference *ref, int64_t time_ps, int32_t vdd_uv)
{
    const ref_family *const family = ref->part->family;
    ref_supply *const supply = &ref->supply;
    const int32_t before_uv = ref->vdd_uv;
    ref->now_ps = time_ps;
    ref->vdd_uv = vdd_uv;

    if (before_uv == family->vdd_uv) {
        supply->high_ps = time_ps;
    }
    if (vdd_uv <= family->detect_uv && supply->phase != SUPPLY_IN_RESET) {
        supply->phase = SUPPLY_IN_RESET;
        supply->under_ps = time_ps;
        supply->lowest_uv = INT32_MAX;
        supply->reached_bottom = false;
    }
    follow_doubt(ref, before_uv);
    if (supply->phase == SUPPLY_IN_RESET) {
        follow_bottom(ref, before_uv);
        if (vdd_uv <= family->detect_uv) {
            return;
        }
        leave_reset(ref);
    }
    if (supply->phase == SUPPLY_RISING) {
        judge_rise(ref);
    }
    family->settle(ref);
}
