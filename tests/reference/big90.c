/* The made-up part in big90.json, as docs/part-files.md says that such a file behaves. */
#include "tests/reference/big90.h"

#include <string.h>

enum { SEGMENTS = 90, SHARED_SEGMENT = 77, SHARED_COMMON = 4, RESET_DT = 1 };

static const int commons_by_dt[] = {5, 4, 3, 1};

/* How many display bits open each frame, by DT. */
static const int display_bits[][4] = {{100, 115, 115, 115}, {96, 88, 88, 88}, {81, 99, 90}, {90}};

static int field(const reference *ref, int first, int count)
{
    return sce_number(&ref->big90.latches[0][first], count);
}

static int counted(const reference *ref, int first, int count, int reset_value)
{
    return sce_counted(&ref->big90.latches[0][first], count, reset_value);
}

static int duty(const reference *ref)
{
    return counted(ref, BIG90_DT, 2, RESET_DT);
}

static void forget(reference *ref)
{
    ref_make_unknown(ref->big90.latches, sizeof ref->big90.latches);
}

static void power_up(reference *ref)
{
    int *const controls = ref->big90.latches[0];
    ref_bus_reset(ref);
    forget(ref);
    memset(controls + BIG90_P, 0, (BIG90_DD - BIG90_P) * sizeof *controls);
    controls[BIG90_DT + 1] = RESET_DT;
    controls[BIG90_SC] = controls[BIG90_BU] = 1;
}

static void turn_on(reference *ref)
{
    ref->big90.latches[0][BIG90_SC] = ref->big90.latches[0][BIG90_BU] = 0;
}

static void on_select(reference *ref, bool active)
{
    const int *const frame = ref_bus_select(ref, active, BIG90_CODE, BIG90_FRAME_BITS);
    const int dd = frame ? sce_number(frame + BIG90_DD, 2) : UNKNOWN;
    if (dd != UNKNOWN) {
        memcpy(ref->big90.latches[dd], frame, sizeof ref->big90.latches[dd]);
        ref->tally->stray_frames += display_bits[duty(ref)][dd] == 0;
        ref->tally->undefined_values += dd == 0 && field(ref, BIG90_P, 3) == 7;
    }
}

static void settle(reference *ref)
{
    static const int dividers[] = {960, 768, 641, 512, 480, 384, 333, 250};
    static const int biases[] = {3, 2, 4, 4};
    const int commons = commons_by_dt[duty(ref)];
    const lcd_shape shape = {.divider = dividers[counted(ref, BIG90_FC, 3, 0)],
                             .commons = commons,
                             .bias = commons == 1 ? 1 : biases[counted(ref, BIG90_DR, 2, 0)],
                             .frame_inversion = counted(ref, BIG90_FL, 1, 0)};
    if (ref_input(ref, INPUT_INHB)) {
        lcd_ask(&ref->lcd, field(ref, BIG90_BU, 1) == 0, shape, 0);
    } else {
        lcd_stop(&ref->lcd);
    }
}

static bool has_fifth_common(const reference *ref)
{
    return commons_by_dt[duty(ref)] > SHARED_COMMON;
}

static int pixel(const reference *ref, int segment, int common)
{
    const int dt = duty(ref);
    if (common >= commons_by_dt[dt]) {
        return 0;
    }
    if (has_fifth_common(ref) && segment == SHARED_SEGMENT) {
        return UNKNOWN; /* it has no bits, but is a segment until the old duty's frame ends */
    }
    const int pins_before = segment - (has_fifth_common(ref) && segment > SHARED_SEGMENT);
    int index = pins_before * commons_by_dt[dt] + common;
    int dd = 0;
    while (index >= display_bits[dt][dd]) {
        index -= display_bits[dt][dd++];
    }
    return ref->big90.latches[dd][index];
}

static int port_count(const reference *ref)
{
    static const int by_p[] = {0, 1, 3, 3, 5, 6, 6, UNKNOWN};
    const int p = field(ref, BIG90_P, 3);
    return p == UNKNOWN ? UNKNOWN : by_p[p];
}

static void tick(reference *ref, bool external)
{
    if (external || !lcd_tick(&ref->lcd)) {
        return;
    }
    for (int segment = 0; segment < SEGMENTS; segment++) {
        ref->lcd.data[segment] =
            field(ref, BIG90_SC, 1) ? 0 : pixel(ref, segment, lcd_common(&ref->lcd));
    }
    ref->tally->slots++;
    ref->tally->lit_slots += ref->lcd.data[SEGMENTS - 1] == 1;
    ref->tally->port_slots += port_count(ref) > 0;
    ref->tally->slots_by_bias[ref->lcd.shape.bias]++;
    ref->tally->slots_by_commons[ref->lcd.shape.commons]++;
}

/* Spare commons copy those in use. The shared pin follows the duty that is being scanned. */
static void drive_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    const int commons = ref->lcd.shape.commons;
    const int copies[REF_COMMONS] = {0, 1 % commons, 2 % commons, 3 % commons};
    lcd_levels(&ref->lcd, copies, 0, ref->vdd_uv, levels_uv);
    if (commons > SHARED_COMMON) {
        levels_uv[OUTPUT_SEG + SHARED_SEGMENT] =
            lcd_common_level(&ref->lcd, SHARED_COMMON, 0, ref->vdd_uv);
    }
}

static void levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    const bool enabled = ref_input(ref, INPUT_INHB);
    const bool drive_known = field(ref, BIG90_FL, BIG90_DD - BIG90_FL) != UNKNOWN;
    if (enabled && !drive_known && (field(ref, BIG90_BU, 1) != 1 || ref->lcd.running)) {
        lcd_fill(levels_uv, LEVEL_UNKNOWN);
    } else if (ref->lcd.running) {
        drive_levels(ref, levels_uv);
    } else {
        lcd_fill(levels_uv, 0);
    }
    const int ports = port_count(ref);
    for (int port = 0; enabled && port < known_or(ports, ref->part->gpos); port++) {
        levels_uv[OUTPUT_SEG + port] =
            port_level(ports == UNKNOWN ? UNKNOWN : pixel(ref, port, 0), ref->vdd_uv);
    }
    levels_uv[OUTPUT_COM + SHARED_COMMON] = levels_uv[OUTPUT_SEG + SHARED_SEGMENT]; /* one pin */
}

const ref_family ref_big90 = {
    .hertz = 60000,
    .vdd_uv = 5000000,
    .select_level = true,
    .detect_min_uv = 1400000,
    .detect_uv = 1800000,
    .detect_max_uv = 2200000,
    .fall_min_ps = MILLISECOND,
    .off_min_ps = MILLISECOND,
    .rise_min_ps = MILLISECOND,
    .power_up = power_up,
    .forget = forget,
    .turn_on = turn_on,
    .tick = tick,
    .select = on_select,
    .clock = ref_bus_clock,
    .settle = settle,
    .levels = levels,
};
