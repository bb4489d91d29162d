/* BU9795, from "Detailed Command Description" and docs/bu9795.md. */
#include "tests/reference/reference.h"

enum { ADDRESSES = 35 };

static void power_up(reference *ref)
{
    ref->bu9795 = (ref_bu9795_state){0};
    ref_make_unknown(ref->bu9795.ram, sizeof ref->bu9795.ram);
}

static void forget(reference *ref)
{
    ref_make_unknown(&ref->bu9795.is, sizeof ref->bu9795.is);
}

static void turn_on(reference *ref)
{
    ref->bu9795.is.on = 1;
}

static bool drive_known(const bu9795_registers *is)
{
    return is->on != UNKNOWN && is->rate != UNKNOWN && is->external != UNKNOWN &&
           is->blink != UNKNOWN && is->all_on != UNKNOWN;
}

static void settle(reference *ref)
{
    static const int dividers[] = {512, 576, 648, 768};
    static const int blink_periods[] = {0, 81920, 40960, 20480};
    const bu9795_registers *const is = &ref->bu9795.is;
    const lcd_shape shape = {dividers[known_or(is->rate, 0)], 4,     is->half_bias == 1 ? 2 : 3,
                             is->frame_inversion == 1,        false, false};
    lcd_ask(&ref->lcd, is->on == 1, shape, blink_periods[known_or(is->blink, 0)]);
}

static void command(reference *ref, int byte)
{
    bu9795_registers *const is = &ref->bu9795.is;
    const int code = byte & 0x7F;
    ref->bu9795.in_data = byte < 0x80;
    if (code < 0x20) {
        const int address = is->address_msb * 32 + code;
        is->address = is->address_msb == UNKNOWN ? UNKNOWN : address < ADDRESSES ? address : 0;
    } else if (code < 0x40) {
        is->rate = code >> 3 & 3;
        is->frame_inversion = code >> 2 & 1;
    } else if (code < 0x60) {
        is->on = code >> 3 & 1;
        is->half_bias = code >> 2 & 1;
    } else if (code >= 0x68 && code < 0x70 && (code & 2)) {
        *is = (bu9795_registers){0};
        lcd_stop(&ref->lcd);
        ref->tally->software_resets++;
    } else if (code >= 0x68 && code < 0x70) {
        is->address_msb = code >> 2 & 1;
        is->external = code & 1;
    } else if (code >= 0x70 && code < 0x78) {
        is->blink = code & 3;
    } else if (code >= 0x7C) {
        is->all_on = code >> 1 & 1;
        is->all_off = code & 1;
    }
}

static void receive(reference *ref, int value)
{
    ref_bu9795_state *const chip = &ref->bu9795;
    if (value < 0) {
        return;
    }
    if (!chip->in_data) {
        command(ref, value);
    } else if (chip->is.address != UNKNOWN) {
        for (int common = 0; common < REF_COMMONS; common++) {
            chip->ram[chip->is.address][common] = value >> (3 - common) & 1;
        }
        chip->is.address = (chip->is.address + 1) % ADDRESSES;
    }
}

static void on_select(reference *ref, bool active)
{
    receive(ref, ref_csb_select(ref, active, ref->bu9795.in_data ? 4 : 8));
    ref->bu9795.in_data = false;
}

static void on_clock(reference *ref, bool rising)
{
    receive(ref, ref_csb_clock(ref, rising, ref->bu9795.in_data ? 4 : 8));
}

static void tick(reference *ref, bool external)
{
    const ref_bu9795_state *const chip = &ref->bu9795;
    if (external != known_or(chip->is.external, 0) || !lcd_tick(&ref->lcd)) {
        return;
    }
    const bool hidden = lcd_blinked_out(&ref->lcd);
    for (int segment = 0; segment < ADDRESSES; segment++) {
        const int stored = chip->is.all_on == 1 ? 1 : chip->ram[segment][lcd_common(&ref->lcd)];
        ref->lcd.data[segment] = chip->is.all_off == 1 || hidden ? 0 : stored;
    }
    ref->tally->slots++;
    ref->tally->blinked_slots += hidden;
    ref->tally->external_clocks += external;
}

static void levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    static const int copies[] = {0, 1, 2, 3};
    const bu9795_registers *const is = &ref->bu9795.is;
    const bool enabled = ref_input(ref, INPUT_INHB);
    if (enabled && !drive_known(is) && (is->on != 0 || ref->lcd.running)) {
        lcd_fill(levels_uv, LEVEL_UNKNOWN);
    } else if (enabled && ref->lcd.running) {
        lcd_levels(&ref->lcd, copies, ref->vlcd_uv, ref->vdd_uv, levels_uv);
    } else {
        /* "Cautions on application" */
        lcd_fill(levels_uv, ref->vlcd_uv);
        for (int common = 1; common < REF_COMMONS; common++) {
            levels_uv[OUTPUT_COM + common] = 0;
        }
    }
}

const ref_family ref_bu9795 = {
    .hertz = 40960,
    .vdd_uv = 3300000,
    .detect_uv = 1200000,
    .detect_max_uv = 2200000,
    .bottom_uv = 100000,
    .fall_max_ps = MILLISECOND,
    .off_min_ps = 150 * MILLISECOND,
    .rise_max_ps = MILLISECOND,
    .power_up = power_up,
    .forget = forget,
    .turn_on = turn_on,
    .tick = tick,
    .select = on_select,
    .clock = on_clock,
    .settle = settle,
    .levels = levels,
};
