/* LC75853N, LC75854, LC75823 and LC75824, from their datasheets and docs/sanyo.md. */
#include "tests/reference/sanyo.h"

#include <string.h>

enum { KEY_LINES = 6, SHARED_LINES = 2, LAST_CONTROL_BITS = 4 };

static const sanyo_chip *chip_of(const reference *ref)
{
    return ref->part->family->sanyo;
}

static void read_controls(reference *ref, const int *frame)
{
    const sanyo_chip *const chip = chip_of(ref);
    const sanyo_place places[] = {chip->sleep, chip->k, chip->p, chip->sc, chip->dr};
    int values[COUNT_OF(places)];
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        values[i] = places[i].count ? sce_number(frame + places[i].first - 1, places[i].count) : 0;
    }
    ref->sanyo.is = (sanyo_fields){values[0], values[1], values[2], values[3], values[4]};
    ref->sanyo.key_sleep = sce_counted(frame + chip->sleep.first - 1, chip->sleep.count, 0);
}

static void lose_data(reference *ref)
{
    const sanyo_chip *const chip = chip_of(ref);
    int frame[REF_LONGEST_FRAME];
    ref_make_unknown(frame, sizeof frame);
    read_controls(ref, frame);
    ref_make_unknown(ref->sanyo.d, sizeof ref->sanyo.d);
    ref->sanyo.missing = chip->has_reset ? (1U << chip->frames) - 1 : 0;
}

void sanyo_power_up(reference *ref)
{
    ref_bus_reset(ref);
    lose_data(ref);
    ref->sanyo.reset_failed = false;
}

void sanyo_forget(reference *ref)
{
    lose_data(ref);
    ref->keys = (ref_keys){0}; /* the request and the key data go too */
    ref->sanyo.reset_failed = true;
}

void sanyo_turn_on(reference *ref)
{
    ref->sanyo.is = (sanyo_fields){0};
    ref->sanyo.key_sleep = 0;
    ref->sanyo.missing = 0;
}

static void latch(reference *ref, int dd, const int *frame)
{
    const sanyo_chip *const chip = chip_of(ref);
    int *d = ref->sanyo.d;
    for (int before = 0; before < dd; before++) {
        d += chip->display_bits[before];
    }
    memcpy(d, frame, (size_t)chip->display_bits[dd] * sizeof *d);

    const int written = ref->bus.written;
    if (chip->takes_short_frames && written >= LAST_CONTROL_BITS && written < chip->length) {
        ref_make_unknown(d, (size_t)(chip->length - written) * sizeof *d);
        ref->tally->short_frames++;
    }
    if (dd == 0) {
        read_controls(ref, frame);
        const int p = ref->sanyo.is.p;
        ref->tally->undefined_values += p != UNKNOWN && chip->ports[p] == UNKNOWN;
    }
    ref->sanyo.missing &= ~(1U << dd);
    ref->tally->held_frames += ref->sanyo.missing != 0;
}

void sanyo_select(reference *ref, bool active)
{
    const sanyo_chip *const chip = chip_of(ref);
    const int *const frame = ref_bus_select(ref, active, chip->code, chip->length);
    if (!frame) {
        return;
    }
    const int dd = chip->frames == 1 ? 0 : sce_number(frame + chip->length - 2, 2);
    if (dd >= chip->frames) {
        ref->tally->stray_frames++;
    } else if (dd != UNKNOWN) {
        latch(ref, dd, frame);
    }
}

static bool enabled(const reference *ref)
{
    return ref->sanyo.missing == 0 && ref_input(ref, INPUT_INHB);
}

/* The KS lines that are high while the chip waits for a key, KS1 lowest. */
static unsigned waiting_lines(int sleep)
{
    static const unsigned by_sleep[] = {0x3F, 0x20, 0x30, 0x3F};
    return by_sleep[sleep];
}

static void settle_keys(reference *ref)
{
    const sanyo_fields *const is = &ref->sanyo.is;
    if (!ref->part->family->matrix) {
        return;
    }
    const bool asleep = is->sleep != 0 && !ref->lcd.running;
    const int first_line = is->k == 0 || is->k == 1 ? is->k : SHARED_LINES;
    const bool scans = enabled(ref) && is->k != UNKNOWN;
    keys_ask(ref, first_line, scans ? waiting_lines(asleep ? ref->sanyo.key_sleep : 0) : 0, asleep);
}

void sanyo_settle(reference *ref)
{
    const sanyo_chip *const chip = chip_of(ref);
    const sanyo_fields *const is = &ref->sanyo.is;
    const lcd_shape shape = {.divider = chip->divider,
                             .commons = chip->commons,
                             .bias = known_or(is->dr, 0) == chip->half_bias_dr ? 2 : 3,
                             .dark_at_rail = true,
                             .starts_high = true};
    if (enabled(ref)) {
        /* The drive does not start while S or BU is unknown. */
        lcd_ask(&ref->lcd, is->sleep == 0, shape, 0);
    } else {
        lcd_stop(&ref->lcd);
    }
    settle_keys(ref);
}

static int port_count(const reference *ref)
{
    return ref->sanyo.is.p == UNKNOWN ? UNKNOWN : chip_of(ref)->ports[ref->sanyo.is.p];
}

static void begin_slot(reference *ref)
{
    const sanyo_chip *const chip = chip_of(ref);
    const int common = lcd_common(&ref->lcd);
    const int place = chip->last_common_first ? chip->commons - 1 - common : common;
    const bool dark = ref->sanyo.is.sc == 1;
    for (int segment = 0; segment <= ref->part->last_segment; segment++) {
        ref->lcd.data[segment] = dark ? 0 : ref->sanyo.d[segment * chip->commons + place];
    }
    ref->tally->slots++;
    ref->tally->lit_slots += ref->lcd.data[20] == 1;
    ref->tally->port_slots += port_count(ref) > 0;
    ref->tally->slots_by_bias[ref->lcd.shape.bias]++;
}

void sanyo_tick(reference *ref, bool external)
{
    if (external) {
        return;
    }
    if (lcd_tick(&ref->lcd)) {
        begin_slot(ref);
    }
    keys_tick(ref); /* a pulse that ends as sleep begins is still sampled */
    settle_keys(ref);
}

/* Makes the KS lines from `first` to before `end` unknown. */
static void unknown_lines(const reference *ref, int first, int end, int32_t levels_uv[OUTPUT_COUNT])
{
    for (int line = first; line < end; line++) {
        levels_uv[keys_pin(ref->part->family->matrix, line)] = LEVEL_UNKNOWN;
    }
}

static void reset_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    const unsigned high = waiting_lines(ref->sanyo.key_sleep);
    lcd_fill(levels_uv, 0);
    for (int line = SHARED_LINES; line < KEY_LINES; line++) {
        levels_uv[OUTPUT_KS + line] = high >> line & 1 ? ref->vdd_uv : 0;
    }
    if (ref->sanyo.is.sleep == UNKNOWN) {
        unknown_lines(ref, SHARED_LINES, KEY_LINES - 1, levels_uv);
    }
}

static void failed_reset_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    lcd_fill(levels_uv, LEVEL_UNKNOWN);
    unknown_lines(ref, 0, KEY_LINES, levels_uv);
    levels_uv[OUTPUT_SDO] = ref_bus_sdo(ref); /* a read gives zeros */
}

static void key_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    keys_levels(ref, levels_uv);
    if (ref->sanyo.is.sleep == UNKNOWN) {
        unknown_lines(ref, ref->keys.first_line, KEY_LINES, levels_uv);
    }
    if (ref->sanyo.is.k == UNKNOWN) {
        unknown_lines(ref, 0, SHARED_LINES, levels_uv);
    }
}

static void drive_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    static const int copies[REF_COMMONS] = {0, 1, 2, 3};
    const sanyo_fields *const is = &ref->sanyo.is;
    const bool rests = is->sleep > 0 && !ref->lcd.running;
    if (!rests && (is->sleep == UNKNOWN || is->sc == UNKNOWN || is->dr == UNKNOWN)) {
        lcd_fill(levels_uv, LEVEL_UNKNOWN);
    } else if (ref->lcd.running) {
        lcd_levels(&ref->lcd, copies, 0, ref->vdd_uv, levels_uv);
    } else {
        lcd_fill(levels_uv, 0);
    }
}

void sanyo_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    if (ref->sanyo.missing) {
        (ref->sanyo.reset_failed ? failed_reset_levels : reset_levels)(ref, levels_uv);
        return;
    }
    if (!ref_input(ref, INPUT_INHB)) {
        lcd_fill(levels_uv, 0);
        return;
    }
    drive_levels(ref, levels_uv);
    const int ports = port_count(ref);
    for (int port = 0; port < known_or(ports, ref->part->gpos); port++) {
        const int value = ports == UNKNOWN ? UNKNOWN : ref->sanyo.d[port * chip_of(ref)->commons];
        levels_uv[OUTPUT_SEG + port] = port_level(value, ref->vdd_uv);
    }
    if (ref->part->family->matrix) {
        key_levels(ref, levels_uv);
    }
}
