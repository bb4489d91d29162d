/* BU97601's key scan, from "Key Scan Operation Function" and docs/bu97601.md. */
#include "tests/reference/sce.h"

enum { LINES = 5, COLUMNS = 4, PULSE = 928, SCAN = 9904, KS1 = 22, KI1 = 31, READ_BITS = 21 };

static bool keys_in_use(const reference *ref)
{
    return ref->sce.is.km != UNKNOWN && ref->sce.is.km < LINES;
}

/* The KS lines that are high between scans, KS1 lowest. */
static unsigned standby_lines(const reference *ref)
{
    static const unsigned by_bu[] = {0x1F, 0x10, 0x18, 0x1C, 0x1E, 0x1F, 0x1F, 0x1F};
    if (!keys_in_use(ref) || !ref_input(ref, INPUT_INHB)) {
        return 0;
    }
    return by_bu[sce_saving(ref) ? ref->sce.is.bu : 0] & 0x1FU << ref->sce.is.km;
}

static unsigned closed_on(const reference *ref, int line)
{
    return ref->inputs >> (INPUT_KEY1 + line * COLUMNS) & 15;
}

/* What KI1 to KI4 read while one line is high. With no diodes, current also runs backwards through
 * a closed key to another line, and on through that line's keys. */
static unsigned columns(const reference *ref, int line)
{
    unsigned high = standby_lines(ref) >> line & 1 ? closed_on(ref, line) : 0;
    for (int round = 0; ref->no_diodes && high && round < COLUMNS; round++) {
        for (int other = ref->sce.is.km; other < LINES; other++) {
            high |= closed_on(ref, other) & high ? closed_on(ref, other) : 0;
        }
    }
    return high;
}

static uint32_t keys_down(const reference *ref)
{
    uint32_t keys = 0;
    for (int line = 0; line < LINES; line++) {
        keys |= columns(ref, line) << line * COLUMNS;
    }
    return keys;
}

void keys_settle(reference *ref)
{
    ref_keys *const keys = &ref->sce.keys;
    if (standby_lines(ref) == 0) {
        keys->scanning = false;
    } else if (!keys->scanning && !keys->request && keys_down(ref)) {
        keys->scanning = true;
        keys->tick = -1;
        keys->passes[0] = keys->passes[1] = 0;
        keys->began_saving = sce_saving(ref);
    }
}

void keys_tick(reference *ref)
{
    ref_keys *const keys = &ref->sce.keys;
    if (!keys->scanning || ++keys->tick == 0) {
        return;
    }
    if (keys->tick % PULSE == 0) {
        const int pulse = keys->tick / PULSE - 1;
        const int line = pulse % LINES;
        keys->passes[pulse / LINES] |= columns(ref, line) << line * COLUMNS;
        ref->tally->ghost_keys += (columns(ref, line) & ~closed_on(ref, line)) != 0;
    }
    if (keys->tick < SCAN) {
        return;
    }
    keys->scanning = false;
    if (keys->passes[0] == keys->passes[1] && (keys->passes[0] & keys_down(ref))) {
        keys->request = true;
        keys->data = keys->passes[0] | (uint32_t)keys->began_saving << LINES * COLUMNS;
        ref->tally->key_requests++;
    } else {
        /* The second scan follows with no gap: the datasheet's t4 is twice its t3. */
        keys_settle(ref);
        keys->tick = 0;
    }
}

static bool sdo_low(const reference *ref)
{
    const ref_sce_state *const chip = &ref->sce;
    if (!ref_input(ref, INPUT_SELECT)) {
        return chip->keys.request;
    }
    return chip->transfer == SCE_READ && chip->falls >= 1 && chip->falls <= READ_BITS &&
           !(chip->reading >> (chip->falls - 1) & 1);
}

void keys_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    const ref_keys *const keys = &ref->sce.keys;
    levels_uv[OUTPUT_SDO] = sdo_low(ref) ? 0 : LEVEL_FLOATING;
    if (ref->sce.is.km == UNKNOWN) {
        for (int line = 0; ref_input(ref, INPUT_INHB) && line < LINES; line++) {
            levels_uv[OUTPUT_SEG + KS1 + line] = LEVEL_UNKNOWN;
        }
        for (int column = 0; column < COLUMNS; column++) {
            levels_uv[OUTPUT_SEG + KI1 + column] = LEVEL_UNKNOWN;
        }
    }
    if (!keys_in_use(ref)) {
        return;
    }
    unsigned high = standby_lines(ref);
    if (keys->scanning && keys->tick >= 0 && keys->tick < 2 * LINES * PULSE) {
        high &= 1U << keys->tick / PULSE % LINES;
    }
    for (int line = ref->sce.is.km; line < LINES; line++) {
        levels_uv[OUTPUT_SEG + KS1 + line] = high >> line & 1 ? ref->vdd_uv : 0;
    }
    for (int column = 0; column < COLUMNS; column++) {
        levels_uv[OUTPUT_SEG + KI1 + column] = LEVEL_FLOATING;
    }
}
