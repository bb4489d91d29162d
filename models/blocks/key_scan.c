#include "models/blocks/key_scan.h"

#include <assert.h>

static bool is_pulsing(const key_scan *scan)
{
    return scan->pulses_done < 2 * scan->matrix.shape.lines;
}

/* The closed keys of one line, with KI1 as bit 0 ("Output Data" 1). */
static uint8_t closed_on(const key_matrix *matrix, unsigned line)
{
    const unsigned columns = matrix->shape.columns;
    const unsigned one_line = (1U << columns) - 1;

    return bit(matrix->lines, line) ? (uint8_t)((matrix->closed >> (columns * line)) & one_line)
                                    : 0;
}

/* The KI inputs that a high line reaches. With no diodes, current also runs back through a closed
 * key, overrides that line's weak low level, and goes on through its other keys ("Multiple Key
 * Presses"). */
static uint8_t columns_reached(const key_matrix *matrix, unsigned line)
{
    uint8_t columns = bit(matrix->standby, line) ? closed_on(matrix, line) : 0;

    for (unsigned round = 0; !matrix->diodes && round < matrix->shape.columns; round++) {
        for (unsigned other = 0; other < matrix->shape.lines; other++) {
            if ((closed_on(matrix, other) & columns) != 0) {
                columns |= closed_on(matrix, other);
            }
        }
    }
    return columns;
}

static uint32_t keys_seen(const key_matrix *matrix)
{
    uint32_t keys = 0;
    for (unsigned line = 0; line < matrix->shape.lines; line++) {
        keys |= (uint32_t)columns_reached(matrix, line) << matrix->shape.columns * line;
    }
    return keys;
}

static void scan_if_pressed(key_scan *scan, int64_t start_tick)
{
    scan->phase = keys_seen(&scan->matrix) ? SCAN_RUNNING : SCAN_IDLE;
    scan->start_tick = start_tick;
    scan->begun = false;
    scan->pulses_done = 0;
    scan->passes[0] = scan->passes[1] = 0;
    scan->woke_from_saving = scan->matrix.power_saving;
}

void key_scan_set(key_scan *scan, int64_t tick, const key_matrix *matrix)
{
    assert((matrix->standby & ~matrix->lines) == 0);
    scan->matrix = *matrix;
    if (scan->phase == SCAN_IDLE || (scan->phase == SCAN_RUNNING && matrix->standby == 0)) {
        scan_if_pressed(scan, tick + 1);
    }
}

int64_t key_scan_next_tick(const key_scan *scan)
{
    if (scan->phase != SCAN_RUNNING) {
        return NEVER;
    }
    if (!scan->begun) {
        return scan->start_tick;
    }
    const key_geometry *const shape = &scan->matrix.shape;
    return scan->start_tick + (is_pulsing(scan) ? (scan->pulses_done + 1) * shape->pulse_clocks
                                                : shape->request_clocks);
}

/* "Key scan timing": the passes must agree, and a press shorter than a scan is not detected.
 * [assumed] So one of the keys must still be down. PA is the mode when the key was pressed ("Output
 * Data" 2). */
static void decide(key_scan *scan, int64_t tick)
{
    if (scan->passes[0] == scan->passes[1] && (scan->passes[0] & keys_seen(&scan->matrix)) != 0) {
        scan->phase = SCAN_REQUESTING;
        scan->data = scan->passes[0];
        scan->acknowledge = scan->woke_from_saving;
    } else {
        scan_if_pressed(scan, tick);
        scan->begun = true;
    }
}

void key_scan_advance(key_scan *scan, int64_t tick)
{
    assert(tick + 1 >= scan->start_tick); /* a scan starts on the next tick at the latest */
    if (tick < key_scan_next_tick(scan)) {
        return;
    }
    if (!scan->begun) {
        scan->begun = true;
    } else if (is_pulsing(scan)) {
        const key_geometry *const shape = &scan->matrix.shape;
        const unsigned line = scan->pulses_done % shape->lines;
        scan->passes[scan->pulses_done / shape->lines] |=
            (uint32_t)columns_reached(&scan->matrix, line) << shape->columns * line;
        scan->pulses_done++;
    } else {
        decide(scan, tick);
    }
}

void key_scan_finish_read(key_scan *scan, int64_t tick)
{
    if (scan->phase == SCAN_REQUESTING) {
        scan_if_pressed(scan, tick + 1);
    }
}

uint8_t key_scan_high_lines(const key_scan *scan)
{
    const bool pulsing = scan->phase == SCAN_RUNNING && scan->begun && is_pulsing(scan);
    return scan->matrix.standby &
           (uint8_t)(pulsing ? 1U << scan->pulses_done % scan->matrix.shape.lines : 0xFF);
}
