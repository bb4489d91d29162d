/* One seed's run: transfers, pauses, keys, clocks and supplies in a random order. */
#include "tests/reference/host.h"
#include "tests/reference/sce.h"

#include <string.h>

enum { ACTIONS = 80, RAMP_STEPS = 25 };

/* It is not the number of parts, so that a new part leaves the traffic of the others as it is. */
enum { SEED_STRIDE = 10 };

static void send(host *host, bool whole)
{
    if (host->part->family == &ref_bu9795) {
        send_bu9795(host, whole);
    } else if (host->part->family == &ref_bu97981) {
        send_bu97981(host, whole);
    } else if (host->part->family->sanyo) {
        send_sanyo(host, whole);
    } else if (host->part->family == &ref_big90) {
        send_big90(host, whole);
    } else {
        send_sce(host, whole);
    }
}

/* These parts have short frames and scans, and no clock input. */
static bool is_plain(const host *host)
{
    return host->part->family->sanyo || host->part->family == &ref_big90;
}

/* Mostly less than a frame. The long ones outlast a key scan or half a blink. */
static void idle(host *host)
{
    const bool sce = host->part->family->select_level;
    const bool is_long = host_chance(host, sce ? 15 : 4);
    const int longest = is_plain(host) ? (is_long ? 2000 : 500)
                        : is_long      ? 25000
                        : sce          ? 2500
                                       : 600;
    const int ticks = host_pick(host, host_chance(host, 20) ? 4 : longest);
    host_wait(host, ticks * host->tick_ps + host_pick(host, (int)host->tick_ps));
    if (host_chance(host, 20)) {
        host_wait(host, ref_next_tick(&host->duel.ref) - host->now_ps);
    }
}

static void change_wave(host *host, square_wave *wave, int slowness)
{
    const int64_t half_ps = slowness * (host->tick_ps / 2 + host_pick(host, (int)host->tick_ps));
    wave->high_ps = host_chance(host, 35) ? 0 : half_ps;
    wave->low_ps = half_ps + host_pick(host, (int)host->tick_ps);
    wave->next_ps = host->now_ps;
    host_note(host, "%s %s", wave->input == INPUT_OSC ? "external clock" : "PWMIN",
              wave->high_ps ? "runs" : "stops");
}

static void change_keys(host *host)
{
    const int lines = host->part->family->matrix->lines;
    const int columns = host->part->family->matrix->columns;
    const int key = host_pick(host, lines * columns);
    const int what = host_pick(host, 5);
    if (what < 2) {
        host->inputs &= INPUT_BIT(INPUT_KEY1) - 1;
    }
    if (what > 0) {
        host->inputs ^= UINT64_C(1) << (INPUT_KEY1 + key);
    }
    if (what == 1 && host_chance(host, 50)) {
        /* Three corners of a rectangle, which without diodes read as four. */
        const int line = key / columns;
        const int column = key % columns;
        const int other_line = (line + 1 + host_pick(host, lines - 1)) % lines;
        host_set(host, (input_id)(INPUT_KEY1 + line * columns + (column ^ 1) % columns), true);
        host_set(host, (input_id)(INPUT_KEY1 + other_line * columns + column), true);
    }
    host_note(host, "keys %05X", (unsigned)(host->inputs >> INPUT_KEY1));
}

static void inhibit(host *host)
{
    host_note(host, "INHb 0");
    host_set(host, INPUT_INHB, false);
    if (host_chance(host, 50)) {
        send(host, false);
    }
    idle(host);
    host_note(host, "INHb 1");
    host_set(host, INPUT_INHB, true);
}

static void ramp(host *host, int32_t to_uv, int64_t duration_ps)
{
    const int32_t from_uv = host->duel.ref.vdd_uv;
    host_note(host, "ramp VDD to %d uV in %d us", to_uv, (int)(duration_ps / MICROSECOND));
    for (int step = 1; step <= RAMP_STEPS; step++) {
        host_wait(host, duration_ps / RAMP_STEPS);
        host->duel.rising = to_uv > from_uv && step < RAMP_STEPS;
        duel_apply(&host->duel, host->now_ps, EVENT_VDD,
                   (uint32_t)(from_uv + (to_uv - from_uv) * step / RAMP_STEPS));
    }
}

/* A time that keeps to a limit, or breaks it, by a factor of four. */
static int64_t clearly(bool breaks, int64_t min_ps, int64_t max_ps)
{
    if (min_ps) {
        return breaks ? min_ps / 4 : min_ps * 4;
    }
    if (max_ps) {
        return breaks ? max_ps * 4 : max_ps / 4;
    }
    return MILLISECOND;
}

enum { BAD_FALL, BAD_OFF, BAD_RISE, BAD_BOTTOM, NO_RESET, FLAWS };

static int32_t dip_level(host *host, int flaw)
{
    const ref_family *const family = host->part->family;
    if (flaw == NO_RESET) {
        return family->detect_max_uv + 100000;
    }
    if (flaw == BAD_BOTTOM && family->detect_min_uv) {
        /* Within the detection range, on either side of the typical level. */
        const int32_t end_uv =
            host_chance(host, 50) ? family->detect_min_uv : family->detect_max_uv;
        return (family->detect_uv + end_uv) / 2;
    }
    return flaw == BAD_BOTTOM ? 900000 : 0;
}

static void dip(host *host)
{
    const ref_family *const family = host->part->family;
    const int flaw = host_pick(host, FLAWS + 3);
    const int32_t low_uv = dip_level(host, flaw);
    /* Slow ramps would themselves stay under the detection level for long enough. */
    const bool brief = flaw == BAD_OFF && family->bottom_uv == 0;
    ramp(host, low_uv,
         clearly(flaw == BAD_FALL || brief, family->fall_min_ps, family->fall_max_ps));
    if (flaw != BAD_OFF && host_chance(host, 30)) {
        send(host, false);
    }
    host_wait(host, clearly(flaw == BAD_OFF, family->off_min_ps, 0));
    ramp(host, family->vdd_uv,
         clearly(flaw == BAD_RISE || brief, family->rise_min_ps, family->rise_max_ps));
    host_wait(host, 2 * MILLISECOND);
    for (int count = host_pick(host, 6); count > 0; count--) {
        host_set(host, INPUT_INHB, host_chance(host, 80) || family->lacks_inhb);
        host_note(host, "INHb %d", bit(host->inputs, INPUT_INHB));
        send(host, false);
        idle(host);
    }
    host_set(host, INPUT_INHB, true);
    host_note(host, "INHb 1");
    send(host, true);
}

static void change_vlcd(host *host)
{
    const bool is_top = host->part->family->vlcd_uv > 0;
    const int vlcd_uv = is_top ? 3300000 + host_pick(host, 2200000) : host_pick(host, 900000);
    host_note(host, "VLCD %d uV", vlcd_uv);
    duel_apply(&host->duel, host->now_ps, EVENT_VLCD, (uint32_t)vlcd_uv);
}

static void act(host *host)
{
    const bool has_keys = is_bu97601(host->part);
    const int roll = host_pick(host, has_keys ? 160 : 100);
    if (roll < 2) {
        dip(host);
    } else if (roll < 8) {
        inhibit(host);
    } else if (roll < 14) {
        change_wave(host, &host->waves[0], 1);
    } else if (roll < 19) {
        send(host, true);
    } else if (roll < 22 && !host->part->family->select_level) {
        change_vlcd(host);
    } else if (roll >= 22 && roll < 100) {
        send(host, false);
    } else if (roll >= 100 && roll < 105) {
        change_wave(host, &host->waves[1], 200);
    } else if (roll >= 105 && roll < 135) {
        change_keys(host);
    } else {
        send_key_read(host); /* which BU91510 must ignore */
    }
}

static void act_on_plain_part(host *host)
{
    const ref_family *const family = host->part->family;
    const int roll = host_pick(host, family->matrix ? 170 : 100);
    if (roll < 6) {
        dip(host);
    } else if (roll < 14 && !family->lacks_inhb) {
        inhibit(host);
    } else if (roll < 22) {
        send(host, true);
    } else if (roll < 95) {
        send(host, false);
    } else if (roll < 135) {
        send_sanyo_read(host); /* which a part with no keys must ignore */
    } else {
        change_keys(host);
    }
}

const char *host_run(host *host, const ref_part *part, unsigned seed, ref_tally *tally)
{
    memset(host, 0, sizeof *host);
    host->part = part;
    host->random =
        ((uint64_t)seed * SEED_STRIDE + (uint64_t)(part - ref_parts)) * 0x9E3779B97F4A7C15;
    host->tick_ps = 1000 * MILLISECOND / part->family->hertz;
    host->waves[0].input = INPUT_OSC;
    host->waves[1].input = INPUT_PWMIN;
    host->fields = sce_after_reset(part);
    memset(host->fields.d, 0, sizeof host->fields.d);
    host_set(host, INPUT_INHB, true);
    host_set(host, INPUT_SELECT, !part->family->select_level);

    const duel_setup setup = {seed, host->inputs, seed % 5 == 0, seed % 2 == 0};
    duel_start(&host->duel, part, setup, tally);
    host_note(host, "start %s%s", setup.running ? "running" : "cold",
              setup.no_diodes ? ", no diodes" : "");
    idle(host);
    send(host, host_chance(host, 70));
    for (int action = 0; action < ACTIONS && !host->duel.mismatch[0]; action++) {
        (is_plain(host) ? act_on_plain_part : act)(host);
        if (host_chance(host, 85)) {
            idle(host);
        }
    }
    return host->duel.mismatch;
}
