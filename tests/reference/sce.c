/* BU91510 and BU97601, from "Control Data Functions" and their pages in docs/. */
#include "tests/reference/sce.h"

#include <string.h>

static const int bu91510_dividers[8] = {6144, 5376, 4608, 3840, 3072, 2304, 1920, 1536};
static const int bu97601_dividers[128] = {
    12000, 10908, 10000, 9230, 8572, 8000, 7500, 7058, 6666, 6316, 6000, 5714, 5454, 5218, 5000,
    4800,  4616,  4444,  4286, 4138, 4000, 3870, 3750, 3636, 3530, 3428, 3334, 3244, 3158, 3076,
    3000,  2926,  2858,  2790, 2728, 2666, 2608, 2554, 2500, 2448, 2400, 2352, 2308, 2264, 2222,
    2182,  2142,  2106,  2068, 2034, 2000, 1968, 1936, 1904, 1874, 1846, 1818, 1792, 1764, 1740,
    1714,  1690,  1666,  1644, 1622, 1600, 1578, 1558, 1538, 1518, 1500, 1482, 1464, 1446, 1428,
    1412,  1396,  1380,  1364, 1348, 1334, 1318, 1304, 1290, 1276, 1264, 1250, 1238, 1224, 1212,
    1200,  1188,  1176,  1166, 1154, 1142, 1132, 1122, 1112, 1100, 1090, 1082, 1072, 1062, 1052,
    1044,  1034,  1026,  1016, 1008, 1000, 992,  984,  976,  968,  960,  952,  944,  938,  930,
    924,   916,   910,   902,  896,  888,  882,  876};

typedef enum { PORT_GPO, PORT_PWM, PORT_PWMIN, PORT_UNKNOWN } port_kind;

static void power_up(reference *ref)
{
    ref->sce = (ref_sce_state){.is = sce_after_reset(ref->part)};
    ref->sce.counted = ref->sce.is;
    ref_bus_reset(ref);
    ref_make_unknown(ref->sce.latches, sizeof ref->sce.latches);
    for (int dd = 0; dd < 4; dd++) {
        sce_encode(ref->part, &ref->sce.is, dd, ref->sce.latches[dd]);
    }
}

static void forget(reference *ref)
{
    ref_make_unknown(ref->sce.latches, sizeof ref->sce.latches);
    sce_decode(ref);
}

static void turn_on(reference *ref)
{
    ref->sce.is.sc = 0;
    ref->sce.is.bu = 0;
    sce_encode(ref->part, &ref->sce.is, 0, ref->sce.latches[0]);
    sce_decode(ref);
}

static int port_count(const reference *ref)
{
    const int p = ref->sce.is.p;
    if (is_bu97601(ref->part)) {
        return p > 16 ? 16 : p;
    }
    return p == 7 ? 0 : p;
}

static port_kind port_function(const reference *ref, int port)
{
    const sce_fields *const is = &ref->sce.is;
    const int gpo = port < 6 ? is->pg[port] : 0;
    if (gpo == 1) {
        return PORT_GPO;
    }
    if (gpo == UNKNOWN || is->ep[port] == UNKNOWN) {
        return PORT_UNKNOWN;
    }
    return is->ep[port] ? PORT_PWMIN : port < 6 ? PORT_PWM : PORT_GPO;
}

static bool any_port(const reference *ref, port_kind kind)
{
    for (int port = 0; port < port_count(ref); port++) {
        if (port_function(ref, port) == kind) {
            return true;
        }
    }
    return false;
}

static bool drive_known(const sce_fields *is)
{
    const int shaping[] = {is->fl, is->dr, is->dt, is->fc, is->oc, is->sc, is->bu, is->ct};
    for (size_t i = 0; i < COUNT_OF(shaping); i++) {
        if (shaping[i] == UNKNOWN) {
            return false;
        }
    }
    return true;
}

bool sce_saving(const reference *ref)
{
    return ref->sce.is.bu != 0 && !ref->lcd.running;
}

static int pwm_high(const reference *ref, int port)
{
    const int w = ref->sce.counted.w[port];
    return is_bu97601(ref->part) ? ref->pwm.period / 256 * w : ref->pwm.period / 64 * (w + 1);
}

static void settle(reference *ref)
{
    const sce_fields *const is = &ref->sce.counted;
    if (ref_input(ref, INPUT_INHB)) {
        const bool big = is_bu97601(ref->part);
        const int commons = sce_commons(ref->part, is->dt);
        const lcd_shape shape = {big ? bu97601_dividers[is->fc] : bu91510_dividers[is->fc],
                                 commons,
                                 commons == 1 ? 1 : 3 - is->dr,
                                 is->fl,
                                 big,
                                 false};
        lcd_ask(&ref->lcd, is->bu == 0, shape, 0);
    } else {
        lcd_stop(&ref->lcd);
    }
    if (!ref->lcd.running || !any_port(ref, PORT_PWM)) {
        ref->pwm.running = false;
    }
    for (int port = 0; port < 6; port++) {
        if (port >= port_count(ref) || port_function(ref, port) != PORT_PWM) {
            ref->pwm.high[port] = pwm_high(ref, port); /* off its pin, it waits for no period */
        }
    }
    sce_keys_settle(ref);
}

static void on_select(reference *ref, bool active)
{
    const int code = is_bu97601(ref->part) ? 0x46 : 0x41;
    const int *const frame = ref_bus_select(ref, active, code, REF_FRAME_BITS);
    /* Until two bits have come since the reset there is no DD, and no latch is written. */
    const int dd = frame ? sce_number(frame + REF_FRAME_BITS - 2, 2) : UNKNOWN;
    if (dd != UNKNOWN) {
        memcpy(ref->sce.latches[dd], frame, sizeof ref->sce.latches[dd]);
    }
    if (frame) {
        sce_decode(ref);
    }
}

static int pixel(const reference *ref, int segment, int common)
{
    const int commons = sce_commons(ref->part, ref->sce.is.dt);
    return common < commons ? ref->sce.is.d[segment * commons + common] : 0;
}

static void tick_pwm(reference *ref)
{
    const sce_fields *const is = &ref->sce.counted;
    const int before = ref_pwm_level(ref, 0);
    if (ref_pwm_tick(ref)) {
        const bool big = is_bu97601(ref->part);
        const int period = (big ? 256 : 128) * (16 - is->pf);
        ref->pwm.period = period;
        for (int port = 0; port < 6; port++) {
            ref->pwm.high[port] = pwm_high(ref, port);
        }
    }
    ref->tally->pwm_edges += before != ref_pwm_level(ref, 0);
}

static void tick(reference *ref, bool external)
{
    if (external != ref->sce.counted.oc) {
        return;
    }
    if (lcd_tick(&ref->lcd)) {
        for (int segment = 0; segment <= ref->part->last_segment; segment++) {
            ref->lcd.data[segment] =
                ref->sce.is.sc ? 0 : pixel(ref, segment, lcd_common(&ref->lcd));
        }
        ref->tally->slots++;
        ref->tally->passed_pwm += any_port(ref, PORT_PWMIN);
    }
    if (ref->lcd.running && any_port(ref, PORT_PWM)) {
        tick_pwm(ref);
    } else {
        ref->pwm.running = false;
    }
    keys_tick(ref);
    sce_keys_settle(ref);
    ref->tally->external_clocks += external;
}

static int port_value(const reference *ref, int port)
{
    switch (port_function(ref, port)) {
    case PORT_GPO:
        return pixel(ref, ref->part->first_segment + port, 0);
    case PORT_PWM:
        if (!sce_saving(ref) && (ref->sce.is.w[port] == UNKNOWN || ref->sce.is.pf == UNKNOWN)) {
            return UNKNOWN;
        }
        return ref_pwm_level(ref, port);
    case PORT_PWMIN:
        return !sce_saving(ref) && ref_input(ref, INPUT_PWMIN);
    default:
        return UNKNOWN;
    }
}

static void levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    static const int copies[][REF_COMMONS] = {
        [1] = {0, 0, 0, 0}, [2] = {0, 1, 0, 1}, [3] = {0, 1, 2, 0}, [4] = {0, 1, 2, 3}};
    const sce_fields *const is = &ref->sce.is;
    const bool enabled = ref_input(ref, INPUT_INHB);
    int32_t *const segments_uv = levels_uv + OUTPUT_SEG;

    if (enabled && !drive_known(is) && (is->bu <= 0 || ref->lcd.running)) {
        lcd_fill(levels_uv, LEVEL_UNKNOWN);
    } else if (ref->lcd.running) {
        const int32_t top_uv = ref->vdd_uv * (40 - is->ct) / 40;
        lcd_levels(&ref->lcd, copies[ref->lcd.shape.commons], 0, top_uv, levels_uv);
    } else {
        lcd_fill(levels_uv, 0);
    }
    for (int port = 0; enabled && port < known_or(port_count(ref), ref->part->gpos); port++) {
        segments_uv[ref->part->first_segment + port] =
            port_level(is->p == UNKNOWN ? UNKNOWN : port_value(ref, port), ref->vdd_uv);
    }
    if (is->oc == 1) {
        segments_uv[is_bu97601(ref->part) ? 36 : 51] = LEVEL_FLOATING;
    }
    if (any_port(ref, PORT_PWMIN)) {
        segments_uv[35] = LEVEL_FLOATING;
    }
    sce_keys_levels(ref, levels_uv);
}

#define SCE_FAMILY(oscillator, keys)                                                      \
    {                                                                                     \
        .hertz = (oscillator), .vdd_uv = 5000000, .select_level = true, .matrix = (keys), \
        .detect_uv = 1800000, .detect_max_uv = 2200000, .fall_min_ps = MILLISECOND,       \
        .off_min_ps = MILLISECOND, .rise_min_ps = MILLISECOND, .power_up = power_up,      \
        .forget = forget, .turn_on = turn_on, .tick = tick, .select = on_select,          \
        .clock = ref_bus_clock, .settle = settle, .levels = levels,                       \
    }

const ref_family ref_bu91510 = SCE_FAMILY(300000, NULL);
const ref_family ref_bu97601 = SCE_FAMILY(600000, &bu97601_matrix);
