/* The key scan, from docs/bu97601.md and the datasheets of BU97601 and LC75854. */
#include "tests/reference/reference.h"

static unsigned closed_on(const reference *ref, int line)
{
    const int columns = ref->part->family->matrix->columns;
    return ref->inputs >> (INPUT_KEY1 + line * columns) & ((1U << columns) - 1);
}

/* What the KI pins read while one line is high. With no diodes, current also runs backwards through
 * a closed key to another line, and on through that line's keys. */
static unsigned columns(const reference *ref, int line)
{
    const ref_matrix *const matrix = ref->part->family->matrix;
    unsigned high = ref->keys.standby >> line & 1 ? closed_on(ref, line) : 0;
    for (int round = 0; ref->no_diodes && high && round < matrix->columns; round++) {
        for (int other = ref->keys.first_line; other < matrix->lines; other++) {
            high |= closed_on(ref, other) & high ? closed_on(ref, other) : 0;
        }
    }
    return high;
}

static uint32_t keys_down(const reference *ref)
{
    const ref_matrix *const matrix = ref->part->family->matrix;
    uint32_t keys = 0;
    for (int line = 0; line < matrix->lines; line++) {
        keys |= columns(ref, line) << line * matrix->columns;
    }
    return keys;
}

static void start_if_pressed(reference *ref)
{
    ref_keys *const keys = &ref->keys;
    if (keys->standby == 0) {
        keys->scanning = false;
    } else if (!keys->scanning && !keys->request && keys_down(ref)) {
        keys->scanning = true;
        keys->tick = -1;
        keys->passes[0] = keys->passes[1] = 0;
        keys->began_saving = keys->saving;
    }
}

void keys_ask(reference *ref, int first_line, unsigned standby, bool saving)
{
    ref->keys.first_line = first_line;
    ref->keys.standby = standby >> first_line << first_line;
    ref->keys.saving = saving;
    start_if_pressed(ref);
}

static void end_scan(reference *ref)
{
    const ref_matrix *const matrix = ref->part->family->matrix;
    ref_keys *const keys = &ref->keys;
    keys->scanning = false;
    if (keys->passes[0] == keys->passes[1] && (keys->passes[0] & keys_down(ref))) {
        keys->request = true;
        keys->data = keys->passes[0] | (uint32_t)keys->began_saving
                                           << matrix->lines * matrix->columns;
        ref->tally->key_requests++;
        ref->tally->sleeping_requests += keys->began_saving;
    } else {
        /* The second scan follows with no gap: the datasheets give twice the time for two. */
        start_if_pressed(ref);
        keys->tick = 0;
    }
}

void keys_tick(reference *ref)
{
    const ref_matrix *const matrix = ref->part->family->matrix;
    ref_keys *const keys = &ref->keys;
    if (!keys->scanning || ++keys->tick == 0) {
        return;
    }
    if (keys->tick % matrix->pulse_clocks == 0) {
        const int pulse = keys->tick / matrix->pulse_clocks - 1;
        const int line = pulse % matrix->lines;
        keys->passes[pulse / matrix->lines] |= columns(ref, line) << line * matrix->columns;
        ref->tally->ghost_keys += (columns(ref, line) & ~closed_on(ref, line)) != 0;
    }
    if (keys->tick == matrix->request_clocks) {
        end_scan(ref);
    }
}

int keys_pin(const ref_matrix *matrix, int line)
{
    return line + (line < matrix->shared_lines ? OUTPUT_SEG + matrix->first_segment : OUTPUT_KS);
}

void keys_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    const ref_matrix *const matrix = ref->part->family->matrix;
    const ref_keys *const keys = &ref->keys;
    const int pulse = keys->tick / matrix->pulse_clocks;
    unsigned high = keys->standby;
    if (keys->scanning && keys->tick >= 0 && pulse < 2 * matrix->lines) {
        high &= 1U << pulse % matrix->lines;
    }
    for (int line = keys->first_line; line < matrix->lines; line++) {
        levels_uv[keys_pin(matrix, line)] = high >> line & 1 ? ref->vdd_uv : 0;
    }
    levels_uv[OUTPUT_SDO] = ref_bus_sdo(ref);
}
